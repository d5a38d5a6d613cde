from typing import TypedDict

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from annotate.models import Action, Change, Document, Project
from jobs.models import Job
from lexicon.models import Entry


class Imprint(models.Model):
    """What the last dictionary file said of an entry. It tells a new edition's changes from the scholars' own."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="imprint")
    said = models.JSONField(help_text="The fields of `importing.imprints.Said`, as a list.")
    renumbered = models.ForeignKey(
        Action, models.SET_NULL, null=True, blank=True, related_name="+", help_text="When an edition changed its id."
    )

    def __str__(self) -> str:
        return f"imprint of entry {self.pk}"


class CorrectedText(TypedDict):
    document: int
    changes: list[int]
    """The first and the last of the import's changes that belong to it."""


class Import(models.Model):
    """What an import added. What it changed is in the log; with both, it can be taken back."""

    action = models.OneToOneField(Action, models.CASCADE, primary_key=True, related_name="as_import")
    texts = models.JSONField(default=list, blank=True, help_text="The ids of the new texts.")
    entries = models.JSONField(default=list, blank=True, help_text="The new entries, as runs of ids: [first, last].")
    corrections = models.JSONField(default=list, blank=True, help_text="Each a `CorrectedText`.")
    has_dictionary = models.BooleanField(default=False)
    is_taken_back = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.action)

    def live_entries(self) -> set[int]:
        """Those of its new entries that are in the dictionary now."""
        live = self.action.project.dictionary.entries.live().values_list("pk", flat=True)
        return {pk for first, last in self.entries for pk in range(first, last + 1)}.intersection(live)

    def changes_of(self, correction: CorrectedText) -> models.QuerySet[Change]:
        """Newest first."""
        return self.action.changes.filter(pk__range=correction["changes"]).order_by("-pk")

    def other_changes(self) -> models.QuerySet[Change]:
        """Those that belong to no corrected text, newest first."""
        changes = self.action.changes.order_by("-pk")
        if self.corrections:
            return changes.exclude(pk__range=(self.corrections[0]["changes"][0], self.corrections[-1]["changes"][1]))
        return changes


class BinnedText(models.Model):
    """A deleted text that can still be restored."""

    document = models.OneToOneField(Document, models.CASCADE, primary_key=True, related_name="in_bin")
    deleted = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.document)


class BinnedLinks(models.Model):
    """Some links of a text in the bin. Out of the table of links, they count nowhere and hold on to no entry."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="+")
    links = models.JSONField(help_text="Each link's columns, without those that have their default.")

    def __str__(self) -> str:
        return f"{len(self.links)} links of {self.document}"


class Upload(models.Model):
    """Files on their way in: stored, previewed as often as their options change, then imported."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="uploads")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    files = models.JSONField(default=list, help_text="The `name`, `size` and `stored` name of each.")
    parts = models.JSONField(default=list, blank=True, help_text="Each a `parts.Part`, from the first preview on.")
    choices = models.JSONField(default=dict, blank=True)
    outcome = models.JSONField(null=True, blank=True, help_text="Of the last preview, or of the import.")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    imported = models.BooleanField(default=False)
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        names = [file["name"] for file in self.files]
        return ", ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1} more files"

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.project.slug, self.pk])


class Export(models.Model):
    """A file made for download."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="exports")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    content = models.CharField(max_length=40, help_text="A name in `downloads.DOWNLOADS`.")
    format = models.CharField(max_length=40)
    options = models.JSONField(default=dict, blank=True)
    name = models.TextField(help_text="What the browser saves it as.")
    file = models.FileField(max_length=200, blank=True)
    size = models.BigIntegerField(default=0)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name
