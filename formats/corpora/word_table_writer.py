"""Write a text with a row for each word: for Pyrrha and Pie, or as CSV for a spreadsheet."""

import codecs
import json
import re
import tempfile
from collections.abc import Iterable, Iterator
from typing import IO

from formats.corpora import alignment, link_fields, word_table, words
from formats.input import sheets
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord, TokenRecord

_PYRRHA_COLUMNS = {"form": "form", "lemma": "lemma", "pos": "POS", "tags": "morph"}
_CSV_LINK_FIELDS = ("lemma", "homograph", *word_table.LINK_FIELDS[1:])
# Pyrrha would keep a guarding apostrophe, so it goes only before what could act in a spreadsheet: not before -que.
_ACTIVE = re.compile(r"'|=.|.*[(|!]")
_NEEDS_ESCAPE = re.compile(r'\\(?=[\\"])')


def write_csv(records: Iterable[CorpusRecord], stream: IO[bytes]) -> None:
    stream.write(codecs.BOM_UTF8)  # Without it Excel assumes a code page.
    sheets.write_rows(_csv_rows(records), stream)


def _csv_rows(records: Iterable[CorpusRecord]) -> Iterator[list[object]]:
    yield ["document", "sentence", "reference", "form", *_CSV_LINK_FIELDS, "links", "status", "after"]
    title, number = "", 0
    for record in records:
        if isinstance(record, DocumentRecord):
            title = record.title
            continue
        number += 1
        for token in record.tokens:
            links = [
                link_fields.joined(str(getattr(link, field) or "") for link in token.links)
                for field in _CSV_LINK_FIELDS
            ]
            status = "unlinkable" if token.unlinkable else "" if token.is_word else "punctuation"
            after = "line" if "\n" in token.after else token.after.strip() if token.after else "none"
            yield [title, number, record.reference, token.form, *links, len(token.links), status, after]


def write_pyrrha(records: Iterable[CorpusRecord], stream: IO[bytes]) -> None:
    """Columns of the source come back too, so rows wait on disk until all are known."""
    header = dict.fromkeys(_PYRRHA_COLUMNS.values())
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n") as waiting:
        for record in records:
            if isinstance(record, SentenceRecord):
                rows = _pyrrha_rows(record)
                for row in rows:
                    header |= dict.fromkeys(row)
                print(json.dumps(rows, ensure_ascii=False), file=waiting)
        waiting.seek(0)
        stream.write(_pyrrha_line(header).encode())
        for rows in map(json.loads, waiting):
            stream.write(
                "".join(_pyrrha_line(row.get(name, "") for name in header) if row else "\n" for row in rows).encode()
            )


def _pyrrha_line(cells: Iterable[str]) -> str:
    written = []
    for cell in cells:
        cell = re.sub(r"[\t\r\n]", " ", cell)
        if _ACTIVE.match(cell):
            cell = sheets.escape_cell(cell)
        written.append('"' + cell.replace('"', '""') + '"' if cell.startswith('"') and len(cell) > 1 else cell)
    return "\t".join(written) + "\n"


def _pyrrha_rows(sentence: SentenceRecord) -> list[dict[str, str]]:
    """An empty row is a blank line."""
    rows = [_new_row(token) for token in sentence.tokens]
    table = sentence.source.get("table")
    if not table:
        return [*rows, {}]
    names = [_PYRRHA_COLUMNS.get(field, name) for name, field in zip(table["header"], table["fields"], strict=True)]
    original = [word_table.token_of(dict(zip(table["fields"], cells, strict=False))) for cells in table["rows"]]
    for old, new in alignment.aligned(original, sentence):
        if len(old) == len(new) == 1:
            kept, token = dict(zip(names, table["rows"][old[0]], strict=False)), sentence.tokens[new[0]]
            if alignment.is_relinked(original[old[0]], token) or "transliteration" in sentence.source:
                rows[new[0]] = kept | {name: cell for name, cell in rows[new[0]].items() if cell or name == "lemma"}
            else:
                is_unchanged = token.form in (kept["form"], original[old[0]].form)
                rows[new[0]] = kept if is_unchanged else kept | {"form": rows[new[0]]["form"]}
    return [*rows, {}] if table["gap"] else rows


def _new_row(token: TokenRecord) -> dict[str, str]:
    """Pyrrha has no ids: a homograph is `lego2`, and a contraction `a3+le`."""
    links, is_word = token.links, token.is_word or words.has_letter(token.form)
    row = {
        "form": token.form,
        "lemma": "+".join(f"{link.lemma}{link.homograph or ''}" for link in links) if is_word else token.form,
        "POS": ".".join(link.pos for link in links) if any(link.pos for link in links) else "",
        "morph": "+".join(dict.fromkeys(link.tags for link in links if link.tags)),
    }
    return {name: _NEEDS_ESCAPE.sub(r"\\\\", cell) for name, cell in row.items()}
