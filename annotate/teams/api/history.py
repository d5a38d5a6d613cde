from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import author_of, page_schema_of, validated
from annotate.api.view import ApiView
from annotate.teams.changes import ChangeView, change_views
from annotate.teams.history import HistoryItem, HistoryQuery, find_actions, history_items

_MEMBERS = Rule(read=Need.READER, write=Need.MANAGER)


class History(ApiView):
    rule = _MEMBERS

    @extend_schema(parameters=[HistoryQuery], responses=page_schema_of(HistoryItem))
    def get(self, request: Request, slug: str) -> Response:
        """Who did what, newest first: in the project, or to one `token` or `entry`."""
        viewer = author_of(request)
        query = validated(HistoryQuery, request.query_params, project=self.project, viewer=viewer)
        actions = find_actions(self.project, viewer, query)
        return self.page_of(actions, lambda page: history_items(self.project, viewer, self.standing, page, query))


class Changes(ApiView):
    rule = _MEMBERS

    @extend_schema(responses=page_schema_of(ChangeView))
    def get(self, request: Request, action_id: int) -> Response:
        """Each thing that an action changed, before and after."""
        changes = get_object_or_404(self.project.actions, pk=action_id).changes.order_by("pk")
        return self.page_of(changes, lambda page: change_views(self.project, author_of(request), page))
