from django.db import models

from annotate.models import Project


class Colophon(models.Model):
    """What a project's reading edition says of itself."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="+")
    editors = models.TextField(blank=True)
    credits = models.TextField(blank=True, help_text="Whose texts and translations these are, and who paid.")
    licence = models.TextField(blank=True)
    address = models.TextField(blank=True, help_text="Where the edition will stand on the web.")
    with_translations = models.BooleanField(default=True)

    def __str__(self) -> str:
        return f"colophon of {self.project}"


def colophon_of(project: Project) -> Colophon:
    return Colophon.objects.filter(project=project).first() or Colophon(project=project)
