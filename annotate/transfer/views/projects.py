from pathlib import PurePath

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_POST

from annotate.access import Need, account_of, page
from annotate.log.recorder import recording
from annotate.models import Document, Project
from annotate.projects import create_project, totals
from annotate.transfer import sample, settings
from annotate.transfer.api.progress import progress_of
from annotate.transfer.forms import NewProjectForm, SettingsForm
from jobs.models import Job
from models_engine.common.errors import InputError

_TEXTS_ON_A_PAGE = 50


@page(Need.ADMIN)
def new_project(request: HttpRequest) -> HttpResponse:
    form = NewProjectForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            project = create_project(manager=account_of(request), **form.cleaned_data)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            return redirect("files", project.slug)
    return render(request, "transfer/new_project.html", {"form": form})


@page(Need.ADMIN)
@require_POST
def open_sample(request: HttpRequest) -> HttpResponse:
    project = sample.open_sample(account_of(request))
    return redirect(Document.objects.of(project).defer("source").first() or project)


@page(Need.MANAGER)
def project_settings(request: HttpRequest, project: Project) -> HttpResponse:
    form = SettingsForm(project, request.POST if request.method == "POST" else None)
    if form.is_valid():
        with recording(project, account_of(request), "settings") as log:
            settings.change_settings(log, form.wanted())
        messages.success(request, "The settings are saved.")
        return redirect("settings", project.slug)
    refolding = Job.objects.filter(scope=project.scope, kind=settings.REFOLD).order_by("-pk").first()
    context = {
        "form": form,
        "page": Paginator(Document.objects.of(project).defer("source"), _TEXTS_ON_A_PAGE).get_page(
            request.GET.get("page")
        ),
        "totals": totals(project),
        "refolding": progress_of(refolding) if refolding and refolding.state != Job.State.DONE else None,
        "specimen": " ".join(project.dictionary.entries.live().values_list("headword", flat=True)[:6]),
    }
    return render(request, "transfer/settings.html", context)


@page(Need.PUBLIC)
def font_css(request: HttpRequest, project: Project) -> HttpResponse:
    """Each upload has a name of its own, so browsers may keep the font."""
    address = (
        f"{reverse('project-font', args=[project.slug])}?{urlencode({'v': PurePath(project.font.name or '').stem})}"
    )
    rule = f'@font-face {{ font-family: "Project font"; src: url("{address}"); font-display: swap; }}\n'
    return HttpResponse(rule if project.font else "", "text/css", headers={"Cache-Control": "private, no-cache"})


@page(Need.PUBLIC)
def font(request: HttpRequest, project: Project) -> FileResponse:
    name = project.font.name
    if not (name and project.font.storage.exists(name)):
        raise Http404
    headers = {"Cache-Control": "private, max-age=31536000"}
    return FileResponse(project.font.open("rb"), content_type=f"font/{PurePath(name).suffix[1:]}", headers=headers)
