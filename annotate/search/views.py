from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode

from annotate.access import Need, page, standing_of
from annotate.api.base import error_text
from annotate.models import Document, Project, Token
from annotate.search.api import SearchQuery
from annotate.search.finding import find, known_total
from annotate.search.hits import hits
from annotate.search.query import (
    CONDITIONS,
    FARTHEST,
    FOR_MEMBERS,
    STEP_CONDITIONS,
    STEPS,
    Search,
    Side,
    Step,
    Wanted,
    search_of,
)

_HITS_ON_A_PAGE = 50
_HITS_COUNTED = 1000


@page(Need.PUBLIC)
def search(request: HttpRequest, project: Project) -> HttpResponse:
    standing = standing_of(request)
    is_member = standing >= Need.READER
    asked = {name: str(value) for name, value in request.GET.items() if value}
    query = SearchQuery(data=asked, context={"project": project, "standing": standing})
    conditions = {name: asked[name] for name in (*CONDITIONS, *STEP_CONDITIONS) if name in asked}
    context = {
        "conditions": conditions,
        "query_string": urlencode(conditions),
        "steps": [(step, {name: asked.get(f"{step}_{name}", "") for name in Step._fields}) for step in STEPS],
        "sides": Side.choices,
        "farthest": FARTHEST,
        "states": [(value, label) for value, label in Wanted.choices if is_member or value not in FOR_MEMBERS],
        "documents": Document.objects.of(project).values_list("pk", "title"),
        "people": project.memberships.order_by("user__username").values_list("user__username", flat=True)
        if is_member
        else (),
    }
    if not query.is_valid():
        return render(request, "search/search.html", context | {"error": error_text(query.errors)}, status=400)
    wanted = search_of(project, request.user, standing, query.validated_data)
    results = {} if wanted.is_empty else _results(wanted, query.validated_data.get("after"))
    return render(request, "search/search.html", context | {"search": wanted} | results)


def _results(search: Search, after: Token | None) -> dict[str, Any]:
    if (count := known_total(search)) is not None:
        found, is_counted = find(search, _HITS_ON_A_PAGE + 1, after), True
    else:
        first = find(search, _HITS_COUNTED + 1)
        count, is_counted = len(first), len(first) <= _HITS_COUNTED
        found = find(search, _HITS_ON_A_PAGE + 1, after) if after else first
    return {
        "hits": hits(search, found[:_HITS_ON_A_PAGE]),
        "count": count if is_counted else _HITS_COUNTED,
        "is_counted": is_counted,
        "after": after,
        "next_after": found[_HITS_ON_A_PAGE - 1] if found[_HITS_ON_A_PAGE:] else None,
    }
