"""A model's candidates for the sentences that people have open, as their readers ask for them again and again."""

import threading
from collections import OrderedDict
from collections.abc import Sequence

from models_engine.linking.data import Candidate, Survey, Word
from models_engine.linking.whole_readings import Ranker

_WORDS_KEPT = 30_000
"""Two pages each for 50 people."""

Forms = tuple[str, ...]


class RankingCache:
    """Only the model, the survey and the forms go into a ranking, so nothing here is ever out of date."""

    def __init__(self, linker: Ranker, limit: int, words_kept: int = _WORDS_KEPT) -> None:
        self._linker, self._limit, self._room = linker, limit, words_kept
        self._ranked: OrderedDict[tuple[Survey | None, Forms], list[list[Candidate]]] = OrderedDict()
        self._lock = threading.Lock()

    def rank(self, sentences: Sequence[Forms], survey: Survey | None = None) -> list[list[list[Candidate]]]:
        """As `Linker.rank`. The lists are shared, and must not be changed."""
        with self._lock:
            found = {forms: self._ranked[survey, forms] for forms in sentences if (survey, forms) in self._ranked}
        if new := [forms for forms in dict.fromkeys(sentences) if forms not in found]:
            ranked = self._linker.rank([list(map(Word, forms)) for forms in new], self._limit, survey)
            found |= zip(new, ranked, strict=True)
        with self._lock:
            for forms, candidates in found.items():
                self._room -= len(forms) * (self._ranked.pop((survey, forms), None) is None)
                self._ranked[survey, forms] = candidates
            while self._room < 0:
                self._room += len(self._ranked.popitem(last=False)[1])
        return [found[forms] for forms in sentences]
