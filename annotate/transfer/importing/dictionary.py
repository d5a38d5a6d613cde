"""Import a dictionary into a project that may have one already."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple, NotRequired, TypedDict

from django.db import transaction

from annotate.linking.entries import ENTRIES
from annotate.log.recorder import Recorder
from annotate.models import Change, Link, Project
from annotate.transfer.importing.articles import ArticleImport, Placement, find_matches
from annotate.transfer.importing.editions import DictionaryFile, Holdings
from annotate.transfer.importing.finder import Target
from annotate.transfer.importing.imprints import Pairing, Said, Stored, said_by, stored_entries
from annotate.transfer.importing.merging import merge
from annotate.transfer.importing.spool import Spool
from annotate.transfer.models import Imprint
from annotate.transfer.provenance import PROVENANCES, SOURCE_RECORDS
from db.bulk import reserve_ids, update_rows
from db.database import chunks, insert_rows
from formats.dictionaries.records import About
from formats.records import EntryRecord
from lexicon.articles import add_articles
from lexicon.content import EntryContent, read_contents, with_extras
from lexicon.importing import NewEntry, add_pending_entries, generated_id, is_generated, summary_of
from lexicon.indexing import short_gloss
from lexicon.matching import Word
from lexicon.models import LIVE, Article, Entry, FormKind, Status

IMPORT = "import"

Edition = Literal["auto", "add", "update", "replace", "match"]
"""For another dictionary, `match` gives articles to the entries that match, and `add` makes every record an entry."""

_ENTRIES_IN_A_TRANSACTION = 150
_GLOSSED_FOR_AN_ARTICLE = 5
"""So many entries with only glosses hold the database for about as long as one with an article."""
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
    source: NotRequired[str]
    matched: NotRequired[int]
    """Records that became articles of entries from elsewhere."""
    doubtful: NotRequired[int]


class _Update(NamedTuple):
    pk: int
    content: EntryContent | None
    said: Said
    source: dict[str, object] | None


class DictionaryImport:
    """Read, then `stage` the new entries, then `publish`. Only the last touches what is there."""

    def __init__(
        self,
        project: Project,
        records: Iterable[EntryRecord],
        edition: Edition,
        spool: Spool[EntryRecord],
        source_name: str = "",
        file: Callable[[], tuple[str, str]] = lambda: ("", ""),
        publishable: bool = False,
    ) -> None:
        """`file` gives the name and format of what `records` come from, once they have been read."""
        self.project, self.records = project, spool
        self._incoming: list[Said] = []
        about, self._has_articles = None, False
        for record in records:
            about, record.about, record.left_out = about or record.about, About(is_export=record.about.is_export), []
            self._has_articles |= bool(record.article)
            self.records.append(record)
            self._incoming.append(said_by(record))
        self._places = {said.id: place for place, said in reversed(list(enumerate(self._incoming))) if said.id}
        self._silent = [name for name in _OPTIONAL if not any(getattr(said, name) for said in self._incoming)]
        self._stored = stored_entries(project.dictionary)
        self._holdings = Holdings(project.dictionary, self._stored)
        described = DictionaryFile(*file(), about or About())
        self._continued = self._continued_sources(edition, described, source_name)
        self.edition: Edition = "add" if not self._continued else "replace" if edition == "replace" else "update"
        main = self._holdings.sources.get(self._continued[0] or 0) if self._continued else None
        self._articles = ArticleImport(project.dictionary, main, described, source_name, publishable=publishable)
        self._foreign = {e.pk for key, held in self._holdings.of.items() if key not in self._continued for e in held}
        self._pairs, self._missing, self._guests = self._pair(matches=edition != "add")
        self._pks: list[int | None] = [None] * len(self._incoming)
        for place, pk in [
            *((p, e.pk) for p, e in self._pairs.items()),
            *((p, g.entry) for p, g in self._guests.items()),
        ]:
            self._pks[place] = pk
        self._ids, self._displaced, self.taken_ids = self._share_out_ids()
        self._counts: Counter[str] = Counter()
        self._differences: list[Difference] = []

    def _continued_sources(self, edition: Edition, file: DictionaryFile, name: str) -> list[int | None]:
        if edition in ("add", "match"):
            return []
        if named := [pk for pk, source in self._holdings.sources.items() if source.name == name]:
            return [named[0]]
        if name and edition == "auto":
            return []
        return self._holdings.continued_by(self._incoming, file, at_least_one=edition != "auto")

    def _pair(self, *, matches: bool) -> tuple[dict[int, Stored], list[Stored], dict[int, Placement]]:
        """The records that are entries already; the entries that the file lacks; and the records that are articles."""
        is_another = self.edition == "add"
        held = [entry for key in self._continued for entry in self._holdings.of[key]]
        own = [entry for entry in self._stored if is_another or not entry.is_from_a_file]
        pairing = Pairing(self.project.dictionary, held + own, self._incoming)
        pairing.pair_the_certain()
        if is_another:
            pairing.part_different_meanings()
        pairing.pair_by_headword(only_bare=is_another)
        pairing.pair_drafts(self._variants)
        guests = {}
        for place, entry in list(pairing.pairs.items()):
            if entry.pk < 0:
                guests[place] = Placement(*self._holdings.places[-entry.pk], is_origin=False, replaces=-entry.pk)
            elif is_another and entry.is_from_a_file:
                guests[place] = Placement(entry.pk, Article.Status.SHOWN.value, is_origin=False)
        pairs = {place: entry for place, entry in pairing.pairs.items() if place not in guests}
        if matches and self._foreign:
            guests |= self._matches([place for place in range(len(self._incoming)) if place not in pairing.pairs])
        missing = [entry for entry in pairing.left.values() if entry.is_from_a_file and entry.status in LIVE]
        return pairs, [] if is_another else missing, guests

    def _matches(self, places: list[int]) -> dict[int, Placement]:
        words = {}
        for place in places:
            said = self._incoming[place]
            words[place] = Word(said.id, said.headword, said.homograph, said.pos, summary_of(self.records[place]))
        live = {entry.pk for entry in self._stored if entry.status in LIVE} & self._foreign
        return {
            place: Placement(entry, Article.Status.SHOWN.value if is_sure else Article.Status.DOUBTFUL.value, False)
            for place, (entry, is_sure) in find_matches(self.project.dictionary, words, live).items()
        }

    def _variants(self, place: int) -> list[str]:
        forms = self.records[place].forms if self._incoming[place].forms else ()
        return [form.form for form in forms if form.kind == FormKind.VARIANT]

    def _share_out_ids(self) -> tuple[list[str], dict[int, str], set[str]]:
        """An edition's ids are the ones that texts will use from now on. Another dictionary's give way."""
        holders = dict(self.project.dictionary.entries.values_list("source_id", "pk"))
        taken = {*holders, *self._places}
        ids, displaced = [], {}
        for place, said in enumerate(self._incoming):
            entry, name = self._pairs.get(place), "" if place in self._guests else said.id
            if entry and (not name or (entry.is_from_a_file and name == entry.said.id)):
                name = entry.source_id
            elif name and (holder := holders.get(name)) and holder != self._pks[place]:
                if self.edition != "add" and self._places[name] == place and holder not in self._foreign:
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
            if place in self._guests:
                continue
            entry = self._pairs.get(place)
            if entry is None or entry.status in LIVE or (entry.said.retired and self.edition != "add"):
                name = said.id or self._ids[place]
                yield Target(self._pks[place], name, said.headword, said.homograph, said.pos), self._variants(place)

    def other_ids(self) -> Iterator[tuple[int, str, str]]:
        """The entries that the file's other records are articles of, each with the record's id and headword."""
        for place, to in self._guests.items():
            if to.status == Article.Status.SHOWN:
                yield to.entry, self._incoming[place].id, self._incoming[place].headword

    def stage(self, report: Callable[[float], object]) -> None:
        self._articles.begin()
        places = [place for place, pk in enumerate(self._pks) if pk is None]
        for chunk in chunks(places, _ENTRIES_IN_A_TRANSACTION * (1 if self._has_articles else _GLOSSED_FOR_AN_ARTICLE)):
            records = [self.records[place] for place in chunk]
            with transaction.atomic():
                new = []
                for place, pk, record in zip(chunk, reserve_ids(Entry, len(chunk)), records, strict=True):
                    self._pks[place], self._ids[place] = pk, self._ids[place] or generated_id(pk, self.taken_ids)
                    new.append(NewEntry(pk, self._ids[place], record))
                add_pending_entries(self.project.dictionary, new)
                add_articles(
                    [
                        self._articles.for_new_entry(pk, record, self._incoming[place].senses)
                        for place, (pk, _, record) in zip(chunk, new, strict=True)
                    ]
                )
                insert_rows(Imprint, ["entry", "said"], [(self._pks[place], self._incoming[place]) for place in chunk])
            report(chunk[-1] / len(self._pks))
        parents = [(parent, self._pks[place]) for place in places if (parent := self._parent(place))]
        for rows in chunks(parents, 1000):
            with transaction.atomic():
                update_rows(Entry, ["parent"], rows)
        placements = dict(self._guests)
        for place, entry in self._pairs.items():
            source, replaced = self._holdings.origins.get(entry.pk, (None, None))
            placements[place] = Placement(entry.pk, Article.Status.SHOWN.value, True, replaced, source)
        self._articles.stage(dict(sorted(placements.items())), self.records, lambda: report(1.0))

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
        if self.edition == "replace":
            origins = self._holdings.origins
            self._articles.retire(
                -e.pk if e.pk < 0 else origins[e.pk][1] for e in self._missing if e.pk < 0 or e.pk in origins
            )
        self._articles.publish(log)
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
                tags, gloss = content.get("tags") or record.tags, record.short_gloss or content.get("short_gloss", "")
                content = with_extras(content, tags=tags, short_gloss=gloss)
                self._note_update(entry, current, content, disputed, record)
                has_new_source = record.source and said.rest != entry.said.rest and not record.about.is_export
                source = record.source if has_new_source else None
                yield _Update(entry.pk, content if content != current else None, said, source)
        yield from self._retirements() if self.edition == "replace" else ()

    def _new_said(self, place: int) -> Said:
        """A file with no column for roots does not say that there are none."""
        old = self._pairs[place].said
        silent = [*self._silent, "rest"] if "senses" in self._silent and old.senses else self._silent
        return self._incoming[place]._replace(**{name: getattr(old, name) for name in silent})

    def _retirements(self) -> Iterator[_Update]:
        for chunk in chunks((entry for entry in self._missing if entry.pk > 0), 500):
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
        places = [
            place for place in range(len(self._incoming)) if place not in self._pairs and place not in self._guests
        ]
        new_guests = Counter(to.status for to in self._guests.values() if not to.replaces)
        added = [self._incoming[place] for place in places]
        doubtful = new_guests[Article.Status.DOUBTFUL]
        listed = added[:_DIFFERENCES_LISTED] if self.edition != "add" else []
        return DictionaryOutcome(
            edition=self.edition,
            had_entries=any(entry.is_from_a_file for entry in self._stored),
            added=len(added),
            changed=counts["changed"],
            unchanged=len(self._pairs) - counts["changed"] - counts["drafts_filled"] + len(self._guests) - doubtful,
            drafts_filled=counts["drafts_filled"],
            disputed=counts["disputed"],
            retired=counts["retired"],
            kept=counts["kept"],
            missing=len(self._missing),
            renumbered=sum(self._incoming[place].id not in ("", self._ids[place]) for place in places),
            source=self._articles.name,
            matched=new_guests[Article.Status.SHOWN],
            doubtful=doubtful,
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
