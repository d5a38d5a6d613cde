"""Queries whose SQL is written once. Django takes several times as long to write a small query as to run it."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, models
from django.db.models import Expression, F, Lookup, Q, QuerySet

M = TypeVar("M", bound=models.Model)


class Slot(Expression):
    """Stands in a `Prepared` query for the value that each call gives under this name."""

    def __init__(self, name: str, field: "models.Field[Any, Any] | None" = None) -> None:
        """A value that the driver cannot take as it is, such as a time, needs the `field` that converts it."""
        super().__init__(field or models.Field())
        self.name = name

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (self,)


def any_of(field: str, slot: str) -> Q:
    """Like `field__in`, for the ids or texts that each call gives. With none, the query has no rows."""
    return Q(_AnyOf(F(field), slot))


class _ListSlot(NamedTuple):
    name: str


class _AnyOf(Lookup[Any]):
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        column, parameters = self.process_lhs(compiler, connection)
        # One array keeps the SQL the same for every call, so psycopg need not parse it again.
        test = "= ANY(%s)" if connection.vendor == "postgresql" else f"IN (<{self.rhs}>)"
        return f"{column} {test}", (*parameters, _ListSlot(self.rhs))


class Prepared:
    """A `values_list` with slots, for what every request asks: `Prepared(rows.filter(pk=Slot("pk")))(pk=7)`."""

    def __init__(self, rows: QuerySet[Any, Any]) -> None:
        self._rows = rows

    def __call__(self, **values: Any) -> list[Any]:
        compiler, sql, parameters, converters = self._compiled
        given = []
        for each in parameters:
            if isinstance(each, Slot):
                given.append(each.output_field.get_db_prep_value(values[each.name], connection))
            elif not isinstance(each, _ListSlot):
                given.append(each)
            elif not (listed := list(values[each.name])):
                return []
            elif connection.vendor == "postgresql":
                given.append(_array(listed))
            elif all(type(value) is int for value in listed):  # Binding many values is slow.
                sql = sql.replace(f"<{each.name}>", ",".join(map(str, listed)))
            else:
                sql = sql.replace(f"<{each.name}>", ",".join(["%s"] * len(listed)))
                given += listed
        with connection.cursor() as cursor:
            cursor.execute(sql, given)
            rows = cursor.fetchall()
        return list(compiler.apply_converters(rows, converters) if converters else rows)

    @cached_property
    def _compiled(self) -> tuple[Any, str, Sequence[Any], Any]:
        # `connection` is a proxy, so the converters always get the calling thread's.
        compiler: Any = self._rows.query.get_compiler(connection=connection)
        sql, parameters = compiler.as_sql()
        return compiler, sql, parameters, compiler.get_converters([column for column, _, _ in compiler.select])


def _array(values: list[int] | list[str]) -> str:
    """As PostgreSQL reads an array from text. It takes the type of the column that it is compared with."""
    cells = (str(v) if isinstance(v, int) else '"' + v.replace("\\", "\\\\").replace('"', '\\"') + '"' for v in values)
    return "{" + ",".join(cells) + "}"


@cache
def columns_of(model: type[models.Model], path: str = "", *, defer: str = "") -> Sequence[str]:
    """All that `instance` needs of a model, or of the one that the lookup `path` leads to."""
    names = [field.attname for field in model._meta.concrete_fields if field.name != defer]
    return [f"{path}__{name}" for name in names] if path else names


def instance(model: type[M], cells: Sequence[Any], *, defer: str = "") -> M:
    """From the first cells of a row, which are its `columns_of`."""
    names = columns_of(model, defer=defer)
    return model.from_db(DEFAULT_DB_ALIAS, names, cells[: len(names)])
