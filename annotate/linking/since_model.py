"""Read the links and entries that are newer than a model, to lay them over its candidates."""

from collections.abc import Collection
from typing import NamedTuple

from django.db.models import Count, F, QuerySet

from annotate.learning.labels import trusted_labels
from annotate.models import Document, Form, Link, Origin, Project, State, Token
from annotate.models.texts import TRUSTED
from db.among import among
from lexicon.models import Entry, Status
from models_engine.linking.data import Label
from models_engine.linking.recent import RecentLinks

_RECENT_LINKS_READ = 1000
_READ_OF_A_COMMON_FORM = 40
_CORRECTIONS_SPREAD = 300
"""The latest so many. A worker has long since learned from the earlier ones."""


def spread_corrections(recent: RecentLinks, project: Project, since: int) -> None:
    """Spread the links that people have made since this action without taking the first suggestion."""
    actions = project.actions.filter(pk__gt=since, words__gt=F("accepted")).exclude(kind="accept_sure")
    if latest := list(actions.order_by("-pk").values_list("pk", flat=True)[:_CORRECTIONS_SPREAD]):
        tokens = Token.objects.filter(among("action", latest), action__isnull=False, origin=Origin.PERSON)
        forms = dict(tokens.order_by("-action").values_list("pk", "form__text")[:_RECENT_LINKS_READ])
        labels = trusted_labels(Link.objects.filter(among("token", forms))) if forms else {}
        for form, label in dict.fromkeys((forms[pk], labels[pk]) for pk in reversed(forms) if pk in labels):
            recent.spread(form, label)


def spread_new_entries(recent: RecentLinks, project: Project, last_entry: int) -> None:
    """Spread the headwords of the drafts made since, whether or not a word is linked to them yet."""
    drafts = Entry.objects.filter(dictionary=project.dictionary_id, pk__gt=last_entry, status=Status.DRAFT)
    for pk, headword in drafts.order_by("-pk").values_list("pk", "headword")[:_CORRECTIONS_SPREAD]:
        recent.spread(headword, Label(str(pk), headword))


def add_links(recent: RecentLinks, project: Project, since: int, keys: Collection[str]) -> None:
    """Add the links on these forms that the model has not learned from: made since, or imported since."""
    forms = dict(Form.objects.filter(project=project, key__in=keys).values_list("pk", "text"))
    rows = []
    documents = Document.objects.of(project).filter(action__gt=since, linked_count__gt=0)
    if imported := list(documents.values_list("pk", flat=True)):
        rows += _sample(Token.objects.filter(state=State.LINKED, action=None, document__in=imported), forms)
    made = Token.objects.filter(action__isnull=False, action__gt=since, origin__in=TRUSTED)
    rows += sorted(_sample(made, forms, "-action"))
    labels = trusted_labels(Link.objects.filter(among("token", (row.token for row in rows)))) if rows else {}
    counts: dict[tuple[str, Label], float] = {}
    for row in rows:
        if row.token in labels:
            pair = forms[row.form], labels[row.token]
            counts[pair] = counts.pop(pair, 0) + row.weight
    for (form, label), count in counts.items():
        recent.add(form, label, round(count))


class _Decided(NamedTuple):
    action: int
    token: int
    form: int
    weight: float = 1


def _sample(tokens: QuerySet[Token], forms: Collection[int], *order: str) -> list[_Decided]:
    """All of them; or after a bulk change, for each common form its latest few, which then stand for the rest."""
    columns = ("action", "pk", "form")
    rows = list(tokens.filter(form__in=forms).values_list(*columns)[: _RECENT_LINKS_READ + 1])
    if len(rows) <= _RECENT_LINKS_READ:
        return [_Decided(*row) for row in rows]
    counts = dict(tokens.filter(form__in=forms).values_list("form").annotate(Count("pk")))
    rare = [form for form, count in counts.items() if count <= _READ_OF_A_COMMON_FORM]
    sample = [_Decided(*row) for row in tokens.filter(form__in=rare).values_list(*columns)]
    for form in counts.keys() - set(rare):
        latest = tokens.filter(form=form).order_by(*order).values_list(*columns)[:_READ_OF_A_COMMON_FORM]
        sample += [_Decided(*row)._replace(weight=counts[form] / _READ_OF_A_COMMON_FORM) for row in latest]
    return sample
