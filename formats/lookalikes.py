"""Say what a file seems to be, when it is in no format that we read and is plainly not bare words.

Plain text and the list of lemmas would take any file, so each asks `refuse` first.
"""

import re
from collections import Counter
from typing import NamedTuple

from formats.input.opening import Opening
from models_engine.common.errors import InputError


class Lookalike(NamedTuple):
    what: str
    """Completes "This seems to be …"."""
    cure: str


class _Pattern(NamedTuple):
    line: str
    share: float
    """Of the opening's lines, how many must begin so."""
    lookalike: Lookalike
    least: int = 2
    """One odd line mostly proves nothing."""


_LINE_CHARACTERS = 500
_THROUGH_ELAN = "Import it into ELAN and give the .eaf file, or give its words as plain text."
_AS_A_TABLE = "Give it as CoNLL-U, or as a table with a row for each word."
_TEXT_ITSELF = "Give the text itself."
_CODE = Lookalike("program code or its data", _TEXT_ITSELF)
_CODE_SUFFIXES = {".py", ".js", ".ts", ".css", ".c", ".h", ".java", ".rb", ".pl", ".php", ".r", ".sh", ".sql", ".yaml"}
_PATTERNS = (
    _Pattern(
        r"@(?:node|edge|config)$|@valueType=|@writtenBy=",
        0,
        Lookalike("one feature of a Text-Fabric data set", "Export its words with their references as a table."),
    ),
    _Pattern(
        r"&[PQX]\d{6}|#atf: |#lem: ",
        0,
        Lookalike("cuneiform in ATF", "Give the transliteration alone as plain text, or its words as a table."),
    ),
    _Pattern(r"@prefix |@base |PREFIX \w*: ", 0, Lookalike("RDF in Turtle", "Export its words as a table.")),
    _Pattern(r'File type = "ooTextFile|Object class = "TextGrid', 0, Lookalike("a Praat TextGrid", _THROUGH_ELAN)),
    _Pattern(r"@Begin$|@Participants:|\*[A-Z0-9]{3}:\t|%mor:\t", 0.1, Lookalike("a CHAT transcript", _THROUGH_ELAN)),
    _Pattern(r"(?:\d+:)?\d\d:\d\d[,.]\d{3} --> ", 0.1, Lookalike("subtitles", _THROUGH_ELAN)),
    _Pattern(r"@\w+\{[^\s,]+,$|\s*(?:author|title|year)\s*= ?[{\"]", 0.2, Lookalike("BibTeX", _TEXT_ITSELF)),
    _Pattern(
        r"\s*\\(?:documentclass|usepackage|begin\{|end\{|(?:sub)*section\*?\{)",
        0,
        Lookalike("LaTeX", "Give the text without its commands."),
    ),
    # An editor's <et> is no tag: one must close, or be empty, or have an attribute.
    _Pattern(
        r".*?(?:</[A-Za-z][\w:.-]*>|<[A-Za-z][\w:.-]*(?:\s+[\w:-]+=[^<>]*|\s*/)>)",
        0.3,
        Lookalike("markup", "Give TEI, or text without tags."),
        least=1,
    ),
    _Pattern(r"\s*</?(?:s|text|doc|p)(?: \w+=[^<>]*)?>$", 0.02, Lookalike("markup", "Give TEI, or text without tags.")),
    _Pattern(r"\s*\((?:[A-Z][A-Z$*0-9-]* ?\(|[A-Z][A-Z$*0-9-]* \S+\))", 0.5, Lookalike("bracketed trees", _AS_A_TABLE)),
    _Pattern(r"(?:\S+[/_][A-Z][A-Z$]{1,5} +){3}", 0.5, Lookalike("words with their tags", _AS_A_TABLE)),
    _Pattern(
        r"#!/|#include [<\"]|(?:from [\w.]+ )?import [\w.{*]+(?:[,;]| as | from |$)|\s*(?:def|class) \w+(?:\(.*|:)$"
        r"|\s*(?:function|const|let|var) \w+ ?[(=]|(?:INSERT INTO|CREATE TABLE|DROP TABLE) "
        r"|\s*[\w.\[\]]+ (?:[-+:]?=|<-) \S"
        r"|.*(?:\{|\);)$|\s*[}\]][,;)]*$|\s*\"[^\"]+\": [\"\[{\d]|\s*[\w.]+\(.*[=\"'].*\)$"
        r"|[^{}]+\{ ?[\w-]+: .*\}$|\s+(?:return\b|(?:if|for|while) .*:$)",
        0.3,
        _CODE,
    ),
)
_COLUMNS = Lookalike(
    "a table without a header that is known", "Begin it with a row that names its columns, such as: form, lemma, POS."
)
_LEAST_ROWS = 3
_MOST_ROWS = 0.8


def seems_to_be(opening: Opening) -> Lookalike | None:
    starts = [line[:_LINE_CHARACTERS].rstrip() for line in opening.lines]
    for pattern in _PATTERNS:
        found = sum(map(bool, map(re.compile(pattern.line).match, starts)))
        if found >= max(pattern.least, pattern.share * len(opening.lines)):
            return pattern.lookalike
    return _CODE if opening.file.suffix in _CODE_SUFFIXES else None


def _has_columns(opening: Opening) -> bool:
    """Whether most lines have the same fields. A reference and a tab before each verse do not make a table."""
    lines = [line.strip() for line in opening.lines if not line.startswith("#")]
    for delimiter in ("\t", "|", ";", ",", " "):
        rows = [[cell for cell in line.split(delimiter) if cell] for line in lines]
        width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
        if width > 1 and count >= max(_LEAST_ROWS, _MOST_ROWS * len(rows)):
            cells = list(zip(*(row for row in rows if len(row) == width), strict=True))
            if _are_columns(cells, delimiter):
                return True
    return False


def _are_columns(columns: list[tuple[str, ...]], delimiter: str) -> bool:
    def most(cells: tuple[str, ...], pattern: str) -> bool:
        return sum(map(bool, map(re.compile(pattern).search, cells))) >= _MOST_ROWS * len(cells)

    if delimiter == " ":
        # Lines of verse may have as many words each, but not a code or a figure in the same place.
        codes = [most(cells, r"^(?:[A-Z][A-Z$-]{0,7}|_|\S*[\d=]\S*)$") for cells in columns]
        codes[-1] = codes[-1] and not (len(columns) > 2 and most(columns[-1], r"^\d+$"))  # The line's number.
        return (
            any(codes[1:]) and not (codes[1] and ":" in columns[1][0]) and not all(most(c, "^[A-Z]+$") for c in columns)
        )
    if delimiter != "\t" and any(most(cells, r"^\s") for cells in columns[1:]):
        return False  # Prose has a space after its commas, and Sanskrit around its bars.
    if len(columns) > 2:
        return True
    # Two half-lines of verse, or a verse and its number, have several words in a cell.
    return all(most(cells, r"^\S+$") and not most(cells, r"^[\d.:]+$") for cells in columns)


def refusal(opening: Opening, lookalike: Lookalike, format: str) -> InputError:
    """`format` names the reader that would take the file if it were forced."""
    force = f"To read it as it stands, choose the format “{format}” (--from {format})."
    return opening.file.error(f"This seems to be {lookalike.what}.", f"{lookalike.cure} {force}")


def refuse(opening: Opening, format: str) -> None:
    """Raises if the file seems to be something other than bare words."""
    if lookalike := seems_to_be(opening) or (_COLUMNS if format == "text" and _has_columns(opening) else None):
        raise refusal(opening, lookalike, format)
