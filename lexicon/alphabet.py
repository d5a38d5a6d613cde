"""A language's own alphabetical order."""

import re
from functools import lru_cache

from db.database import KEY_LENGTH
from models_engine.common.folding import Folding

_FIRST_RANK = 0x100
_UNLISTED = "\uffef"
_CASE_ONLY = Folding(marks=False, final_letters=False)


class Alphabet:
    """Letters in order, apart by spaces. `ch` is one letter; `i/j` are two spellings of one letter.

    An accented letter that is not listed sorts with its base letter, and any other after the last.
    With no letters at all, folded words sort by code point.
    """

    def __init__(self, letters: str, folding: Folding) -> None:
        groups = [[_CASE_ONLY(spelling) for spelling in group.split("/") if spelling] for group in letters.split()]
        groups = [group for group in groups if group]
        self.letters = [group[0] for group in groups]
        self._folding = folding
        self._ranks = {spelling: chr(_FIRST_RANK + rank) for rank, group in enumerate(groups) for spelling in group}
        longest_first = sorted(self._ranks, key=len, reverse=True)
        self._letter = re.compile("|".join([*map(re.escape, longest_first), "."]), re.DOTALL)

    def sort_key(self, word: str) -> str:
        if not self.letters:
            return (self._folding(word).lstrip("-=*") or word)[:KEY_LENGTH]
        return "".join(map(self._rank, self._letter.findall(_CASE_ONLY(word))))[:KEY_LENGTH]

    def _rank(self, letter: str) -> str:
        if letter in self._ranks:
            return self._ranks[letter]
        if not letter.isalnum():
            return " " if letter.isspace() else ""
        base = self._folding(letter)
        return self._ranks.get(base, _UNLISTED + base)


cached_alphabet = lru_cache(maxsize=32)(Alphabet)
