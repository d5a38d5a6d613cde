from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annotate.access import Need, page
from annotate.edition.entries import imported_sources
from annotate.edition.models import colophon_of
from annotate.models import Project


@page(Need.MANAGER)
def colophon(request: HttpRequest, project: Project) -> HttpResponse:
    context = {"colophon": colophon_of(project), "sources": imported_sources(project)}
    return render(request, "edition/colophon.html", context)
