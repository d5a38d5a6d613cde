"""What a reader is asked for, and what it reports as it goes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Generic, NamedTuple, Self, TypeVar

from formats import limits
from models_engine.common.errors import InputError

Record = TypeVar("Record")

ANSWERS = {
    "apostrophe": {
        "letter": "a part of its word, as in k’o or don’t",
        "elision": "the end of a shortened word, as in l’ eau",
        "punctuation": "punctuation, which divides words",
    },
    "interpunct": {"joins": "a part of its word, as in col·legi", "divides": "a divider between words"},
    "headings": {"shown": "the editor’s: shown, but not linked", "linked": "part of the text, to be linked"},
}
"""For each option that says how a text is cut into words, its values and what each takes the thing to be."""
_EXAMPLES = 8


@dataclass(frozen=True)
class ReadOptions:
    """Each option left empty is worked out from the file."""

    name: str = ""
    """What to call the file in titles and messages, where its path is a temporary one."""
    format: str = ""
    encoding: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    """From a column's header or a Toolbox marker to the field that it fills; "" keeps it out of every field."""
    transliteration: str = ""
    word_signs: str = ""
    """Signs that belong to a word: an apostrophe, a hyphen, a maqaf."""
    language: str = ""
    """A text's language. For a dictionary, that of the glosses to take where it has several."""
    apostrophe: str = ""
    interpunct: str = ""
    headings: str = ""
    """These three each take one of their `ANSWERS`."""

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"columns": dict(self.columns)}

    @classmethod
    def from_json(cls, values: Mapping[str, Any]) -> Self:
        return cls(**{option.name: values[option.name] for option in fields(cls) if option.name in values})


class Notice(NamedTuple):
    file: str
    line: int | None
    message: str

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}: {self.message}" if self.line else f"{self.file}: {self.message}"


@dataclass
class Question:
    """Something in a text that can be read in several ways. The option of its name settles it."""

    option: str
    taken: str
    is_sure: bool = True
    count: int = 0
    examples: list[str] = field(default_factory=list)

    def add(self, example: str) -> None:
        self.count += 1
        if len(self.examples) < _EXAMPLES and example not in self.examples:
            self.examples.append(example)

    def __str__(self) -> str:
        others = " or ".join(answer for answer in ANSWERS[self.option] if answer != self.taken)
        return (
            f"In {', '.join(self.examples[:3])} the {self.option} was taken for {ANSWERS[self.option][self.taken]}. "
            f"If that is wrong, say what it is (--{self.option} {others})."
        )


@dataclass
class Report:
    """What is known of a file so far. It fills as the records are read, and stands after an error too."""

    name: str
    options: ReadOptions
    format: str = ""
    encoding: str = ""
    other_encodings: list[str] = field(default_factory=list)
    """Not empty when `encoding` is a guess: the next likeliest, to offer instead."""
    columns: dict[str, str] = field(default_factory=dict)
    """Each column or marker found, and the field that it fills or ""."""
    fields: tuple[str, ...] = ()
    """The fields that this format lets a column or marker fill."""
    questions: dict[str, Question] = field(default_factory=dict, kw_only=True)
    warnings: list[Notice] = field(default_factory=list)
    skipped: list[Notice] = field(default_factory=list)
    warning_count: int = 0
    skipped_count: int = 0
    progress: Callable[[], float] = field(default=lambda: 0.0, repr=False)
    span: tuple[float, float] = field(default=(0.0, 1.0), repr=False)
    """In a zip, where the member that `progress` follows begins, and its share of the whole."""

    @property
    def fraction(self) -> float:
        """How much of the file has been read, from 0 to 1."""
        return min(1.0, self.span[0] + self.span[1] * self.progress())

    def warn(self, file: str, line: int | None, message: str) -> None:
        self.warning_count += 1
        if len(self.warnings) < limits.NOTICES:
            self.warnings.append(Notice(file, line, message))

    def skip(self, file: str, line: int | None, reason: str) -> None:
        self.skipped_count += 1
        if len(self.skipped) < limits.NOTICES:
            self.skipped.append(Notice(file, line, reason))

    def links_heading(self, text: str) -> bool:
        """Notes that a heading was found, and says whether its words are to be linked."""
        taken = self.options.headings or "shown"
        self.questions.setdefault("headings", Question("headings", taken)).add(text[:80])
        return taken == "linked"

    def nothing_found(self, what: str) -> InputError:
        if not self.skipped:
            cure = "Check that it is the right file, and that it was saved whole."
            return InputError(f"The file holds no {what}.", cure, file=self.name)
        first = self.skipped[0]
        cure = "Check that it is the right file, read with the right options."
        return InputError(f"No {what} could be read. {first.message}", cure, file=first.file, line=first.line)

    def messages(self) -> Iterator[str]:
        """The warnings and skipped rows, as lines for a terminal."""
        yield from map(str, self.warnings)
        yield from (f"{self.name}: {question}" for question in self.questions.values() if not question.is_sure)
        for notice in self.skipped:
            yield str(notice._replace(message=f"Skipped. {notice.message}"))
        if unlisted := self.warning_count + self.skipped_count - len(self.warnings) - len(self.skipped):
            yield f"{self.name}: {unlisted:,} more warnings and skipped rows are not listed."


@dataclass
class Reading(Report, Generic[Record]):
    """Iterate for the records. Each pass reads the file afresh and starts a new report."""

    records: Callable[[Report], Iterator[Record]] = field(kw_only=True, repr=False)

    def __iter__(self) -> Iterator[Record]:
        self.warnings, self.skipped, self.warning_count, self.skipped_count = [], [], 0, 0
        self.columns, self.questions, self.span = {}, {}, (0.0, 1.0)
        yield from self.records(self)
        self.span = (1.0, 0.0)
