import pytest

from annotate.corpus.places import find_reference, resuming_position


@pytest.mark.parametrize(
    ("text", "title", "position"),
    [
        ("1:2", "Epistula prima", 2),
        ("1.2", "Epistula prima", 2),
        ("1", "Epistula prima", 0),
        ("1:4", "Fabula", 15),
        ("fab 1:2", "Fabula", 4),
        ("Fabula", "Fabula", 0),
        ("Epistula  prima 1:2", "Epistula prima", 2),
    ],
)
def test_references_are_found_in_the_open_text_first(latin, text, title, position):
    letter = latin.add_text(["Salve .", "Vale ."], "Epistula prima")
    place = find_reference(latin.project, text, near=letter)
    assert (latin.project.documents.get(pk=place.document).title, place.position) == (title, position)


def test_an_unknown_reference_gives_no_place(latin):
    answer = latin.client().get(f"/api/v1/documents/{latin.document.pk}/place/", {"reference": "9:9"})
    assert answer.json() == {"place": None}


def test_one_comes_back_to_the_bookmark_or_else_to_the_first_open_word(latin):
    client, user = latin.client(), latin.member("annotator")
    latin.link(client, "Rex", "rex")
    assert resuming_position(latin.document, user.pk) == 1
    client.put(f"/api/v1/documents/{latin.document.pk}/bookmark/", {"position": 11}, format="json")
    assert resuming_position(latin.document, user.pk) == 11
