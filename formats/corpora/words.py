"""Cut running text into words and punctuation, with every combining mark left on its letter."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

import regex

from formats import limits, transliteration
from formats.corpora import signs
from formats.corpora.link_fields import NO_LEMMA
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Question, ReadOptions, Report
from formats.records import TokenRecord
from models_engine.common.folding import EDITORS_BRACKETS
from models_engine.common.parts_of_speech import universal

WORD_DIVIDER = "·"
"""Between the words of an inscription. It is kept as a token's `after`."""
RAISED_FIGURES = "⁰¹²³⁴⁵⁶⁷⁸⁹"

# The Syriac abbreviation mark, joiners, the soft hyphen and direction marks ride along with a word.
_RIDERS = r"\p{M}\u00ad\u200c-\u200f\u061c\u202a-\u202e\u2060\u2066-\u2069\ufeff"
_LETTER = r"\p{L}\p{N}\p{Co}"
# Gershayim, however typed; but after a prefix alone, as in ו"שלום", the sign opens a quotation.
_GERSHAYIM = r"(?=[\"”“'])(?<=\p{Hebrew}\p{M}*)(?!(?<=\b[ובכלמשה]{1,2}).(?:\p{L}\p{M}*){3})(?:[\"”“]|'')(?=\p{Hebrew})"
_LOST_LETTERS = r"(?<=\p{Ll}\p{M}*)(?:\.{4,40}+|\.\.)(?=\p{Ll})"
"""A dot for each. Three are an ellipsis."""
_ALWAYS_INSIDE = rf"(?<=\d)[.,:](?=\d)|{_GERSHAYIM}|{_LOST_LETTERS}"
_VERSE_NUMBER = rf"[\d{RAISED_FIGURES}]{{1,3}}(?=\p{{Lu}}\p{{M}}*\p{{Ll}}|\p{{Lo}}\p{{M}}*\p{{Lo}})"
_AYAH = r"\u06dd\d{0,3}|[﴾﴿]\d{1,3}[﴾﴿]"
_TIRONIAN_ET = "⁊"
_HAS_LETTER = regex.compile(r"[\p{L}\p{N}\p{Co}]")
# Unicode's own list lacks the Greek question mark, sof pasuq, and the Ethiopic full stop typed as two word spaces.
_STOP = regex.compile(rf"[\p{{Sentence_Terminal}}\u037e\u05c3]+|፡፡+|{_AYAH}")
_TYPED_STOP = regex.compile(r"\p{Greek}\P{L}* ;|\p{Ethiopic} ::")
"""A word's last letter, and a sign that is a stop only in that script."""
_CLOSER = regex.compile(r"[\p{Pe}\p{Pf}\"']+")
_MARKUP = re.compile(r"<[^<>]*>|\|[^\\\n]*=[^\\\n]*|\\\+?[a-z]+[\d*]?")
_END_OF_HEADER = re.compile(r"</(?:teiHeader|header|HEADER)>")


def has_letter(form: str) -> bool:
    return form.isalnum() or bool(_HAS_LETTER.search(form))


def is_stop(form: str) -> bool:
    """True for punctuation that can end a sentence."""
    return bool(_STOP.fullmatch(form))


def written_gap(after: str) -> str:
    """What follows a token in a format that keeps no layout."""
    return after if after in ("", WORD_DIVIDER) else " "


def ayah_number(form: str) -> str:
    """The number in a sign that ends a verse of the Qur'an, else ""."""
    figures = form.strip("\u06dd﴾﴿")
    return str(int(figures)) if figures != form and figures.isdecimal() and len(figures) < 4 else ""


def is_word(form: str, pos: str, lemma: str) -> bool:
    """For a token that a file has already cut. A tag or lemma can make a word of a sign: & is "et"."""
    tag = universal(pos)
    return tag != "PUNCT" and (
        has_letter(form) or (has_letter(lemma) and lemma not in NO_LEMMA) or tag not in ("", "SYM", "X")
    )


class SentenceBreaks:
    """Follows a stream of tokens, and says where a stop has ended a sentence."""

    def __init__(self) -> None:
        self._stop = ""
        self._last_word = ""

    def before(self, token: TokenRecord, *, spaced: bool = True, tagged: bool = False) -> bool:
        """In `tagged` text an abbreviation has kept its stop, so every stop that stands alone is a real one."""
        form = token.form
        # A full stop is also found inside abbreviations and addresses. Those of other scripts need no space after them.
        is_apart = spaced or not self._stop.isascii()
        if token.is_word:
            # "M. Tullius" and "cf. infra" go on, but many editions begin their sentences in lower case.
            is_abbreviation = (len(self._last_word) == 1 and self._last_word.isupper()) or (
                len(self._last_word) < 4 and self._last_word.isascii() and form[0].islower()
            )
            breaks = bool(self._stop) and is_apart and (tagged or not is_abbreviation)
            self._stop, self._last_word = "", form
            return breaks
        if is_stop(form) or (form in (";", "::") and _TYPED_STOP.search(f"{self._last_word[-3:]} {form}")):
            self._stop = form
            return False
        if (is_apart and not spaced) or (self._stop == "\u06dd" and form.isdecimal()):
            return False
        if _CLOSER.fullmatch(form) and (not spaced or tagged or form not in "\"'"):
            return False
        breaks, self._stop = bool(self._stop) and spaced, ""
        return breaks


def check_length(form: str, file: Input, line: int | None) -> None:
    if len(form) > limits.TOKEN_CHARACTERS:
        problem = f"A word is longer than {limits.TOKEN_CHARACTERS:,} characters: “{form[:20]}…”."
        raise file.error(problem, "Put spaces between the words.", line)


def sample_of(file: Input, report: Report) -> str:
    """The opening of a file's running text, without its markup."""
    opening = text_file.opening(file, report.options.encoding)
    return _MARKUP.sub("", _END_OF_HEADER.split(opening)[-1] if "</" in opening else opening)


class Tokeniser:
    """Cuts one text, a stretch at a time. `sample` is its opening; what is in doubt goes into `questions`."""

    def __init__(self, options: ReadOptions, sample: str = "", questions: dict[str, Question] | None = None) -> None:
        scheme = transliteration.scheme(options.transliteration)
        own = _own_signs(options.word_signs) + (scheme.letters if scheme else "")
        self._pattern = _pattern(own)
        in_doubt = "".join(sign for sign in f"{signs.APOSTROPHES}·" if sign not in own)
        self._in_doubt = re.compile(f"[{in_doubt}]" if in_doubt else "(?!)")
        self._signs = signs.Signs(options, sample, {} if questions is None else questions)

    def spans(self, text: str) -> Iterator[tuple[int, int, bool]]:
        """The start and end of each token, and whether it is a word. Figures are shown but wait for no link."""
        has_doubts = self._in_doubt.search(text) or self._signs.quotation_left
        for match in self._pattern.finditer(text):
            start, end = match.span()
            if has_doubts:
                self._signs.quotation_left -= bool(self._signs.quotation_left)
            if match.lastgroup != "word":
                if has_doubts and text[start] in "'‘’":
                    self._signs.pass_loose(text, start)
                yield start, end, text[start] == _TIRONIAN_ET
            elif has_doubts and self._in_doubt.search(match[0]):
                yield from self._parts(text, start, end)
            else:
                yield start, end, _is_more_than_figures(match[0])

    def _parts(self, text: str, start: int, end: int) -> Iterator[tuple[int, int, bool]]:
        for sign in self._in_doubt.finditer(text, start, end):
            at = sign.start()
            place = self._signs.place(text, start, at, end)
            before, after = _CUTS[place]
            for cut in [at] * before + [at + 1] * after:
                if cut > start and not (place is signs.Place.FOR_A_SPACE and start == at):
                    yield start, cut, has_letter(text[start:cut]) and _is_more_than_figures(text[start:cut])
                start = cut
        if start < end:
            yield start, end, has_letter(text[start:end]) and _is_more_than_figures(text[start:end])


_CUTS = {
    signs.Place.WITHIN: (False, False),
    signs.Place.ENDS_WORD: (False, True),
    signs.Place.BEGINS_WORD: (True, False),
    signs.Place.APART: (True, True),
    signs.Place.FOR_A_SPACE: (True, True),
}
"""Whether a word ends before the sign, and whether one ends after it."""


def _is_more_than_figures(form: str) -> bool:
    return not form[0].isdigit() or any(map(str.isalpha, form))


def _own_signs(word_signs: str) -> str:
    own = "".join(word_signs.split())
    for family in ("'’ʼ", "-‐‑"):  # Word processors swap these for one another.
        if set(family) & set(own):
            own += family
    return own


def _class_of(characters: Iterable[str]) -> str:
    return "".join(f"\\U{ord(character):08x}" for character in characters)


@cache
def _pattern(own_signs: str) -> regex.Pattern[str]:
    """A word here takes in every apostrophe and interpunct that touches it. `Signs` then says which do belong."""
    own, apostrophes = _class_of(own_signs), signs.APOSTROPHES
    inner = rf"[{_LETTER}{_RIDERS}\u070f\u05f3\u05f4{own}]"
    letter = r"[\p{L}\p{M}\p{Co}]"

    # An editor's brackets are the word's if a letter of it stands outside them: pon[ti]fici, [a]mat, co(n)s(uli).
    opens, closes = _class_of(EDITORS_BRACKETS), _class_of(EDITORS_BRACKETS.values())
    bracket, dots = f"[{opens}{closes}]", r"[.\-–—…]{1,40}+"
    lacuna = rf"\[{dots}(?:[ \u00a0]{dots}){{0,20}}+\]"
    within = rf"(?:{lacuna}|\[{dots}|{dots}\]|{bracket}){{1,4}}+(?={letter})"
    enclosed = rf"(?:{letter}|{bracket}){{1,60}}+"
    pair = rf"(?:\({enclosed}\)|<{enclosed}>|\{{{enclosed}\}})"
    first = rf"{lacuna}|{pair}|[{opens}](?:{dots})?(?={letter}{{1,60}}+(?:{dots})?[{closes}]{bracket}?{letter})"
    last = rf"{lacuna}|(?<={letter}{bracket}?[{opens}][.\-–—…]{{0,40}}{letter}{{1,60}})(?:{dots})?[{closes}]"

    joint = rf"{_ALWAYS_INSIDE}|[{apostrophes}·](?=[{_LETTER}]|\[{letter})|{within}|{pair}"
    start = rf"(?:[\u070f{own}]{{1,8}}+|[{apostrophes}]|[{signs.BREATHINGS}](?=\p{{Greek}})|(?:{first})(?={letter}))?"
    word = rf"{start}[{_LETTER}]{inner}*+(?:(?=\S)(?:{joint}){inner}*+)*+(?:{last})?(?:['’᾽᾿](?!\p{{M}}))?"
    # Anything else is a sign of its own, but for runs such as "..." and marks that have lost their letter.
    other = r"(?P<sign>[^\s\p{Cc}\p{Cf}]|[\u0600-\u0605])(?P=sign){0,20}[\p{M}\u200d]{0,30}"
    return regex.compile(rf"{_VERSE_NUMBER}|(?P<word>{word})|{_AYAH}|{other}")
