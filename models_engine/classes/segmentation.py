"""Cut forms into prefix, stem and suffix from the tables alone.

The principle is that of Nicolai (2017), section 5.1.2: a table has few stems, and a cell has few affixes. Where he
runs a many-to-many aligner, this minimises the two costs directly. Each lemma chooses a boundary in its own spelling,
alignment carries it to the other forms, and the choice is repeated against the affixes that the other lemmas chose.
The two ends of a word are independent, so prefixes are found as the suffixes of reversed words.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from models_engine.classes.tables import Table
from models_engine.common.alignment import matched_positions
from models_engine.common.errors import InputError
from models_engine.common.tables import Inflection

_ROUNDS = 4
_LONGEST_CITATION_AFFIX = 6
# Costs are in nats.
_NEW_AFFIX_LETTER = 2.0
_CHANGED_STEM = 4.0
_CHANGED_STEM_LETTER = 2.0
_STEM_LETTER = 0.1  # Breaks ties towards the shorter stem: hol+en and hol+e, not hole+n and hole+.


class Cut(NamedTuple):
    prefix: str
    stem: str
    suffix: str

    @property
    def form(self) -> str:
        return self.prefix + self.stem + self.suffix


Cuts = Mapping[str, Mapping[str, Cut]]
"""Cut forms by lemma and tags."""


def read_cuts(rows: Iterable[Inflection]) -> tuple[list[Inflection], dict[Inflection, Cut]]:
    """Take the cuts out of forms written `prefix+stem+suffix` or `stem+suffix`. Other forms stay uncut."""
    plain_rows, cuts = [], {}
    for row in rows:
        parts = row.form.split("+")
        plain_rows.append(row._replace(form="".join(parts)))
        if len(parts) > 3 or (len(parts) > 1 and not parts[-2]):
            raise InputError(
                f"The form {row.form!r} of {row.lemma!r} is not a valid cut.",
                "Write prefix+stem+suffix or stem+suffix, with a stem that is not empty.",
            )
        if len(parts) > 1:
            cuts[plain_rows[-1]] = Cut(*["", *parts][-3:])
    return plain_rows, cuts


class _Option(NamedTuple):
    suffix: str
    stem_cost: float


_Boundary = dict[str, list[_Option]]
"""For one boundary in the lemma, the places where each cell's form may be cut."""


class _SuffixCounts:
    """How many lemmas use each suffix in each cell, smoothed by its use in any cell and by its length."""

    def __init__(self) -> None:
        self._in_cell: Counter[tuple[str, str]] = Counter()
        self._cell_total: Counter[str] = Counter()
        self._anywhere: Counter[str] = Counter()
        self._total = 0

    def add(self, suffixes: Table, weight: int = 1) -> None:
        for tags, suffix in suffixes.items():
            self._in_cell[tags, suffix] += weight
            self._cell_total[tags] += weight
            self._anywhere[suffix] += weight
            self._total += weight

    def cost(self, tags: str, suffix: str) -> float:
        by_length = math.exp(-_NEW_AFFIX_LETTER * min(len(suffix), 40))
        anywhere = (self._anywhere.get(suffix, 0) / (self._total + 1) + by_length) / 2
        return -math.log((self._in_cell.get((tags, suffix), 0) + anywhere) / (self._cell_total.get(tags, 0) + 1))

    def cheapest(self, boundaries: list[_Boundary]) -> Table:
        best_cost, best = math.inf, {}
        for boundary in boundaries:
            total, suffixes = 0.0, {}
            for tags, options in boundary.items():
                cost, suffixes[tags] = min((self.cost(tags, suffix) + extra, suffix) for suffix, extra in options)
                total += cost
                if total >= best_cost:
                    break
            else:
                best_cost, best = total, suffixes
        return best


def find_cuts(
    tables: Mapping[str, Table],
    citation: str,
    supplied: Cuts,
    examples: Iterable[Mapping[str, Cut]] = (),
) -> dict[str, dict[str, Cut]]:
    """Cut every form. Cuts that are `supplied` are kept; they and the `examples` guide the rest."""
    guides = list(examples)
    suffixes = _find_suffixes(tables, citation, supplied, guides)
    backward = {
        lemma: {tags: form.removesuffix(suffixes[lemma][tags])[::-1] for tags, form in table.items()}
        for lemma, table in tables.items()
    }
    mirrored = {lemma: _mirror(cuts) for lemma, cuts in supplied.items()}
    prefixes = _find_suffixes(backward, citation, mirrored, [_mirror(cuts) for cuts in guides])
    return {
        lemma: {
            tags: Cut(
                prefixes[lemma][tags][::-1], rest.removesuffix(prefixes[lemma][tags])[::-1], suffixes[lemma][tags]
            )
            for tags, rest in table.items()
        }
        for lemma, table in backward.items()
    }


def _mirror(cuts: Mapping[str, Cut]) -> dict[str, Cut]:
    return {tags: Cut("", cut.stem[::-1], cut.prefix[::-1]) for tags, cut in cuts.items()}


def _find_suffixes(
    tables: Mapping[str, Table],
    citation: str,
    supplied: Cuts,
    examples: list[Mapping[str, Cut]],
) -> dict[str, Table]:
    boundaries = {lemma: _boundaries(table, citation, supplied.get(lemma, {})) for lemma, table in tables.items()}
    # A lemma with one spelling says nothing about where its stem ends: it only follows the others.
    informative = [lemma for lemma, table in tables.items() if len(set(table.values())) > 1 or lemma in supplied]
    counts = _SuffixCounts()
    for example in examples:
        counts.add({tags: cut.suffix for tags, cut in example.items()}, weight=max(1, len(informative)))
    chosen = {lemma: _longest_unchanged_stem(boundaries[lemma]) for lemma in informative}
    for suffixes in chosen.values():
        counts.add(suffixes)
    for _ in range(_ROUNDS):
        before = dict(chosen)
        for lemma in informative if len(informative) > 1 or examples or supplied else ():
            counts.add(chosen[lemma], -1)
            chosen[lemma] = counts.cheapest(boundaries[lemma])
            counts.add(chosen[lemma])
        if chosen == before:
            break
    return {lemma: chosen.get(lemma) or counts.cheapest(boundaries[lemma]) for lemma in tables}


def _longest_unchanged_stem(boundaries: list[_Boundary]) -> Table:
    """The starting point: keep as many shared letters in the stem as outweigh the changed ones."""

    def cheapest(options: list[_Option]) -> _Option:
        return min(options, key=lambda option: option.stem_cost + len(option.suffix) * _CHANGED_STEM_LETTER / 4)

    def cost(boundary: _Boundary) -> float:
        chosen = [cheapest(options) for options in boundary.values()]
        return sum(option.stem_cost + len(option.suffix) * _CHANGED_STEM_LETTER / 4 for option in chosen)

    return {tags: cheapest(options).suffix for tags, options in min(boundaries, key=cost).items()}


def _stem_cost(length: int, changed: int) -> float:
    return _STEM_LETTER * length + (_CHANGED_STEM + _CHANGED_STEM_LETTER * changed if changed else 0.0)


def _boundaries(table: Table, citation: str, supplied: Mapping[str, Cut]) -> list[_Boundary]:
    lemma = table[citation]
    ends = range(len(lemma), max(0, len(lemma) - _LONGEST_CITATION_AFFIX - 1), -1)
    if citation in supplied:
        ends = range(len(lemma) - len(supplied[citation].suffix), 0, -len(lemma))
    boundaries: dict[int, _Boundary] = defaultdict(dict)
    for tags, form in table.items():
        matches = matched_positions(lemma, form)
        for end in ends:
            inside = [position for source, position in matches if source < end]
            first = inside[-1] + 1 if inside else 1
            last = max(first, matches[len(inside)][1]) if len(inside) < len(matches) else len(form)
            places = [len(form) - len(supplied[tags].suffix)] if tags in supplied else range(first, last + 1)
            boundaries[end][tags] = [
                _Option(form[place:], _stem_cost(place, changed=max(end, place) - len(inside))) for place in places
            ]
    return list(boundaries.values())
