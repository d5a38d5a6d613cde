from hypothesis import given
from hypothesis import strategies as st

from models_engine.paradigms.categories import Categories
from models_engine.paradigms.layout import Grid, lay_out
from models_engine.tagsets import schemes
from models_engine.tagsets.tagset import Tagset


def test_a_noun_has_cases_down_and_numbers_across():
    cells = [f"Case={case};Gender=Fem;Number={number}" for number in ("Plur", "Sing") for case in ("Acc", "Nom")]
    rows = [("Nom", [[cells[3]], [cells[1]]]), ("Acc", [[cells[2]], [cells[0]]])]
    assert lay_out(cells) == [Grid("", ["Sing", "Plur"], rows)]


def test_the_projects_tagset_gives_the_order_and_the_labels():
    cells = [f"Case={case};Number=S" for case in "ADGN"]
    content = schemes.learned(("NOUN", tags) for tags in cells)

    def rows():
        categories = Categories(cells, Tagset(content))
        return [heading for heading, _ in lay_out(cells, categories, categories.label)[0].rows]

    assert rows() == ["nom.", "gen.", "dat.", "acc."]
    nominative, genitive, dative, accusative = content["features"][0]["values"]
    content["features"][0]["values"] = [nominative, accusative | {"label": "αἰτιατική"}, genitive, dative]
    assert rows() == ["nom.", "αἰτιατική", "gen.", "dat."]


def test_a_semitic_verb_begins_with_the_perfect_of_the_simple_stem():
    cells = [
        f"Person=3;Tense={tense};VerbStem={stem}" for stem in ("Aphel", "Peal") for tense in ("Imperfect", "Perfect")
    ]
    titles = [grid.title for grid in lay_out([*cells, *(tags.replace("3", "2") for tags in cells)])]
    assert titles == ["Peal Perfect", "Peal Imperfect", "Aphel Perfect", "Aphel Imperfect"]


def test_bare_tags_find_their_dimensions():
    cells = [
        "V;NFIN",
        *(f"V;IND;{tense};{person};{number}" for tense in ("PST", "PRS") for person in "31" for number in ("PL", "SG")),
    ]
    grids = {frozenset(grid.title.split()): grid for grid in lay_out(cells)}
    present = grids[frozenset({"IND", "PRS"})]
    assert len(grids) == 3
    assert (present.columns, present.rows[0]) == (["SG", "PL"], ("1", [["V;IND;PRS;1;SG"], ["V;IND;PRS;1;PL"]]))


@given(
    st.sets(
        st.lists(st.sampled_from(["SG", "PL", "1", "NOM", "X", "Y", "a=1", "a=2", "b=Yes"]), max_size=4).map(";".join)
    )
)
def test_every_cell_stands_exactly_once(cells):
    placed = [tags for grid in lay_out(sorted(cells)) for _, places in grid.rows for place in places for tags in place]
    assert sorted(placed) == sorted(cells)
