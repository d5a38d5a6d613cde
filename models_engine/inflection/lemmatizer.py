"""The three lemmatizers of Nicolai (2017, section 5.3), with their corpus reranker."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Literal, Self

from models_engine.common.storage import Arrays, nest, unnest
from models_engine.common.tables import Inflection
from models_engine.inflection.base import State, TableModel
from models_engine.inflection.inflector import draft_settings
from models_engine.inflection.reranker import Features, Reranker, Trial
from models_engine.inflection.stemmer import Stemmer
from models_engine.inflection.table_alignment import align_tables
from models_engine.inflection.training_tables import Tables
from models_engine.inflection.word_list import WordList
from models_engine.transduction.transducer import FULL, Settings, Source, Transducer

Method = Literal["stem", "stemma", "direct"]
_CANDIDATES = 6
_STARTING_WEIGHTS = {"transducer": 1.0, "rank": 0.0, "in word list": 3.0, "like the word list": 0.0}


class Lemmatizer(TableModel):
    """Goes from a form to its lemma by way of the basic stemmer's stem, the joint stemmer's stemma, or directly."""

    kind = "lemmatizer"

    def __init__(self, method: Method = "direct", settings: Settings = FULL) -> None:
        self.method, self.settings = method, settings
        self._stemmer: Stemmer | None = None
        self._reranker, self._words = Reranker(_STARTING_WEIGHTS), WordList()

    def fit(self, rows: Iterable[Inflection], words: Iterable[str] = ()) -> Self:
        """With `words`, any list of the language's words, the n best lemmas are reranked."""
        tables, words = Tables.for_training(rows), list(words)
        self._reranker, self._words = Reranker(_STARTING_WEIGHTS), WordList(words)
        if words and (split := tables.hold_out()):
            draft = Lemmatizer(self.method, draft_settings(self.settings)).fit(split[0].rows)
            lemma_of = {row.form: row.lemma for row in split[1]}
            self._reranker = self._reranker.fit(
                Trial(lemma, self._features(found), [candidate == lemma for candidate in found])
                for lemma, found in zip(lemma_of.values(), draft._candidates(list(lemma_of)), strict=True)
            )
        starts = [row.form for row in tables.rows]
        if self.method != "direct":
            cuts, stemmas = align_tables(tables.rows)
            self._stemmer = Stemmer("basic" if self.method == "stem" else "joint", self.settings)
            self._stemmer.fit_aligned(tables.rows, cuts, stemmas)
            starts = [cut.stem for cut in cuts] if self.method == "stem" else [stemmas[r.lemma] for r in tables.rows]
        pairs = dict.fromkeys(zip(starts, (row.lemma for row in tables.rows), strict=True))
        self._transducer = Transducer(self.settings).fit([Source(s) for s, _ in pairs], [lemma for _, lemma in pairs])
        return self

    def predict(self, forms: Iterable[str], n: int = 1) -> list[list[tuple[str, float]]]:
        """From one to `n` lemmas of each form, with their probabilities, best first."""
        return [
            sorted(
                zip(found, self._reranker.probabilities(self._features(found)), strict=True), key=lambda item: -item[1]
            )[:n]
            for found in self._candidates(list(forms))
        ]

    def _candidates(self, forms: Sequence[str]) -> list[dict[str, float]]:
        """Each form's lemmas with their scores, best first."""
        if self._stemmer:
            routes = [
                [(stem.cut.stem if self.method == "stem" else stem.stemma, stem.score) for stem in stems]
                for stems in self._stemmer.rank(forms)
            ]
        else:
            routes = [[(form, 0.0)] for form in forms]
        starts = list(dict.fromkeys(Source(start) for route in routes for start, _ in route))
        outputs = dict(zip(starts, self._transducer.predict(starts, _CANDIDATES), strict=True))
        results = []
        for form, route in zip(forms, routes, strict=True):
            probabilities: defaultdict[str, float] = defaultdict(float)
            for start, score in route:
                for output in outputs[Source(start)]:
                    probabilities[output.text if form and output.text else form] += math.exp(score + output.score)
            best = sorted(probabilities.items(), key=lambda item: -item[1])[:_CANDIDATES]
            results.append({lemma: math.log(max(probability, 1e-300)) for lemma, probability in best})
        return results

    def _features(self, scores: dict[str, float]) -> list[Features]:
        return [
            [score, rank, lemma in self._words, self._words.mean_log_likelihood(lemma)]
            for rank, (lemma, score) in enumerate(scores.items())
        ]

    def _state(self) -> State:
        transducer, arrays = self._transducer.state()
        stemmer, stemmer_arrays = self._stemmer._state() if self._stemmer else (None, {})
        return {
            "method": self.method,
            "transducer": transducer,
            "stemmer": stemmer,
            "weights": self._reranker.weights,
            "words": self._words.to_json(),
        }, nest("transducer", arrays) | nest("stemmer", stemmer_arrays)

    @classmethod
    def _restore(cls, meta: dict[str, Any], arrays: Arrays) -> Self:
        transducer = Transducer.restore(meta["transducer"], unnest("transducer", arrays))
        self = cls(meta["method"], transducer.settings)
        self._transducer, self._reranker, self._words = transducer, Reranker(meta["weights"]), WordList(meta["words"])
        self._stemmer = Stemmer._restore(meta["stemmer"], unnest("stemmer", arrays)) if meta["stemmer"] else None
        return self
