"""Measure the cold start on linked corpora whose links it is not shown, and fit its weights on them all.

    python -m benchmarks.cold_start [--fit] CORPUS[,DICTIONARY] ...

Without a dictionary, the corpus's lemmas stand in for one. With --fit, each corpus is also scored by weights that
were fitted on the others alone.
"""

import argparse
from collections.abc import Sequence

import numpy as np

from headword.commands._linking import load_dictionary, load_sentences
from models_engine.common.conditional_logit import fit_conditional_logit
from models_engine.common.folding import Folding
from models_engine.linking.cold.model import PASSES, Study
from models_engine.linking.cold.weighing import NO_ENTRY, WEIGHTS, Candidates, Votes
from models_engine.linking.data import Lexeme
from models_engine.linking.inventory import Inventory
from models_engine.linking.ranker.arrays import Floats, Ints, distinct, mix, ranks
from models_engine.linking.ranker.lexicon import prepare
from models_engine.linking.ranker.tables import Counts
from models_engine.linking.ranker.text import Text

_TOKEN_POWER = 0.8
"""A few very frequent forms must not decide the weights."""
_RARE, _ONE_RARE_IN = 3, 8
_PENALTY = 1e-4
_SURE = 0.95


class Corpus:
    """Homographs count as one headword."""

    def __init__(self, name: str) -> None:
        self.name, _, path = name.partition(",")
        dictionary, folding = load_dictionary(path or None), Folding()
        sentences = load_sentences(self.name, dictionary, needs_links=True)
        lemmas = [label.lemma if label else "" for sentence in sentences for _, label in sentence]
        dictionary = dictionary or [Lexeme(lemma, lemma) for lemma in sorted(set(lemmas) - {""})]
        lexicon = prepare(Text.of([], folding), Inventory.collect([], dictionary), dictionary, folding).lexicon
        self.study = Study(Text.of(sentences, folding), lexicon)
        numbers = {lexeme.headword: number for number, lexeme in enumerate(dictionary)}
        self._headword = np.array([*(numbers[lexeme.headword] for lexeme in dictionary), NO_ENTRY])
        judged = (self.study.form >= 0) & np.array([bool(lemma) for lemma in lemmas])
        form, right = self.study.form[judged], np.array([numbers.get(lemma, NO_ENTRY) for lemma in lemmas])[judged]
        self._links, self._listed = Counts.of(mix(form, right)), np.count_nonzero(right != NO_ENTRY)
        self._counts = np.bincount(form, minlength=len(self.study.forms))

    def examples(self, candidates: Candidates, weights: dict[str, float]) -> tuple[Floats, Ints, Floats, Floats]:
        """Features, sizes, targets and weights, for the frequent forms and a sample of the rare."""
        form, counts = candidates.form, self._counts
        pair = mix(form, self._headword[candidates.entry])
        # Where several candidates are right, they share the links as the `weights` so far would have it.
        p, place = candidates.probabilities(weights), distinct(pair)[1]
        links = self._links[pair] * p / np.bincount(place, p)[place]
        links[candidates.entry == NO_ENTRY] += counts - np.bincount(form, links)
        kept = (counts > _RARE) | ((counts > 0) & (np.arange(len(counts)) % _ONE_RARE_IN == 0))
        weight, rows = (counts**_TOKEN_POWER * np.where(counts > _RARE, 1, _ONE_RARE_IN))[kept], kept[form]
        return candidates.values[rows], np.bincount(form)[kept], links[rows] / counts[form[rows]], weight / weight.sum()

    def report(self, votes: Votes) -> str:
        form, headword, p = Votes.of(votes.form, self._headword[votes.entry], votes.p)
        rank, right, words = ranks(form, p), self._links[mix(form, headword)], self._counts[form]
        first, total = rank == 0, self._counts.sum()
        sure = first & (p >= _SURE)
        shares = {
            "first": right[first].sum() / self._listed,
            "top five": right[rank < 5].sum() / self._listed,
            "mean p less share right": (p * words - right)[first].sum() / total,
            "sure": words[sure].sum() / total,
            "of those right": right[sure].sum() / max(words[sure].sum(), 1),
        }
        return ", ".join(f"{name} {share:.1%}" for name, share in shares.items())


def fitted(corpora: Sequence[tuple[Corpus, Candidates]], weights: dict[str, float]) -> dict[str, float]:
    parts = zip(*(corpus.examples(candidates, weights) for corpus, candidates in corpora), strict=True)
    features, sizes, targets, weight = map(np.concatenate, parts)
    prior = np.zeros(len(WEIGHTS))
    found = fit_conditional_logit(
        features.astype(float), sizes, targets, prior=prior, l2=_PENALTY, sample_weight=weight
    )
    return dict(zip(WEIGHTS, found.round(2).tolist(), strict=True))


def measure(corpora: Sequence[Corpus], fit: bool) -> None:
    weights = WEIGHTS
    for _ in range(PASSES):
        described = [(corpus, corpus.study.candidates()) for corpus in corpora]
        weights = fitted(described, weights) if fit else weights
        for corpus, candidates in described:
            corpus.study.votes = candidates.votes(weights)
    for corpus, candidates in described:
        print(f"{corpus.name}\n  {corpus.report(corpus.study.votes)}")
        if fit and (others := [pair for pair in described if pair[0] is not corpus]):
            print(f"  {corpus.report(candidates.votes(fitted(others, weights)))} (last pass by the others' weights)")
    if fit:
        print(weights)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="+", metavar="CORPUS[,DICTIONARY]")
    parser.add_argument("--fit", action="store_true")
    args = parser.parse_args()
    measure([Corpus(name) for name in args.corpora], args.fit)
