"""What the server acknowledges is stored, under the name of the person who decided it."""

import uuid

import pytest

from annotate.models import Action, Link

ACTIONS = "/api/v1/projects/latin/actions/"


@pytest.fixture
def anna(latin):
    return latin.client("anna", "annotator")


@pytest.fixture
def ben(latin):
    return latin.client("ben", "annotator")


def link(latin, client, form="legit", headword="lego", **fields):
    return latin.post(client, "link", tokens=[latin.token(form).pk], entry=latin.entry(headword).pk, **fields)


@pytest.mark.parametrize(
    ("detail", "told"),
    [
        (lambda senses: {"tags": "PRF"}, "with the tags \u2068PRS\u2069"),
        (lambda senses: {"pos": "VERB"}, "with no part of speech"),
        (lambda senses: {"sense": senses[1].pk}, "with the sense \u2068read\u2069"),
        (lambda senses: {"stem": "leg", "suffix": "it"}, "with no segmentation"),
    ],
)
def test_a_second_person_with_other_details_is_asked_and_can_insist(latin, anna, ben, detail, told):
    senses = list(latin.entry("lego").senses.all())
    link(latin, anna, tags="PRS", sense=senses[0].pk)
    refused = link(latin, ben, **detail(senses))
    assert refused.status_code == 409 and told in refused.json()["detail"]
    assert link(latin, ben, **detail(senses), replaces=refused.json()["replaces"]).status_code == 201
    assert Link.objects.get(**detail(senses)).token.author.username == "ben"


def test_a_second_person_who_says_less_takes_nothing_away(latin, anna, ben):
    link(latin, anna, tags="PRS", pos="VERB")
    assert link(latin, ben, pos="VERB").json()["words"] == 0
    assert Link.objects.values_list("tags", "token__author__username").get() == ("PRS", "anna")


@pytest.mark.parametrize("is_blind", [False, True])
def test_two_tabs_of_one_person_do_not_overwrite_each_other_unseen(latin, anna, ben, is_blind):
    if is_blind:
        latin.act(latin.client("curator"), "assign", document=latin.document.pk, people=["anna", "ben"], blind=True)

    def shown():
        return [link["headword"] for link in latin.read(anna)["results"][2]["links"]]

    link(latin, anna, headword="amo", tab="a")
    second = link(latin, anna, tab="a").json()
    refused = link(latin, anna, headword="sum", tab="b")
    assert (refused.status_code, refused.json()["replaces"], shown()) == (409, [second["id"]], ["lego"])
    assert refused.json()["detail"].startswith("In another tab")
    link(latin, anna, headword="sum", tab="b", replaces=[second["id"]])
    assert shown() == ["sum"]
    link(latin, anna)  # A program that names no tab.
    assert shown() == ["lego"]


def test_a_page_of_one_person_cannot_act_as_the_next_to_sign_in(latin, ben):
    done = link(latin, ben).json()
    ben.credentials(HTTP_HEADWORD_USER="anna")
    assert link(latin, ben, "Rex", "rex").status_code == latin.undo(ben, done).status_code == 401
    assert Action.objects.count() == 1
    thoma = latin.client("ܬܐܘܡܐ", "annotator")
    thoma.credentials(HTTP_HEADWORD_USER="%DC%AC%DC%90%DC%98%DC%A1%DC%90")
    assert link(latin, thoma, "Rex", "rex").status_code == 201


def test_a_waiting_decision_follows_its_entry_and_sense_through_merges(latin, anna):
    curator, lego = latin.client("curator"), latin.entry("lego")
    body = {"entry": lego.pk, "sense": lego.senses.get(gloss="gather").pk, "also": [{"entry": latin.entry("amo").pk}]}
    latin.act(curator, "merge_entries", entry=lego.pk, into=latin.entry("amo").pk)
    latin.act(curator, "merge_entries", entry=latin.entry("amo").pk, into=latin.entry("sum").pk)
    assert "sum + sum" in latin.act(anna, "link", tokens=[latin.token("legit").pk], **body)["summary"]
    stored = Link.objects.order_by("position").values_list("entry__headword", "sense__gloss", "sense__entry__headword")
    assert list(stored) == [("sum", "gather", "sum"), ("sum", None, None)]


def test_a_waiting_decision_for_a_removed_entry_is_refused(latin, anna):
    entry = latin.entry("amo").pk
    latin.act(latin.client("curator"), "remove_entry", entry=entry)
    assert "removed" in latin.post(anna, "link", tokens=[latin.token("amat").pk], entry=entry).json()["detail"]


def test_oversized_and_misdirected_requests_get_json(latin, anna):
    assert "at most 100,000" in link(latin, anna, replaces=[1] * 100_001).json()["detail"]
    too_large = link(latin, anna, tags="x" * 3_000_000)
    assert (too_large.status_code, too_large.json()["detail"][:33]) == (413, "The request is larger than 2.5 MB")
    assert "too many" in anna.get("/api/v1/projects/latin/entries/?" + "q=a&" * 1001).json()["detail"]
    assert "no such route" in anna.get("/api/v1/nowhere/").json()["detail"]


def test_each_action_of_a_batch_has_its_own_answer_key_and_undo(latin, anna, ben):
    link(latin, ben, "amat", "amo")

    def body(form, **fields):
        return {"kind": "link", "key": str(uuid.uuid4()), "tokens": [latin.token(form).pk], **fields}

    actions = [
        body("Rex", entry=latin.entry("rex").pk),
        body("amat", new_entry={"headword": "amator"}),
        body("est"),
        {"kind": "delete_text", "document": latin.document.pk},
        body("et", entry=latin.entry("et").pk, preview=True),
        body("legit", entry=latin.entry("lego").pk),
    ]
    answers, again = (anna.post(f"{ACTIONS}batch/", {"actions": actions}).json()["results"] for _ in range(2))
    assert [answer["status"] for answer in answers] == [201, 409, 400, 403, 200, 201]
    assert [answer["body"].get("id") for answer in again] == [answer["body"].get("id") for answer in answers]
    assert not latin.project.dictionary.entries.filter(headword="amator").exists()
    latin.undo(anna, answers[0]["body"])
    assert [latin.linked(form) for form in ("Rex", "amat", "et", "legit")] == [[], ["amo"], [], ["lego"]]
