"""Fields, conditions and inserts that behave alike on SQLite and PostgreSQL."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

from django.db import connection, models

T = TypeVar("T")

KEY_LENGTH = 200
"""Keys are cut here, well below the size of a row in a PostgreSQL index."""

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
    quote = connection.ops.quote_name
    by_name = {name: field for field in model._meta.concrete_fields for name in (field.name, field.attname)}
    columns = ", ".join(quote(str(by_name[name].column)) for name in fields)
    target = f"{quote(model._meta.db_table)} ({columns})"
    if json_columns := [index for index, name in enumerate(fields) if isinstance(by_name[name], models.JSONField)]:
        rows = (_with_json_as_text(row, json_columns) for row in rows)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            # SQLite spends as long on a statement as on a row, so whole hundreds go in one.
            rows, places = list(rows), f"({', '.join(['%s'] * len(fields))})"
            hundreds = [list(chain(*rows[at : at + 100])) for at in range(0, len(rows) - 99, 100)]
            if hundreds:
                cursor.executemany(f"INSERT INTO {target} VALUES {', '.join([places] * 100)}", hundreds)
            cursor.executemany(f"INSERT INTO {target} VALUES {places}", rows[100 * len(hundreds) :])


def _with_json_as_text(row: Sequence[Any], json_columns: list[int]) -> list[Any]:
    cells = list(row)
    for index in json_columns:
        if cells[index] is not None:
            cells[index] = json.dumps(cells[index], ensure_ascii=False, separators=(",", ":"))
    return cells
