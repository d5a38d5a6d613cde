"""Inflection tables: UniMorph's `lemma⇥form⇥tags`, or a sheet with a row for each lemma and a column for each cell."""

import logging
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import IO

from formats.corpora import words
from formats.input import columns, sheets, text_file
from formats.input.columns import Row, Vocabulary
from formats.input.inputs import Input, PathLike, is_zip, open_input
from formats.reading import Reading, ReadOptions, Report
from formats.transliteration import scheme
from models_engine.common.tables import Inflection

_COLUMNS = Vocabulary(
    lemma="headword, lexeme, citation form, infinitive, verb, noun, word",
    form="inflected form, word form, inflection, inflected",
    tags="features, feats, msd, tag, cell, morph, morphology",
    other="id, gloss, meaning, translation, english, definition, pos, part of speech, root, class, notes, homograph",
    repeatable=("other",),
)
_NO_FORM = {"", "-", "--", "–", "—", "?"}
_ROW_CURE = "Give the lemma, the form and the tags, with a tab between each."
_NO_OPTIONS = ReadOptions()


def read_tables(path: PathLike, options: ReadOptions = _NO_OPTIONS) -> list[Inflection]:
    """Every row, repeats too, as these are token counts. Warnings are logged; `-` is standard input."""
    reading = open_tables(path, options)
    rows = list(reading)
    for message in reading.messages():
        logging.getLogger(__name__).warning("%s", message)
    return rows


def open_tables(path: PathLike, options: ReadOptions = _NO_OPTIONS) -> Reading[Inflection]:
    """As `read_tables`, but streaming, and with a report for a preview."""
    file = open_input(path, options.name)
    if not is_zip(file):
        text_file.refuse_binary(file)
    return Reading(file.name, options, "unimorph", records=partial(_read, file))


def write_tables(rows: Iterable[Inflection], stream: IO[bytes]) -> None:
    for row in rows:
        stream.write(("\t".join(re.sub(r"[\t\r\n]", " ", cell) for cell in row) + "\n").encode())


def _read(file: Input, report: Report) -> Iterator[Inflection]:
    report.progress, report.fields = file.fraction, _COLUMNS.fields
    letters = scheme(report.options.transliteration)
    found = False
    for line, row in _rows(file, report):
        words.check_length(max(row.lemma, row.form, key=len), file, line)
        found = True
        yield Inflection(letters.convert(row.lemma), letters.convert(row.form), row.tags) if letters else row
    if not found:
        raise file.error(
            "The file holds no inflected forms.", "Give a line for each: lemma, form and tags, with tabs between."
        )


def _rows(file: Input, report: Report) -> Iterator[tuple[int, Inflection]]:
    rows = (row for row in sheets.rows(file, report) if not (len(row[1]) == 1 and row[1][0].startswith("#")))
    start = list(islice(rows, columns.HEADER_SEARCH_ROWS))
    place = next((place for place, (_, cells) in enumerate(start) if sum(map(bool, cells)) > 1), 0)
    if not start:
        return
    line, cells = start[place]
    names = columns.unique_names(cells)
    chosen = report.options.columns
    fields = _COLUMNS.assign(names, chosen, file, line)
    has_header = bool(chosen) or _is_header(cells, fields)
    for above, title in start[:place]:
        if re.fullmatch(r"\S+ +\S+ +(\S+;\S+|[A-Z]+)", title[0]):
            raise file.error("The row has spaces where tabs belong.", _ROW_CURE, above)
        if not has_header and len(cells) < 3:
            raise file.error("The row has no form or tags.", _ROW_CURE, above)
        report.skip(file.name, above, "The line stands above the table.")
    if not has_header:
        yield from _long_rows(chain(start[place:], rows), [0, 1, 2], file, report)
        return
    if "lemma" not in fields:
        fields[0] = "lemma"
    report.columns = dict(zip(names, fields, strict=True))
    below = chain(start[place + 1 :], rows)
    if {"form", "tags"} <= set(fields):
        yield from _long_rows(below, [fields.index(field) for field in Inflection._fields], file, report)
    else:
        report.format = "sheet"
        yield from _wide_rows(below, names, fields, file, report)


def _is_header(cells: list[str], fields: list[str]) -> bool:
    """`lemma⇥lemmas⇥N;PL` is a row of English, though its first cell could head a column."""
    if {"form", "tags"} <= set(fields) or not cells[0]:
        return True
    if len(cells) > 1 and cells[1].startswith(cells[0][:3]):
        return False
    names_a_cell = len(cells) > 1 and (";" in cells[1] or cells[1].isupper() or bool(fields[1]))
    if columns.header_key(cells[0]) in ("lemma", "headword", "lexeme"):
        return True
    return (names_a_cell and fields[0] == "lemma") or (len(cells) > 3 and (names_a_cell or ";" not in cells[2]))


def _tags(text: str) -> str:
    return ";".join(filter(None, map(str.strip, text.split(";")))) if " " in text else text.strip(";")


def _long_rows(rows: Iterable[Row], places: list[int], file: Input, report: Report) -> Iterator[tuple[int, Inflection]]:
    for line, cells in rows:
        lemma, form, tags = (cells[place] if place < len(cells) else "" for place in places)
        if not lemma or not _tags(tags):
            problem = f"The row has no {'tags' if lemma else 'lemma'}."
            raise file.error(problem, _ROW_CURE, line)
        if form in _NO_FORM and form != lemma:
            report.skip(file.name, line, "The row has no form.")
        else:
            yield line, Inflection(sheets.unescape_cell(lemma), sheets.unescape_cell(form), _tags(tags))


def _wide_rows(
    rows: Iterable[Row], names: list[str], fields: list[str], file: Input, report: Report
) -> Iterator[tuple[int, Inflection]]:
    """The header "pres 1 sg" gives the tags `pres;1;sg`. A cell may hold several forms, or a dash for none."""
    tags = [_tags(name) if ";" in name else ";".join(re.findall(r"[^\s,]+", name)) for name in names]
    place = fields.index("lemma")
    for line, cells in rows:
        if len(cells) > len(names):
            raise file.error("The row has more cells than the header.", "Give every column its tags as a header.", line)
        if len(cells) <= place or not cells[place]:
            report.skip(file.name, line, "The row has no lemma.")
            continue
        for field, cell_tags, cell in zip(fields, tags, cells, strict=False):
            for form in () if field else map(str.strip, re.split(r"[,;/\n]", sheets.unescape_cell(cell))):
                if form not in _NO_FORM:
                    yield line, Inflection(sheets.unescape_cell(cells[place]), form, cell_tags)
