"""The row of an inflection table."""

from typing import NamedTuple


class Inflection(NamedTuple):
    """One cell of one word's table; `tags` are joined with semicolons, as in UniMorph."""

    lemma: str
    form: str
    tags: str
