"""The plain records that every reader of dictionaries yields and every writer takes."""

from dataclasses import dataclass, field

from formats.format import Source


@dataclass(slots=True)
class SenseRecord:
    gloss: str = ""
    definition: str = ""
    label: str = ""
    """As printed: "2", "II.b"."""
    id: str = ""
    examples: list[str] = field(default_factory=list)
    senses: list["SenseRecord"] = field(default_factory=list)


@dataclass(slots=True)
class FormRecord:
    form: str
    tags: str = ""
    kind: str = "inflected"
    """Either "variant" or "inflected"."""


@dataclass(slots=True)
class EntryRecord:
    headword: str
    id: str = ""
    homograph: int | None = None
    pos: str = ""
    root: str = ""
    parent: str = ""
    """For a subentry, the id of its main entry."""
    senses: list[SenseRecord] = field(default_factory=list)
    forms: list[FormRecord] = field(default_factory=list)
    source: Source = field(default_factory=dict)
