"""Every gradient that the ranker computes by hand, against finite differences; and its trees against scikit-learn's."""

import numpy as np
import pytest
from scipy.optimize import approx_fprime
from scipy.special import log_softmax
from sklearn.ensemble import HistGradientBoostingClassifier

from models_engine.linking.ranker import network, trees
from models_engine.linking.ranker.linear import Answers, Choices, Linear


@pytest.mark.parametrize("seed", range(3))
def test_backpropagation(seed):
    random, starts, width = np.random.default_rng(seed), np.array([0, 2, 5, 9]), 4
    batch = network.Examples(
        random.normal(size=(9, width)), random.normal(size=9), starts, np.array([1, 0, 3]), np.array([1, 0.5, 2])
    )

    def loss(weights):
        first, second, output = network._Layers.within(weights)
        units = np.maximum(np.maximum(batch.inputs @ first[:-1] + first[-1], 0) @ second[:-1] + second[-1], 0)
        scores = np.split(batch.scores + units @ output, starts[1:-1])
        return -batch.weight @ [log_softmax(each)[right] for each, right in zip(scores, batch.right, strict=True)]

    weights = random.normal(scale=0.15, size=network._Layers.size(width))
    gradient = np.zeros_like(weights)
    network._backpropagate(network._Layers.within(weights), batch, network._Layers.within(gradient))
    assert np.abs(gradient).max() > 0.1
    assert gradient == pytest.approx(approx_fprime(weights, loss, 1e-7), abs=1e-5)


@pytest.mark.parametrize("seed", range(3))
def test_a_step_of_the_linear_ranker_follows_its_gradient(seed):
    random, rate, weight, right = np.random.default_rng(seed), 0.1, 1.5, 2
    values, prior = random.normal(size=(4, 3)).astype(np.float32), random.normal(scale=0.3, size=3)
    choices = Choices.without_context(np.array([0]), np.array([4]), np.arange(4, dtype=np.int32)[:, None], values)
    answers = Answers(choices, np.array([right]), np.array([weight], np.float32), fold=0)
    stepped = Linear.fit([answers], prior, rate=rate, epochs=1).final()

    def loss(weights):
        """Three weights for the values, then one for each option's own hashed feature."""
        return -weight * log_softmax(values @ weights[:3] + weights[3:])[right]

    before = np.concatenate([prior, np.zeros(4)])
    gradient = approx_fprime(before, loss, 1e-7)
    after = np.concatenate([stepped.weights[:, 0], stepped.scores(choices._replace(values=0 * values))])
    assert after == pytest.approx(before - rate * gradient / np.sqrt(1 + gradient**2), abs=1e-5)


def test_trees_as_arrays_predict_what_scikit_learn_does():
    random = np.random.default_rng(0)
    inputs = np.hstack([random.normal(size=(1500, 3)), random.integers(3, size=(1500, 2))]).astype(np.float32)
    is_right = inputs[:, 0] * inputs[:, 3] + inputs[:, 1] + random.normal(size=1500) > 1
    bins, edges = trees._binned(inputs)
    booster = HistGradientBoostingClassifier(max_iter=8, max_depth=trees._DEPTH).fit(bins, is_right)
    assert np.exp(trees.Trees.of(booster, edges)(inputs)) == pytest.approx(booster.predict_proba(bins)[:, 1], abs=1e-5)
