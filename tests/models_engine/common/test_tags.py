from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.tags import Feature, Tags, tag_parts


def test_both_separators_mean_the_same():
    assert Tags.parse("N; Case=Nom|Number=Sing|") == (("", "N"), ("Case", "Nom"), ("Number", "Sing"))
    assert tag_parts("Case=Nom|Number=Sing") == tag_parts("Number=Sing;Case=Nom") == {"Case=Nom", "Number=Sing"}


def test_sorting_keeps_the_order_of_bare_values():
    assert Tags.parse("Person=3|V|Mood=Ind|PST").sorted().joined() == "V;PST;Mood=Ind;Person=3"


def test_values_joined_by_a_plus_are_parts_of_their_own():
    assert tag_parts("V;arg=NO3+AC2;+") == {"V", "arg=NO3", "arg=AC2", "+"}


@given(st.text(" ;|=aB3"), st.sampled_from(";|"))
def test_tags_survive_writing(text, separator):
    tags = Tags.parse(text)
    assert Tags.parse(tags.joined(separator)) == tags
    assert Feature("", "") not in tags
