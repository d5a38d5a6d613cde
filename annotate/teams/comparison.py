"""The decisions of a blind passage, laid side by side."""

from collections.abc import Hashable, Sequence
from itertools import combinations, groupby
from typing import Any, NamedTuple, TypedDict

from annotate.linking.blind import BLIND_DECISIONS, up_to_date
from annotate.linking.decisions import Decision
from annotate.models import Assignment, BlindDecision, State
from annotate.models.texts import WORD_STATES
from models_engine.evaluation.agreement import cohens_kappa, krippendorffs_alpha, observed_agreement

_DETAILS = (("sense",), ("pos",), ("tags",), ("prefix", "stem", "suffix"))
"""The parts of a link, beside its entry, that one person may give and another leave out."""


class Word(NamedTuple):
    token: int
    decisions: list[Decision]
    """One for each assignee, in their order."""

    @property
    def given(self) -> list[Decision]:
        return [decision for decision in self.decisions if decision["state"] != State.OPEN]

    @property
    def agreed(self) -> Decision | None:
        """What at least two have said and no one has gainsaid."""
        return joint_decision(self.given) if len(self.given) > 1 else None


class PairAgreement(TypedDict):
    people: list[str]
    observed: float | None
    kappa: float | None


class Agreement(TypedDict):
    words: int
    """How many were decided by at least two."""
    observed: float | None
    alpha: float | None
    pairs: list[PairAgreement]


def words_compared(assignment: Assignment) -> list[Word]:
    """The words that anyone has decided, in reading order."""
    rows = BlindDecision.objects.filter(assignee__assignment=assignment, token__state__in=WORD_STATES)
    places = list(rows.order_by("token__position", "assignee").values_list("token", "pk"))
    decisions = up_to_date(BLIND_DECISIONS.read([pk for _, pk in places]))
    words = (Word(token, [decisions[pk] for _, pk in own]) for token, own in groupby(places, lambda place: place[0]))
    return [word for word in words if word.given]


def joint_decision(decisions: Sequence[Decision]) -> Decision | None:
    """All that these say, credited to the earliest; or None if any two contradict each other."""
    if len({_label(decision) for decision in decisions}) > 1:
        return None
    links: list[Any] = []
    for same_place in zip(*(decision["links"] for decision in decisions), strict=True):
        joint: dict[str, Any] = dict(same_place[0])
        for fields in _DETAILS:
            said = {values for link in same_place if any(values := tuple(dict(link)[name] for name in fields))}
            if len(said) > 1:
                return None
            if said:
                joint.update(zip(fields, said.pop(), strict=True))
        links.append(joint)
    return {**min(decisions, key=lambda decision: decision["action"] or 0), "links": links}


def is_overruled(own: Decision, settled: Decision) -> bool:
    return State.OPEN not in (own["state"], settled["state"]) and joint_decision([own, settled]) is None


def agreement(words: Sequence[Word], people: Sequence[str]) -> Agreement:
    units = [[_label(decision) for decision in word.decisions] for word in words]
    pairs = []
    for first, second in combinations(range(len(people)), 2):
        theirs = [(unit[first], unit[second]) for unit in units]
        names = [people[first], people[second]]
        pairs.append(PairAgreement(people=names, observed=observed_agreement(theirs), kappa=cohens_kappa(theirs)))
    compared = sum(len(word.given) > 1 for word in words)
    return Agreement(words=compared, observed=observed_agreement(units), alpha=krippendorffs_alpha(units), pairs=pairs)


def _label(decision: Decision) -> Hashable | None:
    """Agreement is on entries. No entries at all, for a word that needs no link, is a label like any other."""
    return None if decision["state"] == State.OPEN else tuple(link["entry"] for link in decision["links"])
