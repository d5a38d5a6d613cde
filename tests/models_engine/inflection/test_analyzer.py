import pytest

from models_engine.common.tables import Inflection
from models_engine.inflection import Analysis, Analyzer, Reinflection, Thresholds, reinflect
from models_engine.inflection.affixes import AffixIndex
from models_engine.inflection.training_tables import Tables


@pytest.fixture(scope="module")
def analyzer(tables):
    return Analyzer().fit(tables)


def test_every_analysis_of_a_new_form_is_found(analyzer, new_tables):
    by_form = Tables(new_tables).by_form
    found = [{analysis[:2] for analysis in analyses} for analyses in analyzer.predict(by_form)]
    assert found == [{(row.lemma, row.tags) for row in rows} for rows in by_form.values()]


def test_an_irregular_form_in_the_tables_is_remembered(tables):
    [[first, *_]] = Analyzer().fit([*tables[:30], Inflection("sein", "war", "V;PST")]).predict(["war"])
    assert (first.lemma, first.tags, first.attested) == ("sein", "V;PST", True)


def test_headwords_settle_an_ambiguous_ending():
    rows = [
        Inflection(f"{a}a{b}{end}", f"{a}a{b}i", "PL") for a in "ptk" for b, end in zip("lmnr", "oeoe", strict=True)
    ]
    for headword in ("saso", "sase"):
        assert Analyzer().fit(rows, headwords=[headword]).predict(["sasi"])[0][0].lemma == headword


def test_the_lower_threshold_is_only_for_a_lemma_that_cleared_the_higher():
    ranked = [Analysis("a", "1", 0.5), Analysis("b", "1", 0.3), Analysis("a", "2", 0.15), Analysis("a", "3", 0.05)]
    assert Thresholds(0.7, 0.2).apply(ranked) == [ranked[0], ranked[2]]
    assert Thresholds(0.5, 0.2).apply(ranked) == ranked[:3]


def test_affix_match(tables):
    index = AffixIndex(tables)
    assert index.matches("bakalen", "gebakalt", "V;PTCP")
    assert not index.matches("bakalen", "gebakalt", "V;PST")


def test_odd_forms_get_an_answer(analyzer):
    found = analyzer.predict(["", "ܡܠܟܐ", "e", "bakal" * 200 + "st"])
    assert [bool(analyses) for analyses in found] == [False, True, True, True]
    assert (found[3][0].lemma[-7:], found[3][0].tags) == ("bakalen", "V;PRS;2")


@pytest.mark.parametrize("with_tags", [False, True])
def test_reinflection(analyzer, new_tables, with_tags):
    pairs = [(a, b) for a in new_tables for b in new_tables if a.lemma == b.lemma]
    found = reinflect(analyzer, [Reinflection(a.form, b.tags, a.tags * with_tags) for a, b in pairs])
    assert [forms[0].form for forms in found] == [b.form for _, b in pairs]


def test_the_sources_tags_decide_an_ambiguous_form():
    stems = [a + v + b for a in "ptkm" for v in "ao" for b in "ln"]
    endings = {"A": "a", "B": "sa", "C": "u"}
    rows = [Inflection(s, s + end, tags) for stem in stems for s in (stem, stem + "s") for tags, end in endings.items()]
    found = reinflect(Analyzer().fit(rows), [Reinflection("nolsa", "C", "A"), Reinflection("nolsa", "C", "B")])
    assert [forms[0].form for forms in found] == ["nolsu", "nolu"]


def test_unknown_wanted_tags_leave_the_form_alone(analyzer):
    assert reinflect(analyzer, [Reinflection("bakalst", "ERG")]) == [[("bakalst", 0.0, False)]]


def test_a_saved_analyzer_answers_the_same(analyzer, new_tables, tmp_path):
    analyzer.save(tmp_path / "model")
    forms = [row.form for row in new_tables]
    assert Analyzer.load(tmp_path / "model").predict(forms) == analyzer.predict(forms)
