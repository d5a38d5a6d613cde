from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from annotate.access import Need, account_of, page, standing_of
from annotate.corpus.concordance import word_url
from annotate.models import Document, Project, Role, Stage
from annotate.teams.progress import assignment_views, assignments_of, given_to, next_position, to_settle_by
from annotate.teams.side_by_side import cases, compared_words

_ON_A_PAGE = 30
_WORDS_ON_A_PAGE = 100
_LATELY_DONE = 10


@page(Need.READER)
def team(request: HttpRequest, project: Project) -> HttpResponse:
    shows_done = "done" in request.GET
    stages = [Stage.DONE] if shows_done else [Stage.WORKING, Stage.SETTLING]
    listed = Paginator(assignments_of(project).filter(stage__in=stages), _ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"page": listed, "assignments": assignment_views(list(listed)), "shows_done": shows_done}
    if standing_of(request) >= Need.CURATOR:
        people = project.memberships.exclude(role=Role.READER).order_by("user__username")
        context["choices"] = {
            "documents": list(Document.objects.of(project).values("id", "title")),
            "people": list(people.values_list("user__username", flat=True)),
        }
    return render(request, "teams/assignments.html", context)


@page(Need.READER)
def assignment(request: HttpRequest, project: Project, assignment_id: int) -> HttpResponse:
    found = get_object_or_404(assignments_of(project), pk=assignment_id)
    view, overruled = assignment_views([found])[0], request.GET.get("overruled", "")
    own = next((share for share in view["people"] if share["user"] == request.user.get_username()), None)
    context: dict[str, object] = {"assignment": view, "own": own, "overruled": overruled}
    if found.is_blind and found.stage != Stage.WORKING:
        listed = Paginator(cases(found, overruled=overruled), _WORDS_ON_A_PAGE).get_page(request.GET.get("page"))
        context |= {"page": listed, "words": compared_words(found, list(listed))}
    return render(request, "teams/assignment.html", context)


@page(Need.READER)
def open_assignment(request: HttpRequest, project: Project, assignment_id: int) -> HttpResponse:
    found = get_object_or_404(assignments_of(project), pk=assignment_id)
    return redirect(word_url(project, found.document_id, next_position(found, account_of(request))))


@page(Need.CURATOR)
def settle(request: HttpRequest, project: Project, assignment_id: int) -> HttpResponse:
    found = get_object_or_404(assignments_of(project), pk=assignment_id)
    if not found.is_blind or found.stage == Stage.WORKING:
        return redirect("assignment", project.slug, found.pk)
    return render(request, "teams/settle.html", {"assignment": assignment_views([found])[0]})


@page(Need.ACCOUNT)
def my_work(request: HttpRequest) -> HttpResponse:
    user = account_of(request)
    at_work = given_to(user).filter(stage=Stage.WORKING).order_by(F("due").asc(nulls_last=True), "pk")
    context = {
        "at_work": assignment_views(list(at_work)),
        "to_settle": assignment_views(list(to_settle_by(user))),
        "done": assignment_views(list(given_to(user).exclude(stage=Stage.WORKING)[:_LATELY_DONE])),
        "memberships": user.memberships.filter(project__ready=True).select_related("project").order_by("project__name"),
    }
    return render(request, "teams/my_work.html", context)
