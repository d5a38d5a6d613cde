"""Find the links that deserve another look."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import nlargest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from annotate.learning.held_out import HeldOut
from annotate.models import Project
from annotate.review.guesses import Scored, Standing
from annotate.review.models import Dismissal, DoubtKind

CONFIDENT = 0.9
MOST_OF_A_KIND = 1000
"""The strongest are kept. Others take their place as these are settled."""


class Finding(NamedTuple):
    kind: str
    token: int
    linked: int
    rival: int
    p: float
    witness: int | None = None


class DoubtFinder:
    """`read` every sheet in reading order, then ask for the `doubts`."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._returned: list[Finding] = []
        self._trusted = [np.zeros((0, 4), np.int64)]

    def read(self, scored: Scored) -> None:
        words = scored.guesses
        rows = (scored.standing == Standing.UNSEEN) & (scored.guessed != scored.linked)
        found = _findings(
            DoubtKind.RETURNED, words.token[rows], scored.linked[rows], scored.guessed[rows].clip(0), words.p[rows]
        )
        self._returned = _strongest([*self._returned, *found])
        rows = (scored.standing == Standing.TRUSTED) & (scored.linked > 0) & (scored.context != 0)
        self._trusted.append(np.column_stack([words.form, scored.context, scored.linked, words.token])[rows])

    def doubts(self) -> list[Finding]:
        dismissed = set(
            Dismissal.objects.filter(entry__dictionary__project=self._project).values_list("token", "entry")
        )
        # A word is listed once, so that one verdict settles one doubt.
        listed = {doubt.token: doubt for doubt in self._returned}
        for found in (self._disputed(), inconsistent(np.concatenate(self._trusted))):
            new = (each for each in found if each.token not in listed and (each.token, each.linked) not in dismissed)
            listed |= {doubt.token: doubt for doubt in _strongest(new)}
        return list(listed.values())

    def _disputed(self) -> Iterator[Finding]:
        # The newest version counts even if it was not adopted: the links that spoiled it are the ones to find.
        links = HeldOut.stored_with(self._project.model_versions.defer("report").order_by("-number").first())
        if links:
            rows = ~links.hit & (links.p >= CONFIDENT) & (links.linked > 0) & (links.guessed > 0)
            yield from _findings(
                DoubtKind.DISPUTED, links.token[rows], links.linked[rows], links.guessed[rows], links.p[rows]
            )


def inconsistent(links: NDArray[np.int64]) -> Iterator[Finding]:
    """Where a form between the same neighbours is linked in several ways, all but the commonest, or else the first.

    `links` has a row of form, context, entry and token for each link, in reading order.
    """
    links = links[np.lexsort((links[:, 1], links[:, 0]))]
    is_first = np.ones(len(links), bool)
    is_first[1:] = (links[1:, :2] != links[:-1, :2]).any(axis=1)
    group = np.cumsum(is_first) - 1
    divided = np.isin(group, group[links[:, 2] != links[is_first, 2][group]])
    contexts: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, (entry, token) in zip(group[divided].tolist(), links[divided, 2:].tolist(), strict=True):
        contexts[number][entry].append(token)
    for by_entry in contexts.values():
        usual, witnesses = max(by_entry.items(), key=lambda item: len(item[1]))
        share = len(witnesses) / sum(map(len, by_entry.values()))
        for entry in by_entry.keys() - {usual}:
            for token in by_entry[entry]:
                yield Finding(DoubtKind.INCONSISTENT.value, token, entry, usual, share, witnesses[0])


def _findings(kind: DoubtKind, *columns: NDArray[np.int64 | np.float32]) -> Iterator[Finding]:
    return (Finding(kind.value, *row) for row in zip(*(column.tolist() for column in columns), strict=True))


def _strongest(findings: Iterable[Finding]) -> list[Finding]:
    return nlargest(MOST_OF_A_KIND, findings, key=lambda finding: (finding.p, -finding.token))
