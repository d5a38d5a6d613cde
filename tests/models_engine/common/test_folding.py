import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.folding import Folding, case_language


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


@pytest.mark.parametrize(
    "spellings",
    [
        "σοφός ϲοφόϲ ϹΟΦΌϹ σ[οφ]ός σο\u0323φός",
        "παρ’ παρʼ παρ᾽ παρ' παρ\u0313 παῤ",
        "Ἔρως ῎Ερως",
        "qʼij q’ij q'ij qꞌij",
        "بيت ﺑﻴﺖ بیت",
        "كلام ﻛﻼﻡ کلام",
        "תנ״ך תנ\"ך תנ”ך תנ''ך",
        "הלם ﬣﬥﬦ ה\u034fל\u200dם",
        "ܣܦܪ̈ܐ ܣܦܖ̈ܐ",
        "ܥܒܕܐ ܥܒܖ\u0323ܐ",
        "festa feſta feﬅa fe[st]a fe(st)a f<e>st{a} ⟦festa⟧",
        "fea fe[..]a fe[- - -]a fe..a",
        "cel·la ceŀla CEĿLA",
        "strasse Straße",
    ],
)
@pytest.mark.parametrize("rules", [{}, {"marks": False, "final_letters": False}])
def test_other_ways_to_type_a_word_have_its_key(spellings, rules):
    words = spellings.replace("- - -", "-\u00a0-\u00a0-").split(" ")
    assert len({Folding(**rules)(word) for word in words}) == 1


@pytest.mark.parametrize("pair", ["ma⁵⁵ ma55", "tʰa tha", "ʾb ʿb", "على علي", "k'o ko", "a)/n a(/n", ">n <n"])
def test_what_tells_words_apart_stays(pair):
    assert len(set(map(Folding(), pair.split()))) == 2


def test_case_follows_the_language():
    turkish = Folding(language=case_language("tr-TR"))
    assert [turkish(word) for word in ("IRMAK", "İP", "I\u0307P")] == ["ırmak", "ip", "ip"]
    assert [Folding()(word) for word in ("IRMAK", "İP")] == ["irmak", "ip"]
    lithuanian = Folding(marks=False, language=case_language("lt"))
    assert lithuanian("KÌTAS") == lithuanian("ki\u0307\u0300tas")


def test_a_model_file_without_a_version_keeps_the_keys_that_it_was_trained_on():
    folding = Folding.of_model_file({"case": True, "marks": True, "final_letters": True, "replacements": []})
    assert [folding(word) for word in ("Ἀλλ’", "ſ[e]d", "یک")] == ["αλλ’", "ſ[e]d", "یک"]
    assert Folding.of_model_file(Folding().to_json()) == Folding()
