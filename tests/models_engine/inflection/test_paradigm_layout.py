from hypothesis import given
from hypothesis import strategies as st

from models_engine.inflection.paradigm_layout import Grid, lay_out


def test_a_noun_has_cases_down_and_numbers_across():
    cells = [f"Case={case};Gender=Fem;Number={number}" for number in ("Plur", "Sing") for case in ("Acc", "Nom")]
    rows = [("Nom", [[cells[3]], [cells[1]]]), ("Acc", [[cells[2]], [cells[0]]])]
    assert lay_out(cells) == [Grid("", ["Sing", "Plur"], rows)]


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
