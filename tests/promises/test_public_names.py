"""The first promise, for Python: every released name can be imported where it was, and called as it was."""

import inspect
from importlib import import_module
from pathlib import Path

import pytest

RELEASES = sorted(Path(__file__).with_name("released").iterdir())


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_every_released_name_is_still_there(release):
    lines = (release / "names.txt").read_text(encoding="utf-8").splitlines()
    faults = [f"{line}: {fault}" for line in lines if (fault := _fault(line))]
    assert not faults, "Keep these, or add them to moved/table.py:\n" + "\n".join(faults)


def _fault(line):
    name, _, parameters = line.removesuffix(")").partition("(")
    module, _, path = name.partition(":")
    try:
        found = import_module(module)
        for step in filter(None, path.split(".")):
            if not hasattr(found, step) and _is_field(found, step):
                return None
            found = getattr(found, step)
        if line.endswith(")") and (inspect.isroutine(found) or hasattr(found, "__wrapped__")) and callable(found):
            _check_call(inspect.signature(found), [parameter for parameter in parameters.split(",") if parameter])
    except (ImportError, AttributeError, TypeError) as error:
        return error
    return None


def _is_field(owner, name):
    """A field of a dataclass, form or serializer, or a model's `Meta`, is no attribute of its class."""
    if not inspect.isclass(owner):
        return False
    declared = [getattr(owner, fields, ()) for fields in ("_declared_fields", "declared_fields")]
    declared += [inspect.get_annotations(base) for base in owner.__mro__]
    return any(name in fields for fields in declared) or (name == "Meta" and hasattr(owner, "_meta"))


def _check_call(signature, released):
    signature = signature.replace(
        parameters=[p for p in signature.parameters.values() if p.name not in ("self", "cls")]
    )
    in_order = [name.rstrip("=") for name in (released[: released.index("*")] if "*" in released else released)]
    if list(signature.parameters)[: len(in_order)] != in_order:
        raise TypeError(f"it now takes {signature}")
    rest = released[len(in_order) + 1 :]
    signature.bind(*in_order, **{name.rstrip("="): None for name in rest})
    signature.bind(
        *(name for name in released[: len(in_order)] if not name.endswith("=")),
        **{name: None for name in rest if not name.endswith("=")},
    )
