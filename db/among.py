"""Quick ways to fetch rows by id, where Django would take longer over a query than the database does."""

from collections.abc import Iterable
from functools import cached_property
from operator import index
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import F, Lookup, Q, QuerySet

_PLACEHOLDER = "<ids>"


def among(field: str, ids: Iterable[int]) -> Q:
    """Like `field__in=ids`, without preparing each value."""
    return Q(_Among(F(field), _listed(ids)))


class RowsAmong:
    """A `values_list` whose SQL is written once, for the queries that every save makes under its project's lock.

    Values come as the driver gives them, so ask for no JSON and no times.
    """

    def __init__(self, field: str, rows: QuerySet[Any, Any]) -> None:
        self._field, self._rows = field, rows

    def __call__(self, ids: Iterable[int]) -> list[Any]:
        if not (listed := _listed(ids)):
            return []
        sql, parameters = self._statement
        with connection.cursor() as cursor:
            cursor.execute(sql.replace(_PLACEHOLDER, listed), parameters)
            return list(cursor.fetchall())

    @cached_property
    def _statement(self) -> tuple[str, tuple[Any, ...]]:
        return self._rows.filter(_Among(F(self._field), _PLACEHOLDER)).query.sql_with_params()


def _listed(ids: Iterable[int]) -> str:
    return ",".join(map(str, map(index, ids)))


class _Among(Lookup[Any]):
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        if not self.rhs:
            raise EmptyResultSet
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} IN ({self.rhs})", tuple(parameters)
