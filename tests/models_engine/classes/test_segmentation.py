import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.classes import Cut, read_cuts
from models_engine.classes.edits import edits_between
from models_engine.classes.segmentation import find_cuts
from models_engine.common.errors import InputError
from models_engine.common.tables import Inflection

WORDS = st.text("abeg", min_size=1, max_size=9)


def table(*forms):
    return dict(zip(("inf", "3sg", "past", "participle"), forms, strict=False))


def test_cuts_are_found_from_the_tables_alone():
    tables = {
        "sagen": table("sagen", "sagt", "sagte", "gesagt"),
        "holen": table("holen", "holt", "holte", "geholt"),
        "kaufen": table("kaufen", "kauft", "kaufte", "gekauft"),
        "geben": table("geben", "gibt", "gab", "gegeben"),
        "warten": table("warten"),
    }

    cuts = find_cuts(tables, "inf", {})

    assert ["+".join(cut) for cut in cuts["geben"].values()] == ["+geb+en", "+gib+t", "+gab+", "ge+geb+en"]
    assert cuts["holen"]["participle"] == Cut("ge", "hol", "t")
    assert cuts["warten"]["inf"] == Cut("", "wart", "en")


def test_a_supplied_cut_is_kept_and_guides_the_other_forms():
    tables = {"amare": table("amare", "amat"), "laudare": table("laudare", "laudat")}
    supplied = {"amare": {"inf": Cut("", "am", "are"), "3sg": Cut("", "am", "at")}}

    cuts = find_cuts(tables, "inf", supplied)

    assert cuts["amare"] == supplied["amare"]
    assert cuts["laudare"]["3sg"] == Cut("", "laud", "at")


@given(st.lists(st.lists(WORDS, min_size=1, max_size=4), max_size=6))
def test_every_cut_spells_its_form_and_has_a_stem(rows):
    tables = {str(number): table(*forms) for number, forms in enumerate(rows)}

    cuts = find_cuts(tables, "inf", {})

    assert {lemma: {tags: cut.form for tags, cut in row.items()} for lemma, row in cuts.items()} == tables
    assert all(cut.stem for row in cuts.values() for cut in row.values())


@given(WORDS, WORDS)
def test_the_two_halves_of_an_edit_rebuild_the_target(source, target):
    start, end = edits_between(source, target)
    (kept_from_end, new_start), (kept_from_start, new_end) = start.apply(source[::-1]), end.apply(source)

    assert new_start[::-1] + source[len(source) - kept_from_end : kept_from_start] + new_end == target


def test_cuts_are_read_out_of_forms():
    rows, cuts = read_cuts(Inflection("holen", form, "V") for form in ("ge+hol+t", "hol+t", "hole"))

    assert [row.form for row in rows] == ["geholt", "holt", "hole"]
    assert list(cuts.values()) == [Cut("ge", "hol", "t"), Cut("", "hol", "t")]


@pytest.mark.parametrize("form", ["a+b+c+d", "ge++t", "+t"])
def test_a_malformed_cut_is_refused(form):
    with pytest.raises(InputError, match="not a valid cut"):
        read_cuts([Inflection("holen", form, "V")])
