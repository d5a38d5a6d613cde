"""Give senses to the words of one entry at a time, grouped by the sense that each is likely to have."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, TypedDict

from django.db.models import Count, QuerySet

from annotate.dictionary.senses import numbered
from annotate.linking.decisions import DECISIONS, Decision, counted, decision, isolated, reading
from annotate.linking.senses import ranked_senses
from annotate.log.recorder import Recorder
from annotate.models import Link, Origin, Project
from db.database import chunks
from lexicon.content import read_contents
from lexicon.models import Entry, Sense
from lexicon.selectors import EntrySummary, summarize

MOST_WORDS = 1000
"""A commoner entry takes several rounds."""


class WaitingEntry(EntrySummary):
    words: int
    """Those linked to it that have no sense yet."""


class SenseGroup(TypedDict):
    id: int
    number: str
    gloss: str
    depth: int
    linked: int
    """The words that have this sense already."""
    tokens: list[int]
    """Those for which it is the likeliest, the surest first."""
    p: list[float]


class SenseReview(TypedDict):
    entry: EntrySummary
    waiting: int
    groups: list[SenseGroup]
    """One for each sense, in the dictionary's order."""


def waiting_entries(project: Project) -> QuerySet[Link, Any]:
    """Pairs of an entry that has several senses and its number of words without one, the most first."""
    senses = Sense.objects.filter(entry__dictionary=project.dictionary_id).order_by()
    several = senses.values("entry").annotate(count=Count("pk")).filter(count__gt=1).values("entry")
    links = Link.objects.filter(entry__in=several, sense=None, token__document__ready=True)
    return links.values_list("entry").annotate(words=Count("token", distinct=True)).order_by("-words", "entry_id")


def waiting_views(rows: Sequence[tuple[int, int]]) -> list[WaitingEntry]:
    entries = Entry.objects.defer("source").in_bulk([pk for pk, _ in rows])
    return [WaitingEntry(**summarize(entries[pk]), words=words) for pk, words in rows]


def review_senses(entry: Entry) -> SenseReview:
    links = Link.objects.filter(entry=entry, token__document__ready=True)
    waiting = links.filter(sense=None).order_by("token_id").values_list("token", flat=True).distinct()
    guesses = defaultdict(list)
    for token, [(sense, p), *_] in ranked_senses(entry, list(waiting[:MOST_WORDS])).items():
        guesses[sense].append((round(p, 4), token))
    linked = dict(links.values_list("sense").annotate(Count("pk")))
    groups = [
        SenseGroup(
            id=sense["id"] or 0,
            number=sense["number"],
            gloss=sense["gloss"] or sense["definition"],
            depth=sense["depth"],
            linked=linked.get(sense["id"], 0),
            tokens=[token for _, token in words],
            p=[p for p, _ in words],
        )
        for sense in numbered(read_contents([entry.pk])[entry.pk]["senses"])
        for words in [sorted(guesses[sense["id"] or 0], key=lambda word: (-word[0], word[1]))]
    ]
    return SenseReview(entry=summarize(entry), waiting=waiting.count(), groups=groups)


def give_sense(log: Recorder, tokens: Sequence[int], sense: Sense) -> None:
    """To the words that are linked to its entry and have no sense yet. The rest are counted in `unchanged`."""
    for ids in chunks(tokens):
        wanted = {pk: new for pk, old in DECISIONS.read(ids).items() if (new := _with_sense(log, old, sense))}
        log.action.words += log.change(DECISIONS, wanted)
    log.action.result["unchanged"] = len(tokens) - log.action.words
    words = counted(log.action.words, "word")
    log.action.summary = f"Gave {words} of {isolated(str(sense.entry))} the sense “{isolated(str(sense)[:80])}”"


def _with_sense(log: Recorder, old: Decision, sense: Sense) -> Decision | None:
    """A link keeps its author, and the log names who gave its sense. One that nobody had seen becomes this person's."""
    waiting = [link for link in old["links"] if link["entry"] == sense.entry_id and link["sense"] is None]
    if not waiting:
        return None
    if old["origin"] == Origin.UNSEEN and len(old["links"]) == 1:
        return decision(log, [reading(sense.entry_id, sense.pk)])
    return {**old, "links": [{**link, "sense": sense.pk} if link in waiting else link for link in old["links"]]}
