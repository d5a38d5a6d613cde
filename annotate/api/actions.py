"""Every change to a project comes in through these routes."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, TypedDict

from django.contrib.auth.models import User
from django.db import transaction
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiResponse, PolymorphicProxySerializer, extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule, require
from annotate.api.base import author_of, exception_handler, schema_of, validated
from annotate.api.kind import KINDS, Kind
from annotate.api.view import ApiView
from annotate.corpus.positions import making_room
from annotate.linking.blind_drafts import hidden_drafts
from annotate.linking.entries import ENTRIES
from annotate.linking.short_way import link_open_words, plain_link
from annotate.log.recorder import Recorder, perform_once
from annotate.log.undo import undo
from annotate.models import Action, Change
from annotate.phrases import counted

MOST_IN_A_BATCH = 100
"""Others wait for the project's lock until a batch is through."""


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


def views_for(viewer: User, actions: Sequence[Action]) -> list[ActionView]:
    """Without what one project's actions would tell this person of others' blind work."""
    hidden = hidden_drafts(actions[0].project, viewer.pk) if actions else ()
    on_drafts = Change.objects.filter(subject=ENTRIES.name, subject_id__in=hidden, action__in=actions)
    telling = set(on_drafts.values_list("action", flat=True))
    views = list(map(action_view, actions))
    for action, view in zip(actions, views, strict=True):
        if action.pk in telling:
            view["summary"] = _blind_summary(action)
        if action.pk in telling or (action.result.get("blind") and action.author_id != viewer.pk):
            view["result"] = {"blind": True}
    return views


def _blind_summary(action: Action) -> str:
    words = f"{counted(action.words, 'word')} of " if action.words else ""
    return f"Worked on {words}a blind passage"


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
        shown = _perform(self, request, request.data)
        return Response(shown, status.HTTP_201_CREATED if shown["id"] else status.HTTP_200_OK)


class BatchRequest(serializers.Serializer[Any]):
    actions = serializers.ListField(child=serializers.DictField(), min_length=1, max_length=MOST_IN_A_BATCH)


class Answer(TypedDict):
    status: int
    body: dict[str, Any]


class Answers(TypedDict):
    results: list[Answer]


class Batch(ApiView):
    rule = Rule(read=Need.ANNOTATOR, write=Need.ANNOTATOR)

    @extend_schema(request=BatchRequest, responses=schema_of(Answers))
    def post(self, request: Request, slug: str) -> Response:
        """Do several actions in order, with one commit. Each has its own key, undo and answer, as if sent alone."""
        answers = []
        bodies = validated(BatchRequest, request.data)["actions"]
        if views := _the_short_way(self, request, bodies):
            return Response(Answers(results=[Answer(status=201, body=dict(shown)) for shown in views]))
        with transaction.atomic():
            for body in bodies:
                try:
                    shown = _perform(self, request, body)
                    answers.append(Answer(status=201 if shown["id"] else 200, body=dict(shown)))
                except Exception as error:
                    if (refusal := exception_handler(error, {})) is None:
                        raise
                    answers.append(Answer(status=refusal.status_code, body=refusal.data))
        return Response(Answers(results=answers))


def _the_short_way(view: ApiView, request: Request, bodies: Sequence[Any]) -> list[ActionView]:
    """Empty unless it could do them all."""
    plain = [asked for body in bodies if (asked := plain_link(body))]
    actions = link_open_words(view.project, author_of(request), plain) if len(plain) == len(bodies) else None
    return list(map(action_view, actions or ()))


def _perform(view: ApiView, request: Request, body: Any) -> ActionView:
    return next(iter(_the_short_way(view, request, [body])), None) or _Sent(view, request, body).perform()


class _Sent:
    """One action as it was sent. All that needs no database is done before others wait for the project's lock."""

    def __init__(self, view: ApiView, request: Request, body: Any) -> None:
        self._project, self._author = view.project, author_of(request)
        self._envelope = validated(Kind, body)
        kind = KINDS.get(self._envelope["kind"])
        if kind is None:
            raise serializers.ValidationError({"kind": f"Choose one of: {', '.join(sorted(KINDS))}."})
        require(view.standing, kind.need)
        context = {"project": view.project, "author": self._author, "standing": view.standing}
        self._body, self._kind = body, kind(context=context)
        self._kind.fields  # noqa: B018 - Built now.

    def perform(self) -> ActionView:
        """A preview has no `id`."""
        return self._attempt() if self._envelope["preview"] else making_room(self._attempt)

    def _attempt(self) -> ActionView:
        sent = self._envelope
        with transaction.atomic():
            action = perform_once(self._project, self._author, sent["kind"], sent.get("key"), self._work, sent["tab"])
            shown = action_view(action)
            if sent["preview"]:
                transaction.set_rollback(True)
                shown["id"] = None
        return shown

    def _work(self, log: Recorder) -> None:
        # Checked only now: a retry must get its action back even if the action has made its own ids stale.
        self._kind.perform(log, self._kind.run_validation(self._body))
        if log.action.result.get("blind"):
            log.action.summary = _blind_summary(log.action)  # The whole team reads the log.


class Undo(ApiView):
    rule = Rule(read=Need.ANNOTATOR, write=Need.ANNOTATOR)

    @extend_schema(request=None, responses={201: schema_of(ActionView), 409: _CONFLICT})
    def post(self, request: Request, action_id: int) -> Response:
        """Take an action back, apart from what has been decided again since. Curators may undo anyone's."""
        action, author = get_object_or_404(self.project.actions, pk=action_id), author_of(request)
        if action.author != author:
            require(self.standing, Need.CURATOR)
        require(self.standing, need_to_undo(action))
        return Response(views_for(author, [making_room(lambda: undo(action, author))])[0], status.HTTP_201_CREATED)
