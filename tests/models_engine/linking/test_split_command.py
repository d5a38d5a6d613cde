import pytest

from headword.cli import main

TAUGHT = "1-2\tvirumque\t_\t_\t_\t_\t_\t_\t_\t_\n1\tvirum\tvir\tNOUN\t_\t_\t_\t_\t_\t_\n"
TAUGHT += "2\tque\tque\tCCONJ\t_\t_\t_\t_\t_\t_\n3\tcano\tcano\tVERB\t_\t_\t_\t_\t_\t_\n\n"
TREE = "1\tvirumque\t_\t_\t_\t_\t2\tobj\t_\tNote=x\n2\tcano\t_\t_\t_\t_\t0\troot\t_\t_\n\n"


@pytest.fixture
def split(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "train.conllu").write_text(TAUGHT * 8, encoding="utf-8")

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["headword", *arguments])
        main()

    run("train", "train.conllu", "--out", "model", "--model", "memory")

    def rows(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        run("link", "model", name, "--split")
        return [line.split("\t") for line in capfd.readouterr().out.splitlines() if line[:1].isdecimal()]

    return rows


def test_a_cut_word_gets_a_range_line(split):
    rows = split("text.txt", "cano virumque.\n")
    assert [row[:3] for row in rows[:4]] == [
        ["1", "cano", "cano"],
        ["2-3", "virumque", "_"],
        ["2", "virum", "vir"],
        ["3", "que", "que"],
    ]
    assert (rows[1][9], rows[4][:2]) == ("SpaceAfter=No", ["4", "."])


def test_a_tree_stays_a_tree_and_a_range_stays_as_it_was(split):
    whole, *rows = split("tree.conllu", TREE)
    assert (whole[0], whole[9]) == ("1-2", "Note=x")
    assert [(row[0], row[6], row[7]) for row in rows] == [("1", "3", "obj"), ("2", "1", "dep"), ("3", "0", "root")]
    assert [row[0] for row in split("cut.conllu", TAUGHT)] == ["1-2", "1", "2", "3"]
