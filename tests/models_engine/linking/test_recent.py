import pytest

from models_engine.common.folding import Folding
from models_engine.linking.data import Candidate, Label, Word
from models_engine.linking.recent import RecentLinks
from models_engine.linking.stems import Affixes

KING, REIGN = Label("1", "mlk'"), Label("2", "mlk", "verb", "Person=3")


def overlay(*links):
    recent = RecentLinks()
    for link in links:
        recent.add(*link)
    return recent


def suggested(seen):
    return [Candidate("1", "mlk'", 0.98, "a reason", seen=seen)]


@pytest.mark.parametrize("seen", [0, 1, 3])
def test_a_correction_comes_first_on_the_next_occurrence(seen):
    first, second = overlay(("mlk", REIGN)).apply("mlk", suggested(seen))
    assert (first.entry, first.tags, first.reason, second.entry) == ("2", "Person=3", "linked so once", "1")
    assert first.p + second.p <= 1


def test_one_rare_reading_does_not_bury_a_common_one():
    first, second = overlay(("mlk", REIGN)).apply("mlk", suggested(500))
    assert (first.entry, second.entry) == ("1", "2")
    assert first.p > 0.9


def test_a_confirmation_adds_to_the_count():
    [only] = overlay(("mlk", KING, 2)).apply("mlk", suggested(40))
    assert only.reason == "linked so 42 times"
    assert only.p > 0.98


def test_with_no_model_the_newest_wins_a_tie():
    assert [c.entry for c in overlay(("mlk", KING), ("mlk", REIGN)).apply("mlk", [])] == ["2", "1"]


def test_the_very_spelling_outweighs_a_folded_one():
    first, second = overlay(("Mlk", KING), ("mlk", REIGN)).apply("Mlk", [])
    assert (first.entry, second.reason) == ("1", "mlk was linked so")


def test_an_entry_replaces_the_proposal_that_it_was_made_from():
    assert [c.entry for c in overlay(("mlk", REIGN)).apply("mlk", [Candidate(None, "mlk", 0.6)])] == ["2"]


def test_other_forms_and_links_taken_back_change_nothing():
    assert overlay(("mlk", REIGN), ("mlk", REIGN, -1), ("ktb", REIGN)).apply("mlk", suggested(1)) == suggested(1)


def spreading(form, label):
    stems = [consonant + "otar" for consonant in "bcdfghklmnpqrstvz"]
    taught = [
        [Word(prefix + stem + end, Label(stem, stem)) for prefix in ("", "w", "l") for end in ("", "in")]
        for stem in stems
    ]
    recent = RecentLinks(affixes=Affixes.learn(taught, Folding()))
    recent.spread(form, label)
    return recent


@pytest.mark.parametrize("form", ["lmoab", "moabin", "wmoabin"])
def test_a_correction_passes_a_doubtful_guess_on_other_forms_of_its_stem(form):
    guesses = [Candidate("1", "desire", 0.5), Candidate(None, form, 0.3)]
    first, *others = spreading("wmoab", Label("9", "moab")).apply(form, guesses)
    assert (first.entry, first.reason) == ("9", "has the stem of wmoab")
    assert first.p + sum(other.p for other in others) <= 1


def test_a_correction_does_not_pass_what_the_form_itself_has_taught():
    first, second = spreading("wmoab", Label("9", "moab")).apply("lmoab", suggested(3))
    assert (first.entry, second.entry) == ("1", "9") and first.p > 0.85


@pytest.mark.parametrize("form", ["xqmoabzz", "moz", "a" * 5000])
def test_a_few_shared_letters_among_unheard_of_affixes_are_a_coincidence(form):
    assert spreading("wmoa", Label("9", "moa")).apply(form, suggested(0)) == suggested(0)
