"""Split a part of speech by the features that belong to a lemma and not to its forms, as gender does to a noun.

Treebanks write those into every tag. Left together, a masculine noun would be given feminine cells.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from models_engine.classes.tables import Table, features_of, spelling_of

_FEWEST_LEMMAS = 5
_LEAST_CONSTANCY = 0.85
"""The share of lemmas that must keep a feature in all their cells. Corpora have slips, so it is not 1."""
_LONGEST_ENDING = 4


class ParadigmType(NamedTuple):
    """A group of lemmas that have the same cells: the verbs, or the feminine nouns."""

    part_of_speech: str
    inherent: str = ""
    """The inherent features, joined as tags are."""

    def __str__(self) -> str:
        return " ".join(filter(None, self))


def inherent_features(tables: Mapping[str, Table]) -> frozenset[str]:
    """Features that lemmas have in all their cells or in none, and that exclude another such feature."""
    somewhere: Counter[str] = Counter()
    everywhere: Counter[str] = Counter()
    all_tags = {tags for table in tables.values() for tags in table}
    tagset = _tagsets(all_tags)
    by_tagset: dict[tuple[str, str], list[frozenset[str]]] = defaultdict(list)
    for lemma, table in tables.items():
        for features in filter(None, map(features_of, table)):
            by_tagset[lemma, tagset[min(features)]].append(features)
    for cells in by_tagset.values():
        if len(cells) > 1:
            somewhere.update(frozenset.union(*cells))
            everywhere.update(frozenset.intersection(*cells))
    constant = {
        feature
        for feature, count in everywhere.items()
        if count >= max(_FEWEST_LEMMAS, _LEAST_CONSTANCY * somewhere[feature])
    }
    companions: dict[str, set[str]] = defaultdict(set)
    for tags in all_tags:
        for feature in constant & features_of(tags):
            companions[feature] |= features_of(tags)
    return frozenset(feature for feature in constant if constant - companions[feature])


def _tagsets(all_tags: Iterable[str]) -> dict[str, str]:
    """For each feature, the least of those that tags connect it with.

    A dictionary's "genitive" is of another set than a treebank's tags, and says nothing against their gender.
    """
    together: dict[str, frozenset[str]] = {}
    for features in map(features_of, all_tags):
        joined = features.union(*(together.get(feature, ()) for feature in features))
        together |= dict.fromkeys(joined, joined)
    return {feature: min(joined) for feature, joined in together.items()}


def split_into_types(part_of_speech: str, tables: Mapping[str, Table]) -> dict[ParadigmType, dict[str, Table]]:
    """Each lemma goes by most of its cells. Those of its cells that belong to another type teach nothing."""
    inherent = inherent_features(tables)
    types: dict[ParadigmType, dict[str, Table]] = defaultdict(dict)
    for lemma, table in tables.items():
        marks = {tags: ";".join(sorted(inherent & features_of(tags))) for tags in table}
        counts = Counter(filter(None, marks.values()))
        own = max(counts, key=counts.__getitem__, default="")
        types[ParadigmType(part_of_speech, own)][lemma] = {
            tags: table[tags] for tags in table if marks[tags] in (own, "")
        }
    return types


class TypeIndex:
    def __init__(self, kind_of: Mapping[str, ParadigmType]) -> None:
        self.kind_of = kind_of

    def likeliest(self, lemma: str, kinds: list[ParadigmType]) -> ParadigmType:
        """The lemma's own type if it is among these, otherwise the commonest among the lemmas that end like it."""
        if (own := self.kind_of.get(lemma)) and own in kinds:
            return own
        if len(kinds) == 1:
            return kinds[0]
        endings = _endings(lemma)
        return max(kinds, key=lambda kind: [self._ending_counts[kind, ending] for ending in endings])

    @cached_property
    def _ending_counts(self) -> Counter[tuple[ParadigmType, str]]:
        return Counter((kind, ending) for lemma, kind in self.kind_of.items() for ending in _endings(lemma))


def _endings(lemma: str) -> list[str]:
    """The longest first, down to the empty one."""
    spelling = spelling_of(lemma)[-_LONGEST_ENDING:]
    return [spelling[start:] for start in range(len(spelling) + 1)]
