from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annotate.access import Need, page
from annotate.grammar.contradictions import contradiction_views, contradictions
from annotate.grammar.records import records_of
from annotate.grammar.stored import links_of, stored_tagset, values_outside
from annotate.models import Project
from models_engine.tagsets.tagset import Tagset

_ROWS_ON_A_PAGE = 25
_STRAY_VALUES_LISTED = 30


@page(Need.MANAGER)
def grammar_settings(request: HttpRequest, project: Project) -> HttpResponse:
    context: dict[str, object] = {"records": records_of(project)}
    if project.records_grammar:
        stored = stored_tagset(project)
        outside = values_outside(Tagset(stored.content), links_of(project))
        context |= {"stored": stored, "outside": outside.most_common(_STRAY_VALUES_LISTED), "strays": len(outside)}
    return render(request, "grammar/settings.html", context)


@page(Need.CURATOR)
def contradiction_queue(request: HttpRequest, project: Project) -> HttpResponse:
    found = contradictions(project)
    shown = Paginator(found, _ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    rows = [
        {**view, "about": {"entry": view["entry"]["id"], "pos": view["pos"], "tags": view["tags"]}}
        for view in contradiction_views(project, list(shown))
    ]
    context = {"tab": "grammar", "page": shown, "rows": rows, "words": sum(each.words for each in found)}
    return render(request, "grammar/contradictions.html", context)
