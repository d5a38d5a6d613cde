"""Store the entry records of a file. They stay pending, and so unseen, until their import publishes them."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from db.bulk import reserve_ids
from db.database import insert_rows
from formats.records import EntryRecord, SenseRecord
from lexicon.content import FormContent, SenseContent, sense_rows
from lexicon.indexing import add_search_terms, derive_keys, short_gloss
from lexicon.models import Dictionary, Entry, EntryForm, Sense, Status

_GENERATED_ID = re.compile(r"hw\d+a*")


class NewEntry(NamedTuple):
    pk: int
    source_id: str
    record: EntryRecord


def generated_id(pk: int, taken: Container[str]) -> str:
    """An id for an entry whose file gives none, in the shape that `reserve_entry` gives."""
    name = f"hw{pk}"
    while name in taken:
        name += "a"
    return name


def is_generated(source_id: str) -> bool:
    """Such an id means nothing outside the installation that made it."""
    return bool(_GENERATED_ID.fullmatch(source_id))


def sense_contents(senses: Iterable[SenseRecord], depth: int = 0) -> Iterator[SenseContent]:
    for sense in senses:
        yield SenseContent(
            id=None,
            depth=depth,
            source_id=sense.id,
            label=sense.label,
            gloss=sense.gloss,
            definition=sense.definition,
            examples=sense.examples,
        )
        yield from sense_contents(sense.senses, depth + 1)


def form_contents(record: EntryRecord) -> list[FormContent]:
    return [FormContent(form=form.form, kind=form.kind, tags=form.tags) for form in record.forms]


def add_pending_entries(dictionary: Dictionary, new: Sequence[NewEntry]) -> None:
    """Call it in a transaction. Parents are left out, as one may come later than its subentry."""
    contents = [list(sense_contents(record.senses)) for _, _, record in new]
    sense_ids = iter(reserve_ids(Sense, sum(map(len, contents))))
    entries: list[Entry] = []
    senses: list[Sense] = []
    for (pk, source_id, record), own in zip(new, contents, strict=True):
        entry = Entry(
            pk=pk,
            dictionary_id=dictionary.pk,
            source_id=source_id,
            headword=record.headword,
            homograph=record.homograph,
            pos=record.pos,
            root=record.root,
            status=Status.PENDING.value,
            source=record.source,
            gloss=short_gloss(sense["gloss"] or sense["definition"] for sense in own),
        )
        derive_keys(dictionary, entry)
        entries.append(entry)
        senses += sense_rows(pk, own, sense_ids)
    _insert(entries)
    _insert(senses)
    forms = [(pk, f.kind, f.form, dictionary.key(f.form), f.tags) for pk, _, record in new for f in record.forms]
    insert_rows(EntryForm, ["entry", "kind", "form", "key", "tags"], forms)
    add_search_terms(dictionary, entries, senses)


def _insert(rows: Sequence[Entry] | Sequence[Sense]) -> None:
    if rows:
        names = [field.attname for field in rows[0]._meta.concrete_fields]
        insert_rows(type(rows[0]), names, ([getattr(row, name) for name in names] for row in rows))
