"""A stored dictionary as the records that the writers of `formats` take."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from db.database import chunks
from formats.dictionaries.records import About
from formats.records import EntryRecord, FormRecord, SenseRecord
from lexicon.articles import about, articles_of
from lexicon.content import sense_checksum
from lexicon.importing import sense_contents
from lexicon.models import LIVE, Article, Dictionary, Entry, EntryForm, FormKind, Sense, Source

_ENTRIES_AT_ONCE = 300


def entry_records(
    dictionary: Dictionary, report: Callable[[float], object] = lambda fraction: None
) -> Iterator[EntryRecord]:
    """Every live entry, drafts too, in the order in which they came."""
    ids = sorted(dictionary.entries.live().values_list("pk", flat=True))
    sources = list(dictionary.sources.filter(status=Source.Status.LIVE).exclude(format=""))
    whole = _about_all(sources)
    for number, chunk in enumerate(chunks(ids, _ENTRIES_AT_ONCE)):
        report(number * _ENTRIES_AT_ONCE / len(ids))
        senses, forms = _sense_trees(chunk), _forms(chunk)
        fields = ("pk", "headword", "source_id", "homograph", "pos", "root", "parent__source_id", "parent__status")
        rows = Entry.objects.filter(pk__in=chunk).order_by("pk").values_list(*fields, "source", "tags", "chosen_gloss")
        articles = articles_of(chunk)
        for pk, headword, source_id, homograph, pos, root, parent, parent_status, source, tags, gloss in rows:
            parent = parent if parent_status in LIVE else ""
            names = headword, source_id, homograph, pos, root, parent
            record = EntryRecord(*names, senses[pk], forms[pk], source, tags, about=whole, short_gloss=gloss)
            _add_articles(record, articles[pk], is_alone=len(sources) == 1)
            yield record


def _about_all(sources: list[Source]) -> About:
    if len(sources) == 1:
        return about(sources[0])
    credit, licence = (
        " ".join(f"{source.name}: {text.rstrip('.')}." for source in sources if (text := getattr(source, name)))
        for name in ("credit", "licence")
    )
    return About("", credit, licence, is_restricted=not all(source.is_publishable for source in sources))


def _add_articles(record: EntryRecord, articles: list[Article], *, is_alone: bool) -> None:
    """The article whose senses the entry still has is its own. Any other goes beside it, under its source's name."""
    checksums = [sense_checksum(sense) for sense in sense_contents(record.senses)]
    own = next((article for article in articles if article.senses == checksums), None)
    if own and not own.is_plain:
        record.article = own.body
    # The glosses of the only source, which a scholar has since corrected, are no second opinion.
    others = (each for each in articles if each is not own and each.body and not (is_alone and each.is_plain))
    record.other_articles = [(about(article.source), article.body) for article in others]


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
