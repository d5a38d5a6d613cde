"""Read the links and entries that are newer than a model, to lay them over its candidates."""

from collections.abc import Collection
from typing import Any

from django.db.models import Count, Expression, F, Max, QuerySet, TextField

from annotate.learning.labels import labels_of_tokens
from annotate.models import Action, Document, Form, Origin, Project, State, Token
from annotate.models.texts import TRUSTED
from db.prepared import Prepared, Slot, any_of
from lexicon.models import Entry, Status
from models_engine.linking.data import Label
from models_engine.linking.recent import RecentLinks

_CORRECTIONS_SPREAD, _CORRECTED_WORDS_READ = 300, 1000
"""The latest so many. A worker has long since learned from the earlier ones."""

_later_actions = Action.objects.filter(project=Slot("project"), pk__gt=Slot("since")).order_by("-pk")
_corrections = Prepared(
    _later_actions.filter(words__gt=F("accepted")).exclude(kind="accept_sure").values_list("pk")[:_CORRECTIONS_SPREAD]
)
_corrected = Token.objects.filter(any_of("action", "actions"), action__isnull=False, origin=Origin.PERSON)
_corrected_words = Prepared(_corrected.order_by("-action").values_list("pk", "form__text")[:_CORRECTED_WORDS_READ])
_drafts = Entry.objects.filter(dictionary=Slot("dictionary"), pk__gt=Slot("last"), status=Status.DRAFT)
_newest_drafts = Prepared(_drafts.order_by("-pk").values_list("pk", "headword")[:_CORRECTIONS_SPREAD])


def spread_corrections(recent: RecentLinks, project: Project, since: int) -> None:
    """Spread the links that people have made since this action without taking the first suggestion."""
    forms = dict(_corrected_words(actions=[pk for (pk,) in _corrections(project=project.pk, since=since)]))
    labels = labels_of_tokens(forms)
    for form, label in dict.fromkeys((forms[pk], labels[pk]) for pk in reversed(forms) if pk in labels):
        recent.spread(form, label)


def spread_new_entries(recent: RecentLinks, project: Project, last_entry: int) -> None:
    """Spread the headwords of the drafts made since, whether or not a word is linked to them yet."""
    for pk, headword in _newest_drafts(dictionary=project.dictionary_id, last=last_entry):
        recent.spread(headword, Label(str(pk), headword))


class _AllThatItsLinksSay(Expression):
    """A text that is the same for two tokens only if their links are."""

    output_field = TextField()

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        join = "STRING_AGG" if connection.vendor == "postgresql" else "GROUP_CONCAT"
        cells = ("position", "entry_id", "COALESCE(sense_id, 0)", "pos", "tags", "prefix", "stem", "suffix")
        link = " || '\t' || ".join(cells)
        return f"(SELECT {join}({link}, '\n') FROM annotate_link WHERE token_id = annotate_token.id)", ()


def _readings(tokens: QuerySet[Token]) -> Prepared:
    """For each way in which a form is linked: the latest action, one of the tokens, the form, and how many they are."""
    trusted = tokens.filter(any_of("form", "forms"), origin__in=TRUSTED)
    grouped = trusted.annotate(said=_AllThatItsLinksSay()).values("form", "said")
    counted = grouped.annotate(latest=Max("action", default=0), token=Max("pk"), count=Count("pk"))
    return Prepared(counted.values_list("latest", "token", "form", "count"))


_forms = Prepared(Form.objects.filter(any_of("key", "keys"), project=Slot("project")).values_list("pk", "text"))
_later_texts = Document.objects.filter(project=Slot("project"), ready=True, action__gt=Slot("since"))
_linked_texts = Prepared(_later_texts.filter(linked_count__gt=0).values_list("pk"))
_imported = _readings(Token.objects.filter(any_of("document", "texts"), state=State.LINKED, action=None))
_made = _readings(Token.objects.filter(action__isnull=False, action__gt=Slot("since")))


def add_links(recent: RecentLinks, project: Project, since: int, keys: Collection[str]) -> None:
    """Add the links on these forms that the model has not learned from: made since, or imported since."""
    forms = dict(_forms(project=project.pk, keys=keys))
    texts = [pk for (pk,) in _linked_texts(project=project.pk, since=since)]
    readings = sorted([*_imported(forms=forms, texts=texts), *_made(forms=forms, since=since)])
    labels = labels_of_tokens(token for _, token, _, _ in readings)
    for _, token, form, count in readings:
        if token in labels:
            recent.add(forms[form], labels[token], count)
