"""An entry's editable content as one JSON value: read it, change it, write it back."""

import json
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NotRequired, TypedDict, cast

from db.bulk import reserve_ids, update_rows
from db.database import chunks
from lexicon.indexing import DERIVED_FIELDS, add_search_terms, borrow_glosses, derive_keys, gloss_of
from lexicon.models import Dictionary, Entry, EntryForm, FormKind, SearchTerm, Sense, Status

_canonical = json.JSONEncoder(sort_keys=True).encode


class SenseContent(TypedDict):
    """Senses are listed in reading order; `depth` is 0 for a main sense, 1 for one beneath it, and so on."""

    id: int | None
    depth: int
    source_id: str
    label: str
    gloss: str
    definition: str
    examples: list[str]


class FormContent(TypedDict):
    form: str
    kind: str
    tags: str


class EntryContent(TypedDict):
    headword: str
    homograph: int | None
    pos: str
    root: str
    parent: int | None
    status: str
    merged_into: int | None
    senses: list[SenseContent]
    forms: list[FormContent]
    # These two are there only when they are not empty, as the log holds states from before them.
    tags: NotRequired[str]
    short_gloss: NotRequired[str]


def checksum(value: Any) -> int:
    return zlib.crc32(_canonical(value).encode()) if value else 0


def sense_checksum(sense: SenseContent) -> int:
    return checksum([sense["depth"], sense["label"], sense["gloss"], sense["definition"], sense["examples"]])


def with_extras(content: EntryContent, *, tags: str, short_gloss: str) -> EntryContent:
    extended: Any = {**content, "tags": tags, "short_gloss": short_gloss}
    for name in ("tags", "short_gloss"):
        if not extended[name]:
            del extended[name]
    return cast(EntryContent, extended)


def new_sense(gloss: str) -> SenseContent:
    return SenseContent(id=None, depth=0, source_id="", label="", gloss=gloss, definition="", examples=[])


def reserve_entry(dictionary: Dictionary, headword: str) -> Entry:
    """A row for an entry to come. It starts as removed, which is also where undoing its making leaves it."""
    entry = Entry.objects.create(dictionary=dictionary, headword=headword, status=Status.REMOVED)
    entry.source_id = f"hw{entry.pk}"
    # An export from another installation may have brought that id along.
    while dictionary.entries.filter(source_id=entry.source_id).exists():
        entry.source_id += "a"
    entry.save(update_fields=["source_id"])
    return entry


def read_contents(ids: Collection[int]) -> dict[int, EntryContent]:
    senses: dict[int, list[SenseContent]] = defaultdict(list)
    depths: dict[int | None, int] = {None: -1}
    for sense in Sense.objects.filter(entry__in=ids):
        depths[sense.pk] = depths[sense.parent_id] + 1
        senses[sense.entry_id].append(
            SenseContent(
                id=sense.pk,
                depth=depths[sense.pk],
                source_id=sense.source_id,
                label=sense.label,
                gloss=sense.gloss,
                definition=sense.definition,
                examples=sense.examples,
            )
        )
    forms: dict[int, list[FormContent]] = defaultdict(list)
    for form in EntryForm.objects.filter(entry__in=ids).exclude(kind=FormKind.TABLE).order_by("pk"):
        forms[form.entry_id].append(FormContent(form=form.form, kind=form.kind, tags=form.tags))
    contents = {}
    for entry in Entry.objects.filter(pk__in=ids).defer("source"):
        content = EntryContent(
            headword=entry.headword,
            homograph=entry.homograph,
            pos=entry.pos,
            root=entry.root,
            parent=entry.parent_id,
            status=entry.status,
            merged_into=entry.merged_into_id,
            senses=senses[entry.pk],
            forms=forms[entry.pk],
        )
        contents[entry.pk] = with_extras(content, tags=entry.tags, short_gloss=entry.chosen_gloss)
    return contents


def write_contents(dictionary: Dictionary, contents: Mapping[int, EntryContent]) -> None:
    """In a few queries however many there are: a new edition may change thousands under the project's lock."""
    entries = list(dictionary.entries.filter(pk__in=contents).defer("source"))
    new_ids = iter(reserve_ids(Sense, sum(not sense["id"] for e in entries for sense in contents[e.pk]["senses"])))
    senses: list[Sense] = []
    for entry in entries:
        content = contents[entry.pk]
        entry.headword, entry.homograph = content["headword"], content["homograph"]
        entry.pos, entry.root, entry.status = content["pos"], content["root"], content["status"]
        entry.parent_id, entry.merged_into_id = content["parent"], content["merged_into"]
        entry.tags, entry.chosen_gloss = content.get("tags", ""), content.get("short_gloss", "")
        entry.gloss = gloss_of(
            [(sense["gloss"], sense["definition"]) for sense in content["senses"]], entry.chosen_gloss
        )
        derive_keys(dictionary, entry)
        senses += sense_rows(entry.pk, content["senses"], new_ids)
    fields = ["headword", "homograph", "pos", "root", "status", "parent_id", "merged_into_id", "tags", "chosen_gloss"]
    fields += DERIVED_FIELDS
    update_rows(Entry, fields, [[getattr(entry, name) for name in (*fields, "pk")] for entry in entries])
    dropped = set(Sense.objects.filter(entry__in=entries).values_list("pk", flat=True)) - {s.pk for s in senses}
    sense_fields = [field.name for field in Sense._meta.concrete_fields if not field.primary_key]
    Sense.objects.bulk_create(senses, 2000, update_conflicts=True, update_fields=sense_fields, unique_fields=["id"])
    for ids in chunks(dropped):
        Sense.objects.filter(pk__in=ids).delete()
    EntryForm.objects.filter(entry__in=entries).exclude(kind=FormKind.TABLE).delete()
    EntryForm.objects.bulk_create(
        EntryForm(entry=entry, key=dictionary.key(form["form"]), **form)
        for entry in entries
        for form in contents[entry.pk]["forms"]
    )
    SearchTerm.objects.filter(entry__in=entries).delete()
    add_search_terms(dictionary, entries, senses)
    if bare := [entry.pk for entry in entries if not entry.gloss]:
        borrow_glosses(Entry.objects.filter(pk__in=bare))


def sense_rows(entry: int, contents: Sequence[SenseContent], new_ids: Iterator[int]) -> Iterator[Sense]:
    ancestors: list[int] = []
    for position, content in enumerate(contents):
        del ancestors[content["depth"] :]
        sense = Sense(
            pk=content["id"] or next(new_ids),
            entry_id=entry,
            parent_id=ancestors[-1] if ancestors else None,
            position=position,
            source_id=content["source_id"],
            label=content["label"],
            gloss=content["gloss"],
            definition=content["definition"],
            examples=content["examples"],
        )
        ancestors.append(sense.pk)
        yield sense
