import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.tagsets import schemes
from models_engine.tagsets.tagset import Tagset


@pytest.mark.parametrize(
    ("pos", "tags", "label"),
    [
        ("NOUN", "Case=Nom|Gender=Fem|Number=Sing", "nom. sg. fem."),
        ("ADJ", "Case=Dat|Gender=Fem,Masc|Number=Plur", "dat. pl. fem./masc."),
        ("VERB", "Mood=Imp|Number=Sing|Person=2|Tense=Pres|Voice=Act", "pres. impv. act. 2 sg."),
        ("V", "V;3;PL;PST;IND", "past ind. 3 pl."),
        ("V-", "Mood=I|Number=S|Person=3|Tense=A|Voice=P", "aor. ind. pass. 3 sg."),
        ("NOMcom", "NOMB.=s|GENRE=m", "sg. masc."),
        ("noun", "Gender=Masc|Number=Sing|SuffixGender=Fem|SuffixPerson=3", "sg. masc. suff. 3 fem."),
    ],
)
def test_a_learned_tagset_prints_tags_as_a_grammar_would(pos, tags, label):
    assert Tagset(schemes.learned([(pos, tags)])).label(pos, tags) == label


VALUES = st.sampled_from(["Nom", "SG", "1", "x", "Yes", "Fem,Masc"])
FEATURES = st.dictionaries(st.sampled_from(["Case", "Number", "Odd", "Gender[psor]"]), VALUES)
NAMED = FEATURES.map(lambda features: "|".join(map("=".join, features.items())))
BARE = st.lists(st.sampled_from(["NOM", "ACC", "SG", "3", "LGSPEC1", "x"]), unique=True).map(";".join)


@given(st.lists(st.tuples(st.sampled_from(["NOUN", "V", "odd"]), NAMED | BARE), min_size=1))
def test_a_tagset_allows_all_that_it_was_learned_from(analyses):
    tagset = Tagset(schemes.learned(analyses))
    assert [fault for analysis in analyses for fault in tagset.faults(*analysis)] == []


def test_what_a_part_of_speech_does_not_take_is_a_fault_with_the_nearest_values():
    tagset = Tagset(schemes.universal_dependencies())
    assert [fault.nearest[0] for fault in tagset.faults("NOUN", "Case=Nominative|Number=Sg")] == [
        "Case=Nom",
        "Number=Sing",
    ]
    assert tagset.faults("NUON", "")[0].nearest[0] == "NOUN"
    assert tagset.fitted("NOUN", "Case=Acc|PronType=Dem") == "Case=Acc"
    assert not Tagset(schemes.unimorph()).faults("N", "N;ACC;PL")
