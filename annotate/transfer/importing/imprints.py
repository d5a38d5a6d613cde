"""Tell which stored entry each entry of a dictionary file is."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from rapidfuzz.distance import OSA

from annotate.transfer.importing.finder import STAND_IN, Finder, Target
from db.database import KEY_LENGTH
from formats.records import EntryRecord, LinkRecord
from lexicon.content import checksum as checksum
from lexicon.content import sense_checksum as sense_checksum
from lexicon.importing import form_contents, is_generated, sense_contents
from lexicon.models import Dictionary, Entry, Status

_LIKENESS_OF_A_CORRECTED_HEADWORD = 0.7
_SHARED_BY_EDITIONS = 0.75


class Said(NamedTuple):
    """What a file says of an entry, the long parts as checksums. It is stored: add new fields at the end."""

    id: str
    headword: str
    homograph: int | None
    pos: str
    root: str
    parent: str = ""
    senses: tuple[int, ...] = ()
    forms: int = 0
    rest: int = 0
    """The source record and the senses' ids."""
    retired: bool = False
    """A later edition left the entry out."""


def said_by(record: EntryRecord) -> Said:
    senses = list(sense_contents(record.senses))
    return Said(
        record.id if len(record.id) <= KEY_LENGTH else "",
        record.headword,
        record.homograph,
        record.pos,
        record.root,
        record.parent,
        tuple(map(sense_checksum, senses)),
        checksum(form_contents(record)),
        checksum([record.source, [sense["source_id"] for sense in senses]]),
    )


class Stored(NamedTuple):
    pk: int
    source_id: str
    headword: str
    status: str
    said: Said
    """By its last file; for an entry that came from none, by the entry itself."""
    is_from_a_file: bool


def stored_entries(dictionary: Dictionary) -> list[Stored]:
    """Those that a file could be speaking of. One that scholars removed is among them, so that it stays removed."""
    fields = ("pk", "source_id", "headword", "homograph", "pos", "root", "status", "imprint__said")
    rows = Entry.objects.filter(dictionary=dictionary).exclude(status__in=(Status.PENDING, Status.BLIND)).order_by("pk")
    found = []
    for pk, source_id, headword, homograph, pos, root, status, imprint in rows.values_list(*fields).iterator():
        if imprint:
            said = Said(*imprint)
            found.append(Stored(pk, source_id, headword, status, said._replace(senses=tuple(said.senses)), True))
        elif status != Status.REMOVED:
            found.append(
                Stored(pk, source_id, headword, status, Said(source_id, headword, homograph, pos, root), False)
            )
    return found


Rule = Callable[[Said], Hashable]
"""Gives what two entries must share to be the same, or something false where it cannot tell."""


class Pairing:
    """Pairs a file's entries, by their places in it, with stored ones. Each step sees what the last left over."""

    def __init__(self, dictionary: Dictionary, stored: Sequence[Stored], incoming: Sequence[Said]) -> None:
        self.pairs: dict[int, Stored] = {}
        self.left = {entry.pk: entry for entry in stored}
        self._dictionary, self._incoming = dictionary, incoming

    def pair_the_certain(self) -> None:
        """Meanings come before ids alone, because an edition may have numbered its entries afresh."""
        key = self._dictionary.key
        self._pair(lambda said: said.id and (said.id, said.headword, said.senses))
        self._pair(lambda said: said.senses and (said.headword, said.homograph, said.pos, said.senses))
        self._pair(lambda said: said.senses and (said.headword, said.senses))
        self._pair(lambda said: said.id and (said.id, key(said.headword)))
        self._pair(lambda said: said.id and said.senses and (said.id, said.senses))
        # Our own export, coming back: it has the ids and headwords of now.
        now = {(entry.source_id, entry.headword): entry for entry in self.left.values()}
        for place, said in self._unpaired():
            if entry := now.pop((said.id, said.headword), None):
                self._join(place, entry)

    def is_of_one_dictionary(self) -> bool:
        """Ask after `pair_the_certain`: half of the smaller side is certain, or both have much the same headwords."""
        certain = sum(entry.is_from_a_file for entry in self.pairs.values())
        known = [e.said.headword for e in (*self.left.values(), *self.pairs.values()) if e.is_from_a_file]
        old, new = set(known), {said.headword for said in self._incoming}
        is_mostly_certain = 2 * certain >= min(len(known), len(self._incoming))
        return bool(known) and (is_mostly_certain or len(old & new) >= _SHARED_BY_EDITIONS * max(len(old), len(new)))

    def part_different_meanings(self) -> None:
        """In two dictionaries, the same id and headword are only a chance."""
        for place, entry in list(self.pairs.items()):
            if entry.is_from_a_file and self._incoming[place].senses not in ((), entry.said.senses):
                self.left[entry.pk] = self.pairs.pop(place)

    def pair_by_headword(self, *, only_bare: bool) -> None:
        """With `only_bare`, just the file's entries that give no meaning, and so cannot be another word."""
        key = self._dictionary.key
        rules: list[Rule] = [
            lambda said: (said.headword, said.homograph, said.pos),
            lambda said: (said.headword, said.pos),
            lambda said: (said.headword, said.homograph or 1),
        ]
        if not only_bare:
            rules += [lambda said: said.headword, lambda said: (key(said.headword), said.pos)]
        for rule in rules:
            self._pair(rule, is_sure=False, only_bare=only_bare)
        by_id = {entry.said.id: entry for entry in self.left.values() if entry.is_from_a_file and entry.said.id}
        for place, said in () if only_bare else self._unpaired():
            if entry := by_id.pop(said.id, None):
                likeness = OSA.normalized_similarity(key(said.headword), key(entry.said.headword))
                if likeness >= _LIKENESS_OF_A_CORRECTED_HEADWORD:
                    self._join(place, entry)

    def pair_drafts(self, variants: Callable[[int], Iterable[str]]) -> None:
        """A draft becomes the entry that its lemma would have found, had the dictionary come first."""
        drafts = [entry for entry in self.left.values() if not entry.is_from_a_file]
        finder = Finder(self._dictionary.folding)
        for place, said in enumerate(self._incoming) if drafts else ():
            finder.add(Target(place, said.id, said.headword, said.homograph, said.pos), variants(place))
        marked = self._dictionary.entries.filter(status=Status.DRAFT, source__has_key=STAND_IN)
        stand_ins = {pk: source[STAND_IN] for pk, source in marked.values_list("pk", "source")}
        for draft in drafts:
            said = draft.said
            given_id = "" if is_generated(said.id) else said.id
            lemma = "" if stand_ins.get(draft.pk) == said.headword else said.headword
            link = LinkRecord(lemma, given_id, homograph=said.homograph, pos=said.pos)
            match, *others = finder.find(link, said.headword)
            if match.outcome == "one" and not others and (found := match.entries[0].pk) not in self.pairs:
                self._join(found or 0, draft)

    def _pair(self, rule: Rule, *, is_sure: bool = True, only_bare: bool = False) -> None:
        old: dict[Hashable, list[Stored]] = defaultdict(list)
        for entry in self.left.values():
            if (is_sure or entry.is_from_a_file) and (mark := rule(entry.said)):
                old[mark].append(entry)
        new: dict[Hashable, list[int]] = defaultdict(list)
        for place, said in self._unpaired() if old else ():
            if not (only_bare and said.senses) and (mark := rule(said)) in old:
                new[mark].append(place)
        for mark, places in new.items():
            if is_sure or len(places) == len(old[mark]):
                for place, entry in zip(places, old[mark], strict=False):
                    self._join(place, entry)

    def _unpaired(self) -> list[tuple[int, Said]]:
        return [(place, said) for place, said in enumerate(self._incoming) if place not in self.pairs]

    def _join(self, place: int, entry: Stored) -> None:
        self.pairs[place] = self.left.pop(entry.pk)
