"""A stored dictionary as the records that the writers of `formats` take."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from db.database import chunks
from formats.records import EntryRecord, FormRecord, SenseRecord
from lexicon.models import LIVE, Dictionary, Entry, EntryForm, FormKind, Sense

_ENTRIES_AT_ONCE = 300


def entry_records(
    dictionary: Dictionary, report: Callable[[float], object] = lambda fraction: None
) -> Iterator[EntryRecord]:
    """Every live entry, drafts too, in the order in which they came."""
    ids = sorted(dictionary.entries.live().values_list("pk", flat=True))
    for number, chunk in enumerate(chunks(ids, _ENTRIES_AT_ONCE)):
        report(number * _ENTRIES_AT_ONCE / len(ids))
        senses, forms = _sense_trees(chunk), _forms(chunk)
        fields = ("pk", "headword", "source_id", "homograph", "pos", "root", "parent__source_id", "parent__status")
        rows = Entry.objects.filter(pk__in=chunk).order_by("pk").values_list(*fields, "source")
        for pk, headword, source_id, homograph, pos, root, parent, parent_status, source in rows:
            parent = parent if parent_status in LIVE else ""
            yield EntryRecord(headword, source_id, homograph, pos, root, parent, senses[pk], forms[pk], source)


def sense_names(entry: int) -> dict[int, str]:
    """What a file calls each sense of an entry: its own id, or else its label, or else its place from 1."""
    rows = list(Sense.objects.filter(entry=entry).values_list("pk", "source_id", "label"))
    names: dict[int, str] = {}
    for place, (pk, source_id, label) in enumerate(rows, 1):
        name = source_id or label or str(place)
        names[pk] = f"{name}~{place}" if name in names.values() else name
    return names


def senses_by_name(entry: int) -> dict[str, int]:
    """The reverse. A writer may have given the senses ids since a text named them, so labels and places stay good."""
    rows = list(Sense.objects.filter(entry=entry).values_list("pk", "label"))
    places = {str(place): pk for place, (pk, _) in enumerate(rows, 1)}
    repeated = {f"{label or place}~{place}": pk for place, (pk, label) in enumerate(rows, 1)}
    labels = {label: pk for pk, label in reversed(rows) if label}
    return places | repeated | labels | {name: pk for pk, name in sense_names(entry).items()}


def _sense_trees(entries: list[int]) -> dict[int, list[SenseRecord]]:
    trees: dict[int, list[SenseRecord]] = defaultdict(list)
    records: dict[int, SenseRecord] = {}
    for sense in Sense.objects.filter(entry__in=entries):
        records[sense.pk] = SenseRecord(sense.gloss, sense.definition, sense.label, sense.source_id, sense.examples)
        siblings = records[sense.parent_id].senses if sense.parent_id else trees[sense.entry_id]
        siblings.append(records[sense.pk])
    return trees


def _forms(entries: list[int]) -> dict[int, list[FormRecord]]:
    forms: dict[int, list[FormRecord]] = defaultdict(list)
    rows = EntryForm.objects.filter(entry__in=entries).exclude(kind=FormKind.TABLE).order_by("pk")
    for entry, form, tags, kind in rows.values_list("entry", "form", "tags", "kind"):
        forms[entry].append(FormRecord(form, tags, kind))
    return forms
