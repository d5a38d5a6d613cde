"""The inflectional classes, with their members as entries."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypedDict

from annotate.morphology.evidence import lemma_of
from annotate.morphology.paradigms import Inflections, model_word
from lexicon.models import Entry
from lexicon.selectors import EntrySummary, summarize
from models_engine.classes import InflectionalClass, InflectionalLexicon, split_homograph
from models_engine.paradigms.class_names import principal_forms


class ClassCellView(TypedDict):
    tags: str
    notation: str
    seen: bool


class ClassView(TypedDict):
    name: str
    like: list[str]
    """A model word, and a form of it that shows its endings."""
    pos: str
    suppletive: bool
    iconic: bool
    size: int
    members: list[EntrySummary]
    cells: list[ClassCellView]


@lru_cache(maxsize=4)
def all_classes(lexicon: InflectionalLexicon) -> list[InflectionalClass]:
    return lexicon.classes()


def class_of(inflections: Inflections, entry: Entry) -> InflectionalClass | None:
    """That of its model word, if a scholar has given it one."""
    like = model_word(entry) or entry
    return inflections.classes.class_of(lemma_of(like), like.pos) if inflections.classes else None


def class_views(
    classes: Sequence[InflectionalClass], most_members: int | None = None, inflections: Inflections | None = None
) -> list[ClassView]:
    """The best-attested members come first. With `inflections`, an entry stands where a scholar has put it."""
    lexicon = inflections and inflections.classes
    placed = _placed_entries(inflections) if inflections else {}
    members = [
        [int(pk) for lemma in each.members if (pk := split_homograph(lemma)[1]) and int(pk) not in placed]
        + [pk for pk, own in placed.items() if own == each]
        for each in classes
    ]
    entries = Entry.objects.live().defer("source").in_bulk([pk for own in members for pk in own[:most_members]])
    return [
        ClassView(
            name=each.name,
            like=principal_forms(lexicon, each) if lexicon and not each.iconic else [each.name],
            pos=each.part_of_speech,
            suppletive=each.suppletive,
            iconic=each.iconic,
            size=len(own),
            members=[summarize(entries[pk]) for pk in own[:most_members] if pk in entries],
            cells=[ClassCellView(tags=tags, notation=notation, seen=seen) for tags, notation, seen in each.cells],
        )
        for each, own in zip(classes, members, strict=True)
    ]


def _placed_entries(inflections: Inflections) -> dict[int, InflectionalClass | None]:
    entries = inflections.project.dictionary.entries.live().filter(placements__isnull=False).only("headword", "pos")
    return {entry.pk: class_of(inflections, entry) for entry in entries}
