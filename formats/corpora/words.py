"""Cut running text into words and punctuation, with every combining mark left on its letter."""

from collections.abc import Iterator
from functools import cache

import regex

from formats import limits, transliteration
from formats.corpora.link_fields import NO_LEMMA
from formats.input.inputs import Input
from formats.parts_of_speech import universal
from formats.reading import ReadOptions
from formats.records import TokenRecord

# The Syriac abbreviation mark, joiners, the soft hyphen and direction marks ride along with a word.
_RIDERS = r"\p{M}\u00ad\u200c-\u200f\u061c\u202a-\u202e\u2060\u2066-\u2069\ufeff"
_LETTER = r"\p{L}\p{N}\p{Co}"
_ALWAYS_INSIDE = r"(?:(?<=\d)[.,:](?=\d)|(?<=\p{Hebrew}\p{M}*)[\"'](?=\p{Hebrew})|(?<=l)·(?=l))"
_ELISION = r"(?:(?<=\p{Greek}\p{M}*)[’᾽᾿'])?"
_HAS_LETTER = regex.compile(r"[\p{L}\p{N}\p{Co}]")
_STOP = regex.compile(r"[\p{Sentence_Terminal}\u037e\u05c3]+")
_CLOSER = regex.compile(r"[\p{Pe}\p{Pf}\"']+")


def has_letter(form: str) -> bool:
    return form.isalnum() or bool(_HAS_LETTER.search(form))


def is_stop(form: str) -> bool:
    """True for punctuation that can end a sentence."""
    return bool(_STOP.fullmatch(form))


def is_word(form: str, pos: str, lemma: str) -> bool:
    """For a token that a file has already cut. A tag or lemma can make a word of a sign: & is "et"."""
    tag = universal(pos)
    return tag != "PUNCT" and (
        has_letter(form) or (has_letter(lemma) and lemma not in NO_LEMMA) or tag not in ("", "SYM", "X")
    )


class SentenceBreaks:
    """Follows a stream of tokens, and says where a stop has ended a sentence."""

    def __init__(self) -> None:
        self._stopped = False
        self._last_word = ""

    def before(self, token: TokenRecord, *, spaced: bool = True, tagged: bool = False) -> bool:
        """In `tagged` text an abbreviation has kept its stop, so every stop that stands alone is a real one."""
        form = token.form
        if token.is_word:
            # "M. Tullius" and "cf. infra" go on, but many editions begin their sentences in lower case.
            is_abbreviation = (len(self._last_word) == 1 and self._last_word.isupper()) or (
                len(self._last_word) < 4 and self._last_word.isascii() and form[0].islower()
            )
            breaks = self._stopped and spaced and (tagged or not is_abbreviation)
            self._stopped, self._last_word = False, form
            return breaks
        if is_stop(form):
            self._stopped = True
            return False
        if _CLOSER.fullmatch(form) and (not spaced or tagged or form not in "\"'"):
            return False
        breaks, self._stopped = self._stopped and spaced, False
        return breaks


def check_length(form: str, file: Input, line: int | None) -> None:
    if len(form) > limits.TOKEN_CHARACTERS:
        problem = f"A word is longer than {limits.TOKEN_CHARACTERS:,} characters: “{form[:20]}…”."
        raise file.error(problem, "Put spaces between the words.", line)


class Tokeniser:
    def __init__(self, options: ReadOptions) -> None:
        scheme = transliteration.scheme(options.transliteration)
        self._pattern = _pattern(options.word_signs, scheme.letters if scheme else "")

    def spans(self, text: str) -> Iterator[tuple[int, int, bool]]:
        """The start and end of each token, and whether it is a word. Figures are shown but wait for no link."""
        for match in self._pattern.finditer(text):
            yield *match.span(), match.lastgroup == "word" and _is_more_than_figures(match[0])


def _is_more_than_figures(form: str) -> bool:
    return not form[0].isdigit() or any(map(str.isalpha, form))


@cache
def _pattern(word_signs: str, scheme_letters: str) -> regex.Pattern[str]:
    signs = "".join(word_signs.split())
    for family in ("'’ʼ", "-‐‑"):  # Word processors swap these for one another.
        if set(family) & set(signs):
            signs += family
    own = "".join(f"\\U{ord(sign):08x}" for sign in signs + scheme_letters)
    inner = rf"[{_LETTER}{_RIDERS}\u070f\u05f3\u05f4{own}]"
    word = rf"[\u070f{own}]{{0,8}}+[{_LETTER}](?:{inner}++|{_ALWAYS_INSIDE})*+{_ELISION}"
    # Anything else is a sign of its own, but for runs such as "..." and marks that have lost their letter.
    other = r"(?P<sign>[^\s\p{Cc}\p{Cf}])(?P=sign){0,20}[\p{M}\u200d]{0,30}"
    return regex.compile(rf"(?P<word>{word})|{other}")
