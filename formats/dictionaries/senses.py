"""Helpers for the tree of senses, shared by the dictionary formats."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

from formats import limits
from formats.dictionaries.article import Article, Span, joined, span
from formats.dictionaries.records import EntryRecord, SenseRecord

_GLOSS_CHARACTERS = 80


def walk(senses: Iterable[SenseRecord]) -> Iterator[SenseRecord]:
    for sense in senses:
        yield sense
        yield from walk(sense.senses)


def depth(senses: Iterable[SenseRecord]) -> int:
    return max((1 + depth(sense.senses) for sense in senses), default=0)


def summary(senses: Iterable[SenseRecord]) -> str:
    """Every sense's gloss in one line."""
    return "; ".join(sense.gloss for sense in walk(senses) if sense.gloss)


def is_empty(sense: SenseRecord) -> bool:
    return not (sense.gloss or sense.definition or sense.examples or sense.senses)


def shortened(definition: str) -> str:
    """As much of a definition as fits under a word."""
    if len(definition) <= _GLOSS_CHARACTERS:
        return definition
    clause = re.match(rf"(.{{3,{_GLOSS_CHARACTERS}}}?)(?:[;:] | \(|\. )", definition)
    return clause[1] if clause else definition[:_GLOSS_CHARACTERS].rsplit(" ", 1)[0].rstrip(",") + "…"


def fill_glosses(senses: Iterable[SenseRecord]) -> None:
    """Many dictionaries have only definitions. A short one becomes the gloss; a long one gives its opening."""
    for sense in walk(senses):
        if not sense.gloss:
            sense.gloss = shortened(sense.definition)
            if sense.gloss == sense.definition:
                sense.definition = ""


def choose_language(available: Collection[str], wanted: str) -> str:
    """The one asked for, else English, else the first."""
    for language in filter(None, (wanted, "en", "eng")):
        if found := [name for name in available if name == language] or [
            name for name in available if name.startswith(f"{language}-")
        ]:
            return found[0]
    return next(iter(available), "")


def made_up_id(entry: EntryRecord) -> str:
    """For a main entry that its file gives no id, so that its subentries can name it."""
    return f"{entry.headword}#{entry.homograph}" if entry.homograph else entry.headword


def article_of(entry: EntryRecord) -> Article:
    """The entry's article. One is made from the senses and a table's other columns where the reader gave none."""
    if entry.article:
        return entry.article
    columns = (span("field", cell, label=name) for name, cell in entry.source.get("columns", ()))
    return [*as_spans(entry.senses), *columns]


def gloss_opens_definition(sense: SenseRecord) -> bool:
    gloss = sense.gloss.removesuffix("…")
    return sense.definition.startswith(gloss) and not sense.definition[len(gloss) : len(gloss) + 1].isalnum()


def plain_content(sense: SenseRecord) -> Article:
    """A gloss that only opens the definition is not said twice."""
    gloss = "" if gloss_opens_definition(sense) else sense.gloss
    if gloss and not (sense.definition or sense.examples):
        return [Span(kind="gloss", content=[gloss])]
    examples = (span("example", span("quote", example)) for example in sense.examples)
    return joined([span("gloss", gloss), span("definition", sense.definition), *examples])


def as_spans(senses: Iterable[SenseRecord], content: Callable[[SenseRecord], Article] = plain_content) -> Article:
    return [span("sense", *content(each), *as_spans(each.senses, content), label=each.label) for each in senses]


def to_json(senses: Iterable[SenseRecord]) -> list[dict[str, Any]]:
    return [
        {
            key: value
            for key, value in (
                ("id", sense.id),
                ("label", sense.label),
                ("gloss", sense.gloss),
                ("definition", sense.definition),
                ("examples", sense.examples),
                ("senses", to_json(sense.senses)),
            )
            if value
        }
        for sense in senses
    ]


def from_json(items: object, depth: int = 0) -> list[SenseRecord]:
    """Raises ValueError for anything that `to_json` would not have written."""
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items) or depth > limits.SENSE_NESTING:
        raise ValueError("not a list of senses")
    senses = []
    for item in items:
        texts, examples = (
            [item.get(key, "") for key in ("gloss", "definition", "label", "id")],
            item.get("examples", []),
        )
        if not isinstance(examples, list) or not all(isinstance(text, str) for text in texts + examples):
            raise ValueError("not text")
        gloss, definition, label, id = texts
        senses.append(SenseRecord(gloss, definition, label, id, examples, from_json(item.get("senses", []), depth + 1)))
    return senses


def homograph_number(text: str) -> int | None:
    """From "2", "2.", "2.0" or "II"; None for anything else, 0 included."""
    text = re.sub(r"([.,]0+)?(E\+?0+)?$", "", text.strip().upper()).strip("().")
    if text.isdecimal() and len(text) < 5:
        return int(text) or None
    numerals = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"]
    return numerals.index(text) + 1 if text in numerals else None
