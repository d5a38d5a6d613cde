import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import log_softmax

from models_engine.common.conditional_logit import fit_conditional_logit


@pytest.mark.parametrize("seed", range(5))
def test_newton_finds_the_minimum_that_numerical_gradients_find(seed):
    random = np.random.default_rng(seed)
    sizes = random.integers(1, 6, 30)
    examples = [(3 * random.normal(size=(size, 4)), random.dirichlet(np.ones(size))) for size in sizes]
    prior, sample_weight = random.normal(size=4), random.uniform(0.1, 2, len(sizes))

    def loss(weights):
        losses = [-targets @ log_softmax(rows @ weights) for rows, targets in examples]
        return sample_weight @ losses + 1.5 * ((weights - prior) ** 2).sum()

    features, targets = map(np.concatenate, zip(*examples, strict=True))
    found = fit_conditional_logit(features, sizes, targets, prior=prior, l2=3.0, sample_weight=sample_weight)
    assert found == pytest.approx(minimize(loss, prior).x, abs=1e-4)
