import math
import random

import pytest

from models_engine.common.errors import InputError
from models_engine.common.storage import ModelFileError
from models_engine.common.tables import Inflection
from models_engine.common.tags import tag_parts
from models_engine.inflection import Analyzer, Form, Inflector, Lemmatizer, Stemmer
from models_engine.inflection.paradigm_evidence import ParadigmEvidence
from models_engine.inflection.reranker import Reranker, Trial
from models_engine.inflection.training_tables import Tables
from models_engine.inflection.word_list import WordList


@pytest.fixture(scope="module")
def inflector(tables):
    return Inflector().fit(tables)


def best(inflector, rows):
    return [forms[0].form for forms in inflector.predict((row.lemma, row.tags) for row in rows)]


def two_classes(count, seed):
    """Nothing in a lemma's spelling tells its class."""
    pick = random.Random(seed).choice
    lemmas = dict.fromkeys("".join(pick("ptkmn") + pick("aeiou") for _ in range(4)) for _ in range(count))
    return [
        [Inflection(lemma, lemma + ending, tags) for ending, tags in zip(pick(["sx", "lr"]), "AB", strict=True)]
        for lemma in lemmas
    ]


def test_new_words_get_their_whole_tables(inflector, new_tables):
    assert best(inflector, new_tables) == [row.form for row in new_tables]


def test_it_learns_from_incomplete_tables(tables, new_tables):
    inflector = Inflector().fit(random.Random(0).sample(tables, len(tables) // 2))
    assert best(inflector, new_tables) == [row.form for row in new_tables]


def test_a_words_known_cells_tell_its_class():
    rows = two_classes(400, 0)
    gaps = [table.pop(number % 2) for number, table in enumerate(rows[:200])]
    found = best(Inflector(networks=0).fit(row for table in rows for row in table), gaps)
    assert sum(form == row.form for form, row in zip(found, gaps, strict=True)) >= 190


def test_a_word_list_settles_what_spelling_cannot():
    seen, new = ([row for table in two_classes(count, seed) for row in table] for count, seed in ((150, 0), (20, 1)))
    right = [row.form for row in new]
    assert best(Inflector(networks=0).fit(seen), new) != right
    assert best(Inflector(networks=1).fit(seen, [row.form for row in seen + new]), new) == right


def test_attested_forms_come_commonest_first_whatever_the_order_of_the_tags():
    rows = [Inflection("dive", "dove", "V;PST"), *[Inflection("dive", "dived", "PST;V")] * 2]
    assert Inflector().fit(rows).predict([("dive", "V;PST")], 3) == [
        [Form("dived", 0.5, True), Form("dove", 0.5, True)]
    ]


def test_unknown_tags_and_letters(inflector):
    unknown, partly, letter = inflector.predict([("bakalen", "ERG"), ("bakalen", "V;PST;ERG"), ("бakalen", "V;PST")])
    assert unknown == [Form("bakalen", 0.0)]
    assert (partly[0].form, letter[0].form) == ("bakalte", "бakalte")
    assert inflector.unknown_parts("V;PST;ERG") == ["ERG"]


def test_the_cells_of_a_paradigm(inflector, tables):
    assert inflector.cells(tables[-1].lemma) == inflector.cells("new", like="N") == ["N;SG", "N;PL"]


@pytest.mark.parametrize("model", [Inflector, Analyzer, Stemmer, Lemmatizer])
def test_empty_tables_are_refused(model):
    with pytest.raises(InputError, match="no inflected forms"):
        model().fit([Inflection("a", "", "N")])


def test_one_row_is_enough():
    assert best(Inflector().fit([Inflection("cat", "cats", "PL")]), [Inflection("dog", "", "PL")]) == ["dogs"]


def test_a_saved_model_answers_the_same_and_knows_its_kind(inflector, new_tables, tmp_path):
    inflector.save(tmp_path / "model")
    requests = [(row.lemma, row.tags) for row in new_tables]
    assert Inflector.load(tmp_path / "model").predict(requests, 4) == inflector.predict(requests, 4)
    with pytest.raises(ModelFileError, match="another kind"):
        Analyzer.load(tmp_path / "model")


def test_an_answer_does_not_depend_on_the_other_requests(inflector):
    requests = [(lemma, tags) for lemma in ("singen", "xen", "ba") for tags in ("V;PST", "V;PTCP", "V;PRS;2")]
    assert inflector.predict(requests, 3) == [inflector.predict([request], 3)[0] for request in requests]


def test_tag_parts():
    assert tag_parts("V; arg=NO3+AC2;;1+2") == {"V", "arg=NO3", "arg=AC2", "1", "2"}


def test_the_parts_that_belong_to_a_word_are_found(tables):
    assert Tables(tables).lexical_parts == {"V", "N"}


def test_complete_tables_are_held_out_whole(tables):
    kept, held_out = Tables(tables).hold_out()
    assert not set(kept.by_lemma) & {row.lemma for row in held_out}
    assert {*kept.rows, *held_out} == set(tables)


def test_a_form_should_share_the_stem_that_its_cells_usually_share(tables):
    evidence = ParadigmEvidence(Tables(tables))
    same, other = (
        evidence.agreement("bakalen", "V;PRS;2", f, {"V;PRS;1": "bokale"})[0] for f in ("bokalst", "bakalst")
    )
    assert same > other


def test_the_reranker_finds_the_telling_feature():
    trials = [Trial(str(n), [[n % 2, 1], [1 - n % 2, 0]], [True, False]) for n in range(200)]
    reranker = Reranker({"noise": 1.0, "clue": 0.0}).fit(trials)
    assert reranker.probabilities([[0, 1], [1, 0]])[0] > 0.8


def test_the_letter_model_is_a_distribution_that_prefers_familiar_words():
    words = WordList(["Banana", "bandana", "nab"])
    assert "BANANA" in words
    assert words.log_likelihood("banda") > words.log_likelihood("bnnda") > -math.inf
    assert sum(words._probability("ban" + letter) for letter in "abdn\n?") == pytest.approx(1)
