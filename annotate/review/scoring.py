"""Guess every word of a corpus, sheet by sheet.

A pass marks all sheets as due and deals them to one lane for each worker. A lane is a chain of short jobs, each of
which puts the next at the back of the queue, so a retraining never waits behind more than one of them.
"""

import math
import time
import zlib
from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

import numpy as np
from django.db import transaction
from django.utils import timezone
from numpy.typing import NDArray

import jobs
from annotate.learning.current_model import CurrentModel, current_model
from annotate.learning.held_out import THRESHOLDS, entry_code
from annotate.learning.labels import joined_ids
from annotate.learning.surveys import Section
from annotate.linking.reading import CONTEXT
from annotate.models import Document, Link, Origin, Project, State, Token
from annotate.models.texts import WORD_STATES
from annotate.review.guesses import Guesses, Scored, Standing, encoded
from annotate.review.models import Sheet, Survey
from annotate.review.schedule import GATHER, GUESSES, SCORE
from db.database import chunks
from jobs.models import Worker
from models_engine.linking import data
from models_engine.linking.data import Word
from models_engine.linking.whole_readings import Ranker

SECONDS_FOR_A_JOB = 3.0


def plan_pass(project: Project) -> None:
    """Begin a pass. One that is under way is finished first, or a busy project might never see the end of any."""
    sizes = Document.objects.of(project).values_list("pk", "token_count")
    wanted = {(document, number) for document, size in sizes for number in range(math.ceil(size / Sheet.TOKENS))}
    sheets = Sheet.objects.filter(project=project)
    present = {(document, number): pk for pk, document, number in sheets.values_list("pk", "document", "number")}
    lanes = max(1, Worker.objects.alive().filter(queue="linker").count())
    with transaction.atomic():
        if sheets.filter(due=True).exists():
            Survey.objects.update_or_create(project=project, defaults={"again": True})
        else:
            Survey.objects.update_or_create(project=project, defaults={"again": False, "started": timezone.now()})
            sheets.update(due=True)
        for ids in chunks(present[place] for place in present.keys() - wanted):
            sheets.filter(pk__in=ids).delete()
        new = sorted(wanted - present.keys())
        Sheet.objects.bulk_create(Sheet(project=project, document_id=pk, number=number) for pk, number in new)
        for lane in range(lanes):
            _continue_lane(project, lane, lanes)


def score_lane(project: Project, lane: int, lanes: int) -> int:
    """Score this lane's due sheets for a few seconds, and return how many."""
    model = current_model(project, waits_for_compiler=True)
    if model is None:
        return 0  # The retraining that is now due takes up the pass again.
    due = Sheet.objects.filter(project=project, due=True)
    own = [sheet for sheet in due.order_by("document", "number") if sheet.pk % lanes == lane]
    deadline, done = time.monotonic() + SECONDS_FOR_A_JOB, 0
    for sheet in own:
        _score_sheet(project, sheet, model)
        done += 1
        if time.monotonic() > deadline:
            break
    if done < len(own):
        _continue_lane(project, lane, lanes)
    elif not due.exists():
        jobs.enqueue(GATHER, project.scope, {"project": project.pk})
    return done


def _continue_lane(project: Project, lane: int, lanes: int) -> None:
    # Jobs of one scope run one at a time, so each lane has its own.
    jobs.enqueue(SCORE, f"{project.scope}:lane:{lane}", {"project": project.pk, "lane": lane, "lanes": lanes})


def _score_sheet(project: Project, sheet: Sheet, model: CurrentModel) -> None:
    start = sheet.number * Sheet.TOKENS
    survey = model.surveys.of(project, Section.at(sheet.document_id, start))
    scored = _scored(model.ranker, survey, sheet.document_id, start)
    Sheet.objects.filter(pk=sheet.pk).update(
        due=False,
        file=GUESSES.store(project, f"document-{sheet.document_id}-{sheet.number}", scored.save),
        last_action=model.version.last_action,
        last_entry=model.version.last_entry,
        open_count=int((scored.standing == Standing.OPEN).sum()),
        sure=coverage(scored.guesses.p[scored.acceptable]),
        accepted_from=None,
    )


def coverage(chances: NDArray[np.float32]) -> list[tuple[int, float]]:
    """For each threshold, how many guesses reach it, and how many of those the model expects to be wrong."""
    return [
        (len(sure), float((1 - sure).sum())) for threshold in THRESHOLDS for sure in [chances[chances >= threshold]]
    ]


class _Row(NamedTuple):
    token: int
    sentence: int
    position: int
    form: int
    text: str
    key: str
    state: str
    origin: str

    @property
    def standing(self) -> Standing:
        if self.state == State.LINKED:
            return Standing.UNSEEN if self.origin == Origin.UNSEEN else Standing.TRUSTED
        return Standing.OPEN if self.state == State.OPEN else Standing.SKIPPED


def _scored(ranker: Ranker, survey: data.Survey, document: int, start: int) -> Scored:
    end = start + Sheet.TOKENS
    tokens = Token.objects.filter(document=document, position__range=(start - CONTEXT, end + CONTEXT))
    columns = ("pk", "sentence", "position", "form", "form__text", "form__key", "state", "origin")
    words = tokens.filter(state__in=WORD_STATES).order_by("position").values_list(*columns)
    rows = [_Row._make(row) for row in words]
    sentences = [list(sentence) for _, sentence in groupby(rows, key=lambda row: row.sentence)]
    ranking = ranker.ranking([[Word(row.text) for row in sentence] for sentence in sentences], limit=1, survey=survey)
    links = defaultdict(list)
    for token, entry in Link.objects.filter(token__in=tokens).order_by("position").values_list("token", "entry"):
        links[token].append(entry)
    token_ids, forms, positions, linked, standing = (
        np.array(column, np.int64)
        for column in (
            [row.token for row in rows],
            [row.form for row in rows],
            [row.position for row in rows],
            [entry_code(joined_ids(links[row.token])) if row.token in links else 0 for row in rows],
            [row.standing for row in rows],
        )
    )
    first, own = ranking.choice[:, 0], (positions >= start) & (positions < end)
    return Scored(
        Guesses(token_ids, forms, ranking.p[:, 0], first, [encoded(each) for each in ranking.readings]).take(own),
        guessed=np.array([entry_code(reading.entry) for reading in ranking.readings], np.int64)[first[own]],
        linked=linked[own],
        standing=standing[own].astype(np.int8),
        context=np.array([context for sentence in sentences for context in _contexts(sentence)], np.int64)[own],
    )


def _contexts(sentence: list[_Row]) -> list[int]:
    hashes = [0, *(zlib.crc32(row.key.encode()) for row in sentence), 0]
    return [before << 31 ^ after for before, after in zip(hashes, hashes[2:], strict=False)]
