"""Gather a pass's sheets into what the pages read, so that none of them has to go through the corpus."""

import math

import numpy as np
from django.utils import timezone
from numpy.typing import NDArray

from annotate.models import Project
from annotate.review.doubt_finding import DoubtFinder
from annotate.review.guesses import Guesses, Scored, Standing
from annotate.review.models import Doubt, Sheet, Survey
from annotate.review.schedule import GUESSES, fetch_or_rescore, schedule_scoring
from db.database import insert_rows

WORDS_IN_A_SHARD = 25_000
_SHARES_KEPT = 5000


def gather(project: Project) -> None:
    sheets = Sheet.objects.filter(project=project)
    scored_sheets = list(sheets.exclude(file="").order_by("document", "number"))
    finder, open_parts, guessed_parts = DoubtFinder(project), [], [np.zeros(0, np.int64)]
    for sheet in scored_sheets:
        if scored := fetch_or_rescore(project, sheet.file, Scored.load):
            finder.read(scored)
            open_parts.append(scored.guesses.take(is_open := scored.standing == Standing.OPEN))
            guessed_parts.append(scored.guessed[is_open])
    open_words = Guesses.joined(open_parts)
    del open_parts
    findings = {
        "shards": _store_by_form(project, open_words),
        "shares": _leading_shares(open_words.form, np.concatenate(guessed_parts)),
        "last_action": min((sheet.last_action for sheet in scored_sheets), default=0),
        "last_entry": min((sheet.last_entry for sheet in scored_sheets), default=0),
    }
    doubts = [(project.pk, *doubt) for doubt in finder.doubts()]
    with GUESSES.switching(project):
        Doubt.objects.filter(project=project).delete()
        insert_rows(Doubt, ["project", "kind", "token", "linked", "rival", "p", "witness"], doubts)
        survey, _ = Survey.objects.update_or_create(project=project, defaults=findings | {"finished": timezone.now()})
        if survey.again:
            schedule_scoring(project)


def _store_by_form(project: Project, words: Guesses) -> list[str]:
    count = max(1, math.ceil(len(words.token) / WORDS_IN_A_SHARD))
    shard = words.form % count
    order = np.argsort(shard, kind="stable")
    parts = np.split(order, np.searchsorted(shard[order], np.arange(1, count)))
    return [GUESSES.store(project, f"forms-{number}", words.take(rows).save) for number, rows in enumerate(parts)]


def _leading_shares(form: NDArray[np.int64], guessed: NDArray[np.int64]) -> dict[str, float]:
    forms, place, totals = np.unique(form, return_inverse=True, return_counts=True)
    entries, entry = np.unique(guessed, return_inverse=True)
    pairs, counts = np.unique(place * len(entries) + entry, return_counts=True)
    leading = np.zeros(len(forms), np.int64)
    np.maximum.at(leading, pairs // max(len(entries), 1), counts)
    divided = np.flatnonzero(leading < totals)
    commonest = divided[np.argsort(-totals[divided], kind="stable")[:_SHARES_KEPT]]
    return {str(forms[row]): round(float(leading[row] / totals[row]), 4) for row in commonest}
