"""The probability of a target, summed over every sequence of edits that writes it.

A state is how many letters have been read and written. From it the transducer may delete the next letter, copy it, or
insert any letter. Deleting the `EDGE` after the source ends the word.
"""

import numpy as np
from numba import njit

from models_engine.transduction.neural.lstm import Values
from models_engine.transduction.neural.vocabulary import EDGE, UNKNOWN, Numbers

DELETE, COPY = EDGE, UNKNOWN
"""Any other action inserts the letter of that number; these two numbers are never inserted."""


@njit(cache=True, nogil=True)
def turn_into_gradient(
    actions: Values, sources: Numbers, source_lengths: Numbers, targets: Numbers, target_lengths: Numbers
) -> float:
    """The negative log likelihood of the targets, by the forward-backward algorithm.

    `actions` (read × written × word × action) comes in as unnormalised probabilities, and goes out as the gradient of
    their logarithms.
    """
    loss = 0.0
    for word in range(len(source_lengths)):
        n, m = source_lengths[word], target_lengths[word]
        totals = np.ones((n + 1, m + 1))
        delete, copy, insert = np.zeros((n + 1, m + 1)), np.zeros((n + 1, m + 1)), np.zeros((n + 1, m + 1))
        before, after = np.zeros((n + 2, m + 2)), np.zeros((n + 2, m + 2))
        before[0, 0] = after[n + 1, m] = 1.0
        for i in range(n + 1):
            for j in range(m + 1):
                row = actions[i, j, word]
                totals[i, j] = row.sum()
                delete[i, j] = row[DELETE] / totals[i, j]
                if j < m:
                    insert[i, j] = row[targets[j, word]] / totals[i, j]
                    if sources[i, word] == targets[j, word]:
                        copy[i, j] = row[COPY] / totals[i, j]
                before[i + 1, j] += before[i, j] * delete[i, j]
                before[i, j + 1] += before[i, j] * insert[i, j]
                before[i + 1, j + 1] += before[i, j] * copy[i, j]
        likelihood = max(before[n + 1, m], 1e-300)
        loss -= np.log(likelihood)
        actions[n + 1 :, :, word] = 0
        actions[:, m + 1 :, word] = 0
        for i in range(n, -1, -1):
            for j in range(m, -1, -1):
                deleted, inserted = delete[i, j] * after[i + 1, j], insert[i, j] * after[i, j + 1]
                copied = copy[i, j] * after[i + 1, j + 1]
                after[i, j] = deleted + inserted + copied
                share, row = before[i, j] / likelihood, actions[i, j, word]
                # States that next to no path visits would fill the arrays with subnormal numbers, which are slow.
                if share * after[i, j] < 1e-12:
                    row[:] = 0
                    continue
                row *= share * after[i, j] / totals[i, j]
                row[DELETE] -= share * deleted
                row[COPY] -= share * copied
                if j < m:
                    row[targets[j, word]] -= share * inserted
    return loss
