"""Links packed into the few columns or attributes that a format has for them."""

import re
from collections.abc import Iterable

_ESCAPED = re.compile("%(25|7C|2C|2B|20|09|0A|0D|5F)")
NO_LEMMA = {"", "_", "NOLEMMA", "<unknown>"}


def escape(text: str, reserved: str) -> str:
    """Percent-encodes the reserved signs, which must be among `|,+_` and white space."""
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
