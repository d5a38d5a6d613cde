import re
import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from annotate.models.projects import Project

TAB = re.compile(r"^[0-9a-f]{1,32}\Z")


class Action(models.Model):
    """One thing that someone did. Rows are only ever added, and within a project ids rise in order of commit."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="actions", db_index=False)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="actions", help_text="None for a command."
    )
    key = models.UUIDField(default=uuid.uuid4, help_text="From the client, so that a retry is harmless.")
    tab = models.CharField(max_length=32, blank=True, db_default="", default="", help_text="Where it was sent from.")
    kind = models.CharField(max_length=40)
    summary = models.TextField(blank=True)
    words = models.PositiveIntegerField(default=0, help_text="How many words it decided.")
    accepted = models.PositiveIntegerField(default=0, help_text="How many of those took the first suggestion.")
    result = models.JSONField(default=dict, blank=True)
    undoes = models.OneToOneField("self", models.CASCADE, null=True, blank=True, related_name="undone_by")
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_action_for_a_key")]
        indexes = [models.Index(fields=["project", "id"]), models.Index(fields=["project", "author", "id"])]

    def __str__(self) -> str:
        return self.summary or self.kind


class Change(models.Model):
    """One thing's state before and after an action. `annotate.log.subjects` says what each subject's states hold."""

    action = models.ForeignKey(Action, models.CASCADE, related_name="changes")
    subject = models.CharField(max_length=20)
    subject_id = models.BigIntegerField()
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)

    class Meta:
        indexes = [models.Index(fields=["subject", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.subject} {self.subject_id}"
