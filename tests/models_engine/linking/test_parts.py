import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.folding import Folding
from models_engine.linking import MODELS, load_linker
from models_engine.linking.data import Label, Lexeme, Word
from models_engine.linking.parts.cutter import Cutter
from models_engine.linking.parts.pieces import pieces
from models_engine.linking.pipeline import Pipeline
from tests.models_engine.linking import toy


def linked(form, *headwords):
    """As the application has it: the entries, and no cut."""
    parts = tuple(Word("", Label(headword, headword)) for headword in headwords)
    return Word(form, Label("+".join(headwords), "+".join(headwords), parts=parts) if parts[1:] else parts[0].label)


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        (linked("ܘܒܒܝܬܗ", "ܘ", "ܒ", "ܒܝܬܐ", "ܗܘ"), [["ܘ"], ["ܒ"], ["ܒܝܬ"], ["ܗ"]]),
        (linked("וּבַבַּיִת", "ו", "ב", "בית"), [["וּ"], ["בַ"], ["בַּיִת"]]),
        (linked("Virumque", "vir", "-que"), [["Virum"], ["que"]]),
        (linked("ⲧⲃⲁϣⲟⲣ", "ⲡ", "ⲃⲁϣⲟⲣ"), [["ⲧ"], ["ⲃⲁϣⲟⲣ"]]),
        (linked("au", "à", "le"), [["à", "le"]]),
        (linked("à", "a", "a"), [["a", "a"]]),
    ],
)
def test_a_cut_is_found_from_the_headwords(word, expected):
    assert [[form for form, _ in piece.parts] for piece in pieces(word, Folding())] == expected


@given(st.text(max_size=8), st.lists(st.text(max_size=4), min_size=1, max_size=4))
def test_pieces_cover_the_word_and_hold_every_link(form, headwords):
    found = pieces(linked(form, *headwords), Folding())
    assert [label.lemma for piece in found for _, label in piece.parts] == headwords
    assert [piece.start for piece in found] == [0, *(piece.end for piece in found[:-1])]


def latin(stems, count):
    draw = random.Random(0)

    def word():
        stem, ending = draw.choice(stems), draw.choice(["us", "um", "is"])
        with_que = linked(f"{stem}{ending}que", f"{stem}us", "que")
        others = [linked(stem + ending, f"{stem}us"), linked("au", "à", "le"), linked("quoque", "quoque")]
        return draw.choices([with_que, *others, linked("le", "le")], [3, 5, 1, 1, 1])[0]

    return [[word() for _ in range(4)] for _ in range(count)]


@pytest.fixture(scope="module")
def splitter(tmp_path_factory):
    sentences, path = latin(toy.STEMS[:80], 80), tmp_path_factory.mktemp("parts") / "model"
    headwords = [*(f"{stem}us" for stem in toy.STEMS), "que", "à", "le", "quoque"]
    dictionary = [Lexeme(headword, headword) for headword in headwords]
    linker = MODELS["hybrid"]().fit(sentences, dictionary)
    Pipeline(linker).fit(sentences, dictionary)
    linker.save(path)
    return Pipeline(load_linker(path)).splitter


def entries(reading):
    return [part.candidates[0].entry for part in reading.parts]


def test_new_words_are_read_whole(splitter):
    text = latin(toy.STEMS[80:], 10)
    for sentence, ranked in zip(
        text, splitter.rank([[Word(form) for form, _ in words] for words in text]), strict=True
    ):
        assert [entries(readings[0]) for readings in ranked] == [label.entry.split("+") for _, label in sentence]
        for readings in ranked:
            assert readings[0].p == max(reading.p for reading in readings)
            assert sum(reading.p for reading in readings) <= 1.001


def test_the_parts_of_a_fused_form_share_its_letters(splitter):
    [[[reading]]] = splitter.rank([[Word("Au")]], limit=1)
    assert [part[:3] for part in reading.parts] == [("à", 0, 2), ("le", 0, 2)]


def test_a_person_can_move_a_cut(splitter):
    sentence = [Word("le"), Word("quoque")]
    assert [part[:3] for part in splitter.with_cut(sentence, 1, [3]).parts] == [("quo", 0, 3), ("que", 3, 6)]
    assert entries(splitter.with_cut(sentence, 1, [])) == ["quoque"]
    with pytest.raises(ValueError, match="outside the word"):
        splitter.with_cut(sentence, 1, [7])


@given(st.lists(st.lists(st.text("aquemܐܰ\u0301\u200d", max_size=9), max_size=3), max_size=3))
def test_any_text_is_cut_into_its_own_letters(splitter, text):
    ranked = splitter.cutter.rank([[Word(form) for form in sentence] for sentence in text])
    for sentence, words in zip(text, ranked, strict=True):
        for form, cuts in zip(sentence, words, strict=True):
            assert {"".join(form[start:end] for start, end, _ in cut.spans) for cut in cuts} == {form}


def test_a_long_run_of_unspaced_text():
    draw = random.Random(0)
    words = ["".join(draw.choices("กขคงจฉชญดตถทนบปผพมยรลวสหอ", k=draw.randint(2, 5))) for _ in range(40)]
    runs = [draw.choices(words, k=8) for _ in range(60)]
    cutter, run = Cutter().fit([[linked("".join(run), *run)] for run in runs]), draw.choices(words, k=60)
    assert [span.forms[0] for span in cutter.rank([[Word("".join(run))]])[0][0][0].spans] == run


def test_with_no_cut_to_learn_from_no_word_is_cut():
    splitter = Pipeline(MODELS["memory"]().fit(toy.corpus(5))).splitter
    [[[reading]]] = splitter.rank([[Word("ta")]])
    assert (splitter.cuts_words, entries(reading)) == (False, ["ta"])
