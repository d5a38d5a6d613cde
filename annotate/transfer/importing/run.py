"""One import: dictionaries, then texts, written unseen and then published by a single action."""

import gc
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain, groupby
from typing import TypedDict

from django.contrib.auth.models import User
from django.db.models import Max, Min

from annotate.grammar.stored import take_in_import
from annotate.learning.schedule import schedule_retraining
from annotate.log.recorder import Recorder, recording
from annotate.models import Document, Project
from annotate.transfer.importing.correction import Correction, CorrectionOutcome
from annotate.transfer.importing.dictionary import IMPORT, DictionaryImport, DictionaryOutcome, Edition
from annotate.transfer.importing.lemmas import Lemmas
from annotate.transfer.importing.pipeline import Pipeline
from annotate.transfer.importing.rewording import Rewording
from annotate.transfer.importing.sources import FileOutcome, Source
from annotate.transfer.importing.spool import Spool
from annotate.transfer.importing.texts import Judge, Links, TextWriter
from annotate.transfer.models import CorrectedText, Import
from db.bulk import refresh_statistics
from db.database import chunks
from formats.records import CorpusRecord, DocumentRecord, EntryRecord, SentenceRecord
from lexicon.models import Entry, Status
from models_engine.common.errors import InputError

Report = Callable[[float, str], object]

_LIKENESS_OF_A_CORRECTED_TEXT = 0.5
_LEMMAS_LISTED = 50


@dataclass(frozen=True)
class Choices:
    links: Links = "gold"
    edition: Edition = "auto"
    as_new: bool = False
    """Add texts even where they look like corrections of stored ones."""
    source: str = ""
    """What to call the dictionary. If a source has this name, the file is its new edition."""
    publishable: bool = False
    """Mark the dictionary as one that outsiders may read. False leaves a source's mark as it is."""


class TextsOutcome(TypedDict):
    added: int
    words: int
    linked: int
    drafts: int
    draft_lemmas: list[str]
    waiting: int
    waiting_lemmas: list[str]
    unknown_senses: int
    outside_tagset: dict[str, int]
    """After an import: values that the project's tagset lacks, each with its number of links. They are kept."""
    corrections: list[CorrectionOutcome]


class Outcome(TypedDict):
    files: list[FileOutcome]
    dictionary: DictionaryOutcome | None
    texts: TextsOutcome | None


def preview(project: Project, sources: Sequence[Source], choices: Choices, report: Report) -> Outcome:
    """All that `import_sources` would find and do. Nothing is stored, and one bad file does not hide the others."""
    with ExitStack() as resources:
        run = _Run(project, sources, choices, report, resources, stores=False)
        if run.dictionary:
            run.dictionary.preview()
        return run.outcome()


def import_sources(
    project: Project,
    sources: Sequence[Source],
    choices: Choices,
    report: Report,
    *,
    author: User | None = None,
    finish: Callable[[Outcome], object] = lambda outcome: None,
) -> Outcome:
    """`finish` is called inside the transaction that publishes. After a failure, `leftovers` must be cleared."""
    with ExitStack() as resources, _rare_collections():
        run = _Run(project, sources, choices, report, resources, stores=True)
        report(0.98, "Finishing")
        refresh_statistics()
        with recording(project, author, IMPORT) as log:
            run.publish(log)
            outcome = run.outcome()
            names = [source.file.title for source in sources]
            log.action.summary = f"Imported {', '.join(names) if len(names) <= 3 else f'{len(names):,} files'}"
            log.action.result = {"final": True}
            schedule_retraining(project, at_once=True)
            finish(outcome)
        refresh_statistics(Document, Entry)  # Or PostgreSQL would go on planning for rows that are all hidden.
        return outcome


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Records hold no cycles, and looking for some after every few hundred takes a third of an import's time."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class _Run:
    def __init__(
        self,
        project: Project,
        sources: Sequence[Source],
        choices: Choices,
        report: Report,
        resources: ExitStack,
        *,
        stores: bool,
    ) -> None:
        self._project, self._sources, self._choices, self._stores = project, sources, choices, stores
        dictionaries = [source for source in sources if source.kind == "dictionary"]
        corpora = [source for source in sources if source.kind == "corpus"]
        staging = _share_out_progress(dictionaries, corpora, report, stages=stores)
        for source in sources:
            source.keeps_errors = not stores

        self.dictionary: DictionaryImport | None = None
        if dictionaries:
            entries = chain.from_iterable(source.entries() for source in dictionaries)
            first, spool = dictionaries[0], resources.enter_context(Spool[EntryRecord]())
            self.dictionary = DictionaryImport(
                project,
                entries,
                choices.edition,
                spool,
                choices.source,
                lambda: (first.file.title, first.outcome()["format"]),
                choices.publishable,
            )
            if stores:
                self.dictionary.stage(staging)

        self._judge = Judge(Lemmas(project, self.dictionary, stores=stores), choices.links)
        self._writer = TextWriter(project, self._judge, resources.enter_context(Pipeline()))
        self._corrected: Spool[tuple[int, DocumentRecord, list[SentenceRecord]]] = resources.enter_context(Spool())
        self._corrections: list[CorrectionOutcome] = []
        self._added = 0
        self._titles: dict[str, list[int]] = defaultdict(list)
        for pk, title in Document.objects.of(project).values_list("pk", "title") if corpora else ():
            self._titles[title].append(pk)
        for source in corpora:
            self._read_texts(source)
        self._writer.finish()
        self._texts = self._texts_outcome(corpora) if corpora else None

    def _read_texts(self, source: Source) -> None:
        try:
            for number, (record, sentences) in enumerate(_documents(source.texts())):
                if number and source.corrects:
                    cure = "Leave the choice to Headword, which goes by the titles."
                    raise source.file.error("The file holds several texts, and cannot correct just one.", cure)
                self._read_text(source, record, sentences)
        except InputError as error:
            source.fail(error)

    def _read_text(self, source: Source, record: DocumentRecord, sentences: Iterable[SentenceRecord]) -> None:
        if source.corrects or (self._titles.get(record.title) and not self._choices.as_new):
            sentences = list(sentences)
            if not source.error and (document := self._corrected_document(source, record, sentences)):
                correction = Correction(document, record, sentences, self._judge)
                self._corrections.append(correction.outcome())
                if correction.changes_anything:
                    self._corrected.append((document.pk, record, sentences))
                return
        self._added += 1
        if self._stores:
            self._writer.write(record, sentences)
        else:
            for sentence in sentences:
                for token in sentence.tokens:
                    self._judge(token)

    def _corrected_document(
        self, source: Source, record: DocumentRecord, sentences: list[SentenceRecord]
    ) -> Document | None:
        candidates = [source.corrects] if source.corrects else self._titles[record.title]
        for document in self._project.documents.filter(ready=True, pk__in=candidates):
            if source.corrects or Rewording(document, sentences).likeness() >= _LIKENESS_OF_A_CORRECTED_TEXT:
                if any(done["document"] == document.pk for done in self._corrections):
                    raise source.file.error(f"Two texts would correct “{document.title}”.", "Leave one of them out.")
                if document.pk in self._titles[document.title]:
                    self._titles[document.title].remove(document.pk)
                return document
        if source.corrects:
            raise source.file.error("The text that it corrects is no longer in the project.", "Choose again.")
        return None

    def _texts_outcome(self, corpora: Sequence[Source]) -> TextsOutcome:
        lemmas = self._judge.lemmas
        return TextsOutcome(
            added=self._added,
            words=sum(source.counts["words"] for source in corpora),
            linked=self._judge.linked,
            drafts=len(lemmas.drafts),
            draft_lemmas=[draft.headword for draft in lemmas.drafts[:_LEMMAS_LISTED]],
            waiting=lemmas.waiting.total(),
            waiting_lemmas=[lemma for lemma, _ in lemmas.waiting.most_common(_LEMMAS_LISTED)],
            unknown_senses=lemmas.unknown_senses,
            outside_tagset={},
            corrections=self._corrections,
        )

    def publish(self, log: Recorder) -> None:
        lemmas = self._judge.lemmas
        pending = self._project.dictionary.entries.filter(status=Status.PENDING)
        new_entries = set(pending.values_list("pk", flat=True))
        lemmas.publish_drafts()
        if self.dictionary:
            # SQLite journals a statement in memory here, and these rows hold all of a dictionary's XML.
            for ids in chunks(sorted(new_entries), 1000):
                pending.filter(pk__range=(ids[0], ids[-1])).update(status=Status.APPROVED)
            self.dictionary.publish(log)
        lemmas.follow_removals()
        self._writer.publish(log)
        corrected = []
        for pk, record, sentences in self._corrected:
            # Worked out again under the project's lock, for people may have gone on linking meanwhile.
            if document := self._project.documents.filter(ready=True, pk=pk).first():
                correction = Correction(document, record, sentences, self._judge)
                lemmas.publish_drafts()
                corrected += _applied(log, correction, pk)
        Import.objects.create(
            action=log.action,
            texts=self._writer.documents,
            entries=_runs(new_entries.union(draft.pk for draft in lemmas.drafts if draft.pk)),
            corrections=corrected,
            has_dictionary=self.dictionary is not None,
        )
        if self._texts and self._texts["linked"]:
            documents = [*self._writer.documents, *(done["document"] for done in self._corrections)]
            self._texts["outside_tagset"] = dict(take_in_import(self._project, documents).most_common())

    def outcome(self) -> Outcome:
        return Outcome(
            files=[source.outcome() for source in self._sources],
            dictionary=self.dictionary.outcome() if self.dictionary else None,
            texts=self._texts,
        )


def _applied(log: Recorder, correction: Correction, document: int) -> list[CorrectedText]:
    """Apply it, and say which of the action's changes are its own."""
    ids = log.action.changes.values_list("pk", flat=True)
    earlier = ids.order_by("pk").last() or 0
    correction.apply(log)
    span = ids.filter(pk__gt=earlier).aggregate(first=Min("pk"), last=Max("pk"))
    return [CorrectedText(document=document, changes=[span["first"], span["last"]])] if span["first"] else []


def _runs(ids: Iterable[int]) -> list[list[int]]:
    """[3, 4, 5, 9] as [[3, 5], [9, 9]]."""
    runs: list[list[int]] = []
    for pk in sorted(ids):
        if runs and runs[-1][1] == pk - 1:
            runs[-1][1] = pk
        else:
            runs.append([pk, pk])
    return runs


def _documents(records: Iterable[CorpusRecord]) -> Iterator[tuple[DocumentRecord, Iterator[SentenceRecord]]]:
    for is_document, run in groupby(records, key=lambda record: isinstance(record, DocumentRecord)):
        if is_document:
            *_, document = run
        else:
            assert isinstance(document, DocumentRecord)
            yield document, (record for record in run if isinstance(record, SentenceRecord))


def _share_out_progress(
    dictionaries: Sequence[Source], corpora: Sequence[Source], report: Report, *, stages: bool
) -> Callable[[float], object]:
    """Each file's share of the bar goes by its size. Returns the reporter for storing the entries."""
    sizes = [max(source.file.size, 1) for source in (*dictionaries, *corpora)]
    sizes.insert(len(dictionaries), sum(sizes[: len(dictionaries)]) * stages)
    total, done = sum(sizes) / 0.98, 0

    def part(start: float, share: float, message: str, fraction: float) -> None:
        report(start + share * fraction, message)

    reporters = []
    for source, size in zip([*dictionaries, None, *corpora], sizes, strict=True):
        message = f"Reading {source.file.title}" if source else "Storing the entries"
        reporters.append(partial(part, done / total, size / total, message))
        done += size
        if source:
            source.on_progress = reporters[-1]
    return reporters[len(dictionaries)]
