"""How likely an entry is to occur in a text, going by the dictionary alone."""

import numpy as np

from models_engine.common.conditional_logit import fit_conditional_logit
from models_engine.linking.ranker.arrays import Floats, columns, spans
from models_engine.linking.ranker.lexicon import Lexicon
from models_engine.linking.ranker.tables import Counts

_SHORTEST_FAMILY_STEM = 3
_PENALTY = 20.0


class Commonness:
    """A log-linear model. Common words are short, have many meanings and plain glosses, and enter into compounds."""

    def __init__(self, lexicon: Lexicon) -> None:
        listed = np.arange(lexicon.inventory.listed)
        headwords = lexicon.headwords.keys.take(listed)
        lengths = headwords.lengths
        word, start = spans(np.ones(len(listed), int), np.maximum(lengths - _SHORTEST_FAMILY_STEM, 0))
        compounds = Counts.of(headwords.part(word, start, lengths[word]))[headwords.hashes]
        features = [
            (0.5, lexicon.glosses.meanings[listed]),
            (0.2, lexicon.glosses.plainness[listed]),
            (0.0, lexicon.glosses.meanings[listed] > 0),
            (0.5, np.log1p(compounds)),
            (0.0, np.log1p(lexicon.family[listed])),
            (0.0, np.minimum(lengths, 14) / 2),
            (0.0, lengths < _SHORTEST_FAMILY_STEM),
            (-0.5, lexicon.homograph[listed] > 1),
            (0.0, [headword[:1].isupper() for headword in lexicon.inventory.headwords[: len(listed)]]),
        ]
        self._prior = np.array([weight for weight, _ in features])
        self._features = columns([column for _, column in features], np.float64)

    def before_reading(self) -> Floats:
        return self._probabilities(self._prior)

    def fitted(self, occurs: Floats) -> Floats:
        """Given how sure it is that each entry occurs."""
        total = occurs.sum() + 1e-9
        sizes, l2 = np.array([len(occurs)]), _PENALTY / total
        return self._probabilities(
            fit_conditional_logit(self._features, sizes, occurs / total, prior=self._prior, l2=l2)
        )

    def _probabilities(self, weights: Floats) -> Floats:
        scores = self._features @ weights
        odds: Floats = np.exp(scores - scores.max())
        return odds / float(odds.sum())
