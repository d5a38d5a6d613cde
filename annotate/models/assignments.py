from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from annotate.models.log import Action
from annotate.models.texts import Document, Sentence, State, Token
from lexicon.models import Entry


class Stage(models.TextChoices):
    WORKING = "working", "in progress"
    SETTLING = "settling", "to be settled"
    DONE = "done"
    WITHDRAWN = "withdrawn"


class Assignment(models.Model):
    """A text or a passage given to people. It is bounded by sentences, because tokens move as words are split."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="assignments")
    first = models.ForeignKey(Sentence, models.CASCADE, null=True, blank=True, related_name="+")
    last = models.ForeignKey(Sentence, models.CASCADE, null=True, blank=True, related_name="+")
    passage = models.TextField(blank=True, help_text="As people cite it. Empty for the whole text.")
    is_blind = models.BooleanField(default=False, help_text="Each person links it alone, and a curator settles it.")
    stage = models.CharField(max_length=9, choices=Stage, default=Stage.WITHDRAWN)
    note = models.TextField(blank=True)
    due = models.DateField(null=True, blank=True)
    agreement = models.JSONField(null=True, blank=True, help_text="The figures as they stood when blind work ended.")
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.document.title} {self.passage}".strip()


class Assignee(models.Model):
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="assignees", db_index=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="assigned")
    handed_in = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["assignment", "user"], name="assigned_once")]

    def __str__(self) -> str:
        return f"{self.user} on {self.assignment}"


class BlindDecisionQuerySet(models.QuerySet["BlindDecision"]):
    def secret(self) -> Self:
        return self.filter(assignee__assignment__stage=Stage.WORKING)

    def holding(self) -> Self:
        """Those whose word is kept from ordinary linking: it is being linked blind, or waits for a curator."""
        disputed = Q(assignee__assignment__stage=Stage.SETTLING, state__in=(State.LINKED, State.SKIPPED))
        return self.filter(Q(assignee__assignment__stage=Stage.WORKING) | disputed, token__state=State.OPEN)


class BlindDecision(models.Model):
    """What one person says of one word in a blind passage. Every such pair has a row from the start."""

    assignee = models.ForeignKey(Assignee, models.CASCADE, related_name="decisions", db_index=False)
    token = models.ForeignKey(Token, models.CASCADE, related_name="blind_decisions")
    state = models.CharField(max_length=11, choices=State, default=State.OPEN)
    links = models.JSONField(default=list, blank=True, help_text="As in `annotate.decisions.Decision`.")
    action = models.ForeignKey(Action, models.RESTRICT, null=True, blank=True, related_name="+")

    objects = BlindDecisionQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignee", "token"], name="one_blind_decision_each")]

    def __str__(self) -> str:
        return f"{self.assignee.user} on {self.token}"


class BlindDraft(models.Model):
    """An entry made during blind work. Suggesting it to the others would give its maker's decision away."""

    assignee = models.ForeignKey(Assignee, models.CASCADE, related_name="drafts")
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return str(self.entry)
