"""No one learns what another has decided in a blind passage."""

import pytest

from annotate.linking.decisions import decide, decision, reading
from annotate.log.recorder import recording
from annotate.models import Link, Origin


def headwords(items):
    return [(item["headword"], item["homograph"]) for item in items]


def test_each_sees_only_their_own_decision(latin, blind):
    before = latin.read(blind.ben)
    latin.link(blind.anna, "librum", "liber", 2)
    latin.act(blind.anna, "skip", tokens=[latin.token("Rex").pk])
    latin.act(blind.anna, "link", tokens=[latin.token("amat").pk], new_entry={"headword": "amat"})
    latin.act(blind.anna, "note", token=latin.token("librum").pk, text="the adjective")
    after = latin.read(blind.ben)
    assert (after["results"], after["document"]) == (before["results"], before["document"])
    assert all(not token["links"] and not token["notes"] for token in latin.read(blind.curator)["results"])
    own = blind.seen(blind.anna, "librum")
    assert (own["blind"], own["state"], headwords(own["links"])) == ("mine", "linked", [("liber", 2)])
    assert own["notes"][0]["text"] == "the adjective"
    assert [blind.seen(blind.curator, form)["blind"] for form in ("librum", "liber")] == ["closed", ""]
    assert not Link.objects.exists()


def test_an_open_reader_is_sent_only_its_own_blind_changes(latin, blind):
    latin.link(blind.anna, "librum", "liber", 2)
    changed = [latin.read(client, since=blind.action["id"])["results"] for client in (blind.anna, blind.ben)]
    assert [[token["form"] for token in tokens] for tokens in changed] == [["librum", "librum"], []]


def test_ones_own_link_counts_on_the_next_occurrence(latin, blind):
    latin.link(blind.anna, "librum", "liber", 2)
    assert headwords(blind.seen(blind.anna, "librum", 1)["suggestions"])[0] == ("liber", 2)


def test_each_sees_their_own_progress(latin, blind):
    latin.link(blind.anna, "Rex", "rex")
    latin.act(blind.anna, "skip", tokens=[latin.token("et").pk])
    for client, linked, left in ((blind.anna, 1, 13), (blind.ben, 0, 15)):
        shown, listed = latin.read(client)["document"], client.get("/p/latin/").context
        assert (shown["linked"], shown["open"]) == (listed["totals"]["linked"], listed["page"][0].open_count)
        assert (shown["linked"], shown["open"], client.get("/").context["projects"][0].linked) == (linked, left, linked)


def test_the_history_keeps_the_secret_until_the_work_ends(latin, blind):
    token = latin.token("librum").pk
    action = latin.link(blind.anna, "librum", "liber", 2)
    note = latin.act(blind.anna, "note", token=token, text="free, I think")
    addresses = [
        "/api/v1/projects/latin/history/",
        f"/api/v1/projects/latin/history/?token={token}",
        f"/api/v1/actions/{action['id']}/changes/",
        f"/api/v1/actions/{note['id']}/changes/",
        f"/p/latin/history/?token={token}",
        f"/p/latin/history/{action['id']}/",
    ]

    def tells(client):
        return [any(clue in client.get(url).content.decode() for clue in ("liber²", "free")) for url in addresses]

    assert tells(blind.anna) == [False, True, True, True, True, True]
    assert not any(tells(blind.ben) + tells(blind.curator) + tells(latin.client("manager")))
    assert blind.curator.get(f"{blind.route}comparison/").status_code == 409
    blind.hand_in()
    assert tells(blind.ben) == tells(blind.anna)


def test_undo_and_unlink_work_on_ones_own_decision_alone(latin, blind):
    first = latin.link(blind.anna, "librum", "liber", 2)
    latin.link(blind.ben, "librum", "liber", 1)
    latin.undo(blind.anna, latin.act(blind.anna, "unlink", tokens=[latin.token("librum").pk]))
    assert blind.seen(blind.anna, "librum")["state"] == "linked"
    latin.undo(blind.anna, first)
    assert [blind.seen(client, "librum")["state"] for client in (blind.anna, blind.ben)] == ["open", "linked"]


def test_others_cannot_link_a_blind_word_and_sweeps_pass_it_by(latin, blind):
    entry, tokens = latin.entry("puer").pk, [latin.token("puer").pk, latin.token("Puer").pk]
    assert latin.post(blind.curator, "link", tokens=tokens, entry=entry, on_conflict="overwrite").status_code == 409
    swept = latin.act(blind.anna, "link", tokens=tokens, entry=entry, on_conflict="skip")
    assert (swept["words"], swept["result"]["blind_passed"]) == (1, 1)
    with recording(latin.project, latin.member("anna"), "test") as log:
        assert decide(log, {tokens[0]: decision(log, [reading(entry)], Origin.UNSEEN)}) == 0
    assert (latin.linked("Puer"), blind.seen(blind.anna, "puer")["state"]) == (["puer"], "open")


def test_an_old_undo_cannot_reach_into_a_blind_passage(latin, request):
    anna = latin.client("anna", "annotator")
    latin.link(anna, "Rex", "rex")
    unlinked = latin.act(anna, "unlink", tokens=[latin.token("Rex").pk])
    request.getfixturevalue("blind")
    assert latin.undo(anna, unlinked).status_code == 409


@pytest.mark.parametrize(("kind", "fields"), [("rewrite_token", {"forms": ["R", "ex"]}), ("merge_tokens", {})])
def test_blind_words_keep_their_wording(latin, blind, kind, fields):
    assert latin.post(blind.curator, kind, token=latin.token("Rex").pk, **fields).status_code == 409


def test_handed_in_work_is_fixed_until_it_is_taken_up_again(latin, blind):
    action = latin.link(blind.anna, "Rex", "rex")
    blind.act(blind.anna, "hand_in")
    assert latin.post(blind.anna, "skip", tokens=[latin.token("Rex").pk]).status_code == 409
    assert latin.undo(blind.anna, action).status_code == 409
    assert not blind.anna.get("/api/v1/projects/latin/history/?kind=link").json()["results"][0]["may_undo"]
    blind.act(blind.anna, "resume_assignment")
    assert latin.undo(blind.anna, action).status_code == 201


def test_decided_words_stay_out_and_unseen_links_are_opened(latin, request):
    latin.link(latin.client(), "Rex", "rex")
    with recording(latin.project, None, "test") as log:
        decide(log, {latin.token("et").pk: decision(log, [reading(latin.entry("et").pk)], Origin.UNSEEN)})
    blind = request.getfixturevalue("blind")
    assert (blind.view()["words"], latin.linked("Rex"), latin.linked("et")) == (8, ["rex"], [])
    latin.undo(blind.curator, blind.action)
    assert (latin.linked("et"), blind.seen(blind.anna, "amat")["blind"]) == (["et"], "")


def test_blind_passages_cannot_overlap(latin, blind):
    def assign():
        return latin.post(blind.curator, "assign", document=latin.document.pk, people=["anna", "curator"], blind=True)

    assert assign().status_code == 409
    withdrawn = blind.act(blind.curator, "withdraw_assignment")
    assert assign().status_code == 201
    assert latin.undo(blind.curator, withdrawn).status_code == 409


def test_work_that_has_begun_cannot_be_withdrawn(latin, blind):
    latin.link(blind.anna, "Rex", "rex")
    assert blind.post(blind.curator, "withdraw_assignment").status_code == 409
    assert latin.undo(blind.curator, blind.action).status_code == 409
