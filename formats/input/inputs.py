"""Bytes that can be read more than once: a file, standard input, a gzip, or a member of a zip or folder."""

import gzip
import io
import os
import re
import shutil
import sys
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, cast

from formats import limits
from models_engine.common.errors import InputError

PathLike = str | os.PathLike[str]
CHUNK = 2**16
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError)
_CLUTTER = re.compile(r"(^|/)(\.[^./]|__MACOSX/|~\$|Thumbs\.db$|desktop\.ini$)")


@dataclass
class _Allowance:
    """Shared by a file and all that is packed in it, as ratios would otherwise multiply from layer to layer."""

    stored: int
    unpacked: dict[str, int] = field(default_factory=dict)
    total: int = 0


@dataclass
class Input:
    name: str
    size: int
    """As stored: for a gzip, the packed size."""
    opener: Callable[[], IO[bytes]]
    folder: Path | None = None
    depth: int = 0
    """How many zips lie around it."""
    position: int = 0
    allowance: "_Allowance | None" = None

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name.lower().removesuffix(".gz")).suffix

    @property
    def title(self) -> str:
        return PurePosixPath(self.name.replace("\\", "/")).name or self.name

    @cached_property
    def head(self) -> bytes:
        if self.folder:
            return b""
        head = next(self.chunks(), b"")
        self.position = 0
        return head

    def fraction(self) -> float:
        return self.position / self.size if self.size else 0.0

    def error(self, problem: str, cure: str, line: int | None = None) -> InputError:
        return InputError(problem, cure, file=self.name, line=line)

    def chunks(self) -> Iterator[bytes]:
        """The content, unpacked if it is a gzip."""
        with self._refusing_damage(), self.opener() as stored:
            packed = stored.read(3) == b"\x1f\x8b\x08"
            stored.seek(0)
            stream = gzip.GzipFile(fileobj=stored) if packed else stored
            unpacked = 0
            while chunk := stream.read(CHUNK):
                self.position = stored.tell()
                unpacked += len(chunk)
                if packed:
                    self._check_packing(unpacked)
                yield chunk

    def members(self) -> list["Input"]:
        """The files in a folder or zip, in the order that a person would sort them."""
        if self.folder:
            paths = {path.relative_to(self.folder).as_posix(): path for path in self.folder.rglob("*")}
            names = [name for name, path in paths.items() if path.is_file() and not _CLUTTER.search(name)]
            return [open_input(paths[name], f"{self.name}/{name}") for name in sorted(names, key=_natural_order)]
        return self._zip_members

    @cached_property
    def _zip_members(self) -> list["Input"]:
        if self.depth >= limits.ZIP_NESTING:
            raise self.error("Zips lie inside one another too deeply.", "Unpack them and zip the files themselves.")
        with self._refusing_damage():
            stored = self.opener()
            weakref.finalize(self, stored.close)
            archive = zipfile.ZipFile(stored)
        files = [item for item in archive.infolist() if not item.is_dir() and not _CLUTTER.search(item.filename)]
        if len(files) > limits.ZIP_MEMBERS:
            raise self.error(f"The zip holds more than {limits.ZIP_MEMBERS:,} files.", "Divide it into several.")
        if any(item.flag_bits & 1 for item in files):
            raise self.error("The zip is locked with a password.", "Zip the files again without one.")
        # zipfile stops at a member's declared size, so the declarations can be trusted.
        self._check_packing(sum(item.file_size for item in files))
        files.sort(key=lambda item: _natural_order(item.filename))
        return [
            Input(
                f"{self.name}/{item.filename}",
                item.file_size,
                partial(archive.open, item),
                depth=self.depth + 1,
                allowance=self.allowance,
            )
            for item in files
        ]

    def _check_packing(self, size: int) -> None:
        allowance = self.allowance = self.allowance or _Allowance(self.size)
        before = allowance.unpacked.get(self.name, 0)
        if size > before:
            allowance.unpacked[self.name], allowance.total = size, allowance.total + size - before
        packed, unpacked = allowance.stored, allowance.total
        if unpacked > limits.UNPACKED_BYTES:
            problem = f"Unpacked, the file is larger than {limits.UNPACKED_BYTES // 2**30} GB."
            raise self.error(problem, "Divide it into several files.")
        if unpacked > max(limits.PACKING_RATIO_FROM_BYTES, packed * limits.PACKING_RATIO):
            problem = f"The file unpacks to more than {limits.PACKING_RATIO} times its size."
            raise self.error(problem, "If it is real text, give it unpacked.")

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE as error:
            raise self.error("The packed file is damaged or cut short.", "Pack or copy it again.") from error


def is_zip(file: Input) -> bool:
    return file.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_input(path: PathLike, name: str = "") -> Input:
    """`-` is standard input."""
    if os.fspath(path) == "-":
        return _spooled(sys.stdin.buffer, name or "standard input")
    location, name = Path(path), name or os.fspath(path)
    try:
        if location.is_dir():
            return Input(name.rstrip("/"), 0, io.BytesIO, folder=location)
        with location.open("rb") as stream:
            if not location.is_file():
                return _spooled(stream, name)
        size = location.stat().st_size
    except OSError as error:
        raise InputError(f"{error.strerror}.", "Check the path and its permissions.", file=name) from error
    if size > limits.FILE_BYTES:
        problem = f"The file is larger than {limits.FILE_BYTES // 2**30} GB."
        raise InputError(problem, "Divide it into several files.", file=name)
    return Input(name, size, lambda: location.open("rb"))


def _spooled(pipe: IO[bytes], name: str) -> Input:
    """A pipe can be read only once, and telling a file's encoding and format takes several looks."""
    with tempfile.NamedTemporaryFile(prefix="headword-", delete=False) as copy:
        shutil.copyfileobj(pipe, cast(IO[bytes], copy))
    file = open_input(copy.name, name)
    weakref.finalize(file, Path(copy.name).unlink, missing_ok=True)
    return file


def _natural_order(name: str) -> list[Any]:
    """Sorts "book 2" before "book 10"."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]{1,18})", name.lower()))]
