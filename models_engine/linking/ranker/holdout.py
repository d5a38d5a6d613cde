"""Withhold links as they will be missing in use: most often a whole work, sometimes a passage of a known one."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from models_engine.linking.data import Withheld
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct
from models_engine.linking.ranker.folds import assign_folds, gather_forms, passage_length, passage_starts
from models_engine.linking.ranker.lexicon import Material
from models_engine.linking.ranker.linear import FOLDS

_LARGEST_WHOLE_SHARE = 0.55
"""A document with more of the links is cut into stretches, as too little would be left to describe it by."""
_MOST_WORKS_IN_A_FOLD = 10
"""Each work is surveyed several times, so tiny documents are joined to their neighbours."""
_NEAR_ONE_IN = 3
"""One passage in so many is described with the rest of its work in view."""


@dataclass
class Holdout:
    """A number for each word of the training text. A *work* is a document, or a stretch of the one long document.

    A fold's model sees no link of the works whose `home` it is, and none of the words that it is asked about.
    """

    fold: Ints
    """The fold that is asked about the word."""
    home: Ints
    work: Ints
    in_whole_document: Flags
    weight: Floats

    @classmethod
    def of(cls, material: Material, document: Ints) -> Self:
        """`document` numbers the document of each word, in order of appearance."""
        linked = material.links.of_word >= 0
        links, sizes = max(int(linked.sum()), 1), np.bincount(document, linked).astype(np.int64)
        start = passage_starts(material, passage_length(material, FOLDS))
        order, before = np.argsort(document, kind="stable"), np.empty(len(document), np.int64)
        before[order] = np.cumsum(linked[order]) - linked[order]
        whole = (sizes <= _LARGEST_WHOLE_SHARE * links)[document[start]]
        # Neighbouring documents share a fold, since they tend to share an author too.
        middle = np.cumsum(sizes) - (sizes + 1) // 2
        position = np.minimum(np.where(whole, middle[document[start]], before[start]), links - 1)
        home = position * FOLDS // links
        work = distinct(np.where(whole, position * FOLDS * _MOST_WORKS_IN_A_FOLD // links, -1 - home))[1]
        turn, place = np.divmod(assign_folds(material, _NEAR_ONE_IN * (FOLDS - 1)), _NEAR_ONE_IN)
        fold = np.where(place == 1, (home + 1 + turn) % FOLDS, home)
        return cls(fold, home, work, whole, gather_forms(material, fold))

    @property
    def far(self) -> Flags:
        """The words that are described with their whole work withheld."""
        far: Flags = self.fold == self.home
        return far

    @property
    def withheld(self) -> NDArray[np.int8]:
        far = np.where(self.in_whole_document, Withheld.DOCUMENT, Withheld.STRETCH)
        return np.where(self.far, far, Withheld.PASSAGE).astype(np.int8)

    def visible(self, fold: int) -> Flags:
        """The words whose links the model of `fold` may read."""
        visible: Flags = (self.fold != fold) & (self.home != fold)
        return visible
