import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotate.corpus.places import find_reference, find_span, resuming_position
from annotate.corpus.references import parse
from annotate.models import Token
from tests.fixtures import Workshop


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


@pytest.mark.parametrize(
    ("typed", "at", "found"),
    [
        ("5:1", 0, ("Matt.5.1", "Matt.5.1")),
        ("5:1", 4, ("John.5.1", "John.5.1")),
        ("Mt 5.1", 4, ("Matt.5.1", "Matt.5.1")),
        ("matthew 5, 2", 0, ("Matt.5.2", "Matt.5.2")),
        ("Mt 5", 0, ("Matt.5.1", "Matt.5.10")),
        ("Mt5:1-2", 0, ("Matt.5.1", "Matt.5.2")),
        ("Jn 5:1", 0, ("John.5.1", "John.5.1")),
        ("I Jn 5:1", 0, ("1JN 05:01", "1JN 05:01")),
        ("٥:٢", 0, ("Matt.5.2", "Matt.5.2")),
        ("John", 0, ("John.5.1", "John.5.1")),
        ("Lk 1:2", 0, ("1:2", "1:2")),
        ("ܡܬܝ 1.1", 0, ("1:1", "1:1")),
        ("Mk 5:1", 0, None),
        ("Mt 5:3", 0, None),
        ("?", 0, None),
    ],
)
def test_a_reference_is_found_however_it_is_abbreviated(db, typed, at, found):
    workshop, references = Workshop("bible"), ["Matt.5.1", "Matt.5.2", "Matt.5.10", "1JN 05:01", "John.5.1"]
    text = workshop.add_text(["verbum"] * 5, "nt.conllu")
    for sentence, reference in zip(text.sentences.order_by("position"), references, strict=True):
        text.sentences.filter(pk=sentence.pk).update(reference=reference)
    workshop.add_text(["verbum"] * 2, "The Gospel of Luke")
    workshop.add_text(["ܡܠܬܐ"], "ܡܰܬܰܝ")
    span = find_span(workshop.project, typed, text, at)
    ends = span and [Token.objects.get(document=span.document, position=end).sentence.reference for end in span[1:]]
    assert (ends and tuple(ends)) == found


@given(st.text(max_size=30), st.text("12:.-a Mt²٥", max_size=12))
def test_any_text_parses_and_a_reference_includes_itself(noise, near_miss):
    for reference in map(parse, (noise, near_miss)):
        assert reference.includes(reference)
