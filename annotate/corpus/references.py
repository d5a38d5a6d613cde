"""References as people write them. `Mt 5.1`, `Matthew 5:1` and `MAT.05.01` name one verse."""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from models_engine.common.folding import Folding

_NUMBER = r"\d{1,9}[a-z]?"
_NUMBERS = re.compile(rf"(?<!\d)({_NUMBER}(?:[\s:.,_]+{_NUMBER}){{0,5}})(?:\s*[-–]\s*(\d{{1,9}}))?[\s.:]*\Z")
_ROMAN_ORDINAL = re.compile(r"\b(i{1,3}|iv)[\s.]+(?=[^\W\d])")
_ORDINALS = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_FILE_ENDING = re.compile(r"(?:\.(?:txt|xml|conllu|csv|tsv|xlsx|docx|gz|usfm|sfm))+\Z")
_WORDS = re.compile(r"[^\W\d_]+|\d+")
_FOLD = Folding()


class Reference(NamedTuple):
    name: str
    """Of a book or a work, folded, with a space between its words. It may be empty."""
    numbers: tuple[str, ...]
    """From the largest division down, without leading zeros."""
    last: int = 0
    """Where the smallest division is a range, as in 5:1-3, its end."""

    def includes(self, other: "Reference") -> bool:
        """By their numbers: 5 includes 5:1, and 5:1 includes 5:1a. A range and its members include each other."""
        if not self.numbers or len(self.numbers) > len(other.numbers):
            return not self.numbers
        *upper, own = self.numbers
        theirs, is_theirs_last = other.numbers[len(upper)], len(self.numbers) == len(other.numbers)
        if list(other.numbers[: len(upper)]) != upper or (own[-1].isalpha() and own != theirs):
            return False
        start, their_start = _value(own), _value(theirs)
        return start <= max(their_start, other.last * is_theirs_last) and their_start <= max(start, self.last)


@lru_cache(maxsize=4096)
def parse(text: str) -> Reference:
    text = _FILE_ENDING.sub("", unicodedata.normalize("NFKC", text).strip().lower())
    if not (found := _NUMBERS.search(text)):
        return Reference(_name(text), ())
    numbers = tuple(f"{int(digits)}{letter}" for digits, letter in re.findall(r"(\d+)([a-z]?)", found[1]))
    return Reference(_name(text[: found.start()]), numbers, int(found[2] or 0))


def readings(title: str, reference: str) -> list[Reference]:
    """The ways to cite a sentence: by its reference, which may name a book, or by its text's title and its numbers."""
    own, text = parse(reference), parse(title)
    found = [own, own._replace(name=text.name)]
    # A text may be one chapter: "Matthew 5", with the verses 1, 2 and so on.
    return [*found, own._replace(name=text.name, numbers=text.numbers + own.numbers)] if text.numbers else found


class Likeness(IntEnum):
    NONE = 0
    LETTERS = 1
    """Mt and Matthew."""
    CONTRACTION = 2
    """The last letters agree too: Jn and John."""
    START = 3
    WORDS = 4
    """Matthew and The Gospel of Matthew."""
    SAME = 5


@lru_cache(maxsize=65536)
def likeness(one: str, other: str) -> Likeness:
    """Of two names, either of which may be the abbreviation. John is never 1 John."""
    short, long = sorted((one, other), key=len)
    letters, words = short.replace(" ", ""), long.split()
    if not letters:
        return Likeness.NONE
    starts = [at for at in range(len(words)) if not at or words[at - 1] not in _ORDINALS.values()]
    return max(min(_likeness(letters, "".join(words[at:])), Likeness.WORDS if at else Likeness.SAME) for at in starts)


def _likeness(short: str, long: str) -> Likeness:
    if long.startswith(short):
        return Likeness.SAME if short == long else Likeness.START
    opening, rest = 1 + short[0].isdigit(), iter(long)
    if short[:opening] != long[:opening] or not all(letter in rest for letter in short):
        return Likeness.NONE
    return Likeness.CONTRACTION if short[-1] == long[-1] else Likeness.LETTERS


def _name(text: str) -> str:
    plain = "".join(sign for sign in text if not unicodedata.combining(sign))
    return " ".join(map(_FOLD, _WORDS.findall(_ROMAN_ORDINAL.sub(lambda found: f"{_ORDINALS[found[1]]} ", plain))))


def _value(number: str) -> int:
    return int(number[:-1] if number[-1].isalpha() else number)
