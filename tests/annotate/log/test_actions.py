import uuid

import pytest

from annotate.models import Action, Document, Form
from tests.fixtures import Workshop


def counts(latin):
    document = Document.objects.get(pk=latin.document.pk)
    return document.word_count, document.linked_count, document.open_count


def test_a_link_is_stored_with_its_author_and_counted(latin):
    client = latin.client()
    action = latin.link(client, "librum", "liber", 1)
    token = latin.token("librum")
    assert latin.linked("librum") == ["liber¹"]
    assert (token.state, token.origin, token.author.username, token.action_id) == (
        "linked",
        "person",
        "annotator",
        action["id"],
    )
    assert counts(latin) == (15, 1, 14)
    assert Form.objects.get(text="librum").open_count == 1


def test_the_same_key_again_changes_nothing(latin):
    client, key = latin.client(), str(uuid.uuid4())
    first = latin.link(client, "librum", "liber", 1, key=key)
    latin.link(client, "librum", "liber", 2)
    again = latin.link(client, "librum", "liber", 1, key=key)
    assert again["id"] == first["id"]
    assert latin.linked("librum") == ["liber²"]


def test_undo_is_a_new_action_and_can_be_undone(latin):
    client = latin.client()
    tokens = [token.pk for token in latin.tokens("librum")]
    action = latin.act(client, "link", tokens=tokens, entry=latin.entry("liber", 1).pk)
    undone = latin.undo(client, action).json()
    assert counts(latin) == (15, 0, 15)
    assert latin.undo(client, action).json()["id"] == undone["id"]
    latin.undo(client, undone)
    assert counts(latin) == (15, 2, 13)
    assert Action.objects.count() == 3


def test_undo_goes_back_through_successive_decisions(latin):
    client = latin.client()
    first = latin.link(client, "liber", "liber", 1)
    second = latin.link(client, "liber", "liber", 2)
    latin.undo(client, second)
    assert latin.linked("liber") == ["liber¹"]
    latin.undo(client, first)
    assert latin.token("liber").state == "open"


def test_undo_leaves_someone_elses_later_decision(latin):
    anna, ben = latin.client("anna", "annotator"), latin.client("ben", "annotator")
    tokens = [token.pk for token in latin.tokens("librum")]
    action = latin.act(anna, "link", tokens=tokens, entry=latin.entry("liber", 2).pk)
    latin.link(ben, "librum", "liber", 1, replaces=[action["id"]])
    assert latin.undo(anna, action).json()["result"] == {"restored": 1, "kept": 1}
    assert [latin.linked("librum", 0), latin.linked("librum", 1)] == [["liber¹"], []]


def test_the_later_of_two_people_is_shown_the_conflict(latin):
    anna, ben = latin.client("anna", "annotator"), latin.client("ben", "annotator")
    action = latin.link(anna, "liber", "liber", 2)
    response = latin.post(ben, "link", tokens=[latin.token("liber").pk], entry=latin.entry("liber", 1).pk)
    assert response.status_code == 409
    assert "anna has already linked" in response.json()["detail"]
    assert response.json()["replaces"] == [action["id"]]
    assert latin.post(ben, "unlink", tokens=[latin.token("liber").pk]).status_code == 409
    assert latin.linked("liber") == ["liber²"]
    assert Action.objects.count() == 1


def test_agreeing_leaves_the_credit_with_the_first(latin):
    latin.link(latin.client("anna", "annotator"), "liber", "liber", 2)
    assert latin.link(latin.client("ben", "annotator"), "liber", "liber", 2)["words"] == 0
    assert latin.token("liber").author.username == "anna"


def test_skip_on_conflict_links_only_open_words(latin):
    client = latin.client()
    latin.link(client, "librum", "liber", 2)
    tokens = [token.pk for token in latin.tokens("librum")]
    assert latin.act(client, "link", tokens=tokens, entry=latin.entry("liber", 1).pk, on_conflict="skip")["words"] == 1
    assert [latin.linked("librum", 0), latin.linked("librum", 1)] == [["liber²"], ["liber¹"]]


def test_a_preview_changes_nothing(latin):
    action = latin.link(latin.client(), "librum", "liber", 1, preview=True)
    assert (action["id"], action["words"]) == (None, 1)
    assert counts(latin) == (15, 0, 15)
    assert not Action.objects.exists()


def test_a_new_entry_and_its_link_are_one_action(latin):
    client = latin.client()
    action = latin.act(
        client, "link", tokens=[latin.token("regis").pk], new_entry={"headword": "rex", "gloss": "chief"}
    )
    entry = latin.entry("rex", 2)
    assert (entry.status, entry.gloss, latin.linked("regis")) == ("draft", "chief", ["rex²"])
    latin.undo(client, action)
    entry.refresh_from_db()
    assert not entry.is_live


def test_undo_keeps_a_new_entry_that_others_have_used(latin):
    client = latin.client()
    action = latin.act(client, "link", tokens=[latin.token("regis").pk], new_entry={"headword": "rego"})
    latin.link(latin.client("ben", "annotator"), "Rex", "rego")
    assert latin.undo(client, action).json()["result"] == {"restored": 1, "kept": 1}
    assert latin.linked("Rex") == ["rego"]


def test_accepting_one_proposed_headword_twice_makes_one_entry(latin):
    client = latin.client()
    for token in latin.tokens("librum"):
        latin.act(client, "link", tokens=[token.pk], new_entry={"headword": "libra", "reuse": True})
    assert latin.entry("libra").links.count() == 2


def test_a_token_takes_several_links_in_order(latin):
    latin.link(latin.client(), "est", "sum", also=[{"entry": latin.entry("et").pk}])
    assert latin.linked("est") == ["sum", "et"]


def test_skip_and_unlink(latin):
    client, tokens = latin.client(), [latin.token("Rex").pk]
    latin.act(client, "skip", tokens=tokens)
    assert (latin.token("Rex").state, counts(latin)) == ("skipped", (15, 0, 14))
    latin.act(client, "unlink", tokens=tokens)
    assert (latin.token("Rex").state, counts(latin)) == ("open", (15, 0, 15))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (lambda latin, other: {"tokens": [other.token("a").pk]}, "no token"),
        (lambda latin, other: {"entry": other.entry("a").pk}, "no entry"),
        (lambda latin, other: {"sense": latin.entry("amo").senses.get().pk}, "no sense"),
        (lambda latin, other: {"tokens": [2**70]}, "less than or equal"),
        (lambda latin, other: {"stem": "re", "suffix": "s"}, "must spell"),
        (lambda latin, other: {"new_entry": {"headword": "x"}}, "either"),
    ],
)
def test_a_bad_link_is_refused_with_its_cause(latin, fields, message):
    other = Workshop("other")
    other.add_entry("a")
    other.add_text(["a"])
    body = {"tokens": [latin.token("Rex").pk], "entry": latin.entry("rex").pk} | fields(latin, other)
    response = latin.post(latin.client(), "link", **body)
    assert response.status_code == 400
    assert message in response.json()["detail"]
    assert not Action.objects.exists()


def test_punctuation_takes_no_link(latin):
    response = latin.post(latin.client(), "link", tokens=[latin.token(".").pk], entry=latin.entry("et").pk)
    assert response.status_code == 409


def test_only_a_curator_undoes_anothers_action(latin):
    action = latin.link(latin.client("anna", "annotator"), "Rex", "rex")
    assert latin.undo(latin.client("ben", "annotator"), action).status_code == 403
    assert latin.undo(latin.client("curator"), action).status_code == 201
