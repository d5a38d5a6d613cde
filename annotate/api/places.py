from typing import Any, TypedDict

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import LARGEST_INTEGER, schema_of, validated
from annotate.api.view import ApiView
from annotate.corpus.concordance import word_url
from annotate.corpus.places import Place, find_reference, next_open
from annotate.models import Document
from db.database import KEY_LENGTH


class PlaceQuery(serializers.Serializer[Any]):
    reference = serializers.CharField(required=False, max_length=KEY_LENGTH, help_text="Such as 2:1 or Mt 2.1.")
    start = serializers.IntegerField(
        min_value=0,
        max_value=LARGEST_INTEGER,
        default=0,
        help_text="Where the reader is. With no reference, the first open word from here is given.",
    )


class PlaceView(TypedDict):
    document: int
    position: int
    url: str


class Found(TypedDict):
    place: PlaceView | None


class FindPlace(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(parameters=[PlaceQuery], responses=schema_of(Found))
    def get(self, request: Request, document_id: int) -> Response:
        """A reference, in this document or else in another; or this document's next word without a decision."""
        query = validated(PlaceQuery, request.query_params)
        document = get_object_or_404(Document.objects.of(self.project).defer("source"), pk=document_id)
        if "reference" in query:
            place = find_reference(self.project, query["reference"], document, query["start"])
        else:
            position = next_open(document, query["start"])
            place = None if position is None else Place(document.pk, position)
        return Response({"place": {**place._asdict(), "url": word_url(self.project, *place)} if place else None})
