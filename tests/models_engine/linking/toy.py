"""An invented language: nouns follow "ta", verbs follow "mi", and "wa" may be stuck on the front of either."""

import random
from itertools import product

from models_engine.linking.data import Label, Lexeme, Segmentation, Word

ENDINGS = {"noun": {"os": "Number=Sing", "en": "Number=Plur"}, "verb": {"it": "Person=3", "amu": "Person=1"}}
CITATION = {"noun": "os", "verb": "are"}
PARTICLES = {"noun": "ta", "verb": "mi"}
STEMS = random.Random(0).sample(["".join(letters) for letters in product("bdgklprs", "aeiou", "lnr", "bdgkp")], 120)
POS = {stem: ("noun", "verb")[place % 2] for place, stem in enumerate(STEMS)}
DICTIONARY = [
    *(Lexeme(stem, stem + CITATION[pos], pos=pos) for stem, pos in POS.items()),
    *(Lexeme(form, form, pos="particle") for form in PARTICLES.values()),
    Lexeme("fox-noun", "fox", 1, "noun"),
    Lexeme("fox-verb", "fox", 2, "verb"),
]


def word(stem, ending, prefix=""):
    pos = POS[stem]
    label = Label(stem, stem + CITATION[pos], pos, ENDINGS[pos][ending], Segmentation(prefix, stem + ending, ""))
    return Word(prefix + stem + ending, label)


def particle(pos):
    return Word(PARTICLES[pos], Label(PARTICLES[pos], PARTICLES[pos], "particle"))


def corpus(sentences=250, seed=0, stems=STEMS[:100]):
    draw = random.Random(seed)

    def phrase():
        if draw.random() < 0.1:
            pos = draw.choice(["noun", "verb"])
            return [particle(pos), Word("fox", Label(f"fox-{pos}", "fox", pos))]
        [stem] = draw.choices(stems, [1 / rank for rank in range(2, len(stems) + 2)])
        return [particle(POS[stem]), word(stem, draw.choice(list(ENDINGS[POS[stem]])), draw.choice(["", "", "wa"]))]

    return [phrase() + phrase() for _ in range(sentences)]


def without_ids(sentences):
    return [
        [Word(form, Label(None, label.lemma, label.pos, label.tags)) for form, label in words] for words in sentences
    ]


def candidates(linker, text, limit=5):
    """Those of the last word."""
    return linker.rank([[Word(form) for form in text.split(" ")]], limit)[0][-1]
