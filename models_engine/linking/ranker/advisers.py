"""Other models of the language, asked about forms that have never been linked.

Only the transducer is asked by default, so the others are imported when they are needed.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from models_engine.common.storage import Arrays
from models_engine.common.tables import Inflection
from models_engine.linking.cold.model import ColdStart
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct, mix
from models_engine.linking.ranker.lexicon import Material
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Multimap
from models_engine.transduction.transducer import LIGHT, Lexicon, Source, Transducer

if TYPE_CHECKING:
    from models_engine.discovery.paradigms import ParadigmFinder
    from models_engine.discovery.roots import RootFinder

ADVISERS = ("transducer", "paradigms", "clusters", "roots")
_N_BEST, _N_BEST_FROM_FEW = 4, 8
_LEAST_PAIRS, _FEW_PAIRS, _MOST_PAIRS = 20, 1500, 8000
_CELLS, _MOST_PREDICTIONS = 24, 100_000


@dataclass
class Headwords:
    """The transducer's n best headwords, of any spelling and among the dictionary's."""

    meta: dict[str, Any]
    arrays: Arrays
    listed: Ints
    n_best: int

    @classmethod
    def learn(cls, material: Material, rows: Ints) -> Self | None:
        if len(rows) < _LEAST_PAIRS:
            return None
        links, headwords = material.links, material.lexicon.headwords.raw
        rows = rows[:_MOST_PAIRS]
        sources = [Source(links.forms.raw[row]) for row in rows.tolist()]
        transducer = Transducer(LIGHT).fit(sources, [headwords[entry] for entry in links.entry[rows].tolist()])
        listed = transducer.lexicon(headwords[entry] for entry in range(len(headwords)))
        return cls(*transducer.state(), listed.table, _N_BEST_FROM_FEW if len(rows) <= _FEW_PAIRS else _N_BEST)

    def suggest(self, forms: Strings, asked: Ints) -> Iterator[tuple[int, str, float]]:
        """Rows of form, headword and chance. One headword may come twice."""
        sources = [Source(forms[form]) for form in asked.tolist()]
        for within in (None, Lexicon(self.listed)) if sources else ():
            found = self._transducer.predict(sources, self.n_best, within=within, depth=5)
            for form, outputs in zip(asked.tolist(), found, strict=True):
                yield from ((form, output.text, np.exp(output.score)) for output in outputs if output.text)

    @cached_property
    def _transducer(self) -> Transducer:
        return Transducer.restore(self.meta, self.arrays)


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
        return cls(Multimap.of(keys, np.array([entry for _, entry in cells], np.int64), limit=10))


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


@dataclass
class Advice:
    transducer: Headwords | None
    paradigms: Paradigms | None
    clusters: Kin | None
    roots: Kin | None
    cold: ColdStart | None = None


class Advisers:
    """Trains the named advisers for each fold, sharing between folds all that reads no withheld link."""

    def __init__(self, material: Material, names: Collection[str], folds: Ints, homes: Ints | None = None) -> None:
        """`folds` and `homes` name for each word the folds that must not see its link."""
        self._material, self._names = material, names
        self._clusters = self._kin(by_root=False) if "clusters" in names else None
        self._roots = self._kin(by_root=True) if "roots" in names else None
        self._transducer = None
        self._transducer_for_each = "transducer" in names and len(material.links.example) <= _FEW_PAIRS
        if "transducer" in names and not self._transducer_for_each:
            # It is asked only about new forms, so one that learns from the forms that every fold knows serves all.
            links, homes = material.links, folds if homes is None else homes
            form = distinct(links.forms.raw.hashes)[1]
            seen = [np.bincount(form, links.counts((folds != fold) & (homes != fold))) for fold in np.unique(folds)]
            safe = np.all(seen, axis=0)[form] | links.listed if seen else links.listed
            rows = links.example[safe[links.example]]
            self._transducer = Headwords.learn(material, rows)

    def advice(self, counts: Floats, known: Flags) -> Advice:
        """From the links that have `counts`, and the `known` rows of the spellings."""
        entry = self._material.lexicon.spellings.entry
        clusters, roots = (
            kin and Kin(kin[0].by_root, kin[0].finder, Multimap.of(kin[1][known], entry[known], limit=10))
            for kin in (self._clusters, self._roots)
        )
        paradigms = Paradigms.learn(self._material, counts) if "paradigms" in self._names else None
        transducer, links = self._transducer, self._material.links
        if self._transducer_for_each:
            pairs = mix(links.forms.raw.hashes, links.entry)
            taught = np.isin(pairs[links.example], pairs[(counts > 0) | links.listed])
            transducer = Headwords.learn(self._material, links.example[taught])
        return Advice(transducer, paradigms, clusters, roots)

    def _kin(self, by_root: bool) -> tuple[Kin, Ints]:
        """With no entries yet, and the label of each spelling. Finders read words and the dictionary, never links."""
        from models_engine.discovery.paradigms import ParadigmFinder
        from models_engine.discovery.roots import RootFinder

        lexicon, forms = self._material.lexicon, self._material.text.forms.keys
        headwords = [lexicon.headwords.keys[entry] for entry in range(lexicon.inventory.listed)]
        words = [*(forms[form] for form in range(len(forms))), *headwords]
        roots = {headword: lexicon.roots[entry] for entry, headword in enumerate(headwords)}
        finder = RootFinder(single_infix=True).fit(words, roots) if by_root else ParadigmFinder().fit(words)
        kin, keys = Kin(by_root, finder.to_json(), Multimap.of(*np.zeros((2, 0), np.int64))), lexicon.spellings.keys
        return kin, kin.labels([keys[row] for row in range(len(keys))])
