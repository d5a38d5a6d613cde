"""The plain records that every reader yields and every writer takes. Those of dictionaries are only named here."""

from dataclasses import dataclass, field

from formats.dictionaries.records import EntryRecord as EntryRecord
from formats.dictionaries.records import FormRecord as FormRecord
from formats.dictionaries.records import SenseRecord as SenseRecord
from formats.format import Source as Source


@dataclass(slots=True)
class LinkRecord:
    """What a file says of one reading of a token. `entry` and `sense` are ids in the dictionary's file."""

    lemma: str = ""
    entry: str = ""
    sense: str = ""
    homograph: int | None = None
    pos: str = ""
    tags: str = ""
    prefix: str = ""
    stem: str = ""
    suffix: str = ""


@dataclass(slots=True)
class TokenRecord:
    form: str
    after: str = " "
    """The white space that follows, or the interpunct that stands for it."""
    is_word: bool = True
    """False for punctuation, figures and the words of a heading, which are shown but never wait for a link."""
    links: list[LinkRecord] = field(default_factory=list)
    unlinkable: bool = False
    """A person has marked the word as not to be linked."""
    source: Source = field(default_factory=dict)
    as_imported: bool = False
    """Nobody has decided on this word since its import: a writer that gives the file back leaves it as it was."""
    expression_marks: str = field(default="", compare=False)
    """Its expressions as a file writes them: see `formats.corpora.expressions`. Others use the sentence's."""


@dataclass(slots=True)
class ExpressionRecord:
    """Several words of a sentence that are linked together to one entry."""

    words: list[int]
    """Places in the sentence's tokens."""
    link: LinkRecord


@dataclass(slots=True)
class SentenceRecord:
    """One that has letters but no word is an editor's heading."""

    tokens: list[TokenRecord]
    reference: str = ""
    source: Source = field(default_factory=dict)
    translations: dict[str, str] = field(default_factory=dict)
    """By language code, or under "" where the file names no language."""
    expressions: list[ExpressionRecord] = field(default_factory=list)


@dataclass(slots=True)
class DocumentRecord:
    """Opens a document: the sentences that follow it in the stream are its own."""

    title: str
    format: str = ""
    source: Source = field(default_factory=dict)


CorpusRecord = DocumentRecord | SentenceRecord
