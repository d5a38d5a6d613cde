"""Models and arrays in Django's file storage, which may be on another machine and have no paths of its own."""

import shutil
import tempfile
import uuid
from collections.abc import Callable, Collection
from pathlib import Path
from typing import TypeVar

from django.core.files import File
from django.core.files.storage import default_storage

from annotate.models import Project
from models_engine.common.errors import InputError

T = TypeVar("T")

UNREADABLE = (InputError, FileNotFoundError)
"""What `fetch` raises for a file that is missing, damaged or from another release."""


def store(name: str, write: Callable[[Path], object]) -> str:
    """Keep what `write` writes. The name that it gets begins with `name` and is never used again."""
    return store_as(f"{name}-{uuid.uuid4().hex}", write)


def store_as(name: str, write: Callable[[Path], object]) -> str:
    """A reader that knows the name may meet the file half written."""
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder) / "file")
        with path.open("rb") as stream:
            return default_storage.save(name, File(stream))


def fetch(name: str, read: Callable[[Path], T]) -> T:
    try:
        path = Path(default_storage.path(name))
    except NotImplementedError:
        with tempfile.TemporaryDirectory() as folder:
            with default_storage.open(name, "rb") as stored, (path := Path(folder) / "file").open("wb") as copy:
                shutil.copyfileobj(stored, copy)
            return read(path)
    return read(path)


def files_in(folder: str) -> set[str]:
    return {f"{folder}/{name}" for name in _listing(folder)[1]}


def clear_folder(folder: str, keep: Collection[str] = ()) -> None:
    """Delete all its other files, such as those that a killed worker left."""
    for name in files_in(folder).difference(keep):
        default_storage.delete(name)


def clear_deleted_projects(parent: str) -> None:
    """`parent` has a folder for each project, named with its id."""
    for name in _listing(parent)[0]:
        if name.isdecimal() and not Project.objects.filter(pk=int(name)).exists():
            clear_folder(f"{parent}/{name}")


def _listing(folder: str) -> tuple[list[str], list[str]]:
    try:
        return default_storage.listdir(folder)
    except FileNotFoundError:
        return [], []
