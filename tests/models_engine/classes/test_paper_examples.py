"""The classes of Eskander et al.: katab and its kin in Egyptian Arabic, and holen, sehen and vergeben in German."""

import pytest

from models_engine.classes import Cut, InflectionalLexicon, parse_knowledge, read_cuts
from models_engine.classes.templates import StemModel, fill
from models_engine.common.tables import Inflection

EGYPTIAN_LETTERS = "Awyaui~"
EGYPTIAN = {
    "katab": {"P3MS": "+katab+", "P1US": "katab+t", "I3MS": "yi+ktib+", "I3UP": "yi+ktib+uwA"},
    "faraD": {"P3MS": "+faraD+", "I3MS": "yi+friD+", "C2MS": "+AifriD+"},
    "mad~": {"P3MS": "+mad~+", "P2FS": "mad~+aytiy", "I3MS": "yi+mid~+"},
    "Hal~": {"P3MS": "+Hal~+", "I3MS": "yi+Hil~+"},
    "šAf": {"P3MS": "+šAf+", "P1US": "šuf+t", "I3MS": "yi+šuwf+"},
    "qAl": {"P3MS": "+qAl+", "I3MS": "yi+quwl+"},
}
GERMAN = {
    "holen": {"INF": "hol+en", "PI3S": "hol+t", "XI1S": "hol+te", "PP": "ge+hol+t"},
    "sohlen": {"INF": "sohl+en", "PI3S": "sohl+t"},
    "sehen": {"INF": "seh+en", "PI3S": "sieh+t", "XI1S": "+sah+", "XS1S": "säh+e", "PP": "ge+seh+en"},
    "lesen": {"INF": "les+en", "PI3S": "lies+t"},
    "vergeben": {"INF": "vergeb+en", "PI3S": "vergib+t", "XI1S": "+vergab+", "PP": "vergeb+en"},
    "begeben": {"INF": "begeb+en", "PI3S": "begib+t"},
}


def learn(tables, **options):
    rows, cuts = read_cuts(Inflection(lemma, form, tags) for lemma in tables for tags, form in tables[lemma].items())
    return InflectionalLexicon(method="paper", **options).fit(rows, cuts=cuts)


def members(lexicon):
    return {frozenset(found.members) for found in lexicon.classes()}


def notations(lexicon, lemma):
    return {cell.tags: cell.notation for cell in lexicon.class_of(lemma).cells}


@pytest.mark.parametrize(
    ("stems", "stem", "root", "template"),
    [
        (StemModel(EGYPTIAN_LETTERS), "katab", ("k", "t", "b"), "□a□a□"),
        (StemModel(EGYPTIAN_LETTERS), "Hal~", ("H", "l"), "□a□~"),
        (StemModel("aeiouäöü", "syllable"), "vergeb", ("verg", "b"), "□e□"),
        (StemModel("aeiouäöü", "syllable"), "ess", ("", "ss"), "□e□"),
        (StemModel(), "hol", ("hol",), "□"),
    ],
)
def test_a_stem_is_a_root_in_a_template(stems, stem, root, template):
    assert (stems.root_of(stem), stems.template_of(stem, root)) == (root, template)
    assert fill(Cut("", template, ""), root) == stem


def test_egyptian_verbs_fall_into_the_three_classes_of_table_1():
    lexicon = learn(EGYPTIAN, citation="P3MS", pattern_letters=EGYPTIAN_LETTERS, root_shape="letters")

    assert members(lexicon) == {frozenset(pair) for pair in [("katab", "faraD"), ("mad~", "Hal~"), ("šAf", "qAl")]}
    assert notations(lexicon, "katab")["I3UP"] == "yi+□□i□+uwA"
    assert lexicon.inflect("Hal~", "P2FS") == "Hal~aytiy"
    assert lexicon.inflect("katab", "C2MS") == "Aiktib"
    assert lexicon.inflect("qAl", "P1US") == "qult"


def test_an_unseen_lemma_takes_the_class_that_its_citation_form_fits():
    lexicon = learn(EGYPTIAN, citation="P3MS", pattern_letters=EGYPTIAN_LETTERS, root_shape="letters")

    assert [lexicon.inflect(lemma, "I3MS") for lemma in ("daras", "rAH")] == ["yidris", "yiruwH"]


def test_a_lemma_that_fits_no_class_keeps_its_stem_and_takes_the_commonest_affixes():
    lexicon = learn(EGYPTIAN, citation="P3MS", pattern_letters=EGYPTIAN_LETTERS, root_shape="letters")

    assert lexicon.class_of("targim") is None
    assert lexicon.inflect("targim", "I3MS") == "yitargim"


def test_german_verbs_fall_into_the_three_classes_of_table_4():
    lexicon = learn(GERMAN, citation="INF", pattern_letters="aeiouäöü", root_shape="syllable")

    pairs = [("holen", "sohlen"), ("sehen", "lesen"), ("vergeben", "begeben")]
    assert members(lexicon) == {frozenset(pair) for pair in pairs}
    assert notations(lexicon, "lesen")["PP"] == "ge+□e□+en"
    forms = [lexicon.inflect(lemma, tags) for lemma, tags in [("sohlen", "PP"), ("lesen", "XS1S"), ("begeben", "XI1S")]]
    assert forms == ["gesohlt", "läse", "begab"]


def test_without_pattern_letters_a_strong_verb_is_suppletive():
    lexicon = learn(GERMAN, citation="INF", pattern_letters="")

    assert {found.name for found in lexicon.classes() if found.suppletive} == {"sehen", "lesen", "vergeben", "begeben"}
    assert notations(lexicon, "sohlen")["XI1S"] == "□+te"


def test_iconic_classes_inflect_with_no_data_at_all():
    knowledge = parse_knowledge("class katab\nP3MS _a_a_\nI3UP yi+__i_+uwA\nclass qAl\nP3MS _A_\nI3UP yi+_uw_+uwA")
    for method in ("paper", "analogy"):
        lexicon = InflectionalLexicon(method=method, knowledge=knowledge).fit([])

        assert [lexicon.inflect(lemma, "I3UP") for lemma in ("faraD", "šAf")] == ["yifriDuwA", "yišuwfuwA"]


def test_a_verb_joins_the_iconic_class_that_its_forms_agree_with():
    knowledge = parse_knowledge("class fifth ablaut\nINF _e_+en\nPI3S _ie_+t\nXS2S _ä_+est")
    lexicon = InflectionalLexicon(knowledge=knowledge).fit([Inflection("lesen", "liest", "PI3S")])

    found = lexicon.class_of("lesen")
    assert (found.name, found.iconic, found.members) == ("fifth ablaut", True, ("lesen",))
    assert lexicon.inflect("lesen", "XS2S") == "läsest"
