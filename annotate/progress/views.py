from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annotate.access import Need, page
from annotate.learning.schedule import LINKER
from annotate.learning.status import learning_status
from annotate.models import Document, Project
from annotate.progress import charts
from annotate.progress.curve import curve
from annotate.progress.dashboard import progress
from annotate.progress.uptake import uptake_by_text
from annotate.progress.versions import ENOUGH_LINKS, on_new_and_known_texts, version_views

_TEXTS_ON_A_PAGE = 100
_VERSIONS_ON_A_PAGE = 20


@page(Need.READER)
def dashboard(request: HttpRequest, project: Project) -> HttpResponse:
    figures = progress(project)
    texts = Paginator(Document.objects.of(project).defer("source"), _TEXTS_ON_A_PAGE).get_page(request.GET.get("page"))
    pace = figures["words_an_hour"]
    context = {
        "progress": figures,
        "decided": figures["words"] - figures["open"],
        "time_left": _working_time(figures["hours_left"]),
        "acceptance": charts.acceptance_chart(figures),
        "work": charts.work_chart(figures),
        "page": texts,
        "texts": [(text, _working_time(text.open_count / pace if pace else None)) for text in texts],
    }
    return render(request, "progress/dashboard.html", context)


def _working_time(hours: float | None) -> str:
    if not hours:
        return "–"
    return f"{hours:,.0f} h" if hours >= 10 else f"{hours:.1f} h" if hours >= 1 else f"{max(1, round(60 * hours))} min"


@page(Need.READER)
def models(request: HttpRequest, project: Project) -> HttpResponse:
    versions, learning = version_views(project), learning_status(project)
    asked = [version for version in versions if str(version["number"]) == request.GET.get("version")]
    shown = next(iter(asked or [version for version in versions if version["in_use"]] or versions), None)
    report = shown["report"] if shown else {}
    new_text, known_texts = on_new_and_known_texts(report)
    listed = Paginator(versions, _VERSIONS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "learning": learning,
        "failure": LINKER.runs(project).error,
        "newest": next(iter(versions), None),
        "shown": shown,
        "report": report,
        "new_text": new_text,
        "is_whole_text": new_text and new_text["withheld"] == "document",
        "enough_links": ENOUGH_LINKS,
        "known_texts": known_texts,
        "uptake": uptake_by_text(project),
        "origins": sorted(set(project.inherited_works.values_list("origin", flat=True))),
        "curve": charts.learning_curve(curve(project, versions)),
        "calibration": report and charts.calibration_chart(new_text or report),
        "classes": report and charts.class_chart(report),
        "page": listed,
        "rows": [(version, *on_new_and_known_texts(version["report"])) for version in listed],
    }
    return render(request, "progress/models.html", context)
