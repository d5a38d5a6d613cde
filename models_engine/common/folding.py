"""Fold a word to the key by which it is matched. The text itself is never changed.

Most rules are Unicode's own: canonical and compatibility decompositions (UAX #15), full case folding with the
languages of SpecialCasing.txt, and the default ignorable code points. The tables below add what it has no data for.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from typing import Any, Self

import regex

VERSION = 2
"""Raised when the same rules begin to give other keys. Version 1 knew only case, marks and final letters."""

_FINAL_LETTERS = str.maketrans("ςךםןףץܤ", "σכמנפצܣ")
_TATWEEL = "\u0640"
_IGNORABLE = regex.compile(r"\p{Default_Ignorable_Code_Point}")
_MEANINGFUL_VARIANTS = ("<super>", "<sub>", "<circle>", "<square>", "<fraction>")
"""Of the compatibility decompositions, these would lose something: a raised figure is a tone, and ʰ is no h."""

_TYPED_ALIKE = {
    "'": "’‘‛ʼʻʹ´′᾽᾿ꞌꞋ＇׳",
    '"': "”“″ʺ״",
    "-": "‐‑",
    "·": "‧",
    "ي": "ی",
    "ك": "ک",
    "וו": "װ",
    "וי": "ױ",
    "יי": "ײ",
}
_VARIANTS = {variant: usual for usual, variants in _TYPED_ALIKE.items() for variant in variants}
_VARIANTS |= dict(zip("۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩", strict=True))
_POINTED_LETTERS = {"ٱ": "ا", "ۥ": "", "ۦ": ""}
"""Alef with wasla, and the small waw and yeh of the Qur'an: vowel points, though Unicode counts them as letters."""

EDITORS_BRACKETS = {
    "[": "]",
    "⟦": "⟧",
    "〚": "〛",
    "⟨": "⟩",
    "〈": "〉",
    "\u2329": "\u232a",
    "⸢": "⸣",
    "⸤": "⸥",
    "⌈": "⌉",
}
"""These are an editor's wherever they stand. `()`, `<>` and `{}` are so only in pairs: Beta Code spells with them."""
_BRACKETS = {*EDITORS_BRACKETS, *EDITORS_BRACKETS.values()}
_LOST_LETTERS = r"[.\-–—… \u00a0]+"
_EDITORS_SIGNS = re.compile(
    rf"(?<=\[){_LOST_LETTERS}|{_LOST_LETTERS}(?=\])|(?<=\w)\.{{2,}}(?=\w)"
    r"|\((?P<a>[^\s()/\\=]*)\)|<(?P<b>[^\s<>]*)>|\{(?P<c>[^\s{}]*)\}"
)
_GREEK = r"\u0370-\u03ff"
_UNCERTAIN_LETTER = re.compile(rf"(?<=[{_GREEK}])\u0323")
"""Under a Greek letter a dot is always the editor's. Under a Latin one it may be spelling, as in ṭ."""

# What one character cannot tell alone, written for decomposed text. `_NEEDS_CONTEXT` spares most words the search.
_IN_CONTEXT = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        # Syriac dalath and rish differ by a dot below or above, for which seyame stands in on rish.
        (r"\u0716([\u0730-\u074a]*)\u0323", r"ܕ\1"),
        (r"\u0716([\u0730-\u074a]*)\u0307?", r"ܪ\1"),
        # Unicode takes the lunate sigma for the final one, wherever it stands.
        (r"ϲ(?=[\u0300-\u036f\[\]]*\w)", "σ"),
        ("Ϲ", "Σ"),
        # A smooth breathing on a last consonant is an elision mark; one set before a capital is a breathing.
        (r"(?<=[βγδζθκλμνξπρστφχψ])\u0313$", "'"),
        (r"^᾿([\u0300-\u036f]?)([ΑΕΗΙΟΥΩ])", "\\2\u0313\\1"),
        (r"^῾([\u0300-\u036f]?)([ΑΕΗΙΟΥΩΡ])", "\\2\u0314\\1"),
        (r"(?<=[\u05b0-\u05ea])['’׳]{2}", '"'),
    )
]
_NEEDS_CONTEXT = re.compile(r"[\u0716ϲϹ\u0313ῤ᾿῾῍῎῏῝῞῟'’׳\u0323\[\].(<{]")

_TURKIC = {"tr", "tur", "az", "aze", "crh", "gag"}
_LITHUANIAN = {"lt", "lit"}
_DOT_UNDER_AN_ACCENT = re.compile(r"(?<=[ij\u0328])\u0307(?=[\u0300\u0301\u0303])")


def case_language(code: str) -> str:
    """The language whose capitals the code's follow, if they are not the usual ones: "tr", "lt" or ""."""
    language = code.lower().partition("-")[0]
    return "tr" if language in _TURKIC else "lt" if language in _LITHUANIAN else ""


def _is_accent_or_point(character: str) -> bool:
    """True for marks that writers may leave out. Indic and Thai vowel signs are spelling, and stay."""
    combining_class = unicodedata.combining(character)
    return combining_class == 1 or 10 <= combining_class <= 36 or combining_class >= 200


def _usual_form(character: str) -> str:
    """A presentation form, ligature or typist's substitute as the plain letters that it stands for."""
    if character in _VARIANTS:
        return _VARIANTS[character]
    variant = unicodedata.decomposition(character)
    if unicodedata.category(character)[0] in "LN" and not variant.startswith(_MEANINGFUL_VARIANTS):
        character = unicodedata.normalize("NFKD", character).strip()
    return "".join(_VARIANTS.get(part, part) for part in unicodedata.normalize("NFD", character))


class _Table(dict[int, str]):
    """A table for `str.translate`, which folds each character when it first meets it."""

    def __init__(self, rules: "Folding") -> None:
        super().__init__()
        self._rules = rules

    def __missing__(self, code: int) -> str:
        character = chr(code)
        parts = _usual_form(character) if self._rules.version > 1 else unicodedata.normalize("NFD", character)
        self[code] = "".join(map(self._fold, parts))
        return self[code]

    def _fold(self, character: str) -> str:
        rules = self._rules
        is_filler = unicodedata.category(character) == "Cf" or character == _TATWEEL
        if is_filler or (rules.marks and _is_accent_or_point(character)):
            return ""
        if rules.version > 1:
            if _IGNORABLE.match(character) or (rules.brackets and character in _BRACKETS):
                return ""
            if rules.marks:
                character = _POINTED_LETTERS.get(character, character)
            # Final sigma and the iota subscript have rules of their own.
            if rules.case and character not in "ς\u0345":
                character = character.casefold()
        return character.translate(_FINAL_LETTERS) if rules.final_letters else character


_table = cache(_Table)


@dataclass(frozen=True)
class Folding:
    """A project's rules for which spellings count as the same. Call it on a word to get the key."""

    case: bool = True
    marks: bool = True
    final_letters: bool = True
    replacements: tuple[tuple[str, str], ...] = ()
    """Applied last and in order: `(("j", "i"), ("v", "u"))` for Latin."""
    brackets: bool = True
    """An editor's brackets and dots: pon[ti]fex is pontifex."""
    language: str = ""
    """As `case_language` gives it."""
    version: int = VERSION

    def __call__(self, text: str) -> str:
        key = self._fold_letters(text)
        for old, new in self._folded_replacements:
            key = key.replace(old, new)
        return key or text

    def _fold_letters(self, text: str) -> str:
        if self.language and self.case:
            text = self._lower_by_language(text)
        if text.isascii() and text.isalpha():
            return text.lower() if self.case else text
        if _NEEDS_CONTEXT.search(text) and self.version > 1:
            text = self._in_context(unicodedata.normalize("NFD", text))
        return unicodedata.normalize("NFC", (text.lower() if self.case else text).translate(self._characters))

    def _lower_by_language(self, text: str) -> str:
        if self.language == "tr":
            return unicodedata.normalize("NFC", text).replace("İ", "i").replace("I", "ı")
        return _DOT_UNDER_AN_ACCENT.sub("", unicodedata.normalize("NFD", text))

    def _in_context(self, text: str) -> str:
        if self.brackets:
            text = _EDITORS_SIGNS.sub(lambda signs: signs[signs.lastgroup] if signs.lastgroup else "", text)
            text = _UNCERTAIN_LETTER.sub("", text)
        for pattern, replacement in _IN_CONTEXT:
            text = pattern.sub(replacement, text)
        return text

    @cached_property
    def _characters(self) -> _Table:
        return _table(Folding(self.case, self.marks, self.final_letters, (), self.brackets, version=self.version))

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

    @classmethod
    def of_model_file(cls, rules: Mapping[str, Any]) -> Self:
        """A model's arrays hold keys, so it folds as it did when it was trained. The first files name no version."""
        return cls.from_json({"version": 1, **rules})
