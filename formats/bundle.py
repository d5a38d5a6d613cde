"""A zip or folder of many files, each in its own format."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from formats import detection, registry
from formats.dictionaries import senses
from formats.input import columns, sheets
from formats.input.inputs import Input
from formats.reading import ReadOptions, Report
from formats.records import CorpusRecord, DocumentRecord, EntryRecord, SenseRecord
from models_engine.common.errors import InputError

_ABOUT = ("readme", "license", "licence", "copying", "changelog")
_SENSE_COLUMNS = columns.Vocabulary(entry="entry id", id="sense id", definition="description", gloss="meaning")


def read_corpus(package: Input, report: Report) -> Iterator[CorpusRecord]:
    for member, format in _in_turn(_readable(package, report, detection.corpus_format), report):
        for record in registry.CORPUS_READERS[format].load()(member, report):
            if isinstance(record, DocumentRecord) and record.title == member.title:
                record.title = member.name.removeprefix(f"{package.name}/")
            yield record


def read_dictionary(package: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    members = _readable(package, report, detection.dictionary_format)
    # Beside a real dictionary, a stray text file is a note and not a list of lemmas.
    for best in ({"lift", "tei", "toolbox", "wiktextract"}, {"tsv", "csv", "xlsx"}):
        if any(format in best for _, format in members):
            for member, format in members:
                if format not in best:
                    report.skip(member.name, None, "The file is not part of the dictionary.")
            members = [(member, format) for member, format in members if format in best]
            break
    meanings: defaultdict[str, list[SenseRecord]] = defaultdict(list)
    if any(format in ("tsv", "csv") for _, format in members) and len(members) > 1:
        members = [(member, format) for member, format in members if _holds_entries(member, meanings, report)]
    if len(members) == 1:
        report.format = members[0][1]
    for member, format in _in_turn(members, report):
        for line, entry in registry.DICTIONARY_READERS[format].load()(member, report):
            entry.senses += meanings.pop(entry.id, [])
            yield line, entry
    for id in meanings:
        report.skip(package.name, None, f"Senses are given for “{id}”, which is no entry's id.")


def _readable(package: Input, report: Report, detect: Callable[[Input, ReadOptions], str]) -> list[tuple[Input, str]]:
    """What is plainly something else is reported and passed over. A broken file of the right kind stops the reading."""
    found = []
    for member in package.members():
        if member.title.lower().startswith(_ABOUT):
            report.skip(member.name, None, "The file only describes the others.")
            continue
        try:
            format = detect(member, report.options)
        except InputError as error:
            if error.__cause__ or detection.is_zip(member):
                raise
            report.skip(member.name, None, error.problem)
        else:
            found.append((member, format))
    return found


def _in_turn(members: list[tuple[Input, str]], report: Report) -> Iterator[tuple[Input, str]]:
    total, done = sum(member.size for member, _ in members) or 1, 0
    for member, format in members:
        report.progress, report.span = member.fraction, (done / total, member.size / total)
        yield member, format
        done += member.size


def _holds_entries(table: Input, meanings: defaultdict[str, list[SenseRecord]], report: Report) -> bool:
    """CLDF keeps senses in a table of their own. If this is one, its rows are gathered into `meanings`."""
    rows = sheets.rows(table, replace(report))
    _, header = next(rows, (0, []))
    fields = [_SENSE_COLUMNS.field_of(name) for name in header]
    is_main = any(
        columns.ENTRY_COLUMNS.field_of(name) == "headword" or name in report.options.columns for name in header
    )
    if is_main or "id" not in fields:
        return True
    if "entry" not in fields:
        report.skip(table.name, None, "The table holds neither entries nor senses.")
        return False
    for _, cells in rows:
        row = dict(reversed(list(zip(fields, cells, strict=False))))
        sense = SenseRecord(row.get("gloss", ""), row.get("definition", ""), id=row.get("id", ""))
        senses.fill_glosses([sense])
        meanings[row.get("entry", "")].append(sense)
    return False
