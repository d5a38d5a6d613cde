"""Dataclasses of arrays, to and from the JSON and named arrays of a model file."""

from dataclasses import MISSING, fields, is_dataclass
from typing import Any, TypeVar, get_args, get_type_hints

import numpy as np

from models_engine.common.storage import Arrays, nest, unnest

_Part = TypeVar("_Part")


def pack(part: Any, arrays: Arrays, path: str = "") -> dict[str, Any]:
    """Give the JSON of `part`, and put its arrays into `arrays`. A field called `arrays` holds several."""
    stored = {}
    for field in fields(part):
        value, name = getattr(part, field.name), f"{path}{field.name}"
        if isinstance(value, np.ndarray):
            arrays[name] = value
        elif field.name == "arrays":
            arrays |= nest(name, value)
        else:
            stored[field.name] = pack(value, arrays, f"{name}/") if is_dataclass(value) else value
    return stored


def unpack(kind: type[_Part], stored: dict[str, Any], arrays: Arrays, path: str = "") -> _Part:
    """The classes come from the annotations of `kind`, never from the file.

    A field with a default may be absent: it is newer than the file.
    """
    values: dict[str, Any] = {}
    optional = {field.name for field in fields(kind) if field.default is not MISSING}  # type: ignore[arg-type]
    for name, hint in get_type_hints(kind).items():
        inner = next((option for option in (hint, *get_args(hint)) if is_dataclass(option)), None)
        if name == "arrays":
            values[name] = unnest(f"{path}{name}", arrays)
        elif name not in stored:
            if name not in optional or f"{path}{name}" in arrays:
                values[name] = arrays[f"{path}{name}"]
        elif isinstance(inner, type) and stored[name] is not None:
            values[name] = unpack(inner, stored[name], arrays, f"{path}{name}/")
        else:
            values[name] = stored[name]
    return kind(**values)
