"""The random field against a sum over every path."""

import numpy as np
import pytest

from models_engine.linking import lattice as field
from models_engine.linking.lattice import ABSENT, Examples, Lattice, RandomField

PRIOR = np.array([0.3, -0.2])
SLOTS = 64


def random_lattice(random):
    """Four positions, with two kinds of node on every span of one or two."""
    spans = [(start, end) for start in range(4) for end in (start + 1, start + 2) if end <= 4]
    place = np.repeat(np.arange(len(spans)), 2)
    start, end = np.array(spans)[place].T
    kind = np.concatenate([random.choice(4, 2, replace=False) for _ in spans])
    traits = np.array([[10, 0, 2], [11, 0, 3], [12, 1, 2], [13, 1, ABSENT]])
    values, seen = random.normal(size=(len(place), 2)) / 2, random.integers(0, 5, (len(spans), 3))
    return Lattice(np.array([0, len(place)]), start, end, place, kind, values, seen, traits).compact()


def paths(lattice, weights):
    """Each path's nodes and score."""
    slots = np.zeros(100, np.int64)
    nodes, scores, pairs, pair_scores = field._scored(
        lattice, 0, np.ones(len(lattice.start), bool), PRIOR, weights, 0, 0, slots
    )
    assert len(nodes) == len(lattice.start)
    open_, whole = [([node], scores[node]) for node in np.flatnonzero(lattice.start == 0)], []
    while open_:
        path, score = open_.pop()
        if lattice.end[path[-1]] == 4:
            whole.append((path, score))
        for (before, after), pair_score in zip(pairs, pair_scores, strict=True):
            if before == path[-1]:
                open_.append(([*path, after], score + pair_score + scores[after]))
    return whole


@pytest.mark.parametrize("seed", range(3))
def test_marginals_are_sums_over_paths(seed):
    random = np.random.default_rng(seed)
    lattice, weights = random_lattice(random), random.normal(size=2 + SLOTS).astype(np.float32) / 8
    expected, every = np.zeros(len(lattice.start)), paths(lattice, weights.astype(float))
    assert len(every) == 2**4 + 3 * 2**3 + 2**2
    for path, score in every:
        expected[path] += np.exp(score)
    expected /= sum(np.exp(score) for _, score in every)
    assert RandomField(PRIOR, weights).marginals(lattice) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("seed", range(2))
def test_the_gradient_is_that_of_the_log_likelihood(seed):
    random = np.random.default_rng(seed)
    lattice, weights = random_lattice(random), random.normal(size=2 + SLOTS) / 8
    right = (np.arange(len(lattice.start)) % 2 == 0) | (lattice.start == 3)

    def loss(weights):
        every = paths(lattice, weights)
        allowed = [score for path, score in every if right[path].all()]
        return np.logaddexp.reduce([score for _, score in every]) - np.logaddexp.reduce(allowed)

    numeric = [(loss(weights + step) - loss(weights - step)) / 2e-5 for step in np.eye(len(weights)) * 1e-5]
    # With huge sums of squares, and a rate to match, a step of AdaGrad is the plain gradient.
    stepped, squares = weights.copy(), np.full(len(weights), 1e12)
    field._train(lattice, right, np.array([0]), PRIOR, stepped, squares, 1e6, 0.0, 0, 0.0)
    assert weights - stepped == pytest.approx(numeric, abs=1e-5)


def test_training_makes_the_allowed_path_likely():
    lattice = random_lattice(np.random.default_rng(0))
    right = (np.arange(len(lattice.start)) % 2 == 0) & (lattice.end - lattice.start == 1)
    p = RandomField.fit([Examples(lattice, right)], PRIOR, rate=0.3, epochs=30, dropout=0.1).marginals(lattice)
    assert p[right].min() > 0.8
