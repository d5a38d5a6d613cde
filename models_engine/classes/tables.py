"""Lemmas, tags, and the partly filled tables that a corpus gives."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache

from models_engine.common.tags import Tags

Table = dict[str, str]
"""One lemma's forms by their tags."""

HEADWORD = ""
"""The tags of the lemma's own cell, where the lemma is none of the inflected forms (a stem or a root, say)."""

_HOMOGRAPH_MARK = "\x1f"


def homograph(spelling: str, identifier: object) -> str:
    """Name a lemma so that it stays apart from others of the same spelling."""
    return f"{spelling}{_HOMOGRAPH_MARK}{identifier}"


def split_homograph(lemma: str) -> tuple[str, str]:
    """The spelling and the identifier, which is empty for a plain lemma."""
    spelling, _, identifier = lemma.partition(_HOMOGRAPH_MARK)
    return spelling, identifier


def spelling_of(lemma: str) -> str:
    return split_homograph(lemma)[0]


@lru_cache(maxsize=1 << 14)
def features_of(tags: str) -> frozenset[str]:
    return frozenset(map(str, Tags.parse(tags)))


class Cells:
    """The tags in use, commonest first."""

    def __init__(self, tags: Iterable[str]) -> None:
        self.in_order = list(dict.fromkeys(tags))
        self._exact = set(self.in_order)
        self._by_features = {features_of(tags): tags for tags in reversed(self.in_order)}

    def __contains__(self, tags: str) -> bool:
        return self.resolve(tags) in self._exact

    def resolve(self, tags: str) -> str:
        """The data's way of writing these tags, whatever order the features come in."""
        return tags if tags in self._exact else self._by_features.get(features_of(tags), tags)

    def with_features(self, features: frozenset[str]) -> str | None:
        return self._by_features.get(features)

    def nearest(self, tags: str) -> str:
        """The commonest of the cells that differ from these tags in the fewest features."""
        if tags in self:
            return self.resolve(tags)
        wanted = features_of(tags)
        return min(self.in_order, key=lambda other: len(wanted ^ features_of(other)), default=HEADWORD)


def infer_citation(tables: Mapping[str, Table]) -> str:
    """The cell that most often holds the lemma's own spelling, if it does so more often than not."""
    balance: Counter[str] = Counter()
    for lemma, table in tables.items():
        for tags, form in table.items():
            balance[tags] += 1 if form == spelling_of(lemma) else -1
    best = max(sorted(balance), key=balance.__getitem__, default=HEADWORD)
    return best if balance[best] > 0 else HEADWORD
