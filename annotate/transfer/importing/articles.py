"""The source and the articles of a dictionary import. They are stored unseen, and shown by the import's action."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from django.db import transaction
from django.db.models import Max

from annotate.dictionary.subjects import ARTICLES, SOURCES
from annotate.log.recorder import Recorder
from annotate.transfer.importing.editions import UNKNOWN, DictionaryFile
from annotate.transfer.importing.spool import Spool
from db.among import among
from db.database import chunks
from formats.dictionaries import senses
from formats.records import EntryRecord
from lexicon.articles import NewArticle, add_articles
from lexicon.matching import Match, Word, match_words
from lexicon.models import LIVE, Article, Dictionary, Entry, EntryForm, FormKind, Source

_ARTICLES_IN_A_TRANSACTION = 150


class Placement(NamedTuple):
    """Where a record's article goes, among the entries that are there already."""

    entry: int
    status: str
    is_origin: bool
    replaces: int | None = None
    source: int | None = None
    """None for the import's own."""


def find_matches(dictionary: Dictionary, words: Mapping[int, Word], among_entries: set[int]) -> dict[int, Match]:
    """An entry is known by its own headword, by its variants, and by those of the articles that it has."""

    def names() -> Iterator[tuple[int, Word]]:
        fields = ("homograph", "pos", "gloss")
        entries = Entry.objects.filter(dictionary=dictionary.pk, status__in=LIVE)
        matched = Article.objects.shown().filter(source__dictionary=dictionary.pk, record__isnull=False)
        variants = EntryForm.objects.filter(entry__dictionary=dictionary.pk, kind=FormKind.VARIANT)
        for rows in (
            entries.values_list("pk", "source_id", "headword", *fields),
            matched.values_list("entry", "file_id", "headword", *fields),
            variants.values_list("entry", "entry__source_id", "form", *(f"entry__{name}" for name in fields)),
        ):
            yield from ((row[0], Word(*row[1:])) for row in rows.iterator() if row[0] in among_entries)

    return match_words(names(), words, dictionary.key) if words and among_entries else {}


class ArticleImport:
    def __init__(
        self, dictionary: Dictionary, source: Source | None, file: DictionaryFile, name: str, *, publishable: bool
    ) -> None:
        """`source` is the one that the file continues. `name` is what a person has asked to call it."""
        self._dictionary, self._file, self._is_new = dictionary, file, source is None
        self._publishable = publishable
        self.name = name or (source and not _is_unnamed(source) and source.name) or _name_of(file)
        self.source = source or Source(
            dictionary=dictionary, name=self.name, status=Source.Status.PENDING, is_publishable=False
        )
        self._shown: dict[int, Placement] = {}
        self._retired: list[int] = []

    def begin(self) -> None:
        if self._is_new:
            self.source.save()

    def for_new_entry(self, entry: int, record: EntryRecord, checksums: Sequence[int]) -> NewArticle:
        """It is unseen for as long as its entry is."""
        return NewArticle(self.source.pk, entry, Article.Status.SHOWN.value, record, True, checksums)

    def stage(
        self, placements: Mapping[int, Placement], records: Spool[EntryRecord], report: Callable[[], object]
    ) -> None:
        for places in chunks(placements, _ARTICLES_IN_A_TRANSACTION):
            replaced = Article.objects.filter(among("pk", filter(None, (placements[p].replaces for p in places))))
            old = {article.pk: article for article in replaced.defer("record")}
            pairs = ((placements[place], records[place]) for place in places)
            changed = [(to, record) for to, record in pairs if _says_more(record, old.get(to.replaces or 0))]
            with transaction.atomic():
                ids = add_articles([self._unseen(to, record) for to, record in changed])
            self._shown |= {pk: to for pk, (to, _) in zip(ids, changed, strict=True) if to.source or not self._is_new}
            report()

    def _unseen(self, to: Placement, record: EntryRecord) -> NewArticle:
        """A new source hides its articles itself, so that the log need not name each."""
        status = to.status if self._is_new and not to.source else Article.Status.PENDING.value
        return NewArticle(to.source or self.source.pk, to.entry, status, record, to.is_origin)

    def retire(self, articles: Iterable[int]) -> None:
        self._retired += articles

    def publish(self, log: Recorder) -> None:
        """What is pending is first made retired or removed, which is where taking the import back leaves it."""
        Article.objects.filter(source__dictionary=self._dictionary, status=Article.Status.PENDING).update(
            status=Article.Status.RETIRED
        )
        Source.objects.filter(pk=self.source.pk, status=Source.Status.PENDING).update(status=Source.Status.REMOVED)
        leaving = [*self._retired, *(to.replaces for to in self._shown.values() if to.replaces)]
        before = {pk: state for ids in chunks(leaving) for pk, state in ARTICLES.read(ids).items() if state}
        log.change(ARTICLES, {pk: state | {"status": Article.Status.RETIRED.value} for pk, state in before.items()})
        # A curator may have placed the old article since the file was read.
        states = {
            pk: before.get(to.replaces or 0) or {"entry_id": to.entry, "status": to.status}
            for pk, to in self._shown.items()
        }
        log.change(ARTICLES, states)
        log.change(SOURCES, {self.source.pk: self._described()})

    def _described(self) -> dict[str, object]:
        state, about = dict(SOURCES.read([self.source.pk])[self.source.pk] or {}), self._file.about
        state |= {"name": self.name, "is_publishable": self._publishable or state["is_publishable"]}
        if self._is_new:
            last = self._dictionary.sources.exclude(pk=self.source.pk).aggregate(last=Max("position"))["last"] or 0
            state |= {"status": Source.Status.LIVE.value, "position": last + 1}
        if self._is_new or not about.is_export:
            state |= {"credit": state["credit"] or about.credit, "licence": state["licence"] or about.licence}
            state |= {"title": about.title or state["title"], "file_name": self._file.name}
            state["format"] = self._file.format or UNKNOWN
        return state


def _name_of(file: DictionaryFile) -> str:
    """Scholars know a lexicon by its authors: "Lewis and Short, A Latin Dictionary"."""
    title, authors = file.about.title, file.about.credit.partition(";")[0].split(",")
    if not title or file.format != "tei" or file.about.is_export:
        return title or _stem(file.name)
    surnames = [name.split()[-1] for name in authors if name.strip()]
    name = f"{' and '.join(surnames)}, {title}" if 0 < len(surnames) <= 2 else title
    in_capitals = surnames and surnames[0].isupper() and title.isupper()
    return re.sub(r" (?:Of|The|And|To)\b", lambda word: word[0].lower(), name.title()) if in_capitals else name


def _stem(file_name: str) -> str:
    return PurePosixPath(file_name.removesuffix(".gz")).stem or "Dictionary"


def _is_unnamed(source: Source) -> bool:
    return not source.title and source.name in (_stem(source.file_name), "Dictionary") and source.format == UNKNOWN


def _says_more(record: EntryRecord, old: Article | None) -> bool:
    """A bare list does not say that an article is empty, and our own export has at best the one it was given."""
    if old is None:
        return True
    body = senses.article_of(record)
    if (old.body and not body) or (record.about.is_export and not old.is_plain):
        return False
    return (body, record.id, record.headword) != (old.body, old.file_id, old.headword)
