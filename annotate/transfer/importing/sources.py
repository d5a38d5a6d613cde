"""One file to import, and what is found as it is read."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypedDict, TypeVar

from annotate.corpus.spellings import direction_of
from formats import api, registry
from formats.detection import Content
from formats.dictionaries import senses
from formats.input.inputs import Input
from formats.reading import ANSWERS, Notice, Question, Reading, ReadOptions, Report
from formats.records import CorpusRecord, DocumentRecord, EntryRecord, SentenceRecord
from jobs.models import storable
from lexicon.indexing import short_gloss
from models_engine.common.errors import InputError

Record = TypeVar("Record")

_RECORDS_SHOWN = 8
_TOKENS_SHOWN = 40


class NoticeView(TypedDict):
    file: str
    line: int | None
    message: str


class EntrySample(TypedDict):
    id: str
    headword: str
    homograph: int | None
    pos: str
    root: str
    gloss: str


class SentenceSample(TypedDict):
    reference: str
    direction: str
    tokens: list[list[str]]
    """Each a form and its lemma."""
    is_heading: bool
    translation: str


class QuestionView(TypedDict):
    """How something that can be read in several ways was taken. The reading option of its name changes that."""

    option: str
    taken: str
    is_sure: bool
    count: int
    examples: list[str]
    answers: list[list[str]]
    """Each value of the option, and what it takes the thing to be."""


class FileOutcome(TypedDict):
    name: str
    kind: str
    error: str
    format: str
    format_label: str
    encoding: str
    other_encodings: list[str]
    """Not empty where the encoding is a guess."""
    columns: list[list[str]]
    """Each column or marker found, in order, with the field that it fills."""
    fields: list[str]
    counts: dict[str, int]
    entries: list[EntrySample]
    sentences: list[SentenceSample]
    questions: list[QuestionView]
    warnings: list[NoticeView]
    warning_count: int
    skipped: list[NoticeView]
    skipped_count: int


@dataclass
class Source:
    file: Input
    kind: Content
    options: ReadOptions
    corrects: int | None = None
    """The document that this text is a correction of, where its title does not say so."""

    on_progress: Callable[[float], object] = lambda fraction: None
    keeps_errors: bool = False
    """A preview notes what is wrong with a file and goes on to the next."""

    error: InputError | None = None
    counts: dict[str, int] = field(default_factory=dict)
    _shown: list[Any] = field(default_factory=list)
    _report: Report | None = None

    def in_language(self, language: str) -> Self:
        """A text is in its project's language unless told otherwise. A dictionary's glosses are not."""
        if self.kind == "corpus" and not self.options.language:
            self.options = replace(self.options, language=language)
        return self

    def entries(self) -> Iterator[EntryRecord]:
        self.counts = {"entries": 0}
        for entry in self._records(api.open_dictionary):
            self.counts["entries"] += 1
            if len(self._shown) < _RECORDS_SHOWN:
                self._shown.append(_entry_sample(entry))
            yield entry

    def texts(self) -> Iterator[CorpusRecord]:
        counts = self.counts = {"texts": 0, "sentences": 0, "words": 0}
        for record in self._records(api.open_corpus):
            if isinstance(record, DocumentRecord):
                counts["texts"] += 1
            else:
                counts["sentences"] += 1
                counts["words"] += sum(token.is_word for token in record.tokens)
                if len(self._shown) < _RECORDS_SHOWN:
                    self._shown.append(_sentence_sample(record))
            yield record

    def fail(self, error: InputError) -> None:
        self.error = error
        if not self.keeps_errors:
            raise error

    def _records(self, open_file: Callable[[Input, ReadOptions], Reading[Record]]) -> Iterator[Record]:
        try:
            self._report = reading = open_file(self.file, self.options)
            for count, record in enumerate(reading):
                if not count % 50:
                    self.on_progress(reading.fraction)
                yield record
        except InputError as error:
            self.fail(error)

    def outcome(self) -> FileOutcome:
        report = self._report or Report(self.file.name, self.options)
        readers = registry.DICTIONARY_READERS if self.kind == "dictionary" else registry.CORPUS_READERS
        return FileOutcome(
            name=storable(self.file.name),
            kind=self.kind,
            error=storable(str(self.error or "")),
            format=report.format,
            format_label=readers[report.format].label if report.format in readers else "",
            encoding=report.encoding,
            other_encodings=report.other_encodings,
            columns=[[storable(name), field] for name, field in report.columns.items()],
            fields=list(report.fields),
            counts=self.counts,
            entries=self._shown if self.kind == "dictionary" else [],
            sentences=self._shown if self.kind == "corpus" else [],
            questions=list(map(_question, report.questions.values())),
            warnings=list(map(_notice, report.warnings)),
            warning_count=report.warning_count,
            skipped=list(map(_notice, report.skipped)),
            skipped_count=report.skipped_count,
        )


def _notice(notice: Notice) -> NoticeView:
    return NoticeView(file=storable(notice.file), line=notice.line, message=storable(notice.message))


def _question(question: Question) -> QuestionView:
    return QuestionView(
        option=question.option,
        taken=question.taken,
        is_sure=question.is_sure,
        count=question.count,
        examples=list(map(storable, question.examples)),
        answers=list(map(list, ANSWERS[question.option].items())),
    )


def _entry_sample(entry: EntryRecord) -> EntrySample:
    gloss = short_gloss(sense.gloss or sense.definition for sense in senses.walk(entry.senses))
    return EntrySample(
        id=entry.id, headword=entry.headword, homograph=entry.homograph, pos=entry.pos, root=entry.root, gloss=gloss
    )


def _sentence_sample(sentence: SentenceRecord) -> SentenceSample:
    tokens = sentence.tokens[:_TOKENS_SHOWN]
    return SentenceSample(
        reference=sentence.reference,
        direction=direction_of("".join(token.form for token in tokens)),
        tokens=[[token.form, "+".join(link.lemma or link.entry for link in token.links)] for token in tokens],
        is_heading=not any(token.is_word for token in sentence.tokens),
        translation=next(iter(sentence.translations.values()), ""),
    )
