from typing import Any, TypedDict

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import schema_of, validated
from annotate.api.fields import LARGEST_ID
from annotate.api.view import ApiView
from annotate.linking.parts import PartView, suggest_parts
from annotate.models import Token
from annotate.models.texts import WORD_STATES

_MOST_PARTS = 13


class PartsQuery(serializers.Serializer[Any]):
    cut = serializers.ListField(
        child=serializers.IntegerField(min_value=1),
        default=list,
        max_length=_MOST_PARTS - 1,
        help_text="Where the word is cut, in code points from its start. With none, it is one part.",
    )
    entry = serializers.ListField(
        child=serializers.IntegerField(min_value=0, max_value=LARGEST_ID),
        default=list,
        max_length=_MOST_PARTS,
        help_text="For each part in order, an entry to put first, or 0. Several with no cut are a fused form.",
    )


class Parts(TypedDict):
    parts: list[PartView]


class WordParts(ApiView):
    rule = Rule(read=Need.READER, write=Need.MANAGER)

    @extend_schema(parameters=[PartsQuery], responses=schema_of(Parts))
    def get(self, request: Request, slug: str, token_id: int) -> Response:
        """Suggestions for one word as the sender has cut it, with the grammar and senses of the entries they name."""
        words = Token.objects.of(self.project).filter(state__in=WORD_STATES).select_related("form")
        token, query = get_object_or_404(words, pk=token_id), validated(PartsQuery, request.query_params)
        return Response(Parts(parts=suggest_parts(self.project, token, query["cut"], query["entry"], request.user.pk)))
