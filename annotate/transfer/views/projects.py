from pathlib import PurePath

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_POST

import jobs
from annotate.access import Need, account_of, page, visible_projects
from annotate.learning.schedule import RETRAIN
from annotate.log.recorder import recording
from annotate.models import Document, Project
from annotate.projects import create_project, totals
from annotate.transfer import sample, settings, starting
from annotate.transfer.api.progress import progress_of
from annotate.transfer.forms import NewProjectForm, SettingsForm
from jobs.models import Job
from models_engine.common.errors import InputError

_TEXTS_ON_A_PAGE = 50
_DIGITS_OF_AN_ID = 19


@page(Need.ADMIN)
def new_project(request: HttpRequest) -> HttpResponse:
    user, sent = account_of(request), (request.POST, request.FILES) if request.method == "POST" else ()
    form = NewProjectForm(*sent, projects=visible_projects(user))
    if form.is_valid():
        details = dict(form.cleaned_data)
        try:
            if origin := starting.origin_of(details.pop("start_from"), details.pop("starter"), user):
                return _wait_for(starting.ask_to_start(origin, details, user))
            usual = "usual_spelling" in request.POST  # The box that `spelling_proposal` adds to the form.
            return redirect("files", create_project(manager=user, usual_spelling=usual, **details).slug)
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, "transfer/new_project.html", {"form": form})


@page(Need.ADMIN)
@require_POST
def open_sample(request: HttpRequest) -> HttpResponse:
    project = sample.open_sample(account_of(request))
    training = sample.first_training(project)
    return _wait_for(training) if training else _first_text(project)


def _wait_for(job: Job) -> HttpResponse:
    return redirect(f"{reverse('preparing')}?{urlencode({'job': job.pk})}")


def _first_text(project: Project) -> HttpResponse:
    return redirect(Document.objects.of(project).defer("source").first() or project)


@page(Need.ADMIN)
def preparing(request: HttpRequest) -> HttpResponse:
    """Wait for a project to be started from another, or for the sample's first model."""
    asked = request.GET.get("job", "")
    jobs_shown = Job.objects.filter(kind__in=(starting.START, RETRAIN))
    job = jobs_shown.filter(pk=int(asked)).first() if asked.isdecimal() and len(asked) < _DIGITS_OF_AN_ID else None
    if job is None:
        return redirect("home")
    is_start = job.kind == starting.START
    if job.state == Job.State.DONE:
        project = get_object_or_404(Project, pk=job.result["started"] if is_start else job.arguments["project"])
        return redirect("files", project.slug) if is_start else _first_text(project)
    context = {
        "heading": "Starting the project" if is_start else "Learning from the sample’s links",
        "progress": progress_of(job),
        "worker": jobs.worker_is_alive("imports" if is_start else "linker"),
    }
    response = render(request, "transfer/preparing.html", context)
    if not job.is_finished:
        response["Refresh"] = "1"
    return response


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
