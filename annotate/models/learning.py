from django.db import models

from annotate.models.projects import Project


class ModelVersion(models.Model):
    """One training of a project's linker. The files are a cache; the row keeps the figures."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="model_versions", db_index=False)
    number = models.PositiveIntegerField()
    file = models.CharField(max_length=200, blank=True, help_text="Its name in the file storage, while it is there.")
    held_out = models.CharField(max_length=200, blank=True, help_text="The same, of its `annotate.held_out.HeldOut`.")
    last_action = models.BigIntegerField(help_text="Later actions are laid over this model's suggestions.")
    last_entry = models.BigIntegerField(help_text="Entries with a higher id are unknown to it.")
    links = models.PositiveIntegerField()
    seconds = models.FloatField()
    report = models.JSONField(default=dict, blank=True)
    adopted = models.BooleanField(default=True, help_text="False if it was clearly worse than the one before.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_model_for_a_number")]

    def __str__(self) -> str:
        return f"model {self.number}"


class InheritedWork(models.Model):
    """What one work of another project taught, as counts without its text. Every training starts from these."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="inherited_works")
    origin = models.CharField(max_length=200, help_text="The name of the project in which it was linked.")
    words = models.JSONField(help_text="Each an `annotate.learning.inheritance.CountedWord`.")
    pairs = models.JSONField(help_text="As in `models_engine.linking.digest.Digest`.")
    gaps = models.JSONField(help_text="Those of its entries that the dictionary lacked at first.")

    def __str__(self) -> str:
        return f"a work of {self.origin}"
