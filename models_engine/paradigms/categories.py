"""The grammatical categories of a set of cells, whatever scheme their tags are in."""

import re
from collections.abc import Iterable
from functools import cache

from models_engine.common.tags import Feature
from models_engine.tagsets import schemes, terms
from models_engine.tagsets.tagset import Tagset

Features = dict[str, Feature]
"""By category: `Case`, `Number`, or the feature's own name if it is of no known one."""

WITHIN_A_TABLE = ("Person", "Case", "State", "Definite", "Number", "Gender")
"""These make rows and columns. Any other category, such as tense, makes tables."""
_CLITIC = re.compile(r"Suffix\w*|\w+\[\w+\]|(En|Pro)?[Cc]litic\w*")
_UNIMORPH_CLITIC = re.compile(r"PSS\d\w*|ARG\w+")


def is_clitic(feature: Feature) -> bool:
    """Whether it describes a pronoun or particle that is written onto the word."""
    return bool(_CLITIC.fullmatch(feature.name) or _UNIMORPH_CLITIC.fullmatch(feature.value))


def is_nameless(feature: Feature) -> bool:
    """A bare value of no known category, such as UniMorph's `N`."""
    return bool(re.fullmatch(r"Tag \d+", feature.name))


class Categories:
    """The project's tagset gives the order and the labels. For what it lacks, they are those of the usual grammars."""

    def __init__(self, cells: Iterable[str], tagset: Tagset | None = None) -> None:
        self._usual = Tagset(schemes.learned(("", tags) for tags in cells))
        self._tagsets = [tagset, self._usual] if tagset else [self._usual]
        self.of = cache(self._features)

    def _features(self, tags: str) -> Features:
        features: Features = {}
        for feature in self._usual.features("", tags):
            category = feature.name if is_clitic(feature) else terms.category_of(feature.name) or feature.name
            features[str(feature) if category in features else category] = feature
        return features

    def rank(self, feature: Feature | None) -> tuple[int, int, str]:
        """A cell that lacks the category comes first, as the positive degree does."""
        if feature is None:
            return -1, 0, ""
        first = feature._replace(value=feature.value.partition(",")[0])
        ranks = ((at, rank) for at, tagset in enumerate(self._tagsets) if (rank := tagset.rank(first)) is not None)
        return *next(ranks, (len(self._tagsets), 0)), feature.value

    def label(self, features: Iterable[Feature], pos: str = "") -> str:
        listed = list(features)
        tagset = self._tagsets[0] if all(self.rank(feature)[0] == 0 for feature in listed) else self._usual
        return tagset.label(pos, "|".join(map(str, sorted(listed, key=lambda f: terms.feature_order(f.name)))))
