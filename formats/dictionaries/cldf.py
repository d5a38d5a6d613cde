"""CLDF data sets: a dictionary's tables of entries, senses and examples, or a word list's forms and concepts."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from formats.dictionaries import genders, senses
from formats.dictionaries.article import Article, Kind, Node, joined, span
from formats.dictionaries.multimap import Multimap
from formats.dictionaries.records import About, EntryRecord, FormRecord, LeftOut, SenseRecord
from formats.input import columns, sheets, text_file
from formats.input.inputs import Input
from formats.reading import Report

Row = dict[str, str]
"""Cells by their CLDF property, or by their header where they have none."""

_FILES = {
    "entries.csv": "EntryTable",
    "senses.csv": "SenseTable",
    "examples.csv": "ExampleTable",
    "forms.csv": "FormTable",
    "parameters.csv": "ParameterTable",
}
_DEFAULT_HEADERS = {
    "id": "id",
    "languageid": "languageReference",
    "headword": "headword",
    "partofspeech": "partOfSpeech",
    "description": "description",
    "entryid": "entryReference",
    "primarytext": "primaryText",
    "analyzedword": "analyzedWord",
    "translatedtext": "translatedText",
    "senseids": "senseReference",
    "form": "form",
    "parameterid": "parameterReference",
    "name": "name",
}
_LABELS = {"entryids": "See also", "analyzedword": "Analysis"}
_REFERENCES = {"mainentry", "contains", "entryids", "synonym", "antonym", "heterosemes"}
_KINDS: dict[str, Kind] = {"etymology": "etymology", "pronunciation": "pronunciation", "scientificname": "italic"}
_VARIANTS = {"variantform", "orthographicvariant"}
_MARKDOWN_LINK = re.compile(r"\[([^\[\]]+)\]\(([^()\s]+)\)")


@dataclass
class _Table:
    file: Input
    properties: dict[str, str] = field(default_factory=dict)
    """From a header to its property, where the metadata gives one."""

    def rows(self, report: Report) -> Iterator[tuple[int, Row]]:
        rows = sheets.rows(self.file, report)
        header: list[str] = []
        for line, header in rows:
            if len(header) > 1 and any(self.properties.get(name) or _property(name) for name in header):
                break
            report.skip(self.file.name, line, "The line stands above the header.")
        else:
            raise self.file.error("The table has no header with CLDF's names.", "Use the data set as it was published.")
        chosen = {name: "headword" for name, meaning in report.options.columns.items() if meaning == "headword"}
        names = [chosen.get(name) or self.properties.get(name) or _property(name) or name for name in header]
        for line, cells in rows:
            if len(cells) > len(header):
                problem = f"The row has {len(cells)} cells, and the header has {len(header)}."
                raise self.file.error(problem, "Put quotation marks around a cell that holds a comma.", line)
            cleaned = (text_file.clean(cell.replace("\\t", " ")) for cell in cells)
            yield line, {name: cell for name, cell in zip(names, cleaned, strict=False) if cell}


Tables = dict[str, _Table]


def _property(header: str) -> str:
    return _DEFAULT_HEADERS.get(columns.header_key(header), "")


def read(package: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    files = package.members()
    tables = {_FILES[file.title.lower()]: _Table(file) for file in files if file.title.lower() in _FILES}
    about = About()
    for metadata in (file for file in files if file.name.endswith("-metadata.json")):
        described, said = _described(metadata, files, report)
        if "EntryTable" in described or ("FormTable" in described and "EntryTable" not in tables):
            tables, about = described, said
    if not {"EntryTable", "FormTable"} & tables.keys():
        raise package.error("The data set has no table of entries or forms.", "Give the whole of its folder “cldf”.")
    return entries(tables, report, about)


def tables_by_header(files: list[Input], report: Report) -> Tables:
    """Entries and senses in two tables under any names. Empty if these files are not such a pair."""
    tables: Tables = {}
    for file in files if len(files) > 1 else ():
        _, header = next(sheets.rows(file, replace(report)), (0, []))
        found = set(map(_property, header))
        headwords = [name for name in header if columns.ENTRY_COLUMNS.field_of(name) == "headword"]
        if {"id", "entryReference"} <= found and "headword" not in found:
            glosses = [name for name in header if columns.ENTRY_COLUMNS.field_of(name) in ("gloss", "definition")]
            tables["SenseTable"] = _Table(
                file, {} if "description" in found else dict.fromkeys(glosses[:1], "description")
            )
        elif "id" in found and (headwords or report.options.columns):
            tables["EntryTable"] = _Table(file, {} if "headword" in found else dict.fromkeys(headwords[:1], "headword"))
    for file in files if len(tables) > 1 else ():
        if all(table.file is not file for table in tables.values()):
            report.skip(file.name, None, "The table holds neither entries nor senses.")
    return tables if len(tables) > 1 else {}


def _described(metadata: Input, files: list[Input], report: Report) -> tuple[Tables, About]:
    folder = metadata.name.rpartition("/")[0]
    by_name = {file.name: file for file in files}
    tables: Tables = {}
    try:
        said: Any = json.loads("".join(text_file.decoded(metadata, report)))
        for table in said["tables"]:
            kind = table.get("dc:conformsTo", "").rpartition("#")[2]
            if kind not in _FILES.values():
                continue
            path = f"{folder}/{table['url']}"
            file = by_name.get(path) or next(
                iter(by_name[f"{path}.zip"].members() if f"{path}.zip" in by_name else ()), None
            )
            if file:
                listed = table["tableSchema"]["columns"]
                tables[kind] = _Table(file, {c["name"]: c.get("propertyUrl", "").rpartition("#")[2] for c in listed})
            else:
                report.warn(metadata.name, None, f"The table {table['url']} is described, but is not there.")
        texts = (said.get(key) for key in ("dc:title", "dc:bibliographicCitation", "dc:license"))
        title, credit, licence = (text_file.clean(text) if isinstance(text, str) else "" for text in texts)
    except (json.JSONDecodeError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise metadata.error("This is not CLDF metadata.", "Use the data set as it was published.") from error
    return tables, About(title, credit, licence)


def entries(tables: Tables, report: Report, about: About) -> Iterator[tuple[int, EntryRecord]]:
    def gathered(kind: str, key: str) -> Multimap:
        rows = tables[kind].rows(report) if kind in tables else ()
        return Multimap((name, row) for _, row in rows for name in _listed(row.get(key, "")) or [""])

    if "EntryTable" not in tables:
        yield from _word_list(tables["FormTable"], gathered("ParameterTable", "id"), report, about)
        return
    table = tables["EntryTable"]
    reader = _Entries(
        gathered("EntryTable", "id"),
        gathered("SenseTable", "entryReference"),
        gathered("ExampleTable", "senseReference"),
    )
    if "SenseTable" in tables and not any("description" in row for id in reader.senses for row in reader.senses[id]):
        report.warn(tables["SenseTable"].file.name, None, "No sense has a description.")
    report.progress = table.file.fraction
    for line, row in table.rows(report):
        if "headword" in row:
            yield line, reader.entry(row, about)
        else:
            report.skip(table.file.name, line, "The row has no headword.")
    for id in reader.senses:
        if not reader.entries[id]:
            report.skip(tables["SenseTable"].file.name, None, f"Senses are given for “{id}”, which is no entry's id.")
    if unused := len(reader.examples[""]):
        report.warn(tables["ExampleTable"].file.name, None, f"Left out: {unused:,} examples that belong to no sense.")


def _listed(cell: str) -> list[str]:
    return [part.strip() for part in cell.split(";") if part.strip()]


def _word_list(table: _Table, concepts: Multimap, report: Report, about: About) -> Iterator[tuple[int, EntryRecord]]:
    languages: set[str] = set()
    report.progress = table.file.fraction
    for line, row in table.rows(report):
        language = row.pop("languageReference", "")
        if report.options.language not in ("", language):
            continue
        if language not in languages and len(languages) == 1:
            report.warn(table.file.name, line, "The list holds several languages. Choose one by its id (--language).")
        languages.add(language)
        if "form" not in row:
            report.skip(table.file.name, line, "The row has no form.")
            continue
        keys = _listed(row.pop("parameterReference", ""))
        meanings = [SenseRecord(next((each.get("name", key) for each in concepts[key]), key)) for key in keys]
        entry = EntryRecord(row.pop("form"), row.pop("id", ""), senses=meanings, about=about)
        entry.source = {
            "columns": [[_label(name), cell] for name, cell in {"language": language, **row}.items() if cell]
        }
        yield line, entry


def _label(name: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z0-9])|_", " ", name).lower()
    return _LABELS.get(columns.header_key(name)) or words.replace("alt translation", "translation").capitalize()


@dataclass
class _Entries:
    entries: Multimap
    senses: Multimap
    examples: Multimap

    def entry(self, row: Row, about: About) -> EntryRecord:
        entry = EntryRecord(row.pop("headword"), row.pop("id", ""), pos=row.pop("partOfSpeech", ""), about=about)
        entry.source = {"language": row.pop("languageReference")} if "languageReference" in row else {}
        for name, cell in row.items():
            key = columns.header_key(name)
            if key in _VARIANTS:
                entry.forms += (FormRecord(form, kind="variant") for form in _listed(cell))
            elif key == "mainentry":
                entry.parent = next((id for id in _listed(cell) if id != entry.id and self.entries[id]), "")
            elif key == "gender":
                entry.tags = genders.tags(cell)
        meanings: Article = [self._sense(each, entry) for each in self.senses[entry.id]] if entry.id else []
        entry.article = [*meanings, *self._fields(row, entry)]
        senses.fill_glosses(entry.senses)
        return entry

    def _sense(self, row: Row, entry: EntryRecord) -> Node:
        description, id = row.pop("description", ""), row.pop("id", "")
        del row["entryReference"]
        sense = SenseRecord(definition=_MARKDOWN_LINK.sub(r"\1", description), id=id)
        is_short = senses.shortened(sense.definition) == sense.definition
        content: Article = [span("gloss" if is_short else "definition", *self._linked(description))]
        for example in self.examples[id] if id else ():
            sense.examples += filter(None, [example.get("primaryText", "")])
            quote, meaning = span("quote", example.pop("primaryText", "")), example.pop("translatedText", "")
            details = self._fields({name: cell for name, cell in example.items() if not _is_key(name)}, entry)
            content.append(span("example", *joined([quote, span("translation", meaning)]), *details))
        entry.senses.append(sense)
        return span("sense", *content, *self._fields(row, entry))

    def _fields(self, row: Row, entry: EntryRecord) -> Iterator[Node]:
        for name, cell in row.items():
            key = columns.header_key(name)
            if key in ("mediaids", "mediareference"):
                entry.left_out.append(LeftOut("pictures and sound files", cell))
            elif key in _REFERENCES:
                yield span("field", *joined(map(self._reference, _listed(cell)), ", "), label=_label(name))
            else:
                content: Article = [span(_KINDS[key], *self._linked(cell))] if key in _KINDS else self._linked(cell)
                yield span("field", *content, label=_label(name))

    def _reference(self, id: str) -> Node:
        return next((span("reference", row.get("headword", id), target=id) for row in self.entries[id]), id)

    def _linked(self, text: str) -> Article:
        """Cells name other entries in Markdown: `[word](id)`."""
        first, *rest = _MARKDOWN_LINK.split(text)
        nodes: Article = [first]
        for words, target, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            nodes += [span("reference", words, target=target) if self.entries[target] else f"{words} ({target})", after]
        return nodes


def _is_key(name: str) -> bool:
    return name in ("id", "languageReference", "metaLanguageReference", "senseReference")
