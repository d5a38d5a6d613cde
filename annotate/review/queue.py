"""What to do next: the forms where one decision settles most words."""

from collections.abc import Sequence
from typing import NamedTuple, TypedDict

from django.db.models import Count

from annotate.linking.offers import Suggestion
from annotate.linking.suggestions import Occurrence, suggest
from annotate.models import BlindDecision, Form, Project
from annotate.review.models import Survey

_FORMS_WEIGHED = 300


class Queued(NamedTuple):
    form: Form
    open: int
    settles: int


class QueuedView(TypedDict):
    id: int
    form: str
    open: int
    settles: int
    """How many of the open words share the commonest guess, and so fall to one key."""
    suggestion: Suggestion | None
    """For the form out of context."""


def form_queue(project: Project) -> list[Queued]:
    """The head of the queue. Counts are live; only the way a form's guesses divide comes from the worker."""
    forms = Form.objects.filter(project=project, open_count__gt=0).order_by("-open_count", "pk")
    shares = Survey.objects.filter(project=project).values_list("shares", flat=True).first() or {}
    blind = BlindDecision.objects.filter(assignee__assignment__document__project=project).holding()
    held = dict(blind.values_list("token__form").annotate(Count("token", distinct=True)))
    queue = [
        Queued(form, count, max(1, round(count * shares.get(str(form.pk), 1))))
        for form in forms[: _FORMS_WEIGHED + len(held)]
        if (count := form.open_count - held.get(form.pk, 0)) > 0
    ]
    return sorted(queue, key=lambda queued: -queued.settles)


def queued_views(project: Project, queue: Sequence[Queued], viewer: int | None) -> list[QueuedView]:
    forms = [[Occurrence(-form.pk, form.text, form.key)] for form, *_ in queue]
    suggestions = suggest(project, forms, viewer=viewer, details=False)
    return [
        QueuedView(id=form.pk, form=form.text, open=count, settles=settles, suggestion=next(iter(ranked), None))
        for form, count, settles in queue
        for ranked in [suggestions[-form.pk]]
    ]
