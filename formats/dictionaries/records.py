"""The plain records that every reader of dictionaries yields and every writer takes."""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import NamedTuple

from formats.dictionaries.article import Article
from formats.format import Source


class About(NamedTuple):
    """What a dictionary's file says of the dictionary."""

    title: str = ""
    credit: str = ""
    licence: str = ""
    is_restricted: bool = False
    """Its terms forbid passing it on."""
    is_export: bool = False
    """Headword wrote the file."""


class LeftOut(NamedTuple):
    """Text of a source entry that a reader has put neither in a field nor in the article."""

    what: str
    text: str


@dataclass(slots=True)
class SenseRecord:
    gloss: str = ""
    definition: str = ""
    label: str = ""
    """As printed: "2", "II.b"."""
    id: str = ""
    examples: list[str] = field(default_factory=list)
    senses: list["SenseRecord"] = field(default_factory=list)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return SenseRecord, _sense_fields(self)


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
    tags: str = field(default="", compare=False)
    """What holds for every form of the word, as Universal Dependencies writes it: Gender=Fem."""
    article: Article = field(default_factory=list, compare=False)
    """The entry as its dictionary sets it. Empty where the fields above say everything: see `senses.article_of`."""
    about: About = field(default=About(), compare=False)
    left_out: list[LeftOut] = field(default_factory=list, compare=False)
    short_gloss: str = field(default="", compare=False)
    """One that a scholar has chosen."""
    other_articles: list[tuple[About, Article]] = field(default_factory=list, compare=False)
    """For writers: what the project's other dictionaries say."""

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """An import pickles every record, and the usual way for slots takes three times as long."""
        return EntryRecord, _entry_fields(self)


_sense_fields, _entry_fields = (
    attrgetter(*(each.name for each in fields(kind))) for kind in (SenseRecord, EntryRecord)
)
