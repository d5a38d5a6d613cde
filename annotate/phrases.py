"""Pieces of the sentences that the history and errors show."""


def isolated(text: str) -> str:
    """Keeps a right-to-left word from reordering the sentence that quotes it."""
    return f"\u2068{text}\u2069"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
