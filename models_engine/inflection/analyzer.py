"""Morphological analysis (Nicolai 2017, chapter 6): every lemma and tags that a form may have."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple, Self

from models_engine.common.storage import Arrays, nest, unnest
from models_engine.common.tables import Inflection
from models_engine.common.tags import tag_parts
from models_engine.inflection.base import State, TableModel
from models_engine.inflection.hypotheses import STARTING_WEIGHTS, Hypothesis, Proposer, Query, train_lemmatizer
from models_engine.inflection.inflector import NETWORKS, Inflector, draft_settings
from models_engine.inflection.reranker import Reranker, Trial
from models_engine.inflection.training_tables import Tables
from models_engine.inflection.word_list import WordList
from models_engine.transduction.transducer import FULL, Settings, Transducer

_TAGS_TO_ANALYZE, _TAGS_TO_LEMMATIZE = 32, 4
"""Tags tried for each lemma. Analysis must find every syncretic cell; lemmatizing needs only one that fits."""
_MOST_TUNING_FORMS, _LEAST_TUNING_FORMS = 1500, 50
"""More held-out forms cost time, and fewer would tune the thresholds to noise."""
_FORMS_AT_ONCE = 2000


class Analysis(NamedTuple):
    """`p` is this reading's share of the form: the analyses of a syncretic form divide it between them."""

    lemma: str
    tags: str
    p: float
    attested: bool = False


class Thresholds(NamedTuple):
    """Shares of the best analysis's probability. The second admits more tags for a lemma that cleared the first."""

    any_lemma: float = 0.7
    same_lemma: float = 0.15

    def apply(self, ranked: Sequence[Analysis]) -> list[Analysis]:
        lemmas = {analysis.lemma for analysis in ranked if analysis.p >= self.any_lemma * ranked[0].p}
        least = min(self) * ranked[0].p
        return [analysis for analysis in ranked if analysis.lemma in lemmas and analysis.p >= least]


class Analyzer(TableModel):
    """It trains an `inflector` for its mirror constraint, which is as good as one trained alone."""

    kind = "analyzer"

    def __init__(self, settings: Settings = FULL, *, networks: int = NETWORKS) -> None:
        self.settings, self.networks = settings, networks

    @property
    def inflector(self) -> Inflector:
        return self._proposer.inflector

    def fit(self, rows: Iterable[Inflection], words: Iterable[str] = (), headwords: Iterable[str] = ()) -> Self:
        """`words` is any list of the language's words. `headwords` are lemmas to prefer, beside those of the tables."""
        tables, headwords = Tables.for_training(rows), list(headwords)
        inflector, split = Inflector(self.settings, networks=self.networks), tables.hold_out()
        draft = inflector.fit_with_draft(tables, WordList(words), split)
        self._analysis_reranker = self._lemma_reranker = Reranker(STARTING_WEIGHTS)
        self.thresholds = Thresholds()
        if draft and split:
            proposer = Proposer(draft, train_lemmatizer(draft.tables, draft_settings(self.settings)), headwords)
            self._tune_analysis(proposer, tables, split[1])
            self._tune_lemmas(proposer, split[1])
            del proposer, draft
        self._proposer = Proposer(inflector, train_lemmatizer(tables, self.settings), headwords)
        return self

    def predict(self, forms: Iterable[str], thresholds: Thresholds | None = None) -> list[list[Analysis]]:
        """At least one analysis of each form, best first, beginning with any that the tables give; none of ""."""
        forms = list(forms)
        distinct = [Query(form) for form in dict.fromkeys(forms) if form]
        answers: dict[str, list[Analysis]] = {"": []}
        for start in range(0, len(distinct), _FORMS_AT_ONCE):
            queries = distinct[start : start + _FORMS_AT_ONCE]
            found = self._proposer.hypotheses(queries, self._proposer.lemmas(queries), _TAGS_TO_ANALYZE)
            for query, hypotheses in zip(queries, found, strict=True):
                ranked = self._with_attested(query.form, self._rank(hypotheses))
                answers[query.form] = (thresholds or self.thresholds).apply(ranked)
        return [list(answers[form]) for form in forms]

    def lemmas(self, queries: Sequence[Query]) -> list[dict[str, float]]:
        """Each query's lemmas with their probabilities, best first."""
        answers = {query: attested for query in queries if (attested := self._attested_lemmas(query))}
        distinct = [query for query in dict.fromkeys(queries) if query not in answers]
        for start in range(0, len(distinct), _FORMS_AT_ONCE):
            chunk = distinct[start : start + _FORMS_AT_ONCE]
            proposed = dict(zip(chunk, self._proposer.lemmas(chunk), strict=True))
            answers |= {query: dict.fromkeys(scores, 1.0) for query, scores in proposed.items()}
            for query, hypotheses in self._best_of_each_lemma(self._proposer, proposed).items():
                probabilities = self._lemma_reranker.probabilities([hypothesis.features for hypothesis in hypotheses])
                ranked = sorted(zip(hypotheses, probabilities, strict=True), key=lambda item: -item[1])
                answers[query] = {hypothesis.lemma: probability for hypothesis, probability in ranked}
        return [answers[query] for query in queries]

    def _attested_lemmas(self, query: Query) -> dict[str, float]:
        wanted = tag_parts(query.tags or query.lexical)
        rows = self.inflector.tables.by_form.get(query.form, ())
        counts = Counter(row.lemma for row in rows if wanted <= tag_parts(row.tags))
        return {lemma: count / counts.total() for lemma, count in counts.most_common()}

    def _rank(self, hypotheses: Sequence[Hypothesis]) -> list[Analysis]:
        probabilities = self._analysis_reranker.probabilities([hypothesis.features for hypothesis in hypotheses])
        analyses = [Analysis(lemma, tags, p) for (lemma, tags, _), p in zip(hypotheses, probabilities, strict=True)]
        return sorted(analyses, key=lambda analysis: -analysis.p)

    def _with_attested(self, form: str, ranked: list[Analysis]) -> list[Analysis]:
        """The tables' own analyses rank with the best guess, and guesses of other lemmas well below."""
        attested = {(row.lemma, row.tags): None for row in self.inflector.tables.by_form.get(form, ())}
        if not attested:
            return ranked
        lemmas = {lemma for lemma, _ in attested}
        merged = [Analysis(lemma, tags, ranked[0].p, True) for lemma, tags in attested] + [
            guess._replace(p=guess.p if guess.lemma in lemmas else guess.p / 10)
            for guess in ranked
            if (guess.lemma, guess.tags) not in attested
        ]
        total = sum(analysis.p for analysis in merged)
        return sorted((analysis._replace(p=analysis.p / total) for analysis in merged), key=lambda a: -a.p)

    def _best_of_each_lemma(
        self, proposer: Proposer, proposed: dict[Query, dict[str, float]]
    ) -> dict[Query, list[Hypothesis]]:
        """For the queries with a choice of lemmas."""
        queries = [query for query, scores in proposed.items() if len(scores) > 1]
        found = proposer.hypotheses(queries, [proposed[query] for query in queries], _TAGS_TO_LEMMATIZE)
        results = {}
        for query, hypotheses in zip(queries, found, strict=True):
            probabilities = self._analysis_reranker.probabilities([hypothesis.features for hypothesis in hypotheses])
            worst_first = sorted(zip(hypotheses, probabilities, strict=True), key=lambda item: item[1])
            results[query] = list({hypothesis.lemma: hypothesis for hypothesis, _ in worst_first}.values())
        return results

    def _tune_analysis(self, proposer: Proposer, tables: Tables, held_out: Sequence[Inflection]) -> None:
        forms = list(dict.fromkeys(row.form for row in held_out))
        queries = [Query(form) for form in forms[:: len(forms) // _MOST_TUNING_FORMS + 1]]
        golds = [{(row.lemma, row.tags) for row in tables.by_form[query.form]} for query in queries]
        found = proposer.hypotheses(queries, proposer.lemmas(queries), _TAGS_TO_ANALYZE)
        self._analysis_reranker = self._analysis_reranker.fit(
            Trial(min(gold)[0], [h.features for h in hypotheses], [(h.lemma, h.tags) in gold for h in hypotheses])
            for hypotheses, gold in zip(found, golds, strict=True)
        )
        # An incomplete table cannot say that an analysis is wrong, and would tune the thresholds too high.
        trials = [
            (self._rank(hypotheses), gold)
            for hypotheses, gold in zip(found, golds, strict=True)
            if all(tables.is_complete(lemma) for lemma, _ in gold)
        ]
        if len(trials) >= _LEAST_TUNING_FORMS:
            grid = [Thresholds(*pair) for pair in product((0.7, 0.5, 0.3, 0.9, 1.0), (0.15, 0.05, 0.3, 0.5))]
            self.thresholds = max(grid, key=lambda thresholds: _f_score(thresholds, trials))

    def _tune_lemmas(self, proposer: Proposer, held_out: Sequence[Inflection]) -> None:
        tables = proposer.inflector.tables
        lemma_of = {Query(form, lexical=tables.lexical(tags)): lemma for lemma, form, tags in held_out}
        proposed = dict(zip(lemma_of, proposer.lemmas(list(lemma_of)), strict=True))
        self._lemma_reranker = self._lemma_reranker.fit(
            Trial(lemma_of[query], [h.features for h in hypotheses], [h.lemma == lemma_of[query] for h in hypotheses])
            for query, hypotheses in self._best_of_each_lemma(proposer, proposed).items()
        )

    def _state(self) -> State:
        inflector, inflector_arrays = self.inflector._state()
        lemmatizer, lemmatizer_arrays = self._proposer.lemmatizer.state()
        return {
            "inflector": inflector,
            "lemmatizer": lemmatizer,
            "headwords": list(self._proposer.headwords),
            "analysis_weights": self._analysis_reranker.weights,
            "lemma_weights": self._lemma_reranker.weights,
            "thresholds": self.thresholds,
        }, nest("inflector", inflector_arrays) | nest("lemmatizer", lemmatizer_arrays)

    @classmethod
    def _restore(cls, meta: dict[str, Any], arrays: Arrays) -> Self:
        inflector = Inflector._restore(meta["inflector"], unnest("inflector", arrays))
        lemmatizer = Transducer.restore(meta["lemmatizer"], unnest("lemmatizer", arrays))
        self = cls(inflector.settings)
        self._proposer = Proposer(inflector, lemmatizer, meta["headwords"])
        self._analysis_reranker = Reranker(meta["analysis_weights"])
        self._lemma_reranker = Reranker(meta["lemma_weights"])
        self.thresholds = Thresholds(*meta["thresholds"])
        return self


def _f_score(thresholds: Thresholds, trials: Sequence[tuple[list[Analysis], set[tuple[str, str]]]]) -> float:
    precision = recall = 0.0
    for ranked, gold in trials:
        kept = thresholds.apply(ranked)
        right = sum((analysis.lemma, analysis.tags) in gold for analysis in kept)
        precision += right / len(kept)
        recall += right / len(gold)
    return precision * recall / (precision + recall) if recall else 0.0
