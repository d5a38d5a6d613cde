"""A zip or folder of dictionary files."""

from collections.abc import Iterator

from formats import detection, transliteration
from formats.dictionaries import cldf, registry
from formats.dictionaries.records import About, EntryRecord
from formats.input import members
from formats.input.inputs import Input
from formats.reading import Report

_TABLES = {"tsv", "csv", "xlsx"}


def read(package: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    files = members.readable(package, report, detection.dictionary_format)
    # Beside a real dictionary, a stray text file is a note and not a list of lemmas.
    for best in (registry.DICTIONARY_READERS.keys() - _TABLES - {"list", "zip"}, _TABLES):
        if any(format in best for _, format in files):
            for member, format in files:
                if format not in best:
                    report.skip(member.name, None, "The file is not part of the dictionary.")
            files = [(member, format) for member, format in files if format in best]
            break
    scheme = transliteration.scheme(report.options.transliteration)
    for format, line, entry in _entries(files, report):
        if scheme and format not in registry.CONVERTING:
            transliteration.convert_entry(entry, scheme)
        yield line, entry


def _entries(files: list[tuple[Input, str]], report: Report) -> Iterator[tuple[str, int, EntryRecord]]:
    if tables := cldf.tables_by_header([member for member, format in files if format in ("tsv", "csv")], report):
        report.format = "cldf"
        yield from (("cldf", line, entry) for line, entry in cldf.entries(tables, report, About()))
        return
    if len({format for _, format in files}) == 1:
        report.format = files[0][1]
    for member, format in members.in_turn(files, report):
        for line, entry in registry.DICTIONARY_READERS[format].load()(member, report):
            yield format, line, entry
