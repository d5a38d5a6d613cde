"""Editions with vowel points and without. The words are invented, in Hebrew letters."""

import random
import unicodedata
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.folding import Folding
from models_engine.linking.data import Label, Lexeme, Word
from models_engine.linking.hybrid import HybridLinker
from models_engine.linking.ranker.points import points_are_optional, repointed, without_points
from models_engine.linking.ranker.text import Forms
from tests.models_engine.linking.toy import candidates

QAMATS, PATAH, SEGOL, SHEVA = "\u05b8", "\u05b7", "\u05b6", "\u05b0"
ROOTS = random.Random(0).sample(list(product("בגדלקרש", repeat=3)), 50)
PATTERNS = {"verb": (QAMATS, PATAH, ""), "noun": (SEGOL, SEGOL, "")}
AND, SUFFIX = f"ו{SHEVA}", "ה"


def pointed(root, pos):
    return "".join(letter + point for letter, point in zip(root, PATTERNS[pos], strict=True))


def bare(word):
    return "".join(letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter))


# The first ten roots have a noun and a verb, which only the points tell apart.
WORDS = [(root, pos) for n, root in enumerate(ROOTS) for pos in (PATTERNS if n < 10 else [("verb", "noun")[n % 2]])]
POINTED = [Lexeme("".join(root) + pos, pointed(root, pos), pos=pos) for root, pos in WORDS]
UNPOINTED = [replace(entry, headword=bare(entry.headword)) for entry in POINTED]


def text(seed, spelling=str):
    draw = random.Random(seed)
    return [
        [
            Word(spelling(draw.choice(["", AND]) + e.headword + draw.choice(["", SUFFIX])), Label(e.id, e.headword))
            for e in draw.choices(POINTED[:-2], k=4)
        ]
        for _ in range(100)
    ]


def accuracy(linker, sentences):
    """On the words of homographs, and on the others."""
    firsts = (word[0] for sentence in linker.rank([[Word(w.form) for w in s] for s in sentences]) for word in sentence)
    labels = [word.label for sentence in sentences for word in sentence]
    right = np.array([first.entry == label.entry for first, label in zip(firsts, labels, strict=True)])
    homograph = np.array([label.entry in {entry.id for entry in POINTED[:20]} for label in labels])
    return right[homograph].mean(), right[~homograph].mean()


@pytest.mark.parametrize("dictionary", [POINTED, UNPOINTED], ids=["pointed headwords", "unpointed headwords"])
def test_pointed_links_serve_both_editions(dictionary):
    linker = HybridLinker().fit(text(0), dictionary)
    assert accuracy(linker, text(1)) == (1, 1)
    homographs, others = accuracy(linker, text(1, bare))
    assert others == 1
    assert 0.3 < homographs < 0.7


@pytest.fixture(scope="module")
def from_unpointed_links():
    return HybridLinker().fit(text(0, bare), POINTED)


def test_unpointed_links_serve_a_pointed_text_and_pointed_headwords_part_its_homographs(from_unpointed_links):
    homographs, others = accuracy(from_unpointed_links, text(1))
    assert others == 1
    assert homographs > 0.75


def test_no_new_entry_only_respells_an_old_one(from_unpointed_links):
    headwords = {entry.headword for entry in UNPOINTED}
    for root in ROOTS[::5] + ROOTS[-2:]:
        offered = candidates(from_unpointed_links, "".join(letter + SHEVA for letter in root), limit=20)
        assert not {bare(candidate.lemma) for candidate in offered if candidate.entry is None} & headwords


def test_a_new_headword_has_points_where_the_dictionary_does(from_unpointed_links):
    word = pointed("טעצ", "noun")
    assert next(c.lemma for c in candidates(from_unpointed_links, word) if c.entry is None) == word


def test_accented_links_serve_a_text_without_accents():
    linked = [("λόγου", "λόγος"), ("εἶπεν", "λέγω"), ("τίς", "τίς"), ("τις", "τις")]
    linker = HybridLinker().fit([[Word(form, Label(None, lemma)) for form, lemma in linked]])
    firsts = [candidates(linker, form)[0] for form in ("λογου", "ειπεν", "τις", "τίς")]
    assert [(first.lemma, first.seen) for first in firsts] == [("λόγος", 1), ("λέγω", 1), ("τις", 1), ("τίς", 1)]


def test_umlauts_are_spelling_and_macrons_that_forms_omit_are_not():
    def optional(headwords, forms):
        words = (Forms.of(each * 10, Folding()).raw for each in (headwords, forms))
        return points_are_optional(*words, Folding(), has_dictionary=True)

    assert not optional(["Bär", "Haus", "Kind", "Hund"], ["Bären", "Häuser", "Kinder", "Hunde"])
    assert optional(["amō", "rēx", "et", "vir"], ["amat", "regis", "et", "viri"])


@given(st.lists(st.text(f"אבג{QAMATS}{SHEVA}", max_size=6), max_size=4))
def test_points_come_off_and_go_back_on(words):
    stripped = without_points(Forms.of(words, Folding()).raw, Folding())
    for row, word in enumerate(unicodedata.normalize("NFD", word) for word in words):
        assert stripped[row] == (bare(word) or word)
        if word and not unicodedata.combining(word[0]):
            assert repointed(stripped[row], word) == word
