import pytest

from lexicon.romanization import script_of, spellings
from lexicon.search import search_entries
from tests.fixtures import Workshop


@pytest.mark.parametrize(
    ("typed", "word"),
    [
        ("logos", "λογος"),
        ("lo/gos", "λόγος"),
        ("*)aarw/n", "Ἀαρών"),
        ("hēmera", "ημερα"),
        ("angelos", "αγγελος"),
        ("malka", "ܡܠܟܐ"),
        ("shlama", "ܫܠܡܐ"),
        ("melek", "מלך"),
        ("shalom", "שלום"),
        ("kitāb", "كتاب"),
        ("noute", "ⲛⲟⲩⲧⲉ"),
        ("kṛṣṇa", "कृष्ण"),
    ],
)
def test_the_likeliest_spelling(typed, word):
    assert spellings(typed, script_of([word]))[0] == word


def test_a_project_in_latin_letters_and_a_word_in_its_own_script_are_left_alone():
    assert spellings("rex", script_of(["rex"])) == spellings("λόγος", "GREEK") == []


@pytest.mark.parametrize(
    ("glosses", "searches"),
    [
        (
            {"ἄνθρωπος": "man", "βίος": "life", "βιός": "bow", "λόγιος": "versed in logos", "λόγος": "word"},
            {"anthropos": "ἄνθρωπος", "anthr": "ἄνθρωπος", "bio/s": "βιός", "logos": "λόγος"},
        ),
        (
            {"ܡܢ": "from", "ܓܒܪܐ": "man", "ܡܰܠܟ݁ܳܐ": "king", "ܐܠܗܐ": "God", "ܥܠܡܐ": "world"},
            {"malka": "ܡܰܠܟ݁ܳܐ", "malko": "ܡܰܠܟ݁ܳܐ", "man": "ܓܒܪܐ", "allaha": "ܐܠܗܐ", "alma": "ܥܠܡܐ"},
        ),
    ],
)
def test_search(db, glosses, searches):
    workshop = Workshop("words")
    client = workshop.client()
    for headword, gloss in glosses.items():
        workshop.act(client, "make_entry", headword=headword, gloss=gloss)
    dictionary = workshop.project.dictionary
    assert {typed: search_entries(dictionary, typed)[0].entry.headword for typed in searches} == searches
    typed, headword = next(iter(searches.items()))
    shown = client.get("/api/v1/projects/words/spellings/", {"q": typed}).json()["spellings"][0]
    assert dictionary.key(shown) == dictionary.key(headword)
