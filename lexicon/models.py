from functools import cached_property
from typing import Self

from django.db import models

from db.database import KEY_LENGTH, KeyField
from lexicon.alphabet import Alphabet, cached_alphabet
from lexicon.glosses import under_a_word
from models_engine.common.folding import Folding


class Dictionary(models.Model):
    folding_rules = models.JSONField(default=dict, blank=True)
    letters = models.TextField(blank=True, help_text="The alphabet, in the notation of `Alphabet`.")

    class Meta:
        verbose_name_plural = "dictionaries"

    def __str__(self) -> str:
        return f"dictionary {self.pk}"

    @cached_property
    def folding(self) -> Folding:
        return Folding.from_json(self.folding_rules)

    @property
    def alphabet(self) -> Alphabet:
        return cached_alphabet(self.letters, self.folding)

    def key(self, text: str) -> str:
        """What `text` is matched by, in the dictionary and in the corpus."""
        return self.folding(text)[:KEY_LENGTH]


class Status(models.TextChoices):
    PENDING = "pending", "being imported"
    DRAFT = "draft"
    BLIND = "blind", "draft"  # Seen only by its maker, who is linking a passage blind.
    APPROVED = "approved"
    REMOVED = "removed"


LIVE = (Status.DRAFT, Status.APPROVED)


class EntryQuerySet(models.QuerySet["Entry"]):
    def live(self) -> Self:
        return self.filter(status__in=LIVE)


class Entry(models.Model):
    """An entry is never deleted, only marked as removed, so that the log can always name it."""

    dictionary = models.ForeignKey(Dictionary, models.CASCADE, related_name="entries", db_index=False)
    source_id = KeyField(help_text="Its id in the file it came from, and in every export.")
    headword = models.TextField()
    homograph = models.PositiveIntegerField(null=True, blank=True)
    pos = models.TextField("part of speech", blank=True)
    root = models.TextField(blank=True)
    tags = models.TextField(
        blank=True, default="", db_default="", help_text="What holds for all its forms, such as Gender=Fem."
    )
    chosen_gloss = models.TextField(
        blank=True, default="", db_default="", help_text="A scholar's, to stand under a word."
    )
    parent = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="subentries")
    status = models.CharField(max_length=8, choices=Status, default=Status.DRAFT)
    merged_into = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="merged_entries")
    source = models.JSONField(default=dict, blank=True)

    # Derived by `lexicon.indexing`.
    key = KeyField(editable=False)
    root_key = KeyField(editable=False)
    sort_key = KeyField(editable=False)
    gloss = models.TextField(editable=False)

    objects = EntryQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "entries"
        indexes = [
            models.Index(fields=["dictionary", "key"]),
            models.Index(fields=["dictionary", "root_key"]),
            models.Index(fields=["dictionary", "sort_key", "homograph"]),
            models.Index(fields=["dictionary", "source_id"]),
            # Every page of suggestions asks for the newest drafts.
            models.Index(fields=["dictionary", "id"], condition=models.Q(status=Status.DRAFT), name="entry_drafts"),
        ]

    def __str__(self) -> str:
        return self.headword + str(self.homograph or "").translate(_SUPERSCRIPTS)

    @property
    def short_gloss(self) -> str:
        """To stand under a word. A chosen gloss opens `gloss`."""
        return under_a_word(self.gloss)

    @property
    def is_live(self) -> bool:
        return self.status in LIVE


_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Sense(models.Model):
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="senses")
    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="subsenses")
    position = models.PositiveIntegerField(help_text="Reading order within the entry, at whatever depth.")
    source_id = models.TextField(blank=True)
    label = models.TextField(blank=True)
    gloss = models.TextField(blank=True)
    definition = models.TextField(blank=True)
    examples = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.gloss or self.definition or self.label


class FormKind(models.TextChoices):
    VARIANT = "variant"
    INFLECTED = "inflected"
    TABLE = "table", "from an inflection table"


class EntryForm(models.Model):
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="forms")
    kind = models.CharField(max_length=9, choices=FormKind)
    form = models.TextField()
    key = KeyField(editable=False, db_index=True)
    tags = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.form


class SearchTerm(models.Model):
    """One way to find an entry: a word of its glosses, or its headword with a letter left out."""

    class Kind(models.IntegerChoices):
        GLOSS = 1
        SPELLING = 2

    dictionary = models.ForeignKey(Dictionary, models.CASCADE, related_name="+", db_index=False)
    kind = models.SmallIntegerField(choices=Kind)
    term = KeyField()
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="terms")

    class Meta:
        indexes = [models.Index(fields=["dictionary", "kind", "term", "entry"])]

    def __str__(self) -> str:
        return self.term


class Source(models.Model):
    """A dictionary that the project draws on: one that was imported, or one on the web that entries link to."""

    class Status(models.TextChoices):
        PENDING = "pending", "being imported"
        LIVE = "live"
        REMOVED = "removed"

    dictionary = models.ForeignKey(Dictionary, models.CASCADE, related_name="sources")
    name = models.TextField()
    credit = models.TextField(blank=True)
    licence = models.TextField(blank=True)
    is_publishable = models.BooleanField(default=True, help_text="Whether those outside the project may read it.")
    address = models.TextField(blank=True, help_text="Of an entry on the web, with {headword}, {plain} or {id} in it.")
    position = models.PositiveIntegerField(default=0)
    status = models.CharField(max_length=7, choices=Status, default=Status.LIVE)

    # What its last file was, by which a new edition is known. All are empty for a dictionary on the web.
    title = models.TextField(blank=True)
    file_name = models.TextField(blank=True)
    format = models.TextField(blank=True)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.name


class ArticleQuerySet(models.QuerySet["Article"]):
    def shown(self) -> Self:
        return self.filter(status=Article.Status.SHOWN, source__status=Source.Status.LIVE)

    def current(self) -> Self:
        """The doubtful ones too."""
        statuses = (Article.Status.SHOWN, Article.Status.DOUBTFUL)
        return self.filter(status__in=statuses, source__status=Source.Status.LIVE)


class Article(models.Model):
    """What one source says of an entry. Its text never changes: a new edition retires it and adds another."""

    class Status(models.TextChoices):
        PENDING = "pending", "being imported"
        SHOWN = "shown"
        DOUBTFUL = "doubtful", "waiting for a curator"
        RETIRED = "retired"

    source = models.ForeignKey(Source, models.CASCADE, related_name="articles", db_index=False)
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="articles", help_text="If doubtful, the likeliest.")
    status = models.CharField(max_length=8, choices=Status)
    file_id = KeyField(blank=True, help_text="Its id in the source's file.")
    headword = models.TextField()
    homograph = models.PositiveIntegerField(null=True, blank=True)
    pos = models.TextField(blank=True)
    gloss = models.TextField(blank=True)
    body = models.JSONField(help_text="The nodes of `formats.dictionaries.article`.")
    is_plain = models.BooleanField(help_text="The source has only glosses and definitions, and no setting of its own.")
    senses = models.JSONField(help_text="A checksum of each sense, by which it is found among the entry's.")
    record = models.JSONField(
        null=True, blank=True, help_text="All that an entry would be made of. Null where the entry was made of it."
    )

    objects = ArticleQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["source", "file_id"]),
            models.Index(fields=["source", "status"]),
        ]

    def __str__(self) -> str:
        return self.headword + str(self.homograph or "").translate(_SUPERSCRIPTS)


class Citation(models.Model):
    """A passage that an article cites, named as `lexicon.citations` names it."""

    article = models.ForeignKey(Article, models.CASCADE, related_name="citations")
    place = KeyField(db_index=True)
    sense = models.PositiveIntegerField(null=True, blank=True, help_text="Which of the article's senses, from 0.")

    def __str__(self) -> str:
        return self.place


class ArticleTerm(models.Model):
    """A word by which an article that was matched to an entry is found: its own headword, or one of its glosses."""

    article = models.ForeignKey(Article, models.CASCADE, related_name="terms")
    term = KeyField(db_index=True)

    def __str__(self) -> str:
        return self.term
