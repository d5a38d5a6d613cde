import pytest

from lexicon.citations import cited_place, place_in_text, work_of
from lexicon.glosses import under_a_word
from lexicon.matching import Word, match_words
from models_engine.common.folding import Folding


def word(line):
    """From "id|headword|part of speech|gloss"."""
    id, headword, pos, gloss = line.split("|")
    return Word(id, headword, None, pos, gloss)


@pytest.mark.parametrize(
    ("entries", "words", "expected"),
    [
        (["|rex||king"], ["|rēx||König"], ["0"]),
        (["|rex|noun|king"], ["|rex|verb|to vex"], ["0?"]),
        (["|βίος||life", "|βιός||bow"], ["|βιός||Bogen"], ["1"]),
        (["|βίος||life"], ["|βιός||bow"], ["0?"]),
        (["|βίος||life"], ["|βιός||bow", "|βίος||life"], ["", "0"]),
        (["|liber||book", "|liber||free"], ["|liber||free, frank", "|liber||bark"], ["1", "0?"]),
        (["|אָבַד||wander, lose, perish", "|אֲבַד||perish"], ["|אָבַד||perish", "|אָבַד||→ אבד"], ["0", "0"]),
        (["|ܡܠܟܐ||king"], ["|ܡܶܠܟܳܐ||counsel"], ["0?"]),
        (["|ܡܠܟܐ||king"], ["|ܡܰܠܟܳܐ||a king"], ["0"]),
        (
            [f"{n}|{n * 3}||" for n in "abcd"] + ["e|Ἀβειληνή||"],
            [f"{n}|{n * 3}||" for n in "abcd"] + ["e|Ἀβιληνή||"],
            [*"01234"],
        ),
        (["1|rex||king", "2|lex||law"], ["1|res||thing", "2|lux||light"], ["", ""]),
    ],
)
def test_matches(entries, words, expected):
    found = match_words(enumerate(map(word, entries)), dict(enumerate(map(word, words))), Folding())
    shown = {key: f"{entry}{'' if is_sure else '?'}" for key, (entry, is_sure) in found.items()}
    assert [shown.get(key, "") for key in range(len(words))] == expected


@pytest.mark.parametrize(
    ("target", "title", "urn", "reference"),
    [
        ("Matt.8.8", "The Gospel of Matthew", "", "8:8"),
        ("1Sam.2.3-1Sam.2.5", "1 Samuel", "", "2:3"),
        ("Mark.1.2", "syriac-mark.txt", "", "1:2"),
        ("1John.1.2", "New Testament", "", "1JN 1:2"),
        (
            "urn:cts:greekLit:tlg0012.tlg002.perseus-grc1:8:543",
            "Odyssey",
            "urn:cts:greekLit:tlg0012.tlg002.mine",
            "8.543",
        ),
    ],
)
def test_a_citation_and_a_text_name_a_passage_alike(target, title, urn, reference):
    assert cited_place(target) == place_in_text(work_of(title, urn), reference) != ""


def test_other_works_are_not_taken_for_the_bible():
    assert [work_of(title) for title in ("Acts of Thomas", "Homilies on John", "Plautus")] == ["", "", ""]


def test_what_fits_under_a_word():
    glosses = ["king; ruler", "a small private chamber, closet, or cabinet", "to love (in a social sense); to greet"]
    assert list(map(under_a_word, glosses)) == ["king", "a small private chamber", "to love"]
