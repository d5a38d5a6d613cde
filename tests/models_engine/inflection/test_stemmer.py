import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.common.tables import Inflection
from models_engine.inflection import Lemmatizer, Stemmer
from models_engine.inflection.table_alignment import align_tables
from models_engine.linking.data import Segmentation


@pytest.fixture(scope="module", params=["basic", "joint"])
def stemmer(request, tables):
    return Stemmer(request.param).fit(tables)


def test_aligning_tables_finds_the_stems(tables):
    cuts, stemmas = align_tables(tables)
    regular = [(row, cut) for row, cut in zip(tables, cuts, strict=True) if row.lemma.endswith(("alen", "uken"))]
    assert {cut.stem == stemmas[row.lemma] == row.lemma[:-2] for row, cut in regular} == {True}
    assert {cut.prefix for row, cut in regular if row.tags == "V;PTCP"} == {"ge"}


@given(st.lists(st.tuples(*[st.text("ab\t", min_size=1, max_size=20)] * 3), min_size=1, max_size=4))
def test_any_tables_can_be_aligned(rows):
    cuts, _ = align_tables([Inflection(*row) for row in rows])
    assert ["".join(cut) for cut in cuts] == [form for _, form, _ in rows]
    assert all(cut.stem for cut in cuts)


def test_new_forms_are_cut(stemmer):
    assert stemmer.predict(["gebakalt", "bakalst"]) == [("ge", "bakal", "t"), ("", "bakal", "st")]


@given(st.text(max_size=12))
def test_the_parts_always_spell_the_form(stemmer, form):
    assert "".join(stemmer.predict([form])[0]) == form


def test_a_saved_stemmer_answers_the_same(stemmer, new_tables, tmp_path):
    stemmer.save(tmp_path / "model")
    forms = [row.form for row in new_tables]
    assert Stemmer.load(tmp_path / "model").rank(forms) == stemmer.rank(forms)


def test_the_supervised_stemmer_follows_the_cuts_it_is_given():
    cuts = [Segmentation("", stem, "ate") for stem in ("nom", "lum", "dom", "term", "rum")]
    assert Stemmer("supervised").fit_cuts(cuts).predict(["culmate"]) == [("", "culm", "ate")]


@pytest.mark.parametrize("method", ["stem", "stemma", "direct"])
def test_each_lemmatizer_finds_new_lemmas_and_can_be_saved(method, tables, new_tables, tmp_path):
    Lemmatizer(method).fit(row for row in tables if row.tags.startswith("V")).save(tmp_path / "model")
    found = Lemmatizer.load(tmp_path / "model").predict(row.form for row in new_tables)
    assert [lemma for [(lemma, _)] in found] == [row.lemma for row in new_tables]


def test_a_word_list_reranks_lemmas():
    rows = [
        Inflection(f"{a}a{b}{end}", f"{a}a{b}i", "PL") for a in "ptk" for b, end in zip("lmnr", "oeoe", strict=True)
    ]
    for word in ("saso", "sase"):
        assert Lemmatizer().fit(rows, [word]).predict(["sasi"])[0][0][0] == word
