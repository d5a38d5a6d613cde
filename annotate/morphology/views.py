from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from rest_framework import serializers

from annotate.access import Need, page
from annotate.api.base import error_text
from annotate.corpus.spellings import direction_of
from annotate.grammar.stored import tagset_of
from annotate.models import Project
from annotate.morphology import analysis, api, classes, groups, lessons, roots
from annotate.morphology.evidence import guidance_of, lemma_of
from annotate.morphology.models import Topic
from annotate.morphology.paradigm_page import Labels, grids_of, paradigm_context
from annotate.morphology.paradigms import Inflections, model_word
from lexicon.models import Entry, EntryForm, FormKind
from models_engine.classes import KNOWLEDGE_EXAMPLE
from models_engine.common.errors import InputError

_CLASSES_ON_A_PAGE = 25
_MEMBERS_NAMED = 24
_ENTRIES_ON_A_PAGE = 50


def _render(request: HttpRequest, project: Project, name: str, topic: Topic, **context: Any) -> HttpResponse:
    return render(request, f"morphology/{name}.html", {"status": lessons.status(project, topic), **context})


def _query(request: HttpRequest, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
    """A page falls back on the defaults where a route would refuse."""
    sent = serializer(data=request.GET)
    fields = sent if sent.is_valid() else serializer(data={})
    fields.is_valid()
    return dict(fields.validated_data)


def _grids(project: Project, cells: Sequence[Any], pos: str = "", is_shown: Callable[[Any], object] = bool) -> Any:
    by_tags = {cell["tags"]: cell for cell in cells}
    return grids_of(by_tags, Labels(tagset_of(project), by_tags, pos), is_shown)


def _entry(project: Project, entry_id: int) -> Entry:
    return get_object_or_404(Entry.objects.filter(dictionary=project.dictionary_id).live().defer("source"), pk=entry_id)


@page(Need.READER)
def paradigm(request: HttpRequest, project: Project, entry_id: int) -> HttpResponse:
    entry, inflections = _entry(project, entry_id), Inflections(project)
    wanted = request.GET.getlist("also")
    return _render(
        request,
        project,
        "paradigm",
        Topic.INFLECTION,
        entry=entry,
        model_word=model_word(entry),
        wanted=wanted,
        report=inflections.report,
        **paradigm_context(inflections, entry, wanted),
    )


@page(Need.READER)
def class_list(request: HttpRequest, project: Project) -> HttpResponse:
    inflections = Inflections(project)
    found = classes.all_classes(inflections.classes) if inflections.classes else []
    sizes: Counter[str] = Counter()
    for each in found:
        sizes[each.part_of_speech] += len(each.members)
    parts = [pos for pos, _ in sizes.most_common()]
    pos = request.GET.get("pos", next(iter(parts), ""))
    listed = Paginator([each for each in found if each.part_of_speech == pos], _CLASSES_ON_A_PAGE).get_page(
        request.GET.get("page")
    )
    shown = classes.class_views(list(listed), _MEMBERS_NAMED, inflections)
    return _render(
        request,
        project,
        "classes",
        Topic.INFLECTION,
        parts=parts,
        pos=pos,
        page=listed,
        classes=shown,
        report=inflections.report,
    )


@page(Need.READER)
def class_of_entry(request: HttpRequest, project: Project, entry_id: int) -> HttpResponse:
    """A class has no lasting name from one training to the next, so its address is that of a member."""
    entry, inflections = _entry(project, entry_id), Inflections(project)
    found = classes.class_of(inflections, entry)
    shown, grids = None, []
    if found:
        shown = classes.class_views([found], inflections=inflections)[0]
        seen = [cell.tags for cell in found.cells if cell.seen]
        own = set(inflections.inventory(found.part_of_speech).cells(lemma_of(entry), seen))
        cells = [cell for cell in shown["cells"] if cell["tags"] in own]
        grids = _grids(project, cells, entry.pos, lambda cell: cell["seen"])
    return _render(request, project, "class", Topic.INFLECTION, entry=entry, shown=shown, grids=grids)


@page(Need.READER)
def form_groups(request: HttpRequest, project: Project) -> HttpResponse:
    found, rest = groups.open_groups(project, _query(request, api.Window)["offset"], api.GROUPS_ON_A_PAGE)
    direction = direction_of("".join(group["forms"][0]["form"] for group in found))
    return _render(request, project, "groups", Topic.GROUPS, groups=found, rest=rest, direction=direction)


@page(Need.READER)
def root_browser(request: HttpRequest, project: Project) -> HttpResponse:
    if not project.uses_roots:
        return render(request, "morphology/roots.html")
    if "lacking" in request.GET:
        listed = Paginator(roots.rootless(project), _ENTRIES_ON_A_PAGE).get_page(request.GET.get("page"))
        return _render(
            request, project, "rootless", Topic.ROOTS, page=listed, rows=roots.with_suggestions(project, list(listed))
        )
    start = _query(request, api.RootQuery)["start"]
    families, rest = roots.families(project, start, api.ROOTS_ON_A_PAGE)
    return _render(request, project, "roots", Topic.ROOTS, families=families, start=start, rest=rest)


@page(Need.READER)
def analyse_and_inflect(request: HttpRequest, project: Project) -> HttpResponse:
    inflections = Inflections(project)
    context: dict[str, Any] = {"has_model": inflections.analyzer is not None}
    asks_for_forms = "lemma" in request.GET
    sent = (api.LemmaQuery if asks_for_forms else api.FormQuery)(data=request.GET)
    try:
        if request.GET and not sent.is_valid():
            raise InputError(error_text(sent.errors))
        if asks_for_forms:
            forms = analysis.inflect(project, **sent.validated_data)
            context |= {
                "forms": forms,
                "grids": _grids(project, forms) if len({form["tags"] for form in forms}) > 1 else [],
            }
        elif request.GET:
            context["analyses"] = analysis.analyse(project, **sent.validated_data)
    except InputError as error:
        context["problem"] = str(error)
    return _render(request, project, "analyse", Topic.INFLECTION, **context)


@page(Need.READER)
def guidance(request: HttpRequest, project: Project) -> HttpResponse:
    table_forms = EntryForm.objects.filter(entry__dictionary=project.dictionary_id, kind=FormKind.TABLE).count()
    context = {"guidance": guidance_of(project), "example": KNOWLEDGE_EXAMPLE, "table_forms": table_forms}
    return _render(request, project, "guidance", Topic.INFLECTION, **context)
