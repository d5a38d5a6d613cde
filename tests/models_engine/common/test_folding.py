import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.folding import Folding


@pytest.mark.parametrize(
    ("word", "key"),
    [("Λόγος", "λογοσ"), ("מֶלֶךְ", "מלכ"), ("ܡܰܠܟ̈ܶܐ", "ܡܠܟܐ"), ("كِتـَاب", "كتاب"), ("\u200fאב", "אב"), ("किताब", "किताब")],
)
def test_optional_marks_case_and_final_letters_are_folded(word, key):
    assert Folding()(word) == key


def test_rules_can_be_turned_off_and_added():
    assert Folding(case=False, marks=False)("Ἔρως") == "Ἔρωσ"
    assert Folding(replacements=(("J", "i"), ("v", "u")))("Juvō") == "iuuo"


def test_rules_survive_json():
    folding = Folding(marks=False, replacements=(("j", "i"),))
    assert Folding.from_json(folding.to_json()) == folding


@given(st.text(st.characters(categories=["L"]), min_size=1))
def test_both_normal_forms_have_one_key(word):
    assert Folding()(unicodedata.normalize("NFC", word)) == Folding()(unicodedata.normalize("NFD", word))
