from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple, Self, TypedDict

from db.among import RowsAmong
from lexicon.glosses import under_a_word
from lexicon.models import LIVE, Dictionary, Entry, EntryForm, Status
from models_engine.linking.data import Lexeme, ListedForm


class EntrySummary(TypedDict):
    id: int
    source_id: str
    headword: str
    homograph: int | None
    pos: str
    root: str
    gloss: str
    short_gloss: str
    status: str


class BriefEntry(NamedTuple):
    """What a suggestion shows of an entry. A page has hundreds, and model instances are slow to make."""

    pk: int
    source_id: str
    headword: str
    homograph: int | None
    pos: str
    root: str
    gloss: str
    status: str

    @classmethod
    def of(cls, entry: Entry) -> Self:
        return cls._make(getattr(entry, name) for name in cls._fields)

    @property
    def short_gloss(self) -> str:
        return under_a_word(self.gloss)


def summarize(entry: Entry | BriefEntry) -> EntrySummary:
    return EntrySummary(
        id=entry.pk,
        source_id=entry.source_id,
        headword=entry.headword,
        homograph=entry.homograph,
        pos=entry.pos,
        root=entry.root,
        gloss=entry.gloss,
        short_gloss=entry.short_gloss,
        status=Status.DRAFT.value if entry.status == Status.BLIND else entry.status,
    )


_brief_entries = RowsAmong("pk", Entry.objects.values_list("merged_into", *BriefEntry._fields))


def surviving_briefs(ids: Collection[int]) -> dict[int, BriefEntry]:
    """Each id's entry, or the one it has been merged into. An entry that is simply gone is left out."""
    survivors, merged = {}, {}
    for row in _brief_entries(ids):
        if (entry := BriefEntry._make(row[1:])).status in LIVE:
            survivors[entry.pk] = entry
        elif row[0]:
            merged[entry.pk] = row[0]
    heirs = surviving_briefs(set(merged.values())) if merged else {}
    return survivors | {pk: heirs[heir] for pk, heir in merged.items() if heir in heirs}


def surviving_entries(ids: Collection[int]) -> dict[int, Entry]:
    """As `surviving_briefs`, but whole."""
    entries = Entry.objects.defer("source").in_bulk(ids)
    survivors = {pk: entry for pk, entry in entries.items() if entry.is_live}
    heirs = surviving_briefs([pk for pk, entry in entries.items() if not entry.is_live and entry.merged_into_id])
    whole = Entry.objects.defer("source").in_bulk({heir.pk for heir in heirs.values()})
    return survivors | {pk: whole[heir.pk] for pk, heir in heirs.items()}


def lexemes(dictionary: Dictionary, gaps: Collection[int] = ()) -> list[Lexeme]:
    """The dictionary as the models take it. A lexeme's id is its entry's primary key.

    Drafts count as added during the work, and so do the entries in `gaps`, which were drafts once.
    """
    forms: dict[int, list[ListedForm]] = defaultdict(list)
    listed = EntryForm.objects.filter(entry__dictionary=dictionary).order_by("pk")
    for entry, heir, form, tags in listed.values_list("entry", "entry__merged_into", "form", "tags").iterator():
        forms[heir or entry].append(ListedForm(form, tags))
    entries = Entry.objects.filter(dictionary=dictionary).live().order_by("pk")
    rows = entries.values_list("pk", "headword", "homograph", "pos", "root", "gloss", "status")
    return [
        Lexeme(str(pk), headword, homograph, pos, root, tuple(dict.fromkeys(forms[pk])), gloss, is_added)
        for pk, headword, homograph, pos, root, gloss, status in rows
        for is_added in [status == Status.DRAFT or pk in gaps]
    ]
