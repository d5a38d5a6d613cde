"""Store articles, and find them again with their senses and the entries that they name."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict
from difflib import SequenceMatcher
from typing import Any, NamedTuple
from urllib.parse import quote

from db.bulk import delete_in_steps, reserve_ids
from db.database import KEY_LENGTH, insert_rows
from formats.dictionaries import meanings, senses
from formats.dictionaries.article import Span, text_of
from formats.dictionaries.records import About, EntryRecord, FormRecord
from lexicon.citations import cited_places
from lexicon.content import SenseContent, sense_checksum
from lexicon.glosses import POINTER
from lexicon.importing import sense_contents, summary_of
from lexicon.indexing import gloss_terms
from lexicon.matching import spelling
from lexicon.models import Article, ArticleTerm, Citation, Dictionary, Entry, Source
from lexicon.selectors import BriefEntry, surviving_entries
from models_engine.common.folding import Folding

ADDRESS_FIELDS = ("{headword}", "{plain}", "{id}")
_COLUMNS = ("id", "source", "entry", "status", "file_id", "headword", "homograph", "pos", "gloss", "body", "is_plain")
_plain = Folding(case=False, final_letters=False)


class NewArticle(NamedTuple):
    source: int
    entry: int
    status: str
    record: EntryRecord
    is_origin: bool
    """The entry was made of this record."""
    checksums: Sequence[int] | None = None
    """Of the record's senses, where they are at hand."""


def add_articles(new: Sequence[NewArticle]) -> Sequence[int]:
    """Call it in a transaction."""
    ids = reserve_ids(Article, len(new))
    rows: list[tuple[Any, ...]] = []
    citations: list[tuple[int, str, int | None]] = []
    terms: list[tuple[int, str]] = []
    for pk, (source, entry, status, record, is_origin, checksums) in zip(ids, new, strict=True):
        gloss = "" if is_origin else summary_of(record)
        if checksums is None:
            checksums = [sense_checksum(sense) for sense in sense_contents(record.senses)]
        names = record.id[:KEY_LENGTH], record.headword, record.homograph, record.pos, gloss
        whole = None if is_origin else _as_json(record)
        rows.append(
            (pk, source, entry, status, *names, senses.article_of(record), not record.article, checksums, whole)
        )
        citations += ((pk, place, sense) for place, sense in cited_places(record.article))
        terms += () if is_origin else ((pk, term) for term in gloss_terms(f"{record.headword} {gloss}"))
    insert_rows(Article, [*_COLUMNS, "senses", "record"], rows)
    if citations:
        insert_rows(Citation, ["article", "place", "sense"], citations)
    if terms:
        insert_rows(ArticleTerm, ["article", "term"], terms)
    return ids


def clear_pending_articles(dictionary: int) -> None:
    """Those of an import that failed."""
    sources = Source.objects.filter(dictionary=dictionary)
    unpublished = sources.filter(status=Source.Status.PENDING)
    delete_in_steps(Article.objects.filter(source__in=sources, status=Article.Status.PENDING), 200)
    delete_in_steps(Article.objects.filter(source__in=unpublished), 200)
    unpublished.delete()


def _as_json(record: EntryRecord) -> dict[str, Any]:
    forms = list(map(asdict, record.forms))
    meanings = senses.to_json(record.senses)
    return {"root": record.root, "tags": record.tags, "senses": meanings, "forms": forms, "source": record.source}


def record_of(article: Article) -> EntryRecord:
    """For one that was matched to an entry: the entry that it would have been."""
    stored: Any = article.record
    forms = [FormRecord(**form) for form in stored["forms"]]
    names = article.headword, article.file_id, article.homograph, article.pos, stored["root"]
    return EntryRecord(*names, "", senses.from_json(stored["senses"]), forms, stored["source"], stored["tags"])


def about(source: Source) -> About:
    return About(source.name, source.credit, source.licence, is_restricted=not source.is_publishable)


def articles_of(entries: Collection[int], *, publishable_only: bool = False) -> dict[int, list[Article]]:
    """By entry, in the order of their sources. An entry has those of the entries that were merged into it too."""
    heirs = {pk: pk for pk in entries}
    newest: Collection[int] = entries
    while newest:
        merged = Entry.objects.filter(merged_into__in=newest).values_list("pk", "merged_into")
        newest = {pk: heirs[heir] for pk, heir in merged if pk not in heirs}
        heirs |= newest
    rows = Article.objects.shown().filter(entry__in=heirs).select_related("source").defer("record")
    found: dict[int, list[Article]] = {pk: [] for pk in entries}
    for article in sorted(rows, key=lambda each: (each.source.position, each.source_id, each.pk)):
        if article.source.is_publishable or not publishable_only:
            found[heirs[article.entry_id]].append(article)
    return found


def withheld_entries(entries: Collection[int]) -> set[int]:
    """Those whose senses are the words of a source that may not be published. Show outsiders only their short gloss."""
    made_of = Article.objects.filter(entry__in=entries, record__isnull=True, source__is_publishable=False)
    return set(made_of.values_list("entry", flat=True))


def matching_senses(article: Article, own: Sequence[SenseContent]) -> list[int | None]:
    """For each sense of an article, the entry's sense that it is: one worded alike, or reworded in the same place."""
    found: list[int | None] = [None] * len(article.senses)
    steps = SequenceMatcher(None, article.senses, list(map(sense_checksum, own)), autojunk=False).get_opcodes()
    is_origin = Article.objects.filter(pk=article.pk, record__isnull=True).exists
    for step, start, end, own_start, own_end in steps:
        if step == "equal" or (end - start == own_end - own_start and is_origin()):
            found[start:end] = (sense["id"] for sense in own[own_start:own_end])
    return found


def referred_entries(
    dictionary: Dictionary, source: int, references: Iterable[Span]
) -> dict[tuple[str, str, str], Entry]:
    """By `reference_key`. An id is looked for in the same source, and a word among all headwords."""
    wanted = set(map(reference_key, references))
    if not wanted:
        return {}
    named = Article.objects.shown().filter(source=source, file_id__in={id for id, _, _ in wanted} - {""})
    by_id = dict(named.values_list("file_id", "entry"))
    survivors = surviving_entries(set(by_id.values()))
    found = {key: survivors[by_id[key[0]]] for key in wanted if by_id.get(key[0]) in survivors}
    keys = {key: dictionary.key(spelling(key[1])) for key in wanted - found.keys()}
    by_key: dict[str, list[Entry]] = {}
    for entry in dictionary.entries.live().filter(key__in=set(keys.values())).defer("source").order_by("pk"):
        by_key.setdefault(entry.key, []).append(entry)
    for key, folded in keys.items():
        _, word, number = key
        candidates = by_key.get(folded, [])
        candidates = [entry for entry in candidates if spelling(entry.headword) == spelling(word)] or candidates
        candidates = [entry for entry in candidates if str(entry.homograph) == number] or candidates
        if candidates:
            found[key] = candidates[0]
    return found


def reference_key(reference: Span) -> tuple[str, str, str]:
    """The id, the word and the homograph number that it gives."""
    number = reference.get("label") or "".join(re.findall(r"^√?(\d)\D", text_of(reference["content"])))
    return reference.get("target", ""), meanings.word_of(reference), number


def pointer_targets(dictionary: Dictionary, entries: Iterable[Entry | BriefEntry]) -> dict[int, Entry]:
    """For those of the entries that only say "see …", the entry meant."""
    pointers = [entry.pk for entry in entries if entry.gloss.startswith(POINTER)]
    if not pointers:
        return {}
    by_source: dict[int, dict[int, Span]] = {}
    for entry, source, body in (
        Article.objects.shown().filter(entry__in=pointers).values_list("entry", "source", "body")
    ):
        if reference := meanings.pointer_of(body):
            by_source.setdefault(source, {})[entry] = reference
    targets: dict[int, Entry] = {}
    for source, references in by_source.items():
        found = referred_entries(dictionary, source, references.values())
        targets |= {pk: found[key] for pk, each in references.items() if (key := reference_key(each)) in found}
    return {pk: target for pk, target in targets.items() if target.pk != pk}


def ids_in_other_sources(dictionary: Dictionary) -> Iterable[tuple[int, str, str]]:
    """Each entry with the id and headword that a matched article has in its own file. Texts may name it so."""
    matched = Article.objects.shown().filter(source__dictionary=dictionary, record__isnull=False).exclude(file_id="")
    return matched.values_list("entry", "file_id", "headword").iterator()


def address_of(source: Source, entry: Entry, articles: Iterable[Article]) -> str:
    """Where a dictionary on the web has this entry."""
    own = next((article for article in articles if article.source_id == source.pk), None)
    headword, id = (own.headword, own.file_id) if own else (entry.headword, entry.source_id)
    address = source.address
    for field, value in zip(ADDRESS_FIELDS, (headword, _plain(headword), id), strict=True):
        address = address.replace(field, quote(value, safe=""))
    return address
