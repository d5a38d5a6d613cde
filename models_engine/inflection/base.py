"""What the models that learn from tables have in common."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, ClassVar, Self

from models_engine.common.storage import Arrays, ModelFileError, read_model, write_model

State = tuple[dict[str, Any], Arrays]
FILE_VERSION = 1
"""Raise it whenever a saved model would be read differently."""


class TableModel(ABC):
    """Options go to the constructor; then `fit`, then `predict`. Threads may share a fitted model."""

    kind: ClassVar[str]

    def save(self, path: Path | str) -> None:
        write_model(path, self.kind, FILE_VERSION, *self._state())

    @classmethod
    def load(cls, path: Path | str) -> Self:
        """Raises `ModelFileError` for a file that is damaged, of another kind or from another release."""
        stored = read_model(path, {cls.kind: FILE_VERSION})
        try:
            return cls._restore(stored.meta, stored.arrays)
        except (KeyError, TypeError, ValueError) as error:
            raise ModelFileError("This model is incomplete.", path) from error

    @abstractmethod
    def _state(self) -> State:
        """All that was learned, as JSON and arrays."""

    @classmethod
    @abstractmethod
    def _restore(cls, meta: dict[str, Any], arrays: Arrays) -> Self:
        """The reverse of `_state`."""
