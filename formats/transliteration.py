"""Beta Code, Buckwalter, SEDRA letters and SLP1, into their own scripts."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from formats.dictionaries.article import respell, spans
from formats.records import EntryRecord, SentenceRecord
from models_engine.common.errors import InputError

_GREEK = dict(zip("abgdevzhqiklmncoprstufxyw", "αβγδεϝζηθικλμνξοπρστυφχψω", strict=True))
# In the order in which Unicode composes them: length, breathing or diaeresis, accent, iota subscript.
_GREEK_MARKS = dict(zip("_^)(+/\\=|?", "\u0304\u0306\u0313\u0314\u0308\u0301\u0300\u0342\u0345\u0323", strict=True))
_SIGMAS = {"s1": "σ", "s2": "ς", "s3": "ϲ"}
_BETA_PARTS = r"\*[_^)(+/\\=|]*", "s[123](?![0-9])|[a-ik-z]", r"[_^)(+/\\=|]*(?:\?(?=[a-zς]))?"
"""A capital's asterisk and marks, the letter, and its marks."""
_BETA_LETTER = re.compile("({})?({})({})".format(*_BETA_PARTS), re.I | re.A)
_BETA_UNIT = re.compile("(?:{})?(?:{}){}|.".format(*_BETA_PARTS), re.I | re.A | re.S)
_FINAL_SIGMA = re.compile(r"(?<!\*)s(?![123](?![0-9]))(?![_^)(+/\\=|]*+\??[\[\]]{0,3}[a-z'-])", re.I | re.A)
_BETA_PUNCTUATION = str.maketrans({":": "·", "'": "’"})
_BUCKWALTER = str.maketrans(
    "'|>&<}AbptvjHxd*rzs$SDTZEg_fqklmnhwYyFNKaui~o`{PJVGOWI",
    "ءآأؤإئابةتثجحخدذرزسشصضطظعغـفقكلمنهوىي\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652\u0670ٱپچڤگأؤإ",
)
# Perseus writes a hamza, madda or wasla after the letter that carries it.
_PERSEUS_ARABIC = {
    "A^": "أ",
    "A_": "إ",
    "A=": "آ",
    "A@": "ٱ",
    "w^": "ؤ",
    "y^": "ئ",
    "Y^": "ئ",
    "^": "\u0654",
    "=": "\u0653",
}
_PERSEUS_PAIR = re.compile("|".join(map(re.escape, _PERSEUS_ARABIC)))
_SEDRA = str.maketrans(
    "ABGDHOZKY;CLMNSEI/XRWTaoeiu',_*", "ܐܒܓܕܗܘܙܚܛܝܟܠܡܢܣܥܦܨܩܪܫܬ\u0730\u0733\u0736\u073a\u073d\u0741\u0742\u0331\u0308"
)
_SLP1_VOWELS, _SLP1_CONSONANTS = "aAiIuUfFxXeEoO", "kKgGNcCjJYwWqQRtTdDnpPbBmyrlvSzshL"
_IAST_LETTERS = (
    "a ā i ī u ū ṛ ṝ ḷ ḹ e ai o au k kh g gh ṅ c ch j jh ñ ṭ ṭh ḍ ḍh ṇ t th d dh n p ph b bh m "
    "y r l v ś ṣ s h ḻ ṃ ḥ m̐ ’ \u0301 \u0331 \u0300 ḻh ẖ ḫ"
)
_IAST = str.maketrans(
    dict(
        zip(
            _SLP1_VOWELS + _SLP1_CONSONANTS + "MH~'/\\^|ZV",
            _IAST_LETTERS.split(),
            strict=True,
        )
    )
)
_DEVANAGARI = str.maketrans(
    _SLP1_VOWELS + _SLP1_CONSONANTS + "MH~'ZV",
    "अआइईउऊऋॠऌॡएऐओऔकखगघङचछजझञटठडढणतथदधनपफबभमयरलवशषसहळंःँऽᳵᳶ",
    "/\\^",
)
_VOWEL_SIGNS = dict(zip(_SLP1_VOWELS, ["", *"ािीुूृॄॢॣेैोौ"], strict=True)) | {"": "\u094d"}
_SLP1_SYLLABLE = re.compile(f"([{_SLP1_CONSONANTS}])([{_SLP1_VOWELS}]?)")


def from_beta_code(text: str) -> str:
    """`*)aarw/n` is Ἀαρών. Capitals are marked by the asterisk alone, so upper-case Beta Code reads the same."""
    if not _BETA_LETTER.search(text) and text != ":":
        return text
    units = _BETA_UNIT.findall(_FINAL_SIGMA.sub("ς", text))
    return unicodedata.normalize("NFC", "".join(map(_greek_letter, units)))


@lru_cache(maxsize=4096)
def _greek_letter(unit: str) -> str:
    match = _BETA_LETTER.match(f"{unit}a")  # A dot beneath is told by the letter after it.
    if not match or match.end() > len(unit):
        return unit.translate(_BETA_PUNCTUATION)
    capital, code, marks = match[1] or "", match[2].lower(), match[3]
    greek = _SIGMAS.get(code) or _GREEK[code]
    greek = greek.upper() if capital else greek
    # A consonant other than rho takes no marks: a bracket after it is a bracket.
    if code not in "aehiouwr":
        return greek + marks.replace("?", _GREEK_MARKS["?"])
    return greek + "".join(mark for sign, mark in _GREEK_MARKS.items() if sign in capital + marks)


def from_buckwalter(text: str) -> str:
    return _PERSEUS_PAIR.sub(lambda pair: _PERSEUS_ARABIC[pair[0]], text).translate(_BUCKWALTER)


def from_sedra(text: str) -> str:
    return text.translate(_SEDRA)


def slp1_to_iast(text: str) -> str:
    """`a/MSa` is áṃśa."""
    return unicodedata.normalize("NFC", text.translate(_IAST))


def slp1_to_devanagari(text: str) -> str:
    """`aMSa` is अंश. Vedic accents are left out, as dictionaries print it."""
    return _SLP1_SYLLABLE.sub(lambda match: match[1] + _VOWEL_SIGNS[match[2]], text).translate(_DEVANAGARI)


class Scheme(NamedTuple):
    label: str
    convert: Callable[[str], str]
    letters: str
    """The signs that stand for letters and marks, and so must not cut a word."""


TRANSLITERATIONS = {
    "betacode": Scheme("Beta Code (Greek)", from_beta_code, "*)(/\\=+|_^'"),
    "buckwalter": Scheme("Buckwalter (Arabic)", from_buckwalter, "'|><&}*$_~`{^=@"),
    "sedra": Scheme("SEDRA letters (Syriac)", from_sedra, ";/',_*"),
    "iast": Scheme("SLP1 (Sanskrit), shown in IAST", slp1_to_iast, "'~/\\^"),
    "devanagari": Scheme("SLP1 (Sanskrit), shown in Devanagari", slp1_to_devanagari, "'~/\\^"),
}


def scheme(name: str) -> Scheme | None:
    key = re.sub(r"[\W_]", "", name.lower())
    key = "iast" if key == "slp1" else key.removeprefix("slp1")
    if key and key not in TRANSLITERATIONS:
        raise InputError(
            f"There is no transliteration called “{name}”.", f"Choose one of: {', '.join(TRANSLITERATIONS)}."
        )
    return TRANSLITERATIONS.get(key)


def convert_entry(entry: EntryRecord, scheme: Scheme) -> None:
    """Glosses and definitions are in another language, and stay."""
    convert_headwords(entry, scheme)
    for node in spans(entry.article):
        if node["kind"] in ("headword", "reference"):
            respell(node["content"], scheme.convert)


def convert_headwords(entry: EntryRecord, scheme: Scheme) -> None:
    entry.headword = ", ".join(map(scheme.convert, entry.headword.split(", ")))
    entry.root = scheme.convert(entry.root)
    for form in entry.forms:
        form.form = scheme.convert(form.form)


def convert_sentence(sentence: SentenceRecord, scheme: Scheme) -> None:
    if sentence.source:
        # Writers compare the tokens with the source, which is still in the old letters.
        sentence.source["transliteration"] = next(name for name, known in TRANSLITERATIONS.items() if known is scheme)
    for token in sentence.tokens:
        if token.is_word:
            token.form = scheme.convert(token.form)
        for link in token.links:
            link.lemma, link.prefix, link.stem, link.suffix = map(
                scheme.convert, (link.lemma, link.prefix, link.stem, link.suffix)
            )
