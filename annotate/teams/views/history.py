from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annotate.access import Need, account_of, page, standing_of
from annotate.api.base import error_text
from annotate.api.kind import KINDS
from annotate.corpus.concordance import concordance_lines
from annotate.linking.reading import link_views
from annotate.models import Project
from annotate.teams.changes import change_views
from annotate.teams.history import HistoryQuery, authors_in, find_actions, history_items

_ON_A_PAGE = 50


@page(Need.READER)
def history(request: HttpRequest, project: Project) -> HttpResponse:
    viewer = account_of(request)
    asked = HistoryQuery(data=request.GET, context={"project": project, "viewer": viewer})
    context: dict[str, Any] = {
        "authors": authors_in(project),
        "kinds": {kind: kind.replace("_", " ") for kind in sorted({*KINDS, "undo"})},
    }
    if not asked.is_valid():
        return render(request, "teams/history.html", context | {"problem": error_text(asked.errors)}, status=400)
    query = asked.validated_data
    actions = list(find_actions(project, viewer, query)[: _ON_A_PAGE + 1])
    context |= {
        "query": query,
        "items": history_items(project, viewer, standing_of(request), actions[:_ON_A_PAGE], query),
        "older": actions[_ON_A_PAGE - 1].pk if len(actions) > _ON_A_PAGE else None,
    }
    if token := query.get("token"):
        context |= {
            "line": concordance_lines(project, [token.pk])[0],
            "standing": {"links": link_views([token.pk])[token.pk]},
        }
    return render(request, "teams/history.html", context)


@page(Need.READER)
def action(request: HttpRequest, project: Project, action_id: int) -> HttpResponse:
    found, viewer = get_object_or_404(project.actions, pk=action_id), account_of(request)
    listed = Paginator(found.changes.order_by("pk"), 2 * _ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "item": history_items(project, viewer, standing_of(request), [found], {})[0],
        "page": listed,
        "changes": change_views(project, viewer, list(listed)),
    }
    return render(request, "teams/action.html", context)
