import math
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.storage import read_model, write_model
from models_engine.transduction.transducer import FULL, IMPOSSIBLE, LIGHT, Source, Transducer


def stems(count, seed, vowels="aoeiu"):
    pick = random.Random(seed).choice
    return ["".join(pick("ptkmnls") + pick(vowels) for _ in range(pick([2, 3]))) + pick("tkn") for _ in range(count)]


def inflect(stem, tags):
    number, case = tags.split(";")
    stem = stem[:-1] + "g" if stem.endswith("k") and number == "PL" else stem
    return (
        {"NOM": "", "LOC": "ge", "DAT": ""}[case]
        + stem
        + {"SG": "", "DU": "u", "PL": "ar"}[number]
        + "im" * (case == "DAT")
    )


SEEN = ["SG;NOM", "PL;NOM", "SG;LOC", "SG;DAT", "PL;DAT", "DU;NOM", "DU;LOC"]
SOURCES = [Source(stem, tags) for stem in stems(60, 0) for tags in SEEN]
TARGETS = [inflect(source.text, source.tags) for source in SOURCES]


@pytest.fixture(scope="module")
def model():
    return Transducer().fit(SOURCES, TARGETS)


def best(model, sources):
    return [outputs[0].text for outputs in model.predict(sources)]


@pytest.mark.parametrize("settings", [FULL, LIGHT])
def test_affixes_and_stem_changes_carry_over_to_new_words(settings):
    new = [Source(stem, tags) for stem in stems(20, 1) for tags in SEEN]
    assert best(Transducer(settings).fit(SOURCES, TARGETS), new) == [inflect(s.text, s.tags) for s in new]


def test_a_tag_never_seen_whole_is_read_by_its_parts():
    examples = [
        (source._replace(tags=f"{source.tags};{gender}"), target)
        for source, target in zip(SOURCES, TARGETS, strict=True)
        for gender in "MF"
        if (source.tags, gender) != ("PL;DAT", "F")
    ]
    assert best(Transducer().fit(*zip(*examples, strict=True)), [Source("pomik", "PL;DAT;F")]) == ["pomigarim"]


def test_an_output_names_its_affixes(model):
    [[output]] = model.predict([Source("pomik", "DU;LOC")])
    assert (output.text, output.prefix, output.suffix) == ("gepomiku", "ge", "u")


def test_unseen_letters_and_very_long_words_are_copied(model):
    long = "pa" * 500 + "t"
    assert best(model, [Source("ܡl𐌰t", "PL;NOM"), Source(long, "PL;NOM")]) == ["ܡl𐌰tar", long + "ar"]


@given(st.text(max_size=12), st.sampled_from([*SEEN, "", "X"]))
def test_the_n_best_are_distinct_ordered_probabilities(model, text, tags):
    [outputs] = model.predict([Source(text, tags)], 5)
    scores = [output.score for output in outputs]
    assert 1 <= len(outputs) <= 5
    assert scores == sorted(scores, reverse=True)
    assert sum(map(math.exp, scores)) <= 1 + 1e-6
    assert len({output.text for output in outputs}) == len(outputs)


def test_a_given_output_scores_as_it_does_in_the_search(model):
    source = Source("pomik", "PL;DAT")
    [outputs] = model.predict([source], 3, depth=12)
    scores = model.score([source] * 4, [*(output.text for output in outputs), "zzz"])
    assert scores == pytest.approx([*(output.score for output in outputs), IMPOSSIBLE], abs=0.1)


def test_a_lexicon_admits_whole_words_only(model):
    lexicon = model.lexicon(["pomikar", "pomigarim", "salat"])
    found = model.predict([Source("pomik", "PL;NOM"), Source("xyz", "PL;NOM")], 5, within=lexicon, depth=30)
    assert [{output.text for output in outputs} for outputs in found] == [{"pomikar", "pomigarim"}, set()]


def test_context_decides_between_readings():
    sources = [Source("saw", context=(before,)) for before in ("the", "we")] * 5
    assert best(Transducer().fit(sources, ["saw", "see"] * 5), sources[:2]) == ["saw", "see"]


def test_harmony_reaches_across_neutral_vowels():
    def example(stem):
        return Source(stem, "IN"), stem + ("ssy" if "y" in stem else "ssu")

    def words(count, seed):
        return [
            f"{a[:-1]}{b}"
            for v in "uy"
            for a, b in zip(stems(count, seed, v), stems(count, seed + 1, "ie"), strict=True)
        ]

    model = Transducer().fit(*zip(*map(example, words(150, 0)), strict=True))
    sources, targets = zip(*map(example, words(15, 5)), strict=True)
    assert best(model, sources) == list(targets)


def test_an_accent_learned_on_some_vowels_is_put_on_another():
    words = [stem[:-1] for stem in stems(60, 0, "aeo")]
    accented = [word[:-1] + {"a": "á", "e": "é", "o": "ó"}[word[-1]] for word in words]
    assert best(Transducer().fit([Source(word) for word in words], accented), [Source("patu")]) == ["patú"]


def test_text_that_is_not_normalised_stays_as_it_came():
    dagesh_then_vowel = "\u05d1\u05bc\u05b7"
    words = [dagesh_then_vowel + letter for letter in "גדלמנ"]
    model = Transducer().fit([Source(word) for word in words], [word + "ים" for word in words])
    assert best(model, [Source(dagesh_then_vowel + "ר")]) == [dagesh_then_vowel + "רים"]


def test_mira_widens_the_margins_that_the_first_passes_left():
    def log_likelihood(mira_passes):
        settings = replace(FULL, passes=1, rate=0.002, mira_passes=mira_passes)
        return sum(Transducer(settings).fit(SOURCES, TARGETS).score(SOURCES, TARGETS))

    assert log_likelihood(1) > log_likelihood(0) * 0.8


def test_with_nothing_to_learn_from_it_copies():
    for model in (Transducer(), Transducer().fit([Source("a" * 1000)], ["b"])):
        assert best(model, [Source("abc"), Source("")]) == ["abc", ""]
        assert model.predict([]) == []


def test_the_same_data_gives_the_same_model_which_survives_saving(model, tmp_path):
    meta, arrays = Transducer().fit(SOURCES, TARGETS).state()
    assert all(np.array_equal(arrays[name], array) for name, array in model.state()[1].items())
    write_model(tmp_path / "model", "test", 1, meta, arrays)
    stored = read_model(tmp_path / "model", {"test": 1})
    assert Transducer.restore(stored.meta, stored.arrays).predict(SOURCES, 3) == model.predict(SOURCES, 3)


def test_threads_share_a_model(model):
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(model.predict, [SOURCES * 3] * 3)) == [model.predict(SOURCES * 3)] * 3
