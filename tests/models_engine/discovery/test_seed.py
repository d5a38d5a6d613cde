import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.errors import InputError
from models_engine.common.folding import Folding
from models_engine.discovery.paradigms import Seed, parse_seed
from models_engine.discovery.paradigms.seed import SeedWord


def test_the_abbreviated_notation_means_the_same_as_the_full_one():
    abbreviated = parse_seed("walk, drop/dropp + 0, s / ed, ing  # two verbs")
    full = parse_seed(["walk+0, walk+s, walk+ed, walk+ing", "", "drop+0, drop+s, dropp+ed, dropp+ing"])

    assert abbreviated == full
    assert full.words[1].forms == ["drop", "dropped", "dropping", "drops"]


def test_a_seed_is_folded_like_the_words():
    assert parse_seed("Λόγ/λογ + ος, 0 / ῶν").folded(Folding()).words[0].forms == ["λογ", "λογοσ", "λογων"]


@given(st.dictionaries(st.text("abč", min_size=1), st.frozensets(st.text("aeů"), min_size=1), min_size=1))
def test_a_seed_reads_back_as_it_is_written(variants):
    seed = Seed((SeedWord(tuple(variants.items())),))

    assert parse_seed(str(seed)) == seed


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("matka, matky", r"no \+"),
        ("matk/matc + a, y", "2 stems, but the suffixes are in 1 group"),
        ("matk/matc + a / e / 0", "2 stems, but the suffixes are in 3 groups"),
        ("matk + a,, y", "suffix is missing"),
        ("matk +", "suffix is missing"),
        ("+ a, y", "stem is missing"),
        ("matk + a y", "not one suffix"),
        ("ne+hraj+e", "not one stem and one suffix"),
        ("matk+a, matky, matc+e", "not one stem and one suffix"),
    ],
)
def test_a_wrong_line_is_reported_with_its_number(line, problem):
    with pytest.raises(InputError, match=f"seed.txt, line 4: .*{problem}"):
        parse_seed(f"# nouns\nkost + 0, i\n\n{line}\n", "seed.txt")
