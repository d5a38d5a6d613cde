"""A language's own alphabetical order."""

import re
from dataclasses import replace
from functools import lru_cache

from db.database import KEY_LENGTH
from models_engine.common.folding import Folding

_FIRST_RANK = 0x100
_UNLISTED = "\uffef"


class Alphabet:
    """Letters in order, apart by spaces. `ch` is one letter; `i/j` are two spellings of one letter.

    An accented letter that is not listed sorts with its base letter, and any other after the last.
    With no letters at all, folded words sort by code point.
    """

    def __init__(self, letters: str, folding: Folding) -> None:
        self._without_case = replace(folding, case=True, marks=False, final_letters=False, replacements=())
        written = [spellings for group in letters.split() if (spellings := list(filter(None, group.split("/"))))]
        groups = [list(map(self._without_case, group)) for group in written]
        # Folding would show Persian ک as Arabic ك.
        self.letters = [group[0] if group[0] == group[0].lower() else self._without_case(group[0]) for group in written]
        self._folding = folding
        self._ranks = {spelling: chr(_FIRST_RANK + rank) for rank, group in enumerate(groups) for spelling in group}
        longest_first = sorted(self._ranks, key=len, reverse=True)
        self._letter = re.compile("|".join([*map(re.escape, longest_first), "."]), re.DOTALL)

    def sort_key(self, word: str) -> str:
        if not self.letters:
            return (self._folding(word).lstrip("-=*") or word)[:KEY_LENGTH]
        return "".join(map(self._rank, self._letter.findall(self._without_case(word))))[:KEY_LENGTH]

    def _rank(self, letter: str) -> str:
        if letter in self._ranks:
            return self._ranks[letter]
        if not letter.isalnum():
            return " " if letter.isspace() else ""
        base = self._folding(letter)
        return self._ranks.get(base, _UNLISTED + base)


cached_alphabet = lru_cache(maxsize=32)(Alphabet)
