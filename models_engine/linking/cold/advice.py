"""When the ranker asks the cold start, and how it reads the answer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.cold.model import ColdStart
from models_engine.linking.data import Sentence
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, group_sum
from models_engine.linking.ranker.lexicon import Lexicon
from models_engine.linking.ranker.points import without_points
from models_engine.linking.ranker.text import Forms, Text

MOST_LINKS = 5000
"""With more, the links teach all that unlinked text could."""
_LEAST_UNLINKED = 200
_LEAST_P = 1e-4
_NEEDS_AN_ENTRY = 0.3
"""Of the probability that no vote takes, so much is for a new headword, and the rest for an entry not thought of."""
_GUESS_IN_LINKS = 0.25
"""Against the links of a form, and its listings in the dictionary, the guess counts as this much of one."""
_SHARE_IN_TRAINING = 0.6
"""Links can tell how far each kind of evidence holds, so training starts from this much of both priors."""


def cold_start(sentences: Sequence[Sentence], lexicon: Lexicon, folding: Folding) -> ColdStart | None:
    """One learned from these sentences, if they have few links and there is a dictionary."""
    links = sum(word.label is not None for sentence in sentences for word in sentence)
    if links > MOST_LINKS or not lexicon.has_dictionary or sum(map(len, sentences)) - links < _LEAST_UNLINKED:
        return None
    text = Text.of(sentences, folding)
    if lexicon.ignores_points:
        text = replace(text, forms=Forms(without_points(text.forms.raw, folding), text.forms.keys))
    return ColdStart.learn(text, lexicon)


def cold_values(votes: Mapping[str, Floats], is_nothing: Flags, starts: Ints) -> dict[str, Floats]:
    """Features of every candidate, from the `votes` of each source. "cold" is a whole answer: a log probability."""
    new = votes["new"] + votes["transducer_new"]
    left, all_new = np.maximum(1 - group_sum(votes["cold"], starts), 0), group_sum(new, starts)
    for_new = _NEEDS_AN_ENTRY * (all_new > 0)
    guess = votes["cold"] + left * np.where(is_nothing, 1 - for_new, for_new * new / np.where(all_new > 0, all_new, 1))
    links = (votes["form"] + votes["key"]) / 2 + votes["listed"]
    p = (links + _GUESS_IN_LINKS * guess) / (group_sum(links, starts) + _GUESS_IN_LINKS)
    return {"cold": np.log(p + _LEAST_P), "cold_guess": guess}


def cold_prior(names: Sequence[str], usual: Floats, *, will_train: bool) -> Floats:
    """The ranker's weights before training, in place of its `usual` ones."""
    own = np.array([name == "cold" for name in names], float)
    return _SHARE_IN_TRAINING * (own + usual) if will_train else own
