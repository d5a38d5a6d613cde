"""Which tags go with which affixes. This proposes tags, and is the affix-match constraint (Nicolai 2017, 6.1)."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from models_engine.common.tables import Inflection
from models_engine.inflection.changes import change

_TAGS_FOR_A_CLUE = 48
_CLUE_WEIGHTS = (8.0, 4.0, 2.0, 1.0, 1.0, 0.3, 0.05, 0.002)
"""One for each of `_clues`, in their order."""


class AffixIndex:
    def __init__(self, rows: Iterable[Inflection]) -> None:
        self._tags: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for lemma, form, tags in rows:
            for clue in _clues(lemma, form):
                counts = self._tags[clue]
                counts[tags] = counts.get(tags, 0) + 1
        self._shares: dict[str, list[tuple[str, float]]] = {}

    def matches(self, lemma: str, form: str, tags: str) -> bool:
        """Whether the tables show these tags with this form's affixes."""
        return tags in self._tags.get(_affix_clue(lemma, form), ())

    def propose(self, lemma: str, form: str) -> list[tuple[str, float]]:
        """Tags with their shares, likeliest first: by the affixes, and failing those by the form's ends."""
        shares: defaultdict[str, float] = defaultdict(float)
        total = 0.0
        for clue, weight in zip(_clues(lemma, form), _CLUE_WEIGHTS, strict=True):
            if clue in self._tags and weight > total / 100:
                total += weight
                for tags, share in self._commonest(clue):
                    shares[tags] += weight * share
        return sorted(((tags, share / total) for tags, share in shares.items()), key=lambda item: -item[1])

    def _commonest(self, clue: str) -> list[tuple[str, float]]:
        if clue not in self._shares:
            counts = Counter(self._tags[clue])
            total = counts.total() + 2
            self._shares[clue] = [(tags, count / total) for tags, count in counts.most_common(_TAGS_FOR_A_CLUE)]
        return self._shares[clue]


def _affix_clue(lemma: str, form: str) -> str:
    prefix, _, suffix, _ = change(lemma, form)
    return f"a{prefix}\t{suffix}"


def _clues(lemma: str, form: str) -> list[str]:
    """From the most telling to the least."""
    _, stem, _, dropped = change(lemma, form)
    affixes = _affix_clue(lemma, form)
    whole = f"{affixes}\t{dropped}\t{stem in lemma}\t{lemma[:1].isupper()}"
    ends = f"b{form[:2]}\t{form[-2:]}"
    return [f"{whole}\t{lemma[-2:]}", whole, affixes, f"5{form[-5:]}", ends, f"3{form[-3:]}", f"1{form[-1:]}", ""]
