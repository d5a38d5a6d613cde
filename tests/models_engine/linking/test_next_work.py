"""The hybrid on a work that it has not seen."""

import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

from models_engine.evaluation.measure import bare
from models_engine.linking import load_linker
from models_engine.linking.data import Label, Lexeme, Survey, Withheld, Word
from models_engine.linking.hybrid import HybridLinker
from tests.models_engine.linking import library, toy

EARLIER = [library.work(number) for number in range(library.WORKS - 1)]
TRAIN = [sentence for work in EARLIER for sentence in work]
TITLES = [f"work {number}" for number, work in enumerate(EARLIER) for _ in work]
NEXT = library.work(library.WORKS - 1, sentences=300)


def forms(sentences):
    return Counter(word.form for sentence in sentences for word in sentence)


@pytest.fixture(scope="module")
def linker():
    return HybridLinker().fit(TRAIN, library.DICTIONARY, TITLES)


@pytest.fixture(scope="module")
def firsts(linker):
    """Each word's label, with its first candidate."""
    ranked = (candidates[0] for sentence in linker.rank(bare(NEXT)) for candidates in sentence)
    return list(zip((word.label for sentence in NEXT for word in sentence), ranked, strict=True))


def test_it_is_right_and_knows_how_often(firsts):
    right, p = np.array([(first.entry == label.entry, first.p) for label, first in firsts]).T
    assert right.mean() > 0.96
    assert p.mean() == pytest.approx(right.mean(), abs=0.01)
    assert np.mean(p >= 0.99) > 0.75
    assert right[p >= 0.99].mean() > 0.995


def test_a_word_that_the_dictionary_lacks_gets_a_new_entry_without_its_prefix(firsts):
    lacking = [(label, first) for label, first in firsts if label.entry is None]
    offered = [(label, first) for label, first in firsts if first.entry is None]
    assert np.mean([first.entry is None for _, first in lacking]) > 0.95
    assert np.mean([label.entry is None for label, _ in offered]) > 0.95
    assert np.mean([first.lemma == label.lemma for label, first in offered]) > 0.85


def test_a_page_is_ranked_as_it_is_within_its_document(linker, tmp_path):
    linker.save(tmp_path / "model")
    survey = Survey(dict(linker.survey(forms(NEXT)).arrays))
    whole, page = linker.ranking(bare(NEXT)), load_linker(tmp_path / "model").ranking(bare(NEXT[:20]), survey=survey)
    assert page.p == pytest.approx(whole.p[: len(page.p)], abs=1e-4)
    assert linker.ranking(bare(NEXT[:20])).p != pytest.approx(page.p, abs=1e-2)


def test_remembered_shortlists_change_nothing(linker, tmp_path):
    linker.save(tmp_path / "model")
    fresh, used = load_linker(tmp_path / "model"), load_linker(tmp_path / "model")
    for start in range(0, 60, 3):
        used.survey(forms(NEXT[start : start + 5]))
    assert used.rank(bare(NEXT[40:80])) == fresh.rank(bare(NEXT[40:80]))


def test_the_figures_out_of_fold_say_what_was_withheld(linker):
    assert set(linker.withheld) == {Withheld.PASSAGE, Withheld.DOCUMENT}
    assert set(HybridLinker().fit(TRAIN[:40], library.DICTIONARY).withheld) == {Withheld.PASSAGE, Withheld.STRETCH}
    # A name belongs to one work, and so is known only where the rest of that work was in view.
    guesses, is_name = linker.out_of_fold.guesses, np.array([w.label.pos == "name" for words in TRAIN for w in words])
    known = guesses.choice < len(library.DICTIONARY) + len(
        {w.label.lemma for s in TRAIN for w in s if not w.label.entry}
    )
    recalled = known & (linker.out_of_fold.label_rank == 1)
    assert not recalled[is_name & (linker.withheld == Withheld.DOCUMENT)].any()
    assert recalled[is_name & (linker.withheld == Withheld.PASSAGE)].mean() > 0.8


def test_links_from_the_work_at_hand_count_for_more():
    # Each work keeps to one reading of each of these, and nothing else tells the readings apart.
    homographs = [Lexeme(f"{stem}{n}", stem, n) for stem in toy.STEMS[:40] for n in (1, 2)]
    draw, sentences, titles = np.random.default_rng(0), [], []
    readings = draw.integers(2, size=(6, 40))
    for number, chosen in enumerate(readings):
        for stems in draw.integers(40, size=(100, 3)):
            entries = [homographs[2 * stem + chosen[stem]] for stem in stems]
            sentences.append([Word(entry.headword, Label(entry.id, entry.headword)) for entry in entries])
            titles.append(str(number))
    linker, text = HybridLinker().fit(sentences, homographs, titles), [[Word(stem)] for stem in toy.STEMS[:40]]
    for number, chosen in enumerate(readings):
        ranked = linker.rank(text, survey=linker.survey(forms(text), str(number)))
        assert np.mean([word[0].entry[-1] == str(n + 1) for [word], n in zip(ranked, chosen, strict=True)]) > 0.9


def test_thin_evidence_does_not_overturn_a_clear_majority():
    def linked(text, verb):
        return [Word(form, Label(None, verb if form == "est" else form)) for form in text.split()]

    nouns, adjectives = ["nauta", "miles", "vir", "faber", "lupus"], ["altus", "miser", "piger", "novus"]
    sentences = [linked(f"{noun} {adjective} est", "sum") for noun in nouns for adjective in adjectives]
    sentences[7:7] = [linked("mus caseum est", "edo")]
    sentences[15:15] = [linked("capra folia est", "edo")]
    linker = HybridLinker().fit(sentences)
    for text in ("poeta gratus est", "consul fortis est", "vir iustus est"):
        assert toy.candidates(linker, text)[0].lemma == "sum"


def test_ranking_does_not_import_scikit_learn(linker, tmp_path):
    assert linker._model.finish.trees
    linker.save(tmp_path / "model")
    program = (
        "import sys; from models_engine.linking import load_linker; from models_engine.linking.data import Word;"
        "load_linker(sys.argv[1]).rank([[Word('wabalkos')]]); print('sklearn' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program, tmp_path / "model"], text=True).strip() == "False"
