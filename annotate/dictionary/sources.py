"""Describe, order and remove a project's source dictionaries, and settle where their articles belong."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Max

from annotate.dictionary.subjects import ARTICLES, SOURCES
from annotate.errors import Conflict
from annotate.linking.blind import entries_in_use
from annotate.linking.entries import ENTRIES, same_headword
from annotate.log.recorder import Recorder
from annotate.models import Change, Link
from annotate.phrases import counted, isolated
from annotate.transfer.provenance import PROVENANCES, Provenance
from annotate.transfer.taking_back import STATUSES
from db.among import among
from db.database import chunks
from lexicon.articles import record_of
from lexicon.content import EntryContent, reserve_entry, with_extras
from lexicon.importing import form_contents, generated_id, sense_contents
from lexicon.models import LIVE, Article, Entry, FormKind, Source, Status
from models_engine.common.errors import InputError


def live_sources(dictionary: int) -> list[Source]:
    return list(Source.objects.filter(dictionary=dictionary, status=Source.Status.LIVE))


def _change(log: Recorder, changes: Mapping[int, Mapping[str, Any]]) -> None:
    log.change(SOURCES, {pk: {**(state or {}), **changes[pk]} for pk, state in SOURCES.read(changes).items()})


def edit_source(log: Recorder, source: Source, changes: Mapping[str, Any]) -> None:
    if not (source.format or changes.get("address", source.address)):
        raise InputError("A dictionary on the web needs its address.", "To be rid of it, remove it.")
    _change(log, {source.pk: changes})
    log.action.summary = f"Edited the source {isolated(changes.get('name', source.name))}"


def add_outside_source(log: Recorder, name: str, address: str) -> None:
    dictionary = log.project.dictionary
    position = (dictionary.sources.aggregate(last=Max("position"))["last"] or 0) + 1
    # It starts as removed, which is also where undoing its making leaves it.
    source = dictionary.sources.create(name=name, address=address, position=position, status=Source.Status.REMOVED)
    _change(log, {source.pk: {"status": Source.Status.LIVE.value}})
    log.action.summary = f"Linked the entries to {isolated(name)}"


def order_sources(log: Recorder, first: Sequence[Source]) -> None:
    """Those that are not named follow, in the order that they had."""
    ordered = dict.fromkeys(source.pk for source in (*first, *live_sources(log.project.dictionary_id)))
    _change(log, {pk: {"position": position} for position, pk in enumerate(ordered, 1)})
    log.action.summary = "Changed the order of the sources"


def remove_source(log: Recorder, source: Source, *, with_entries: bool) -> None:
    """Its articles go. With `with_entries`, so do the entries that it brought and that nothing else needs."""
    _change(log, {source.pk: {"status": Source.Status.REMOVED.value}})
    unused = _unused_entries(source) if with_entries else []
    taken = set(log.project.dictionary.entries.values_list("source_id", flat=True)) if unused else set()
    log.change(STATUSES, {pk: {"status": Status.REMOVED.value} for pk in unused})
    # Or a later import of the same file would take them for entries that scholars had removed.
    log.change(
        PROVENANCES, {pk: Provenance(source_id=generated_id(pk, taken), said=None, renumbered=None) for pk in unused}
    )
    log.action.result["entries"] = len(unused)
    also = f", and {counted(len(unused), 'unused entry', 'unused entries')}" if unused else ""
    log.action.summary = f"Removed the source {isolated(source.name)}{also}"


def _unused_entries(source: Source) -> list[int]:
    own = source.articles.filter(record__isnull=True, entry__status__in=LIVE)
    unused = set(own.values_list("entry", flat=True))
    edits = Change.objects.filter(subject=ENTRIES.name).exclude(action__kind__in=("import", "take_back_import"))
    for ids in chunks(list(unused)):
        entries = Entry.objects.filter(among("pk", ids)).values_list("pk", flat=True)
        unused.difference_update(
            Link.objects.filter(among("entry", ids)).values_list("entry", flat=True).distinct(),
            Article.objects.current().filter(among("entry", ids)).values_list("entry", flat=True),
            edits.filter(among("subject_id", ids)).values_list("subject_id", flat=True),
            entries.filter(expressions__isnull=False),
            entries.filter(merged_entries__isnull=False),
            entries.filter(forms__kind=FormKind.TABLE),
        )
    if entries_in_use(unused):
        # To keep just those entries would show everyone which they are.
        raise Conflict("A blind passage uses entries of this source. Keep its entries, or wait until that is settled.")
    subentries = source.dictionary.entries.live().filter(parent__isnull=False)
    parents = dict(subentries.values_list("pk", "parent"))
    while needed := unused.intersection(parent for pk, parent in parents.items() if pk not in unused):
        unused -= needed
    return sorted(unused)


def place_article(log: Recorder, article: Article, entry: Entry | None) -> None:
    """Give a matched or doubtful article to an entry, or with None make an entry of it."""
    if article.record is None:
        raise InputError("The entry was made of this article.", "Merge the entry into another instead.")
    is_new = entry is None
    entry = entry or _entry_of(log, article)
    log.change(ARTICLES, {article.pk: {"entry_id": entry.pk, "status": Article.Status.SHOWN.value}})
    log.action.result["entry"] = entry.pk
    named = f"{isolated(str(article))} of {isolated(article.source.name)}"
    log.action.summary = f"Made an entry of {named}" if is_new else f"Gave {named} to the entry {isolated(str(entry))}"


def _entry_of(log: Recorder, article: Article) -> Entry:
    record = record_of(article)
    taken = [entry.homograph or 1 for entry in same_headword(log.project, record.headword)]
    entry = reserve_entry(log.project.dictionary, record.headword)
    Entry.objects.filter(pk=entry.pk).update(source=record.source)
    content = EntryContent(
        headword=record.headword,
        homograph=max(taken) + 1 if taken else record.homograph,
        pos=record.pos,
        root=record.root,
        parent=None,
        status=Status.APPROVED.value,
        merged_into=None,
        senses=list(sense_contents(record.senses)),
        forms=form_contents(record),
    )
    log.change(ENTRIES, {entry.pk: with_extras(content, tags=record.tags, short_gloss="")})
    return entry
