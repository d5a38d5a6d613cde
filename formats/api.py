"""Choose the reader or writer, and do for all formats what holds for all."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import IO

from formats import detection, limits, registry, transliteration
from formats.dictionaries import senses
from formats.input.inputs import Input, PathLike, open_input
from formats.reading import Reading, ReadOptions, Report
from formats.records import CorpusRecord, DocumentRecord, EntryRecord
from formats.registry import Format
from models_engine.common.errors import InputError

_NO_OPTIONS = ReadOptions()


def read_corpus(path: PathLike, options: ReadOptions = _NO_OPTIONS) -> Reading[CorpusRecord]:
    """A stream in which each document is followed by its sentences. It holds at least one, or raises InputError."""
    return open_corpus(open_input(path, options.name), options)


def read_dictionary(path: PathLike, options: ReadOptions = _NO_OPTIONS) -> Reading[EntryRecord]:
    """A stream of at least one entry. No two share an id, and an entry may have none if its file gives none."""
    return open_dictionary(open_input(path, options.name), options)


def open_corpus(file: Input, options: ReadOptions) -> Reading[CorpusRecord]:
    reader = _named(options.format or detection.corpus_format(file, options), registry.CORPUS_READERS, "read texts")
    return Reading(file.name, options, reader.name, records=partial(_corpus_records, file, reader))


def open_dictionary(file: Input, options: ReadOptions) -> Reading[EntryRecord]:
    name = options.format or detection.dictionary_format(file, options)
    reader = _named(name, registry.DICTIONARY_READERS, "read a dictionary")
    return Reading(file.name, options, reader.name, records=partial(_entries, file, reader))


def write_corpus(records: Iterable[CorpusRecord], to: str, stream: IO[bytes]) -> None:
    _named(to, registry.CORPUS_WRITERS, "write texts").load()(records, stream)


def write_dictionary(entries: Iterable[EntryRecord], to: str, stream: IO[bytes]) -> None:
    _named(to, registry.DICTIONARY_WRITERS, "write a dictionary").load()(entries, stream)


def _named(name: str, among: dict[str, Format], purpose: str) -> Format:
    if found := registry.find(name, among):
        return found
    raise InputError(f"Headword cannot {purpose} as “{name}”.", f"Choose one of: {', '.join(among)}.")


def _corpus_records(file: Input, reader: Format, report: Report) -> Iterator[CorpusRecord]:
    scheme = transliteration.scheme(report.options.transliteration)
    report.progress = file.fraction
    if reader.name not in ("zip", "sedra", "docx", "pyrrha"):
        detection.refuse_binary(file)
    waiting: DocumentRecord | None = None
    found = False
    for record in reader.load()(file, report):
        if isinstance(record, DocumentRecord):
            if waiting:
                report.skip(file.name, None, f"“{waiting.title}” has no words.")
            waiting = record
            continue
        if waiting:
            yield waiting
        waiting, found = None, True
        for token in record.tokens:
            for link in token.links:
                if len(link.lemma) > limits.HEADWORD_CHARACTERS:
                    problem = f"The lemma of “{token.form}” is longer than {limits.HEADWORD_CHARACTERS:,} characters."
                    raise file.error(problem, f"Search the file for “{link.lemma[:20]}”, and shorten it.")
        if scheme and reader.name != "sedra":
            transliteration.convert_sentence(record, scheme)
        yield record
    if not found:
        raise _nothing_found("text", file, report)
    if waiting:
        report.skip(file.name, None, f"“{waiting.title}” has no words.")


def _entries(file: Input, reader: Format, report: Report) -> Iterator[EntryRecord]:
    scheme = transliteration.scheme(report.options.transliteration)
    report.progress = file.fraction
    if reader.name not in ("zip", "sedra", "xlsx"):
        detection.refuse_binary(file)
    ids = _UniqueIds()
    found = False
    for line, entry in reader.load()(file, report):
        if len(entry.headword) > limits.HEADWORD_CHARACTERS:
            problem = f"A headword is longer than {limits.HEADWORD_CHARACTERS:,} characters."
            raise file.error(problem, "Check that the right column or marker is taken for the headword.", line)
        if senses.depth(entry.senses) > limits.SENSE_NESTING:
            problem = f"Senses are nested more than {limits.SENSE_NESTING} deep."
            raise file.error(problem, "Look for a sense that is closed too late.", line)
        given = entry.id
        ids.claim(entry)
        if entry.id != given:
            report.warn(file.name, line, f"The id “{given}” is used twice; “{entry.headword}” gets “{entry.id}”.")
        if scheme and reader.name != "sedra":
            transliteration.convert_entry(entry, scheme)
        found = True
        yield entry
    if not found:
        raise _nothing_found("entries", file, report)


def _nothing_found(what: str, file: Input, report: Report) -> InputError:
    if not report.skipped:
        return file.error(f"The file holds no {what}.", "Check that it is the right file, and that it was saved whole.")
    first = report.skipped[0]
    problem = f"No {what} could be read. {first.message}"
    return InputError(
        problem, "Check that it is the right file, read with the right options.", file=first.file, line=first.line
    )


class _UniqueIds:
    def __init__(self) -> None:
        from formats.input.on_disk import Seen

        self._seen = Seen()
        self._repeats: dict[str, int] = {}

    def claim(self, entry: EntryRecord) -> None:
        """A repeated id becomes `id~2`, and the subentries that follow it are its own."""
        if entry.parent in self._repeats:
            entry.parent = f"{entry.parent}~{self._repeats[entry.parent]}"
        given = entry.id
        while entry.id and not self._seen.add(entry.id):
            self._repeats[given] = self._repeats.get(given, 1) + 1
            entry.id = f"{given}~{self._repeats[given]}"
