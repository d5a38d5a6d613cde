"""Suggestions for words: the newest model's ranking, with all that has happened since laid over it."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple, TypedDict

from annotate.corpus.concordance import tokens_around
from annotate.learning.current_model import SHOWN, CurrentModel, current_model
from annotate.learning.labels import entry_ids
from annotate.learning.surveys import Section
from annotate.linking.blind import hidden_drafts, own_labels
from annotate.linking.since_model import add_links, spread_corrections, spread_new_entries
from annotate.models import Project, Token
from annotate.models.texts import WORD_STATES
from lexicon.models import Entry
from lexicon.selectors import EntrySummary, summarize, surviving_entries
from models_engine.linking.base import NEW_HEADWORD
from models_engine.linking.data import Candidate
from models_engine.linking.recent import RecentLinks
from models_engine.linking.stems import Affixes

logger = logging.getLogger(__name__)

_NEIGHBOURS = 4
_P_OF_SAME_SPELLING = 0.6
"""What an entry that the model has not seen gets for being spelled like the word."""


class Occurrence(NamedTuple):
    token: int
    form: str
    key: str


class Suggestion(TypedDict):
    entry: int | None
    """None for a headword that the dictionary lacks."""
    source_id: str | None
    headword: str
    homograph: int | None
    entry_pos: str
    gloss: str
    also: list[EntrySummary]
    """The further entries of a contraction."""
    p: float
    reason: str
    seen: int
    """How often this form has been linked so."""
    pos: str
    tags: str
    prefix: str
    stem: str
    suffix: str


class Knowledge(NamedTuple):
    """The last action and the last entry that a model has learned from."""

    last_action: int = 0
    last_entry: int = 0


def suggest(
    project: Project,
    sentences: Sequence[Sequence[Occurrence]],
    only: Collection[int] | None = None,
    viewer: int | None = None,
    section: Section | None = None,
) -> dict[int, list[Suggestion]]:
    """Ranked suggestions by token, for every word of these sentences or for `only` some.

    `viewer` is a user's id. Their own blind links count, and the entries that their counterparts have made do not.
    With the `section` that the sentences are in, they are ranked on the evidence of all its text.
    """
    if only is not None:
        sentences = [sentence for sentence in sentences if any(word.token in only for word in sentence)]
    words = [word for sentence in sentences for word in sentence if only is None or word.token in only]
    if not words:
        return {}
    model = current_model(project)
    try:
        ranked = _rank(project, model, sentences, section)
    except Exception:
        # It ran when it was loaded, so these words are the cause, and the same links would give the same model.
        logger.exception("The model of %s failed. These words go by their links and spelling alone.", project.slug)
        model, ranked = None, _rank(project, None, sentences, section)
    knowledge = Knowledge(model.version.last_action, model.version.last_entry) if model else Knowledge()
    return bring_up_to_date(
        project, {word: ranked[word.token] for word in words}, knowledge, viewer, model and model.affixes
    )


def suggest_in_place(
    project: Project, token_ids: Collection[int], viewer: int | None = None
) -> dict[int, list[Suggestion]]:
    """The same for a few scattered words, each among its neighbours."""
    around = tokens_around(Token.objects.filter(pk__in=token_ids).values_list("document", "position"), _NEIGHBOURS)
    rows = around.filter(state__in=WORD_STATES).values_list("sentence", "position", "pk", "form__text", "form__key")
    sentences = [[Occurrence(*row[2:]) for row in words] for _, words in groupby(sorted(rows), key=lambda row: row[0])]
    return suggest(project, sentences, set(token_ids), viewer)


def bring_up_to_date(
    project: Project,
    ranked: Mapping[Occurrence, list[Candidate]],
    knowledge: Knowledge,
    viewer: int | None = None,
    affixes: Affixes | None = None,
) -> dict[int, list[Suggestion]]:
    """Lay the links and entries that a model has not seen over its candidates."""
    proposals = {c.lemma for candidates in ranked.values() for c in candidates if c.entry is None}
    keys = {word.key for word in ranked}
    hidden = hidden_drafts(project, viewer) if viewer else set()
    by_key = _entries_by_key(project, keys | set(map(project.dictionary.key, proposals)), hidden)
    recent = RecentLinks(project.dictionary.folding, affixes)
    spread_new_entries(recent, project, knowledge.last_entry, hidden)
    spread_corrections(recent, project, knowledge.last_action)
    add_links(recent, project, knowledge.last_action, keys)
    for (form, label), count in own_labels(project, viewer, keys).items() if viewer else ():
        recent.add(form, label, count)
    current = {}
    for word, candidates in ranked.items():
        candidates = [
            _with_entry(c, by_key.get(project.dictionary.key(c.lemma), ())) if c.entry is None else c
            for c in candidates
        ]
        unknown = [entry for entry in by_key.get(word.key, ()) if entry.pk > knowledge.last_entry]
        current[word.token] = recent.apply(word.form, _with_new_entries(candidates, unknown))
    entries = surviving_entries({pk for each in current.values() for c in each for pk in entry_ids(c.entry)} - hidden)
    return {token: _suggestions(candidates, entries) for token, candidates in current.items()}


def forms_reached(project: Project, since: int, forms: Iterable[str]) -> set[str]:
    """Those of these forms that share a stem with a correction made after this action."""
    model = current_model(project)
    recent = RecentLinks(project.dictionary.folding, model and model.affixes)
    spread_corrections(recent, project, since)
    return set(filter(recent.reaches, forms))


def as_suggestions(candidates: Sequence[Candidate]) -> list[Suggestion | None]:
    """Each candidate as it is, or None where its entry is gone."""
    entries = surviving_entries({pk for candidate in candidates for pk in entry_ids(candidate.entry)})
    return [next(iter(_suggestions([candidate], entries)), None) for candidate in candidates]


def new_headword(form: str) -> Suggestion:
    """The suggestion of last resort."""
    return _suggestion(_own_headword(form), [])


def _own_headword(form: str) -> Candidate:
    return Candidate(None, form, 0.1, NEW_HEADWORD)


def _rank(
    project: Project, model: CurrentModel | None, sentences: Sequence[Sequence[Occurrence]], section: Section | None
) -> dict[int, list[Candidate]]:
    words = [word for sentence in sentences for word in sentence]
    if model is None:
        return {word.token: [_own_headword(word.form)] for word in words}
    forms = [tuple(word.form for word in sentence) for sentence in sentences]
    ranked = model.rankings.rank(forms, model.surveys.of(project, section))
    return dict(zip((word.token for word in words), (c for sentence in ranked for c in sentence), strict=True))


def _entries_by_key(project: Project, keys: Collection[str], hidden: Collection[int]) -> dict[str, list[Entry]]:
    entries = Entry.objects.filter(dictionary=project.dictionary_id, key__in=keys).live().only("key", "headword")
    by_key = defaultdict(list)
    for entry in sorted(entries.exclude(pk__in=hidden), key=lambda entry: entry.pk):
        by_key[entry.key].append(entry)
    return by_key


def _with_entry(proposal: Candidate, entries: Iterable[Entry]) -> Candidate:
    """A proposed headword may have been given its entry since the model was trained."""
    made = next((entry for entry in entries if entry.headword == proposal.lemma), None)
    return replace(proposal, entry=str(made.pk), reason="a new entry with the expected headword") if made else proposal


def _with_new_entries(candidates: list[Candidate], entries: Sequence[Entry]) -> list[Candidate]:
    if not entries:
        return candidates
    share = _P_OF_SAME_SPELLING * (1 - max((c.p for c in candidates if c.seen), default=0) * 0.9)
    new = {
        str(entry.pk): Candidate(str(entry.pk), entry.headword, share / len(entries), "spelled like the headword")
        for entry in entries
    }
    mixed = []
    for candidate in candidates:
        twin = new.pop(candidate.entry or "", None)
        p = candidate.p * (1 - share)
        mixed.append(replace(candidate, p=p + twin.p, reason=twin.reason) if twin else replace(candidate, p=p))
    return sorted([*mixed, *new.values()], key=lambda candidate: -candidate.p)


def _suggestions(candidates: Iterable[Candidate], entries: dict[int, Entry]) -> list[Suggestion]:
    """Entries that were merged since count as one, and those that were removed drop out.

    The likeliest new headword stays however far down it comes, as a new entry is filled in from it.
    """
    found: dict[tuple[int, ...] | str, Suggestion] = {}
    for candidate in candidates:
        ids = entry_ids(candidate.entry)
        if any(pk not in entries for pk in ids):
            continue
        parts = [entries[pk] for pk in ids]
        identity = tuple(entry.pk for entry in parts) or candidate.lemma
        if identity in found:
            found[identity]["p"] = min(1.0, found[identity]["p"] + candidate.p)
        else:
            found[identity] = _suggestion(candidate, parts)
    ranked = sorted(found.values(), key=lambda suggestion: -suggestion["p"])
    likeliest_new = next((suggestion for suggestion in ranked if suggestion["entry"] is None), None)
    return ranked[:SHOWN] + [suggestion for suggestion in ranked[SHOWN:] if suggestion is likeliest_new]


def _suggestion(candidate: Candidate, parts: Sequence[Entry]) -> Suggestion:
    entry = parts[0] if parts else None
    prefix, stem, suffix = candidate.segmentation or ("", "", "")
    return Suggestion(
        entry=entry.pk if entry else None,
        source_id=entry.source_id if entry else None,
        headword=entry.headword if entry else candidate.lemma,
        homograph=entry.homograph if entry else None,
        entry_pos=entry.pos if entry else "",
        gloss=entry.gloss if entry else "",
        also=[summarize(part) for part in parts[1:]],
        p=round(float(candidate.p), 5),
        reason=candidate.reason,
        seen=candidate.seen,
        pos=candidate.pos,
        tags=candidate.tags,
        prefix=prefix,
        stem=stem,
        suffix=suffix,
    )
