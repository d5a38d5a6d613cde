"""Suggestions for words: the newest model's ranking, with all that has happened since laid over it."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, Self

from annotate.corpus.concordance import tokens_around
from annotate.dictionary.evidence import Citations, with_targets
from annotate.learning.current_model import CurrentModel, current_model
from annotate.learning.labels import entry_ids
from annotate.learning.surveys import Section
from annotate.linking.blind import held, own_labels
from annotate.linking.blind_drafts import own_drafts
from annotate.linking.details import Passage, favour_senses, fill_in, word_of
from annotate.linking.offers import Offer, Suggestion, candidate_parts, offers_of, suggestion_of
from annotate.linking.since_model import add_links, spread_corrections, spread_new_entries
from annotate.models import Project, Token
from annotate.models.texts import WORD_STATES
from db.prepared import Prepared, Slot, any_of
from lexicon.articles import pointer_targets
from lexicon.models import Entry
from lexicon.selectors import BriefEntry, surviving_briefs
from models_engine.linking.base import NEW_HEADWORD
from models_engine.linking.data import Candidate, Label, Word
from models_engine.linking.recent import RecentLinks
from models_engine.linking.stems import Affixes

if TYPE_CHECKING:
    from models_engine.linking.pipeline import Pipeline

logger = logging.getLogger(__name__)

_NEIGHBOURS = 4
_LEAST_P_WITH_DETAILS = 0.01
"""The reader hides less likely candidates."""
_P_OF_OWN_HEADWORD = 0.1
_P_OF_SAME_SPELLING = 0.6
"""What an entry that the model has not seen gets for being spelled like the word."""


class Occurrence(NamedTuple):
    token: int
    """For a word out of its place, any number that is not above 0."""
    form: str
    key: str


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
    *,
    details: bool = True,
) -> dict[int, list[Suggestion]]:
    """Ranked suggestions by token, for every word of these sentences or for `only` some.

    `viewer` is a user's id. Their own blind links count, and in their blind passages so do their own drafts.
    With the `section` that the sentences are in, they are ranked on the evidence of all its text.
    Without `details` they have no grammar and no sense, whatever the project records.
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
    overlay = Overlay.of_model(project, model, {word: ranked[word] for word in words}, viewer)
    if section and overlay.has_blind_drafts:
        overlay.blind_words = set(held([word.token for word in words]))
    return overlay.suggestions(sentences if details else (), ranked)


def suggest_in_place(
    project: Project, token_ids: Collection[int], viewer: int | None = None, *, details: bool = True
) -> dict[int, list[Suggestion]]:
    """The same for a few scattered words, each among its neighbours."""
    return suggest(project, sentences_around(token_ids), set(token_ids), viewer, details=details)


def sentences_around(token_ids: Collection[int], width: int = _NEIGHBOURS) -> list[list[Occurrence]]:
    """The words near these tokens, in the tokens' own sentences."""
    around = tokens_around(Token.objects.filter(pk__in=token_ids).values_list("document", "position"), width)
    rows = around.filter(state__in=WORD_STATES).values_list("sentence", "position", "pk", "form__text", "form__key")
    sentences = [[Occurrence(*row[2:]) for row in words] for _, words in groupby(sorted(rows), key=lambda row: row[0])]
    return [sentence for sentence in sentences if any(word.token in token_ids for word in sentence)]


def bring_up_to_date(
    project: Project,
    ranked: Mapping[Occurrence, list[Candidate]],
    knowledge: Knowledge,
    viewer: int | None = None,
    affixes: Affixes | None = None,
) -> dict[int, list[Suggestion]]:
    """Lay the links and entries that a model has not seen over its candidates."""
    return Overlay(project, ranked, knowledge, viewer, affixes).suggestions()


class Overlay:
    """Some words' candidates, with the links and entries that their model has not seen laid over them."""

    def __init__(
        self,
        project: Project,
        ranked: Mapping[Occurrence, list[Candidate]],
        knowledge: Knowledge,
        viewer: int | None = None,
        affixes: Affixes | None = None,
        pipeline: "Pipeline | None" = None,
    ) -> None:
        self._project, self._pipeline, key = project, pipeline, project.dictionary.key
        proposals = {c.lemma for candidates in ranked.values() for c in candidates if c.entry is None}
        keys = {word.key for word in ranked}
        self._drafts = {draft.pk: BriefEntry.of(draft) for draft in (own_drafts(project, viewer) if viewer else ())}
        self.has_blind_drafts = bool(self._drafts)
        self.blind_words: Collection[int] = ()
        """Only these tokens are offered the viewer's blind drafts."""
        proposal_keys = {lemma: key(lemma) for lemma in proposals}
        by_key = _entries_by_key(project, keys.union(proposal_keys.values()))
        self._recent = recent = RecentLinks(project.dictionary.folding, affixes)
        spread_new_entries(recent, project, knowledge.last_entry)
        for draft in self._drafts.values():
            recent.spread(draft.headword, Label(str(draft.pk), draft.headword))
        spread_corrections(recent, project, knowledge.last_action)
        add_links(recent, project, knowledge.last_action, keys)
        for (form, label), count in own_labels(project, viewer, keys).items() if viewer else ():
            recent.add(form, label, count)
        self._current: dict[Occurrence, list[Candidate]] = {}
        self._first: dict[Occurrence, int] = {}
        for word, candidates in ranked.items():
            candidates = [c if c.entry else _with_entry(c, by_key.get(proposal_keys[c.lemma], ())) for c in candidates]
            unknown = [entry for entry in by_key.get(word.key, ()) if entry.pk > knowledge.last_entry]
            self._current[word] = recent.apply(word.form, _with_new_entries(candidates, unknown))

    @classmethod
    def of_model(
        cls,
        project: Project,
        model: CurrentModel | None,
        ranked: Mapping[Occurrence, list[Candidate]],
        viewer: int | None,
    ) -> Self:
        if model is None:
            return cls(project, ranked, Knowledge(), viewer)
        knowledge = Knowledge(model.version.last_action, model.version.last_entry)
        return cls(project, ranked, knowledge, viewer, model.affixes, model.pipeline)

    def as_one_part(self, word: Occurrence, chosen: Entry | None) -> None:
        """Drop the readings that cut this word, and put the entry that a person has chosen first."""
        candidates = [c for c in self._current[word] if len(entry_ids(c.entry)) < 2] or [own_headword(word.form)]
        if chosen:
            self._first[word] = chosen.pk
            candidates.append(Candidate(str(chosen.pk), chosen.headword, 0.0, "chosen"))
        self._current[word] = candidates

    def suggestions(
        self,
        sentences: Sequence[Sequence[Occurrence]] = (),
        context: Mapping[Occurrence, list[Candidate]] = MappingProxyType({}),
    ) -> dict[int, list[Suggestion]]:
        """By token. Given the words' sentences and their neighbours' candidates, they get grammar and senses."""
        named = {c.entry for candidates in self._current.values() for c in candidates}
        ids = {pk for entry in named for pk in entry_ids(entry)}
        entries, with_cuts = surviving_briefs(ids), self._project.records_parts
        targets = pointer_targets(self._project.dictionary, entries.values())
        entries |= {target.pk: BriefEntry.of(target) for target in targets.values()}
        cited = Citations(self._project, [word.token for word in self._current])
        in_blind_work = entries | self._drafts
        offers = {
            word: offers_of(
                cited.weighed(word.token, with_targets(candidates, targets)),
                in_blind_work if word.token in self.blind_words else entries,
                with_cuts=with_cuts,
                first=self._first.get(word),
            )
            for word, candidates in self._current.items()
        }
        if sentences and (self._project.records_grammar or self._project.records_senses):
            passages = [passage for sentence in sentences for passage in _passages(sentence, offers, context)]
            fill_in(self._project, self._pipeline, passages, self._recent)
            for word, own in offers.items() if self._project.records_senses else ():
                for answer in (offer.suggestion for offer in own):
                    favour_senses(answer, cited.senses(word.token, answer["entry"] or 0))
        return {word.token: [offer.suggestion for offer in own] for word, own in offers.items()}


def _passages(
    sentence: Sequence[Occurrence],
    offers: Mapping[Occurrence, Sequence[Offer]],
    context: Mapping[Occurrence, list[Candidate]],
) -> Iterator[Passage]:
    """The sentence with each word's first suggestion, and then each likely rival between its neighbours' first."""
    firsts: list[Passage] = [
        offers[word][0].questions(word.form)
        if offers.get(word)
        else [Word(form, Label(own.entry, own.lemma)) for form, own in candidate_parts(word.form, context[word][0])]
        for word in sentence
    ]
    yield [part for word in firsts for part in word]
    for at, word in enumerate(sentence):
        for rival in offers.get(word, ())[1:]:
            if rival.suggestion["p"] >= _LEAST_P_WITH_DETAILS:
                sides = firsts[max(at - _NEIGHBOURS, 0) : at], firsts[at + 1 : at + 1 + _NEIGHBOURS]
                before, after = ([word_of(part) for each in side for part in each] for side in sides)
                yield [*before, *rival.questions(word.form), *after]


def forms_reached(project: Project, since: int, forms: Iterable[str]) -> set[str]:
    """Those of these forms that share a stem with a correction made after this action."""
    model = current_model(project)
    recent = RecentLinks(project.dictionary.folding, model and model.affixes)
    spread_corrections(recent, project, since)
    return set(filter(recent.reaches, forms))


def as_suggestions(candidates: Sequence[Candidate]) -> list[Suggestion | None]:
    """Each candidate as it is, or None where its entry is gone."""
    entries = surviving_briefs({pk for candidate in candidates for pk in entry_ids(candidate.entry)})
    return [next((offer.suggestion for offer in offers_of([each], entries)), None) for each in candidates]


def new_headword(form: str) -> Suggestion:
    """The suggestion of last resort."""
    return suggestion_of(own_headword(form), [None], with_cuts=False)


def own_headword(form: str) -> Candidate:
    return Candidate(None, form, _P_OF_OWN_HEADWORD, NEW_HEADWORD)


def _rank(
    project: Project, model: CurrentModel | None, sentences: Sequence[Sequence[Occurrence]], section: Section | None
) -> dict[Occurrence, list[Candidate]]:
    words = [word for sentence in sentences for word in sentence]
    if model is None:
        return {word: [own_headword(word.form)] for word in words}
    forms = [tuple(word.form for word in sentence) for sentence in sentences]
    ranked = model.rankings.rank(forms, model.surveys.of(project, section))
    return dict(zip(words, (c for sentence in ranked for c in sentence), strict=True))


_entries = Entry.objects.filter(any_of("key", "keys"), dictionary=Slot("dictionary")).live()
_entries_with_keys = Prepared(_entries.values_list("key", *BriefEntry._fields))


def _entries_by_key(project: Project, keys: Collection[str]) -> dict[str, list[BriefEntry]]:
    by_key = defaultdict(list)
    for key, *cells in sorted(_entries_with_keys(dictionary=project.dictionary_id, keys=keys)):
        by_key[key].append(BriefEntry._make(cells))
    return by_key


def _with_entry(proposal: Candidate, entries: Iterable[BriefEntry]) -> Candidate:
    """A proposed headword may have been given its entry since the model was trained."""
    made = next((entry for entry in entries if entry.headword == proposal.lemma), None)
    return replace(proposal, entry=str(made.pk), reason="a new entry with the expected headword") if made else proposal


def _with_new_entries(candidates: list[Candidate], entries: Sequence[BriefEntry]) -> list[Candidate]:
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
