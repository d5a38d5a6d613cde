"""Patterns in which * stands for any letters and ? for one. A backslash makes the next sign stand for itself."""

import re
from collections.abc import Callable
from enum import Enum
from itertools import takewhile
from typing import Any

from django.db.models import Expression, F, Lookup, Q

from db.database import starts_with


class Wildcard(Enum):
    ANY = "*"
    ONE = "?"


Pattern = list[str | Wildcard]
"""Single letters and wildcards."""

_Sql = tuple[str, tuple[Any, ...]]

_PIECE = re.compile(r"(\*+|\?)|((?:\\.|[^*?])+)", re.S)
_ESCAPED = re.compile(r"\\([\\*?])")


def parse(text: str, fold: Callable[[str], str] = str) -> Pattern:
    pattern: Pattern = []
    for wildcard, letters in _PIECE.findall(text):
        pattern += [Wildcard(wildcard[0])] if wildcard else fold(_ESCAPED.sub(r"\1", letters))
    return pattern


def matching(subject: str | Expression, pattern: Pattern) -> Q:
    return Q(_Matches(F(subject) if isinstance(subject, str) else subject, pattern))


def matching_key(field: str, pattern: Pattern) -> Q:
    """For a `KeyField`, whose index then finds the letters before the first wildcard."""
    start = "".join(map(str, takewhile(lambda piece: isinstance(piece, str), pattern)))
    return Q(**{field: start}) if len(start) == len(pattern) else starts_with(field, start) & matching(field, pattern)


class _Matches(Lookup[Any]):
    """Django's own lookups take no wildcards, and its regular expressions run in Python on SQLite."""

    prepare_rhs = False

    def __init__(self, subject: Any, pattern: Pattern) -> None:
        super().__init__(subject, tuple(pattern))

    def as_sql(self, compiler: Any, connection: Any) -> _Sql:
        like = {Wildcard.ANY: "%", Wildcard.ONE: "_", "%": r"\%", "_": r"\_", "\\": r"\\"}
        return self._with("LIKE", like, compiler, connection)

    def as_sqlite(self, compiler: Any, connection: Any) -> _Sql:
        # SQLite's LIKE would ignore case.
        glob = {Wildcard.ANY: "*", Wildcard.ONE: "?", "*": "[*]", "?": "[?]", "[": "[[]"}
        return self._with("GLOB", glob, compiler, connection)

    def _with(self, operator: str, signs: dict[Any, str], compiler: Any, connection: Any) -> _Sql:
        subject, parameters = self.process_lhs(compiler, connection)
        return f"{subject} {operator} %s", (*parameters, "".join(signs.get(piece, piece) for piece in self.rhs))
