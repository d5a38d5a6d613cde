"""The bin, and the imports that can be taken back. The changes themselves are actions."""

from datetime import datetime
from typing import TypedDict

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import page_schema_of, schema_of
from annotate.api.view import ApiView
from annotate.models import Project
from annotate.transfer.later_work import LaterWork, later_work
from annotate.transfer.models import BinnedText, Import
from db.snapshot import snapshot

_MANAGERS = Rule(read=Need.MANAGER, write=Need.MANAGER)


class BinnedView(TypedDict):
    document: int
    title: str
    words: int
    linked: int
    deleted: datetime


class ImportView(TypedDict):
    id: int
    """That of its action."""
    summary: str
    author: str | None
    created: datetime
    texts: int
    entries: int
    corrections: int
    has_dictionary: bool
    is_taken_back: bool


class ImportDetails(ImportView):
    later_work: list[LaterWork]


def bin_of(project: Project) -> QuerySet[BinnedText]:
    binned = BinnedText.objects.filter(document__project=project).select_related("document")
    return binned.defer("document__source").order_by("-deleted", "pk")


def binned_view(binned: BinnedText) -> BinnedView:
    text = binned.document
    return BinnedView(
        document=text.pk, title=text.title, words=text.word_count, linked=text.linked_count, deleted=binned.deleted
    )


def imports_of(project: Project) -> QuerySet[Import]:
    return Import.objects.filter(action__project=project).select_related("action__author").order_by("-pk")


def import_view(done: Import) -> ImportView:
    return ImportView(
        id=done.pk,
        summary=done.action.summary,
        author=done.action.author.username if done.action.author else None,
        created=done.action.created,
        texts=len(done.texts),
        entries=sum(last - first + 1 for first, last in done.entries),
        corrections=len(done.corrections),
        has_dictionary=done.has_dictionary,
        is_taken_back=done.is_taken_back,
    )


class Bin(ApiView):
    rule = _MANAGERS

    @extend_schema(responses=page_schema_of(BinnedView))
    def get(self, request: Request, slug: str) -> Response:
        """The deleted texts that can be restored, latest first."""
        return self.page_of(bin_of(self.project), lambda page: map(binned_view, page))


class Imports(ApiView):
    rule = _MANAGERS

    @extend_schema(operation_id="imports_list", responses=page_schema_of(ImportView))
    def get(self, request: Request, slug: str) -> Response:
        """What each import added, latest first."""
        return self.page_of(imports_of(self.project), lambda page: map(import_view, page))


class ImportDetail(ApiView):
    rule = _MANAGERS

    @extend_schema(responses=schema_of(ImportDetails))
    def get(self, request: Request, slug: str, import_id: int) -> Response:
        """An import, with the later work that stands in the way of taking it back."""
        with snapshot():
            done = get_object_or_404(imports_of(self.project), pk=import_id)
            return Response({**import_view(done), "later_work": [] if done.is_taken_back else later_work(done)})
