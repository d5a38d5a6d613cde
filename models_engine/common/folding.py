"""Fold a word to the key by which it is matched. The text itself is never changed."""

import unicodedata
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Self

_FINAL_LETTERS = str.maketrans("ςךםןףץܤ", "σכמנפצܣ")
_TATWEEL = "\u0640"


def _is_accent_or_point(character: str) -> bool:
    """True for marks that writers may leave out. Indic and Thai vowel signs are spelling, and stay."""
    combining_class = unicodedata.combining(character)
    return combining_class == 1 or 10 <= combining_class <= 36 or combining_class >= 200


class _Stripper(dict[int, int | None]):
    """A table for `str.translate` that drops invisible signs, and decides on each character when it first meets it."""

    def __init__(self, *, drops_marks: bool) -> None:
        super().__init__()
        self._drops_marks = drops_marks

    def __missing__(self, code: int) -> int | None:
        character = chr(code)
        is_filler = unicodedata.category(character) == "Cf" or character == _TATWEEL
        self[code] = None if is_filler or (self._drops_marks and _is_accent_or_point(character)) else code
        return self[code]


_WITHOUT_MARKS, _WITH_MARKS = _Stripper(drops_marks=True), _Stripper(drops_marks=False)


@dataclass(frozen=True)
class Folding:
    """A project's rules for which spellings count as the same. Call it on a word to get the key."""

    case: bool = True
    marks: bool = True
    final_letters: bool = True
    replacements: tuple[tuple[str, str], ...] = ()
    """Applied last and in order: `(("j", "i"), ("v", "u"))` for Latin."""

    def __call__(self, text: str) -> str:
        key = self._fold_letters(text)
        for old, new in self._folded_replacements:
            key = key.replace(old, new)
        return key or text

    def _fold_letters(self, text: str) -> str:
        if not text.isascii():
            text = unicodedata.normalize("NFD", text).translate(_WITHOUT_MARKS if self.marks else _WITH_MARKS)
        if self.case:
            text = text.lower()
        if self.final_letters:
            text = text.translate(_FINAL_LETTERS)
        return unicodedata.normalize("NFC", text)

    @cached_property
    def _folded_replacements(self) -> list[tuple[str, str]]:
        folded = ((self._fold_letters(old), self._fold_letters(new)) for old, new in self.replacements)
        return [(old, new) for old, new in folded if old]

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"replacements": [list(pair) for pair in self.replacements]}

    @classmethod
    def from_json(cls, rules: Mapping[str, Any]) -> Self:
        replacements = tuple((old, new) for old, new in rules.get("replacements", ()))
        return cls(**{**rules, "replacements": replacements})
