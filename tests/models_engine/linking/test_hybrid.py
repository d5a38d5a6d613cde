from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models_engine.evaluation import evaluate, out_of_fold_report
from models_engine.linking.data import Label, Lexeme, ListedForm, Segmentation, Word
from models_engine.linking.hybrid import HybridLinker
from tests.models_engine.linking import toy
from tests.models_engine.linking.toy import candidates

TRAIN = toy.corpus()
NOUN, VERB = toy.STEMS[110:112]


@pytest.fixture(scope="module")
def linker():
    return HybridLinker().fit(TRAIN, toy.DICTIONARY)


def test_context_tells_homographs_apart(linker):
    assert [candidates(linker, text)[0].entry for text in ("ta fox", "mi fox")] == ["fox-noun", "fox-verb"]


def test_an_entry_never_linked_is_reached_with_tags_and_segmentation(linker):
    first = candidates(linker, f"mi wa{VERB}amu")[0]
    assert (first.entry, first.pos, first.tags, first.seen) == (VERB, "verb", "Person=1", 0)
    assert first.segmentation == ("wa", f"{VERB}amu", "")


def test_a_word_that_the_dictionary_lacks_gets_a_new_headword_first(linker):
    first = candidates(linker, "mi wazuvzit")[0]
    assert (first.entry, first.lemma, first.reason) == (None, "zuvzare", "not in the dictionary")


def test_the_more_entries_had_to_be_added_the_more_it_expects_new_ones():
    kept = set(toy.STEMS[:20] + toy.STEMS[100:])
    near_misses = [f"ta {stem[:-1]}zen" for stem in toy.STEMS[100::2]]

    def probability_of_new(dictionary):
        linker = HybridLinker().fit(TRAIN, dictionary)
        return np.mean([sum(c.p for c in candidates(linker, text) if c.entry is None) for text in near_misses])

    grown = [replace(entry, added=entry.id in toy.POS and entry.id not in kept) for entry in toy.DICTIONARY]
    assert probability_of_new(grown) > probability_of_new(toy.DICTIONARY)


def test_a_known_form_is_offered_a_reading_it_never_had():
    known = toy.word(toy.STEMS[0], "en")
    linker = HybridLinker().fit([*TRAIN[:40], [known]], [*toy.DICTIONARY, Lexeme("other", known.form)])
    first, *others = candidates(linker, known.form)
    assert (first.entry, first.reason[:9]) == (toy.STEMS[0], "linked so")
    assert "other" in [candidate.entry for candidate in others]


def test_with_no_dictionary_it_proposes_headwords():
    linker = HybridLinker().fit(toy.without_ids(TRAIN[:100]))
    assert [candidates(linker, text)[0].lemma for text in (f"ta {NOUN}en", f"mi wa{VERB}it")] == [
        f"{NOUN}os",
        f"{VERB}are",
    ]


def test_with_no_links_it_goes_by_spelling():
    linker = HybridLinker().fit([], [Lexeme("1", "λόγος"), Lexeme("2", "λέγω"), Lexeme("3", "νόμος")])
    first = candidates(linker, "ΛΟΓΟΥΣ")[0]
    assert (first.entry, first.reason) == ("1", "spelled like the headword")
    assert first.p < 0.99
    assert candidates(linker, "ἀρχή")[0].entry is None


def test_inflection_tables_alone_give_entries_and_tags():
    def table(stem):
        return tuple(ListedForm(stem + ending, tags) for ending, tags in toy.ENDINGS[toy.POS[stem]].items())

    dictionary = [
        Lexeme(e.id, e.headword, pos=e.pos, forms=table(e.id) if e.id in toy.STEMS[:20] else ()) for e in toy.DICTIONARY
    ]
    linker = HybridLinker().fit(
        [], [*dictionary, Lexeme("go", "ire", pos="verb", forms=(ListedForm("wentu", "Past"),))]
    )
    listed, unlisted = candidates(linker, "wentu")[0], candidates(linker, f"{VERB}amu")[0]
    assert (listed.entry, listed.tags, listed.reason) == ("go", "Past", "listed as Past")
    assert (unlisted.entry, unlisted.tags) == (VERB, "Person=1")


def test_marks_tell_apart_what_folding_joins():
    linker = HybridLinker().fit([], [Lexeme("who", "τίς"), Lexeme("someone", "τις")])
    assert [candidates(linker, form)[0].entry for form in ("τίς", "τις")] == ["who", "someone"]


def test_of_unlinked_homographs_the_one_with_more_meanings_comes_first():
    rare, common = Lexeme("rare", "mus", gloss="marten"), Lexeme("common", "mus", gloss="mouse; rat, shrew")
    for dictionary in ([rare, common], [common, rare]):
        assert candidates(HybridLinker().fit([], dictionary), "mus")[0].entry == "common"


def test_a_cut_keeps_marks_with_their_letter():
    linked = [Word(f"וְ{stem}", Label(None, stem, segmentation=Segmentation("וְ", stem, ""))) for stem in ("אוֹר", "יוֹם")]
    cuts = {each.lemma: each.segmentation for each in candidates(HybridLinker().fit([linked]), "וְמֶלֶךְ")}
    assert cuts["מֶלֶךְ"] == ("וְ", "מֶלֶךְ", "")


def test_a_few_links_that_all_agree_do_not_make_it_certain_of_a_homograph():
    dictionary = [Lexeme("book", "liber", 1), Lexeme("free", "liber", 2)]

    def probability(links):
        sentences = [[Word("liber", Label("book", "liber")), Word(f"w{number}")] for number in range(links)]
        return candidates(HybridLinker().fit(sentences, dictionary), "liber")[0].p

    assert 0.5 < probability(40) < 0.97 < probability(4000)


def test_the_number_of_threads_does_not_change_the_model(tmp_path, monkeypatch):
    for threads in ("1", "4"):
        monkeypatch.setenv("OMP_NUM_THREADS", threads)
        HybridLinker().fit(TRAIN, toy.DICTIONARY).save(tmp_path / threads)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "4").read_bytes()


def test_probabilities_match_how_often_it_is_right():
    # Here the word before says nothing, so "fox" is a toss-up.
    train, test = ([words[1::2] for words in toy.corpus(400, seed)] for seed in (0, 1))
    outcomes = evaluate(HybridLinker().fit(train, toy.DICTIONARY), train, test).outcomes
    assert 0.45 < np.mean([o.p for o in outcomes if o.form == "fox"]) < 0.8
    assert np.mean([o.p for o in outcomes]) == pytest.approx(np.mean([o.rank == 1 for o in outcomes]), abs=0.04)


def test_out_of_fold_disputes_a_wrong_link_and_passes_over_unlinked_words():
    wrong = [Word("mi", Label("ta", "ta")), Word("unlinked")]
    sentences = [[Word("skipped")], wrong, *TRAIN]
    linker = HybridLinker().fit(sentences, toy.DICTIONARY)
    guesses, _, rank, _ = linker.out_of_fold
    assert len(rank) == sum(map(len, sentences))
    assert (guesses.entries[guesses.choice[1]], guesses.p[1] > 0.9, rank[1] != 1) == ("mi", True, True)
    assert (rank[0], rank[2]) == (0, 0)
    figures = out_of_fold_report(linker, sentences).to_json()
    assert figures["all"]["total"] == 1001
    assert figures["unknown"]["total"] > 50
    assert figures["all"]["accuracy"] > 0.95


def test_out_of_fold_cannot_know_what_only_the_label_says():
    arbitrary = [[Word(stem, Label(None, other))] for stem, other in zip(toy.STEMS[:60], toy.STEMS[60:], strict=True)]
    # Even a repeated sentence must not give itself away.
    linker = HybridLinker().fit(arbitrary * 3)
    assert np.mean(linker.out_of_fold.label_rank == 1) < 0.05


def test_links_made_form_by_form_still_teach_it_about_new_forms():
    common = {toy.word(stem, ending).form for stem in toy.STEMS[:12] for ending in toy.ENDINGS[toy.POS[stem]]}
    partly = [[word if word.form in common else Word(word.form) for word in words] for words in toy.corpus(600)]
    linker = HybridLinker().fit(partly, toy.DICTIONARY)
    assert out_of_fold_report(linker, partly).to_json()["unknown"]["total"] > 20
    assert candidates(linker, f"mi {VERB}amu")[0].entry == VERB


def test_a_linked_neighbour_is_context(linker):
    def p_verb(label):
        ranked = linker.rank([[Word("qq", label), Word("fox")]])[0][1]
        return next(candidate.p for candidate in ranked if candidate.entry == "fox-verb")

    assert p_verb(toy.particle("verb").label) > p_verb(toy.particle("noun").label)


@settings(max_examples=25)
@given(st.lists(st.text(max_size=12), min_size=1, max_size=6))
def test_any_text_is_ranked(linker, forms):
    for form, ranked in zip(forms, linker.rank([[Word(form) for form in forms]])[0], strict=True):
        assert 0 < sum(candidate.p for candidate in ranked) <= 1.0001
        assert all("".join(candidate.segmentation) == form for candidate in ranked)
