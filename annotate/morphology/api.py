import shutil
from pathlib import Path
from typing import Any, TypedDict

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

import jobs
from annotate.access import Need, Rule
from annotate.api.base import LARGEST_INTEGER, author_of, next_page, page_schema_of, schema_of, validated
from annotate.api.view import ApiView
from annotate.dictionary.api import EntryRoute
from annotate.learning.stored import store
from annotate.morphology import analysis, classes, groups, lessons, roots, tables
from annotate.morphology.evidence import guidance_of
from annotate.morphology.models import Topic
from annotate.morphology.paradigms import Cell, Inflections
from annotate.transfer.api.progress import Progress, progress_of
from formats import ReadOptions
from jobs.models import Job

MEMBERS = Rule(read=Need.READER, write=Need.MANAGER)
GROUPS_ON_A_PAGE = 20
ROOTS_ON_A_PAGE = 40


class MemberRoute(ApiView):
    rule = MEMBERS


class Overview(TypedDict):
    inflection: lessons.LessonStatus
    groups: lessons.LessonStatus
    roots: lessons.LessonStatus | None
    report: dict[str, Any]
    knowledge: str
    pattern_letters: str | None
    seed: str
    prefixes: str


class Morphology(MemberRoute):
    @extend_schema(responses=schema_of(Overview))
    def get(self, request: Request, slug: str) -> Response:
        """When each topic was last learned, how the two methods of inflection did, and the scholars' guidance."""
        project, guidance = self.project, guidance_of(self.project)
        return Response(
            Overview(
                inflection=lessons.status(project, Topic.INFLECTION),
                groups=lessons.status(project, Topic.GROUPS),
                roots=lessons.status(project, Topic.ROOTS) if project.uses_roots else None,
                report=Inflections(project).report,
                knowledge=guidance.knowledge,
                pattern_letters=guidance.pattern_letters,
                seed=guidance.seed,
                prefixes=guidance.prefixes,
            )
        )


class Paradigm(EntryRoute):
    rule = MEMBERS

    @extend_schema(responses=page_schema_of(Cell))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """Every cell of an entry's paradigm, the doubtful predictions too."""
        return Response({"results": Inflections(self.project).paradigm(self.entry), "next": None})


class Window(serializers.Serializer[Any]):
    offset = serializers.IntegerField(min_value=0, max_value=LARGEST_INTEGER, default=0)


class Classes(MemberRoute):
    @extend_schema(parameters=[Window], responses=page_schema_of(classes.ClassView))
    def get(self, request: Request, slug: str) -> Response:
        """The inflectional classes with their members, by part of speech, the largest first."""
        inflections = Inflections(self.project)
        found = classes.all_classes(inflections.classes) if inflections.classes else []
        return self.page_of(found, lambda some: classes.class_views(some, inflections=inflections))


class FormQuery(serializers.Serializer[Any]):
    form = serializers.CharField(max_length=analysis.LONGEST_WORD)


class Analyses(MemberRoute):
    @extend_schema(parameters=[FormQuery], responses=page_schema_of(analysis.Analysis))
    def get(self, request: Request, slug: str) -> Response:
        """Analyse any word."""
        return Response(
            {"results": analysis.analyse(self.project, **validated(FormQuery, request.query_params)), "next": None}
        )


class LemmaQuery(serializers.Serializer[Any]):
    lemma = serializers.CharField(max_length=analysis.LONGEST_WORD)
    tags = serializers.CharField(
        default="", allow_blank=True, max_length=500, help_text="A cell, some features, or none."
    )


class Inflected(MemberRoute):
    @extend_schema(parameters=[LemmaQuery], responses=page_schema_of(analysis.Inflected))
    def get(self, request: Request, slug: str) -> Response:
        """Inflect any word."""
        return Response(
            {"results": analysis.inflect(self.project, **validated(LemmaQuery, request.query_params)), "next": None}
        )


class Groups(MemberRoute):
    @extend_schema(parameters=[Window], responses=page_schema_of(groups.Group))
    def get(self, request: Request, slug: str) -> Response:
        """Groups of unlinked forms that look like one word."""
        found, rest = groups.open_groups(
            self.project, validated(Window, request.query_params)["offset"], GROUPS_ON_A_PAGE
        )
        return Response({"results": found, "next": None if rest is None else next_page(request, rest)})


class RootQuery(serializers.Serializer[Any]):
    start = serializers.CharField(default="", allow_blank=True, max_length=analysis.LONGEST_WORD)


class Roots(MemberRoute):
    @extend_schema(parameters=[RootQuery], responses=page_schema_of(roots.Family))
    def get(self, request: Request, slug: str) -> Response:
        """Each root with its entries, and the entries that are suggested for it."""
        found, rest = roots.families(self.project, validated(RootQuery, request.query_params)["start"], ROOTS_ON_A_PAGE)
        return Response(
            {"results": found, "next": rest and replace_query_param(request.build_absolute_uri(), "start", rest)}
        )


class SuggestedRoots(MemberRoute):
    @extend_schema(parameters=[Window], responses=page_schema_of(roots.Rootless))
    def get(self, request: Request, slug: str) -> Response:
        """The entries that lack a root, each with the roots that it may have."""
        return self.page_of(roots.rootless(self.project), lambda entries: roots.with_suggestions(self.project, entries))


class TablesFile(serializers.Serializer[Any]):
    file = serializers.FileField(allow_empty_file=True)
    encoding = serializers.CharField(default="", allow_blank=True, max_length=100)


class TablesImport(Progress):
    id: int
    outcome: tables.TablesOutcome | None


def _import_view(job: Job) -> TablesImport:
    return TablesImport(**progress_of(job), id=job.pk, outcome=job.result if job.state == Job.State.DONE else None)


class Tables(ApiView):
    rule = Rule(read=Need.MANAGER, write=Need.MANAGER)
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request=TablesFile, responses={201: schema_of(TablesImport)})
    def post(self, request: Request, slug: str) -> Response:
        """Upload inflection tables. Ask for the import until it has an `outcome` or an `error`."""
        sent = validated(TablesFile, request.data)

        def copy(path: Path) -> None:
            with path.open("wb") as stream:
                shutil.copyfileobj(sent["file"], stream)

        options = ReadOptions(name=sent["file"].name, encoding=sent["encoding"]).to_json()
        arguments = {"project": self.project.pk, "upload": store("tables/upload", copy), "options": options}
        job = jobs.enqueue(tables.IMPORT_TABLES, self.project.scope, arguments, requested_by=author_of(request))
        return Response(_import_view(job), status.HTTP_201_CREATED)


class TablesDetail(ApiView):
    rule = Rule(read=Need.MANAGER, write=Need.MANAGER)

    @extend_schema(responses=schema_of(TablesImport))
    def get(self, request: Request, slug: str, job_id: int) -> Response:
        return Response(
            _import_view(get_object_or_404(Job, pk=job_id, scope=self.project.scope, kind=tables.IMPORT_TABLES))
        )
