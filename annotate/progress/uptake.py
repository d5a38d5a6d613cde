"""How often the first suggestion was really taken, in each text."""

from typing import TypedDict

from django.db.models import Count, F, FloatField, Sum
from django.db.models.functions import Cast

from annotate.models import Document, Origin, Project, Token
from annotate.progress.ledger import WITH_SUGGESTIONS


class Uptake(TypedDict):
    document: int
    title: str
    offered: int
    """The words that people have linked with suggestions on the screen."""
    taken: int
    """Those of them that took the first. A word counts by its latest decision, so one corrected later does not."""
    corrections: int
    share: float


def uptake_by_text(project: Project) -> list[Uptake]:
    """The log counts by action, so one that spans several texts counts for each at its overall rate."""
    actions = project.actions.filter(kind__in=WITH_SUGGESTIONS, words__gt=0)
    tokens = Token.objects.filter(action__isnull=False, action__in=actions, origin=Origin.PERSON)
    rate = Cast("action__accepted", FloatField()) / F("action__words")
    rows = tokens.values_list("document").annotate(offered=Count("pk"), taken=Sum(rate))
    counts = {document: (offered, round(taken)) for document, offered, taken in rows}
    return [
        Uptake(
            document=pk, title=title, offered=offered, taken=taken, corrections=offered - taken, share=taken / offered
        )
        for pk, title in Document.objects.of(project).values_list("pk", "title")
        if pk in counts
        for offered, taken in [counts[pk]]
    ]
