import math
import random

import numpy as np
import pytest

from models_engine.transduction.neural.ensemble import Ensemble
from models_engine.transduction.neural.network import Noise, Shape, initial_weights, loss_and_gradient
from models_engine.transduction.neural.search import search
from models_engine.transduction.neural.vocabulary import Vocabulary
from models_engine.transduction.transducer import Source

SOURCES, TAGS, TARGETS = ["ܟܬܒ", "ܩܡ", "", "ܟܟ"], ["V;1", "V;2;PL", "V", "N"], ["ܐܟܬܘܒ", "ܩ", "ܘ", "ܟܟܟ"]
VOCABULARY = Vocabulary.learn([*SOURCES, *TARGETS], TAGS)


def loss_of(weights, sources=SOURCES, tags=TAGS, targets=TARGETS, noise=0.0):
    batch = VOCABULARY.encode(sources), VOCABULARY.encode_tags(tags), VOCABULARY.encode(targets)
    return loss_and_gradient(weights, *batch, Noise(np.random.default_rng(1), noise, noise))


def test_the_gradient_of_every_weight_agrees_with_finite_differences():
    generator = np.random.default_rng(0)
    weights = {
        name: values + generator.normal(0, 0.3, values.shape)
        for name, values in initial_weights(VOCABULARY, Shape(3, 4, 5, 6), generator).items()
    }
    _, gradient = loss_of(weights, noise=0.2)
    for name, values in weights.items():
        step = generator.normal(0, 1e-6, values.shape)
        above, below = (loss_of(weights | {name: values + sign * step}, noise=0.2)[0] for sign in (1, -1))
        assert (gradient[name] * step).sum() == pytest.approx((above - below) / 2, rel=1e-4), name


def test_the_search_gives_each_output_the_probability_that_training_gives_it():
    weights = initial_weights(VOCABULARY, Shape(3, 4, 5, 6), np.random.default_rng(0))
    found = search([weights], VOCABULARY, VOCABULARY.encode(SOURCES), VOCABULARY.encode_tags(TAGS), 6, 3)
    for source, tags, outputs in zip(SOURCES, TAGS, found, strict=True):
        assert len(outputs) > 1
        assert sum(map(math.exp, outputs.values())) <= 1
        for output, score in outputs.items():
            assert score == pytest.approx(-loss_of(weights, [source], [tags], [output])[0], abs=1e-4)


def test_a_tag_never_seen_whole_is_read_by_its_parts_and_a_letter_never_seen_is_copied():
    prefixes, suffixes = {"A": "ܢ", "B": "ܬ", "C": ""}, {"X": "ܘܢ", "Y": "ܝ", "Z": ""}
    cells = [(first, second) for first in prefixes for second in suffixes if (first, second) != ("B", "X")]
    generator = random.Random(0)
    rows = [("".join(generator.sample("ܒܓܕܙܚܛܟܠܡܣܦܩܪܫ", 3)), *cells[at % len(cells)]) for at in range(56)]
    sources = [Source(root, f"{first};{second}") for root, first, second in rows]
    ensemble = Ensemble(1).fit(sources, [prefixes[first] + root + suffixes[second] for root, first, second in rows])
    asked = [Source("ܩܛܠ", "X;B"), Source("ܨܠܒ", "A;Y"), Source("ܒ" * 500, "A;Y")]
    answers = ensemble.predict(asked)
    assert [list(found) for found in answers] == [["ܬܩܛܠܘܢ"], ["ܢܨܠܒܝ"], []]
    assert Ensemble.restore(*ensemble.state()).predict(asked) == answers
