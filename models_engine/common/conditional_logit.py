"""The conditional logit model: a softmax over each example's own candidates, with one weight for each feature.

scikit-learn's logistic regression has neither a varying set of candidates nor a prior mean other than zero.
"""

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

_MOST_NEWTON_STEPS = 25
_TOLERANCE = 1e-4
"""Fitting ends once no weight moves by this much."""
_SMALLEST_STEP = 1e-6


def fit_conditional_logit(
    features: NDArray[np.float64],
    sizes: NDArray[np.int64],
    targets: Vector,
    *,
    prior: Vector,
    l2: float,
    sample_weight: Vector | None = None,
) -> Vector:
    """The weights of least cross-entropy plus `l2 / 2 * |weights - prior|²`, by Newton's method with backtracking.

    `features` has a row for each candidate; `sizes` says how many in turn belong to each example. The `targets` of
    one example sum to 1.
    """
    example_weight = np.ones(len(sizes)) if sample_weight is None else sample_weight
    row_weight = example_weight.repeat(sizes)
    starts = np.cumsum(sizes) - sizes

    def log_probabilities(weights: Vector) -> Vector:
        scores = features @ weights
        return np.asarray(scores - np.logaddexp.reduceat(scores, starts).repeat(sizes))

    def loss(weights: Vector) -> float:
        return float(l2 / 2 * ((weights - prior) ** 2).sum() - (targets * row_weight) @ log_probabilities(weights))

    weights = prior
    for _ in range(_MOST_NEWTON_STEPS):
        probabilities = np.exp(log_probabilities(weights))
        weighted = features * probabilities[:, None]
        means = np.add.reduceat(weighted, starts)
        gradient = features.T @ ((probabilities - targets) * row_weight) + l2 * (weights - prior)
        hessian = (features.T * row_weight) @ weighted - (means.T * example_weight) @ means + l2 * np.eye(len(prior))
        step, before = np.linalg.solve(hessian, gradient), loss(weights)
        while loss(weights - step) > before and abs(step).max() > _SMALLEST_STEP:
            step /= 2
        weights = weights - step
        if abs(step).max() < _TOLERANCE:
            break
    return weights
