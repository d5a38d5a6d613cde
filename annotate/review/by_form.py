"""One form's open words, grouped by the entry suggested for them, the least typical first."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypedDict

import numpy as np

from annotate.corpus.concordance import Line, concordance_lines
from annotate.learning.current_model import current_model
from annotate.linking.blind import without_blind
from annotate.linking.offers import Suggestion
from annotate.linking.suggestions import (
    Knowledge,
    Occurrence,
    bring_up_to_date,
    new_headword,
    suggest,
    suggest_in_place,
)
from annotate.models import Form, Project, State, Token
from annotate.review.guesses import Guesses
from annotate.review.models import Survey
from annotate.review.schedule import fetch_or_rescore

MOST_WORDS = 5000
"""A commoner form takes several rounds."""

_LINES_OF_A_GROUP, _MOST_LINES = 40, 160
_RANKED_ON_REQUEST = 80
_MOST_CHOICES = 9


class Group(TypedDict):
    """`tokens`, `p` and `readings` go together, the least typical word first."""

    suggestion: int
    """Like each of `readings`, a place in the form's `readings`: that of its most typical word."""
    tokens: list[int]
    p: list[float]
    readings: list[int]


class FormReview(TypedDict):
    id: int
    form: str
    occurrences: int
    open: int
    more: bool
    """Whether there are open words beyond these."""
    readings: list[Suggestion]
    """They have no grammar and no sense, as nobody reads those of a whole group."""
    groups: list[Group]
    choices: list[Suggestion]
    """The groups' entries in order, then others that the form might be."""
    lines: list[Line]
    """For the start of each group."""


class _Guess(NamedTuple):
    suggestion: Suggestion
    typicality: float


def review_form(project: Project, form: Form, viewer: int | None) -> FormReview:
    open_words = without_blind(Token.objects.of(project).filter(form=form, state=State.OPEN))
    tokens = list(open_words.values_list("pk", flat=True)[: MOST_WORDS + 1])
    tokens, more = sorted(tokens[:MOST_WORDS]), len(tokens) > MOST_WORDS
    bare = suggest(project, [[Occurrence(0, form.text, form.key)]], viewer=viewer, details=False)[0]
    guesses = _stored_guesses(project, form, tokens, viewer)
    # Words that the worker has not reached: a few are ranked now, and the rest go by the form alone.
    unscored = [pk for pk in tokens if pk not in guesses]
    ranked = suggest_in_place(project, unscored[:_RANKED_ON_REQUEST], viewer, details=False)
    for pk in unscored:
        first = (ranked.get(pk) or bare or [new_headword(form.text)])[0]
        guesses[pk] = _Guess(first, first["p"])
    readings, groups = _grouped(guesses)
    shown = [pk for group in groups for pk in group["tokens"][:_LINES_OF_A_GROUP]]
    return FormReview(
        id=form.pk,
        form=form.text,
        occurrences=form.word_count,
        open=form.open_count,
        more=more,
        readings=readings,
        groups=groups,
        choices=_distinct([*(readings[group["suggestion"]] for group in groups), *bare])[:_MOST_CHOICES],
        lines=concordance_lines(project, shown[:_MOST_LINES]),
    )


def _stored_guesses(project: Project, form: Form, tokens: list[int], viewer: int | None) -> dict[int, _Guess]:
    survey = Survey.objects.filter(project=project).defer("shares").first()
    if not (survey and survey.shards):
        return {}
    shard = fetch_or_rescore(project, survey.shards[form.pk % len(survey.shards)], Guesses.load)
    if shard is None:
        return {}
    rows = np.flatnonzero(shard.form == form.pk)
    rows = rows[np.isin(shard.token[rows], tokens)]
    # Newer links bear alike on all words with the same guess, so each distinct guess is brought up to date once.
    cases: dict[tuple[int, float], int] = {}
    words = [
        (token, p, cases.setdefault((reading, round(p, 3)), -len(cases)))
        for token, reading, p in zip(
            *(column[rows].tolist() for column in (shard.token, shard.reading, shard.p)), strict=True
        )
    ]
    model = current_model(project)
    current = bring_up_to_date(
        project,
        {Occurrence(case, form.text, form.key): [shard.candidate(*guess)] for guess, case in cases.items()},
        Knowledge(survey.last_action, survey.last_entry),
        viewer,
        model and model.affixes,
    )
    return {token: _Guess(current[case][0], p) for token, p, case in words if current[case]}


def _grouped(guesses: dict[int, _Guess]) -> tuple[list[Suggestion], list[Group]]:
    readings: list[Suggestion] = []
    places: dict[tuple[object, ...], int] = {}
    members: dict[tuple[object, ...], list[tuple[float, float, int, int]]] = defaultdict(list)
    for token, (suggestion, typicality) in guesses.items():
        target = _target(suggestion)
        if (place := places.setdefault(target, len(places))) == len(readings):
            readings.append(suggestion)
        members[target].append((suggestion["p"], typicality, token, place))
    groups = [
        Group(
            suggestion=words[-1][3],
            tokens=[word[2] for word in words],
            p=[word[0] for word in words],
            readings=[word[3] for word in words],
        )
        for words in sorted(map(sorted, members.values()), key=len, reverse=True)
    ]
    return readings, groups


def _target(suggestion: Suggestion) -> tuple[object, ...]:
    """Its entries and its cut: all that a group's heading shows."""
    further = [(part["id"] or part["headword"], part["link"]["stem"]) for part in suggestion["also"]]
    return suggestion["entry"] or suggestion["headword"], suggestion["prefix"], suggestion["stem"], *further


def _distinct(suggestions: Iterable[Suggestion]) -> list[Suggestion]:
    first: dict[tuple[object, ...], Suggestion] = {}
    for suggestion in suggestions:
        first.setdefault(_target(suggestion), suggestion)
    return list(first.values())
