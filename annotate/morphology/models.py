from django.db import models

from annotate.models import Project
from lexicon.models import Entry


class Guidance(models.Model):
    """What scholars have told the learners, each in its own notation."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="+")
    knowledge = models.TextField("iconic classes and hard zones", blank=True)
    pattern_letters = models.TextField(null=True, blank=True, help_text="None lets the data choose.")  # noqa: DJ001
    seed = models.TextField(blank=True)
    prefixes = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"guidance for {self.project}"


class Correction(models.Model):
    """A scholar's form for one cell of a paradigm. Every training starts from these, so none can undo them."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="corrections")
    tags = models.TextField()
    form = models.TextField(blank=True, help_text="Empty where the word has no such form.")

    def __str__(self) -> str:
        return f"{self.form} ({self.tags})"


class Placement(models.Model):
    """A scholar's word that an entry inflects like another, which puts it in that one's class."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="placements")
    like = models.ForeignKey(Entry, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"{self.entry} like {self.like}"


class Topic(models.TextChoices):
    INFLECTION = "inflection"
    GROUPS = "groups"
    ROOTS = "roots"


class Lesson(models.Model):
    """What was last learned on a topic. A cache: the files can be lost, and are then made again."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+", db_index=False)
    topic = models.CharField(max_length=10, choices=Topic)
    files = models.JSONField(default=dict)
    report = models.JSONField(default=dict)
    fingerprint = models.CharField(max_length=32, help_text="Of what it was learned from.")
    seconds = models.FloatField()
    finished = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "topic"], name="one_lesson_on_a_topic")]

    def __str__(self) -> str:
        return f"{self.topic} of {self.project}"
