"""Quick descriptions of how a form differs from its lemma, for words that no transducer has aligned."""

from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from models_engine.common.alignment import shared_runs


class Change(NamedTuple):
    """The form is `prefix + stem + suffix`; `dropped` is the end of the lemma that it lacks."""

    prefix: str
    stem: str
    suffix: str
    dropped: str


@lru_cache(maxsize=1 << 16)
def change(lemma: str, form: str) -> Change:
    """The stem runs from the first letter that the two words share to the last."""
    runs = list(shared_runs(lemma, form))
    # A lone letter after the stem matches by chance: the e of lachen and lachtest.
    while len(runs) > 1 and runs[-1].length == 1 and runs[-2].length > 2:
        runs.pop()
    if not runs:
        return Change("", form, "", lemma)
    first, last = runs[0], runs[-1]
    end = last.target + last.length
    return Change(form[: first.target], form[first.target : end], form[end:], lemma[last.source + last.length :])


@lru_cache(maxsize=1 << 16)
def rewritten_ending(lemma: str, form: str) -> tuple[str, str]:
    """Both words from where they part, any prefix of the form aside: singen, gesungen give ingen, ungen."""
    lemma, form = lemma.lower(), form.lower()
    start = max(range(min(len(form), 5) or 1), key=lambda start: Prefix.similarity(lemma, form[start:]))
    shared = Prefix.similarity(lemma, form[start:])
    return lemma[shared:], form[start + shared :]
