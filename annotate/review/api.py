from typing import Any, TypedDict

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import LARGEST_INTEGER, Pages, page_schema_of, schema_of, validated
from annotate.api.fields import id_field, require_tokens
from annotate.api.view import ApiView
from annotate.corpus.concordance import Line, concordance_lines
from annotate.review.by_form import FormReview, review_form
from annotate.review.doubts import DoubtView, doubt_counts, doubt_views, standing_doubts
from annotate.review.kinds import SureScope, scope_of
from annotate.review.models import DoubtKind
from annotate.review.queue import QueuedView, form_queue, queued_views
from annotate.review.schedule import ScoringStatus, scoring_status
from annotate.review.senses import SenseReview, WaitingEntry, review_senses, waiting_entries, waiting_views
from annotate.review.sure import SureWords, sure_words


class ReviewView(ApiView):
    rule = Rule(read=Need.ANNOTATOR, write=Need.ANNOTATOR)


class PageQuery(serializers.Serializer[Any]):
    offset = serializers.IntegerField(min_value=0, default=0)
    limit = serializers.IntegerField(min_value=1, default=Pages.default_limit)


class ReviewStatus(ScoringStatus):
    doubts: dict[str, int]


class Status(ReviewView):
    @extend_schema(responses=schema_of(ReviewStatus))
    def get(self, request: Request, slug: str) -> Response:
        """When the corpus was last scored, and how many doubtful links of each kind there are."""
        return Response({**scoring_status(self.project), "doubts": doubt_counts(self.project)})


class Queue(ReviewView):
    @extend_schema(operation_id="review_forms_list", parameters=[PageQuery], responses=page_schema_of(QueuedView))
    def get(self, request: Request, slug: str) -> Response:
        """The next few hundred forms to review, by how many words one decision settles."""
        return self.page_of(form_queue(self.project), lambda page: queued_views(self.project, page, request.user.pk))


class FormDetail(ReviewView):
    @extend_schema(responses=schema_of(FormReview))
    def get(self, request: Request, slug: str, form_id: int) -> Response:
        """A form's open words, grouped by suggested entry. Link them with the action `link_each`."""
        return Response(review_form(self.project, get_object_or_404(self.project.forms, pk=form_id), request.user.pk))


class LinesQuery(serializers.Serializer[Any]):
    token = serializers.ListField(child=id_field(), allow_empty=False, max_length=200)


class LineList(TypedDict):
    results: list[Line]


class Lines(ReviewView):
    @extend_schema(parameters=[LinesQuery], responses=schema_of(LineList))
    def get(self, request: Request, slug: str) -> Response:
        """These tokens in their context."""
        tokens = validated(LinesQuery, request.query_params)["token"]
        require_tokens(self.project, tokens)
        return Response(LineList(results=concordance_lines(self.project, tokens)))


class SureQuery(SureScope):
    seed = serializers.IntegerField(min_value=0, max_value=LARGEST_INTEGER, default=0, help_text="Picks the sample.")


class Sure(ReviewView):
    @extend_schema(parameters=[SureQuery], responses=schema_of(SureWords))
    def get(self, request: Request, slug: str) -> Response:
        """What the action `accept_sure` would do: the words covered, the errors to expect, and a random sample."""
        query = validated(SureQuery, request.query_params, project=self.project)
        return Response(sure_words(self.project, scope_of(query), query["seed"]))


class SenseQueue(ReviewView):
    @extend_schema(operation_id="review_senses_list", parameters=[PageQuery], responses=page_schema_of(WaitingEntry))
    def get(self, request: Request, slug: str) -> Response:
        """The entries of several senses whose words have none yet, the most words first."""
        return self.page_of(waiting_entries(self.project), waiting_views)


class SenseGroups(ReviewView):
    @extend_schema(responses=schema_of(SenseReview))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """An entry's words without a sense, grouped by the likeliest. Decide them with the action `give_sense`."""
        return Response(review_senses(get_object_or_404(self.project.dictionary.entries.live(), pk=entry_id)))


class DoubtQuery(PageQuery):
    kind = serializers.ChoiceField(DoubtKind.choices, required=False)


class Doubts(ReviewView):
    @extend_schema(parameters=[DoubtQuery], responses=page_schema_of(DoubtView))
    def get(self, request: Request, slug: str) -> Response:
        """Links that deserve another look, the strongest doubts of each kind first."""
        doubts = standing_doubts(self.project)
        if kind := validated(DoubtQuery, request.query_params).get("kind"):
            doubts = doubts.filter(kind=kind)
        return self.page_of(doubts, lambda page: doubt_views(self.project, page))
