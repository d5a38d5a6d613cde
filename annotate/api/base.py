"""What all routes share: access by rule, pages, and one shape for errors."""

import json
from collections.abc import Iterator, Mapping
from typing import IO, TYPE_CHECKING, Any, TypeVar
from urllib.parse import unquote

import orjson
from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from drf_spectacular.plumbing import resolve_type_hint
from drf_spectacular.utils import OpenApiResponse
from rest_framework import exceptions, pagination, parsers, permissions, renderers, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from annotate.access import Rule, SignInRequired, admit
from annotate.errors import Conflict
from models_engine.common.errors import InputError

if TYPE_CHECKING:
    from rest_framework.views import APIView

T = TypeVar("T")

LARGEST_INTEGER = 2**31 - 1

SENDER_HEADER = "Headword-User"
"""The user name, percent-encoded, for whom a page was made. Its cookie may since have become someone else's."""


class RulePermission(permissions.BasePermission):
    """Admits by the view's `rule`, and hands it the project. A view without a rule admits no one."""

    def has_permission(self, request: Request, view: "APIView") -> bool:
        rule: Rule | None = getattr(view, "rule", None)
        if rule is None:
            return False
        sender = unquote(request.headers.get(SENDER_HEADER, ""))
        if sender and request.user.is_authenticated and sender != request.user.get_username():
            raise exceptions.AuthenticationFailed(f"This page is {sender}’s, and someone else has signed in since.")
        try:
            vars(view)["project"] = admit(request._request, request.user, rule.need(request.method), view.kwargs)
        except SignInRequired:
            raise exceptions.NotAuthenticated from None
        return True


class JsonParser(parsers.JSONParser):
    """Refuses the JSON that Python reads but cannot work with."""

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            data = super().parse(stream, media_type, parser_context)
            json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
        except RecursionError:
            raise exceptions.ParseError("The JSON is nested too deeply.") from None
        except ValueError:
            raise exceptions.ParseError("The JSON holds half a surrogate pair, or a number out of range.") from None
        return data


class QuickJson(renderers.JSONRenderer):
    """For large answers of plain values. It writes the same values as its parent, faster."""

    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        return orjson.dumps(data, self.encoder_class().default, orjson.OPT_UTC_Z | orjson.OPT_NON_STR_KEYS)


class Pages(pagination.LimitOffsetPagination):
    """`{"results": […], "next": …}`. It never counts, as a count reads the whole list."""

    default_limit = 100
    max_limit = 1000

    def paginate_queryset(self, queryset: Any, request: Request, view: "APIView | None" = None) -> list[Any]:
        self.request = request
        self.limit = limit = self.get_limit(request) or 1
        self.offset = offset = min(self.get_offset(request), LARGEST_INTEGER)
        rows = list(queryset[offset : offset + limit + 1])
        self._next = next_page(request, offset + limit) if len(rows) > limit else None
        return rows[:limit]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self._next})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        properties = {"results": schema, "next": {"type": "string", "nullable": True}}
        return {"type": "object", "required": ["results", "next"], "properties": properties}


def next_page(request: Request, offset: int) -> str:
    return replace_query_param(request.build_absolute_uri(), "offset", offset)


def schema_of(typed_dict: type) -> OpenApiResponse:
    """The OpenAPI schema of a TypedDict, for `extend_schema(responses=…)`."""
    return OpenApiResponse(resolve_type_hint(typed_dict))


def page_schema_of(typed_dict: type) -> OpenApiResponse:
    items = {"type": "array", "items": resolve_type_hint(typed_dict)}
    return OpenApiResponse(Pages().get_paginated_response_schema(items))


def validated(serializer: type[serializers.Serializer[Any]], data: Any, **context: Any) -> dict[str, Any]:
    checked = serializer(data=data, context=context)
    checked.is_valid(raise_exception=True)
    return dict(checked.validated_data)


def author_of(request: Request) -> User:
    if not isinstance(request.user, User):
        raise exceptions.NotAuthenticated
    return request.user


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    """Every error has a `detail` that can be shown to a person."""
    # DRF's views import the classes above as they load.
    from rest_framework.views import exception_handler as standard_handler

    if isinstance(error, Conflict):
        return Response({"detail": str(error), **error.details}, status.HTTP_409_CONFLICT)
    if isinstance(error, RequestDataTooBig):
        limit = f"The request is larger than {settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20:g} MB. Send it in parts."
        return Response({"detail": limit}, status.HTTP_413_REQUEST_ENTITY_TOO_LARGE)
    if isinstance(error, TooManyFieldsSent | TooManyFilesSent):
        return Response(
            {"detail": "The request has too many fields or files. Send it in parts."}, status.HTTP_400_BAD_REQUEST
        )
    if isinstance(error, InputError):
        return Response({"detail": str(error)}, status.HTTP_400_BAD_REQUEST)
    if isinstance(error, exceptions.ValidationError):
        return Response({"detail": error_text(error.detail), "errors": error.detail}, error.status_code)
    return standard_handler(error, context)


def error_text(errors: Any) -> str:
    """A serializer's errors as one message."""
    return " ".join(_messages(errors))


def _messages(detail: Any, field: str = "") -> Iterator[str]:
    if isinstance(detail, Mapping):
        for name, inner in detail.items():
            yield from _messages(inner, field if name == "non_field_errors" or isinstance(name, int) else name)
    elif isinstance(detail, list):
        for inner in detail:
            yield from _messages(inner, field)
    else:
        yield f"{field}: {detail}" if field else str(detail)
