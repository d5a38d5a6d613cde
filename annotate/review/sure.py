"""Accept, unseen, the guesses whose probability reaches a threshold."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

import numpy as np
from django.db.models import Q
from numpy.typing import NDArray

from annotate.corpus.concordance import Line, concordance_lines
from annotate.learning.current_model import current_version
from annotate.learning.held_out import THRESHOLDS
from annotate.linking.decisions import counted, decide, decision, reading
from annotate.linking.offers import Suggestion
from annotate.linking.suggestions import as_suggestions
from annotate.log.recorder import Recorder
from annotate.models import BlindDecision, Document, Origin, Project, State, Token
from annotate.review.guesses import Guesses, Scored
from annotate.review.models import Sheet
from annotate.review.schedule import fetch_or_rescore
from annotate.review.scoring import coverage
from db.among import among
from db.database import chunks
from lexicon.models import Entry, Status

SAMPLE_SIZE = 50
MOST_WORDS = 100_000
"""One action covers sheets with at most so many open words, as others cannot save while it is written."""

_MOST_SHEETS = 200
_WEIGHT_OF_OWN_ESTIMATE = 200
"""In held-out links."""


class Level(TypedDict):
    threshold: float
    words: int
    expected_wrong: float
    held_out: int
    """How many trusted links were guessed as surely while they were withheld."""
    held_out_wrong: int


class Sampled(TypedDict):
    line: Line
    form_id: int
    suggestion: Suggestion


class SureWords(TypedDict):
    levels: list[Level]
    threshold: float
    words: int
    """How many one action would accept now. In a large corpus, the level's other words take further actions."""
    expected_wrong: float
    sample: list[Sampled]


@dataclass(frozen=True)
class Scope:
    threshold: float
    document: Document | None = None
    except_forms: Collection[int] = ()


class _Batch(NamedTuple):
    sheets: list[Sheet]
    words: Guesses
    """Those that could be accepted now, at some threshold."""
    later: list[Sheet]


def sure_words(project: Project, scope: Scope, seed: int) -> SureWords:
    """What accepting would do, with a random sample of it."""
    batch = _batch(project, scope)
    words = batch.words
    rows = np.flatnonzero(words.p >= scope.threshold)
    sample = np.random.default_rng(seed).choice(rows, min(SAMPLE_SIZE, len(rows)), replace=False).tolist()
    suggestions = as_suggestions([words.candidate(words.reading[row], float(words.p[row])) for row in sample])
    lines = {line["token"]: line for line in concordance_lines(project, words.token[sample].tolist())}
    covered, held_out = np.array(coverage(words.p), np.float64), _held_out(project)
    return SureWords(
        levels=levels(sum(map(_still_sure, batch.later), covered), held_out),
        threshold=scope.threshold,
        words=len(rows),
        expected_wrong=levels(covered, held_out)[THRESHOLDS.index(scope.threshold)]["expected_wrong"],
        sample=[
            Sampled(line=lines[token], form_id=int(words.form[row]), suggestion=suggestion)
            for row, suggestion in zip(sample, suggestions, strict=True)
            if (token := int(words.token[row])) in lines and suggestion
        ],
    )


def accept_sure(log: Recorder, scope: Scope) -> None:
    batch = _batch(log.project, scope)
    words = batch.words.take(batch.words.p >= scope.threshold)
    # The entry alone: the probability that was accepted says nothing of grammar, sense or cut.
    entries = [int(words.candidate(place).entry or 0) for place in range(len(words.readings))]
    decisions = [decision(log, [reading(entry)], Origin.UNSEEN) for entry in entries]
    rows = zip(words.token.tolist(), words.form.tolist(), words.reading.tolist(), strict=True)
    for chunk in chunks(rows):
        # A word may have been corrected or joined to another since it was scored.
        now = set(Token.objects.filter(among("pk", (row[0] for row in chunk))).values_list("pk", "form", "state"))
        decide(log, {pk: decisions[place] for pk, form, place in chunk if (pk, form, State.OPEN) in now}, "skip")
    not_yet = Q(accepted_from=None) | Q(accepted_from__gt=scope.threshold)
    Sheet.objects.filter(not_yet, pk__in=[sheet.pk for sheet in batch.sheets]).update(accepted_from=scope.threshold)
    log.action.result["threshold"] = scope.threshold
    log.action.summary = f"Accepted {counted(log.action.words, 'word')} unseen, at {100 * scope.threshold:g}% or more"


def _batch(project: Project, scope: Scope) -> _Batch:
    """As many sheets as one action takes, in reading order; those with nothing to give come last."""
    sheets = Sheet.objects.filter(project=project, document__ready=True, open_count__gt=0).order_by(
        "document", "number"
    )
    if scope.document:
        sheets = sheets.filter(document=scope.document)
    level = THRESHOLDS.index(scope.threshold)
    ordered = sorted(sheets, key=lambda sheet: _still_sure(sheet)[level, 0] == 0)
    fitting = int((np.cumsum([sheet.open_count for sheet in ordered[:_MOST_SHEETS]]) <= MOST_WORDS).sum())
    taken, later = ordered[:fitting], ordered[fitting:]
    parts, guessed = [], [np.zeros(0, np.int64)]
    for sheet in taken:
        if scored := fetch_or_rescore(project, sheet.file, Scored.load):
            parts.append(scored.guesses.take(rows := scored.acceptable & (scored.guesses.p >= min(THRESHOLDS))))
            guessed.append(scored.guessed[rows])
    words = Guesses.joined(parts)
    standing = _still_standing(project, taken, words, np.concatenate(guessed))
    return _Batch(taken, words.take(standing & ~np.isin(words.form, list(scope.except_forms))), later)


def _still_standing(
    project: Project, sheets: list[Sheet], words: Guesses, guessed: NDArray[np.int64]
) -> NDArray[np.bool_]:
    """Which guesses still hold: the word is open, the entry is there, and no one has read the form otherwise."""
    if not sheets:
        return np.zeros(0, bool)
    since, documents = min(sheet.last_action for sheet in sheets), {sheet.document_id for sheet in sheets}
    actions = project.actions.filter(pk__gt=since)
    decided = Token.objects.filter(action__isnull=False, action__in=actions).values_list("pk", flat=True)
    held = BlindDecision.objects.filter(assignee__assignment__document__in=documents).holding()
    gone = Entry.objects.filter(dictionary=project.dictionary_id, status=Status.REMOVED).values_list("pk", flat=True)
    standing = ~np.isin(words.token, [*decided, *held.values_list("token", flat=True)]) & ~np.isin(guessed, list(gone))
    chosen = Token.objects.filter(action__isnull=False, action__in=actions, origin=Origin.PERSON)
    # A form that someone has linked otherwise, or not at all, waits for a model that knows of it.
    entries_of: dict[int, int] = {}
    for form, entry in chosen.values_list("form", "links__entry").distinct():
        entries_of[form] = entry if entry and form not in entries_of else 0
    rows = np.flatnonzero(np.isin(words.form, list(entries_of)))
    standing[rows] &= guessed[rows] == np.array([entries_of[form] for form in words.form[rows].tolist()], np.int64)
    return standing


def _still_sure(sheet: Sheet) -> NDArray[np.float64]:
    """A sheet's coverage without opening its file, less what has been accepted from it."""
    sure = np.array(sheet.sure, np.float64)
    return sure if sheet.accepted_from is None else (sure - sure[THRESHOLDS.index(sheet.accepted_from)]).clip(0)


def _held_out(project: Project) -> NDArray[np.float64]:
    """Like a coverage: for each threshold, the held-out guesses that reached it, and the errors among them."""
    version = current_version(project)
    measured = {row["threshold"]: row for row in version.report.get("thresholds", ())} if version else {}
    rows = [measured.get(threshold, {"total": 0, "right": 0}) for threshold in THRESHOLDS]
    return np.array([(row["total"], row["total"] - row["right"]) for row in rows], np.float64)


def levels(covered: NDArray[np.float64], held_out: NDArray[np.float64]) -> list[Level]:
    """Between two thresholds, the rate of error is the held-out one, drawn to the model’s own where links are few.

    A model's last decimals flatter it: it knows nothing of the slips and disagreements in any scholar's links.
    """
    (words, own_errors), (tried, errors) = (np.diff(each, axis=0, prepend=0).T for each in (covered, held_out))
    expected = (errors * words + _WEIGHT_OF_OWN_ESTIMATE * own_errors) / (tried + _WEIGHT_OF_OWN_ESTIMATE)
    rows = zip(THRESHOLDS, covered[:, 0], np.cumsum(expected).tolist(), held_out, strict=True)
    return [
        Level(
            threshold=threshold, words=int(count), expected_wrong=wrong, held_out=int(total), held_out_wrong=int(missed)
        )
        for threshold, count, wrong, (total, missed) in rows
    ]
