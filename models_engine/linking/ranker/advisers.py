"""Other models of the language, asked about forms that have never been linked. By default, the transducer alone."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from models_engine.common.storage import Arrays
from models_engine.linking.cold.model import ColdStart
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct, mix
from models_engine.linking.ranker.extra_advisers import ExtraAdvisers, Kin, Paradigms
from models_engine.linking.ranker.lexicon import Material
from models_engine.linking.ranker.strings import Strings
from models_engine.transduction.transducer import LIGHT, Lexicon, Source, Transducer

ADVISERS = ("transducer", "paradigms", "clusters", "roots")
_N_BEST, _N_BEST_FROM_FEW = 4, 8
_LEAST_PAIRS, _FEW_PAIRS, _MOST_PAIRS = 20, 1500, 8000
"""Of form and headword. From few pairs, each fold can afford a transducer of its own, and needs more of its guesses."""
_SEARCH_DEPTH = 5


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
        """Rows of form, headword and probability. One headword may come twice."""
        sources = [Source(forms[form]) for form in asked.tolist()]
        for within in (None, Lexicon(self.listed)) if sources else ():
            found = self._transducer.predict(sources, self.n_best, within=within, depth=_SEARCH_DEPTH)
            for form, outputs in zip(asked.tolist(), found, strict=True):
                yield from ((form, output.text, np.exp(output.score)) for output in outputs if output.text)

    @cached_property
    def _transducer(self) -> Transducer:
        return Transducer.restore(self.meta, self.arrays)


@dataclass
class Advice:
    """The advisers as one set of links has trained them."""

    transducer: Headwords | None
    paradigms: Paradigms | None
    clusters: Kin | None
    roots: Kin | None
    cold: ColdStart | None = None


class Advisers:
    """Trains the named advisers for each fold, sharing between folds all that reads no withheld link."""

    def __init__(self, material: Material, names: Collection[str], folds: Ints, homes: Ints | None = None) -> None:
        """`folds` and `homes` name for each word the folds that must not see its link."""
        self._material = material
        self._extras = ExtraAdvisers(material, names)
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
        transducer, links = self._transducer, self._material.links
        if self._transducer_for_each:
            pairs = mix(links.forms.raw.hashes, links.entry)
            taught = np.isin(pairs[links.example], pairs[(counts > 0) | links.listed])
            transducer = Headwords.learn(self._material, links.example[taught])
        return Advice(transducer, *self._extras.learn(counts, known))
