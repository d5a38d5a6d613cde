"""Spell a word that was typed in Latin letters in its own script: logos, lo/gos, malka, shalom, kitab.

Latin letters leave much open, above all the vowels of a Semitic word, so there are many spellings, the likeliest first.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache

from formats.transliteration import from_beta_code, slp1_to_devanagari

# What is typed, a colon, and its spellings, likeliest first; 0 is nothing. ^ and $ tie it to the ends of the word.
_SEMITIC_VOWELS = (
    "a:0,{A} ā:0,{A} e:0,{Y},{A} ē:{Y},0,{A} i:{i} ī:{Y},0 o:{o} ō:{W},0,{A} u:{u} ū:{W},0 "
    "^a:{A},{E} ^ā:{A},{E} ^e:{A},{E} ^ē:{A},{A}{Y},{E} ^i:{A},{A}{Y},{Y},{E} ^ī:{A}{Y},{Y},{E}{Y} "
    "^o:{A}{W},{A},{E},{E}{W} ^ō:{A}{W},{E}{W} ^u:{A}{W},{A},{E}{W},{E} ^ū:{A}{W},{E}{W} "
    "a$:{a} ā$:{a} e$:{a},{Y} ē$:{a},{Y} o$:{final_o} i$:{Y} u$:{W} aa:{A},0,{E} ee:{Y} ii:{Y} oo:{W} uu:{W} ou:{W} "
    "ai:{Y} ei:{Y} au:{W} w:{W} y:{Y} ':{A},{E} ʾ:{A} ʼ:{A} ’:{A},{E} ʿ:{E} ʻ:{E} ‘:{E} `:{E} 3:{E} "
)
_TABLES = {
    "GREEK": "a:α b:β g:γ d:δ e:ε,η ē:η z:ζ h:η,0 ^h:0,η th:θ q:θ i:ι j:ι k:κ c:κ,ξ l:λ m:μ n:ν x:ξ,χ ks:ξ o:ο,ω ō:ω "
    "w:ω p:π r:ρ rh:ρ s:σ t:τ u:υ,ου y:υ,ψ ph:φ f:φ ch:χ kh:χ ps:ψ v:β,ϝ ng:γγ nk:γκ nx:γξ nch:γχ",
    "COPTIC": "a:ⲁ b:ⲃ g:ⲅ d:ⲇ e:ⲉ,ⲏ ē:ⲏ z:ⲍ th:ⲑ i:ⲓ,ⲉⲓ k:ⲕ l:ⲗ m:ⲙ n:ⲛ x:ⲝ o:ⲟ,ⲱ ō:ⲱ p:ⲡ r:ⲣ s:ⲥ t:ⲧ u:ⲩ,ⲟⲩ y:ⲩ,ⲓ "
    "ph:ⲫ kh:ⲭ,ϧ ch:ⲭ,ϭ ps:ⲯ w:ⲱ,ⲟⲩ sh:ϣ š:ϣ f:ϥ h:ϩ j:ϫ č:ϫ c:ϭ q:ϭ ti:ϯ,ⲧⲓ",
    "SYRIAC": _SEMITIC_VOWELS.format(A="ܐ", E="ܥ", W="ܘ", Y="ܝ", a="ܐ,0", i="ܝ,0", o="0,ܘ,ܐ", u="ܘ,0", final_o="ܐ,ܘ")
    + "b:ܒ v:ܒ,ܘ bh:ܒ g:ܓ gh:ܓ d:ܕ dh:ܕ h:ܗ,ܚ ḥ:ܚ x:ܚ z:ܙ t:ܬ,ܛ th:ܬ ṭ:ܛ k:ܟ,ܩ c:ܟ kh:ܟ,ܚ ch:ܚ,ܟ l:ܠ m:ܡ n:ܢ s:ܣ,ܨ "
    "ṣ:ܨ ts:ܨ p:ܦ f:ܦ ph:ܦ q:ܩ r:ܪ sh:ܫ š:ܫ",
    "HEBREW": _SEMITIC_VOWELS.format(
        A="א", E="ע", W="ו", Y="י", a="ה,א,0,ע", i="י,0", o="ו,0,א", u="ו,0", final_o="ו,ה,א"
    )
    + "b:ב v:ב,ו bh:ב g:ג gh:ג d:ד dh:ד h:ה,ח ḥ:ח x:ח z:ז,צ t:ת,ט th:ת ṭ:ט k:כ,ק c:כ,ס kh:כ,ח ch:ח,כ l:ל m:מ n:נ "
    "s:ס,ש,צ ś:ש ṣ:צ ts:צ tz:צ p:פ f:פ ph:פ q:ק r:ר sh:ש š:ש",
    "ARABIC": _SEMITIC_VOWELS.format(A="ا", E="ع", W="و", Y="ي", a="ة,0,ا,ى", i="0,ي", o="0,و", u="0,و", final_o="و")
    + "ā:ا,0 ah$:ة,ه b:ب t:ت,ط th:ث ṯ:ث j:ج ǧ:ج g:ج,غ h:ه,ح ḥ:ح 7:ح kh:خ ḫ:خ x:خ d:د,ض dh:ذ,ظ ḏ:ذ r:ر z:ز,ظ "
    "s:س,ص sh:ش š:ش ṣ:ص ḍ:ض ṭ:ط ẓ:ظ gh:غ ġ:غ f:ف q:ق k:ك,ق l:ل m:م n:ن ':ء,ع,ا ʾ:ء,ا,ئ,ؤ",
    # Into SLP1, which is then turned into syllables.
    "DEVANAGARI": "a:a,A ā:A aa:A i:i,I ī:I ii:I ee:I u:u,U ū:U uu:U oo:U ṛ:f ṝ:F ḷ:x e:e ai:E o:o au:O ṃ:M "
    "ṁ:M ḥ:H k:k "
    "kh:K g:g gh:G ṅ:N c:c ch:C,c chh:C j:j jh:J ñ:Y ṭ:w ṭh:W ḍ:q ḍh:Q ṇ:R t:t,w th:T,W d:d,q dh:D,Q n:n,R,N,Y,M p:p "
    "ph:P b:b bh:B m:m,M y:y r:r,f ri:ri,f l:l v:v w:v ś:S ṣ:z sh:S,z s:s,S,z h:h,H",
    "CYRILLIC": "a:а b:б v:в g:г d:д e:е,ѣ,э ě:ѣ zh:ж ž:ж z:з i:и j:й k:к l:л m:м n:н o:о p:п r:р s:с t:т u:у f:ф kh:х "
    "h:х x:х ts:ц c:ц ch:ч č:ч sh:ш š:ш shch:щ y:ы,й yu:ю ju:ю ya:я ja:я ':ь,ъ",
}
_SEMITIC = ("SYRIAC", "HEBREW", "ARABIC")
_FINAL_LETTERS = {"GREEK": str.maketrans("σ", "ς"), "HEBREW": str.maketrans("כמנפצ", "ךםןףץ")}
_BETA_SIGNS = re.compile(r"[*)(/\\=|]")
_LONGEST_WORD, _LONGEST_UNIT = 40, 4
_SIGN_COST = 1.5
"""Of each unit that is read. It is above the cost of a second choice, so "sh" is one letter before it is two."""
MOST_SPELLINGS = 600


def script_of(words: Iterable[str]) -> str:
    """The script that most of the words begin in, if it is one that can be typed in Latin letters; else ""."""
    firsts = (next(filter(str.isalpha, word), "") for word in words)
    scripts = Counter(unicodedata.name(letter, "").partition(" ")[0] for letter in firsts if letter)
    return next((script for script, _ in scripts.most_common(1) if script in _TABLES), "")


def is_latin(text: str) -> bool:
    letters = [letter for letter in text if letter.isalpha() and unicodedata.category(letter) != "Lm"]
    return bool(letters) and all(unicodedata.name(letter, "").startswith("LATIN") for letter in letters)


@cache
def _table(script: str) -> dict[str, list[str]]:
    rules = (rule.rpartition(":") for rule in _TABLES[script].split())
    return {typed: [each.replace("0", "") for each in spelled.split(",")] for typed, _, spelled in rules}


def spellings(typed: str, script: str) -> list[str]:
    """Empty if the text is not in Latin letters."""
    if not script or not is_latin(typed) or len(typed) > _LONGEST_WORD:
        return []
    if script == "GREEK" and _BETA_SIGNS.search(typed):
        return [from_beta_code(typed)]
    table = _table(script)
    text = "".join(_known(letter, table) for letter in unicodedata.normalize("NFC", typed.lower()))
    if script in _SEMITIC:
        text = re.sub(r"(sh|[^\Waeiou])\1", r"\1", text)  # A doubled consonant is written once.
    beams: list[dict[str, float]] = [{"": 0.0}, *({} for _ in text)]
    for start in range(len(text)):
        best = sorted(beams[start].items(), key=lambda item: item[1])[:MOST_SPELLINGS]
        for end in range(start + 1, min(start + _LONGEST_UNIT, len(text)) + 1):
            for rank, letters in enumerate(_choices(text, start, end, table)):
                for before, cost in best:
                    total = cost + _SIGN_COST + rank
                    if total < beams[end].get(before + letters, total + 1):
                        beams[end][before + letters] = total
    found = sorted(beams[-1], key=beams[-1].__getitem__)[:MOST_SPELLINGS]
    return list(dict.fromkeys(_finished(word, script, typed) for word in found if word.strip()))


def _known(letter: str, table: dict[str, list[str]]) -> str:
    """A circumflex is a macron, and any other accent is dropped."""
    if letter in table:
        return letter
    decomposed = unicodedata.normalize("NFD", letter).replace("\u0302", "\u0304")
    with_one_mark = unicodedata.normalize("NFC", decomposed[:2])
    return with_one_mark if with_one_mark in table else "" if unicodedata.combining(letter) else decomposed[0]


def _choices(text: str, start: int, end: int, table: dict[str, list[str]]) -> list[str]:
    unit = text[start:end]
    if (not start or text[start - 1] in " -") and f"^{unit}" in table:
        return table[f"^{unit}"]
    if text[end : end + 1] in ("", " ") and f"{unit}$" in table:
        return table[f"{unit}$"]
    return table.get(unit) or ([unit] if len(unit) == 1 and not unit.isalpha() else [])


def _finished(word: str, script: str, typed: str) -> str:
    if script == "DEVANAGARI":
        return slp1_to_devanagari(word)
    if script in _FINAL_LETTERS:
        word = re.sub(r"(?<=\w)\w\b", lambda last: last[0].translate(_FINAL_LETTERS[script]), word)
    return word.capitalize() if typed[0].isupper() else word
