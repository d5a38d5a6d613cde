"""Ids in a request's body. Each is looked up within the request's project, so another project's is refused."""

from collections.abc import Callable
from typing import Any, cast

from django.db.models import Model, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from annotate.linking.blind_drafts import entries_seen_by, own_drafts
from annotate.models import Document, Form, Project, Token
from db.among import RowsAmong, among
from db.database import LARGEST_ID as LARGEST_ID
from db.database import chunks
from lexicon.models import Entry
from lexicon.selectors import surviving_entries

MOST_TOKENS = 100_000


def id_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=LARGEST_ID, **options)


@extend_schema_field(int)
class ProjectRow(serializers.Field[Any, Any, int, Any]):
    """The id of one of `rows(project)`; its value is the row."""

    def __init__(self, rows: Callable[[Project], QuerySet[Any]], **options: Any) -> None:
        super().__init__(**options)
        self.rows = rows

    def to_internal_value(self, data: Any) -> Model:
        pk = id_field().run_validation(data)
        rows = self.rows(self.context["project"])
        found: Model | None = rows.filter(pk=pk).first()
        if found is None:
            raise serializers.ValidationError(f"This project has no {rows.model._meta.verbose_name} {pk}.")
        return found

    def to_representation(self, value: Model) -> int:
        return int(value.pk)


def entry_field(**options: Any) -> ProjectRow:
    return ProjectRow(lambda project: Entry.objects.filter(dictionary=project.dictionary_id).live(), **options)


@extend_schema_field(int)
class SeenEntry(ProjectRow):
    """The id of a live entry, or of one of the sender's own blind drafts."""

    def __init__(self, **options: Any) -> None:
        super().__init__(lambda project: entries_seen_by(project, self.context["author"].pk), **options)


@extend_schema_field(int)
class LinkTarget(ProjectRow):
    """The id of an entry to link to. A decision may wait in a browser for days, so a merged entry is taken too."""

    def __init__(self, **options: Any) -> None:
        super().__init__(
            lambda project: Entry.objects.filter(dictionary=project.dictionary_id).defer("source"), **options
        )

    def to_internal_value(self, data: Any) -> Model:
        entry = cast(Entry, super().to_internal_value(data))
        if not (entry.is_live or surviving_entries([entry.pk]) or self._is_own_draft(entry)):
            raise serializers.ValidationError(f"This project has no entry {entry.pk}. It may have been removed.")
        return entry

    def _is_own_draft(self, entry: Entry) -> bool:
        return own_drafts(self.context["project"], self.context["author"].pk).filter(pk=entry.pk).exists()


def token_field(**options: Any) -> ProjectRow:
    return ProjectRow(lambda project: Token.objects.of(project).select_related("form"), **options)


def document_field(**options: Any) -> ProjectRow:
    return ProjectRow(Document.objects.of, **options)


def form_field(**options: Any) -> ProjectRow:
    return ProjectRow(lambda project: Form.objects.filter(project=project), **options)


class TokenIds(serializers.ListField):
    """Many tokens; its value is their ids."""

    def __init__(self, **options: Any) -> None:
        super().__init__(child=id_field(), allow_empty=False, **options)

    def to_internal_value(self, data: Any) -> list[int]:
        if isinstance(data, list) and len(data) > MOST_TOKENS:
            raise serializers.ValidationError(f"One action takes at most {MOST_TOKENS:,} tokens.")
        ids = list(dict.fromkeys(super().to_internal_value(data)))
        require_tokens(self.context["project"], ids)
        return ids


class ActionIds(serializers.ListField):
    """Many actions; its value is their ids."""

    def __init__(self, **options: Any) -> None:
        super().__init__(child=id_field(), **options)

    def to_internal_value(self, data: Any) -> set[int]:  # type: ignore[override]
        # Each word has one decision to replace.
        if isinstance(data, list) and len(data) > MOST_TOKENS:
            raise serializers.ValidationError(f"One action replaces at most {MOST_TOKENS:,} others.")
        ids = set(super().to_internal_value(data))
        for chunk in chunks(ids):
            known = self.context["project"].actions.filter(among("pk", chunk)).values_list("pk", flat=True)
            if missing := set(chunk) - set(known):
                raise serializers.ValidationError(f"This project has no action {min(missing)}.")
        return ids


# Asking for the project, and not filtering by it, keeps every planner on the primary key.
_owners = RowsAmong("pk", Token.objects.values_list("pk", "document__project", "document__ready"))


def require_tokens(project: Project, ids: list[int]) -> None:
    for chunk in chunks(ids):
        if missing := set(chunk) - {pk for pk, owner, ready in _owners(chunk) if owner == project.pk and ready}:
            raise serializers.ValidationError(f"This project has no token {min(missing)}.")
