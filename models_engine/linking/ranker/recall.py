"""Remember the shortlists of the forms of the documents at hand, as most words of the next page are among them."""

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.ranker.arrays import Ints
from models_engine.linking.ranker.model import Model
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.text import Forms

_MOST_FORMS = 30_000
"""A form takes about 3 KB."""
_GROWTH = 4
"""Each part costs time whenever a form of it is asked for, so one is joined to the next unless so many times larger."""


class Shortlists:
    """The shortlists of one model, by form. Threads may share it."""

    def __init__(self, model: Model, folding: Folding) -> None:
        self._model, self._folding = model, folding
        self._kept: tuple[dict[str, int], list[Shortlist]] = {}, []
        """Each form's number, counted on through the parts. Both are replaced together, and never changed."""

    def of(self, forms: list[str], remember: bool = False) -> Shortlist:
        """For at least one form, none of them repeated."""
        numbers, parts = self._kept
        missing = [form for form in forms if form not in numbers]
        made = [self._model.shortlist(Forms.of(missing, self._folding), self._folding)] if missing else []
        if len(missing) == len(forms):
            whole = made[0]
        else:
            wanted = np.array([numbers.get(form, -1) for form in forms])
            wanted[wanted < 0] = len(numbers) + np.arange(len(missing))
            whole = _gathered([*parts, *made], wanted)
        if remember and missing:
            if len(numbers) + len(missing) > _MOST_FORMS:
                numbers, parts, missing, made = {}, [], forms, [whole]
            parts = parts + made
            while len(parts) > 1 and len(parts[-2].form) < _GROWTH * len(parts[-1].form):
                parts[-2:] = [Shortlist.joined(parts[-2:])]
            self._kept = numbers | {form: number for number, form in enumerate(missing, len(numbers))}, parts
        return whole


def _gathered(parts: list[Shortlist], wanted: Ints) -> Shortlist:
    order, ends = np.argsort(wanted), np.cumsum([len(part.starts) - 1 for part in parts])
    groups = np.split(wanted[order], np.searchsorted(wanted[order], ends[:-1]))
    pieces = zip(parts, groups, [0, *ends[:-1]], strict=True)
    return Shortlist.joined([part.take(group - first) for part, group, first in pieces if len(group)]).take(
        np.argsort(order)
    )
