"""Rows of cells, from delimited text or a workbook; and cells that a spreadsheet will not run as formulas."""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import count, islice
from typing import IO

from formats import limits
from formats.input import text_file
from formats.input.columns import (
    ENTRY_COLUMNS,
    HEADER_SEARCH_ROWS,
    PREAMBLE_ROWS,
    WORD_COLUMNS,
    Row,
    heads_rows,
    preamble_length,
)
from formats.input.inputs import Input, is_zip
from formats.reading import ReadOptions, Report

_DELIMITERS = "\t,;|"
_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*$', re.I)


def escape_cell(text: str) -> str:
    """An apostrophe before whatever a spreadsheet would take for a formula. `unescape_cell` undoes it exactly."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_cell(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_line(cells: Iterable[object], delimiter: str = ",") -> str:
    """One spreadsheet-safe row with its line end. Numbers are written as they are, and None as nothing."""
    written = []
    for cell in cells:
        text = escape_cell(cell) if isinstance(cell, str) else "" if cell is None else str(cell)
        if delimiter == "\t":
            text = text.replace("\t", " ")
        if delimiter in text or '"' in text or "\n" in text or "\r" in text:
            text = '"' + text.replace('"', '""') + '"'
        written.append(text)
    return delimiter.join(written) + "\n"


def write_rows(rows: Iterable[Iterable[object]], stream: IO[bytes], delimiter: str = ",") -> None:
    for row in rows:
        stream.write(csv_line(row, delimiter).encode())


def rows(file: Input, report: Report, *, blank: bool = False) -> Iterator[Row]:
    """Trimmed cells. Rows with nothing in them are left out, or with `blank` given as no cells."""
    if is_zip(file):
        from formats.input import xlsx

        found = xlsx.rows(file, report)
    else:
        found = _delimited_rows(file, report)
    for line, cells in found:
        cells = [text_file.without_stray_marks(cell).strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells or blank:
            yield line, cells


def first_workbook_rows(file: Input) -> list[list[str]]:
    found = [cells for _, cells in islice(rows(file, Report(file.name, ReadOptions())), PREAMBLE_ROWS)]
    return found[preamble_length(found) :][:HEADER_SEARCH_ROWS]


def first_rows(text: str, delimiter: str, limit: int = HEADER_SEARCH_ROWS) -> list[list[str]]:
    """Those of the table itself, below any long preamble."""
    found = (cells for _, cells in split_rows(text.split("\n"), delimiter))
    filled = list(islice((cells for cells in found if "".join(cells).strip()), PREAMBLE_ROWS))
    return filled[preamble_length(filled) :][:limit]


def find_delimiter(text: str) -> str:
    """The sign that cuts the rows most evenly, or into a header that is known; "" if this is no table."""
    if hint := _EXCEL_HINT.match(text.partition("\n")[0]):
        return hint[1]
    best, best_score = "", 0.0
    for delimiter in filter(text.__contains__, _DELIMITERS):
        table = first_rows(text, delimiter, 200)
        widths = Counter(map(len, table))
        wide = Counter({width: times for width, times in widths.items() if width > 1})
        if not wide:
            continue
        evenness = (wide.total() if delimiter == "\t" else max(wide.values())) / len(table)
        # Prose has commas too, but with a space after each.
        if delimiter != "\t" and text.count(delimiter + " ") > 0.9 * text.count(delimiter):
            evenness *= 0.5
        known = max(
            max(ENTRY_COLUMNS.count_known(cells), WORD_COLUMNS.count_known(cells)) * (len(cells) > 1)
            for cells in _possible_headers(table, delimiter) or [[]]
        )
        score = evenness + (known if known > 1 else 0) + 0.15 * (delimiter == "\t")
        if score > max(best_score, 0.74):
            best, best_score = delimiter, score
    return best


def _possible_headers(table: list[list[str]], delimiter: str) -> list[list[str]]:
    """Prose and code also have "form, lemma" in a line, but no rows of that shape below it."""
    found = []
    for place, cells in enumerate(table[:HEADER_SEARCH_ROWS]):
        is_spaced = delimiter != "\t" and any(cell.startswith(" ") for cell in cells)
        if not is_spaced or heads_rows(cells, map(len, table[place + 1 :])):
            found.append(cells)
    return found


def _delimited_rows(file: Input, report: Report) -> Iterator[Row]:
    opening = text_file.opening(file, report.options.encoding)
    delimiter = find_delimiter(opening)
    if not delimiter:
        first = opening.lstrip().partition("\n")[0]
        delimiter = max(_DELIMITERS, key=first.count) if report.options.columns or file.suffix == ".csv" else "\t"
    return split_rows(text_file.lines(file, report), delimiter, file)


def split_rows(lines: Iterable[str], delimiter: str, file: Input | None = None) -> Iterator[Row]:
    """Python's csv would let one stray quotation mark swallow the rest of the file without a word.

    Between tabs, where a quotation mark is often a word of the text, one that encloses no cell is taken as it stands.
    Between commas it is an error in `file`, if that is given.
    """
    inside = r'(?:[^"\t]|"")*+' if delimiter == "\t" else r'(?:[^"]|"")*+'
    sign = re.escape(delimiter)
    cell = re.compile(rf' *"({inside})" *(?={sign}|\Z)|[^{sign}]*')
    opens, goes_on = re.compile(rf' *"{inside}'), re.compile(rf'{inside}(" *(?={sign}|\Z))?')
    numbered = enumerate(lines, 1)
    ahead: deque[tuple[int, str]] = deque()

    def rest_of_cell() -> str | None:
        length = 0
        for place in count():
            if place == len(ahead):
                ahead.extend(islice(numbered, 1))
            if place == len(ahead) or length > limits.LINE_CHARACTERS:
                break
            text = ahead[place][1]
            match = goes_on.match(text)
            if match and match[1]:
                return "".join(f"\n{ahead.popleft()[1]}" for _ in range(place + 1))
            if not match or match.end() < len(text):
                break
            length += len(text) + 1
        return None

    while item := (ahead.popleft() if ahead else next(numbered, None)):
        number, line = item
        if number == 1 and _EXCEL_HINT.match(line):
            continue
        if '"' not in line:
            yield number, line.split(delimiter)
            continue
        cells, position = [], 0
        while position <= len(line) and (match := cell.match(line, position)):
            if match[1] is None and opens.fullmatch(line, position) and (delimiter != "\t" or match[0].strip() != '"'):
                if rest := rest_of_cell():
                    line += rest
                    continue
                if file and delimiter != "\t":
                    raise file.error(
                        "A quotation mark opens a cell and is never closed.", "Close it, or remove it.", number
                    )
            cells.append(match[0] if match[1] is None else match[1].replace('""', '"'))
            position = match.end() + 1
        yield number, cells
