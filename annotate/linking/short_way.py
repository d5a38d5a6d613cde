"""The short way for the commonest action: linking open words to entries that exist.

It takes a request only if it is plainly sound and meets no conflict, and then stores exactly what the kind `link`
would. All else, and so every refusal, is left to that general way. `test_short_way.py` holds the two equal.
"""

import uuid
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef

from annotate.corpus.wording import LONGEST_WORD
from annotate.grammar.stored import refuse_outside_tagset
from annotate.linking.decisions import DECISIONS, Place, Reading, decision, reading, undecided, write_decisions
from annotate.log.recorder import Recorder, ask_for_retraining, lock_project, store_changes
from annotate.models import Action, BlindDecision, Project, State, Token
from annotate.models.log import TAB
from annotate.phrases import counted, isolated
from db.among import RowsAmong
from db.database import LARGEST_ID, insert_in_order
from db.group_commit import GroupCommit
from db.prepared import Prepared, Slot, any_of
from lexicon.models import Entry, Sense
from models_engine.common.errors import InputError

MOST_FURTHER_LINKS = 12

_MOST_WORDS = 100
"""Beyond that, the work on the words outweighs what this way saves."""

_TEXT_FIELDS = ("pos", "tags", "prefix", "stem", "suffix")
_LINK_FIELDS = frozenset({"entry", "sense", *_TEXT_FIELDS})
_FIELDS = _LINK_FIELDS | {"kind", "key", "tab", "tokens", "also", "suggested", "replaces"}


class PlainLink(NamedTuple):
    key: uuid.UUID
    tab: str
    tokens: list[int]
    links: list[Reading]
    is_suggested: bool


def plain_link(body: Any) -> PlainLink | None:
    """The request, if each of its fields has exactly the type and form that the general way would give it."""
    if not (isinstance(body, dict) and body.get("kind") == "link" and body.keys() <= _FIELDS):
        return None
    tokens, also, tab, is_suggested = body.get("tokens"), body.get("also", []), body.get("tab"), body.get("suggested")
    is_plain = (
        isinstance(tokens, list)
        and 0 < len(tokens) <= _MOST_WORDS
        and all(map(_is_id, tokens))
        and isinstance(also, list)
        and len(also) <= MOST_FURTHER_LINKS
        and all(isinstance(part, dict) and part.keys() <= _LINK_FIELDS for part in also)
        and all(map(_is_link, [body, *also]))
        and body.get("replaces", []) == []
        and ("tab" not in body or (isinstance(tab, str) and TAB.match(tab)))
        and ("suggested" not in body or isinstance(is_suggested, bool))
    )
    if not (is_plain and (key := _key(body))):
        return None
    links = [reading(**{name: part[name] for name in _LINK_FIELDS if name in part}) for part in (body, *also)]
    return PlainLink(key, tab or "", list(dict.fromkeys(body["tokens"])), links, bool(is_suggested))


def _is_id(value: Any) -> bool:
    return type(value) is int and 0 < value <= LARGEST_ID


def _is_link(part: dict[str, Any]) -> bool:
    texts = (part.get(name, "") for name in _TEXT_FIELDS)
    return (
        _is_id(part.get("entry"))
        and (part.get("sense") is None or _is_id(part["sense"]))
        and all(isinstance(t, str) and len(t) <= LONGEST_WORD and t == t.strip() and "\0" not in t for t in texts)
    )


def _key(body: dict[str, Any]) -> uuid.UUID | None:
    if "key" not in body:
        return uuid.uuid4()
    try:
        return uuid.UUID(body["key"]) if isinstance(body["key"], str) else None
    except ValueError:
        return None


_done = Prepared(Action.objects.filter(any_of("key", "keys"), project=Slot("project")).values_list("key"))
_open_words = RowsAmong(
    "pk",
    Token.objects.filter(
        ~Exists(BlindDecision.objects.filter(token=OuterRef("pk"))), origin="", author=None, action=None
    ).values_list("pk", "document", "form", "state", "form__text", "document__project", "document__ready"),
)
_entries = RowsAmong("pk", Entry.objects.live().values_list("pk", "dictionary", "headword", "homograph"))
_senses = RowsAmong("pk", Sense.objects.values_list("entry", "pk"))


class _Sent(NamedTuple):
    """One person's request: a link, or a batch of them."""

    project: Project
    author: User
    links: Sequence[PlainLink]

    @property
    def tokens(self) -> list[int]:
        return [pk for asked in self.links for pk in asked.tokens]


def link_open_words(project: Project, author: User, requests: Sequence[PlainLink]) -> list[Action] | None:
    """An action for each, with no more statements than one takes. None, with nothing changed, if any is not plain."""
    return _together.submit(project.pk, _Sent(project, author, requests))


def _store(group: Sequence[_Sent]) -> list[list[Action] | None]:
    """Under the project's lock. All that can be refused comes before the first write."""
    project, every = group[0].project, [asked for sent in group for asked in sent.links]
    rows = _open_words(pk for asked in every for pk in asked.tokens)
    words = {row[0]: row for row in rows if (row[3], *row[5:]) == (State.OPEN, project.pk, True)}
    used = {key for (key,) in _done(project=project.pk, keys=[asked.key.hex for asked in every])}
    names = _Names.of(project, [link for asked in every for link in asked.links])
    spellings = {pk: row[4] for pk, row in words.items()}
    answers = [_actions(sent, spellings, used, names) for sent in group]
    taken = [
        pair for sent, own in zip(group, answers, strict=True) if own for pair in zip(own, sent.links, strict=True)
    ]
    if taken:
        insert_in_order([action for action, _ in taken])
        states = {pk: decision(Recorder(action), asked.links) for action, asked in taken for pk in asked.tokens}
        write_decisions([Place(*words[pk][:4]) for pk in states], states)
        store_changes((state["action"], DECISIONS.name, pk, undecided(), state) for pk, state in states.items())
        ask_for_retraining(project)
    return answers


_together = GroupCommit[_Sent, list[Action]](lambda sent: lock_project(sent.project), _store)


class _Names(NamedTuple):
    """Of the entries and senses that some links name, those that are live in the project."""

    headwords: dict[int, str]
    """By entry, as they print."""
    senses: set[tuple[int, int]]

    @classmethod
    def of(cls, project: Project, links: list[Reading]) -> Self:
        rows = [row for row in _entries(link["entry"] for link in links) if row[1] == project.dictionary_id]
        headwords = {pk: str(Entry(headword=word, homograph=number)) for pk, _, word, number in rows}
        return cls(headwords, set(_senses(link["sense"] for link in links if link["sense"])))

    def cover(self, link: Reading) -> bool:
        return link["entry"] in self.headwords and (not link["sense"] or (link["entry"], link["sense"]) in self.senses)


def _actions(sent: _Sent, open_words: dict[int, str], used: set[uuid.UUID], names: _Names) -> list[Action] | None:
    """Not yet stored. Their words are taken out of `open_words`, and their keys are `used`."""
    tokens, keys = sent.tokens, {asked.key for asked in sent.links}
    is_plain = (
        len(open_words.keys() & tokens) == len(tokens)
        and len(keys - used) == len(sent.links)
        and all(names.cover(link) for asked in sent.links for link in asked.links)
        and all(_fits(sent.project, asked, {open_words[pk] for pk in asked.tokens}) for asked in sent.links)
    )
    if not is_plain:
        return None
    used |= keys
    spellings = {pk: open_words.pop(pk) for pk in tokens}
    return [
        _action(sent.project, sent.author, asked, spellings[asked.tokens[0]], names.headwords) for asked in sent.links
    ]


def _action(project: Project, author: User, asked: PlainLink, first_word: str, headwords: dict[int, str]) -> Action:
    words = len(asked.tokens)
    named = isolated(first_word) if words == 1 else counted(words, "word")
    return Action(
        project=project,
        author=author,
        key=asked.key,
        tab=asked.tab,
        kind="link",
        summary=f"Linked {named} to {isolated(' + '.join(headwords[link['entry']] for link in asked.links))}",
        words=words,
        accepted=words * asked.is_suggested,
        result={"unchanged": 0},
    )


def _fits(project: Project, asked: PlainLink, spellings: set[str]) -> bool:
    """Whether the cut spells the words, and the grammar is in the tagset."""
    first, *others = asked.links
    spelled = first["prefix"] + first["stem"] + first["suffix"]
    if spelled and not others and spellings != {spelled}:
        return False
    try:
        refuse_outside_tagset(project, asked.tokens, asked.links)
    except InputError:
        return False
    return True
