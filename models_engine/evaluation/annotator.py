"""The simulated annotator: what each decision costs, and the dictionary that grows from the work."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

from models_engine.evaluation.measure import rank_of
from models_engine.linking.data import Candidate, Label, Lexeme

SHOWN = 5
DOUBTFUL = 0.8
"""The reader tints a word whose first suggestion is less probable than this."""
_SEARCH_LETTERS = 4


@dataclass
class Effort:
    words: int = 0
    corrections: int = 0
    """Decisions that were not the first suggestion."""
    keystrokes: int = 0
    read: int = 0
    """Words that the annotator looked at."""
    wrong: int = 0
    """Links that are wrong in the end."""
    untinted: int = 0
    """Corrections where the first suggestion was so sure that the reader did not mark it as doubtful."""

    def __add__(self, other: "Effort") -> "Effort":
        return Effort(*map(sum, zip(astuple(self), astuple(other), strict=True)))

    def per_thousand(self, total: int) -> float:
        return 1000 * total / max(self.words, 1)


class Annotator:
    """Knows the right link of any word that they read. As in the application, every link they make has an entry."""

    def __init__(self, dictionary: Sequence[Lexeme]) -> None:
        self.dictionary = list(dictionary)
        self._ids = {lexeme.id for lexeme in dictionary}

    def choose(self, label: Label, candidates: Sequence[Candidate], effort: Effort) -> None:
        """Pay for linking to `label` with these candidates on the screen."""
        rank, exists = rank_of(label, candidates[:SHOWN]), _id(label) in self._ids
        effort.corrections += rank != 1
        effort.untinted += rank != 1 and bool(candidates) and candidates[0].p >= DOUBTFUL
        if exists:
            # Enter or a digit; or else /, the first letters, and Enter.
            effort.keystrokes += 1 if rank else 2 + min(len(label.lemma), _SEARCH_LETTERS)
        else:
            # A digit and Enter in the form that opens; or else N, the whole headword, and Enter.
            effort.keystrokes += 2 if rank else 2 + len(label.lemma)
            self._ids.add(_id(label))
            self.dictionary.append(Lexeme(_id(label), label.lemma, pos=label.pos, added=True))


def stored(label: Label) -> Label:
    """The label as a project holds it."""
    return label if label.entry else replace(label, entry=_id(label))


def _id(label: Label) -> str:
    return label.entry or f"new:{label.lemma}"
