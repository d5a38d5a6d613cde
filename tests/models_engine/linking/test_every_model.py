"""The contract that every linker keeps."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from models_engine.common.folding import Folding
from models_engine.evaluation import evaluate
from models_engine.evaluation.measure import bare
from models_engine.linking import MODELS, load_linker
from models_engine.linking.data import Label, Lexeme, Word
from tests.models_engine.linking import toy

TRAIN, TEST = toy.corpus(100), toy.corpus(30, seed=1)


@pytest.fixture(scope="module", params=list(MODELS))
def model(request):
    return MODELS[request.param]


@pytest.fixture(scope="module")
def linker(model):
    return model(Folding(replacements=(("j", "i"),))).fit(TRAIN, toy.DICTIONARY)


def test_known_forms_get_their_entry(linker):
    assert evaluate(linker, TRAIN, TEST).to_json()["classes"]["KSU"]["accuracy"] == 1


def test_candidates_are_distinct_ordered_chances_with_reasons(linker):
    for sentence in linker.rank(bare(TEST), limit=3):
        for candidates in sentence:
            probabilities = [candidate.p for candidate in candidates]
            assert 1 <= len({(c.entry, c.lemma) for c in candidates}) == len(candidates) <= 3
            assert probabilities == sorted(probabilities, reverse=True)
            assert 0 < sum(probabilities) <= 1.0001
            assert all(candidate.reason for candidate in candidates)


def test_best_is_the_first_of_rank(linker):
    text = [*bare(TEST), [], [Word("zuzuen")]]
    guesses, firsts = linker.best(text), [candidates[0] for words in linker.rank(text) for candidates in words]
    assert [(guesses.entries[n], guesses.lemmas[n]) for n in guesses.choice] == [(c.entry, c.lemma) for c in firsts]
    assert guesses.p == pytest.approx([first.p for first in firsts], abs=0.01)


def test_a_words_own_label_is_no_evidence(linker):
    def ranked(label):
        return linker.rank([[Word("ta"), Word("fox", label)]])[0][1]

    assert ranked(Label("fox-verb", "fox", "verb", "Person=3")) == ranked(None)


def test_a_saved_model_answers_the_same(linker, tmp_path):
    linker.save(tmp_path / "model")
    loaded = load_linker(tmp_path / "model")
    assert (type(loaded), loaded.folding) == (type(linker), linker.folding)
    assert loaded.rank(bare(TEST)) == linker.rank(bare(TEST))


def test_the_same_data_gives_the_same_file(model, linker, tmp_path):
    linker.save(tmp_path / "first")
    model(linker.folding).fit(TRAIN, toy.DICTIONARY).save(tmp_path / "second")
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()


def test_threads_share_a_linker(linker):
    pages = [bare(TEST[start : start + 5]) for start in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(linker.rank, pages)) == list(map(linker.rank, pages))


def test_no_data_proposes_the_form(model, tmp_path):
    model().fit([]).save(tmp_path / "model")
    linker = load_linker(tmp_path / "model")
    [only] = toy.candidates(linker, "rosa")
    assert (only.entry, only.lemma) == (None, "rosa")
    assert (linker.rank([]), linker.rank([[]]), len(linker.best([[]]).p)) == ([], [[]], 0)


def test_one_entry(model):
    assert toy.candidates(model().fit([[Word("et")]], [Lexeme("1", "rosa")]), "rosa")[0].entry == "1"


def test_one_link(model):
    assert toy.candidates(model().fit([[Word("rosam", Label(None, "rosa"))]]), "rosam")[0].lemma == "rosa"


def test_words_of_a_thousand_letters(model, linker):
    long = "ab" * 500
    assert toy.candidates(linker, long)[0].entry is None
    assert toy.candidates(model().fit([*TRAIN[:10], [Word(long, Label(None, long))]]), long)[0].lemma == long
