import secrets
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from annotate.access import Need, page
from annotate.api.base import LARGEST_INTEGER
from annotate.corpus.concordance import concordance_lines
from annotate.models import Document, Project
from annotate.projects import totals
from annotate.review.api import SureQuery
from annotate.review.by_form import review_form
from annotate.review.doubt_finding import MOST_OF_A_KIND
from annotate.review.doubts import doubt_counts, doubt_views, standing_doubts
from annotate.review.kinds import scope_of
from annotate.review.models import DoubtKind
from annotate.review.queue import form_queue, queued_views
from annotate.review.schedule import scoring_status
from annotate.review.senses import MOST_WORDS, review_senses, waiting_entries, waiting_views
from annotate.review.sure import sure_words

_ROWS_ON_A_PAGE = 50


def _frame(project: Project, tab: str) -> dict[str, Any]:
    counts = doubt_counts(project)
    return {"tab": tab, "status": scoring_status(project), "doubt_counts": counts, "doubt_count": sum(counts.values())}


@page(Need.ANNOTATOR)
def queue(request: HttpRequest, project: Project) -> HttpResponse:
    shown = Paginator(form_queue(project), _ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    forms = queued_views(project, list(shown), request.user.pk)
    context = {
        "page": shown,
        "forms": forms,
        "settled": sum(form["settles"] for form in forms),
        "totals": totals(project),
    }
    return render(request, "review/queue.html", _frame(project, "queue") | context)


@page(Need.ANNOTATOR)
def by_form(request: HttpRequest, project: Project, form_id: int) -> HttpResponse:
    review = review_form(project, get_object_or_404(project.forms, pk=form_id), request.user.pk)
    return render(request, "review/by_form.html", {"review": review})


@page(Need.ANNOTATOR)
def sure(request: HttpRequest, project: Project) -> HttpResponse:
    asked = {name: value for name, value in request.GET.items() if value}
    query = SureQuery(data={"seed": secrets.randbelow(LARGEST_INTEGER), **asked}, context={"project": project})
    if not query.is_valid():
        return redirect("review-sure", project.slug)
    scope = scope_of(query.validated_data)
    found = sure_words(project, scope, query.validated_data["seed"])
    context = {
        "sure": found,
        "level": next(level for level in found["levels"] if level["threshold"] == scope.threshold),
        "document": scope.document,
        "documents": Document.objects.of(project).filter(open_count__gt=0).values_list("pk", "title"),
        "open": scope.document.open_count if scope.document else totals(project)["open"],
    }
    return render(request, "review/sure.html", _frame(project, "sure") | context)


@page(Need.ANNOTATOR)
def senses(request: HttpRequest, project: Project) -> HttpResponse:
    shown = Paginator(list(waiting_entries(project)), _ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"page": shown, "entries": waiting_views(list(shown))}
    return render(request, "review/senses.html", _frame(project, "senses") | context)


@page(Need.ANNOTATOR)
def entry_senses(request: HttpRequest, project: Project, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(project.dictionary.entries.live(), pk=entry_id)
    review = review_senses(entry)
    context: dict[str, Any] = {"entry": entry, "review": review, "most": MOST_WORDS}
    if groups := [group for group in review["groups"] if group["tokens"]]:
        group = max(groups, key=lambda each: (str(each["id"]) == request.GET.get("sense"), len(each["tokens"])))
        shown = Paginator(group["tokens"], _ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
        p, lines = dict(zip(group["tokens"], group["p"], strict=True)), concordance_lines(project, list(shown))
        context |= {
            "group": group,
            "page": shown,
            "words": [{"line": line, "sense": group["id"], "p": p[line["token"]]} for line in lines],
            "senses": [
                {"id": each["id"], "number": each["number"], "gloss": each["gloss"]} for each in review["groups"]
            ],
        }
    return render(request, "review/entry_senses.html", _frame(project, "senses") | context)


@page(Need.ANNOTATOR)
def doubts(request: HttpRequest, project: Project) -> HttpResponse:
    frame = _frame(project, "doubts")
    counts = frame["doubt_counts"]
    if (kind := request.GET.get("kind", "")) not in ("", *counts):
        raise Http404
    queued = standing_doubts(project).filter(**{"kind": kind} if kind else {})
    shown = Paginator(queued, _ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "kind": kind,
        "kinds": [("", "All", frame["doubt_count"]), *((*choice, counts[choice[0]]) for choice in DoubtKind.choices)],
        "page": shown,
        "doubts": doubt_views(project, list(shown)),
        "most": MOST_OF_A_KIND,
        "is_capped": max(counts.values()) >= MOST_OF_A_KIND,
    }
    return render(request, "review/doubts.html", frame | context)
