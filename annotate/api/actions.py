"""Every change to a project comes in through these two routes."""

from datetime import datetime
from typing import Any, TypedDict

from django.db import transaction
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiResponse, PolymorphicProxySerializer, extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule, require
from annotate.api.base import author_of, schema_of, validated
from annotate.api.kind import KINDS, Kind
from annotate.api.view import ApiView
from annotate.linking.decisions import counted
from annotate.log.recorder import Recorder, perform_once
from annotate.log.undo import undo
from annotate.models import Action


class ActionView(TypedDict):
    id: int | None
    kind: str
    author: str | None
    created: datetime
    summary: str
    words: int
    undoes: int | None
    result: dict[str, Any]


def action_view(action: Action) -> ActionView:
    return ActionView(
        id=action.pk,
        kind=action.kind,
        author=action.author.username if action.author else None,
        created=action.created,
        summary=action.summary,
        words=action.words,
        undoes=action.undoes_id,
        result=action.result,
    )


def need_to_undo(action: Action) -> Need:
    """To undo or redo something takes the role that it took to do it."""
    while action.undoes:
        action = action.undoes
    return KINDS[action.kind].need if action.kind in KINDS else Need.ANNOTATOR


_CONFLICT = OpenApiResponse(description="Someone has changed it since. `detail` says who, and nothing is changed.")


class Actions(ApiView):
    rule = Rule(read=Need.READER, write=Need.ANNOTATOR)

    @extend_schema(
        request=PolymorphicProxySerializer("Action", lambda: dict(KINDS), resource_type_field_name="kind"),  # type: ignore[arg-type]
        responses={201: schema_of(ActionView), 200: schema_of(ActionView), 409: _CONFLICT},
    )
    def post(self, request: Request, slug: str) -> Response:
        """Do one thing, recorded as one action. A preview answers 200, with no `id`."""
        envelope = validated(Kind, request.data)
        kind = KINDS.get(envelope["kind"])
        if kind is None:
            raise serializers.ValidationError({"kind": f"Choose one of: {', '.join(sorted(KINDS))}."})
        require(self.standing, kind.need)
        sent = kind(data=request.data, context={"project": self.project, "standing": self.standing})

        sent.fields  # noqa: B018 - Built now, and not while others wait for the project's lock.

        def work(log: Recorder) -> None:
            # Checked only now: a retry must get its action back even if the action has made its own ids stale.
            sent.is_valid(raise_exception=True)
            sent.perform(log, sent.validated_data)
            if log.action.result.get("blind"):
                # The whole team reads the log.
                log.action.summary = f"Worked on {counted(log.action.words, 'word')} of a blind passage"

        with transaction.atomic():
            action = perform_once(self.project, author_of(request), envelope["kind"], envelope.get("key"), work)
            shown = action_view(action)
            if envelope["preview"]:
                transaction.set_rollback(True)
                return Response({**shown, "id": None})
        return Response(shown, status.HTTP_201_CREATED)


class Undo(ApiView):
    rule = Rule(read=Need.ANNOTATOR, write=Need.ANNOTATOR)

    @extend_schema(request=None, responses={201: schema_of(ActionView), 409: _CONFLICT})
    def post(self, request: Request, action_id: int) -> Response:
        """Take an action back, apart from what has been decided again since. Curators may undo anyone's."""
        action, author = get_object_or_404(self.project.actions, pk=action_id), author_of(request)
        if action.author != author:
            require(self.standing, Need.CURATOR)
        require(self.standing, need_to_undo(action))
        return Response(action_view(undo(action, author)), status.HTTP_201_CREATED)
