from typing import TypedDict

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule, visible_projects
from annotate.api.base import page_schema_of, schema_of
from annotate.api.view import ApiView
from annotate.learning.status import LearningStatus, learning_status
from annotate.models import Document, Project
from annotate.projects import Totals, totals


class ProjectSummary(TypedDict):
    slug: str
    name: str
    description: str
    language: str
    is_public: bool


class ProjectView(ProjectSummary, Totals, LearningStatus):
    pass


class DocumentView(Totals):
    id: int
    title: str
    direction: str


def project_summary(project: Project) -> ProjectSummary:
    return ProjectSummary(
        slug=project.slug,
        name=project.name,
        description=project.description,
        language=project.language,
        is_public=project.is_public,
    )


def document_view(document: Document) -> DocumentView:
    return DocumentView(
        id=document.pk,
        title=document.title,
        direction=document.direction,
        tokens=document.token_count,
        words=document.word_count,
        linked=document.linked_count,
        open=document.open_count,
    )


class Projects(ApiView):
    rule = Rule(read=Need.ACCOUNT, write=Need.ADMIN)

    @extend_schema(operation_id="projects_list", responses=page_schema_of(ProjectSummary))
    def get(self, request: Request) -> Response:
        """The projects that the sender may read."""
        return self.page_of(visible_projects(request.user), lambda projects: map(project_summary, projects))


class ProjectDetail(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(responses=schema_of(ProjectView))
    def get(self, request: Request, slug: str) -> Response:
        """A project's size, its progress and the state of its linker. `tokens` counts punctuation; `words` does not."""
        return Response({**project_summary(self.project), **totals(self.project), **learning_status(self.project)})


class Documents(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(responses=page_schema_of(DocumentView))
    def get(self, request: Request, slug: str) -> Response:
        documents = Document.objects.of(self.project).defer("source")
        return self.page_of(documents, lambda page: map(document_view, page))
