"""Paradigms as pages show them: in tables, with the project's own order and labels."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from annotate.grammar.stored import tagset_of
from annotate.morphology.cells import Cell
from annotate.morphology.classes import ClassView, class_of, class_views
from annotate.morphology.evidence import lemma_of
from annotate.morphology.paradigms import Inflections
from lexicon.models import Entry
from models_engine.common.tags import Feature
from models_engine.paradigms.categories import Categories, is_nameless
from models_engine.paradigms.class_names import is_like
from models_engine.paradigms.layout import lay_out
from models_engine.paradigms.questions import best_questions
from models_engine.tagsets.tagset import Tagset

_QUESTIONS = 3


class Labels:
    """For one set of cells. What they all share is said once, and not in each label."""

    def __init__(self, tagset: Tagset, cells: Collection[str], pos: str = "") -> None:
        self.categories, self._pos = Categories(cells, tagset), pos
        features = [set(self.categories.of(tags).values()) for tags in cells]
        self.shared = set.intersection(*features) if len(features) > 1 else set()

    def of(self, features: Iterable[Feature]) -> str:
        return self.categories.label(features, self._pos)

    def of_cell(self, tags: str) -> str:
        return self.of(feature for feature in self.categories.of(tags).values() if feature not in self.shared) or tags


def grids_of(
    cells: Mapping[str, Any], labels: Labels, is_shown: Callable[[Any], object] = bool
) -> list[dict[str, Any]]:
    """For `morphology/grids.html`. Each cell, which is a mapping, gains its `label`."""
    labelled = {tags: {**cell, "label": labels.of_cell(tags)} for tags, cell in cells.items()}
    return [
        {
            "title": grid.title,
            "columns": grid.columns,
            "rows": [(heading, [[labelled[tags] for tags in at] for at in places]) for heading, places in grid.rows],
            "is_shown": any(is_shown(cells[tags]) for _, places in grid.rows for at in places for tags in at),
        }
        for grid in lay_out(list(cells), labels.categories, labels.of)
    ]


def paradigm_tables(tagset: Tagset, entry: Entry, cells: Sequence[Cell]) -> dict[str, Any]:
    """The regular cells in tables, and the others in a list."""
    regular = {cell["tags"]: cell for cell in cells if cell["regular"]}
    others = sorted((cell for cell in cells if not cell["regular"]), key=lambda cell: -cell["occurrences"])
    labels, all_labels = Labels(tagset, regular, entry.pos), Labels(tagset, [cell["tags"] for cell in cells], entry.pos)
    return {
        "grids": grids_of(regular, labels, lambda cell: not cell["doubtful"]),
        "shared": labels.of(feature for feature in labels.shared if not is_nameless(feature)),
        "other_forms": [{**cell, "label": all_labels.of_cell(cell["tags"])} for cell in others],
    }


def paradigm_context(inflections: Inflections, entry: Entry, wanted: Collection[str]) -> dict[str, Any]:
    """`wanted` names the further stems or voices that were asked for."""
    optional, tagset = inflections.inventory(entry.pos).optional_features(), tagset_of(inflections.project)
    cells = inflections.paradigm(entry, [feature for feature in optional if str(feature) in wanted])
    labels = Labels(tagset, [cell["tags"] for cell in cells if cell["regular"]], entry.pos)
    present = {f for cell in cells if cell["regular"] for f in labels.categories.of(cell["tags"]).values()}
    further = Labels(tagset, list(map(str, optional)), entry.pos)
    doubtful = {cell["tags"]: cell for cell in cells if cell["doubtful"]}
    asked = []
    if inflections.classes:
        same_stem = partial(inflections.classes.same_stem, lemma_of(entry), pos=entry.pos)
        asked = best_questions({tags: 1 - (cell["p"] or 0) for tags, cell in doubtful.items()}, same_stem, _QUESTIONS)
    return {
        **paradigm_tables(tagset, entry, cells),
        "own_class": _own_class(inflections, entry, {cell["form"] for cell in cells if not cell["doubtful"]}),
        "doubtful": len(doubtful),
        "questions": [{**doubtful[tags], "label": labels.of_cell(tags)} for tags in asked],
        "further": [(str(feature), further.of([feature])) for feature in optional if feature not in present],
    }


def _own_class(inflections: Inflections, entry: Entry, forms: Collection[str]) -> ClassView | None:
    found = class_of(inflections, entry)
    view = class_views([found], 0, inflections)[0] if found else None
    return (
        view
        if view and (view["iconic"] or (view["size"] > 1 and is_like(view["like"], entry.headword, forms)))
        else None
    )
