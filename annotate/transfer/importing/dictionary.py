"""Import a dictionary into a project that may have one already."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple, TypedDict

from django.db import transaction

from annotate.linking.entries import ENTRIES
from annotate.log.recorder import Recorder
from annotate.models import Change, Link, Project
from annotate.transfer.importing.finder import Target
from annotate.transfer.importing.imprints import Pairing, Said, Stored, said_by, stored_entries
from annotate.transfer.importing.merging import merge
from annotate.transfer.importing.spool import Spool
from annotate.transfer.models import Imprint
from annotate.transfer.provenance import PROVENANCES, SOURCE_RECORDS
from db.bulk import reserve_ids, update_rows
from db.database import chunks, insert_rows
from formats.records import EntryRecord
from lexicon.content import EntryContent, read_contents
from lexicon.importing import NewEntry, add_pending_entries, generated_id, is_generated
from lexicon.indexing import short_gloss
from lexicon.models import LIVE, Entry, FormKind, Status

IMPORT = "import"

Edition = Literal["auto", "add", "update", "replace"]

_ENTRIES_IN_A_TRANSACTION = 150
_DIFFERENCES_LISTED = 200
_OPTIONAL = ("id", "homograph", "pos", "root", "parent", "senses", "forms")


class Difference(TypedDict):
    change: str
    """One of added, changed, disputed, retired and kept."""
    headword: str
    homograph: int | None
    details: list[list[str]]
    """A field, what the project had, and what the file has."""


class DictionaryOutcome(TypedDict):
    edition: str
    had_entries: bool
    added: int
    changed: int
    unchanged: int
    drafts_filled: int
    disputed: int
    retired: int
    kept: int
    """Missing from the file, but linked or edited, and so kept."""
    missing: int
    renumbered: int
    differences: list[Difference]


class _Update(NamedTuple):
    pk: int
    content: EntryContent | None
    said: Said
    source: dict[str, object] | None


class DictionaryImport:
    """Read, then `stage` the new entries, then `publish`. Only the last touches what is there."""

    def __init__(
        self, project: Project, records: Iterable[EntryRecord], edition: Edition, spool: Spool[EntryRecord]
    ) -> None:
        self.project, self.records = project, spool
        self._incoming: list[Said] = []
        for record in records:
            self.records.append(record)
            self._incoming.append(said_by(record))
        self._stored = stored_entries(project.dictionary)
        self._pairs, self._missing, self.edition = self._pair(edition)
        self._pks: list[int | None] = [None] * len(self._incoming)
        for place, entry in self._pairs.items():
            self._pks[place] = entry.pk
        self._places = {said.id: place for place, said in reversed(list(enumerate(self._incoming))) if said.id}
        self._silent = [name for name in _OPTIONAL if not any(getattr(said, name) for said in self._incoming)]
        self._ids, self._displaced, self.taken_ids = self._share_out_ids()
        self._counts: Counter[str] = Counter()
        self._differences: list[Difference] = []

    def _pair(self, edition: Edition) -> tuple[dict[int, Stored], list[Stored], Edition]:
        pairing = Pairing(self.project.dictionary, self._stored, self._incoming)
        pairing.pair_the_certain()
        if edition == "auto":
            edition = "update" if pairing.is_of_one_dictionary() else "add"
        if edition == "add":
            pairing.part_different_meanings()
        pairing.pair_by_headword(only_bare=edition == "add")
        pairing.pair_drafts(self._variants)
        missing = [entry for entry in pairing.left.values() if entry.is_from_a_file and entry.status in LIVE]
        return pairing.pairs, [] if edition == "add" else missing, edition

    def _variants(self, place: int) -> list[str]:
        forms = self.records[place].forms if self._incoming[place].forms else ()
        return [form.form for form in forms if form.kind == FormKind.VARIANT]

    def _share_out_ids(self) -> tuple[list[str], dict[int, str], set[str]]:
        """An edition's ids are the ones that texts will use from now on. Another dictionary's give way."""
        holders = dict(self.project.dictionary.entries.values_list("source_id", "pk"))
        taken = {*holders, *self._places}
        ids, displaced = [], {}
        for place, said in enumerate(self._incoming):
            entry, name = self._pairs.get(place), said.id
            if entry and (not name or (entry.is_from_a_file and (name == entry.said.id or self.edition == "add"))):
                name = entry.source_id
            elif name and (holder := holders.get(name)) and holder != self._pks[place]:
                if self.edition != "add" and self._places[name] == place:
                    displaced[holder] = _free_id(name, taken)
                else:
                    name = _free_id(name, taken)
            elif name and self._places[name] != place:
                name = _free_id(name, taken)
            ids.append(name)
        for place, entry in self._pairs.items():
            if ids[place] != entry.source_id:
                displaced[entry.pk] = ids[place]
            elif entry.pk in displaced:
                ids[place] = displaced[entry.pk]
        return ids, displaced, taken

    def targets(self) -> Iterator[tuple[Target, list[str]]]:
        """The file's entries under the file's own ids, for the texts that come with it."""
        for place, said in enumerate(self._incoming):
            entry = self._pairs.get(place)
            if entry is None or entry.status in LIVE or (entry.said.retired and self.edition != "add"):
                name = said.id or self._ids[place]
                yield Target(self._pks[place], name, said.headword, said.homograph, said.pos), self._variants(place)

    def stage(self, report: Callable[[float], object]) -> None:
        places = [place for place, pk in enumerate(self._pks) if pk is None]
        for chunk in chunks(places, _ENTRIES_IN_A_TRANSACTION):
            records = [self.records[place] for place in chunk]
            with transaction.atomic():
                new = []
                for place, pk, record in zip(chunk, reserve_ids(Entry, len(chunk)), records, strict=True):
                    self._pks[place], self._ids[place] = pk, self._ids[place] or generated_id(pk, self.taken_ids)
                    new.append(NewEntry(pk, self._ids[place], record))
                add_pending_entries(self.project.dictionary, new)
                insert_rows(Imprint, ["entry", "said"], [(self._pks[place], self._incoming[place]) for place in chunk])
            report(chunk[-1] / len(self._pks))
        parents = [(parent, self._pks[place]) for place in places if (parent := self._parent(place))]
        for rows in chunks(parents, 1000):
            with transaction.atomic():
                update_rows(Entry, ["parent"], rows)

    def _parent(self, place: int) -> int | None:
        """None too where parents go round in a circle."""
        ancestor: int | None = place
        seen = set()
        while ancestor is not None and ancestor not in seen:
            seen.add(ancestor)
            ancestor = self._places.get(self._incoming[ancestor].parent)
        parent = self._places.get(self._incoming[place].parent)
        return None if parent is None or ancestor is not None else self._pks[parent]

    def preview(self) -> None:
        for _ in self._updates():
            pass

    def publish(self, log: Recorder) -> None:
        """Entries are read afresh here, under the project's lock, so an edit made during the import stands too."""
        for updates in chunks(self._updates(), 500):
            log.change(ENTRIES, {update.pk: update.content for update in updates if update.content})
            log.change(SOURCE_RECORDS, {u.pk: {"source": u.source} for u in updates if u.source is not None})
            imprints = [Imprint(entry_id=update.pk, said=update.said) for update in updates]
            with log.watching(PROVENANCES, [update.pk for update in updates]):
                Imprint.objects.bulk_create(
                    imprints, update_conflicts=True, update_fields=["said"], unique_fields=["entry"]
                )
        with log.watching(PROVENANCES, self._displaced):
            update_rows(Entry, ["source_id"], [(name, pk) for pk, name in self._displaced.items()])
            for ids in chunks(self._renumbered()):
                Imprint.objects.filter(entry__in=ids).update(renumbered=log.action)

    def _renumbered(self) -> list[int]:
        return [e.pk for e in self._stored if e.pk in self._displaced and not is_generated(e.source_id)]

    def _updates(self) -> Iterator[_Update]:
        self._counts.clear()
        news = ((place, self._new_said(place)) for place in sorted(self._pairs))
        changed = [(p, said) for p, said in news if said != self._pairs[p].said or not self._pairs[p].is_from_a_file]
        for chunk in chunks(changed, 500):
            ids = [self._pairs[place].pk for place, _ in chunk]
            contents, edited = read_contents(ids), _edited(ids)
            linked = set(Link.objects.filter(sense__entry__in=ids).values_list("sense", flat=True).distinct())
            for place, said in chunk:
                entry, record = self._pairs[place], self.records[place]
                current = contents[entry.pk]
                content, disputed = merge(current, entry, said, record, edited=entry.pk in edited, linked=linked)
                if said.parent != entry.said.parent:
                    content["parent"] = self._parent(place)
                self._note_update(entry, current, content, disputed, record)
                source = record.source if record.source and (said.rest != entry.said.rest) else None
                yield _Update(entry.pk, content if content != current else None, said, source)
        yield from self._retirements() if self.edition == "replace" else ()

    def _new_said(self, place: int) -> Said:
        """Another dictionary changes no entry, and a file with no column for roots does not say that there are none."""
        old = self._pairs[place].said
        if self.edition == "add" and self._pairs[place].is_from_a_file:
            return old
        silent = [*self._silent, "rest"] if "senses" in self._silent and old.senses else self._silent
        return self._incoming[place]._replace(**{name: getattr(old, name) for name in silent})

    def _retirements(self) -> Iterator[_Update]:
        for chunk in chunks(self._missing, 500):
            ids = [entry.pk for entry in chunk]
            linked = Link.objects.filter(entry__in=ids).values_list("entry", flat=True).distinct()
            contents, needed = read_contents(ids), {*linked, *_edited(ids)}
            for entry in chunk:
                content = contents[entry.pk]
                self._note("kept" if entry.pk in needed else "retired", content["headword"], content["homograph"])
                if entry.pk not in needed:
                    content["status"] = Status.REMOVED.value
                    yield _Update(entry.pk, content, entry.said._replace(retired=True), None)

    def _note_update(
        self, entry: Stored, old: EntryContent, new: EntryContent, disputed: list[str], record: EntryRecord
    ) -> None:
        before, after = _shown(old), _shown(new)
        if not entry.is_from_a_file:
            self._counts["drafts_filled"] += 1
        elif new != old:
            details = [[name, before[name], after[name]] for name in before if before[name] != after[name]]
            self._note("changed", new["headword"], new["homograph"], details)
        if disputed:
            given = {"senses": short_gloss(sense.gloss or sense.definition for sense in record.senses)}
            details = [[name, before[name], given.get(name, str(getattr(record, name) or ""))] for name in disputed]
            self._note("disputed", new["headword"], new["homograph"], details)

    def _note(self, change: str, headword: str, homograph: int | None, details: Iterable[list[str]] = ()) -> None:
        self._counts[change] += 1
        if self._counts[change] <= _DIFFERENCES_LISTED:
            difference = Difference(change=change, headword=headword, homograph=homograph, details=list(details))
            self._differences.append(difference)

    def outcome(self) -> DictionaryOutcome:
        """After `preview` or `publish`."""
        counts = self._counts
        places = [place for place in range(len(self._incoming)) if place not in self._pairs]
        added = [self._incoming[place] for place in places]
        listed = added[:_DIFFERENCES_LISTED] if self.edition != "add" else []
        return DictionaryOutcome(
            edition=self.edition,
            had_entries=any(entry.is_from_a_file for entry in self._stored),
            added=len(added),
            changed=counts["changed"],
            unchanged=len(self._pairs) - counts["changed"] - counts["drafts_filled"],
            drafts_filled=counts["drafts_filled"],
            disputed=counts["disputed"],
            retired=counts["retired"],
            kept=counts["kept"],
            missing=len(self._missing),
            renumbered=sum(self._incoming[place].id not in ("", self._ids[place]) for place in places),
            differences=[
                *self._differences,
                *(Difference(change="added", headword=s.headword, homograph=s.homograph, details=[]) for s in listed),
            ],
        )


def _free_id(name: str, taken: set[str]) -> str:
    number = 2
    while f"{name}~{number}" in taken:
        number += 1
    taken.add(f"{name}~{number}")
    return f"{name}~{number}"


def _edited(ids: list[int]) -> set[int]:
    changes = Change.objects.filter(subject=ENTRIES.name, subject_id__in=ids)
    changes = changes.exclude(action__kind__in=(IMPORT, "take_back_import"))
    return set(changes.values_list("subject_id", flat=True))


def _shown(content: EntryContent) -> dict[str, str]:
    return {
        "headword": content["headword"],
        "homograph": str(content["homograph"] or ""),
        "pos": content["pos"],
        "root": content["root"],
        "senses": short_gloss(sense["gloss"] or sense["definition"] for sense in content["senses"]),
        "forms": short_gloss(form["form"] for form in content["forms"]),
        "status": content["status"],
    }
