"""Excel workbooks, a row at a time."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO

from formats.input import xml_file
from formats.input.columns import ENTRY_COLUMNS, HEADER_SEARCH_ROWS, WORD_COLUMNS, Row, header_key, listing
from formats.input.inputs import Input
from formats.input.on_disk import Strings
from formats.input.xml_file import Element
from formats.reading import ReadOptions, Report
from models_engine.common.errors import InputError

_CELL_CHARACTERS = 16_000
"""Excel's cell holds 32,767 UTF-16 units. Longer text goes on in the row below."""
_CONTINUED = "(continued from the row above)"
_ROWS, _COLUMNS = 1_048_576, 16_384
_TABLE_FILLER = re.compile(r"Column\d+")


def rows(file: Input, report: Report) -> Iterator[Row]:
    """Those of the first sheet that looks like a table. A formula gives the value that was saved with it."""
    parts = {member.name.removeprefix(f"{file.name}/").lower(): member for member in file.members()}
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= parts.keys():
        raise file.error("This is not an Excel workbook.", "Save it as .xlsx or as CSV.")
    inner = Report(file.name, ReadOptions())
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/").lower()
        for link in xml_file.elements(parts["xl/_rels/workbook.xml.rels"], inner, {"Relationship"})
    }
    sheets = [
        (sheet.get("name", ""), targets.get(str(value), ""))
        for sheet in xml_file.elements(parts["xl/workbook.xml"], inner, {"sheet"})
        for key, value in sheet.items()
        if str(key).endswith("}id") and sheet.get("state", "visible") == "visible"
    ]
    shared = parts.get("xl/sharedstrings.xml")
    strings = Strings(map(_string, xml_file.elements(shared, inner, {"si"})) if shared else ())

    def filled_rows(target: str) -> Iterator[Row]:
        return (row for row in _sheet_rows(parts[target], strings, inner) if any(row[1]))

    openings = {sheet: list(islice(filled_rows(sheet[1]), HEADER_SEARCH_ROWS)) for sheet in sheets if sheet[1] in parts}
    filled = [sheet for sheet, opening in openings.items() if opening]
    if not filled:
        return
    name, target = max(filled, key=lambda sheet: _promise(openings[sheet], report.options))
    if others := [other for other, _ in filled if other != name]:
        message = (
            f"Only the sheet “{name}” is read, and not {listing(others)}. Save another as its own file to read it."
        )
        report.warn(file.name, None, message)
    report.progress = parts[target].fraction
    yield from _rejoined(filled_rows(target))


def _promise(opening: list[Row], options: ReadOptions) -> tuple[bool, bool, bool]:
    """A sheet of notes often stands before the data."""
    cells = [cell for _, row in opening for cell in row[:200]]
    has_header = any(max(ENTRY_COLUMNS.count_known(row), WORD_COLUMNS.count_known(row)) > 1 for _, row in opening)
    is_chosen = not set(map(header_key, options.columns)).isdisjoint(map(header_key, cells))
    return is_chosen, has_header, any(len(row) > 1 for _, row in opening)


def _string(item: Element) -> str:
    """Leaves out the phonetic guides, which are `t` elements too."""
    text = "".join(run.text or "" for run in [*item.iterfind("t"), *item.iterfind("r/t")])
    return re.sub(r"_x(?!0000|[Dd][89A-Fa-f])([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)


def _sheet_rows(sheet: Input, strings: Strings, report: Report) -> Iterator[Row]:
    number = 0
    for row in xml_file.elements(sheet, report, {"row"}):
        cells: list[str] = []
        place = -1
        try:
            number = int(row.get("r", number + 1))
            for cell in row.iterfind("c"):
                place = _column(cell.get("r", "")) if cell.get("r") else place + 1
                if value := _value(cell, strings):
                    cells += [""] * (place + 1 - len(cells))
                    cells[place] = value
        except (ValueError, IndexError) as error:
            raise sheet.error("The sheet is damaged.", "Open the workbook and save it again.", number) from error
        # Formatting a whole row as a table makes Excel name every one of its columns.
        while len(cells) > 100 and _TABLE_FILLER.fullmatch(cells[-1]):
            cells.pop()
        yield number, cells


def _column(address: str) -> int:
    place = 0
    for letter in address.rstrip("0123456789"):
        place = place * 26 + ord(letter) - ord("A") + 1
    if not 0 < place <= _COLUMNS:
        raise ValueError(address)
    return place - 1


def _value(cell: Element, strings: Strings) -> str:
    kind, value = cell.get("t", "n"), cell.findtext("v") or ""
    if (inline := cell.find("is")) is not None:
        return _string(inline)
    if kind == "e":
        # Typing the suffix -a makes a formula that fails, but the formula still holds what was typed.
        return cell.findtext("f") or value
    if not value or kind not in ("s", "b", "n"):
        return value
    if kind == "n":
        return value if value.isdecimal() else f"{float(value):.15g}"
    return strings[int(value)] if kind == "s" else "TRUE" if value == "1" else "FALSE"


def _rejoined(found: Iterator[Row]) -> Iterator[Row]:
    held = next(found, None)
    if held is None:
        return
    for number, cells in found:
        if cells[0] != _CONTINUED:
            yield held
            held = number, cells
            continue
        for place, rest in enumerate(cells[1 : len(held[1])], 1):
            held[1][place] += rest
    yield held


def write(table: Iterable[list[str]], stream: IO[bytes], title: str) -> None:
    """Every cell is stored as text, so none is run as a formula or turned into a date."""
    import xlsxwriter

    with xlsxwriter.Workbook(stream, {"constant_memory": True, "use_zip64": True}) as workbook:
        sheet = workbook.add_worksheet(title)
        text, heading = workbook.add_format({"num_format": "@"}), workbook.add_format({"bold": True})
        sheet.set_column(0, 30, 18, text)
        sheet.freeze_panes(1, 0)
        number = 0
        for cells in table:
            for start in range(0, max(map(len, cells)), _CELL_CHARACTERS):
                if number == _ROWS:
                    raise InputError(f"An Excel sheet holds only {_ROWS:,} rows.", "Export as TSV instead.")
                for place, cell in enumerate(cells):
                    piece = _CONTINUED if start and not place else cell[start : start + _CELL_CHARACTERS]
                    if piece.startswith("<r>") and piece.endswith("</r>"):
                        # XlsxWriter would take this for its own rich-text markup, and write it unescaped.
                        sheet.write_rich_string(number, place, piece[:1], piece[1:2], piece[2:])
                    elif piece:
                        sheet.write_string(number, place, piece, text if number else heading)
                number += 1
