"""Decide what an apostrophe or an interpunct is, from the script, the language and the text.

In Greek and Hebrew the script settles it. In Latin and Cyrillic letters it takes the language, or else a guess from a
sample of the text, which is put to the user as a question.
"""

import unicodedata
from enum import Enum, auto

import regex

from formats.languages import usual_in
from formats.reading import Question, ReadOptions

APOSTROPHES = "'’‘ʼ᾽᾿"
BREATHINGS = "᾿῾῍῎῏῝῞῟"
"""Older Greek type sets these before a capital."""


class Place(Enum):
    """Where a sign that touches a letter belongs."""

    WITHIN = auto()
    ENDS_WORD = auto()
    BEGINS_WORD = auto()
    APART = auto()
    FOR_A_SPACE = auto()
    """It is no token, but what follows its word, as a space is."""


_LAST_SCRIPT = regex.compile(
    r"(?r)(?:(?P<greek>\p{Greek})|(?P<hebrew>\p{Hebrew})|(?P<latin>[\p{Latin}\p{Cyrillic}]))[\p{M}\p{Pe}\p{Ps}]*$"
)
_GREEK = regex.compile(r"\p{Greek}")
_LETTER = r"[\p{Latin}\p{Cyrillic}\p{M}]"
_INNER_APOSTROPHE = regex.compile(rf"(?<!{_LETTER})({_LETTER}{{1,40}}+)['’‘](?=({_LETTER}{{1,40}}))")
_INNER_INTERPUNCT = regex.compile(rf"(?<={_LETTER})·(?={_LETTER})")
_OPENER = regex.compile(r"(?<![\p{L}\p{M}\p{N}])['‘](?=\p{L})")
_CLOSER = regex.compile(r"(?<=\S)['’](?![\p{L}\p{M}])")
_CLOSER_AFTER_A_STOP = regex.compile(r"(?:[^'‘]|(?<=\p{L}\p{M}*)'){0,500}?[.,;:!?·]['’](?!\p{L})")

# The words that French, Italian, Catalan and Occitan elide before a vowel.
_ELIDED = regex.compile(
    r"[cdjlmnstv]|qu|ch|gl|un|com|cos|dov|anch|senz|tutt|sant|quest|entr|(?:jus|lors|puis|quoi|quel)qu|(?:a|co|d[ae]|ne|su|que|be)ll"
)
_VOWEL_OR_H = regex.compile(r"[aeiouyhœæ]")
_WHOLE_THOUGH_ELIDED = regex.compile(r"(?:aujourd|prud)'h|presqu'[iî]l|quelqu'un|entr'(?:act|ouv)")
_ENCLITIC = regex.compile(r"[lmnst]s?|r")
"""Catalan porta'l and Welsh i'r: it is the second word that has lost its vowel."""

# A Greek word ends in a vowel, ν, ρ, ς, ξ or ψ. These end so only once they are elided.
_ELIDED_GREEK = {"παρ", "αρ", "ιν", "τιν", "οντιν", "δευρ", "ουδεν", "μηδεν", "δοξ", "επεμψ", "σφοδρ", "χειρ", "ανδρ"}
_GREEK_VOWELS = "αεηιουω"

_CONTEXT = 30
"""In characters on each side of a sign."""
_WORD_BEFORE = regex.compile(rf"(?r)\p{{L}}[\p{{L}}\p{{M}}'’‘]{{0,{_CONTEXT}}}")
_WORD_AFTER = regex.compile(rf"\p{{L}}[\p{{L}}\p{{M}}'’‘]{{0,{_CONTEXT}}}")
_LONGEST_QUOTATION = 300
"""In tokens. A mark that opened so long ago and never closed was no quotation mark."""
_ENOUGH_WORDS = 8
"""So many different words must agree before a guess goes without a question."""
_AGREEMENT = 0.85


def _bare(text: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFD", text.lower())))


def _looks_elided(head: str, tail: str) -> bool:
    return bool(_ELIDED.fullmatch(_bare(head)) and _VOWEL_OR_H.match(_bare(tail)))


class Signs:
    """Follows one text, as a closing quotation mark is known by the one that opened."""

    def __init__(self, options: ReadOptions, sample: str, questions: dict[str, Question]) -> None:
        usual = usual_in(options.language)
        self._sample, self._questions = sample, questions
        self._apostrophe = options.apostrophe or usual.apostrophe
        self._interpunct = options.interpunct or usual.interpunct
        self._guessed: set[str] = set()
        self._joins_only_ls = False
        self._begins_words: bool | None = None
        self._opener = ""
        self.quotation_left = 0
        """For how many more tokens a quotation counts as open."""

    def pass_loose(self, text: str, at: int) -> None:
        """Notes an apostrophe that belongs to no word."""
        opens = text[at] == "‘" or (text[at] == "'" and (not at or text[at - 1] in ' \t\n(["“«:—'))
        self._opener, self.quotation_left = (text[at], _LONGEST_QUOTATION) if opens else ("", 0)

    def place(self, text: str, start: int, at: int, end: int) -> Place:
        """Of the sign at `at`, in what may be a word from `start` to `end`."""
        sign, head, tail = text[at], text[max(start, at - _CONTEXT) : at], text[at + 1 : min(end, at + _CONTEXT)]
        script = found.lastgroup if (found := _LAST_SCRIPT.search(head)) else None
        if sign == "·":
            return self._of_interpunct(text, at) if script == "latin" else Place.APART
        if sign == "ʼ" and script != "greek":
            return Place.WITHIN
        if not head:
            place = self._at_the_start(text, sign, tail)
        elif script == "greek":
            place = self._in_greek(text, at, head, tail)
        elif script == "hebrew":
            place = Place.APART if not tail and self._closes(text, at) else Place.WITHIN
        else:
            place = self._in_latin(text, at, head, tail) if script else Place.APART
        if place is Place.APART and not (head and tail):
            self.pass_loose(text, at)
        return place

    def _at_the_start(self, text: str, sign: str, tail: str) -> Place:
        if _GREEK.match(tail):
            return Place.APART if sign in "'‘" else Place.WITHIN  # μὴ ’στι has lost a vowel.
        if self._apostrophe == "punctuation" or not regex.match(_LETTER, tail):
            return Place.APART
        if self._begins_words is None:
            # As in Hawaiian, where it begins many words and ends none.
            sample = self._sample or text
            self._begins_words = len(_OPENER.findall(sample)) > 1 + 2 * len(_CLOSER.findall(sample))
        return Place.WITHIN if sign == "’" or self._begins_words else Place.APART

    def _in_greek(self, text: str, at: int, head: str, tail: str) -> Place:
        if tail:
            return Place.ENDS_WORD
        letters = _bare(head)
        if letters.endswith("ς"):
            return Place.APART
        may_be_whole = letters[-1:] in f"{_GREEK_VOWELS}νρξψϲ" or letters in ("ουκ", "ουχ", "εκ")
        is_elided = not may_be_whole or (letters in _ELIDED_GREEK and _bare(text[at + 1 : at + 3])[:1] in _GREEK_VOWELS)
        return Place.APART if not is_elided and self._closes(text, at) else Place.WITHIN

    def _in_latin(self, text: str, at: int, head: str, tail: str) -> Place:
        if not tail and self._closes(text, at):
            return Place.APART
        role = self._apostrophe = self._apostrophe or self._guess_apostrophe(text)
        self._note("apostrophe", role, text, at)
        if role == "punctuation":
            return Place.APART
        if role == "letter" or not tail or _WHOLE_THOUGH_ELIDED.match(f"{head}'{tail}".lower()):
            return Place.WITHIN
        if _bare(head)[-1:] in "aeiou" and not _looks_elided(head, tail):
            return Place.BEGINS_WORD if _ENCLITIC.fullmatch(tail.lower()) else Place.WITHIN
        return Place.ENDS_WORD

    def _closes(self, text: str, at: int) -> bool:
        """Whether a sign at a word's end closes a quotation. In ‘Ri K'iche' tzij.’ it does not."""
        pair = self._opener + text[at]
        return bool(self.quotation_left) and pair in ("''", "‘’") and not _CLOSER_AFTER_A_STOP.match(text, at + 1)

    def _guess_apostrophe(self, text: str) -> str:
        words = {(head.lower(), tail.lower()) for head, tail in _INNER_APOSTROPHE.findall(f"{self._sample} {text}")}
        share = sum(_looks_elided(*word) for word in words) / max(len(words), 1)
        if len(words) < _ENOUGH_WORDS or max(share, 1 - share) < _AGREEMENT:
            self._guessed.add("apostrophe")
        return "elision" if share > 0.5 else "letter"

    def _of_interpunct(self, text: str, at: int) -> Place:
        if not self._interpunct:
            sample = self._sample if "·" in self._sample else text
            pairs = [sample[dot.start() - 1 : dot.end() + 1].lower() for dot in _INNER_INTERPUNCT.finditer(sample)]
            self._joins_only_ls = pairs.count("l·l") >= _AGREEMENT * len(pairs)
            self._interpunct = "joins" if self._joins_only_ls else "divides"
            if len(pairs) < _ENOUGH_WORDS or not (self._joins_only_ls or len(pairs) > sample.count(" ")):
                self._guessed.add("interpunct")
        self._note("interpunct", self._interpunct, text, at)
        joins = text[at - 1 : at + 2].lower() == "l·l" if self._joins_only_ls else self._interpunct == "joins"
        return Place.WITHIN if joins else Place.FOR_A_SPACE

    def _note(self, option: str, taken: str, text: str, at: int) -> None:
        question = self._questions.setdefault(option, Question(option, taken))
        question.is_sure = question.is_sure and option not in self._guessed and taken == question.taken
        start, end = _WORD_BEFORE.match(text, 0, at), _WORD_AFTER.match(text, at + 1)
        question.add(f"{start[0] if start else ''}{text[at]}{end[0] if end else ''}")
