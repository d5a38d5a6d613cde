"""Advisers that are off unless a program asks for them: inflectional classes, clusters of forms, and learned roots.

None helps as much as the transducer (docs/programmer/linker.md). Their models are imported only when one is in use.
"""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from models_engine.common.tables import Inflection
from models_engine.linking.ranker.arrays import Flags, Floats, Ints
from models_engine.linking.ranker.evidence import Affixes
from models_engine.linking.ranker.lexicon import Material
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Multimap

if TYPE_CHECKING:
    from models_engine.discovery.paradigms import ParadigmFinder
    from models_engine.discovery.roots import RootFinder

_CELLS, _MOST_PREDICTIONS = 24, 100_000
"""For one entry, and for the whole dictionary."""
_ENTRIES_FOR_A_KEY = 10


@dataclass
class Paradigms:
    """The forms that the inflectional classes predict. Where links are segmented, these are stems."""

    entries: Multimap

    @classmethod
    def learn(cls, material: Material, counts: Floats) -> Self:
        from models_engine.classes import InflectionalLexicon, homograph

        links, lexicon = material.links, material.lexicon
        lemmas = [homograph(lexicon.headwords.keys[entry], str(entry)) for entry in range(len(lexicon.inventory))]
        rows: Counter[Inflection] = Counter()
        for row in links.example[(counts + links.listed)[links.example] > 0].tolist():
            entry, (_, tags) = links.entry[row], lexicon.analyses[links.analysis[row]]
            rows[Inflection(lemmas[entry], lexicon.spellings.keys[links.stem_spelling[row]], tags)] += 1
        parts = dict(zip(lemmas, lexicon.inventory.pos, strict=True))
        classes = InflectionalLexicon(method="paper", pattern_letters="").fit(rows, parts_of_speech=parts)
        limit = min(_CELLS, _MOST_PREDICTIONS // max(len(lemmas), 1))
        cells = [
            (cell.form, entry)
            for entry, lemma in enumerate(lemmas)
            for cell in classes.paradigm(lemma, limit=limit)
            if cell.origin == "predicted"
        ]
        keys = Strings.of([form for form, _ in cells]).hashes
        return cls(Multimap.of(keys, np.array([entry for _, entry in cells], np.int64), limit=_ENTRIES_FOR_A_KEY))


@dataclass
class Kin:
    """Entries by the cluster, or the root, of their known spellings."""

    by_root: bool
    finder: dict[str, Any]
    entries: Multimap

    def labels(self, keys: list[str]) -> Ints:
        found = zip(keys, self._finder.predict(keys), strict=True)
        return Strings.of(
            [label if isinstance(label, str) else label.root if label else key for key, label in found]
        ).hashes

    @cached_property
    def _finder(self) -> "RootFinder | ParadigmFinder":
        from models_engine.discovery import paradigms, roots

        return (roots.RootFinder if self.by_root else paradigms.ParadigmFinder).from_json(self.finder)


class Extras(NamedTuple):
    paradigms: Paradigms | None
    clusters: Kin | None
    roots: Kin | None

    def votes(self, keys: Strings, unseen: Ints, affixes: Affixes) -> dict[str, tuple[Ints, Ints, Floats]]:
        """By source, rows of form, entry and weight."""
        votes = {}
        if self.paradigms:
            form, prefix, suffix, p = affixes.splits(keys)
            asked, entry, _ = self.paradigms.entries.find(keys.part(form, prefix, keys.lengths[form] - suffix))
            votes["predicted"] = form[asked], entry, p[asked]
        for source, kin in (("cluster", self.clusters), ("root", self.roots)):
            if kin:
                asked, entry, count = kin.entries.find(kin.labels([keys[form] for form in unseen.tolist()]))
                votes[source] = unseen[asked], entry, count / (count + 1)
        return votes


class ExtraAdvisers:
    """Trains those that are named. The finders of clusters and roots are shared between folds."""

    def __init__(self, material: Material, names: Collection[str]) -> None:
        self._material, self._has_paradigms = material, "paradigms" in names
        self._kin = [_kin(material, name == "roots") if name in names else None for name in ("clusters", "roots")]

    def learn(self, counts: Floats, known: Flags) -> Extras:
        entry = self._material.lexicon.spellings.entry[known]
        clusters, roots = (
            kin and Kin(kin[0].by_root, kin[0].finder, Multimap.of(kin[1][known], entry, limit=_ENTRIES_FOR_A_KEY))
            for kin in self._kin
        )
        return Extras(Paradigms.learn(self._material, counts) if self._has_paradigms else None, clusters, roots)


def _kin(material: Material, by_root: bool) -> tuple[Kin, Ints]:
    """With no entries yet, and the label of each spelling. Finders read words and the dictionary, never links."""
    from models_engine.discovery.paradigms import ParadigmFinder
    from models_engine.discovery.roots import RootFinder

    lexicon, forms = material.lexicon, material.text.forms.keys
    headwords = [lexicon.headwords.keys[entry] for entry in range(lexicon.inventory.listed)]
    words = [*(forms[form] for form in range(len(forms))), *headwords]
    roots = {headword: lexicon.roots[entry] for entry, headword in enumerate(headwords)}
    finder = RootFinder(single_infix=True).fit(words, roots) if by_root else ParadigmFinder().fit(words)
    kin, keys = Kin(by_root, finder.to_json(), Multimap.of(*np.zeros((2, 0), np.int64))), lexicon.spellings.keys
    return kin, kin.labels([keys[row] for row in range(len(keys))])
