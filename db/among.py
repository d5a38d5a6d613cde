"""Quick ways to fetch rows by id, where Django would take longer over a query than the database does."""

from collections.abc import Iterable
from operator import index
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db.models import F, Lookup, Q, QuerySet

from db.prepared import Prepared, any_of


def among(field: str, ids: Iterable[int]) -> Q:
    """Like `field__in=ids`, without preparing each value."""
    return Q(_Among(F(field), ",".join(map(str, map(index, ids)))))


class RowsAmong:
    """A `Prepared` query whose only slot is a list of ids."""

    def __init__(self, field: str, rows: QuerySet[Any, Any]) -> None:
        self._prepared = Prepared(rows.filter(any_of(field, "ids")))

    def __call__(self, ids: Iterable[int]) -> list[Any]:
        return self._prepared(ids=map(index, ids))


class _Among(Lookup[Any]):
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        if not self.rhs:
            raise EmptyResultSet
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} IN ({self.rhs})", tuple(parameters)
