"""What other cells and other words say about a candidate form (Nicolai 2017, section 4.2.2)."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from models_engine.inflection.changes import change, rewritten_ending
from models_engine.inflection.training_tables import Tables

_TABLES_COMPARED = 400
"""An even sample of so many tables gives the agreement between two cells."""
_RHYMES = 5
"""Neighbours on each side, among the lemmas sorted by their ends."""
_SHORTEST_HEAD = 4
"""A shorter lemma ends another by accident, not as the head of a compound."""


class Rhyme(NamedTuple):
    """Another word: how many last letters it shares, whether it is the head of a compound, and how it inflects."""

    shared: int
    is_head: bool
    ending: tuple[str, str]

    @property
    def vote(self) -> float:
        return 3.0 ** min(self.shared, 8)


class _Agreement(NamedTuple):
    """Counts over the tables that fill both of two cells."""

    tables: int
    same_stem: int
    same_affix: int
    same_form: int
    affix_pairs: Counter[tuple[str, str]]
    other_affixes: Counter[str]


class ParadigmEvidence:
    """The thesis learns a weight for each pair of cells from held-out tables. Counting agreement in all the training
    tables instead needs only a few weights, and so works on incomplete tables, where the thesis's reranker did not."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._agreements: dict[tuple[str, str], _Agreement] = {}
        self._reversed_lemmas: dict[str, list[tuple[str, str]]] = {}

    def agreement(self, lemma: str, cell: str, form: str, others: Mapping[str, str]) -> list[float]:
        """Whether the form shares its stem, affix and spelling with the other cells as often as such cells do, and
        whether its affix goes with theirs: four mean log probabilities."""
        totals = [0.0] * 4
        stem, affix = _stem_and_affix(lemma, form)
        for other_cell, other_form in others.items():
            counts = self._agreement(cell, other_cell)
            other_stem, other_affix = _stem_and_affix(lemma, other_form)
            for index, same in enumerate((_same_stem(stem, other_stem), affix == other_affix, form == other_form)):
                usual = (counts.same_stem, counts.same_affix, counts.same_form)[index]
                totals[index] += math.log(((usual if same else counts.tables - usual) + 1) / (counts.tables + 2))
            totals[3] += math.log(
                (counts.affix_pairs[affix, other_affix] + 0.3) / (counts.other_affixes[other_affix] + 1)
            )
        return [total / max(len(others), 1) for total in totals]

    def support(self, cell: str, other_cell: str) -> int:
        return self._agreement(cell, other_cell).tables

    def rhymes(self, lemma: str, cell: str) -> list[Rhyme]:
        """The words in this cell that end most like the lemma, and the longest that it ends in."""
        forms = self._tables.by_tags.get(cell, {})
        if cell not in self._reversed_lemmas:
            self._reversed_lemmas[cell] = sorted((other.lower()[::-1], other) for other in forms)
        ordered, key = self._reversed_lemmas[cell], lemma.lower()[::-1]
        place = bisect_left(ordered, (key, ""))
        tails = (lemma[start:] for start in range(1, len(lemma) - _SHORTEST_HEAD + 1))
        head = next((word for tail in tails for word in (tail, tail.capitalize()) if word in forms), None)
        others = [other for _, other in ordered[max(0, place - _RHYMES) : place + _RHYMES] if other != head]
        return [
            Rhyme(Prefix.similarity(key, other.lower()[::-1]), other == head, rewritten_ending(other, forms[other]))
            for other in ([*others, head] if head else others)
        ]

    def _agreement(self, cell: str, other_cell: str) -> _Agreement:
        if (cell, other_cell) not in self._agreements:
            forms, other_forms = self._tables.by_tags.get(cell, {}), self._tables.by_tags[other_cell]
            lemmas = [lemma for lemma in forms if lemma in other_forms]
            pairs = [
                (*_stem_and_affix(lemma, forms[lemma]), *_stem_and_affix(lemma, other_forms[lemma]))
                for lemma in islice(lemmas, 0, None, len(lemmas) // _TABLES_COMPARED + 1)
            ]
            self._agreements[cell, other_cell] = _Agreement(
                len(pairs),
                sum(_same_stem(pair[0], pair[2]) for pair in pairs),
                sum(pair[1] == pair[3] for pair in pairs),
                sum(pair[:2] == pair[2:] for pair in pairs),
                Counter((pair[1], pair[3]) for pair in pairs),
                Counter(pair[3] for pair in pairs),
            )
        return self._agreements[cell, other_cell]


def analogy(lemma: str, form: str, rhymes: Sequence[Rhyme]) -> list[float]:
    """The rhymes' vote for this form, the longest rhyme that agrees, and whether the head of a compound does.

    This stands for the thesis's tag-specific models: a second opinion that has seen only the one cell.
    """
    ending = rewritten_ending(lemma, form)
    agreeing = [rhyme for rhyme in rhymes if rhyme.ending == ending]
    votes = sum(rhyme.vote for rhyme in agreeing) / (27 + sum(rhyme.vote for rhyme in rhymes))
    longest = max((rhyme.shared for rhyme in agreeing), default=0)
    return [votes, min(longest, 8) / 4, any(rhyme.is_head for rhyme in agreeing)]


def novelty(form: str, relatives: str) -> float:
    """How many of the form's letter triples none of the word's known forms has."""
    return sum(form[start : start + 3] not in relatives for start in range(len(form) - 2))


def _same_stem(first: str, second: str) -> bool:
    """Either may have run on into an ending that the lemma happens to share."""
    return first.startswith(second) or second.startswith(first)


def _stem_and_affix(lemma: str, form: str) -> tuple[str, str]:
    prefix, stem, suffix, _ = change(lemma, form)
    return stem, f"{prefix}-{suffix}"
