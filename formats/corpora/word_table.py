"""A text as a table with a row for each word: Pyrrha's and Pie's TSV, and our own CSV."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from formats import limits
from formats.corpora import link_fields, words
from formats.dictionaries import senses
from formats.input import columns, sheets
from formats.input.columns import WORD_COLUMNS
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, SentenceRecord, TokenRecord

LINK_FIELDS = ("lemma", "entry", "sense", "pos", "tags", "prefix", "stem", "suffix")
SPACING = {"": " ", "none": "", "line": "\n", words.WORD_DIVIDER: words.WORD_DIVIDER}
_ESCAPED = re.compile(r"\\([\\\"])")
_ROWS_SAMPLED = 50
_REFERENCE = re.compile(r"\[REF:(.*)\]")


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    report.fields = WORD_COLUMNS.fields
    line, header, rows = columns.split_header(sheets.rows(file, report, blank=True), WORD_COLUMNS, file, report)
    if header is None:
        raise file.error("The table has no header.", "Begin it with a row such as: form, lemma, POS, morph.", line)
    report.columns = dict.fromkeys(header, "")
    fields = WORD_COLUMNS.assign(header, report.options.columns, file, line)
    report.columns = dict(zip(header, fields, strict=True))
    if "form" not in fields:
        cure = f"Name one of them “form”, or choose it (--column form=NAME): {columns.listing(header)}."
        raise file.error("No column is known to hold the words.", cure, line)
    first_rows = list(islice(rows, _ROWS_SAMPLED))
    rows, names_each_word = chain(first_rows, rows), _names_each_word(first_rows, fields)
    sentence, kept = SentenceRecord([]), list[list[str]]()
    breaks = words.SentenceBreaks()
    place: tuple[str, ...] | None = None
    title, reference, ended = None, "", False
    for line, cells in rows:
        if len(cells) > len(header):
            problem = f"The row has {len(cells)} cells, and the header has {len(header)}."
            raise file.error(problem, "Remove the extra separator, or name the column.", line)
        cells = [sheets.unescape_cell(cell) for cell in cells]
        row = dict(zip(fields, cells, strict=False))
        if not cells or cells == header:
            ended = "sentence" not in fields
            continue
        if not row.get("form"):
            report.skip(file.name, line, "The row has no form.")
            continue
        if marked := _REFERENCE.fullmatch(row["form"]):
            reference, ended = marked[1], True
            continue
        token = token_of(row)
        words.check_length(token.form, file, line)
        cited = row.get("reference", "") if row.get("reference") != "None" else ""
        previous, place = place, (row.get("document", ""), row.get("sentence", ""), "" if names_each_word else cited)
        at_stop = breaks.before(token, tagged=bool(row.get("pos"))) and "sentence" not in fields and not place[2]
        is_long = len(kept) >= limits.SENTENCE_TOKENS and "sentence" not in fields
        if sentence.tokens and (ended or place != previous or at_stop or is_long):
            yield _finished(sentence, header, fields, kept, ended)
            sentence, kept = SentenceRecord([]), []
        if title != place[0]:
            title = place[0]
            yield DocumentRecord(title or file.title, "pyrrha")
        if sentence.tokens and "after" not in fields and token.form in (".", ",", ")"):
            sentence.tokens[-1].after = ""
        if not sentence.tokens:
            sentence.reference = cited or reference
        ended = False
        sentence.tokens.append(token)
        kept.append(cells)
    if sentence.tokens:
        yield _finished(sentence, header, fields, kept, ended)


def _names_each_word(rows: list[columns.Row], fields: list[str]) -> bool:
    """Whether the references are those of single words, as Pyrrha's may be, and so end no sentence."""
    cited = [dict(zip(fields, cells, strict=False)).get("reference") for _, cells in rows if cells]
    return "sentence" not in fields and len(set(cited)) == len(cited) > 2


def unescape(cell: str) -> str:
    """Pyrrha puts a backslash before a quotation mark or a backslash."""
    return _ESCAPED.sub(r"\1", cell) if "\\" in cell else cell


def _finished(
    sentence: SentenceRecord, header: list[str], fields: list[str], rows: list[list[str]], gap: bool
) -> SentenceRecord:
    if "links" not in fields:  # Our own CSV holds nothing but the records.
        sentence.source = {"table": {"header": header, "fields": fields, "rows": rows, "gap": gap}}
    return sentence


def token_of(row: dict[str, str]) -> TokenRecord:
    is_ours = row.get("links", "").isdecimal()
    if not is_ours:
        row = {name: "" if cell in link_fields.NOTHING else unescape(cell) for name, cell in row.items()} | {
            "form": unescape(row["form"]),
            "lemma": "" if link_fields.is_no_lemma(row.get("lemma", ""), row["form"]) else unescape(row["lemma"]),
        }
    form, status = row["form"], row.get("status", "")
    is_word = status != "punctuation" and (is_ours or words.is_word(form, row.get("pos", ""), row.get("lemma", "")))
    token = TokenRecord(form, SPACING.get(row.get("after", ""), " "), is_word, unlinkable=status == "unlinkable")
    count = min(int(row["links"][:3]), 99) or 1 if is_ours else 1
    values = {field: link_fields.split(row.get(field, ""), count) for field in (*LINK_FIELDS, "homograph")}
    for number in range(count if is_word else 0):
        link = LinkRecord(homograph=senses.homograph_number(values["homograph"][number]))
        for field in LINK_FIELDS:
            setattr(link, field, values[field][number])
        if link.entry or link.lemma not in link_fields.NO_LEMMA:
            token.links.append(link)
    return token
