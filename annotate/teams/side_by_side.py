"""A blind passage whose work has ended, as its pages and routes show it."""

from collections.abc import Sequence
from typing import NamedTuple, TypedDict

from annotate.corpus.concordance import Line, concordance_lines
from annotate.linking.decisions import DECISIONS, Decision
from annotate.linking.reading import LinkView, reading_views
from annotate.models import Assignment, State
from annotate.teams.comparison import Word, is_overruled, words_compared
from annotate.teams.settling import require_comparable

_CONTEXT = 16


class Verdict(TypedDict):
    state: str
    links: list[LinkView]
    action: int | None


class Opinion(Verdict):
    user: str
    is_overruled: bool


class ComparedWord(TypedDict):
    line: Line
    is_agreed: bool
    opinions: list[Opinion]
    settled: Verdict
    """The word's decision as it stands now."""


class Case(NamedTuple):
    word: Word
    settled: Decision


def cases(assignment: Assignment, *, with_agreed: bool = False, overruled: str = "") -> list[Case]:
    """The disputed words; or all; or those on which the person named has been overruled."""
    require_comparable(assignment)
    words = words_compared(assignment)
    settled = DECISIONS.read([word.token for word in words])
    found = [Case(word, settled[word.token]) for word in words]
    if overruled:
        people = _people(assignment)
        own = [people.index(overruled)] if overruled in people else []
        return [case for case in found if any(is_overruled(case.word.decisions[at], case.settled) for at in own)]
    return [case for case in found if with_agreed or case.settled["state"] == State.OPEN or not case.word.agreed]


def compared_words(assignment: Assignment, shown: Sequence[Case]) -> list[ComparedWord]:
    people = _people(assignment)
    lines = concordance_lines(assignment.document.project, [case.word.token for case in shown], _CONTEXT)
    decisions = [decision for case in shown for decision in (*case.word.decisions, case.settled)]
    links = reading_views({id(decision): decision["links"] for decision in decisions})

    def verdict(decision: Decision) -> Verdict:
        return Verdict(state=decision["state"], links=links[id(decision)], action=decision["action"])

    return [
        ComparedWord(
            line=line,
            is_agreed=word.agreed is not None,
            opinions=[
                {**verdict(own), "user": name, "is_overruled": is_overruled(own, settled)}
                for name, own in zip(people, word.decisions, strict=True)
            ],
            settled=verdict(settled),
        )
        for (word, settled), line in zip(shown, lines, strict=True)
    ]


def _people(assignment: Assignment) -> list[str]:
    return [assignee.user.username for assignee in assignment.assignees.all()]
