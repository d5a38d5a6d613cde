"""A zip or folder of dictionary files."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from formats import detection
from formats.dictionaries import registry, senses
from formats.dictionaries.records import EntryRecord, SenseRecord
from formats.input import columns, members, sheets
from formats.input.inputs import Input
from formats.reading import Report

_SENSE_COLUMNS = columns.Vocabulary(entry="entry id", id="sense id", definition="description", gloss="meaning")


def read(package: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    files = members.readable(package, report, detection.dictionary_format)
    # Beside a real dictionary, a stray text file is a note and not a list of lemmas.
    for best in ({"lift", "tei", "toolbox", "wiktextract"}, {"tsv", "csv", "xlsx"}):
        if any(format in best for _, format in files):
            for member, format in files:
                if format not in best:
                    report.skip(member.name, None, "The file is not part of the dictionary.")
            files = [(member, format) for member, format in files if format in best]
            break
    meanings: defaultdict[str, list[SenseRecord]] = defaultdict(list)
    if any(format in ("tsv", "csv") for _, format in files) and len(files) > 1:
        files = [(member, format) for member, format in files if _holds_entries(member, meanings, report)]
    if len(files) == 1:
        report.format = files[0][1]
    for member, format in members.in_turn(files, report):
        for line, entry in registry.DICTIONARY_READERS[format].load()(member, report):
            entry.senses += meanings.pop(entry.id, [])
            yield line, entry
    for id in meanings:
        report.skip(package.name, None, f"Senses are given for “{id}”, which is no entry's id.")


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
