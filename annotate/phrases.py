"""Pieces of the sentences that the history and errors show."""

from collections.abc import Iterable


def isolated(text: str) -> str:
    """Keeps a right-to-left word from reordering the sentence that quotes it."""
    return f"\u2068{text}\u2069"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[str]) -> str:
    """As in “a, b and c”."""
    *others, last = list(items) or [""]
    return f"{', '.join(others)} and {last}" if others else last
