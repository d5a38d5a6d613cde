"""Predict a word's forms from the classes, the transducer and the unlinked text together.

A conditional logit weighs their candidates against each other and against "none of these". Its weights are fitted on
cells that neither model has seen, so its probabilities hold for a cell that turns up next.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from models_engine.classes import InflectionalLexicon
from models_engine.classes.tables import Table, spelling_of
from models_engine.common.conditional_logit import fit_conditional_logit

if TYPE_CHECKING:
    from models_engine.inflection import Inflector

SURE_ENOUGH = 0.9
"""A form below this probability is doubtful, and is shown only when asked for."""
STARTING_WEIGHTS = {
    "classes": 0.4,
    "classes, near 1": 0.4,
    "transducer": 0.4,
    "transducer, near 1": 0.2,
    "first of both": 0.5,
    "in the unlinked text": 1.5,
    "none": 0.0,
    "none, for a word with no known form": 0.3,
}
_L2 = 3.0
"""How strongly the weights are drawn to their starting values."""
_FLOOR = 0.02
"""Added before a logarithm, so that neither model can veto a form or vouch for it alone."""
_FORMS_OF_EACH = 3


class Request(NamedTuple):
    lemma: str
    pos: str
    tags: str
    known: Table
    """The word's other forms, which may be newer than the models."""


class Prediction(NamedTuple):
    form: str
    p: float


class Candidates(NamedTuple):
    forms: list[str]
    features: NDArray[np.float64]
    """A row for each form, and a last one for none of them."""
    by_classes: str
    by_transducer: str


class FormPredictor:
    def __init__(
        self,
        lexicon: InflectionalLexicon,
        inflector: "Inflector | None",
        unlinked: Callable[[Collection[str]], Collection[str]],
        weights: Mapping[str, float] = STARTING_WEIGHTS,
    ) -> None:
        """`unlinked` tells which of some forms stand in the text without a link."""
        self._lexicon, self._inflector, self._unlinked = lexicon, inflector, unlinked
        self.weights = dict(weights)

    def predict(self, requests: Sequence[Request]) -> list[Prediction]:
        return list(map(self.choose, self.candidates(requests)))

    def fit(self, candidates: Sequence[Candidates], answers: Sequence[Collection[str]]) -> None:
        """`answers` are the right forms for each."""
        targets = []
        for each, answer in zip(candidates, answers, strict=True):
            right = [form in answer for form in each.forms]
            targets.append(np.array([*right, not any(right)]) / max(sum(right), 1))
        weights = fit_conditional_logit(
            np.concatenate([each.features for each in candidates]),
            np.array([len(each.features) for each in candidates]),
            np.concatenate(targets),
            prior=np.array(list(STARTING_WEIGHTS.values())),
            l2=_L2,
        )
        self.weights = dict(zip(STARTING_WEIGHTS, weights.round(4).tolist(), strict=True))

    def choose(self, candidates: Candidates) -> Prediction:
        masses = np.exp(candidates.features @ [self.weights[name] for name in STARTING_WEIGHTS])
        best = int(masses[:-1].argmax())
        return Prediction(candidates.forms[best], float(masses[best] / masses.sum()))

    def candidates(self, requests: Sequence[Request]) -> list[Candidates]:
        by_classes = [self._lexicon.alternatives(r.lemma, r.tags, r.pos, r.known) for r in requests]
        by_transducer = by_classes
        if self._inflector:
            answers = self._inflector.predict(((spelling_of(r.lemma), r.tags) for r in requests), _FORMS_OF_EACH)
            by_transducer = [{answer.form: answer.p for answer in found} for found in answers]
        forms = [
            list(dict.fromkeys([*list(first)[:_FORMS_OF_EACH], *list(second)[:_FORMS_OF_EACH]]))
            for first, second in zip(by_classes, by_transducer, strict=True)
        ]
        in_text = self._unlinked({form for own in forms for form in own})
        found = []
        for request, own, first, second in zip(requests, forms, by_classes, by_transducer, strict=True):
            favourites = next(iter(first)), next(iter(second))
            # A spelling that the word has in another cell stands in the text whether or not it is right here.
            elsewhere = {spelling_of(request.lemma), *request.known.values()}
            rows = [
                [
                    *_odds(first.get(form, 0)),
                    *_odds(second.get(form, 0)),
                    favourites == (form, form),
                    form in in_text and form not in elsewhere,
                    0,
                    0,
                ]
                for form in own
            ]
            none = [0] * (len(STARTING_WEIGHTS) - 2) + [1, not request.known]
            found.append(Candidates(own, np.array([*rows, none], np.float64), *favourites))
        return found


def _odds(probability: float) -> tuple[float, float]:
    """The two halves of the log odds, so that each end of the scale can be corrected by itself."""
    return math.log(probability + _FLOOR), -math.log(1 + _FLOOR - probability)
