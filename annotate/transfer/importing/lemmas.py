"""Turn the lemmas of a text into links: one entry is linked, none makes a draft, several wait for a person."""

from collections import Counter, defaultdict
from functools import cached_property, lru_cache
from itertools import chain

from django.db import transaction

from annotate.models import Link, Project
from annotate.transfer.importing.dictionary import DictionaryImport
from annotate.transfer.importing.finder import STAND_IN, Finder, Target
from annotate.transfer.importing.shelf import ShelvedFinder
from db.bulk import reserve_ids
from db.database import KEY_LENGTH, chunks
from formats.corpora.linked.hebrew import without_accents
from formats.labels import Match
from formats.records import EntryRecord, LinkRecord, TokenRecord
from lexicon.articles import ids_in_other_sources
from lexicon.exporting import senses_by_name
from lexicon.importing import NewEntry, add_pending_entries, generated_id
from lexicon.models import LIVE, Entry, EntryForm, FormKind, Status
from lexicon.selectors import surviving_entries

_LEMMAS_REMEMBERED = 20_000


Found = tuple[Target, LinkRecord]


class Lemmas:
    def __init__(self, project: Project, dictionary: DictionaryImport | None, *, stores: bool) -> None:
        self._project, self._arriving, self._stores = project, dictionary, stores
        self._known: dict[tuple[object, ...], list[Match[Target]]] = {}
        self._unstored: list[Target] = []
        self._stand_ins: set[Target] = set()
        self._senses = lru_cache(maxsize=20_000)(senses_by_name)
        self.drafts: list[Target] = []
        self._unpublished: list[int] = []
        self._used: set[int] = set()
        self.waiting: Counter[str] = Counter()
        self.unknown_senses = 0

    @cached_property
    def _finder(self) -> Finder:
        """Made on first use: a text with no lemmas needs none."""
        dictionary = self._project.dictionary
        finder = ShelvedFinder(dictionary.folding)
        places = {
            target.pk: finder.shelve(target, variants)
            for target, variants in (self._arriving.targets() if self._arriving else ())
        }
        listed: dict[int, list[str]] = defaultdict(list)
        forms = EntryForm.objects.filter(entry__dictionary=dictionary, kind=FormKind.VARIANT)
        for entry, form in forms.values_list("entry", "form"):
            listed[entry].append(form)
        fields = ("pk", "source_id", "headword", "homograph", "pos", "status")
        entries = dictionary.entries.filter(status__in=LIVE).order_by("pk")
        for pk, source_id, headword, homograph, pos, status in entries.values_list(*fields).iterator():
            if pk not in places:
                target = Target(pk, source_id, headword, homograph, pos, is_draft=status == Status.DRAFT)
                places[pk] = finder.shelve(target, listed.get(pk, ()))
        merged = list(dictionary.entries.filter(merged_into__isnull=False).values_list("pk", "source_id", "headword"))
        heirs = surviving_entries([pk for pk, _, _ in merged])
        for pk, source_id, headword in merged:
            if pk in heirs and heirs[pk].pk in places:
                finder.shelve_id(places[heirs[pk].pk], source_id, headword)
        for pk, source_id, headword in chain(
            self._arriving.other_ids() if self._arriving else (), ids_in_other_sources(dictionary)
        ):
            if pk in places:
                finder.shelve_id(places[pk], source_id, headword)
        return finder

    @cached_property
    def _taken_ids(self) -> set[str]:
        held = set(self._project.dictionary.entries.values_list("source_id", flat=True))
        return held | self._arriving.taken_ids if self._arriving else held

    def find(self, token: TokenRecord) -> list[Found]:
        """The token's links. It has none if any of them is in doubt, as a word's links are one decision."""
        found = []
        for link in token.links:
            if not (link.lemma or link.entry):
                continue
            matches = self._matches(link, token.form)
            for match in matches:
                if len(match.entries) > 1:
                    self.waiting[match.link.lemma] += 1
                    return []
                own = link if len(matches) == 1 else LinkRecord(pos=match.link.pos, tags=link.tags)
                found.append((match.entries[0], own))
        return found

    def _matches(self, link: LinkRecord, form: str) -> list[Match[Target]]:
        key = (link.lemma, link.entry, link.homograph, link.pos, link.lemma.casefold() == form.casefold())
        if (matches := self._known.get(key)) is None:
            matches = self._finder.find(link, form)
            for place, match in enumerate(matches):
                if not match.entries:
                    # Asked again, because one contraction may hold the same new lemma twice.
                    again = self._finder.find(match.link, match.link.lemma)[0] if place else match
                    matches[place] = Match(match.link, again.entries or (self._draft(match.link, form),))
            if len(self._known) >= _LEMMAS_REMEMBERED:
                self._known.clear()
            self._known[key] = matches
        return matches

    def _draft(self, link: LinkRecord, form: str) -> Target:
        """It takes the text's id for it, by which the dictionary's own entry will find it."""
        source_id = link.entry if len(link.entry) <= KEY_LENGTH and link.entry not in self._taken_ids else ""
        headword = link.lemma or without_accents(link.stem or form) or form
        draft = Target(None, source_id, headword, link.homograph, link.pos, is_draft=True)
        if not link.lemma:
            self._stand_ins.add(draft)
        self._taken_ids.add(source_id)
        self._finder.add(draft)
        self.drafts.append(draft)
        self._unstored.append(draft)
        return draft

    def store_drafts(self) -> None:
        """Call it before `row_of`."""
        if not (self._stores and self._unstored):
            return
        with transaction.atomic():
            new = []
            for pk, draft in zip(reserve_ids(Entry, len(self._unstored)), self._unstored, strict=True):
                draft.pk = pk
                source_id = draft.source_id or generated_id(pk, self._taken_ids)
                self._taken_ids.add(source_id)
                record = EntryRecord(draft.headword, "", draft.homograph, draft.pos)
                record.source = {STAND_IN: draft.headword} if draft in self._stand_ins else {}
                new.append(NewEntry(pk, source_id, record))
            add_pending_entries(self._project.dictionary, new)
        self._unpublished += (entry.pk for entry in new)
        self._unstored = []

    def publish_drafts(self) -> None:
        for ids in chunks(self._unpublished):
            Entry.objects.filter(pk__in=ids).update(status=Status.DRAFT)
        self._unpublished = []

    def follow_removals(self) -> None:
        """A curator may have merged or removed an entry between our looking it up and our linking to it."""
        removed = Entry.objects.filter(dictionary=self._project.dictionary, status=Status.REMOVED)
        gone = self._used.intersection(removed.values_list("pk", flat=True)) if self._used else set()
        heirs = surviving_entries(gone)
        for pk in gone:
            links = Link.objects.filter(entry=pk)
            if pk in heirs:
                links.update(entry=heirs[pk], sense=None)
            elif links.exists():
                removed.filter(pk=pk).update(status=Status.DRAFT, merged_into=None)

    def row_of(self, found: Found) -> tuple[int, int | None, str, str, str, str, str]:
        """The arguments of `reading`. In a preview, an entry that is yet to be stored stands as 0."""
        entry, link, sense = found[0].pk or 0, found[1], None
        self._used.add(entry)
        if link.sense and entry and (sense := self._senses(entry).get(link.sense)) is None:
            self.unknown_senses += 1
        return entry, sense, link.pos, link.tags, link.prefix, link.stem, link.suffix
