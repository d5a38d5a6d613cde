"""The tiers and annotations of an ELAN file. Each tier points into others, so all wait on disk until the last."""

import sqlite3
import weakref
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from formats.input import xml_file
from formats.input.inputs import Input
from formats.input.xml_file import Element
from formats.reading import Report

_SAMPLE = 50
_SCHEMA = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE slot (id PRIMARY KEY, time) WITHOUT ROWID;
    CREATE TABLE annotation (id, tier, value, line, parent, previous, start, end);
    CREATE INDEX by_id ON annotation (id);
    CREATE INDEX by_parent ON annotation (parent);
    CREATE INDEX by_time ON annotation (tier, start);
"""
_SELECT = "SELECT id, tier, value, line, parent, previous, start, end FROM annotation"


@dataclass
class Tier:
    name: str
    type: str
    parent: str
    speaker: str
    language: str
    divides: bool = False
    """It may have several annotations for one of its parent's, as words are to an utterance."""
    sample: list[str] = field(default_factory=list)


class Annotation(NamedTuple):
    id: str
    tier: str
    value: str
    line: int
    parent: str | None
    previous: str | None
    start: int | None
    """In milliseconds. Only an annotation that is aligned with the recording has times."""
    end: int | None


class Annotations:
    def __init__(self, file: Input, report: Report) -> None:
        self.tiers: dict[str, Tier] = {}
        self._database = sqlite3.connect("", check_same_thread=False)
        weakref.finalize(self, self._database.close)
        self._database.executescript(_SCHEMA)
        tier = Tier("", "", "", "", "")
        for element in xml_file.elements(file, report, {"ANNOTATION"}, starts={"TIME_SLOT", "TIER", "LINGUISTIC_TYPE"}):
            if element.tag == "TIME_SLOT" and (time := element.get("TIME_VALUE", "")[:12]).isdecimal():
                self._database.execute("REPLACE INTO slot VALUES (?, ?)", (element.get("TIME_SLOT_ID", ""), int(time)))
            elif element.tag == "TIER":
                names = ("TIER_ID", "LINGUISTIC_TYPE_REF", "PARENT_REF", "PARTICIPANT", "LANG_REF")
                name, type, parent, speaker, language = (element.get(name, "") for name in names)
                tier = self.tiers[name] = Tier(name, type, parent, speaker, language)
            elif element.tag == "LINGUISTIC_TYPE" and element.get("CONSTRAINTS", "") not in (
                "",
                "Symbolic_Association",
            ):
                for each in self.tiers.values():
                    each.divides = each.divides or each.type == element.get("LINGUISTIC_TYPE_ID")
            elif element.tag == "ANNOTATION" and len(element):
                self._store(element[0], tier)
        self._attach_by_time()

    def _store(self, element: Element, tier: Tier) -> None:
        value = xml_file.text_of(element.find("ANNOTATION_VALUE"))
        if value and len(tier.sample) < _SAMPLE:
            tier.sample.append(value)
        links = map(element.get, ("ANNOTATION_REF", "PREVIOUS_ANNOTATION", "TIME_SLOT_REF1", "TIME_SLOT_REF2"))
        time = "(SELECT time FROM slot WHERE id = ?)"
        self._database.execute(
            f"INSERT INTO annotation VALUES (?, ?, ?, ?, ?, ?, {time}, {time})",
            (element.get("ANNOTATION_ID"), tier.name, value, xml_file.line_of(element), *links),
        )

    def _attach_by_time(self) -> None:
        """An aligned annotation names no parent: it is the one that it lies in, or else that of the one before it."""
        for tier in (tier for tier in self.tiers.values() if tier.parent):
            parent = None
            for annotation in list(self._select("tier = ? AND parent IS NULL ORDER BY rowid", tier.name)):
                if annotation.start is not None:
                    around = "tier = ? AND start <= ? ORDER BY start DESC LIMIT 1"
                    parent = next(self._select(around, tier.parent, annotation.start), None)
                self._database.execute(
                    "UPDATE annotation SET parent = ? WHERE id = ?", (parent and parent.id, annotation.id)
                )

    def _select(self, condition: str, *values: object) -> Iterator[Annotation]:
        return map(Annotation._make, self._database.execute(f"{_SELECT} WHERE {condition}", values))

    def ancestors(self, tier: Tier) -> list[Tier]:
        """The tier itself, then its parent and so on."""
        found = [tier]
        while (parent := self.tiers.get(found[-1].parent)) and parent not in found:
            found.append(parent)
        return found

    def of_tier(self, name: str) -> Iterator[Annotation]:
        return self._select("tier = ? ORDER BY start, rowid", name)

    def under(self, annotation: Annotation, tier: Tier) -> list[Annotation]:
        """In order, those of a tier that hang on this one, however far down."""
        path = [each.name for each in self.ancestors(tier)]
        if annotation.tier not in path:
            return []
        found = [annotation]
        for name in reversed(path[: path.index(annotation.tier)]):
            children = (self._select("parent = ? AND +tier = ? ORDER BY rowid", each.id, name) for each in found)
            found = [child for own in children for child in _in_order(list(own))]
        return found

    def during(self, annotation: Annotation, tier: Tier) -> list[Annotation]:
        """Those of an independent tier whose middle lies within this one."""
        condition = "tier = ? AND start < ? AND start + end BETWEEN 2 * ? AND 2 * ? - 1 ORDER BY start"
        return list(self._select(condition, tier.name, annotation.end, annotation.start, annotation.end))


def _in_order(siblings: list[Annotation]) -> list[Annotation]:
    """By the chain of PREVIOUS_ANNOTATION where it is whole, else as in the file."""
    following = {annotation.previous: annotation for annotation in siblings}
    chain, last = [], None
    while annotation := following.pop(last, None):
        chain.append(annotation)
        last = annotation.id
    return chain if len(chain) == len(siblings) else siblings
