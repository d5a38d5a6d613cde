from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.vowels import find_vowels
from models_engine.transduction.aligner import Limits, align

words = st.text("abcé𐌰", max_size=7)


@given(st.lists(st.tuples(words, words), min_size=1, max_size=5))
def test_an_alignment_spells_both_words_within_its_limits(pairs):
    for (source, target), alignment in zip(pairs, align(pairs, [""] * len(pairs), Limits(2, 3, 7)), strict=True):
        prefix, edits, suffix = alignment
        assert "".join(old for old, _ in edits) == source
        assert prefix + "".join(new for _, new in edits) + suffix == target
        assert all(1 <= len(old) <= 2 and len(new) <= 3 for old, new in edits)


def test_a_circumfix_goes_to_the_tag_and_the_stem_is_copied():
    stems = ["lach", "sag", "kauf", "mach", "hol", "lob", "frag", "spiel"]
    for stem, found in zip(stems, align([(s, f"ge{s}t") for s in stems], ["PP"] * 8, Limits(2, 2, 4)), strict=True):
        assert found == ("ge", tuple(zip(stem, stem, strict=True)), "t")


def test_affixes_have_a_limit_of_their_own():
    pair = [("a", "a" + "x" * 9)]
    assert align(pair, [""], Limits(1, 1, 9))[0].suffix == "x" * 9
    assert align(pair, [""], Limits(1, 1, 2)) == [None]


def test_vowels_are_found_from_how_letters_alternate():
    assert find_vowels(["banana", "tomato", "potato", "minimum", "tulip", "salami", "lumina", "polo"]) == "aiou"
