"""Number an entry's senses, and rank them for a word from the words around it."""

from collections.abc import Sequence

from annotate.linking.senses import ranked_senses
from annotate.models import Token
from lexicon.content import SenseContent
from lexicon.models import Entry


class NumberedSense(SenseContent):
    number: str
    """The dictionary's own label, or else its place: "2.1"."""


def numbered(senses: Sequence[SenseContent]) -> list[NumberedSense]:
    path: list[int] = []
    found: list[NumberedSense] = []
    for sense in senses:
        path = [*path, 0][: sense["depth"] + 1]
        path[-1] += 1
        found.append({**sense, "number": sense["label"] or ".".join(map(str, path))})
    return found


def rank_senses(entry: Entry, token: Token) -> list[tuple[int, float]]:
    """Each sense with its probability, best first."""
    return ranked_senses(entry, [token.pk]).get(token.pk, [])
