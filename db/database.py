"""Fields, conditions and inserts that behave alike on SQLite and PostgreSQL."""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

from django.db import connection, models

T = TypeVar("T")

KEY_LENGTH = 200
"""Keys are cut here, well below the size of a row in a PostgreSQL index."""

LARGEST_ID = 2**63 - 1

_ROWS_IN_A_STATEMENT = 100
"""SQLite spends as long on a statement as on a row, and PostgreSQL's COPY takes two trips to the server."""

_LAST_CHARACTER = "\U0010ffff"

if TYPE_CHECKING:
    _TextField = models.TextField[str, str]
else:
    _TextField = models.TextField


class KeyField(_TextField):
    """Text that sorts by code point on every database, so that one index serves order and prefix search."""

    def db_parameters(self, connection: Any) -> Any:
        parameters = super().db_parameters(connection)
        return {**parameters, "collation": "C"} if connection.vendor == "postgresql" else parameters


def starts_with(field: str, prefix: str) -> models.Q:
    """A prefix match on a `KeyField`, as a range: SQLite's LIKE would pass over the index."""
    return models.Q(**{f"{field}__gte": prefix, f"{field}__lt": prefix + _LAST_CHARACTER})


def chunks(items: Iterable[T], size: int = 5000) -> Iterator[list[T]]:
    """Lists short enough to be the parameters of one query."""
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def insert_rows(model: type[models.Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert tuples, several times as fast as `bulk_create`. Name every column that has no database default."""
    target, places, json_columns = _insertion(model, tuple(fields))
    rows = iter((_with_json_as_text(row, json_columns) for row in rows) if json_columns else rows)
    first = list(islice(rows, _ROWS_IN_A_STATEMENT))
    if not first:
        return
    with connection.cursor() as cursor:
        if len(first) < _ROWS_IN_A_STATEMENT:
            cursor.execute(f"INSERT INTO {target} VALUES {', '.join([places] * len(first))}", list(chain(*first)))
        elif connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in chain(first, rows):
                    copy.write_row(row)
        else:
            *whole, last = chunks(chain(first, rows), _ROWS_IN_A_STATEMENT)
            statement = f"INSERT INTO {target} VALUES {', '.join([places] * _ROWS_IN_A_STATEMENT)}"
            cursor.executemany(statement, [list(chain(*chunk)) for chunk in whole])
            cursor.executemany(f"INSERT INTO {target} VALUES {places}", last)


def insert_in_order(rows: Sequence[models.Model]) -> None:
    """As `save` for a few new rows with plain automatic ids, in a fraction of the time. It sends no signals."""
    fields = [field for field in rows[0]._meta.concrete_fields if not field.primary_key]
    target, places, _ = _insertion(type(rows[0]), tuple(field.attname for field in fields))
    cells = [[field.get_db_prep_save(getattr(row, field.attname), connection) for field in fields] for row in rows]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            values = ", ".join([places] * len(rows))
            cursor.execute(f"INSERT INTO {target} VALUES {values} RETURNING id", list(chain(*cells)))
            ids = [pk for (pk,) in cursor.fetchall()]
        else:
            ids = [cursor.execute(f"INSERT INTO {target} VALUES {places}", own).lastrowid for own in cells]
    for row, pk in zip(rows, ids, strict=True):
        row.pk, row._state.adding, row._state.db = pk, False, connection.alias


@cache
def fields_named(model: type[models.Model], names: tuple[str, ...]) -> "list[models.Field[Any, Any]]":
    """A foreign key may be named with or without its `_id`."""
    by_name = {name: field for field in model._meta.concrete_fields for name in (field.name, field.attname)}
    return [by_name[name] for name in names]


@cache
def _insertion(model: type[models.Model], names: tuple[str, ...]) -> tuple[str, str, list[int]]:
    """The table with its columns, the placeholders of one row, and which columns hold JSON."""
    quote, fields = connection.ops.quote_name, fields_named(model, names)
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(str(field.column)) for field in fields)})"
    json_columns = [index for index, field in enumerate(fields) if isinstance(field, models.JSONField)]
    return target, f"({', '.join(['%s'] * len(fields))})", json_columns


_as_json = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


def _with_json_as_text(row: Sequence[Any], json_columns: list[int]) -> list[Any]:
    cells = list(row)
    for index in json_columns:
        if (cell := cells[index]) is not None:
            cells[index] = "[]" if cell == [] else "{}" if cell == {} else _as_json(cell)
    return cells
