"""Write rows by the million: ids known beforehand, and updates without a query for each row."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.db import connection, models, transaction

from db.database import chunks, fields_named


def reserve_ids(model: type[models.Model], count: int) -> Sequence[int]:
    """Rising ids that no other writer will be given."""
    if not count:
        return ()
    if connection.vendor != "postgresql":
        return reserve_range(model, count)
    table = model._meta.db_table
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        # The lock that any insert takes. It keeps this out of the middle of a `reserve_range`.
        cursor.execute(f"LOCK TABLE {connection.ops.quote_name(table)} IN ROW EXCLUSIVE MODE")
        cursor.execute(
            "SELECT array(SELECT nextval(name) FROM generate_series(1, %s))"
            " FROM CAST(pg_get_serial_sequence(%s, 'id') AS regclass) AS name",
            [count, table],
        )
        return list(cursor.fetchone()[0])


def reserve_range(model: type[models.Model], count: int) -> range:
    """The same without gaps. On PostgreSQL it makes the table's other writers wait a moment."""
    table = model._meta.db_table
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {connection.ops.quote_name(table)} IN SHARE ROW EXCLUSIVE MODE")
            cursor.execute(
                "SELECT setval(name, nextval(name) + %s - 1) FROM pg_get_serial_sequence(%s, 'id') AS name",
                [count, table],
            )
        else:
            cursor.execute("UPDATE sqlite_sequence SET seq = seq + %s WHERE name = %s", [count, table])
            if not cursor.rowcount:
                cursor.execute("INSERT INTO sqlite_sequence (seq, name) VALUES (%s, %s)", [count, table])
            cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [table])
        last = cursor.fetchone()[0]
    return range(last - count + 1, last + 1)


def update_rows(
    model: type[models.Model], fields: Sequence[str], rows: Sequence[Sequence[Any]], *, add: bool = False
) -> None:
    """Each row is the values of `fields`, then the primary key. With `add`, they are added to what is there."""
    columns = [*fields_named(model, tuple(fields)), model._meta.pk]
    if any(isinstance(field, models.JSONField) for field in columns):
        rows = [[f.get_db_prep_save(cell, connection) for f, cell in zip(columns, row, strict=True)] for row in rows]
    for chunk in chunks(rows):
        with connection.cursor() as cursor:
            if len(chunk) == 1:
                cursor.execute(_update_of_one(model, tuple(fields), add), chunk[0])
            elif connection.vendor == "postgresql":
                cursor.execute(_update_of_arrays(model, tuple(fields), add), list(map(list, zip(*chunk, strict=True))))
            else:
                cursor.executemany(_update_of_one(model, tuple(fields), add), chunk)


def _quoted(model: type[models.Model], fields: tuple[str, ...]) -> tuple[str, list[str], str]:
    """The table, these columns, and its primary key."""
    quote = connection.ops.quote_name
    names = [quote(str(field.column)) for field in fields_named(model, fields)]
    return quote(model._meta.db_table), names, quote(str(model._meta.pk.column))


@cache
def _update_of_one(model: type[models.Model], fields: tuple[str, ...], add: bool) -> str:
    table, names, key = _quoted(model, fields)
    steps = ", ".join(f"{name} = {f'{name} + ' * add}%s" for name in names)
    return f"UPDATE {table} SET {steps} WHERE {key} = %s"


def _update_of_arrays(model: type[models.Model], fields: tuple[str, ...], add: bool) -> str:
    """For PostgreSQL, which takes an array for each column."""
    table, names, key = _quoted(model, fields)
    steps = ", ".join(f"{name} = {f'{table}.{name} + ' * add}given.{name}" for name in names)
    arrays = ", ".join(f"%s::{f.cast_db_type(connection)}[]" for f in [*fields_named(model, fields), model._meta.pk])
    given = f"unnest({arrays}) AS given({', '.join(names)}, {key})"
    return f"UPDATE {table} SET {steps} FROM {given} WHERE {table}.{key} = given.{key}"


def refresh_statistics(*also: type[models.Model]) -> None:
    """PostgreSQL plans for a table's old size until it is analysed, and autovacuum may be late or switched off.

    This takes the tables that have grown or changed much, and `also` those whose rows have only just been changed.
    """
    if connection.vendor != "postgresql":
        return
    # Its count of changes lags behind the last few commits, but a table's size does not.
    has_grown = "pg_relation_size(relid) / current_setting('block_size')::int > 20 + relpages * 1.2"
    has_changed = "n_mod_since_analyze > 1000 + n_live_tup / 5"
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT relid::regclass::text FROM pg_stat_user_tables JOIN pg_class ON pg_class.oid = relid"
            f" WHERE {has_grown} OR {has_changed} OR pg_class.relname = ANY(%s)",
            [[model._meta.db_table for model in also]],
        )
        for (table,) in cursor.fetchall():
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {table}")  # `regclass` has quoted the name.


def delete_in_steps(rows: models.QuerySet[Any], step: int = 500) -> None:
    """Delete rows, and all that hangs on them, in short transactions."""
    while ids := list(rows.order_by().values_list("pk", flat=True)[:step]):
        with transaction.atomic():
            rows.model._base_manager.filter(pk__in=ids).only("pk").delete()
