"""Which cells to ask a scholar for, so that a few answers settle the most doubtful forms."""

from collections.abc import Callable, Mapping

from models_engine.classes.tables import features_of

_LEAST_GAIN = 1.5
"""A question is not worth asking if it would settle little but its own cell."""


def best_questions(
    doubts: Mapping[str, float], same_stem: Callable[[str], Mapping[str, float]], most: int
) -> list[str]:
    """`doubts` has the probability that each cell is wrong, the commonest cells first.

    `same_stem(tags)` has, for other cells, the share of the classes in which the two have one stem. An answer is taken
    to remove that share of another cell's doubt, or half for each feature between them where no class has both.
    """
    reach = {}
    for tags in doubts:
        shares = same_stem(tags)
        reach[tags] = {other: _share(tags, other, shares.get(other)) for other in doubts}
    left, questions = dict(doubts), list[str]()

    def gain(tags: str) -> float:
        """Rounded, so that of cells that are as good, the commonest is taken."""
        return round(sum(share * left[other] for other, share in reach[tags].items()), 6)

    while len(questions) < most and left and gain(best := max(left, key=gain)) >= _LEAST_GAIN:
        questions.append(best)
        left = {other: doubt * (1 - reach[best][other]) for other, doubt in left.items()}
        del left[best]
        for shares_of_cell in reach.values():
            del shares_of_cell[best]
    return questions


def _share(tags: str, other: str, observed: float | None) -> float:
    """Few classes attest any one pair of cells, so what they show is averaged with what the features suggest."""
    expected = 0.5 ** len(features_of(other) - features_of(tags))
    return expected if observed is None else (expected + observed) / 2
