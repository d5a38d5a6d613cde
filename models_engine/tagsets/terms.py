"""The terms of grammar: how Universal Dependencies and UniMorph write each, and how a printed grammar shortens it."""

import re
from collections.abc import Collection
from typing import NamedTuple

from models_engine.common.parts_of_speech import universal


class Term(NamedTuple):
    category: str
    universal: str
    unimorph: str
    label: str
    name: str


# For each category, in the order in which a grammar names them: UD's value, UniMorph's, the label and the full name.
# A dash stands where a scheme lacks the term.
_TERMS = {
    "VerbStem": "",
    "Tense": """Pres PRS pres. present; Imp - impf. imperfect; Fut FUT fut. future; Past PST past past;
        - - aor. aorist; - - pf. perfect; Pqp - plpf. pluperfect; - - fut.pf. futperf""",
    "Aspect": """Imp IPFV ipfv. imperfective; Perf PFV pfv. perfective; - PRF pf. perfect; Prog PROG prog. progressive;
        Hab HAB hab. habitual; Iter ITER iter. iterative; Prosp PROSP prosp. prospective""",
    "Mood": """Ind IND ind. indicative; Sub SBJV subj. subjunctive; Opt OPT opt. optative; Imp IMP impv. imperative;
        Cnd COND cond. conditional; Jus - juss. jussive; - - coh. cohortative;
        Pot POT pot. potential; Nec OBLIG nec. necessitative""",
    "VerbForm": """Fin FIN fin. finite; Inf NFIN inf. infinitive; Part V.PTCP ptcp. participle; Ger - ger. gerund;
        Gdv - gdv. gerundive; Sup - sup. supine; Conv V.CVB cvb. converb; Vnoun V.MSDR v.n. masdar""",
    "Voice": "Act ACT act. active; Mid MID mid. middle; Pass PASS pass. passive; Cau CAUS caus. causative",
    "PronType": """Prs - pers. personal; Dem - dem. demonstrative; Rel - rel. relative; Int - interr. interrogative;
        Ind - indef. indefinite; Rcp - recip. reciprocal; Art - art. article; Neg - neg. negative; Tot - total total;
        Emp - emph. emphatic""",
    "NumType": "Card - card. cardinal; Ord - ord. ordinal; Mult - mult. multiplicative; Dist - distr. distributive",
    "Poss": "Yes - poss. possessive",
    "Reflex": "Yes REFL refl. reflexive",
    "Person": "1 1 1 first; 2 2 2 second; 3 3 3 third",
    "Case": """Nom NOM nom. nominative; Gen GEN gen. genitive; Dat DAT dat. dative; Acc ACC acc. accusative;
        Abl ABL abl. ablative; Voc VOC voc. vocative; Loc - loc. locative; Ins INS instr. instrumental;
        Erg ERG erg. ergative; Abs ABS abs. absolutive; Par PRT partit. partitive; Ess ESS ess. essive;
        All ALL all. allative; Com COM comit. comitative""",
    "Number": "Sing SG sg. singular; Dual DU du. dual; Plur PL pl. plural",
    "Gender": "Masc MASC masc. masculine; Fem FEM fem. feminine; Neut NEUT neut. neuter; Com - com. common",
    "Animacy": "Anim ANIM anim. animate; Inan INAN inan. inanimate",
    "Definite": "Def DEF def. definite; Ind INDF indef. indefinite; Cons - cstr. construct",
    "State": "- - abs. absolute; - - cstr. construct; - - emph. emphatic",
    "Degree": "Pos - pos. positive; Cmp CMPR comp. comparative; Sup SPRL superl. superlative",
    "Polarity": "Pos POS affirm. affirmative; Neg NEG neg. negative",
}
TERMS = [
    Term(category, *(field.strip("-") for field in term.split()))
    for category, terms in _TERMS.items()
    for term in terms.split(";")
    if term
]
CATEGORIES = list(_TERMS)

_VERB_STEMS = """peal ethpeel ethpeal pael ethpaal ethpael aphel haphel ettaphal shaphel eshtaphal
    qal paal niphal nifal piel pual hiphil hifil hophal hufal hithpael hitpael""".split()  # noqa: SIM905
"""Of Aramaic and of Hebrew, in their common spellings. The rarer ones follow by the alphabet."""
_SHORT_VERB_STEMS = {"pe": "Peal", "ethpe": "Ethpeel", "pa": "Pael", "ethpa": "Ethpaal", "af": "Aphel", "aph": "Aphel"}

AGREEMENT = ("Person", "Case", "Number", "Gender")
"""A part of speech that has one value of these can have any, however few of them its links have shown."""

_OTHER_NAMES = {
    **{"cas": "Case", "nomb": "Number", "numb": "Number", "genre": "Gender", "gend": "Gender", "pers": "Person"},
    **{"temps": "Tense", "mode": "Mood", "degre": "Degree", "deg": "Degree", "hebbinyan": "VerbStem"},
}
_OTHER_VALUES = {
    Term("Tense", "Perf", "", "pf.", "perfect"),
    Term("Tense", "Impa", "", "impf.", "imperfect"),
    Term("Tense", "Ipf", "", "impf.", "imperfect"),
    Term("Tense", "Impv", "", "impv.", "imperative"),
    Term("Tense", "Inf", "", "inf.", "infinitive"),
    Term("Tense", "Ptc", "", "ptcp.", "participle"),
    Term("State", "Cst", "", "cstr.", "construct"),
    Term("Mood", "", "", "act. ptcp.", "activeparticiple"),
    Term("Mood", "", "", "pass. ptcp.", "passiveparticiple"),
}

# The one-letter codes of CCAT and MorphGNT, most of which other corpora share.
_LETTERS = {
    "Tense": "P pres., I impf., F fut., A aor., X pf., Y plpf.",
    "Mood": "I ind., S subj., O opt., D impv., N inf., P ptcp.",
    "Voice": "A act., M mid., P pass.",
    "Case": "N nom., G gen., D dat., A acc., V voc.",
    "Number": "S sg., D du., P pl.",
    "Gender": "M masc., F fem., N neut., C com.",
    "Degree": "P pos., C comp., S superl.",
}

PARTS_OF_SPEECH = {
    **{"NOUN": "noun", "PROPN": "proper noun", "ADJ": "adjective", "PRON": "pronoun", "DET": "determiner"},
    **{"NUM": "numeral", "VERB": "verb", "AUX": "auxiliary", "ADV": "adverb", "ADP": "preposition"},
    **{"CCONJ": "conjunction", "SCONJ": "subordinator", "PART": "particle", "INTJ": "interjection"},
    **{"SYM": "symbol", "X": "other"},
}

_SUFFIX = re.compile(r"Suffix(\w*)|(\w+)\[(\w+)\]")
"""A feature of a pronoun that is written onto the word: SEDRA's `SuffixGender`, UD's `Gender[psor]`."""


def category_of(feature: str) -> str:
    """The category that a feature's name stands for, or ""."""
    if layered := _SUFFIX.fullmatch(feature):
        feature = layered[1] or layered[2] or ""
    plain = feature.casefold().rstrip(".")
    return next((category for category in CATEGORIES if category.casefold() == plain), _OTHER_NAMES.get(plain, ""))


def feature_order(feature: str) -> tuple[bool, int]:
    """Where a grammar would name it. A suffix's features follow the word's own."""
    category = category_of(feature)
    place = CATEGORIES.index(category) if category else -1 if feature == "Suffix" else len(CATEGORIES)
    return bool(_SUFFIX.fullmatch(feature)), place


def feature_label(feature: str) -> str:
    name = feature if _SUFFIX.fullmatch(feature) else category_of(feature) or feature
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()


def value_labels(feature: str, values: Collection[str]) -> dict[str, str]:
    """A label for each value of a feature, in the order in which a grammar lists them."""
    category = category_of(feature)
    letters = dict(pair.split() for pair in _LETTERS[category].split(", ")) if category in _LETTERS else {}
    if all(value.upper() in letters for value in values):
        labels = {value: letters[value.upper()] for value in values}
    else:
        labels = {value: _label(feature, category, value) for value in values}
    if category == "Tense":
        labels |= _imperatives_among_tenses(labels)
    order = _VERB_STEMS if category == "VerbStem" else [term.label for term in TERMS if term.category == category]
    if category == "Tense" and "pres." not in labels.values():
        order = ["pf.", *order]  # Where there is no present, as in Semitic, grammars begin with the perfect.
    place = {value: order.index(name) for value in labels if (name := labels[value].casefold()) in order}
    ordered = sorted(sorted(labels), key=lambda value: place.get(value, len(order)))
    if layered := _SUFFIX.fullmatch(feature):
        heading = "suff." if layered[3] in (None, "psor") else f"{layered[3]}."
        return {value: f"{heading} {labels[value]}".strip() for value in ordered}
    return {value: labels[value] for value in ordered}


def _imperatives_among_tenses(labels: dict[str, str]) -> dict[str, str]:
    """`Imp` is UD's imperfect, but the imperative where moods count as tenses and the imperfect has another name."""
    others = {label for value, label in labels.items() if value.casefold() != "imp"}
    is_imperative = "impf." in others and "impv." not in others and bool(others & {"inf.", "ptcp."})
    return {value: "impv." for value in labels if is_imperative and value.casefold() == "imp"}


def _label(feature: str, category: str, value: str) -> str:
    if value.casefold() in ("empty", "-", "_") or (feature, value) == ("Suffix", "Pronoun"):
        return ""
    if category == "VerbStem" and value.casefold() in _SHORT_VERB_STEMS:
        return _SHORT_VERB_STEMS[value.casefold()]
    if term := term_for(value, category) if category else None:
        return term.label
    # Corpora file the moods and participles of Semitic verbs under "tense".
    if term := next((term for term in (*TERMS, *_OTHER_VALUES) if term.name == value.casefold()), None):
        return term.label
    if value == "Yes":
        return feature_label(feature)
    return value if len(value) > 2 else f"{feature_label(feature)} {value}"


def term_for(value: str, category: str = "") -> Term | None:
    """Without a category, UniMorph's reading of a value comes first."""
    terms = [term for term in (*TERMS, *_OTHER_VALUES) if category in ("", term.category)]
    plain = value.casefold().rstrip(".")
    for field in ("universal", "unimorph", "label", "name") if category else ("unimorph", "label", "name"):
        for term in terms:
            if plain and getattr(term, field).casefold().rstrip(".") == plain:
                return term
    return None


def pos_label(pos: str) -> str:
    """Only a standard tag is spelled out: a scheme's own, such as NOMcom, says more than "noun"."""
    return PARTS_OF_SPEECH.get("NOUN" if pos == "N" else "VERB" if pos == "V" else pos, pos)


def pos_order(pos: str) -> tuple[int, str]:
    order = list(PARTS_OF_SPEECH)
    return order.index(universal(pos)) if universal(pos) in order else len(order), pos
