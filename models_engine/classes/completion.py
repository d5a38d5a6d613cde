"""Fill the empty cells of merged classes: hard zones, soft zones, affixes (Eskander et al., sections 4.3 and 5.3.2)."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from models_engine.classes.merging import PartialClass
from models_engine.classes.segmentation import Cut

_MOST_DONORS = 400
"""Classes that may lend a missing cell."""

Affixes = tuple[str, str]


class Completion:
    """What all the classes together say about a cell that one of them lacks. Worked out as cells are asked for."""

    def __init__(self, classes: Sequence[PartialClass], hard_zones: Sequence[Sequence[str]]) -> None:
        self._classes = classes
        self._stems = [_apply_hard_zones(partial.cells, hard_zones) for partial in classes]
        self._affixes = [
            {tags: (cell.prefix, cell.suffix) for tags, cell in partial.cells.items()} for partial in classes
        ]
        self._affix_counts: dict[str, Counter[Affixes]] = defaultdict(Counter)
        for affixes in self._affixes:
            for tags, pair in affixes.items():
                self._affix_counts[tags][pair] += 1
        self._rows = {tags: row for row, tags in enumerate(self._affix_counts)}
        self._codes = {pair: code for code, pair in enumerate(set().union(*self._affix_counts.values()), 1)}
        self._donors = np.zeros((len(self._rows), min(len(classes), _MOST_DONORS)), np.int32)
        for column, affixes in enumerate(self._affixes[:_MOST_DONORS]):
            self._donors[[self._rows[tags] for tags in affixes], column] = [
                self._codes[pair] for pair in affixes.values()
            ]
        self._soft_zones: dict[str, dict[str, float]] = {}
        self._likeness: dict[int, NDArray[np.int16]] = {}
        self._filled: dict[tuple[int, str], Cut] = {}

    def cell(self, index: int, tags: str) -> Cut:
        cell = self._classes[index].cells.get(tags) or self._filled.get((index, tags))
        if cell is None:
            prefix, suffix = self._borrowed(index, tags) or self.commonest_affixes(tags)
            cell = self._filled[index, tags] = Cut(prefix, self._stem(index, tags), suffix)
        return cell

    def commonest_affixes(self, tags: str) -> Affixes:
        counts = self._affix_counts.get(tags)
        return max(counts, key=counts.__getitem__) if counts else ("", "")

    def soft_zone(self, tags: str) -> dict[str, float]:
        """For each other cell, the share of the classes with both cells in which the two have one stem."""
        if tags not in self._soft_zones:
            both: Counter[str] = Counter()
            same: Counter[str] = Counter()
            for stems in self._stems:
                if tags in stems:
                    both.update(stems.keys())
                    same.update(other for other, stem in stems.items() if stem == stems[tags])
            self._soft_zones[tags] = {other: same[other] / count for other, count in both.items()}
        return self._soft_zones[tags]

    def _stem(self, index: int, tags: str) -> str:
        stems = self._stems[index]
        if tags in stems:
            return stems[tags]
        zone = self.soft_zone(tags)
        return stems[max(stems, key=lambda other: zone.get(other, 0.0))]

    def _borrowed(self, index: int, tags: str) -> Affixes | None:
        """From the class that has the cell and agrees with this one in the most affixes, and disagrees in none."""
        if tags not in self._rows:
            return None
        if index not in self._likeness:
            own = self._affixes[index]
            theirs = self._donors[[self._rows[other] for other in own]]
            agreeing = (theirs == np.array([[self._codes[pair]] for pair in own.values()])).sum(axis=0)
            self._likeness[index] = (agreeing * (agreeing == (theirs != 0).sum(axis=0))).astype(np.int16)
        likeness = self._likeness[index] * (self._donors[self._rows[tags]] != 0)
        best = int(likeness.argmax())
        return self._affixes[best][tags] if likeness[best] else None


def _apply_hard_zones(cells: Mapping[str, Cut], zones: Sequence[Sequence[str]]) -> dict[str, str]:
    stems = {tags: cell.stem for tags, cell in cells.items()}
    for zone in zones:
        attested = {cells[tags].stem for tags in zone if tags in cells}
        if len(attested) == 1:
            stems |= dict.fromkeys(zone, attested.pop())
    return stems
