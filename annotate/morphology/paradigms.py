"""An entry's paradigm: what the project knows of it, and predictions for the rest."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from annotate.models import Project
from annotate.morphology import evidence
from annotate.morphology.cells import Cell, Unlinked, known_cells, new_cell
from annotate.morphology.lessons import lesson_on, read_json, recall
from annotate.morphology.models import Placement, Topic
from db.database import chunks
from lexicon.models import LIVE, Entry
from models_engine.classes import InflectionalLexicon
from models_engine.classes.edits import by_analogy
from models_engine.common.tables import Inflection
from models_engine.common.tags import Feature, Tags, tag_parts
from models_engine.paradigms.inventory import Inventory
from models_engine.paradigms.predictor import STARTING_WEIGHTS, SURE_ENOUGH, FormPredictor, Request
from models_engine.tagsets.terms import category_of, value_labels

if TYPE_CHECKING:
    from models_engine.inflection import Analyzer

__all__ = ["Cell", "Inflections", "model_word"]

_MOST_PREDICTED_CELLS = 400


def _read_classes(path: Path) -> InflectionalLexicon:
    return InflectionalLexicon.from_json(read_json(path))


def _read_analyzer(path: Path) -> "Analyzer":
    # Numba takes a second to import, which only projects with a transducer should pay.
    from models_engine.inflection import Analyzer

    return Analyzer.load(path)


@lru_cache(maxsize=32)
def _inventory(lexicon: InflectionalLexicon, pos: str) -> Inventory:
    return Inventory(*lexicon.known_cells(pos))


def model_word(entry: Entry) -> Entry | None:
    """The entry that a scholar has said this one inflects like."""
    placement = Placement.objects.filter(entry=entry).select_related("like__merged_into").last()
    like = placement and (placement.like.merged_into or placement.like)
    return like if like and like.status in LIVE and like != entry else None


class Inflections:
    """A project's newest models of inflection. Each is None until there are forms to learn from."""

    def __init__(self, project: Project) -> None:
        self.project, self._lesson = project, lesson_on(project, Topic.INFLECTION)
        self.report: dict[str, Any] = self._lesson.report if self._lesson else {}

    @cached_property
    def classes(self) -> InflectionalLexicon | None:
        return recall(self.project, self._lesson, "classes", _read_classes)

    @cached_property
    def analyzer(self) -> "Analyzer | None":
        return recall(self.project, self._lesson, "transducer", _read_analyzer)

    def inventory(self, pos: str) -> Inventory:
        return _inventory(self.classes, pos) if self.classes else Inventory({})

    def paradigm(self, entry: Entry, also: Collection[Feature] = ()) -> list[Cell]:
        """`also` names stems, voices or degrees that the word does not attest, and that are wanted all the same."""
        known = self.known([entry])[entry.pk]
        return [*known, *self._predicted(entry, known, also)]

    def paradigms(self, entries: Sequence[Entry]) -> dict[int, list[Cell]]:
        known = self.known(entries)
        return {entry.pk: [*known[entry.pk], *self._predicted(entry, known[entry.pk])] for entry in entries}

    def known(self, entries: Sequence[Entry]) -> dict[int, list[Cell]]:
        """Without predictions. Links and corrections are read afresh, so they show before the next training."""
        found = known_cells(self.project, entries, has_clitics=self.report.get("has_clitics", True))
        for entry in entries:
            own = set(map(tag_parts, self._cells_of(entry, found[entry.pk])))
            for cell in found[entry.pk].values() if own else ():
                cell["regular"] = tag_parts(cell["tags"]) in own or cell["origin"] == "corrected"
        return {entry.pk: list(found[entry.pk].values()) for entry in entries}

    def all_rows(self) -> Iterator[Inflection]:
        """Every form but the doubtful ones."""
        entries = self.project.dictionary.entries.live().order_by("sort_key", "homograph", "pk")
        for ids in chunks(list(entries.values_list("pk", flat=True)), 200):
            batch = Entry.objects.only("headword", "pos", "tags").in_bulk(ids)
            for pk, cells in self.paradigms([batch[pk] for pk in ids]).items():
                for cell in sorted(cells, key=lambda cell: cell["tags"]):
                    for form in () if cell["doubtful"] else filter(None, [cell["form"], *cell["variants"]]):
                        yield Inflection(batch[pk].headword, form, cell["tags"])

    def _cells_of(self, entry: Entry, known: Collection[str], also: Collection[Feature] = ()) -> list[str]:
        inventory = self.inventory(entry.pos)
        said = {label for feature in Tags.parse(entry.tags) for label in _gender_labels(feature)}
        genders = [gender for gender in inventory.genders() if said & _gender_labels(gender)]
        return inventory.cells(evidence.lemma_of(entry), known, [*genders, *also])

    def _predicted(self, entry: Entry, known: Sequence[Cell], also: Collection[Feature] = ()) -> list[Cell]:
        cells = self._by_models(entry, known, also)
        if cells and (like := model_word(entry)):
            self._follow(entry, like, cells, also)
        unlinked = evidence.unlinked_spellings(self.project, {cell["form"] for cell in cells})
        forms = {evidence.standing_alone(cell["form"], entry.headword) for cell in (*known, *cells)}
        for cell in cells:
            for spelling in unlinked.get(cell["form"], ()):
                # One that differs only in its marks belongs to another cell, if another has just those marks.
                if (alone := evidence.standing_alone(spelling.text, entry.headword)) == cell[
                    "form"
                ] or alone not in forms:
                    cell["unlinked"].append(Unlinked(id=spelling.pk, form=spelling.text, open=spelling.open_count))
        return cells

    def _by_models(self, entry: Entry, known: Sequence[Cell], also: Collection[Feature]) -> list[Cell]:
        if self.classes is None:
            return []
        lemma, forms = evidence.lemma_of(entry), {cell["tags"]: cell["form"] for cell in known}
        taken = set(map(tag_parts, forms))
        wanted = [tags for tags in self._cells_of(entry, forms, also) if tag_parts(tags) not in taken]
        cited = [tags for tags in wanted if self.classes.is_citation(lemma, tags, entry.pos)]
        requests = [
            Request(lemma, entry.pos, tags, forms) for tags in wanted[:_MOST_PREDICTED_CELLS] if tags not in cited
        ]
        predictor = FormPredictor(
            self.classes,
            self.analyzer.inflector if self.analyzer else None,
            partial(evidence.unlinked_spellings, self.project),
            self.report.get("weights", STARTING_WEIGHTS),
        )
        return [new_cell(tags, entry.headword, "citation") for tags in cited] + [
            new_cell(request.tags, form, "predicted") | {"p": round(p, 4), "doubtful": p < SURE_ENOUGH}
            for request, (form, p) in zip(requests, predictor.predict(requests), strict=True)
            if form
        ]

    def _follow(self, entry: Entry, like: Entry, cells: list[Cell], also: Collection[Feature]) -> None:
        """Give the entry its model word's endings. That rests on the scholar's word, so it has no probability."""
        known, place = self.known([like])[like.pk], self.inventory(entry.pos).place
        models = {place(cell["tags"]): cell for cell in (*self._by_models(like, known, also), *known)}
        for cell in cells:
            model = models.get(place(cell["tags"])) if cell["origin"] == "predicted" else None
            if model and model["form"] and (form := by_analogy(like.headword, model["form"], entry.headword)):
                cell.update({"form": form, "p": None, "doubtful": model["doubtful"]})
            elif cell["origin"] == "predicted":
                cell.update({"p": None, "doubtful": True})


def _gender_labels(feature: Feature) -> set[str]:
    """A dictionary's `Gender=Fem` is a corpus's `Gender=F`."""
    is_gender = category_of(feature.name) == "Gender"
    return set(value_labels(feature.name, feature.value.split(",")).values()) if is_gender else set()
