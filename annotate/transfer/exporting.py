"""Stored texts as the records that the writers of `formats` take, a few sentences at a time."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import IO, Any

from django.db.models import F

from annotate.corpus.translations import TRANSLATIONS
from annotate.expressions.exporting import TextExpressions
from annotate.linking.decisions import DECISIONS
from annotate.linking.entries import ENTRIES
from annotate.models import Change, Document, Link, Origin, Project, Sentence, State, Token
from annotate.transfer.models import Imprint
from annotate.transfer.since_import import decisions_as_imported, wordings_as_imported
from db.database import chunks
from db.snapshot import snapshot
from formats import registry, write_corpus
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, SentenceRecord, TokenRecord
from lexicon.exporting import sense_names

_SENTENCES_AT_ONCE = 300
_HAS_TREE = re.compile(r"^\d+(?:\t[^\t\n]*){5}\t\d", re.M)

Placed = list[tuple[int, TokenRecord]]
"""Tokens with their ids."""


@dataclass(frozen=True)
class ExportOptions:
    documents: Sequence[int] = ()
    """Empty for all."""
    without_unseen: bool = False
    all_links: bool = False
    """Write our entries' ids for imported links too, where the file would otherwise come back as it was."""


def write_texts(
    project: Project,
    to: str,
    options: ExportOptions,
    stream: IO[bytes],
    report: Callable[[float], object] = lambda fraction: None,
) -> None:
    writer = registry.find(to, registry.CORPUS_WRITERS)
    with snapshot(report) as report:
        write_corpus(corpus_records(project, writer.name if writer else to, options, report), to, stream)


def corpus_records(
    project: Project, to: str, options: ExportOptions, report: Callable[[float], object] = lambda fraction: None
) -> Iterator[CorpusRecord]:
    exporter, sizes = _Exporter(project, options), text_sizes(project, options)
    total, done = sum(sizes.values()), 0
    for pk in sizes:
        if document := Document.objects.of(project).filter(pk=pk).first():
            yield DocumentRecord(document.title, document.format, document.source)
            for sentence in exporter.sentences(document, is_given_back=document.format == to):
                yield sentence
                done += len(sentence.tokens)
                report(done / max(total, 1))


def text_sizes(project: Project, options: ExportOptions) -> dict[int, int]:
    sizes = Document.objects.of(project).values_list("pk", "token_count")
    return {pk: size for pk, size in sizes if not options.documents or pk in options.documents}


class _Exporter:
    def __init__(self, project: Project, options: ExportOptions) -> None:
        self._options = options
        self._sense_names = lru_cache(maxsize=20_000)(sense_names)
        self._renamed = _renamed_entries(project)

    def sentences(self, document: Document, *, is_given_back: bool) -> Iterator[SentenceRecord]:
        expressions = TextExpressions(document)
        for ids in _batches(document):
            rows = Sentence.objects.filter(pk__in=ids).values_list("pk", "reference", "source")
            sentences = {pk: SentenceRecord([], reference, source or {}) for pk, reference, source in rows}
            for pk, translations in TRANSLATIONS.read(ids).items():
                sentences[pk].translations = translations
            tokens = self._tokens(document, ids)
            if is_given_back:
                _restore_division(document, ids, sentences, tokens)
            for pk in ids:
                sentences[pk].tokens = [token for _, token in tokens[pk]]
                sentences[pk].expressions = expressions.among([token for token, _ in tokens[pk]])
                if sentences[pk].tokens or (is_given_back and sentences[pk].source):
                    yield sentences[pk]

    def _tokens(self, document: Document, sentences: list[int]) -> dict[int, Placed]:
        tokens = Token.objects.filter(sentence__in=sentences, position__isnull=False)
        columns = ("position", "pk", "sentence", "form__text", "after", "state", "origin", "action")
        rows = sorted(tokens.values_list(*columns), key=lambda row: row[0] or 0)
        links, renamed = self._links(sentences, document) if document.linked_count else ({}, set())
        imported = decisions_as_imported(document, [row[1] for row in rows])
        now = DECISIONS.read(imported)
        unlike = renamed | {pk for pk in imported if imported[pk] != now[pk]}
        placed: dict[int, Placed] = defaultdict(list)
        punctuation, skipped, unseen = State.PUNCTUATION.value, State.SKIPPED.value, Origin.UNSEEN.value
        for _, pk, sentence, form, after, state, origin, action in rows:
            token = TokenRecord(form, after, state != punctuation)
            if not (self._options.without_unseen and origin == unseen):
                token.links, token.unlinkable = links.get(pk, []), state == skipped
                token.as_imported = action is None and pk not in unlike and not (origin and self._options.all_links)
            placed[sentence].append((pk, token))
        return placed

    def _links(self, sentences: list[int], document: Document) -> tuple[dict[int, list[LinkRecord]], set[int]]:
        """Also the tokens whose entry no longer has the headword or id that their file gave."""
        entry = ("entry", "entry__headword", "entry__source_id", "entry__homograph", "entry__pos")
        columns = ("token", "position", *entry, "sense", "pos", "tags", "prefix", "stem", "suffix")
        rows: Iterable[tuple[Any, ...]] = Link.objects.filter(token__sentence__in=sentences).values_list(*columns)
        links: dict[int, list[LinkRecord]] = defaultdict(list)
        renamed, imported_at = set(), document.action_id or 0
        for token, _, pk, lemma, source_id, homograph, entry_pos, sense, pos, *rest in sorted(rows):
            name = self._sense_names(pk).get(sense, "") if sense else ""
            links[token].append(LinkRecord(lemma, source_id, name, homograph, pos or entry_pos, *rest))
            if self._renamed.get(pk, 0) > imported_at:
                renamed.add(token)
        return links, renamed


def _renamed_entries(project: Project) -> dict[int, int]:
    """For each entry whose headword or id has changed, the last action that changed it."""
    changes = Change.objects.filter(subject=ENTRIES.name, action__project=project).order_by("pk")
    renamed = dict(changes.exclude(before__headword=F("after__headword")).values_list("subject_id", "action"))
    renumbered = Imprint.objects.filter(renumbered__project=project).values_list("entry", "renumbered")
    return renamed | {entry: max(action, renamed.get(entry, 0)) for entry, action in renumbered}


def _batches(document: Document) -> Iterator[list[int]]:
    """Sentences in order. Those that people have split or joined are never parted, so that words can go back."""
    ids = list(document.sentences.order_by("position", "pk").values_list("pk", flat=True))
    batch: list[int] = []
    for chunk in chunks(ids, _SENTENCES_AT_ONCE):
        batch += chunk
        if not wordings_as_imported(document, chunk[-1:]):
            yield batch
            batch = []
    if batch:
        yield batch


def _restore_division(
    document: Document, ids: list[int], sentences: dict[int, SentenceRecord], tokens: dict[int, Placed]
) -> None:
    """Markup and trees rest on the file's own sentences, so words go back to the ones that they came in."""
    imported = wordings_as_imported(document, ids)
    homes = {token["id"]: pk for pk, wording in imported.items() for token in wording["tokens"]}
    moved = [(pk, placed) for pk in ids if pk in imported for placed in tokens.pop(pk, [])]
    home = None
    for index, (sentence, (pk, token)) in enumerate(moved):
        if pk in homes:
            home = homes[pk]
        elif home is None or moved[index - 1][0] != sentence:
            # A piece of a split word that opens its sentence belongs with the piece after it.
            home = next((homes[later] for _, (later, _) in moved[index:] if later in homes), sentence)
        if home == sentence or _rests_on_division(sentences[home]):
            tokens[home].append((pk, token))
        else:
            tokens[sentence].append((pk, replace(token, as_imported=False)))


def _rests_on_division(sentence: SentenceRecord) -> bool:
    return bool(_HAS_TREE.search(sentence.source["conllu"]) if "conllu" in sentence.source else sentence.source)
