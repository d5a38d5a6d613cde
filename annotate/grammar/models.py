from django.db import models

from annotate.models import Project
from lexicon.models import Entry


class Basis(models.TextChoices):
    DEFAULT = "default", "Universal Dependencies, until links with grammar are imported"
    LINKS = "links", "learned from the links"
    CHOSEN = "chosen", "set by a manager"


class StoredTagset(models.Model):
    project = models.OneToOneField(Project, models.CASCADE, related_name="+")
    content = models.JSONField(help_text="A `TagsetContent`.")
    basis = models.CharField(max_length=7, choices=Basis)

    def __str__(self) -> str:
        return f"the tagset of {self.project}"


class Exemption(models.Model):
    """A curator has said that an entry may be analysed so, though it seems a contradiction."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="+")
    pos = models.TextField("part of speech", blank=True)
    tags = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.entry} as {self.pos} {self.tags}"
