"""Write a dictionary as a table with a row for each entry."""

import json
import re
import tempfile
from collections.abc import Iterable, Iterator
from typing import IO

from formats.dictionaries import senses
from formats.dictionaries.article import text_of
from formats.dictionaries.entry_table import OPTIONAL_COLUMNS
from formats.input import sheets
from formats.input.columns import ENTRY_COLUMNS
from formats.records import EntryRecord, SenseRecord

_HEADER = ["id", "headword", "homograph", "pos", "root", "gloss", "parent", "definition", "variants", "forms", "senses"]


def write_tsv(entries: Iterable[EntryRecord], stream: IO[bytes]) -> None:
    sheets.write_rows(_table(entries), stream, "\t")


def write_xlsx(entries: Iterable[EntryRecord], stream: IO[bytes]) -> None:
    from formats.input import xlsx

    # A cell of text needs no guard, but an apostrophe of its own must not be taken for one.
    table = ([sheets.escape_cell(cell) if cell.startswith("'") else cell for cell in row] for row in _table(entries))
    xlsx.write(table, stream, "Dictionary")


def _table(entries: Iterable[EntryRecord]) -> Iterator[list[str]]:
    """Columns of the source that fill no field come back too, so rows wait on disk until all are known."""
    others: dict[str, None] = {}
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n") as waiting:
        for entry in entries:
            optional = zip(OPTIONAL_COLUMNS, (entry.tags, entry.short_gloss, _articles(entry)), strict=True)
            own = dict(entry.source.get("columns", ())) | {name: cell for name, cell in optional if cell}
            others.update(dict.fromkeys(own))
            print(json.dumps([_cells(entry), own], ensure_ascii=False), file=waiting)
        # A name that we would read as a field must not take that field's place on the way back in.
        yield _HEADER + [f"original {name}" if name in _HEADER or _is_listed(name) else name for name in others]
        waiting.seek(0)
        for cells, own in map(json.loads, waiting):
            yield cells + [own.get(name, "") for name in others]


def _articles(entry: EntryRecord) -> str:
    """As plain text. Nothing, if the senses say it all."""
    texts = [f"{about.title}: {text_of(article)}" for about, article in entry.other_articles]
    if entry.article and (own := text_of(entry.article)) != text_of(senses.as_spans(entry.senses)):
        last = entry.article[-1]
        # One that was read back from this column is not wrapped again.
        texts.insert(0, own if isinstance(last, str) or last.get("label") != "Article" else text_of(last["content"]))
    return " ‖ ".join(texts)


def _is_listed(name: str) -> bool:
    return ENTRY_COLUMNS.field_of(name) in (*ENTRY_COLUMNS.repeatable, "example")


def _cells(entry: EntryRecord) -> list[str]:
    gloss = senses.summary(entry.senses)
    definition = entry.senses[0].definition if len(entry.senses) == 1 else ""
    is_flat = entry.senses == ([SenseRecord(gloss, definition)] if gloss or definition else [])
    tree = "" if is_flat else json.dumps(senses.to_json(entry.senses), ensure_ascii=False)
    lists = [_listed(entry, kind) for kind in ("variant", "inflected")]
    homograph = str(entry.homograph or "")
    return [entry.id, entry.headword, homograph, entry.pos, entry.root, gloss, entry.parent, definition, *lists, tree]


def _listed(entry: EntryRecord, kind: str) -> str:
    listed = []
    for form in entry.forms:
        if form.kind == kind:
            spelling, tags = re.sub(r"[;\[\]\\]", r"\\\g<0>", form.form), re.sub(r"[\]\\]", r"\\\g<0>", form.tags)
            listed.append(f"{spelling} [{tags}]" if tags else spelling)
    return "; ".join(listed)
