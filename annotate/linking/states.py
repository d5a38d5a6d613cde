"""A word's decision as plain JSON: what the log records, for open and blind work alike."""

from typing import TypedDict

from annotate.models import State


class Reading(TypedDict):
    """What one link says."""

    entry: int
    sense: int | None
    pos: str
    tags: str
    prefix: str
    stem: str
    suffix: str


class Decision(TypedDict):
    state: str
    links: list[Reading]
    origin: str
    author: int | None
    action: int | None


READING_FIELDS = tuple(Reading.__annotations__)


def reading(
    entry: int,
    sense: int | None = None,
    pos: str = "",
    tags: str = "",
    prefix: str = "",
    stem: str = "",
    suffix: str = "",
) -> Reading:
    return Reading(entry=entry, sense=sense, pos=pos, tags=tags, prefix=prefix, stem=stem, suffix=suffix)


def undecided(state: str = State.OPEN.value) -> Decision:
    return Decision(state=state, links=[], origin="", author=None, action=None)
