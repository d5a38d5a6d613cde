from typing import TypedDict

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import author_of, schema_of
from annotate.api.fields import MOST_TOKENS
from annotate.api.view import ApiView
from annotate.corpus.concordance import Line, concordance_lines
from annotate.linking import blind
from annotate.models import BlindDecision, State, Token

_LINES_SHOWN = 150


class Alike(TypedDict):
    tokens: list[int]
    lines: list[Line]
    """Of the first tokens."""


class OpenOccurrences(ApiView):
    rule = Rule(read=Need.ANNOTATOR, write=Need.MANAGER)

    @extend_schema(responses=schema_of(Alike))
    def get(self, request: Request, slug: str, token_id: int) -> Response:
        """The unlinked words spelled like this one. For a word of a blind passage, those of the sender's own share."""
        token, user = get_object_or_404(Token.objects.of(self.project), pk=token_id), author_of(request)
        twins: QuerySet[Token] = Token.objects.filter(form=token.form_id, state=State.OPEN, document__ready=True)
        if blind.held([token.pk]):
            own = BlindDecision.objects.secret().filter(
                assignee__user=user, assignee__handed_in=False, state=State.OPEN
            )
            twins = twins.filter(pk__in=own.values("token"))
        else:
            twins = blind.without_blind(twins)
        ids = list(twins.order_by("pk").values_list("pk", flat=True)[:MOST_TOKENS])
        return Response(Alike(tokens=ids, lines=concordance_lines(self.project, ids[:_LINES_SHOWN])))
