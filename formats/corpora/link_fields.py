"""Links packed into the few columns or attributes that a format has for them."""

import re
from collections.abc import Iterable

from formats.records import LinkRecord

_ESCAPED = re.compile("%(25|7C|2C|3A|3B|3D|2B|20|09|0A|0D|5F)")
_NUMBERED = re.compile(r"(.*?[^0-9#])#?([1-9][0-9]?)")
NO_LEMMA = {"", "_", "NOLEMMA", "<unknown>"}
NOTHING = {"_", "MORPH=empty", "None"}
"""What Pyrrha and Pie write for a part of speech or tags that are missing."""


def is_no_lemma(lemma: str, form: str) -> bool:
    """Pyrrha writes None for a lemma that is missing; but it is also a word."""
    return lemma in NO_LEMMA or (lemma == "None" and form.lower() not in ("none", "nones"))


def numbered_lemma(lemma: str, pos: str, tags: str) -> list[LinkRecord]:
    """The links of a treebank's word, whose lemma may end in its homograph number: `sum1`, `sum#1`."""
    if lemma in NO_LEMMA:
        return []
    numbered = _NUMBERED.fullmatch(lemma)
    return [LinkRecord(numbered[1] if numbered else lemma, "", "", int(numbered[2]) if numbered else None, pos, tags)]


def escape(text: str, reserved: str) -> str:
    """Percent-encodes the reserved signs, which must be among `|,:;=+_` and white space."""
    for sign in "%" + reserved:
        if sign in text:
            text = text.replace(sign, f"%{ord(sign):02X}")
    return text


def unescape(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "%" in text else text


def joined(values: Iterable[str]) -> str:
    """The values of a word's several links, as `a+le`. A single link's value is left as it is."""
    parts = list(values)
    return parts[0] if len(parts) == 1 else "+".join(escape(part, "+") for part in parts)


def split(text: str, count: int) -> list[str]:
    """Undoes `joined`."""
    if count == 1:
        return [text]
    return [unescape(part) for part in text.split("+")] if text.count("+") == count - 1 else [""] * count
