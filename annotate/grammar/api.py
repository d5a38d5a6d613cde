from typing import TypedDict

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import page_schema_of, schema_of
from annotate.api.view import ApiView
from annotate.grammar.contradictions import ContradictionView, contradiction_views, contradictions
from annotate.grammar.records import Records, records_of
from annotate.grammar.stored import stored_tagset
from models_engine.tagsets.tagset import TagsetContent


class GrammarView(TypedDict):
    records: Records
    tagset: TagsetContent


class Grammar(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(responses=schema_of(GrammarView))
    def get(self, request: Request, slug: str) -> Response:
        """What the project records beside entries, and its tagset."""
        return Response(GrammarView(records=records_of(self.project), tagset=stored_tagset(self.project).content))


class Contradictions(ApiView):
    rule = Rule(read=Need.CURATOR, write=Need.MANAGER)

    @extend_schema(responses=page_schema_of(ContradictionView))
    def get(self, request: Request, slug: str) -> Response:
        """The analyses that contradict their entry or the tagset, the commonest first."""
        return self.page_of(contradictions(self.project), lambda page: contradiction_views(self.project, page))
