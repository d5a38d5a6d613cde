"""What holds for the entries of every format: limits, unique ids, and the conversion of letters."""

from collections import Counter
from collections.abc import Iterator

from formats import limits, transliteration
from formats.dictionaries import registry, senses
from formats.dictionaries.records import EntryRecord
from formats.format import Format
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report


def entries(file: Input, reader: Format, report: Report) -> Iterator[EntryRecord]:
    scheme = transliteration.scheme(report.options.transliteration)
    report.progress = file.fraction
    if reader.name not in registry.PACKAGES:
        text_file.refuse_binary(file)
    ids = _UniqueIds()
    omissions = _Omissions()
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
        if scheme and reader.name not in registry.CONVERTING:
            transliteration.convert_entry(entry, scheme)
        if entry.left_out:
            omissions.add(entry, line)
        found = True
        yield entry
    if not found:
        raise report.nothing_found("entries")
    omissions.tell(report, file.name)


class _Omissions:
    """Gathers what readers leave out into one warning for each kind of thing."""

    def __init__(self) -> None:
        self._entries: Counter[str] = Counter()
        self._first: dict[str, tuple[int, str]] = {}

    def add(self, entry: EntryRecord, line: int) -> None:
        for what, text in dict(reversed(entry.left_out)).items():
            if what in self._first or len(self._first) < limits.NOTICES:
                self._entries[what] += 1
                self._first.setdefault(what, (line, senses.shortened(text)))

    def tell(self, report: Report, name: str) -> None:
        for what, count in self._entries.most_common():
            line, text = self._first[what]
            entries = "1 article" if count == 1 else f"{count:,} articles"
            report.warn(name, line, f"Left out of {entries}: {what}, such as “{text}”.")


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
