"""`SenseModel` for a single entry, with neighbours given as plain strings."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from models_engine.linking.data import Label, Lexeme, Sense, Word
from models_engine.linking.sense_model import SenseModel

_ENTRY = "\0"
"""No neighbour goes by this."""


class Context(NamedTuple):
    """Each neighbour, in reading order, is all that it goes by: its form, and perhaps its entry."""

    form: str
    before: Sequence[Sequence[str]]
    after: Sequence[Sequence[str]]


class SenseRanker:
    def __init__(self, senses: Sequence[int]) -> None:
        self.senses = senses
        self.fit([])

    def fit(self, examples: Iterable[tuple[Context, int]]) -> Self:
        self._model = SenseModel().fit([_sentence(context, str(sense)) for context, sense in examples], self._entry())
        return self

    def rank(self, context: Context) -> list[tuple[int, float]]:
        """Every sense with its probability, best first."""
        ranked = self._model.rank([_sentence(context)], self._entry())[0][len(context.before)]
        return [(int(sense), p) for sense, p in ranked]

    def _entry(self) -> list[Lexeme]:
        return [Lexeme(_ENTRY, "", senses=tuple(Sense(str(sense)) for sense in self.senses))]


def _sentence(context: Context, sense: str = "") -> list[Word]:
    before, after = (
        [Word(names[0], Label(names[-1], names[0])) if names else Word("") for names in side]
        for side in (context.before, context.after)
    )
    return [*before, Word(context.form, Label(_ENTRY, "", sense=sense)), *after]
