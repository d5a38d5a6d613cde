import sqlite3
from contextlib import closing

import pytest

from db.sqlite.base import LOG_BYTES, DatabaseWrapper, checkpoint


@pytest.fixture
def database(tmp_path):
    return tmp_path / "data.sqlite3"


@pytest.fixture
def connect(database, django_db_blocker):
    wrappers = []

    def connect():
        options = {"init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF; CREATE TABLE IF NOT EXISTS t (x)"}
        settings = {"NAME": str(database), "OPTIONS": options, "AUTOCOMMIT": True, "TIME_ZONE": None}
        wrappers.append(DatabaseWrapper(settings | {"CONN_MAX_AGE": 0, "CONN_HEALTH_CHECKS": False}))
        wrappers[-1].connect()
        return wrappers[-1]

    with django_db_blocker.unblock():
        yield connect
        for wrapper in wrappers:
            wrapper.close()


def write(wrapper, size):
    wrapper.connection.execute("BEGIN IMMEDIATE")
    wrapper.connection.execute("INSERT INTO t VALUES (zeroblob(?))", [size])
    wrapper.commit()


def log_of(database):
    return database.with_name(f"{database.name}-wal")


def test_our_checkpoints_alone_keep_the_log_short(connect, database):
    wrapper = connect()
    assert wrapper.connection.execute("PRAGMA wal_autocheckpoint").fetchone() == (0,)
    for _ in range(20):
        write(wrapper, LOG_BYTES // 4)
        assert log_of(database).stat().st_size < 1.5 * LOG_BYTES
    assert database.stat().st_size > 4 * LOG_BYTES


def test_a_long_reader_holds_up_no_commit_and_the_log_shrinks_after_it(connect, database):
    wrapper = connect()
    with closing(sqlite3.connect(database)) as reader:
        reader.executescript("BEGIN; SELECT * FROM t")
        for _ in range(3):
            write(wrapper, LOG_BYTES)
        assert log_of(database).stat().st_size > 3 * LOG_BYTES
    write(wrapper, 1)
    write(wrapper, 1)
    assert log_of(database).stat().st_size <= LOG_BYTES


@pytest.mark.parametrize("is_copied", [False, True], ids=["log in use", "log all copied"])
def test_a_checkpoint_never_copies_from_a_log_that_is_reset_as_it_starts(connect, database, is_copied):
    """The steps of the WAL-reset bug: one checkpoint completes, a second starts, and a commit comes at that moment."""
    second, other = connect(), connect()
    write(other, 10_000)
    if is_copied:
        checkpoint(other.connection, database)
    salt, seen = log_of(database).read_bytes()[16:24], []

    def interfere(statement):
        if "wal_checkpoint" in statement:
            other.connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()
            write(other, 10_000)
            seen.append(database.stat().st_size)

    second.connection.set_trace_callback(interfere)
    checkpoint(second.connection, database)
    was_reset = log_of(database).read_bytes()[16:24] != salt
    assert was_reset == is_copied
    assert [database.stat().st_size] == seen
    assert second.connection.execute("SELECT count(*) FROM t").fetchone() == (2,)
