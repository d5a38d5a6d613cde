import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models_engine.common.folding import Folding
from models_engine.linking import MODELS, load_linker
from models_engine.linking.cold.chain import Chain, Factor, Options
from models_engine.linking.cold.marks import marks_of
from models_engine.linking.cold.stems import Stems
from models_engine.linking.data import Label, Lexeme, ListedForm, Word
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.text import Forms

# An invented language in Greek letters. Each verb has a noun beside it in the dictionary that is spelled more like its
# forms than the verb's own headword is. "ζα" goes before nouns, and so does its irregular form "μπ".
DRAW = random.Random(0)
STEMS = sorted({"".join(DRAW.choice(letters) for letters in ("βγδκλπρτ", "αειο", "λνρ", "βγδκπ")) for _ in range(300)})
DRAW.shuffle(STEMS)
NOUNS, VERBS = STEMS[:100], STEMS[100:200]
DICTIONARY = [
    *(Lexeme(f"{stem}ος", f"{stem}ος") for stem in NOUNS),
    *(Lexeme(f"{stem}ωμι", f"{stem}ωμι") for stem in VERBS),
    *(Lexeme(f"{stem}ετηρ", f"{stem}ετηρ") for stem in VERBS),
    Lexeme("ζα", "ζα"),
    Lexeme("θυ", "θυ", forms=(ListedForm("ψηχ"),)),
]


def linked(form, headword):
    return Word(form, Label(headword, headword))


def corpus(sentences, seed=0):
    draw, weights = random.Random(seed), [1 / rank for rank in range(3, 103)]

    def sentence():
        [noun], [verb] = draw.choices(NOUNS, weights), draw.choices(VERBS, weights)
        start, end = draw.choice([("", "ωμι"), ("", "ετε"), ("", "ετο"), ("ε", "ον"), ("ε", "ετε")])
        return [
            linked(draw.choice(["ζα", "μπ"]), "ζα"),
            linked(noun + draw.choice(["ος", "ου", "ιν"]), f"{noun}ος"),
            linked("θυ", "θυ"),
            linked(start + verb + end, f"{verb}ωμι"),
        ]

    return [sentence() for _ in range(sentences)]


def bare(sentences):
    return [[Word(form) for form, _ in sentence] for sentence in sentences]


def firsts(linker, sentences):
    """Whether each first suggestion is right, and its probability."""
    ranked = (word[0] for sentence in linker.rank(bare(sentences)) for word in sentence)
    pairs = zip(ranked, (label for sentence in sentences for _, label in sentence), strict=True)
    return np.array([(first.entry == label.entry, first.p) for first, label in pairs]).T


@pytest.fixture(scope="module")
def linker():
    return MODELS["hybrid"]().fit(bare(corpus(600)), DICTIONARY)


def test_unlinked_text_teaches_the_inflection(linker):
    text = corpus(200, seed=1)
    right, p = firsts(linker, text)
    assert right.mean() > 0.95 > 0.75 > firsts(MODELS["hybrid"]().fit([], DICTIONARY), text)[0].mean()
    assert 0.6 < p.mean() < right.mean() + 0.02


def test_an_irregular_form_is_known_by_its_neighbours(linker):
    [[[first, *_]]] = linker.rank([[Word("μπ")]])
    assert (first.entry, first.reason) == ("ζα", "guessed from the unlinked text")


def test_a_guess_is_no_link_and_is_never_sure(linker):
    candidates = [candidate for sentence in linker.rank(bare(corpus(50))) for word in sentence for candidate in word]
    assert not any(candidate.seen or candidate.p >= 0.99 for candidate in candidates)


def test_a_word_like_no_headword_needs_a_new_entry_and_a_listed_form_does_not(linker):
    [[[name, *_], [listed, *_]]] = linker.rank([[Word("ξυχυψαμ"), Word("ψηχ")]])
    assert (name.entry, name.lemma, listed.entry) == (None, "ξυχυψαμ", "θυ")


def test_one_link_outweighs_the_guess():
    linker = MODELS["hybrid"]().fit([[linked("μπ", "θυ")], *bare(corpus(600))], DICTIONARY)
    assert linker.rank([[Word("μπ")]])[0][0][0].entry == "θυ"


def test_the_guesses_help_a_ranker_with_few_links():
    text = corpus(600)
    right, p = firsts(MODELS["hybrid"]().fit(text[:10] + bare(text[10:]), DICTIONARY), corpus(200, seed=1))
    assert right.mean() > 0.97
    assert p.mean() < right.mean() + 0.02


def test_a_saved_cold_start_answers_alike(linker, tmp_path):
    linker.save(tmp_path / "model")
    text = bare(corpus(20, seed=2))
    assert load_linker(tmp_path / "model").rank(text) == linker.rank(text)


WORDS = st.lists(st.text("αβΑܐܰ\u0301\u200d-", max_size=7), min_size=1, max_size=6)


@settings(max_examples=8, deadline=None)
@given(WORDS, WORDS, WORDS)
def test_any_text_and_dictionary_give_probabilities(headwords, text, asked):
    dictionary = [Lexeme(str(number), headword) for number, headword in enumerate(headwords)]
    linker = MODELS["hybrid"]().fit([[Word(form) for form in text]] * 200, dictionary)
    for candidates in linker.rank([[Word(form) for form in text + asked]])[0]:
        assert 0 < sum(candidate.p for candidate in candidates) <= 1.001


def test_a_form_does_not_vouch_for_its_own_change():
    """Each form has two derivations. One change is shared by all but the last form, and the others are unique."""
    change = np.array([0, 1, 0, 2, 0, 3, 4, 5])
    chain = Chain.of({0: Factor(change, [0 * change], np.full(8, 0.01), 1.0)})
    shares = np.array([*[0.5] * 6, 0.9, 0.1])
    options = Options(np.arange(0, 9, 2), np.arange(8), np.zeros(4), np.ones(4))
    for _ in range(5):
        chain.sweep(options, np.ones(8), 1 + shares, shares, np.ones(8))
    assert shares == pytest.approx([1, 0, 1, 0, 1, 0, 0.5, 0.5], abs=0.01)


def test_a_stem_with_a_gap_hashes_as_its_letters():
    words = Strings.of(["ܢܩܘܡܘܢ"])
    stems = Stems(*np.array([[0, 1, 4, 2], [0, 1, 4, 0]]).T)
    assert stems.hashes(words).tolist() == Strings.of(["ܩܡ", "ܩܘܡ"]).hashes.tolist()


def test_marks_stay_with_their_letters():
    plain, smooth, capital, grave = marks_of(Forms.of(["αἐ", "Ἐὶ"], Folding())).tolist()
    assert (plain, capital & smooth, grave & capital) == (0, smooth, 0)
    assert 0 not in (smooth, capital - smooth, grave)
