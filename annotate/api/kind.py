"""A kind of action is one thing that `POST …/actions/` can do. Each app declares its own in its `kinds` module."""

from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

from rest_framework import serializers

from annotate.access import Need
from annotate.log.recorder import Recorder
from annotate.models.log import TAB

KINDS: dict[str, type["Kind"]] = {}


class Kind(serializers.Serializer[Any]):
    """The fields of a request, and `perform`. Register a subclass with `@action_kind`.

    Fields are checked and the action performed under the project's lock, in one transaction.
    `context` holds the `project`, the `author` and their `standing`.
    """

    need: ClassVar[Need]

    kind = serializers.CharField()
    key = serializers.UUIDField(required=False, help_text="Sending the same key again changes nothing.")
    tab = serializers.RegexField(
        TAB,
        default="",
        help_text="Names the sender's window. Their decisions from elsewhere are then guarded as other people's are.",
    )
    preview = serializers.BooleanField(default=False, help_text="Say what would happen, and change nothing.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        """Call the service that makes the change, and leave a `summary` on `log.action`."""
        raise NotImplementedError


K = TypeVar("K", bound=type[Kind])


def action_kind(name: str, need: Need = Need.ANNOTATOR) -> Callable[[K], K]:
    def register(kind: K) -> K:
        kind.need = need
        KINDS[name] = kind
        return kind

    return register
