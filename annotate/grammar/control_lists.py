"""A tagset from Pyrrha's control lists.

Its list of parts of speech is parted by commas. Its list of morphology is a table of whole tags, with the columns
`label` and `readable`; the second spells a tag out, and may end with a dash and the parts of speech
that take it.
"""

import re
from collections import defaultdict
from typing import NamedTuple

from models_engine.common.errors import InputError
from models_engine.common.tags import Feature, Tags
from models_engine.tagsets.schemes import learned
from models_engine.tagsets.tagset import TagsetContent

_LEAST_OVERLAP = 0.5
"""A word names a value if they stand together in over half of the rows that have either."""


class _Row(NamedTuple):
    tags: str
    words: list[str]
    parts_of_speech: list[str]


def from_control_lists(parts_of_speech: str, morphology: str) -> TagsetContent:
    listed = [name.strip() for name in re.split(r"[,\n]", parts_of_speech.removeprefix("\ufeff")) if name.strip()]
    if not listed or "\t" in "".join(listed):
        raise InputError("This is not a list of parts of speech.", "Give Pyrrha’s POS list, as in NOMcom,VERcjg,PRE.")
    rows = _rows(morphology, listed)
    named = {pos for row in rows for pos in row.parts_of_speech}
    others = [pos for pos in listed if pos not in named]
    # A row that names no part of speech is for those that no row names.
    analyses = [(pos, row.tags) for row in rows for pos in row.parts_of_speech or others or listed]
    tagset = learned([*((pos, "") for pos in listed), *analyses])
    labels = _labels(rows)
    for feature in tagset["features"]:
        for value in feature["values"]:
            written = Feature("" if feature["bare"] else feature["name"], value["value"])
            value["label"] = value["label"] and labels.get(written, value["label"])
    return tagset


def _rows(morphology: str, listed: list[str]) -> list[_Row]:
    lines = [line.split("\t") for line in morphology.removeprefix("\ufeff").splitlines() if line.strip()]
    if not lines:
        return []
    header = [name.strip() for name in lines[0]]
    if "label" not in header:
        cure = "Give Pyrrha’s morphology list, whose first line is “label”, a tab, and “readable”."
        raise InputError("The morphology list has no column “label”.", cure)
    rows = []
    for cells in lines[1:]:
        row = dict(zip(header, cells, strict=False))
        spelled, _, takers = row.get("readable", "").partition(" - ")
        # A name that is not listed stands for its kinds: NOM for NOMcom and NOMpro.
        names = takers.replace(",", " ").split()
        named = [
            pos for name in names for pos in listed if pos == name or (name not in listed and pos.startswith(name))
        ]
        rows.append(_Row(row.get("label", "").strip(), spelled.replace(",", " ").split(), named))
    return rows


def _labels(rows: list[_Row]) -> dict[Feature, str]:
    """Each word of the readable column goes to the value that it keeps closest company with."""
    rows_of_value: dict[Feature, set[int]] = defaultdict(set)
    rows_of_word: dict[str, set[int]] = defaultdict(set)
    for number, row in enumerate(rows):
        for feature in Tags.parse(row.tags):
            rows_of_value[feature].add(number)
        for word in row.words:
            rows_of_word[word].add(number)
    words: dict[Feature, list[str]] = defaultdict(list)
    for word, its_rows in rows_of_word.items():
        overlaps = {value: len(its_rows & own) / len(its_rows | own) for value, own in rows_of_value.items()}
        best = sorted(overlaps, key=lambda value: -overlaps[value])[:2]
        is_clear = len(best) == 1 or (len(best) == 2 and overlaps[best[0]] > overlaps[best[1]])
        if is_clear and overlaps[best[0]] > _LEAST_OVERLAP:
            words[best[0]].append(word)
    return {value: " ".join(own) for value, own in words.items()}
