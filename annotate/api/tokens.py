from typing import Any, NotRequired, TypedDict

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import LARGEST_INTEGER, QuickJson, author_of, next_page, schema_of, validated
from annotate.api.fields import LARGEST_ID
from annotate.api.projects import DocumentView, document_view
from annotate.api.view import ApiView
from annotate.corpus.translations import TranslationView, translations_of
from annotate.learning.status import LearningStatus, learning_status
from annotate.linking.blind import count_own_work, own_work
from annotate.linking.offers import SuggestedEntry, take_out_entries
from annotate.linking.reading import TokenView, read_tokens
from annotate.models import Bookmark, Document
from annotate.projects import last_action_id
from db.prepared import Prepared, Slot, columns_of, instance

MOST_TOKENS = 2000
_LAST_POSITION = LARGEST_INTEGER - 2 * MOST_TOKENS


class Stretch(serializers.Serializer[Any]):
    offset = serializers.IntegerField(min_value=0, max_value=_LAST_POSITION, default=0)
    limit = serializers.IntegerField(min_value=1, default=300, help_text=f"At most {MOST_TOKENS} are given.")


class TokenQuery(Stretch):
    since = serializers.IntegerField(
        min_value=0,
        max_value=LARGEST_ID,
        required=False,
        help_text="A `last_action` from an earlier answer: give only the tokens that may have changed since.",
    )
    entries_apart = serializers.BooleanField(
        default=False, help_text="Give each suggested entry once, in `entries`, and not in each of its suggestions."
    )


class TokenPage(TypedDict):
    results: list[TokenView]
    next: str | None
    complete: bool
    last_action: int
    document: DocumentView
    learning: LearningStatus
    translations: dict[int, list[TranslationView]]
    """By sentence, where the answer is `complete`."""
    entries: NotRequired[dict[int, SuggestedEntry]]


_documents = Document.objects.filter(pk=Slot("pk"), ready=True)
_ready_document = Prepared(_documents.values_list(*columns_of(Document, defer="source")))


def _document(pk: int) -> Document:
    """The address has named the project by this id, so it is the project's."""
    for cells in _ready_document(pk=pk):
        return instance(Document, cells, defer="source")
    raise Http404


class Tokens(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)
    renderer_classes = (QuickJson,)

    @extend_schema(parameters=[TokenQuery], responses=schema_of(TokenPage))
    def get(self, request: Request, document_id: int) -> Response:
        """Tokens in reading order, with their links and ranked suggestions."""
        query = validated(TokenQuery, request.query_params)
        offset, limit = query["offset"], min(query["limit"], MOST_TOKENS)
        # Read first, so that a change made meanwhile is sent again and never missed.
        last_action, learning = last_action_id(self.project), learning_status(self.project)
        document = _document(document_id)
        viewer = author_of(request) if self.standing >= Need.READER else None
        count_own_work([document], own_work(viewer.pk if viewer else None))
        since = query.get("since")
        tokens, complete = (
            ([], False)
            if since == last_action
            else read_tokens(self.project, document, offset, limit, as_member=bool(viewer), since=since, viewer=viewer)
        )
        page = TokenPage(
            results=tokens,
            next=next_page(request, offset + limit) if offset + limit < document.token_count else None,
            complete=complete,
            last_action=last_action,
            document=document_view(document),
            learning=learning,
            translations=translations_of({token["sentence"] for token in tokens}) if complete else {},
        )
        if query["entries_apart"]:
            page["entries"] = take_out_entries(token["suggestions"] for token in tokens)
        return Response(page)


class Place(serializers.Serializer[Any]):
    position = serializers.IntegerField(min_value=0, max_value=_LAST_POSITION)


class BookmarkDetail(ApiView):
    rule = Rule(read=Need.READER, write=Need.READER)

    @extend_schema(request=Place, responses={204: None})
    def put(self, request: Request, document_id: int) -> Response:
        """Remember where the sender stopped."""
        document = get_object_or_404(Document.objects.of(self.project).only("pk"), pk=document_id)
        place = validated(Place, request.data)
        Bookmark.objects.update_or_create(user=author_of(request), document=document, defaults=place)
        return Response(status=status.HTTP_204_NO_CONTENT)
