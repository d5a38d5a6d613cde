import io

import pytest

from formats import unimorph
from models_engine.common.errors import InputError
from models_engine.common.tables import Inflection

ROWS = [Inflection("rex", "regis", "GEN;SG"), Inflection("rex", "regum", "GEN;PL")]


@pytest.mark.parametrize(
    "table",
    [
        "rex\tregis\tGEN;SG\n\nrex\tregum\tGEN;PL\n",
        "# nouns\nTags\tLemma\tForm\nGEN; SG\trex\tregis\nGEN;PL\trex\tregum\n",
        "rex,regis,GEN;SG\nrex,regum,GEN;PL\n",
        "Nouns\nlemma\tgloss\tGEN;SG\tGEN PL\tVOC\nrex\tking\tregis\tregum\t—\n",
        ",GEN;SG,GEN;PL\nrex,regis,regum\n",
    ],
)
def test_rows_and_sheets(files, table):
    assert unimorph.read_tables(files.save(table)) == ROWS


def test_a_cell_may_hold_several_forms(files):
    rows = unimorph.read_tables(files.save("lemma\tGEN;SG\tDAT\ndomus\tdomus / domi\t\n"))
    assert [row.form for row in rows] == ["domus", "domi"]


@pytest.mark.parametrize("lemma", ["word", "lemma", "form"])
def test_a_word_that_could_be_a_header_is_a_row(files, lemma):
    assert unimorph.read_tables(files.save(f"{lemma}\t{lemma}s\tN;PL\n")) == [(lemma, f"{lemma}s", "N;PL")]


def test_written_rows_come_back_with_their_repeats(files):
    unimorph.write_tables(ROWS * 2, stream := io.BytesIO())
    assert unimorph.read_tables(files.save(stream.getvalue())) == ROWS * 2


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "no inflected forms"),
        ("rex\tregis\tGEN\nrex\tregum\n", "line 2: The row has no tags"),
        ("rex regis GEN\nrex\tregum\tGEN\n", "line 1"),
    ],
)
def test_a_broken_table_is_named(files, table, message):
    with pytest.raises(InputError, match=message):
        unimorph.read_tables(files.save(table))
