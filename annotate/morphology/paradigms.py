"""An entry's paradigm: what the project attests and scholars have corrected, and predictions for the rest."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

from django.db.models import Q

from annotate.models import Link, Project
from annotate.morphology import evidence
from annotate.morphology.lessons import lesson_on, read_json, recall
from annotate.morphology.models import Correction, Topic
from db.database import chunks
from lexicon.models import Entry
from models_engine.classes import InflectionalLexicon
from models_engine.common.tables import Inflection
from models_engine.common.tags import tag_parts

if TYPE_CHECKING:
    from models_engine.inflection import Analyzer

_MOST_PREDICTED_CELLS = 400


class Cell(TypedDict):
    tags: str
    form: str
    origin: str
    """corrected, attested (in the texts), listed (by the dictionary or a table), citation or predicted."""
    variants: list[str]
    occurrences: int
    link_tags: str
    """The tags as its occurrences have them, for the `tags` filter of the entry's concordance."""
    p: float | None


def _read_classes(path: Path) -> InflectionalLexicon:
    return InflectionalLexicon.from_json(read_json(path))


def _read_analyzer(path: Path) -> "Analyzer":
    # Numba takes a second to import, which only projects with a transducer should pay.
    from models_engine.inflection import Analyzer

    return Analyzer.load(path)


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

    def paradigm(self, entry: Entry) -> list[Cell]:
        return self.paradigms([entry])[entry.pk]

    def paradigms(self, entries: Sequence[Entry]) -> dict[int, list[Cell]]:
        """Links and corrections are read afresh, so they show before the next training."""
        known = self._known_cells(entries)
        return {entry.pk: [*known[entry.pk].values(), *self._predicted(entry, known[entry.pk])] for entry in entries}

    def all_rows(self) -> Iterator[Inflection]:
        entries = self.project.dictionary.entries.live().order_by("sort_key", "homograph", "pk")
        for ids in chunks(list(entries.values_list("pk", flat=True)), 200):
            batch = Entry.objects.only("headword", "pos").in_bulk(ids)
            for pk, cells in self.paradigms([batch[pk] for pk in ids]).items():
                for cell in sorted(cells, key=lambda cell: cell["tags"]):
                    for form in filter(None, [cell["form"], *cell["variants"]]):
                        yield Inflection(batch[pk].headword, form, cell["tags"])

    def _known_cells(self, entries: Sequence[Entry]) -> dict[int, dict[str, Cell]]:
        headwords = {entry.pk: entry.headword for entry in entries}
        heirs = {pk: pk for pk in headwords} | dict(
            Entry.objects.filter(merged_into__in=headwords).values_list("pk", "merged_into")
        )
        forms: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
        link_tags = {}
        has_clitics = self.report.get("has_clitics", True)
        for seen in evidence.attestations(Link.objects.filter(entry__in=headwords)):
            place = seen.entry, evidence.cell_of(seen.tags)
            forms[place][evidence.inflected_form(seen, headwords[seen.entry], has_clitics=has_clitics)] += seen.tokens
            link_tags[place] = seen.tags
        for pk, form, tags in evidence.listed_forms(Q(entry__in=heirs)).values_list("entry", "form", "tags"):
            forms[heirs[pk], evidence.cell_of(tags)][form] += 0
        known: dict[int, dict[str, Cell]] = defaultdict(dict)
        for (pk, tags), counts in forms.items():
            first, *variants = (form for form, _ in counts.most_common())
            origin = "attested" if counts.total() else "listed"
            own_tags = link_tags.get((pk, tags), "")
            known[pk][tags] = _cell(tags, first, origin) | {
                "variants": variants,
                "occurrences": counts.total(),
                "link_tags": own_tags,
            }
        for pk, tags, form in (
            Correction.objects.filter(entry__in=heirs).order_by("pk").values_list("entry", "tags", "form")
        ):
            cell = known[heirs[pk]].get(tags) or _cell(tags, form, "")
            known[heirs[pk]][tags] = cell | {"form": form, "origin": "corrected", "variants": []}
        return known

    def _predicted(self, entry: Entry, known: dict[str, Cell]) -> list[Cell]:
        if self.classes is None:
            return []
        taken = set(map(tag_parts, known))
        cells = [
            _cell(cell.tags, cell.form, "citation" if cell.origin == "citation" else "predicted")
            | {"p": cell.confidence}
            for cell in self.classes.paradigm(evidence.lemma_of(entry), entry.pos, _MOST_PREDICTED_CELLS)
            if cell.form and tag_parts(cell.tags) not in taken
        ]
        if self.report["method"] == "transducer" and self.analyzer:
            open_cells = [cell for cell in cells if cell["origin"] == "predicted"]
            answers = self.analyzer.inflector.predict((entry.headword, cell["tags"]) for cell in open_cells)
            for cell, (best, *_) in zip(open_cells, answers, strict=True):
                cell["form"], cell["p"] = best.form, best.p
        return cells


def _cell(tags: str, form: str, origin: str) -> Cell:
    return Cell(tags=tags, form=form, origin=origin, variants=[], occurrences=0, link_tags="", p=None)
