"""Decode the grammar codes of linked corpora into a part of speech and features.

Both are those of Universal Dependencies, but that a tense keeps the name that grammars give it: the aorist is
`Tense=Aor`, where UD would spread it over `Tense` and `Aspect`.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, Self

from models_engine.common.tags import Tags

Codes = Mapping[str, str]
"""From a code to what it says, as `PRON|PronType=Rel`."""


class Analysis(NamedTuple):
    pos: str = ""
    tags: str = ""

    @classmethod
    def of(cls, meanings: Iterable[str]) -> Self:
        """Where two say something of one feature, or each name a part of speech, the later stands."""
        values = {feature.name: feature for meaning in meanings for feature in Tags.parse(meaning)}
        pos = values.pop("", "")
        return cls(str(pos), Tags(values.values()).sorted().joined("|"))


def table(written: str, feature: str = "") -> dict[str, str]:
    """From `n Nom; g Gen`. A meaning with no `=` is a value of `feature`, or without one a part of speech."""
    pairs = (pair.split() for pair in written.split(";"))
    return {code: meaning if "=" in meaning or not feature else f"{feature}={meaning}" for code, meaning in pairs}


def by_place(code: str, tables: Sequence[Codes]) -> list[str]:
    """The meanings of a code that has a letter for each table in turn."""
    return [codes.get(letter, "") for codes, letter in zip(tables, code, strict=False)]


PERSON = table("1 1; 2 2; 3 3", "Person")
NUMBER = table("s Sing; d Dual; p Plur", "Number")
GENDER = table("m Masc; f Fem; n Neut; c Com", "Gender")
CASE = table("n Nom; g Gen; d Dat; a Acc; v Voc; b Abl; l Loc; i Ins", "Case")
DEGREE = table("p Pos; c Cmp; s Sup", "Degree")
VOICE = table("a Act; m Mid; p Pass; e Mid,Pass", "Voice")
TENSE = table("p Pres; i Imp; f Fut; a Aor; r Perf; l Pqp; t FutPerf", "Tense")
MOOD = table(
    "i Ind; s Sub; o Opt; m Imp; n VerbForm=Inf; p VerbForm=Part; d VerbForm=Ger; g VerbForm=Gdv; u VerbForm=Sup",
    "Mood",
)

_PERSEUS_PARTS = table(
    "n NOUN; v VERB; t VERB; a ADJ; d ADV; l DET; g PART; c CCONJ; b CCONJ; r ADP;"
    "p PRON; m NUM; i INTJ; e INTJ; u PUNCT"
)


@lru_cache(maxsize=8192)
def perseus(code: str) -> Analysis:
    """The nine places of the Perseus treebanks: `v3saia---`."""
    voice = {**VOICE, "d": "Voice=Dep"}
    return Analysis.of(by_place(code, [_PERSEUS_PARTS, PERSON, NUMBER, TENSE, MOOD, voice, GENDER, CASE, DEGREE]))


_CCAT_PARTS = table(
    "A- ADJ; C- CCONJ; D- ADV; I- INTJ; N- NOUN; P- ADP; V- VERB; X- PART; RA DET|PronType=Art; RD PRON|PronType=Dem;"
    "RI PRON|PronType=Ind,Int; RP PRON|PronType=Prs; RR PRON|PronType=Rel"
)
_CCAT_TENSE = {**TENSE, "x": "Tense=Perf", "y": "Tense=Pqp"}
_CCAT_MOOD = {**MOOD, "d": "Mood=Imp"}


@lru_cache(maxsize=8192)
def ccat(pos: str, parse: str) -> Analysis:
    """MorphGNT's: `V-` and `3AAI-S--`."""
    features = by_place(parse.lower(), [PERSON, _CCAT_TENSE, VOICE, _CCAT_MOOD, CASE, NUMBER, GENDER, DEGREE])
    return Analysis.of([_CCAT_PARTS.get(pos, "X"), *features])


_ROBINSON_PARTS = table(
    "N NOUN; A ADJ; V VERB; T DET|PronType=Art; P PRON|PronType=Prs; R PRON|PronType=Rel; C PRON|PronType=Rcp;"
    "D PRON|PronType=Dem; K PRON|PronType=Rel; I PRON|PronType=Int; X PRON|PronType=Ind; Q PRON|PronType=Int;"
    "F PRON|PronType=Prs|Reflex=Yes; S PRON|PronType=Prs|Poss=Yes;"
    "ADV ADV; CONJ CCONJ; COND SCONJ; PRT PART; PREP ADP; INJ INTJ; ARAM X; HEB X"
)
_ROBINSON_VOICE = {**VOICE, "d": "Voice=Mid", "o": "Voice=Pass", "n": "Voice=Mid,Pass"}
"""The last three are the deponents."""
_ROBINSON_MOOD = {**MOOD, "r": "VerbForm=Part"}
_ROBINSON_NOTES = table("c Degree=Cmp; s Degree=Sup; n Polarity=Neg; i PronType=Int; pri PROPN; nui NUM")


@lru_cache(maxsize=8192)
def robinson(code: str) -> Analysis:
    """Maurice Robinson's: `N-NSM`, `V-2AAI-3S`, `P-1GS`."""
    pos, *fields = code.split("-")
    if pos not in _ROBINSON_PARTS:
        return Analysis()
    meanings = [_ROBINSON_PARTS[pos]]
    if pos == "V" and fields:
        meanings += by_place(fields.pop(0).lower().lstrip("2"), [TENSE, _ROBINSON_VOICE, _ROBINSON_MOOD])
    for field in map(str.lower, fields):
        if re.fullmatch("[123][sp]", field):
            meanings += by_place(field, [PERSON, NUMBER])
        elif nominal := re.fullmatch("([123]?)[sp]?([ngdav][sp][mfn]?)", field):
            meanings += [PERSON.get(nominal[1], ""), *by_place(nominal[2], [CASE, NUMBER, GENDER])]
        else:
            meanings.append(_ROBINSON_NOTES.get(field, ""))
    return Analysis.of(meanings)


_CNTR_PARTS = table(
    "N NOUN; S ADJ; A ADJ; E DET; R PRON; V VERB; I INTJ; P ADP; D ADV; C CCONJ; T PART; NS ADJ; NP ADJ; CS SCONJ;"
    "EA DET|PronType=Art; ED DET|PronType=Dem; EN NUM; EO ADJ|NumType=Ord; RD PRON|PronType=Dem; RP PRON|PronType=Prs;"
    "RE PRON|PronType=Prs|Reflex=Yes; RC PRON|PronType=Rcp; RI PRON|PronType=Ind; RR PRON|PronType=Rel;"
    "RT PRON|PronType=Int"
)
_CNTR_TENSE = {**TENSE, "e": "Tense=Perf"}


@lru_cache(maxsize=8192)
def cntr(code: str) -> Analysis:
    """That of the Center for New Testament Restoration and unfoldingWord, after its `Gr,`: `V,IAA3..S`."""
    features = by_place(code[2:].lower(), [MOOD, _CNTR_TENSE, VOICE, PERSON, CASE, GENDER, NUMBER, DEGREE])
    return Analysis.of([_CNTR_PARTS.get(code[:2]) or _CNTR_PARTS.get(code[:1], ""), *features])
