"""Say what a file seems to be, when it is in no format that we read and is plainly not bare words.

Plain text and the list of lemmas would take any file, so each asks `refuse` first.
"""

import re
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


_LEAST_LINES = 2
"""One odd line proves nothing."""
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
    _Pattern(r"\s*</?[A-Za-z][\w:.-]*(?:\s[^<>]*)?/?>", 0.3, Lookalike("markup", "Give TEI, or text without tags.")),
)


def seems_to_be(opening: Opening) -> Lookalike | None:
    for pattern in _PATTERNS:
        found = sum(map(bool, map(re.compile(pattern.line).match, opening.lines)))
        if found >= max(_LEAST_LINES, pattern.share * len(opening.lines)):
            return pattern.lookalike
    return None


def refusal(opening: Opening, lookalike: Lookalike, format: str) -> InputError:
    """`format` names the reader that would take the file if it were forced."""
    force = f"To read it as it stands, choose the format “{format}” (--from {format})."
    return opening.file.error(f"This seems to be {lookalike.what}.", f"{lookalike.cure} {force}")


def refuse(opening: Opening, format: str) -> None:
    """Raises if the file seems to be something other than bare words."""
    if lookalike := seems_to_be(opening):
        raise refusal(opening, lookalike, format)
