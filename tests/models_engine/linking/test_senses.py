import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.linking.senses import Context, SenseRanker

words = st.lists(st.tuples(st.sampled_from("abcdef")), max_size=8)
contexts = st.builds(Context, st.sampled_from("xy"), words, words)


def test_context_outweighs_the_commoner_sense():
    examples = [(Context("bank", [("the",)], [("lent",)]), 1)] * 4 + [(Context("bank", [("river",)], []), 2)] * 2
    ranker = SenseRanker([1, 2, 3]).fit(examples)
    assert ranker.rank(Context("bank", [("river",)], []))[0][0] == 2
    assert [sense for sense, _ in ranker.rank(Context("bank", [("a",)], [("lent",)]))] == [1, 2, 3]


@given(st.lists(st.tuples(contexts, st.integers(1, 3)), max_size=10), contexts)
def test_every_sense_has_a_chance_and_they_sum_to_one(examples, context):
    chances = dict(SenseRanker([1, 2, 3]).fit(examples).rank(context))
    assert sorted(chances) == [1, 2, 3] and min(chances.values()) > 0
    assert sum(chances.values()) == pytest.approx(1)
