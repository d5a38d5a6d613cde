"""Bring the names that dictionaries and tag sets give to parts of speech under Universal Dependencies' tags."""

import re
from functools import lru_cache

_NAMES = {
    "ADJ": "adjective, a, adjectif, adjektiv, adjetivo, participle adjective",
    "ADP": "adposition, preposition, postposition, prep, postp, pre",
    "ADV": "adverb, adverbe, advérbio",
    "AUX": "auxiliary, auxiliary verb",
    "CCONJ": "conjunction, conj, con, coordinating conjunction, coordinating connective",
    "DET": "determiner, article, art",
    "INTJ": "interjection, interj, inj",
    "NOUN": "n, nom, substantive, subst, sb, nn, nomen, nome, nomcom",
    "NUM": "numeral, number",
    "PART": "particle, ptcl, prt",
    "PRON": "pronoun, pro",
    "PROPN": "proper noun, proper name, name, nprop, np, nompro",
    "PUNCT": "punctuation, punc, pon",
    "SCONJ": "subordinating conjunction, subordinating connective, consub",
    "SYM": "symbol",
    "VERB": "v, vb, vt, vi, vtr, ver, verbe, verbo",
    "X": "other",
}
UNIVERSAL = frozenset(_NAMES)
_BY_NAME = {name: tag for tag, names in _NAMES.items() for name in [tag.lower(), *names.split(", ")]}
_BROADER = {"AUX": "VERB", "PROPN": "NOUN", "SCONJ": "CCONJ", "DET": "PRON"}


@lru_cache(maxsize=4096)
def universal(pos: str) -> str:
    """The tag for "noun", "v.t.", "transitive verb" or "NOMcom"; "" for a name that is not known."""
    parts = re.findall(r"[^\W\d_]+", pos.lower())
    capitals = re.match(r"[A-Z]{3}(?=[a-z])", pos)
    for name in (" ".join(parts), *parts[:1], *parts[-1:], capitals[0].lower() if capitals else ""):
        if name in _BY_NAME:
            return _BY_NAME[name]
    return ""


def broad(pos: str) -> str:
    """As `universal`, less the distinctions that many dictionaries do not make."""
    tag = universal(pos)
    return _BROADER.get(tag, tag)


def contradicts(pos: str, entry_pos: str) -> bool:
    """Whether a word's part of speech cannot be that of its entry. A name that is not known contradicts nothing."""
    return bool(broad(pos) and broad(entry_pos)) and broad(pos) != broad(entry_pos)
