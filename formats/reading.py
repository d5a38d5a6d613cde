"""What a reader is asked for, and what it reports as it goes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Generic, NamedTuple, Self, TypeVar

from formats import limits
from models_engine.common.errors import InputError

Record = TypeVar("Record")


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
    """The language of the glosses to take, where a dictionary has several."""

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
        self.columns, self.span = {}, (0.0, 1.0)
        yield from self.records(self)
        self.span = (1.0, 0.0)
