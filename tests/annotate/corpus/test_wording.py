import pytest

from annotate.models import Form, Token


def text(latin):
    """Sentences between bars, checked against the positions and the counts."""
    document = latin.document
    tokens = list(Token.objects.of(latin.project).order_by("position").select_related("form", "sentence"))
    assert [token.position for token in tokens] == list(range(document.token_count))
    assert document.word_count == sum(token.state != "punctuation" for token in tokens)
    assert document.open_count == sum(token.state == "open" for token in tokens)
    assert sum(Form.objects.values_list("open_count", flat=True)) == document.open_count
    sentences = document.sentences.filter(removed=False).order_by("position")
    return " | ".join(" ".join(t.form.text for t in tokens if t.sentence == sentence) for sentence in sentences)


@pytest.fixture
def annotator(latin):
    client = latin.client()
    latin.link(client, "Rex", "rex")
    latin.link(client, "librum", "liber", 1, stem="libr", suffix="um")
    latin.link(client, "Regina", "regina")
    return client


def test_a_corrected_word_keeps_its_link_and_author(latin, annotator):
    latin.act(latin.client("ben", "annotator"), "rewrite_token", token=latin.token("librum").pk, forms=["libros"])
    assert text(latin).startswith("Rex libros legit . |")
    link = latin.token("libros").links.get()
    assert (str(link.entry), link.stem, link.token.author.username) == ("liber¹", "", "annotator")


def test_the_longest_part_of_a_split_word_keeps_the_link(latin, annotator):
    latin.act(annotator, "rewrite_token", token=latin.token("librum").pk, forms=["li", "brum", ","])
    assert text(latin).startswith("Rex li brum , legit . | Regina")
    assert [latin.linked(form) for form in ("Rex", "li", "brum", "Regina")] == [["rex"], [], ["liber¹"], ["regina"]]
    assert latin.token(",").state == "punctuation"


def test_a_contraction_deals_its_links_out_and_gathers_them_again(latin, annotator):
    latin.link(annotator, "amat", "amo", also=[{"entry": latin.entry("et").pk}])
    latin.act(annotator, "rewrite_token", token=latin.token("amat").pk, forms=["a", "mat"], spaced=False)
    assert [latin.linked("a"), latin.linked("mat"), latin.token("a").after] == [["amo"], ["et"], ""]
    latin.act(annotator, "note", token=latin.token("mat").pk, text="Check the scan.")
    latin.act(annotator, "merge_tokens", token=latin.token("a").pk)
    assert latin.linked("amat") == ["amo", "et"]
    assert latin.token("amat").notes.get().text == "Check the scan."


@pytest.mark.parametrize(
    ("kind", "form", "fields", "start"),
    [
        ("rewrite_token", "librum", {"forms": ["lib", "rum"]}, "Rex lib rum legit . | Regina"),
        ("merge_tokens", "Rex", {"spaced": True}, "Rex librum legit . | Regina"),
        ("merge_tokens", "legit", {}, "Rex librum legit. | Regina"),
        ("split_sentence", "librum", {"reference": "1:1b"}, "Rex | librum legit . | Regina"),
        ("merge_sentences", "amat", {}, "Rex librum legit . Regina librum amat et puer legit . | Puer"),
    ],
)
def test_each_edit_can_be_undone_and_done_again(latin, annotator, kind, form, fields, start):
    before = latin.read(annotator)["results"]
    action = latin.act(annotator, kind, token=latin.token(form).pk, **fields)
    edited = text(latin)
    assert edited.startswith(start)
    undone = latin.undo(annotator, action).json()
    assert latin.read(annotator)["results"] == before
    latin.undo(annotator, undone)
    assert text(latin) == edited


def test_a_split_is_not_undone_from_under_a_later_link(latin, annotator):
    action = latin.act(annotator, "rewrite_token", token=latin.token("librum").pk, forms=["li", "brum"])
    latin.link(latin.client("ben", "annotator"), "li", "et")
    response = latin.undo(annotator, action)
    assert response.status_code == 409
    assert (latin.linked("li"), latin.linked("brum")) == (["et"], ["liber¹"])


@pytest.mark.parametrize(
    ("kind", "form", "fields", "message"),
    [
        ("merge_tokens", ".", {}, "last token"),
        ("split_sentence", "Regina", {}, "begins here already"),
        ("merge_sentences", "Rex", {}, "first sentence"),
        ("rewrite_token", "Rex", {"forms": ["!"]}, "Unlink it first"),
        ("rewrite_token", "Rex", {"forms": ["a\tb"]}, "tab"),
    ],
)
def test_an_impossible_edit_says_why(latin, annotator, kind, form, fields, message):
    before = text(latin)
    response = latin.post(annotator, kind, token=latin.token(form).pk, **fields)
    assert (response.status_code, text(latin)) == (400, before)
    assert message in response.json()["detail"]


def test_only_its_author_or_a_curator_removes_a_note(latin, annotator):
    note = latin.act(annotator, "note", token=latin.token("Rex").pk, is_flag=True)["result"]["note"]
    assert latin.post(latin.client("ben", "annotator"), "remove_note", note=note).status_code == 403
    removal = latin.act(latin.client("curator"), "remove_note", note=note)
    assert latin.read(annotator)["results"][0]["notes"] == []
    latin.undo(latin.client("curator"), removal)
    assert latin.read(annotator)["results"][0]["notes"] == [
        {"id": note, "author": "annotator", "text": "", "is_flag": True}
    ]
