from django.conf import settings
from django.db import models
from django.urls import reverse

from lexicon.models import Dictionary


class Project(models.Model):
    slug = models.SlugField(unique=True)
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    language = models.CharField(max_length=35, blank=True, help_text="A BCP 47 code, such as syc, grc or la.")
    dictionary = models.OneToOneField(Dictionary, models.PROTECT, related_name="project")
    word_signs = models.CharField(max_length=50, blank=True, help_text="Signs that belong to a word, such as ’ or -.")
    uses_roots = models.BooleanField(default=False)
    records_grammar = models.BooleanField(default=False, help_text="Links also give a part of speech and tags.")
    records_senses = models.BooleanField(default=False, help_text="Links also give a sense.")
    records_parts = models.BooleanField(default=False, help_text="Links also say where a word is cut.")
    keeps_to_tagset = models.BooleanField(default=True, help_text="Where grammar is recorded, other tags are refused.")
    is_public = models.BooleanField(default=False, help_text="Anyone may read the texts and the dictionary.")
    font = models.FileField(upload_to="fonts/", blank=True)
    ready = models.BooleanField(default=True, editable=False, help_text="False while it is being restored or deleted.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.slug])

    @property
    def scope(self) -> str:
        """How jobs name this project."""
        return f"project:{self.pk}"


class Role(models.TextChoices):
    READER = "reader"
    ANNOTATOR = "annotator"
    CURATOR = "curator"
    MANAGER = "manager"


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=9, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_in_a_project")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} of {self.project}"


class ApiToken(models.Model):
    """Only the hash is kept: the secret is shown once, when it is made."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
