from django.core.paginator import Paginator
from django.db.models import Q, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from annotate.access import Need, page, visible_projects
from annotate.learning.status import learning_status
from annotate.linking.blind import count_own_work, own_work
from annotate.models import Bookmark, Document, Project
from annotate.projects import totals

_TEXTS_ON_A_PAGE = 100


@page(Need.ANYONE)
def home(request: HttpRequest) -> HttpResponse:
    ready = Q(documents__ready=True)
    projects = (
        visible_projects(request.user)
        .annotate(
            words=Sum("documents__word_count", filter=ready, default=0),
            linked=Sum("documents__linked_count", filter=ready, default=0),
        )
        .order_by("name", "pk")
    )
    if not request.user.is_authenticated and not projects:
        return redirect("login")
    work = own_work(request.user.pk)
    for project in projects:
        project.linked += sum(each.linked for each in work if each.project == project.pk)
    return render(request, "annotate/home.html", {"projects": projects})


@page(Need.PUBLIC)
def texts(request: HttpRequest, project: Project) -> HttpResponse:
    documents = Document.objects.of(project).defer("source")
    if title := request.GET.get("title", "").replace("\0", "").strip():
        documents = documents.filter(title__icontains=title)
    bookmarks = Bookmark.objects.filter(user=request.user.pk or 0, document__project=project, document__ready=True)
    listed, sums = Paginator(documents, _TEXTS_ON_A_PAGE).get_page(request.GET.get("page")), totals(project)
    work = [each for each in own_work(request.user.pk) if each.project == project.pk]
    count_own_work(listed, work)
    sums["linked"] += sum(each.linked for each in work)
    sums["open"] -= sum(each.decided for each in work)
    context = {
        "page": listed,
        "decided_blind": sum(each.decided for each in work),
        "title": title,
        "totals": sums,
        "learning": learning_status(project),
        "has_entries": project.dictionary.entries.live().exists(),
        "bookmark": bookmarks.select_related("document").defer("document__source").order_by("-updated").first(),
    }
    return render(request, "annotate/texts.html", context)
