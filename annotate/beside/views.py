from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode
from rest_framework.exceptions import ValidationError

from annotate.access import Need, page
from annotate.api.base import error_text
from annotate.beside.api import vocabulary_asked
from annotate.beside.vocabulary import Order
from annotate.corpus.translations import coverage
from annotate.models import Document, Project
from models_engine.common.errors import InputError


@page(Need.PUBLIC)
def vocabulary(request: HttpRequest, project: Project) -> HttpResponse:
    asked = {name: str(value) for name, value in request.GET.items() if value}
    documents = {str(pk): title for pk, title in Document.objects.of(project).values_list("pk", "title")}
    context: dict[str, object] = {"asked": asked, "query_string": urlencode(asked), "orders": Order.choices}
    context |= {"documents": documents.items(), "title": documents.get(asked.get("document", ""))}
    try:
        context["vocabulary"] = "document" in asked and vocabulary_asked(project, asked)
    except (ValidationError, InputError) as error:
        context["error"] = error_text(error.detail) if isinstance(error, ValidationError) else str(error)
    return render(request, "beside/vocabulary.html", context, status=400 if "error" in context else 200)


@page(Need.MANAGER)
def translations(request: HttpRequest, project: Project) -> HttpResponse:
    context = {"documents": Document.objects.of(project).values_list("pk", "title"), "coverage": coverage(project)}
    return render(request, "beside/translations.html", context)
