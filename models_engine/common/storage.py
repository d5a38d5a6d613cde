"""Model files: a zip of one JSON header and NumPy arrays. Opening one never runs code from it."""

import io
import json
import os
import uuid
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from models_engine.common.errors import InputError

Arrays = dict[str, NDArray[Any]]
_HEADER = "model.json"


class ModelFileError(InputError):
    """The file is damaged, is no model, or comes from another release. Models are a cache: train again."""

    def __init__(self, problem: str, path: Path | str) -> None:
        super().__init__(problem, "Train the model again.", file=str(path))


@dataclass(frozen=True)
class StoredModel:
    kind: str
    meta: dict[str, Any]
    arrays: Arrays


def write_model(
    path: Path | str, kind: str, version: int, meta: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]
) -> None:
    """Write whole or not at all. The same model gives the same bytes."""
    path = Path(path)
    partial = path.parent / f".{path.name}.{uuid.uuid4().hex}.partial"
    header = json.dumps({"kind": kind, "version": version, "meta": meta, "arrays": sorted(arrays)})
    try:
        with partial.open("wb") as stream:
            with zipfile.ZipFile(stream, "w") as archive:
                archive.writestr(zipfile.ZipInfo(_HEADER), header, zipfile.ZIP_DEFLATED, 1)
                for name in sorted(arrays):
                    with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
                        np.save(member, arrays[name], allow_pickle=False)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        if partial.exists():
            partial.unlink()


def read_model(path: Path | str, versions: Mapping[str, int | tuple[int, ...]]) -> StoredModel:
    """Read a model of one of the kinds in `versions`, which gives the version, or versions, that can be read."""
    with Path(path).open("rb") as stream:
        try:
            with zipfile.ZipFile(stream) as archive:
                header = json.loads(archive.read(_HEADER))
                kind, version, meta = str(header["kind"]), header["version"], header["meta"]
                if kind not in versions:
                    raise ModelFileError(f"This is a model of another kind ({kind}).", path)
                readable = versions[kind]
                if version not in (readable if isinstance(readable, tuple) else (readable,)):
                    raise ModelFileError("This model was written by another release of Headword.", path)
                return StoredModel(kind, meta, {name: _array(archive, name) for name in header["arrays"]})
        except ModelFileError:
            raise
        except (zipfile.BadZipFile, zlib.error, KeyError, TypeError, ValueError, EOFError, OSError, RuntimeError) as e:
            raise ModelFileError("This is not a Headword model, or it is damaged.", path) from e


def _array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    # Reading the member whole checks its CRC before NumPy trusts the header.
    array: NDArray[Any] = np.load(io.BytesIO(archive.read(f"{name}.npy")), allow_pickle=False)
    return array


def nest(prefix: str, arrays: Mapping[str, NDArray[Any]]) -> Arrays:
    """Name the arrays of one part of a model, so that several parts share a file."""
    return {f"{prefix}/{name}": array for name, array in arrays.items()}


def unnest(prefix: str, arrays: Mapping[str, NDArray[Any]]) -> Arrays:
    return {name[len(prefix) + 1 :]: array for name, array in arrays.items() if name.startswith(f"{prefix}/")}
