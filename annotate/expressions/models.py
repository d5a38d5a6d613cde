from typing import Self

from django.conf import settings
from django.db import models

from annotate.models import Document, Project, Token
from lexicon.models import Entry


class ExpressionQuerySet(models.QuerySet["Expression"]):
    def of(self, project: Project) -> Self:
        return self.filter(document__project=project, document__ready=True)


class Expression(models.Model):
    """One occurrence. Its words keep their own links. If its entry is merged, it is read as the heir's."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="expressions")
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="expressions")
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", help_text="None if imported."
    )

    objects = ExpressionQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.entry)


class Member(models.Model):
    """A word of an expression."""

    expression = models.ForeignKey(Expression, models.CASCADE, related_name="members", db_index=False)
    token = models.ForeignKey(Token, models.CASCADE, related_name="expression_memberships")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["expression", "token"], name="a_word_once_in_an_expression")]

    def __str__(self) -> str:
        return f"{self.token} in {self.expression}"
