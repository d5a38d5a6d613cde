from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.text import Truncator
from django.views.decorators.csrf import ensure_csrf_cookie

from annotate.access import Need, page, standing_of
from annotate.corpus.places import resuming_position
from annotate.grammar.records import records_of
from annotate.models import Document, Project

_TITLES_LISTED, _LONGEST_TITLE = 300, 50


@page(Need.PUBLIC)
@ensure_csrf_cookie
def reader(request: HttpRequest, project: Project, document_id: int) -> HttpResponse:
    documents = Document.objects.of(project).defer("source")
    document = get_object_or_404(documents, pk=document_id)
    at = request.GET.get("at", "")
    position = int(at) if at.isdecimal() and len(at) < 12 else resuming_position(document, request.user.pk)
    titles = documents.values_list("pk", "title")
    earlier = titles.filter(pk__lt=document.pk).order_by("-pk")[: _TITLES_LISTED // 2]
    later = list(titles.filter(pk__gt=document.pk)[: _TITLES_LISTED // 2])
    listed = [*list(earlier)[::-1], (document.pk, document.title), *later]
    standing = standing_of(request)
    context = {
        "document": document,
        "documents": [(pk, _shortened(title)) for pk, title in listed],
        "next_document": {"pk": later[0][0], "title": later[0][1]} if later else None,
        "setup": {
            "document": document.pk,
            "direction": document.direction,
            "records": records_of(project),
            "position": max(0, min(position, document.token_count - 1)),
            "base": project.get_absolute_url(),
            "myWork": reverse("my-work"),
            "isMember": standing >= Need.READER,
            "mayLink": standing >= Need.ANNOTATOR,
            "mayCurate": standing >= Need.CURATOR,
        },
    }
    return render(request, "annotate/reader.html", context)


def _shortened(title: str) -> str:
    """`Truncator` is slow even where it has nothing to do."""
    return title if len(title) <= _LONGEST_TITLE else Truncator(title).chars(_LONGEST_TITLE)
