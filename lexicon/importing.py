"""Store the entry records of a file. They stay pending, and so unseen, until their import publishes them."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from db.bulk import reserve_ids
from db.database import insert_rows
from formats.dictionaries.senses import walk
from formats.records import EntryRecord, SenseRecord
from lexicon.content import FormContent, SenseContent
from lexicon.indexing import DERIVED_FIELDS, gloss_of, index_entries
from lexicon.models import Dictionary, Entry, EntryForm, Sense, Status

_GENERATED_ID = re.compile(r"hw\d+a*")
_GIVEN = ("headword", "homograph", "pos", "root", "tags", "chosen_gloss", "source")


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


def _meanings(record: EntryRecord) -> list[tuple[str, str]]:
    return [(sense.gloss, sense.definition) for sense in walk(record.senses)]


def summary_of(record: EntryRecord) -> str:
    return gloss_of(_meanings(record), record.short_gloss)


def add_pending_entries(dictionary: Dictionary, new: Sequence[NewEntry]) -> None:
    """Call it in a transaction. Parents are left out, as one may come later than its subentry."""
    meanings = [_meanings(record) for _, _, record in new]
    sense_ids = iter(reserve_ids(Sense, sum(map(len, meanings))))
    key, sort_key, pending = dictionary.key, dictionary.alphabet.sort_key, Status.PENDING.value
    entries: list[tuple[Any, ...]] = []
    senses: list[tuple[Any, ...]] = []
    indexed = []

    for (pk, source_id, record), own in zip(new, meanings, strict=True):
        given = (
            record.headword,
            record.homograph,
            record.pos,
            record.root,
            record.tags,
            record.short_gloss,
            record.source,
        )
        keys = key(record.headword), key(record.root) if record.root else "", sort_key(record.headword)
        entries.append((pk, dictionary.pk, source_id, pending, *given, *keys, gloss_of(own, record.short_gloss)))
        senses += _sense_rows(record.senses, pk, None, sense_ids, count())
        indexed.append((pk, keys[0], [(record.short_gloss, ""), *own]))
    insert_rows(Entry, ["id", "dictionary", "source_id", "status", *_GIVEN, *DERIVED_FIELDS], entries)
    insert_rows(
        Sense, ["id", "entry", "parent", "position", "source_id", "label", "gloss", "definition", "examples"], senses
    )
    forms = [(pk, f.kind, f.form, key(f.form), f.tags) for pk, _, record in new for f in record.forms]
    insert_rows(EntryForm, ["entry", "kind", "form", "key", "tags"], forms)
    index_entries(dictionary, indexed)


def _sense_rows(
    siblings: list[SenseRecord], entry: int, parent: int | None, ids: Iterator[int], positions: Iterator[int]
) -> Iterator[tuple[Any, ...]]:
    for sense in siblings:
        place = next(ids), entry, parent, next(positions)
        yield *place, sense.id, sense.label, sense.gloss, sense.definition, sense.examples
        if sense.senses:
            yield from _sense_rows(sense.senses, entry, place[0], ids, positions)
