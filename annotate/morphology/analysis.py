"""Analyse and inflect any word, and let the dictionary's search start from an inflected form."""

from collections import defaultdict
from typing import TYPE_CHECKING, TypedDict

from annotate.models import Link, Project, State, Token
from annotate.morphology.evidence import cell_of
from annotate.morphology.paradigms import Inflections
from lexicon.models import Dictionary, Entry
from lexicon.search import Match
from lexicon.selectors import EntrySummary, summarize
from models_engine.common.errors import InputError

if TYPE_CHECKING:
    from models_engine.inflection import Analyzer

LONGEST_WORD = 100
_LEAST_SHARE_OF_BEST = 0.05
_FORMS_OFFERED = 3
_TOKENS_CONSULTED = 200
_TAGS_NAMED = 3


class Analysis(TypedDict):
    lemma: str
    tags: str
    p: float
    attested: bool
    entries: list[EntrySummary]


class Inflected(TypedDict):
    tags: str
    form: str
    p: float
    attested: bool


def analyse(project: Project, form: str) -> list[Analysis]:
    """Every likely lemma and tags, best first, with the entries that have that headword."""
    return [
        Analysis(lemma=lemma, tags=tags, p=round(p, 4), attested=attested, entries=list(map(summarize, entries)))
        for lemma, tags, p, attested, entries in _analyses(project.dictionary, _analyzer(project), form)
    ]


def inflect(project: Project, lemma: str, tags: str) -> list[Inflected]:
    """For a whole cell, its likeliest forms. For some features, or none, the best form of each cell that has them."""
    inflector = _analyzer(project).inflector
    tags = inflector.tables.cell(cell_of(tags))
    if unknown := inflector.unknown_parts(tags):
        some = ", ".join(sorted(inflector.tables.parts)[:40])
        raise InputError(f"No form in this project has the tag {', '.join(unknown)}.", f"Its tags include: {some}.")
    is_cell = tags in inflector.tables.by_tags
    cells = [tags] if is_cell else (inflector.cells("" if tags else lemma, like=tags) or [tags])
    answers = inflector.predict([(lemma, cell) for cell in cells], _FORMS_OFFERED if len(cells) == 1 else 1)
    return [
        Inflected(tags=cell, form=form, p=round(p, 4), attested=attested)
        for cell, forms in zip(cells, answers, strict=True)
        for form, p, attested in forms
    ]


def find_by_analysis(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    analyzer = Inflections(dictionary.project).analyzer if len(query) <= LONGEST_WORD and " " not in query else None
    tags_by_entry: dict[Entry, list[str]] = defaultdict(list)
    for _, tags, _, _, entries in _analyses(dictionary, analyzer, query) if analyzer else ():
        for entry in entries:
            tags_by_entry[entry].append(tags)
    return [Match(entry, f"analysed as {' or '.join(tags[:_TAGS_NAMED])}") for entry, tags in tags_by_entry.items()][
        :limit
    ]


def find_by_links(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    forms = list(dictionary.project.forms.filter(key=dictionary.key(query)).values_list("pk", flat=True))
    tokens = list(
        Token.objects.filter(form__in=forms, state=State.LINKED).values_list("pk", flat=True)[:_TOKENS_CONSULTED]
    )
    entries = Entry.objects.filter(pk__in=Link.objects.filter(token__in=tokens).values("entry")).live().defer("source")
    return [Match(entry, "linked so in the texts") for entry in entries.order_by("pk")[:limit]]


def _analyzer(project: Project) -> "Analyzer":
    if analyzer := Inflections(project).analyzer:
        return analyzer
    raise InputError(
        "Nothing has been learned of this project’s inflection yet.",
        "Upload inflection tables, or link words with tags.",
    )


def _analyses(
    dictionary: Dictionary, analyzer: "Analyzer", form: str
) -> list[tuple[str, str, float, bool, list[Entry]]]:
    from models_engine.inflection import Thresholds

    (found,) = analyzer.predict([form], Thresholds(_LEAST_SHARE_OF_BEST, _LEAST_SHARE_OF_BEST))
    keys = {analysis.lemma: dictionary.key(analysis.lemma) for analysis in found}
    entries = list(
        Entry.objects.filter(dictionary=dictionary, key__in=keys.values()).live().defer("source").order_by("pk")
    )

    def entries_of(lemma: str) -> list[Entry]:
        return [e for e in entries if e.headword == lemma] or [e for e in entries if e.key == keys[lemma]]

    return [(lemma, tags, p, attested, entries_of(lemma)) for lemma, tags, p, attested in found]
