"""Suggestions for words: the newest model's ranking, with all that has happened since laid over it."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, groupby, repeat
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, Self, TypedDict

from annotate.corpus.concordance import tokens_around
from annotate.dictionary.evidence import Citations, with_targets
from annotate.learning.current_model import SHOWN, CurrentModel, current_model
from annotate.learning.labels import entry_ids
from annotate.learning.surveys import Section
from annotate.linking.blind import held, own_labels
from annotate.linking.blind_drafts import own_drafts
from annotate.linking.details import Details, Passage, Question, favour_senses, fill_in, no_details, word_of
from annotate.linking.since_model import add_links, spread_corrections, spread_new_entries
from annotate.models import Project, Token
from annotate.models.texts import WORD_STATES
from lexicon.articles import pointer_targets
from lexicon.models import Entry
from lexicon.selectors import summarize, surviving_entries
from models_engine.linking.base import NEW_HEADWORD
from models_engine.linking.data import Candidate, Label, Word
from models_engine.linking.recent import RecentLinks
from models_engine.linking.stems import Affixes
from models_engine.linking.whole_readings import JOINER, parts_of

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


class FurtherPart(TypedDict):
    """An entry as in a search, or with no id a headword that the dictionary lacks."""

    id: int | None
    source_id: str | None
    headword: str
    homograph: int | None
    pos: str
    root: str
    gloss: str
    short_gloss: str
    status: str
    link: Details


class Suggestion(Details):
    entry: int | None
    """None for a headword that the dictionary lacks."""
    source_id: str | None
    headword: str
    homograph: int | None
    entry_pos: str
    gloss: str
    short_gloss: str
    also: list[FurtherPart]
    """The further entries of a word of several parts."""
    p: float
    reason: str
    seen: int
    """How often this form has been linked so."""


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


class _Offer(NamedTuple):
    """A suggestion, with what it was made from."""

    suggestion: Suggestion
    candidate: Candidate
    entries: Sequence[Entry | None]

    def questions(self, form: str) -> list[Question]:
        answers: list[Details] = [self.suggestion, *(part["link"] for part in self.suggestion["also"])]
        parts = _parts(form, self.candidate)
        return [
            Question(*part, entry, answer) for part, entry, answer in zip(parts, self.entries, answers, strict=True)
        ]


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
        self._drafts = own_drafts(project, viewer).in_bulk() if viewer else {}
        self.has_blind_drafts = bool(self._drafts)
        self.blind_words: Collection[int] = ()
        """Only these tokens are offered the viewer's blind drafts."""
        by_key = _entries_by_key(project, keys | set(map(key, proposals)))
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
            candidates = [_with_entry(c, by_key.get(key(c.lemma), ())) if c.entry is None else c for c in candidates]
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
        ids = {pk for candidates in self._current.values() for c in candidates for pk in entry_ids(c.entry)}
        entries, with_cuts = surviving_entries(ids), self._project.records_parts
        targets = pointer_targets(self._project.dictionary, entries.values())
        entries |= {target.pk: target for target in targets.values()}
        cited = Citations(self._project, [word.token for word in self._current])
        in_blind_work = entries | self._drafts
        offers = {
            word: _offers(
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
    offers: Mapping[Occurrence, Sequence[_Offer]],
    context: Mapping[Occurrence, list[Candidate]],
) -> Iterator[Passage]:
    """The sentence with each word's first suggestion, and then each likely rival between its neighbours' first."""
    firsts: list[Passage] = [
        offers[word][0].questions(word.form)
        if offers.get(word)
        else [Word(form, Label(own.entry, own.lemma)) for form, own in _parts(word.form, context[word][0])]
        for word in sentence
    ]
    yield [part for word in firsts for part in word]
    for at, word in enumerate(sentence):
        for rival in offers.get(word, ())[1:]:
            if rival.suggestion["p"] >= _LEAST_P_WITH_DETAILS:
                sides = firsts[max(at - _NEIGHBOURS, 0) : at], firsts[at + 1 : at + 1 + _NEIGHBOURS]
                before, after = ([word_of(part) for each in side for part in each] for side in sides)
                yield [*before, *rival.questions(word.form), *after]


def _parts(form: str, candidate: Candidate) -> list[tuple[str, Candidate]]:
    """Each part's form and its own candidate. Where the cut is not known, its headword stands for its form."""
    if parts := parts_of(candidate):
        return [(letters or own[0].lemma, own[0]) for letters, own in parts]
    if len(ids := entry_ids(candidate.entry)) < 2:
        return [(form, candidate)]
    lemmas = chain(candidate.lemma.split(JOINER), repeat(form))
    return [(lemma, Candidate(str(pk), lemma, 1.0)) for pk, lemma in zip(ids, lemmas, strict=False)]


def forms_reached(project: Project, since: int, forms: Iterable[str]) -> set[str]:
    """Those of these forms that share a stem with a correction made after this action."""
    model = current_model(project)
    recent = RecentLinks(project.dictionary.folding, model and model.affixes)
    spread_corrections(recent, project, since)
    return set(filter(recent.reaches, forms))


def as_suggestions(candidates: Sequence[Candidate]) -> list[Suggestion | None]:
    """Each candidate as it is, or None where its entry is gone."""
    entries = surviving_entries({pk for candidate in candidates for pk in entry_ids(candidate.entry)})
    return [next((offer.suggestion for offer in _offers([each], entries)), None) for each in candidates]


def new_headword(form: str) -> Suggestion:
    """The suggestion of last resort."""
    return _suggestion(own_headword(form), [None], with_cuts=False)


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


def _entries_by_key(project: Project, keys: Collection[str]) -> dict[str, list[Entry]]:
    entries = Entry.objects.filter(dictionary=project.dictionary_id, key__in=keys).live().only("key", "headword")
    by_key = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry.pk):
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


def _offers(
    candidates: Iterable[Candidate], entries: Mapping[int, Entry], *, with_cuts: bool = False, first: int | None = None
) -> list[_Offer]:
    """Entries that were merged since count as one, and those that were removed drop out.

    The likeliest new headword stays however far down it comes, as a new entry is filled in from it.
    """
    found: dict[tuple[int, ...] | str, tuple[Candidate, list[Entry | None]]] = {}
    for candidate in candidates:
        ids = entry_ids(candidate.entry)
        if any(pk and pk not in entries for pk in ids):
            continue
        parts = [entries.get(pk) for pk in ids]
        identity = tuple([entry.pk if entry else 0 for entry in parts]) or candidate.lemma
        if same := found.get(identity):
            candidate = replace(same[0], p=min(1.0, same[0].p + candidate.p))
        found[identity] = candidate, parts or [None]
    order = sorted(found, key=lambda identity: (identity != (first,), -found[identity][0].p))
    likeliest_new = next((identity for identity in order if not all(found[identity][1])), None)
    shown = order[:SHOWN] + [identity for identity in order[SHOWN:] if identity is likeliest_new]
    return [_Offer(_suggestion(*found[identity], with_cuts=with_cuts), *found[identity]) for identity in shown]


def _suggestion(candidate: Candidate, entries: Sequence[Entry | None], *, with_cuts: bool) -> Suggestion:
    entry, lemma, also = entries[0], candidate.lemma, []
    details = no_details(*(with_cuts and candidate.segmentation) or ())
    if len(entries) > 1:
        letters = [part.letters * with_cuts for part in parts_of(candidate)] or [""] * len(entries)
        lemmas = [own.lemma for _, own in _parts("", candidate)]
        lemma, details = lemmas[0], no_details(stem=letters[0])
        also = list(map(_further_part, entries[1:], lemmas[1:], letters[1:]))
    return Suggestion(
        entry=entry.pk if entry else None,
        source_id=entry.source_id if entry else None,
        headword=entry.headword if entry else lemma,
        homograph=entry.homograph if entry else None,
        entry_pos=entry.pos if entry else "",
        gloss=entry.gloss if entry else "",
        short_gloss=entry.short_gloss if entry else "",
        also=also,
        p=round(float(candidate.p), 5),
        reason=candidate.reason,
        seen=candidate.seen,
        **details,
    )


def _further_part(entry: Entry | None, lemma: str, letters: str) -> FurtherPart:
    link = no_details(stem=letters)
    if entry:
        return FurtherPart(**summarize(entry), link=link)
    return FurtherPart(
        id=None,
        source_id=None,
        headword=lemma,
        homograph=None,
        pos="",
        root="",
        gloss="",
        short_gloss="",
        status="",
        link=link,
    )
