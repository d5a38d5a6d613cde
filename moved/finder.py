"""An import hook that answers old names with what they name now. It loads nothing until an old name is asked for."""

import sys
from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from moved.table import DISSOLVED, MODULES, NAMES

_NAMES_BY_MODULE: dict[str, dict[str, str]] = defaultdict(dict)
for _old, _new in NAMES.items():
    _module, _, _name = _old.partition(":")
    _NAMES_BY_MODULE[_module][_name] = _new


class MovedFinder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in MODULES:
            return ModuleSpec(name, _MovedModule())
        if name in DISSOLVED:
            return ModuleSpec(name, _DissolvedModule(), is_package=True)
        if name in _NAMES_BY_MODULE:
            spec = PathFinder.find_spec(name, path, target)
            if spec and spec.origin:
                spec.loader = _SourceWithOldNames(name, spec.origin)
            return spec
        return None


class _MovedModule(Loader):
    """Gives the very module under its old name, so that its classes and its state exist once."""

    def exec_module(self, module: ModuleType) -> None:
        # The import system returns what it finds here after loading, not the module that it made.
        sys.modules[module.__name__] = import_module(MODULES[module.__name__])


class _DissolvedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        _add_old_names(module)


class _SourceWithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _add_old_names(module)


def _add_old_names(module: ModuleType) -> None:
    names = _NAMES_BY_MODULE.get(module.__name__, {})
    for old, new in names.items():
        owner, _, attribute = old.rpartition(".")
        if owner:
            setattr(getattr(module, owner), attribute, _OldAttribute(new))

    def look_up(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        return resolve_name(names[name])

    vars(module)["__getattr__"] = look_up


class _OldAttribute:
    """A method or attribute of a class under its old name."""

    def __init__(self, new_name: str) -> None:
        self.new_name = new_name

    def __get__(self, instance: object, owner: type) -> Any:
        return getattr(owner if instance is None else instance, self.new_name)

    def __set__(self, instance: object, value: object) -> None:
        setattr(instance, self.new_name, value)
