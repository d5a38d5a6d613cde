"""Lay the cells of a paradigm out as a grammar would: tables of rows and columns, by their features."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from models_engine.common.tags import Tags

_CUSTOMARY = {
    "number": "sg s sing du dual pl p plur",
    "case": "nom voc acc gen dat abl ins loc ess erg abs",
    "person": "1 2 3 4",
    "gender": "masc m fem f neut n com c",
    "tense": "prs pres imp imperfect fut pst past perf perfect pqp",
    "mood": "ind sbjv sub opt cond imp",
    "voice": "act mid pass",
    "state": "absolute construct emphatic",
}
"""The order in which grammars print these values, in UniMorph's and Universal Dependencies' words."""

_UNIMORPH = {
    "number": "SG DU PL",
    "case": "NOM VOC ACC GEN DAT ABL INS ESS ERG ABS",
    "person": "1 2 3 4",
    "gender": "MASC FEM NEUT",
}
_DIMENSION_OF = {value: name for name, values in _UNIMORPH.items() for value in values.split()}
_IN_ROWS = ("case", "person", "state", "gender")
_MOST_COLUMNS = 6

Features = dict[str, str]


class Grid(NamedTuple):
    title: str
    columns: list[str]
    rows: list[tuple[str, list[list[str]]]]
    """Each row's heading, and for each column the tags that fall there: usually one, or none."""


def lay_out(cells: Sequence[str]) -> list[Grid]:
    """Every cell stands once. Number makes the columns where there is one; case and person make the rows."""
    features = _features(cells)
    values: dict[str, set[str]] = defaultdict(set)
    for own in features.values():
        for name, value in own.items():
            values[name].add(value)
    varying = [name for name in values if len({own.get(name) for own in features.values()}) > 1]
    coverage = Counter(name for own in features.values() for name in own)
    by_use = sorted(varying, key=lambda name: (name != "number", -coverage[name], name))
    across = [name for name in by_use if len(values[name]) <= _MOST_COLUMNS and name not in _IN_ROWS][:1]
    down = [name for name in _IN_ROWS if name in varying] or [name for name in by_use if name not in across][:1]
    apart = [name for name in by_use if name not in across + down]

    def headings(group: Iterable[str], names: list[str]) -> dict[str, list[str]]:
        found: dict[str, list[str]] = defaultdict(list)
        for tags in sorted(group, key=lambda tags: [_rank(name, features[tags].get(name, "")) for name in names]):
            found[" ".join(features[tags][name] for name in names if name in features[tags])].append(tags)
        return found

    grids = []
    for title, group in headings(features, apart).items():
        columns = headings(group, across)
        rows = [
            (heading, [[tags for tags in row if tags in column] for column in columns.values()])
            for heading, row in headings(group, down).items()
        ]
        grids.append(Grid(title, list(columns), rows))
    return grids


def _rank(name: str, value: str) -> tuple[int, str]:
    customary = _CUSTOMARY.get(name, " ".join(_CUSTOMARY.values())).split()
    return (customary.index(value.lower()) if value.lower() in customary else len(customary)), value


def _features(cells: Sequence[str]) -> dict[str, Features]:
    """`Case=Nom` names its dimension. Bare values share one if no cell has two of them."""
    parts = {tags: list(map(str, Tags.parse(tags))) for tags in cells}
    beside: dict[str, set[str]] = defaultdict(set)
    for own in parts.values():
        for part in own:
            beside[part].update(own)
    dimension_of: dict[str, str] = {}
    guessed: list[set[str]] = []
    for part in beside:
        if "=" in part:
            dimension_of[part] = part.partition("=")[0].lower()
        elif part in _DIMENSION_OF:
            dimension_of[part] = _DIMENSION_OF[part]
        else:
            place = next((at for at, group in enumerate(guessed) if not group & beside[part]), len(guessed))
            guessed[place : place + 1] = [{part}.union(*guessed[place : place + 1])]
            dimension_of[part] = f"#{place}"
    found: dict[str, Features] = {tags: {} for tags in parts}
    for tags, own in parts.items():
        for part in own:
            name, value = dimension_of[part], _shown(part)
            found[tags][name] = f"{found[tags][name]}/{value}" if name in found[tags] else value
    return found


def _shown(part: str) -> str:
    name, _, value = part.rpartition("=")
    return name if value == "Yes" else value
