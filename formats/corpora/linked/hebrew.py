"""Hebrew and Aramaic words as the Open Scriptures Hebrew Bible analyses them: `וְ/בֵיתוֹ`, `c/1004`, `HC/Ncmsc/Sp3ms`.

OSIS, USFM and MACULA all carry these codes. The word stays one token, with a link for each of its parts.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest

from formats.corpora.linked import strongs
from formats.corpora.linked.codes import GENDER, NUMBER, PERSON, Analysis, by_place, table
from formats.records import LinkRecord

_ACCENTS = re.compile("[\u0591-\u05af\u05bd\u034f\u200d]")

_PARTS_OF_SPEECH = table(
    "A ADJ; Ac NUM; Ao ADJ|NumType=Ord; C CCONJ; D ADV; N NOUN; Ng ADJ; Np PROPN; R ADP; Rd ADP|Definite=Def; V VERB;"
    "P PRON; Pd PRON|PronType=Dem; Pf PRON|PronType=Ind; Pi PRON|PronType=Int; Pp PRON|PronType=Prs;"
    "Pr PRON|PronType=Rel; Sp PRON|PronType=Prs; Sd ADP; T PART; Td DET|PronType=Art; Ti PART|PronType=Int; Tj INTJ;"
    "Tm PART|PronType=Dem; Tn PART|Polarity=Neg; Tr PART|PronType=Rel"
)
_HEBREW_STEMS = table(
    "q Qal; N Niphal; p Piel; P Pual; h Hiphil; H Hophal; t Hithpael; o Polel; O Polal; r Hithpolel; m Poel; M Poal;"
    "k Palel; K Pulal; Q QalPassive; l Pilpel; L Polpal; f Hithpalpel; D Nithpael; j Pealal; i Pilel; u Hothpaal;"
    "c Tiphil; v Hishtaphel; w Nithpalel; y Nithpoel; z Hithpoel",
    "VerbStem",
)
_ARAMAIC_STEMS = table(
    "q Peal; Q Peil; u Hithpeel; p Pael; P Ithpaal; M Hithpaal; a Aphel; h Haphel; s Saphel; e Shaphel; H Hophal;"
    "i Ithpeel; t Hishtaphel; v Ishtaphel; w Hithaphel; o Polel; z Ithpoel; r Hithpolel; f Hithpalpel; b Hephal;"
    "c Tiphel; m Poel; l Palpel; L Ithpalpel; O Ithpolel; G Ittaphal",
    "VerbStem",
)
_CONJUGATIONS = table(
    "p Perf; q Weqatal; i Imp; w Wayyiqtol; h Mood=Coh; j Mood=Jus; v Mood=Imp; r VerbForm=Part|Voice=Act;"
    "s VerbForm=Part|Voice=Pass; a VerbForm=Inf|State=Abs; c VerbForm=Inf|State=Cstr",
    "Tense",
)
_NOMINAL = [{**GENDER, "b": "Gender=Com"}, NUMBER, table("a Abs; c Cstr; d Emph", "State")]
_PERSONAL = [PERSON, GENDER, NUMBER]

_PREFIXES = {"b": "בְּ", "c": "וְ", "d": "הַ", "i": "הֲ", "k": "כְּ", "l": "לְ", "m": "מִן", "s": "שֶׁ"}
"""Strong numbers none of these but מִן, so their ids are their codes: Hb, Hc."""
_MIN = {False: "H4480", True: "H4481"}
"""By whether the word is Aramaic."""
_SUFFIXES = table(
    "Sp1cs ־ִי; Sp1cp ־נוּ; Sp2ms ־ךָ; Sp2fs ־ךְ; Sp2mp ־כֶם; Sp2fp ־כֶן; Sp3ms ־וֹ; Sp3fs ־הָ; Sp3mp ־הֶם; Sp3fp ־הֶן; Sd ־ָה"
)
_ENDINGS = ("Sh", "Sn")
"""Paragogic he and nun, which are no words."""


def without_accents(form: str) -> str:
    """Cantillation belongs to a word's place in its verse, and so to no headword."""
    return _ACCENTS.sub("", form)


@lru_cache(maxsize=8192)
def analysis(code: str, is_aramaic: bool = False) -> Analysis:
    """Of one part, without the letter for its language: `Vqw3ms`."""
    meanings = [_PARTS_OF_SPEECH.get(code[:2]) or _PARTS_OF_SPEECH.get(code[:1], "")]
    if code.startswith("V"):
        rest = _NOMINAL if code[2:3] in ("r", "s") else _PERSONAL
        meanings += by_place(code[1:], [_ARAMAIC_STEMS if is_aramaic else _HEBREW_STEMS, _CONJUGATIONS, *rest])
    else:
        meanings += by_place(code[2:], _NOMINAL if code.startswith(("A", "N")) else _PERSONAL)
    return Analysis.of(meanings)


def links(
    parts: Sequence[str], numbers: Sequence[str], codes: Sequence[str], *, is_aramaic: bool, lemma: str = ""
) -> list[LinkRecord]:
    """`numbers` has a prefix's letter or a Strong's number for each part before the suffixes. `lemma` is the last's."""
    named = [_named(number.strip(), is_aramaic) for number in numbers]
    if named and lemma and (len(numbers[-1]) != 1 or numbers[-1].isdecimal()):
        named[-1].lemma = lemma
    return with_parts(parts, named, codes, is_aramaic=is_aramaic)


def _named(number: str, is_aramaic: bool) -> LinkRecord:
    if number not in _PREFIXES:
        return LinkRecord(entry=strongs.entry_id(number, "H"))
    return LinkRecord(_PREFIXES[number], _MIN[is_aramaic] if number == "m" else f"H{number}")


def with_parts(
    parts: Sequence[str], named: Sequence[LinkRecord], codes: Sequence[str], *, is_aramaic: bool
) -> list[LinkRecord]:
    """Gives each link its grammar and its letters, and adds the suffixes. A word that is not all named has no links."""
    found: list[LinkRecord] = []
    is_cut = len(parts) == max(len(named), len(codes)) > 1
    for letters, link, code in zip_longest(parts if is_cut else (), named, codes):
        if found and (code in _ENDINGS or (is_aramaic and code == "Td")):
            found[-1].suffix += letters or ""
            continue
        if code in _SUFFIXES:
            link = LinkRecord(_SUFFIXES[code], f"H{code}")
        if link is None or not (link.lemma or link.entry):
            return []
        link.pos, link.tags = analysis(code or "", is_aramaic)
        link.stem = letters or ""
        found.append(link)
    return found
