"""Which cells a word has, from those that the other words of its part of speech show.

A corpus attests slips of the tagger, forms with clitics, and every stem or voice of any verb. A paradigm should have
none of the first two, and only the word's own stems.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping

from models_engine.classes.tables import spelling_of
from models_engine.common.tags import Feature
from models_engine.paradigms.categories import WITHIN_A_TABLE, Categories, is_clitic

_ALWAYS_INFLECTIONAL = {"Person", "Case", "State", "Number", "Tense", "Aspect", "Mood", "VerbForm"}
_LEXICAL, _INHERENT = 0.4, 0.85
"""A word takes only some values of a category whose constancy is above the first, and only one above the second."""
_WORDS_FOR_A_RULE = 40
"""Among so many words, what only one of them shows is taken for a slip."""
_RARE = 0.01
"""So is what a smaller share of them shows."""
_ODD_SHAPE = 0.1
"""A cell with other categories than most of its table is a slip, unless such cells are this share of the table."""
_LONGEST_ENDING = 4

Choice = tuple[Feature | None, ...]
"""A value, or none, for each lexical category."""


class Inventory:
    def __init__(self, cells_of: Mapping[str, Collection[str]], declared: Collection[str] = ()) -> None:
        """`cells_of` has each lemma's known cells. A scholar has vouched for the `declared` ones."""
        self._support = Counter(tags for cells in cells_of.values() for tags in cells)
        self._categories = Categories([*self._support, *declared])
        self._regular = dict.fromkeys([*self._find_regular(cells_of), *declared])
        tables = {lemma: own for lemma, cells in cells_of.items() if (own := [c for c in cells if c in self._regular])}
        names = sorted({name for tags in self._regular for name in self._categories.of(tags)} - _ALWAYS_INFLECTIONAL)
        self._constancy = {name: c for name in names if (c := self._constancy_of(name, tables.values())) > _LEXICAL}
        self._by_ending: dict[str, Counter[Choice]] = defaultdict(Counter)
        for lemma, cells in tables.items():
            for ending in _endings(lemma):
                self._by_ending[ending].update(dict.fromkeys(map(self._choice, cells), 1))

    def __contains__(self, tags: str) -> bool:
        """Whether some word's paradigm has this cell."""
        return tags in self._regular

    def cells(self, lemma: str, own: Iterable[str], traits: Collection[Feature] = ()) -> list[str]:
        """`own` are its known cells. `traits` are lexical features that it is said to have, such as its gender."""
        seen = [self._choice(tags) for tags in own if tags in self._regular] or self._guess(lemma, traits)
        allowed = []
        for at, constancy in enumerate(self._constancy.values()):
            values = Counter(choice[at] for choice in seen)
            taken = [value for value, _ in values.most_common(1 if constancy > _INHERENT else None)]
            allowed.append({*taken, *(() if constancy > _INHERENT else traits)})
        return [
            tags
            for tags in self._regular
            if not seen or all(value in each for value, each in zip(self._choice(tags), allowed, strict=True))
        ]

    def optional_features(self) -> list[Feature]:
        """The stems, voices and degrees that a word may have beside those that it shows."""
        names = [name for name, constancy in self._constancy.items() if constancy <= _INHERENT]
        found = {
            feature: None for tags in self._regular for n in names if (feature := self._categories.of(tags).get(n))
        }
        return sorted(found, key=lambda feature: (feature.name, self._categories.rank(feature)))

    def genders(self) -> list[Feature]:
        """Those of the words themselves, as a noun has one. Empty where gender is a matter of agreement."""
        if self._constancy.get("Gender", 0) <= _INHERENT:
            return []
        return sorted({gender for tags in self._regular if (gender := self._categories.of(tags).get("Gender"))})

    def place(self, tags: str) -> frozenset[Feature]:
        """What a cell has in common with the same cell of a word of another gender."""
        features = self._categories.of(tags).items()
        return frozenset(feature for name, feature in features if self._constancy.get(name, 0) <= _INHERENT)

    def _choice(self, tags: str) -> Choice:
        return tuple(map(self._categories.of(tags).get, self._constancy))

    def _guess(self, lemma: str, traits: Collection[Feature]) -> list[Choice]:
        """The commonest choice of the words that end most like this one, among those with its traits."""
        for wanted in (set(traits), set()):
            for ending in _endings(lemma):
                for choice, _ in self._by_ending.get(ending, Counter()).most_common():
                    if wanted <= set(choice):
                        return [choice]
        return []

    def _constancy_of(self, name: str, tables: Iterable[list[str]]) -> float:
        """How much more often two cells of one word agree in this category than two of different words: a kappa."""
        agreement, overall = [], Counter[Feature | None]()
        for cells in tables:
            values = Counter(self._categories.of(tags).get(name) for tags in cells)
            overall.update(values)
            if len(cells) > 1:
                agreement.append(sum(n * (n - 1) for n in values.values()) / (len(cells) * (len(cells) - 1)))
        by_accident = sum(n * n for n in overall.values()) / max(overall.total(), 1) ** 2
        if not agreement or by_accident == 1:
            return 0.0
        return (sum(agreement) / len(agreement) - by_accident) / (1 - by_accident)

    def _find_regular(self, cells_of: Mapping[str, Collection[str]]) -> list[str]:
        of = self._categories.of
        plain = [tags for tags, _ in self._support.most_common() if not any(map(is_clitic, of(tags).values()))]
        # Where most cells have a pronoun, as a possessed noun may, those are the paradigm.
        cells = (
            plain if 2 * sum(self._support[tags] for tags in plain) >= self._support.total() else list(self._support)
        )
        table = {tags: frozenset(f for name, f in of(tags).items() if name not in WITHIN_A_TABLE) for tags in cells}
        shape = {tags: (table[tags], frozenset(of(tags))) for tags in cells}
        words = Counter[object]()
        for own in cells_of.values():
            words.update(
                {key for tags in own if tags in table for key in (table[tags], shape[tags], *of(tags).values())}
            )
        least = max(1 + (len(cells_of) >= _WORDS_FOR_A_RULE), _RARE * len(cells_of))
        return [
            tags
            for tags in cells
            if min(words[key] for key in (table[tags], *of(tags).values())) >= least
            and words[shape[tags]] >= _ODD_SHAPE * words[table[tags]]
            and (self._support[tags] > 1 or words[table[tags]] < _WORDS_FOR_A_RULE)
        ]


def _endings(lemma: str) -> list[str]:
    """The longest first, down to the empty one."""
    ending = spelling_of(lemma)[-_LONGEST_ENDING:]
    return [ending[start:] for start in range(len(ending) + 1)]
