"""Copies of the SQLite file, of which a bounded number are kept."""

import errno
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from django.utils import timezone

from models_engine.common.errors import InputError

KEPT = {"daily": 7, "before-upgrade": 3}
# A copy must not take the room that the day's work needs.
SPARE_BYTES = 100_000_000


def make(database: Path, occasion: str, label: str = "") -> Path:
    """Copy the database as it stands at one moment, while others go on writing.

    A second call on the same day with the same label keeps the first copy, which may be the only sound one.
    """
    folder = database.parent / "copies"
    folder.mkdir(exist_ok=True)
    copy = folder / f"{'-'.join(filter(None, [occasion, timezone.localdate().isoformat(), label]))}.sqlite3"
    if not copy.exists():
        draft = folder / f"unfinished-{occasion}"
        try:
            _write(database, draft)
            draft.replace(copy)
        finally:
            draft.unlink(missing_ok=True)
    newest_first = sorted(folder.glob(f"{occasion}-*.sqlite3"), key=lambda path: path.stat().st_mtime, reverse=True)
    for old in [path for path in newest_first if path != copy][KEPT[occasion] - 1 :]:
        old.unlink()
    return copy


def _write(database: Path, draft: Path) -> None:
    draft.unlink(missing_ok=True)
    if shutil.disk_usage(draft.parent).free < database.stat().st_size + SPARE_BYTES:
        raise OSError(errno.ENOSPC, "There is no room for a copy of the database", str(draft.parent))
    with closing(sqlite3.connect(database, timeout=60)) as source, closing(sqlite3.connect(draft)) as target:
        target.execute("PRAGMA journal_mode=OFF")
        source.backup(target)
        target.execute("PRAGMA journal_mode=DELETE")  # The copy is one file, with no log beside it.
        # Copies of a damaged file must not push out the sound ones.
        if target.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise damaged(database)
    with draft.open("rb+") as written:
        os.fsync(written.fileno())


def damaged(database: Path) -> InputError:
    copies = database.parent / "copies"
    cure = f"Stop Headword, move this file and its -wal file aside, and put the newest file of {copies} in its place."
    return InputError("The database is damaged.", cure, file=str(database))
