"""The cells of a paradigm that a project knows: attested in its texts, listed, or corrected by a scholar."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TypedDict

from django.db.models import Q

from annotate.models import Project
from annotate.morphology import evidence
from annotate.morphology.models import Correction
from lexicon.models import Entry


class Unlinked(TypedDict):
    id: int
    """Of the spelling, for the action `link_group`."""
    form: str
    open: int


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
    doubtful: bool
    """A prediction that is too unlikely to be shown unless it is asked for."""
    regular: bool
    """False for a form with a clitic, or with tags that are rare or foreign to this word."""
    unlinked: list[Unlinked]
    """Where a predicted form stands in the texts without a link."""


def new_cell(tags: str, form: str, origin: str) -> Cell:
    return Cell(
        tags=tags,
        form=form,
        origin=origin,
        variants=[],
        occurrences=0,
        link_tags="",
        p=None,
        doubtful=False,
        regular=True,
        unlinked=[],
    )


def known_cells(project: Project, entries: Sequence[Entry], *, has_clitics: bool) -> dict[int, dict[str, Cell]]:
    headwords = {entry.pk: entry.headword for entry in entries}
    heirs = {pk: pk for pk in headwords} | dict(
        Entry.objects.filter(merged_into__in=headwords).values_list("pk", "merged_into")
    )
    forms: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    link_tags = {}
    for seen in evidence.attestations(evidence.vouched_links(project).filter(entry__in=headwords)):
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
        known[pk][tags] = new_cell(tags, first, origin) | {
            "variants": variants,
            "occurrences": counts.total(),
            "link_tags": own_tags,
        }
    for pk, tags, form in (
        Correction.objects.filter(entry__in=heirs).order_by("pk").values_list("entry", "tags", "form")
    ):
        cell = known[heirs[pk]].get(tags) or new_cell(tags, form, "")
        known[heirs[pk]][tags] = cell | {"form": form, "origin": "corrected", "variants": []}
    return known
