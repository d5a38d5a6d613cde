import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.classes import KNOWLEDGE_EXAMPLE, Cut, parse_knowledge
from models_engine.classes.templates import notation
from models_engine.common.errors import InputError


def test_the_example_reads():
    knowledge = parse_knowledge(KNOWLEDGE_EXAMPLE.replace("\n", "\r\n"))

    assert knowledge.iconic_classes["sehen"]["V.PTCP;PST"] == Cut("ge", "□e□", "en")
    assert [len(zone) for zone in knowledge.hard_zones] == [3]
    assert (knowledge.pattern_letters, knowledge.root_shape) == ("aei", "syllable")


@given(st.text("ab", max_size=2), st.sampled_from(["□", "□a□", "a□□i□"]), st.text("ab", max_size=2))
def test_a_cell_reads_back_as_the_classes_page_writes_it(prefix, stem, suffix):
    cell = Cut(prefix, stem, suffix)

    assert parse_knowledge(f"class c\nT {notation(cell)}").iconic_classes == {"c": {"T": cell}}


@pytest.mark.parametrize(
    ("text", "line", "problem"),
    [
        ("# note\n\nV;PST _+te", 3, "belongs to no class"),
        ("class", 1, "no name"),
        ("class a\nT _\nclass a", 3, "already a class"),
        ("class a\nclass b\nT _", 1, "no cells"),
        ("class a\nT", 2, "tags and its form"),
        ("class a\nT hol+te", 2, "is not prefix"),
        ("class a\nT a+b+_", 2, "is not prefix"),
        ("class a\nT _+_", 2, "is not prefix"),
        ("class a\nT _\nT _+t", 3, "already has the cell"),
        ("class a\nT _e_\nU _+t", 3, "number of boxes"),
        ("zone", 1, "no cells"),
        ("zone A;B C\nzone B;A D", 2, "another zone"),
    ],
)
def test_a_wrong_line_is_reported_with_its_number(text, line, problem):
    with pytest.raises(InputError, match=f"classes.txt, line {line}: .*{problem}"):
        parse_knowledge(text, "classes.txt")
