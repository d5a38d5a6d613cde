"""Make projects, and read their totals."""

from typing import TypedDict

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Sum

from annotate.corpus.spellings import new_dictionary
from annotate.models import Action, Document, Membership, Project, Role
from db.prepared import Prepared, Slot
from models_engine.common.errors import InputError


class Totals(TypedDict):
    tokens: int
    words: int
    linked: int
    open: int


@transaction.atomic
def create_project(
    slug: str, name: str = "", *, manager: User | None = None, usual_spelling: bool = False, **details: object
) -> Project:
    dictionary = new_dictionary(str(details.get("language", "")), usual_spelling=usual_spelling)
    project = Project(slug=slug, name=name or slug, dictionary=dictionary, **details)
    try:
        project.full_clean()
    except ValidationError as error:
        raise InputError(f"The project “{slug}” cannot be made.", " ".join(error.messages)) from error
    project.save()
    if manager:
        Membership.objects.create(project=project, user=manager, role=Role.MANAGER)
    return project


def project_named(slug: str) -> Project:
    """For commands, which want a message and not a traceback."""
    if project := Project.objects.select_related("dictionary").filter(slug=slug).first():
        return project
    known = ", ".join(Project.objects.filter(ready=True).values_list("slug", flat=True))
    raise InputError(f"There is no project “{slug}”.", f"The projects are: {known}." if known else "Import one first.")


def totals(project: Project) -> Totals:
    sums = Document.objects.of(project).aggregate(
        all_tokens=Sum("token_count", default=0),
        words=Sum("word_count", default=0),
        linked=Sum("linked_count", default=0),
        open=Sum("open_count", default=0),
    )
    return Totals(tokens=sums["all_tokens"], words=sums["words"], linked=sums["linked"], open=sums["open"])


_last_action = Prepared(Action.objects.filter(project=Slot("project")).order_by("-pk").values_list("pk")[:1])


def last_action_id(project: Project) -> int:
    return next((pk for (pk,) in _last_action(project=project.pk)), 0)
