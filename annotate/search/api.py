from typing import Any

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from annotate.access import Need, Rule
from annotate.api.base import Pages, page_schema_of, validated
from annotate.api.fields import ProjectRow
from annotate.api.view import ApiView
from annotate.models import Token
from annotate.search.finding import find
from annotate.search.hits import Hit, csv_text, hits
from annotate.search.query import SearchFields, search_of
from db.snapshot import in_one_snapshot


class SearchQuery(SearchFields):
    after = ProjectRow(
        lambda project: Token.objects.filter(document__project=project),
        required=False,
        help_text="The last token of the page before.",
    )
    limit = serializers.IntegerField(
        min_value=1, default=Pages.default_limit, help_text=f"At most {Pages.max_limit} are given."
    )


class Words(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(operation_id="search_list", parameters=[SearchQuery], responses=page_schema_of(Hit))
    def get(self, request: Request, slug: str) -> Response:
        """The words that meet all the conditions, in their context."""
        query = validated(SearchQuery, request.query_params, project=self.project, standing=self.standing)
        search, limit = (
            search_of(self.project, request.user, self.standing, query),
            min(query["limit"], Pages.max_limit),
        )
        found = find(search, limit + 1, query.get("after"))
        more = replace_query_param(request.build_absolute_uri(), "after", found[limit - 1]) if found[limit:] else None
        return Response({"results": hits(search, found[:limit]), "next": more})


class WordsAsCsv(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Errors are JSON, also for a client that accepts only CSV."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(parameters=[SearchFields], responses={(200, "text/csv"): OpenApiTypes.STR})
    def get(self, request: Request, slug: str) -> StreamingHttpResponse:
        """All the results of a search, for a spreadsheet."""
        query = validated(SearchFields, request.query_params, project=self.project, standing=self.standing)
        text = in_one_snapshot(csv_text(search_of(self.project, request.user, self.standing, query)))
        disposition = content_disposition_header(as_attachment=True, filename=f"{slug}-search.csv")
        return StreamingHttpResponse(text, "text/csv; charset=utf-8", headers={"Content-Disposition": disposition})
