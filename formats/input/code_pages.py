"""Rank the code pages in which bytes that are not Unicode might be written."""

import re
import unicodedata
from collections import Counter

# Western pages differ only in a few accented letters, which defeats general detectors on dictionaries and word
# lists. So each page is asked how much of what it decodes belongs to the alphabet of one language written in it.
_WESTERN = ("àâæçéèêëîïôœùûü", "äöüßé", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áðéíóúþæö")
_CENTRAL = ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ACCENTED_LETTERS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıİöşüâî",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    "iso8859-2": _CENTRAL,
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
# Pages for other scripts are told apart by how often the script's commonest letters turn up.
_COMMON_LETTERS = {
    "cp1251": "оеаинтсрвлкм",
    "cp1253": "αοιετνςσρκάί",
    "cp1255": "יוהלארתמבשנם",
    "cp1256": "اليمونهرتبعة",
    "cp874": "านรอกเงม่้ยลวั",
    "iso8859-7": "αοιετνςσρκάί",
    "koi8-r": "оеаинтсрвлкм",
    "cp866": "оеаинтсрвлкм",
}
_COMMON_SHARE = 0.7
_PUNCTUATION = "‘’“”„«»–—…•·°§¡¿€£©\xa0،؛؟־"
_FAR_EASTERN = ["cp932", "gb18030", "cp950", "cp949", "euc_jp"]
_MISPLACED_FINAL = re.compile(r"[ךםןףץςة](?=[^\W\d_])")


def rank_code_pages(sample: bytes) -> list[str]:
    """Likeliest first. Latin-1 decodes anything, so the list is never empty."""
    high = sum(byte > 127 for byte in sample)
    beside_ascii = len(re.findall(rb"(?<=[A-Za-z])[\x80-\xff]|[\x80-\xff](?=[A-Za-z])", sample))
    latin = beside_ascii / max(high, 1)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample))) / max(high, 1)
    scores: dict[str, float] = {}
    for page in [*_ACCENTED_LETTERS, *_COMMON_LETTERS]:
        try:
            text = sample.decode(page)
        except UnicodeDecodeError:
            continue
        if page in _ACCENTED_LETTERS:
            scores[page] = _fit_to_alphabet(text, _ACCENTED_LETTERS[page]) * (1 - in_runs)
        else:
            scores[page] = _fit_to_script(text, _COMMON_LETTERS[page]) * (1 - latin) * min(1, 2 * in_runs)
    # The order of the tables is the order of how often each page is met, and settles close calls.
    prior = {page: 0.1 if page == "cp1252" else -0.005 * place for place, page in enumerate(scores)}
    ranked = sorted(scores, key=lambda page: -scores[page] - prior[page])
    if in_runs > 0.5 and max(scores.values(), default=0) < 0.65:
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=_FAR_EASTERN).best():
            return [best.encoding, *ranked, "latin-1"]
    if max(scores.values(), default=0) < 0.3:
        # Nothing fits, as with a font's private encoding. A Western page at least keeps every byte apart.
        ranked.insert(0, "cp1252" if "cp1252" in scores else "latin-1")
    return list(dict.fromkeys([*ranked, "latin-1"]))


def _fit_to_alphabet(text: str, alphabets: tuple[str, ...]) -> float:
    counts = Counter(character for character in text if not character.isascii())
    fitting = max(
        sum(count for letter, count in counts.items() if letter in alphabet + alphabet.upper() + _PUNCTUATION)
        for alphabet in alphabets
    )
    return (fitting - _oddities(text)) / max(counts.total(), 1)


def _fit_to_script(text: str, common: str) -> float:
    letters = [c for c in text if not c.isascii() and c not in _PUNCTUATION and not unicodedata.combining(c)]
    found = sum(letter in common for letter in letters) + sum(letter in common.upper() for letter in letters) / 2 * (
        common != common.upper()
    )
    signs = sum(not letter.isalpha() for letter in letters)
    faults = _oddities(text) + 3 * len(_MISPLACED_FINAL.findall(text)) + signs
    # A Greek word has one accent, which Cyrillic read as Greek seldom has.
    accented = sum(len(re.findall("[άέήίόύώ]", word)) == 1 for word in text.split()) / max(len(text.split()), 1)
    return min(1.05, found / max(len(letters), 1) / _COMMON_SHARE) - faults / max(len(letters), 1) + accented / 2


def _oddities(text: str) -> int:
    """Capitals and quotation marks in the middle of a word."""
    return sum(
        not middle.isascii()
        and before.islower()
        and (middle.isupper() or (middle in "‘“”„«»•°§¡¿£©" and after.isalpha()))
        for before, middle, after in zip(text, text[1:], text[2:], strict=False)
    )
