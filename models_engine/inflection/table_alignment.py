"""Find stems from the tables alone (Nicolai 2017, section 5.1.2).

Each form is aligned with a prefix tag, its table's stem and a suffix tag. Expectation-maximisation looks for the cuts
that leave few stems in each table and few affixes in each cell. The lemma counts as one more cell, whose stem is the
stemma. Unlike the thesis, a form's own share is left out of its stem's count: a table of two or three forms would
otherwise take each whole form for a stem.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from models_engine.common.tables import Inflection
from models_engine.linking.data import Segmentation

_LONGEST_PREFIX, _LONGEST_SUFFIX = 6, 14
_ITERATIONS = 12
_UNSHARED_STEM = 0.003
"""The pseudo-count of a stem that no other form of the table has."""
_STEMMA_BONUS = 50
"""Sharing the lemma's stem is worth a rarer affix: arbeit+ete beside arbeit+en, though most verbs have +te."""
_COMMON_STEM_BONUS, _WITNESSES_OF_A_STEM = 100, 4
"""The prior odds for a run of letters that a whole table shares, if it has at least so many forms."""
_LEMMA_CELL = "\tlemma"


def align_tables(rows: Sequence[Inflection]) -> tuple[list[Segmentation], dict[str, str]]:
    """The cut of each row's form, and each lemma's stemma."""
    lemmas = list(dict.fromkeys(row.lemma for row in rows))
    everything = [*rows, *(Inflection(lemma, lemma, _LEMMA_CELL) for lemma in lemmas)]
    spellings = Counter(row[:2] for row in everything)
    numbers: dict[str, int] = {}
    cuts_of = {(lemma, form): _cuts(lemma, form, numbers) for lemma, form in spellings}
    cuts = np.concatenate([cuts_of[row[:2]] for row in everything])
    sizes = np.array([len(cuts_of[row[:2]]) for row in everything])
    starts = np.cumsum(sizes) - sizes
    cells = np.array([numbers.setdefault(row.tags, len(numbers)) for row in everything]).repeat(sizes)
    # A spelling that fills several cells is still one witness to its stem.
    witness = np.array([1 / spellings[row[:2]] for row in everything]).repeat(sizes)
    is_lemma = np.arange(len(cuts)) >= starts[len(rows)]
    stems = cuts[:, 2]
    forms_of = {lemma: [lemma] for lemma in lemmas}
    for lemma, form in spellings:
        forms_of[lemma] += [form] * (form != lemma)
    common = [numbers.get(f"{numbers[lemma]}\t{_common_stem(forms)}", -1) for lemma, forms in forms_of.items()]
    prior = np.where(np.isin(stems, common), _COMMON_STEM_BONUS, 1)
    affixes = [(ids, np.unique(cells * len(numbers) + ids, return_inverse=True)[1]) for ids in (cuts[:, 3], cuts[:, 4])]

    shares = (1 / sizes).repeat(sizes)
    for _ in range(_ITERATIONS):
        scores = np.maximum(np.bincount(stems, shares * witness)[stems] - shares, 0) + _UNSHARED_STEM
        scores *= prior * (1 + _STEMMA_BONUS * np.bincount(stems, shares * is_lemma)[stems] * ~is_lemma)
        for anywhere, in_cell in affixes:
            elsewhere = (np.bincount(anywhere, shares)[anywhere] - shares + 0.01) / len(everything)
            scores *= np.maximum(np.bincount(in_cell, shares)[in_cell] - shares, 0) + elsewhere
        shares = scores / np.add.reduceat(scores, starts).repeat(sizes)

    best = [start + int(shares[start : start + size].argmax()) for start, size in zip(starts, sizes, strict=True)]
    found = [
        Segmentation(row.form[:start], row.form[start:end], row.form[end:])
        for row, (start, end) in zip(everything, cuts[best, :2].tolist(), strict=True)
    ]
    return found[: len(rows)], {lemma: cut.stem for lemma, cut in zip(lemmas, found[len(rows) :], strict=True)}


def _common_stem(forms: Sequence[str]) -> str:
    """The longest run of letters that a well-filled table has throughout, if it is most of the first form."""
    first = forms[0]
    if len(forms) >= _WITNESSES_OF_A_STEM:
        for length in range(len(first), len(first) // 2, -1):
            for start in range(min(_LONGEST_PREFIX, len(first) - length) + 1):
                if all(first[start : start + length] in form for form in forms):
                    return first[start : start + length]
    return ""


def _cuts(lemma: str, form: str, numbers: dict[str, int]) -> np.ndarray:
    """A row for each way to cut a form: the stem's start and end, and numbers for the stem, prefix and suffix."""

    def number(text: str) -> int:
        return numbers.setdefault(text, len(numbers))

    table, shortest = f"{number(lemma)}\t", max(1, min(len(form), len(lemma)) // 3)
    ends = [(end, number(form[end:])) for end in range(len(form), max(0, len(form) - _LONGEST_SUFFIX - 1), -1)]
    rows = [
        (start, end, number(table + form[start:end]), prefix, suffix)
        for start, prefix in [(start, number(form[:start])) for start in range(min(_LONGEST_PREFIX + 1, len(form)))]
        for end, suffix in ends
        if end - start >= shortest
    ]
    return np.array(rows, np.int32)
