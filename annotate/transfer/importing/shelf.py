"""A whole dictionary to find lemmas in, kept on disk: most of its entries are never asked for."""

from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from annotate.transfer.importing.finder import Finder, Target
from annotate.transfer.importing.spool import Spool
from formats.labels import Match
from formats.records import LinkRecord
from models_engine.common.folding import Folding


class _Catalogue:
    """Numbers by the hashes of their names. It may give one too many, but never misses one."""

    def __init__(self) -> None:
        self._hashes, self._numbers = array("q"), array("i")
        self._order: NDArray[np.intp] = np.zeros(0, np.intp)

    def add(self, name: str, number: int) -> None:
        self._hashes.append(hash(name))
        self._numbers.append(number)

    def find(self, name: str) -> list[int]:
        """In the order in which they were added."""
        hashes = np.frombuffer(self._hashes, np.int64)
        if len(self._order) < len(hashes):
            self._order = np.argsort(hashes, kind="stable")
        first, last = (hashes.searchsorted(hash(name), side, self._order) for side in ("left", "right"))
        return [self._numbers[place] for place in self._order[first:last]]


class ShelvedFinder(Finder):
    """What is shelved stays packed until a lemma or an id might mean it. Shelve all before the first `find`."""

    def __init__(self, folding: Folding) -> None:
        super().__init__(folding, self._unpack_spelled_like)
        self._packed = Spool[tuple[tuple[Any, ...], tuple[str, ...]]]()
        self._other_ids: list[tuple[int, str, str]] = []
        self._by_spelling, self._by_own_id, self._by_other_id = _Catalogue(), _Catalogue(), _Catalogue()
        self._unpacked: dict[int, Target] = {}

    def shelve(self, target: Target, variants: Sequence[str] = ()) -> int:
        """As `add`. Gives its place on the shelf."""
        place = len(self._packed)
        fields = target.pk, target.source_id, target.headword, target.homograph, target.pos, target.is_draft
        self._packed.append((fields, tuple(variants)))
        self._by_own_id.add(target.source_id, place)
        for spelling in {target.headword, *variants}:
            self._by_spelling.add(self._index.folded(spelling), place)
        return place

    def shelve_id(self, place: int, source_id: str, headword: str) -> None:
        """As `add_id`. An entry's own id comes first."""
        self._by_other_id.add(source_id, len(self._other_ids))
        self._other_ids.append((place, source_id, headword))

    def find(self, link: LinkRecord, form: str = "") -> list[Match[Target]]:
        if link.entry and link.entry not in self._by_id:
            for target in map(self._at, self._by_own_id.find(link.entry)):
                self.add_id(target, target.source_id, target.headword)
            for place, source_id, headword in (self._other_ids[each] for each in self._by_other_id.find(link.entry)):
                self.add_id(self._at(place), source_id, headword)
        return super().find(link, form)

    def _unpack_spelled_like(self, lemma: str) -> None:
        for place in self._by_spelling.find(self._index.folded(lemma)):
            self._at(place)

    def _at(self, place: int) -> Target:
        if place not in self._unpacked:
            fields, variants = self._packed[place]
            self._unpacked[place] = target = Target(*fields)
            self.add_spellings(target, variants)
        return self._unpacked[place]
