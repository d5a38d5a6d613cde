"""Works in an invented language. All share a core of words, and each has words and names of its own.

Names take the prefixes and no ending. The dictionary lacks every name, and the last work's own words.
"""

import random
from itertools import product

from models_engine.linking.data import Label, Lexeme, Word

PREFIXES = ["", "", "", "wa", "li", "di"]
ENDINGS = {"noun": ["os", "en", "a", "ai"], "verb": ["it", "amu", "a", "en"], "name": [""]}
CITATION = {"noun": "os", "verb": "are", "name": ""}
PARTICLES = {"noun": "ta", "verb": "mi", "name": "ta"}
WORKS = 5

_random = random.Random(0)
_STEMS = _random.sample(["".join(letters) for letters in product("bdgklprsw", "aeiou", "lnr", "bdgkp")], 400)
_NAMES = _random.sample(["".join(letters) for letters in product("bdgklprsw", "aeiou", "lnrm", "aou", "bkmn")], 100)
# Every fourth noun has a verb of the same stem, which two of the endings do not tell apart.
CORE = [
    (stem, pos)
    for n, stem in enumerate(_STEMS[:150])
    for pos in [("noun", "verb"), ("verb",), ("noun",), ("verb",)][n % 4]
]


def own_words(number):
    stems = _STEMS[150 + 30 * number :][:30]
    return [(stem, ("noun", "verb")[n % 2]) for n, stem in enumerate(stems)]


def _lexeme(stem, pos):
    return Lexeme(f"{stem}-{pos}", stem + CITATION[pos], pos=pos)


DICTIONARY = [
    *(_lexeme(*word) for word in CORE + [word for number in range(WORKS - 1) for word in own_words(number)]),
    *(Lexeme(form, form, pos="particle") for form in ("ta", "mi")),
]
_IDS = {lexeme.id for lexeme in DICTIONARY}


def work(number, sentences=150):
    """Each work favours other words of the core. A word that the dictionary lacks has a lemma and no entry."""
    draw = random.Random(number)
    groups = [draw.sample(CORE, len(CORE)), own_words(number), [(name, "name") for name in _NAMES[8 * number :][:8]]]

    def phrase():
        [group] = draw.choices(groups, [8, 1, 1])
        [(stem, pos)] = draw.choices(group, [1 / rank for rank in range(3, len(group) + 3)])
        lexeme, particle = _lexeme(stem, pos), PARTICLES[pos]
        label = Label(lexeme.id if lexeme.id in _IDS else None, lexeme.headword, pos)
        word = Word(draw.choice(PREFIXES) + stem + draw.choice(ENDINGS[pos]), label)
        return [Word(particle, Label(particle, particle, "particle")), word] if draw.random() < 0.5 else [word]

    return [phrase() + phrase() + phrase() + phrase() for _ in range(sentences)]
