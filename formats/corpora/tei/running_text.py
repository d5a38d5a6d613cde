"""Which elements of a TEI text are running text, and what each is called in a reference."""

from dataclasses import dataclass

from formats.corpora.tei.markup import BLOCKS
from formats.input import xml_file
from formats.input.inputs import Input
from formats.reading import Report

NOT_TEXT = {
    *("teiHeader", "facsimile", "standOff", "front", "back", "note", "noteGrp", "listApp", "witDetail", "wit"),
    *("speaker", "stage", "castList", "fw", "figure", "desc", "gap", "space", "bibl", "listBibl", "del", "surplus"),
    *("certainty", "precision", "interp", "interpGrp", "spanGrp", "linkGrp", "fs", "index", "metamark"),
}
_BESIDE_AN_EDITION = {"translation", "commentary", "bibliography"}
ALTERNATIVES = {"choice", "app", "rdgGrp"}
"""Only one child of these is read."""
_NUMBERED_MILESTONES = {"book", "chapter", "section", "verse"}
_COMPARED_BYTES = 20 * 2**20


@dataclass(slots=True)
class OpenElement:
    name: str
    values: dict[str, str]
    children: int = 0

    @property
    def is_block(self) -> bool:
        return self.name in BLOCKS or (self.name == "seg" and self.values.get("type") == "verse")


class Selection:
    def __init__(self, file: Input, report: Report) -> None:
        self._repeats = _repeated_editions(file, report)
        self._editions = 0
        self._has_edition = False
        self._milestones: dict[str, str] = {}
        self._line = ""

    def start_document(self) -> None:
        self._has_edition, self._milestones, self._line = False, {}, ""

    def leaves_out(self, element: OpenElement, parent: OpenElement | None) -> bool:
        name, kind = element.name, element.values.get("type")
        if name in NOT_TEXT:
            return True
        if parent and parent.name in ALTERNATIVES:
            parent.children += 1
            return parent.children > 1
        if name == "div" and kind == "edition":
            self._editions += 1
            repeats = self._editions in self._repeats
            repeats = repeats or (self._has_edition and element.values.get("subtype") == "transliteration")
            self._has_edition = True
            return repeats
        if name == "div":
            return kind == "apparatus" or (self._has_edition and kind in _BESIDE_AN_EDITION)
        # An abbreviation's sign is replaced by its expansion; an expansion inside the abbreviation repeats it.
        return bool(parent and parent.name == "abbr" and name in ("am", "expan"))

    def passes(self, element: OpenElement) -> bool:
        """Notes a line break or milestone; True if it begins a new numbered section."""
        number, unit = element.values.get("n", ""), element.values.get("unit", "")
        if element.name == "lb" or (element.name == "milestone" and unit == "line"):
            self._line = number
        elif element.name == "milestone" and number and unit in _NUMBERED_MILESTONES:
            units = list(self._milestones)
            for lesser in units[units.index(unit) :] if unit in units else ():
                del self._milestones[lesser]
            self._milestones[unit] = number
            return True
        elif element.name.startswith("div"):
            self._milestones, self._line = {}, ""
        return False

    def reference(self, stack: list[OpenElement]) -> str:
        """The numbers of the divisions around a word, then that of its section, verse or line: 1.2.325."""
        numbered = [
            (element.name, number)
            for element in stack
            if element.is_block
            and element.name not in ("text", "lg", "sp")
            and element.values.get("type") not in ("edition", "translation")
            and (number := " ".join(element.values.get("n", "").split()))
            and not number.startswith("urn:")
        ]
        divisions = [number for name, number in numbered if name.startswith("div")]
        units = [number for name, number in numbered if not name.startswith("div")]
        line = [self._line] if self._line and not units and not self._milestones else []
        return ".".join([*divisions, *self._milestones.values(), *units, *line])


def _repeated_editions(file: Input, report: Report) -> set[int]:
    """EpiDoc may give the words twice, joined by w/@n. Of such editions, the one with most lemmas is read."""
    if file.size > _COMPARED_BYTES or sum(chunk.replace(b"\0", b"").count(b'"edition"') for chunk in file.chunks()) < 2:
        return set()
    repeats: set[int] = set()
    number = 0
    for text in xml_file.elements(file, Report(file.name, report.options), {"body"}):
        editions: list[tuple[int, int, set[str]]] = []
        for division in text.iterfind(".//div[@type='edition']"):
            number += 1
            found = list(division.iter("w"))
            editions.append(
                (-sum(bool(word.get("lemma")) for word in found), number, {word.get("n", "") for word in found} - {""})
            )
        best = min(editions, default=None)
        for edition in editions if best else ():
            if (
                best
                and edition is not best
                and best[0] < edition[0]
                and len(edition[2] & best[2]) > len(edition[2]) / 2
            ):
                repeats.add(edition[1])
    if repeats:
        report.warn(file.name, None, "The words are given twice. The edition that has the lemmas is read.")
    return repeats
