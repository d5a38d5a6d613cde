"""A dictionary as a table with a row for each entry: TSV, CSV or XLSX."""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice

from formats.dictionaries import genders, senses
from formats.dictionaries.article import span
from formats.dictionaries.records import About, LeftOut
from formats.input import columns, sheets
from formats.input.columns import ENTRY_COLUMNS, Row
from formats.input.inputs import Input
from formats.input.text_file import clean
from formats.reading import Report
from formats.records import EntryRecord, FormRecord, SenseRecord

OPTIONAL_COLUMNS = ("entry tags", "short gloss", "article")
"""Our tables have each of these only where some entry fills it."""
_LISTED_FORM = re.compile(r"\s*((?:\\.|[^;\[\\])+)(?:\[((?:\\.|[^\]\\])*)\])?")


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    header, fields, rows = open_table(file, report)
    start = list(islice(rows, 500))
    # Our own tables say exactly what they mean; only other people's need their headwords trimmed.
    is_ours = "homograph" in fields and "id" in fields
    is_export = is_ours and {"parent", "senses"} <= set(fields)
    has_endings = not is_ours and _has_endings([cells for _, cells in start], fields.index("headword"))
    if has_endings:
        report.warn(file.name, None, "Many headwords go on after a comma. The part before it is taken as the headword.")
    ids = [cells[fields.index("id")] for _, cells in start if "id" in fields[: len(cells)]]
    has_float_ids = len(ids) > 1 and all(re.fullmatch(r"\d+\.0", id) for id in ids)
    pending: tuple[int, EntryRecord] | None = None
    for line, cells in chain(start, rows):
        if len(cells) > len(header):
            problem = f"The row has {len(cells)} cells, and the header has {len(header)}."
            raise file.error(
                problem, "Put quotation marks around a cell that holds the separator, or name the column.", line
            )
        if cells == header:
            report.skip(file.name, line, "The row repeats the header.")
            continue
        entry = _entry(header, fields, [sheets.unescape_cell(cell) for cell in cells], file, line, report)
        if not entry.headword:
            report.skip(file.name, line, "The row has no headword.")
            continue
        if has_float_ids:
            entry.id, entry.parent = entry.id.removesuffix(".0"), entry.parent.removesuffix(".0")
        if is_export:
            _take_optional_columns(entry)
        if not is_ours:
            senses.fill_glosses(entry.senses)
        if has_endings and ", " in entry.headword:
            entry.source.setdefault("columns", []).append(["full headword", entry.headword])
            entry.headword = entry.headword.partition(", ")[0]
        if pending and entry.id and (entry.id, entry.headword) == (pending[1].id, pending[1].headword):
            pending[1].senses += entry.senses  # A row for each sense.
            _take_the_rest(pending[1], entry)
            continue
        if pending:
            yield pending
        pending = line, entry
    if pending:
        yield pending


def _take_optional_columns(entry: EntryRecord) -> None:
    others = dict(entry.source.pop("columns", ()))
    tags, entry.short_gloss, article = (others.pop(name, "") for name in OPTIONAL_COLUMNS)
    entry.about, entry.tags = About(is_export=True), tags or entry.tags
    entry.source |= {"columns": [list(pair) for pair in others.items()]} if others else {}
    if article:
        fields = (span("field", cell, label=name) for name, cell in {"Article": article, **others}.items())
        entry.article = [*senses.as_spans(entry.senses), *fields]


def _take_the_rest(entry: EntryRecord, row: EntryRecord) -> None:
    """What a further row says beside its sense."""
    entry.forms += [form for form in row.forms if form not in entry.forms]
    pairs = [
        [name, value] for name in ("pos", "root") if (value := getattr(row, name)) not in ("", getattr(entry, name))
    ]
    entry.left_out += (LeftOut(f"a second {name} of one entry", value) for name, value in pairs)
    others = dict(entry.source.get("columns", ()))
    for name, cell in row.source.get("columns", ()):
        others[name] = cell if others.get(name, cell) == cell else f"{others[name]}; {cell}"
    entry.source |= {"columns": [list(pair) for pair in others.items()]} if others else {}


def open_table(file: Input, report: Report) -> tuple[list[str], list[str], Iterator[Row]]:
    report.fields = ENTRY_COLUMNS.fields
    line, header, rows = columns.split_header(sheets.rows(file, report), ENTRY_COLUMNS, file, report)
    chosen = report.options.columns
    first: list[str] = []
    if header is None:
        start = list(islice(rows, 500))
        if not start:
            raise file.error("The table is empty.", "Check that it is the right file, and that it was saved whole.")
        first, rows = start[0][1], chain(start, rows)
        header = [f"Column {number}" for number in range(1, max(len(cells) for _, cells in start) + 1)]
        if len(header) == 1 and not chosen:
            chosen = {"1": "headword"}
        elif not any(re.fullmatch(r"(Column )?\d+", name) for name in chosen):
            # Nothing says whether this row is a header. Offered as one, it lets a person choose by name.
            header, rows = columns.unique_names(first + [""] * (len(header) - len(first))), islice(rows, 1, None)
    report.columns = dict.fromkeys(header, "")
    fields = ENTRY_COLUMNS.assign(header, chosen, file, line)
    if "gloss" not in fields:
        definitions = [place for place, name in enumerate(header) if ENTRY_COLUMNS.field_of(name) == "definition"]
        free = [place for place in definitions if header[place] not in chosen]
        for place, field in zip(free, ("gloss", "definition") if len(free) > 1 else (), strict=False):
            fields[place] = field
    report.columns = dict(zip(header, fields, strict=True))
    if "headword" not in fields:
        cure = f"Name one of them “headword”, or choose it (--column headword=NAME): {columns.listing(header)}."
        if first:
            cure += " If the table has no header, choose by number (--column headword=1)."
        raise file.error("No column is known to hold the headwords.", cure, line)
    return header, fields, rows


def _has_endings(rows: list[list[str]], place: int) -> bool:
    """Greek and Latin lexicons print "λόγος, ου, ὁ"; a phrase with a comma in it is rare."""
    headwords = [cells[place] for cells in rows if len(cells) > place]
    return sum(", " in headword for headword in headwords) > max(2, len(headwords) / 5)


def _entry(
    header: list[str], fields: list[str], cells: list[str], file: Input, line: int, report: Report
) -> EntryRecord:
    values: dict[str, str] = {}
    others: list[list[str]] = []  # Pairs, as a database may reorder the keys of a mapping.
    forms: list[FormRecord] = []
    for name, field, cell in zip(header, fields, cells, strict=False):
        if not cell:
            continue
        if field in ("variants", "forms"):
            forms += listed_forms(cell, "variant" if field == "variants" else "inflected")
        elif field:
            values[field] = f"{values[field]}; {cell}" if field in values else cell
        else:
            others.append([name, cell])
    homograph = senses.homograph_number(values.get("homograph", ""))
    if homograph is None and values.get("homograph", "0") != "0":
        report.warn(file.name, line, f"“{values['homograph'][:20]}” is not a homograph number, and is left out.")
    headword, id, pos, root, parent = (
        clean(values.get(key, "")) for key in ("headword", "id", "pos", "root", "parent")
    )
    source = {"columns": others} if others else {}
    tags = (
        genders.tags(*(cell for name, cell in others if name.lower() in ("gender", "genus", "genre"))) if others else ""
    )
    meanings = _senses(values, file, line, report)
    return EntryRecord(headword, id, homograph, pos, root, parent, meanings, forms, source, tags)


def _senses(values: dict[str, str], file: Input, line: int, report: Report) -> list[SenseRecord]:
    gloss = values.get("gloss", "")
    definition = values.get("definition", "")
    if tree := values.get("senses"):
        try:
            found = senses.from_json(json.loads(tree))
        except (ValueError, RecursionError):
            gloss = gloss or tree
        else:
            if senses.summary(found).strip() == gloss or "gloss" not in values:
                return found
            report.warn(
                file.name, line, "The gloss was edited and no longer fits the column “senses”; the gloss is taken."
            )
    examples = [example.strip() for example in values.get("example", "").split("\n") if example.strip()]
    return [SenseRecord(gloss, definition, examples=examples)] if gloss or definition or examples else []


def listed_forms(cell: str, kind: str) -> list[FormRecord]:
    """From `amas [V;2;SG]; amat`. A backslash makes the next sign an ordinary one."""

    def plain(text: str) -> str:
        return re.sub(r"\\([;\[\]\\])", r"\1", text).strip()

    listed = ((plain(form), plain(tags)) for form, tags in _LISTED_FORM.findall(cell))
    return [FormRecord(form, tags, kind) for form, tags in listed if form]
