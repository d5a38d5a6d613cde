"""The linkers by name."""

import importlib
from collections.abc import Iterator, Mapping
from pathlib import Path

from models_engine.common.folding import Folding
from models_engine.common.storage import ModelFileError, read_model, unnest
from models_engine.linking.base import READABLE_VERSIONS, Linker
from models_engine.linking.data import Label, Lexeme, Segmentation, Word


class _Models(Mapping[str, type[Linker]]):
    """Imports a model when it is first asked for, as Numba alone takes a third of a second."""

    _CLASSES = {
        "hybrid": "hybrid.HybridLinker",
        "memory": "memory.MemoryLinker",
        "edit-script": "edit_script.EditScriptLinker",
        "transducer": "transducer.TransducerLinker",
    }

    def __getitem__(self, name: str) -> type[Linker]:
        module, _, class_name = self._CLASSES[name].rpartition(".")
        model: type[Linker] = getattr(importlib.import_module(f"{__package__}.{module}"), class_name)
        return model

    def __iter__(self) -> Iterator[str]:
        return iter(self._CLASSES)

    def __len__(self) -> int:
        return len(self._CLASSES)


MODELS: Mapping[str, type[Linker]] = _Models()


def load_linker(path: Path | str) -> Linker:
    """Raises `ModelFileError` for a file that is damaged or comes from another release."""
    stored = read_model(path, {"linker": READABLE_VERSIONS})
    try:
        linker = MODELS[stored.meta["model"]](folding=Folding.of_model_file(stored.meta["folding"]))
        linker._restore(stored.meta["state"], stored.arrays)
        for name, attached in stored.meta.get("attachments", {}).items():
            linker.attachments[name] = attached, unnest(f"attachments/{name}", stored.arrays)
    except (KeyError, TypeError, ValueError) as error:
        raise ModelFileError("This model is incomplete.", path) from error
    return linker


def warm_up() -> None:
    """Compile the default linker's inner loops into the disk cache, or load them from it."""
    stems = [first + second for first in ("cant", "port", "laud", "voc") for second in ("", "it", "ill", "ul")]
    sentences = [
        [Word(stem + ending, Label(stem, f"{stem}o", "verb", ending, Segmentation("", stem, ending)))]
        + [Word("et")] * copy
        for copy in range(2)
        for stem in stems
        for ending in ("at", "ant", "amus")
    ]
    unlinked = [[Word(form) for form, _ in sentence] for sentence in sentences]
    linker = MODELS["hybrid"]().fit(sentences + 2 * unlinked, [Lexeme(stem, f"{stem}o") for stem in stems])
    linker.rank([[Word("cantat"), Word("amant")]])
