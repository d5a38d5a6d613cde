import pytest

from models_engine.tagsets.terms import value_labels


@pytest.mark.parametrize(
    ("feature", "expected"),
    [
        ("Tense", {"Pf": "pf.", "Ipf": "impf.", "Imp": "impv.", "Inf": "inf.", "Ptc": "ptcp."}),
        ("Tense", {"Pres": "pres.", "Imp": "impf.", "Fut": "fut."}),
        ("Tense", {"Pres": "pres.", "Imp": "impf.", "Imperfect": "impf."}),
        ("VerbStem", {"Pe": "Peal", "Pa": "Pael", "Af": "Aphel"}),
        ("State", {"Abs": "abs.", "Cst": "cstr.", "Emph": "emph."}),
    ],
)
def test_a_short_value_is_read_beside_the_others_and_put_in_the_grammars_order(feature, expected):
    assert list(value_labels(feature, set(expected)).items()) == list(expected.items())
