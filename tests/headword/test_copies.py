import os
import sqlite3
from contextlib import closing

import pytest

from headword.server import copies
from jobs.faults import is_disk_full
from models_engine.common.errors import InputError


@pytest.fixture
def path(tmp_path):
    return tmp_path / "headword.sqlite3"


@pytest.fixture
def database(path):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode=WAL; CREATE TABLE link (word); INSERT INTO link VALUES ('kept')")
        yield database


def words(copy):
    with closing(sqlite3.connect(copy)) as database:
        return [word for (word,) in database.execute("SELECT word FROM link")]


def test_a_copy_has_what_is_committed_even_if_still_in_the_log(database, path):
    database.executescript("BEGIN IMMEDIATE; INSERT INTO link VALUES ('unfinished')")
    copy = copies.make(path, "daily")
    assert list(copy.parent.iterdir()) == [copy]
    assert words(copy) == ["kept"]


def test_the_first_copy_of_a_day_stays(database, path):
    copies.make(path, "before-upgrade", "release")
    database.execute("DELETE FROM link")
    assert words(copies.make(path, "before-upgrade", "release")) == ["kept"]


def test_only_the_newest_of_each_kind_are_kept(database, path):
    upgrade = copies.make(path, "before-upgrade")
    for day in range(10, 20):
        (old := upgrade.with_name(f"daily-2001-01-{day}.sqlite3")).touch()
        os.utime(old, (day, day))
    today = copies.make(path, "daily")
    kept = [f"daily-2001-01-{day}.sqlite3" for day in range(14, 20)]
    assert sorted(copy.name for copy in today.parent.iterdir()) == [upgrade.name, *kept, today.name]


def test_a_copy_does_not_take_the_last_of_the_disk(database, path, monkeypatch):
    monkeypatch.setattr(copies, "SPARE_BYTES", 10**18)
    with pytest.raises(OSError, match="no room") as raised:
        copies.make(path, "daily")
    assert is_disk_full(raised.value)
    assert not list(path.parent.glob("copies/*"))


def test_a_damaged_database_is_not_kept_as_a_copy(database, path):
    database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    with path.open("rb+") as file:
        file.seek(4096)
        file.write(b"\xff" * 100)
    with pytest.raises(InputError, match="damaged"):
        copies.make(path, "daily")
    assert not list(path.parent.glob("copies/*"))
