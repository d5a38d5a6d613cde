from typing import TypedDict

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import author_of, page_schema_of, schema_of, validated
from annotate.api.tokens import MOST_TOKENS, Stretch
from annotate.api.view import ApiView
from annotate.expressions.concordance import ExpressionLine, expression_lines, expressions_of
from annotate.expressions.finding import ExpressionView, expressions_in
from annotate.models import Document


class PassageExpressions(TypedDict):
    results: list[ExpressionView]


class InPassage(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(parameters=[Stretch], responses=schema_of(PassageExpressions))
    def get(self, request: Request, document_id: int) -> Response:
        """The expressions among these tokens: first those that are linked, then, with no `id`, those suggested."""
        query = validated(Stretch, request.query_params)
        document = get_object_or_404(Document.objects.of(self.project).defer("source"), pk=document_id)
        viewer = author_of(request) if self.standing >= Need.READER else None
        found = expressions_in(self.project, document, query["offset"], min(query["limit"], MOST_TOKENS), viewer)
        return Response(PassageExpressions(results=found))


class OfEntry(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(responses=page_schema_of(ExpressionLine))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """The concordance of an entry's occurrences as an expression."""
        entry = get_object_or_404(self.project.dictionary.entries.live().only("pk"), pk=entry_id)
        return self.page_of(expressions_of([entry.pk]), lambda page: expression_lines(self.project, page))
