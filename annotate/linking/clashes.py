"""No decision is replaced by someone who has not seen it, and none is acknowledged and then dropped."""

from collections.abc import Collection, Iterator, Mapping

from django.contrib.auth.models import User

from annotate.errors import Conflict
from annotate.linking.states import Decision, Reading
from annotate.models import Action, Origin
from annotate.phrases import isolated
from db.among import among
from lexicon.models import Entry, Sense


def without_clashes(
    action: Action, changes: Mapping[int, Decision], current: Mapping[int, Decision], replaces: Collection[int]
) -> dict[int, Decision]:
    """The changes that `action` may make, by token. Raises `Conflict` if one differs from a decision that its sender
    has not seen. One that only repeats part of such a decision is stored already, and is left out."""
    unseen = _unseen(action, {pk: current[pk] for pk in changes}, replaces)
    if clashes := {pk: old for pk, old in unseen.items() if not _is_part_of(changes[pk], old)}:
        raise _conflict(action, clashes, changes)
    return {pk: new for pk, new in changes.items() if pk not in unseen}


def _unseen(action: Action, current: Mapping[int, Decision], replaces: Collection[int]) -> dict[int, Decision]:
    """People have seen what they name in `replaces`, and what they decided in the same tab.

    A program that names no tab is taken to know all its user's decisions.
    """
    unnamed = {
        pk: old for pk, old in current.items() if old["origin"] == Origin.PERSON and old["action"] not in replaces
    }
    own = {old["action"] or 0 for old in unnamed.values() if old["author"] == action.author_id}
    if own and action.tab:
        own = set(Action.objects.filter(among("pk", own), tab=action.tab).values_list("pk", flat=True))
    return {
        pk: old for pk, old in unnamed.items() if old["author"] != action.author_id or (old["action"] or 0) not in own
    }


def _entries(decision: Decision) -> list[int]:
    return [link["entry"] for link in decision["links"]]


def _is_part_of(new: Decision, old: Decision) -> bool:
    if (new["state"], _entries(new)) != (old["state"], _entries(old)):
        return False
    return not any(_disputed(mine, theirs) for mine, theirs in zip(new["links"], old["links"], strict=True))


def _disputed(new: Reading, old: Reading) -> set[str]:
    """The fields that `new` gives, and `old` does not give alike."""
    return {field for field, value in new.items() if value and value != dict(old)[field]}


def _conflict(action: Action, clashes: Mapping[int, Decision], wanted: Mapping[int, Decision]) -> Conflict:
    token, old = next(iter(clashes.items()))
    entries = Entry.objects.defer("source").in_bulk(_entries(old))
    target = " + ".join(str(entries[pk]) for pk in _entries(old))
    deed = f"linked this word to {isolated(target)}" if target else "marked this word as not to be linked"
    if target and _entries(old) == _entries(wanted[token]):
        deed += f", with {' and '.join(dict.fromkeys(_details(wanted[token], old)))}"
    if old["author"] == action.author_id:
        said = f"In another tab or program, you have already {deed}"
    else:
        name = User.objects.filter(pk=old["author"] or 0).values_list("username", flat=True).first()
        said = f"{name or 'Someone'} has already {deed}"
    others = f", and {len(clashes) - 1} more are decided too" if len(clashes) > 1 else ""
    actions = sorted({old["action"] for old in clashes.values() if old["action"]})
    return Conflict(
        f"{said}{others}.", tokens=list(clashes), replaces=actions, is_own=old["author"] == action.author_id
    )


def _details(new: Decision, old: Decision) -> Iterator[str]:
    """What `old` says where `new` says otherwise."""
    for mine, theirs in zip(new["links"], old["links"], strict=True):
        disputed = _disputed(mine, theirs)
        cut = "·".join(filter(None, (theirs["prefix"], theirs["stem"], theirs["suffix"])))
        for name, fields, value in (
            ("sense", {"sense"}, str(Sense.objects.filter(pk=theirs["sense"] or 0).first() or "")),
            ("part of speech", {"pos"}, theirs["pos"]),
            ("tags", {"tags"}, theirs["tags"]),
            ("segmentation", {"prefix", "stem", "suffix"}, cut),
        ):
            if fields & disputed:
                yield f"the {name} {isolated(value)}" if value else f"no {name}"
