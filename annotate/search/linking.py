"""Link all that a search finds to one entry."""

from collections import Counter
from collections.abc import Iterable, Sequence

from annotate.api.fields import MOST_TOKENS
from annotate.errors import Conflict
from annotate.linking.blind import held
from annotate.linking.decisions import DECISIONS, Decision, Reading, counted, decide, decision, isolated, reading
from annotate.log.recorder import Recorder
from annotate.models import Origin, State
from annotate.models.texts import TRUSTED
from annotate.search.finding import find
from annotate.search.query import Search
from db.database import chunks
from lexicon.models import Entry
from models_engine.common.errors import InputError


def all_hits(search: Search) -> list[int]:
    hits = find(search, MOST_TOKENS + 1, expressions=False)
    if len(hits) > MOST_TOKENS:
        raise InputError(f"This search finds over {MOST_TOKENS:,} words.", "Narrow it, for instance to one text.")
    return hits


def link_found(log: Recorder, tokens: Sequence[int], entry: Entry, *, replace: bool, expected: int | None) -> None:
    """Words that a person or an import has decided otherwise are changed only with `replace`."""
    fates: Counter[str] = Counter(dict.fromkeys(("open", "unseen", "replaced", "kept", "already", "blind"), 0))
    for ids in chunks(tokens):
        blind, current = held(ids), DECISIONS.read(ids)
        alike = _with_same_part_of_speech(entry, (link["entry"] for old in current.values() for link in old["links"]))
        wanted = {}
        for pk, old in current.items():
            fates[fate := "blind" if pk in blind else _fate(old, entry, replace=replace)] += 1
            if fate in ("open", "unseen", "replaced"):
                wanted[pk] = decision(log, [_relinked(old, entry, alike)], Origin.PERSON)
        decide(log, wanted, "overwrite")
    if expected is not None and log.action.words != expected:
        raise Conflict(f"This would now link {counted(log.action.words, 'word')}, not {expected:,}. Preview it again.")
    log.action.result["found"] = dict(fates)
    log.action.summary = f"Linked {counted(log.action.words, 'word')} from a search to {isolated(str(entry))}"


def _fate(old: Decision, entry: Entry, *, replace: bool) -> str:
    if old["origin"] not in TRUSTED:
        return "unseen" if old["state"] == State.LINKED else "open"
    if any(link["entry"] == entry.pk for link in old["links"]):
        return "already"
    return "replaced" if replace else "kept"


def _with_same_part_of_speech(entry: Entry, others: Iterable[int]) -> set[int]:
    return set(Entry.objects.filter(pk__in=set(others), pos=entry.pos).values_list("pk", flat=True))


def _relinked(old: Decision, entry: Entry, alike: set[int]) -> Reading:
    """The segmentation stays, and so do the tags unless the part of speech changes. What nobody has seen goes."""
    if len(old["links"]) != 1 or old["origin"] not in TRUSTED:
        return reading(entry.pk)
    link: Reading = {**old["links"][0], "entry": entry.pk, "sense": None}
    return link if old["links"][0]["entry"] in alike else {**link, "pos": "", "tags": ""}
