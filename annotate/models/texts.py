from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from annotate.models.log import Action
from annotate.models.projects import Project
from db.database import KeyField
from lexicon.models import Entry, Sense


class DocumentQuerySet(models.QuerySet["Document"]):
    def of(self, project: Project) -> Self:
        return self.filter(project=project, ready=True)


class Document(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="documents")
    title = models.TextField()
    direction = models.CharField(max_length=3, choices=[("ltr", "ltr"), ("rtl", "rtl")], default="ltr")
    format = models.CharField(max_length=30, blank=True)
    source = models.JSONField(default=dict, blank=True)
    ready = models.BooleanField(default=False, help_text="An import writes in short steps, then shows all at once.")
    action = models.ForeignKey(Action, models.SET_NULL, null=True, blank=True, related_name="imported_documents")

    # Kept by `annotate.corpus.counts`, so that no page counts tokens.
    token_count = models.IntegerField(default=0)
    word_count = models.IntegerField(default=0)
    linked_count = models.IntegerField(default=0)
    open_count = models.IntegerField(default=0)

    objects = DocumentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("reader", args=[self.project.slug, self.pk])

    @property
    def decided_count(self) -> int:
        return self.word_count - self.open_count


class Sentence(models.Model):
    document = models.ForeignKey(Document, models.CASCADE, related_name="sentences", db_index=False)
    position = models.IntegerField(help_text="Its order in the document; there may be gaps.")
    reference = KeyField(blank=True)
    source = models.JSONField(null=True, blank=True)
    removed = models.BooleanField(default=False, db_default=False)

    class Meta:
        indexes = [models.Index(fields=["document", "position"]), models.Index(fields=["reference"])]

    def __str__(self) -> str:
        return self.reference


class Form(models.Model):
    """A spelling, exactly as written, shared by all its tokens in a project."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="forms", db_index=False)
    text = models.TextField()
    digest = models.BigIntegerField(help_text="Stands for the text in the unique index, where any length must fit.")
    key = KeyField()

    # Kept by `annotate.corpus.counts`.
    word_count = models.IntegerField(default=0, db_default=0)
    open_count = models.IntegerField(default=0, db_default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "digest"], name="one_form_for_a_spelling")]
        indexes = [models.Index(fields=["project", "key"]), models.Index(fields=["project", "-open_count", "id"])]

    def __str__(self) -> str:
        return self.text


class State(models.TextChoices):
    OPEN = "open", "not yet linked"
    LINKED = "linked"
    SKIPPED = "skipped", "not to be linked"
    PUNCTUATION = "punctuation"
    REMOVED = "removed"


WORD_STATES = (State.OPEN, State.LINKED, State.SKIPPED)


class Origin(models.TextChoices):
    PERSON = "person", "chosen by a person"
    IMPORTED = "imported", "imported as gold"
    UNSEEN = "unseen", "accepted unseen"


TRUSTED = (Origin.PERSON, Origin.IMPORTED)
"""Only links of these origins train models."""


class TokenQuerySet(models.QuerySet["Token"]):
    def of(self, project: Project) -> Self:
        return self.filter(document__project=project, document__ready=True, position__isnull=False)


class Token(models.Model):
    """A word or a mark in its place. All its links are one decision, so their author and origin stand here."""

    # Its sentence's key already guards this one, and PostgreSQL spends much of an import on such checks.
    document = models.ForeignKey(Document, models.CASCADE, related_name="tokens", db_index=False, db_constraint=False)
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="tokens")
    position = models.IntegerField(null=True, help_text="From 0 without gaps. None once merged into a neighbour.")
    form = models.ForeignKey(Form, models.RESTRICT, related_name="tokens", db_index=False)
    after = models.TextField(default=" ", blank=True)
    source = models.JSONField(null=True, blank=True)

    state = models.CharField(max_length=11, choices=State, default=State.OPEN)
    origin = models.CharField(max_length=8, choices=Origin, blank=True, db_default="")
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    action = models.ForeignKey(
        Action, models.RESTRICT, null=True, blank=True, related_name="+", db_index=False, help_text="None if imported."
    )

    objects = TokenQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["document", "position"]),
            models.Index(fields=["form", "state"]),
            # Most tokens have no action and no author; leaving those out keeps imports quick.
            models.Index(fields=["form", "action"], condition=Q(action__isnull=False), name="token_form_action"),
            models.Index(fields=["action"], condition=Q(action__isnull=False), name="token_action"),
            models.Index(fields=["author"], condition=Q(author__isnull=False), name="token_author"),
        ]

    def __str__(self) -> str:
        return self.form.text


class Link(models.Model):
    token = models.ForeignKey(Token, models.CASCADE, related_name="links", db_index=False)
    position = models.SmallIntegerField(default=0, help_text="Its order among the links of a contraction.")
    entry = models.ForeignKey(Entry, models.RESTRICT, related_name="links", db_index=False)
    sense = models.ForeignKey(Sense, models.RESTRICT, null=True, blank=True, related_name="links")
    pos = models.TextField("part of speech", blank=True)
    tags = models.TextField(blank=True)
    prefix = models.TextField(blank=True)
    stem = models.TextField(blank=True)
    suffix = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["token", "position"], name="one_link_in_a_place")]
        indexes = [models.Index(fields=["entry", "token"])]

    def __str__(self) -> str:
        return f"{self.token} → {self.entry}"


class Note(models.Model):
    token = models.ForeignKey(Token, models.CASCADE, related_name="notes")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    text = models.TextField(blank=True)
    is_flag = models.BooleanField(default=False, help_text="Asks for another look.")
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.text


class Bookmark(models.Model):
    """Where someone stopped in a document."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    document = models.ForeignKey(Document, models.CASCADE, related_name="+")
    position = models.IntegerField()
    updated = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "document"], name="one_bookmark_in_a_document")]

    def __str__(self) -> str:
        return f"{self.user} at {self.position}"
