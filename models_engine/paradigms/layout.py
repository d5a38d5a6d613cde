"""Lay the cells of a paradigm out as a grammar would: tables of rows and columns, by their features."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from models_engine.common.tags import Feature
from models_engine.paradigms.categories import WITHIN_A_TABLE, Categories, Features
from models_engine.tagsets import terms

__all__ = ["Features", "Grid", "lay_out"]

_FIRST_IN_TITLES = ("VerbStem", "Voice")
"""A grammar goes through all the tenses of one stem or voice before the next."""


class Grid(NamedTuple):
    title: str
    columns: list[str]
    rows: list[tuple[str, list[list[str]]]]
    """Each row's heading, and for each column the tags that fall there: usually one, or none."""


def lay_out(
    cells: Sequence[str], categories: Categories | None = None, label: Callable[[list[Feature]], str] | None = None
) -> list[Grid]:
    """Every cell stands once. Without `label`, the headings are the tags' own values."""
    known, name = categories or Categories(cells), label or _values

    def varying(group: Sequence[str], names: Iterable[str]) -> list[str]:
        return [each for each in names if len({known.of(tags).get(each) for tags in group}) > 1]

    def headings(group: Iterable[str], names: list[str]) -> dict[str, list[str]]:
        found: dict[str, list[str]] = defaultdict(list)
        for tags in sorted(group, key=lambda tags: [known.rank(known.of(tags).get(each)) for each in names]):
            found[name([known.of(tags)[each] for each in names if each in known.of(tags)])].append(tags)
        return found

    def grid(title: str, group: list[str]) -> Grid:
        within = [each for each in inner if any(each in known.of(tags) for tags in group)]
        declines = "Person" not in within and bool({"Case", "State", "Definite"} & set(within))
        across = [each for each in within if each == "Number" or (each == "Gender" and declines)]
        columns = headings(group, across)
        rows = [
            (heading, [[tags for tags in row if tags in column] for column in columns.values()])
            for heading, row in headings(group, [each for each in within if each not in across]).items()
        ]
        return Grid(title, list(columns), rows)

    inner = varying(cells, WITHIN_A_TABLE)
    others = sorted({each for tags in cells for each in known.of(tags)} - set(WITHIN_A_TABLE))
    others.sort(key=lambda each: (each not in _FIRST_IN_TITLES, terms.feature_order(each)))
    tables = headings(cells, varying(cells, others))
    # Infinitives and the like share one table, and do not take one each.
    lone = {title: group for title, group in tables.items() if not set(known.of(group[0])) & set(inner)}
    lone = {title: group for title, group in lone.items() if len(group) == 1} if len(lone) > 1 else {}
    grids = [grid(title, group) for title, group in tables.items() if title not in lone]
    return [*grids, Grid("", [""], [(title, [group]) for title, group in lone.items()])] if lone else grids


def _values(features: list[Feature]) -> str:
    return " ".join(feature.name if feature.value == "Yes" else feature.value for feature in features)
