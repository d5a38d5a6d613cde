"""Gradient-boosted trees, fitted by scikit-learn and kept as arrays, so that ranking does not import it."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, compiled
from models_engine.linking.ranker.network import Examples, Inputs

_DEPTH, _LEAVES, _BINS = 7, 31, 48
_TOTAL_RATE = 10.0
"""The learning rate times the number of trees, so that fewer trees are a rougher version of the same model."""
_SETTINGS = {"min_samples_leaf": 40, "l2_regularization": 5.0, "max_features": 0.3}
"""Chosen on works withheld from training files. The words of one form are much alike, so leaves must be broad."""
_PLAINLY_WRONG, _PLAINLY_RIGHT, _PLAIN_ONE_IN = -4.0, -0.05, 5
"""Candidates that the linear stages judge rightly beyond these log probabilities are sampled, and weigh more."""
_ROWS_FOR_BINS = 10_000
_ROWS_AT_ONCE = 32
"""They go down a tree level by level, so that the processor follows several at once."""


def load_booster() -> Any:
    """scikit-learn's class. Importing it takes a second."""
    from sklearn.ensemble import HistGradientBoostingClassifier

    return HistGradientBoostingClassifier


@dataclass
class Trees:
    """A row for each tree. The children of node `n` are `2n + 1` and `2n + 2`, and every leaf is at full depth."""

    feature: Ints
    threshold: Floats
    leaves: Floats
    """Summed over the trees, the log odds that a candidate is right."""

    @classmethod
    def fit(cls, examples: Examples, count: int) -> Self:
        is_right = np.zeros(len(examples.inputs), bool)
        is_right[examples.starts[:-1] + examples.right] = True
        plain = np.where(is_right, examples.scores > _PLAINLY_RIGHT, examples.scores < _PLAINLY_WRONG)
        rows = np.flatnonzero(~plain | (np.random.default_rng(0).integers(_PLAIN_ONE_IN, size=len(plain)) == 0))
        weight = np.repeat(examples.weight, np.diff(examples.starts)) * np.where(plain, _PLAIN_ONE_IN, 1)
        bins, edges = _binned(examples.inputs[rows])
        booster = load_booster()(
            learning_rate=_TOTAL_RATE / count,
            max_iter=count,
            max_leaf_nodes=_LEAVES,
            max_depth=_DEPTH,
            max_bins=_BINS,
            early_stopping=False,
            random_state=0,
            **_SETTINGS,
        )
        return cls.of(booster.fit(bins, is_right[rows], sample_weight=weight[rows]), edges)

    @classmethod
    def of(cls, booster: Any, edges: Floats) -> Self:
        """From a fitted `HistGradientBoostingClassifier`, whose inputs were the numbers of the bins between `edges`.

        scikit-learn has no public way to read its trees, so a test holds these against its own predictions.
        """
        features, thresholds, leaves = [], [], []
        for [predictor] in booster._predictors:
            nodes, level, feature, threshold = predictor.nodes, np.zeros(1, np.int64), [], []
            for _ in range(_DEPTH):
                node = nodes[level]
                feature.append(node["feature_idx"])
                threshold.append(edges[node["feature_idx"], node["num_threshold"].astype(np.int64)])
                # Both children of a leaf are that leaf again.
                level = np.where(node["is_leaf"], level, [node["left"], node["right"]]).T.ravel()
            features.append(np.concatenate(feature))
            thresholds.append(np.concatenate(threshold))
            leaves.append(nodes["value"][level] + booster._baseline_prediction.item() / len(booster._predictors))
        return cls(np.array(features, np.uint16), np.array(thresholds, np.float32), np.array(leaves, np.float32))

    def __call__(self, inputs: Floats | Inputs) -> Floats:
        """The log probability that each row is a right candidate, whatever its rivals are."""
        log_p: Floats = -np.logaddexp(0, -_log_odds(*Inputs.of(inputs), self.feature, self.threshold, self.leaves))
        return log_p


def _binned(inputs: Floats) -> tuple[Floats, Floats]:
    """The number of each value's bin, and for each column the upper edges of its bins.

    scikit-learn would find the edges itself, but with weighted rows that takes longer than the boosting.
    """
    sample = inputs[:: len(inputs) // _ROWS_FOR_BINS + 1]
    edges = np.quantile(sample, np.arange(1, _BINS) / _BINS, axis=0, method="lower").T
    columns = [np.searchsorted(edge, column) for edge, column in zip(edges, inputs.T, strict=True)]
    return np.array(columns, np.float64).T, edges


@compiled
def _log_odds(
    shared: Floats, place: Ints, own: Floats, first_own: int, feature: Ints, threshold: Floats, leaves: Floats
) -> Floats:
    totals = np.zeros(len(place), np.float32)
    block, nodes = np.zeros((_ROWS_AT_ONCE, shared.shape[1]), np.float32), np.empty(_ROWS_AT_ONCE, np.uint64)
    for start in range(0, len(place), _ROWS_AT_ONCE):
        sums = totals[start : start + _ROWS_AT_ONCE]
        for row in range(len(sums)):
            _copy(shared[place[start + row]], block[row])
            _copy(own[start + row], block[row, first_own:])
        for tree in range(len(leaves)):
            features, thresholds = feature[tree], threshold[tree]
            nodes[:] = 0
            for _ in range(_DEPTH):
                for row in range(_ROWS_AT_ONCE):
                    node = nodes[row]
                    nodes[row] = node + node + np.uint64(1 + (block[row, features[node]] > thresholds[node]))
            for row in range(len(sums)):
                sums[row] += leaves[tree, nodes[row] - np.uint64(len(features))]
    return totals


@compiled
def _copy(source: Floats, target: Floats) -> None:
    """Numba's own assignment to a slice is slower."""
    for column in range(len(source)):
        target[column] = source[column]
