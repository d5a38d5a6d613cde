"""Where the links were made. Those of the work at hand count for more, and so do readings that many works share."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, columns, distinct, mix
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts

NO_WORK = 0
"""Stands for a work that has no links."""


def work_of(document: str | None) -> int:
    return NO_WORK if document is None else int(mix(Strings.of([document]).hashes, 0)[0]) | 1


@dataclass
class Works:
    """Counts by reading (a key with an entry), by key and by entry."""

    within: Counts
    """The links in each work, and under the work's own hash, all of them."""
    spread: Counts
    """In how many folds' works there is a link."""

    @classmethod
    def learn(cls, work: Ints, home: Ints, key: Ints, identity: Ints) -> Self:
        """Each argument has a number for each link."""
        subjects = np.concatenate(_subjects(key, identity))
        work, home = (np.tile(column, len(subjects) // max(len(key), 1)) for column in (work, home))
        within = Counts.of(np.concatenate([mix(subjects, work), work[: len(key)]]))
        return cls(within, Counts.of(subjects[distinct(mix(subjects, home))[0]]))

    def size(self, work: int) -> float:
        return float(self.within[np.array([work])][0])

    def links_of_keys(self, key: Ints, work: int) -> Floats:
        return self.within[mix(_subjects(key, key)[1], work)]

    def values(self, shortlist: Shortlist, rows: Ints, work: Ints) -> Floats:
        """Features for the `rows` of a shortlist, each in its `work`."""
        subjects = _subjects(shortlist.key[rows], shortlist.identity[rows])
        reading, key, entry = (self.within[mix(subject, work)] for subject in subjects)
        counts = [reading, key, entry, *(self.spread[subject] for subject in subjects)]
        return columns([*(np.log1p(count) / 2 for count in counts), reading / (key + 0.5), self.within[work] > 0])


def _subjects(key: Ints, identity: Ints) -> list[Ints]:
    return [mix(key, identity, 1), mix(key, 2), mix(identity, 3)]
