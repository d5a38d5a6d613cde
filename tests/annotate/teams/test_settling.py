import pytest

from annotate.learning.labels import training_data


@pytest.fixture
def disputed(latin, blind):
    """Both agree on Rex and et, differ on both librum, and only anna has decided amat."""
    for client, homograph in ((blind.anna, 1), (blind.ben, 2)):
        latin.link(client, "Rex", "rex")
        latin.act(client, "skip", tokens=[latin.token("et").pk])
        latin.link(client, "librum", "liber", homograph)
        latin.link(client, "librum", "liber", homograph, index=1)
    latin.link(blind.anna, "amat", "amo")
    blind.ending = blind.hand_in()
    return blind


def forms(blind, **query):
    return [word["line"]["form"] for word in blind.anna.get(f"{blind.route}comparison/", query).json()["results"]]


def both_librum(latin):
    return [token.pk for token in latin.tokens("librum")]


def test_agreed_words_pass_when_the_last_hands_in(latin, disputed):
    assert (latin.linked("Rex"), latin.token("Rex").author.username) == (["rex"], "anna")
    assert (latin.token("et").state, latin.linked("librum"), latin.linked("amat")) == ("skipped", [], [])
    assert (disputed.view()["stage"], disputed.view()["to_settle"]) == ("settling", 3)
    assert forms(disputed) == ["librum", "librum", "amat"]
    assert forms(disputed, with_agreed=True) == ["Rex", "librum", "librum", "amat", "et"]
    assert latin.undo(disputed.ben, disputed.ending).status_code == 409
    assert disputed.post(disputed.ben, "resume_assignment").status_code == 409


def test_agreement_is_reported(disputed):
    """By hand: chance is 2/16 for kappa; for alpha, 48 of the 56 pairs of pooled labels differ."""
    agreement = disputed.view()["agreement"]
    assert (agreement["words"], agreement["observed"]) == (4, 0.5)
    assert agreement["alpha"] == pytest.approx(1 - 0.5 / (48 / 56))
    assert agreement["pairs"] == [{"people": ["anna", "ben"], "observed": 0.5, "kappa": pytest.approx(3 / 7)}]


def test_only_settling_decides_a_disputed_word_and_untouched_words_are_freed(latin, disputed):
    assert latin.post(disputed.anna, "skip", tokens=both_librum(latin)).status_code == 409
    assert disputed.post(disputed.anna, "settle", tokens=both_librum(latin), take="anna").status_code == 403
    latin.link(disputed.ben, "puer", "puer")
    assert latin.linked("puer") == ["puer"]


def test_a_curator_settles_and_models_learn_the_settled_link(latin, disputed):
    disputed.act(disputed.curator, "settle", tokens=both_librum(latin), take="anna")
    last = disputed.act(
        disputed.curator, "settle", tokens=[latin.token("amat").pk], link={"entry": latin.entry("sum").pk}
    )
    assert (disputed.view()["stage"], latin.token("librum").author.username) == ("done", "curator")
    learned = {
        w.form: w.label.entry for sentence in training_data(latin.project).sentences for w in sentence if w.label
    }
    expected = {"Rex": latin.entry("rex"), "librum": latin.entry("liber", 1), "amat": latin.entry("sum")}
    assert learned == {form: str(entry.pk) for form, entry in expected.items()}
    assert (forms(disputed, overruled="anna"), forms(disputed, overruled="ben")) == (["amat"], ["librum", "librum"])
    latin.undo(disputed.curator, last)
    assert (disputed.view()["stage"], disputed.view()["to_settle"]) == ("settling", 1)


def test_the_later_of_two_curators_is_shown_the_conflict(latin, disputed):
    disputed.act(disputed.curator, "settle", tokens=both_librum(latin), take="anna")
    assert disputed.post(latin.client("manager"), "settle", tokens=both_librum(latin), take="ben").status_code == 409


@pytest.mark.parametrize(
    ("form", "fields", "message"),
    [
        ("amat", {"take": "ben"}, "has not decided"),
        ("amat", {"take": "curator"}, "not assigned"),
        ("amat", {"take": "anna", "skip": True}, "Give one of"),
        ("regis", {"skip": True}, "not in this blind passage"),
    ],
)
def test_a_bad_settlement_is_refused(latin, disputed, form, fields, message):
    assert (
        message in disputed.post(disputed.curator, "settle", tokens=[latin.token(form).pk], **fields).json()["detail"]
    )


def test_nothing_is_settled_while_the_passage_is_blind(latin, blind):
    latin.link(blind.anna, "Rex", "rex")
    for take in ("anna", "ben"):
        assert blind.post(blind.curator, "settle", tokens=[latin.token("Rex").pk], take=take).status_code == 409


def test_details_are_joined_unless_they_contradict(latin, blind):
    read, gather = latin.entry("lego").senses.values_list("pk", flat=True)
    latin.link(blind.anna, "legit", "lego", sense=read)
    latin.link(blind.ben, "legit", "lego", tags="3sg", stem="leg", suffix="it")
    latin.link(blind.anna, "legit", "lego", index=1, sense=read)
    latin.link(blind.ben, "legit", "lego", index=1, sense=gather)
    assert blind.hand_in()["result"]["disputed"] == 1
    assert latin.token("legit").links.values_list("sense", "tags", "stem").get() == (read, "3sg", "leg")
    assert blind.view()["agreement"]["observed"] == 1


def test_two_who_make_the_same_missing_entry_agree(latin, blind):
    for client in (blind.anna, blind.ben):
        latin.act(client, "link", tokens=[latin.token("Rex").pk], new_entry={"headword": "Rex", "pos": "name"})
    blind.hand_in()
    assert (latin.linked("Rex"), blind.view()["stage"]) == (["Rex"], "done")


def test_blind_decisions_follow_the_dictionary(latin, blind):
    for client, headword in ((blind.anna, "rex"), (blind.ben, "regina")):
        latin.link(client, "Rex", headword)
        latin.link(client, "et", "et")
    entries = latin.project.dictionary.entries
    entries.filter(headword="regina").update(status="removed", merged_into=latin.entry("rex"))
    entries.filter(headword="et").update(status="removed")
    blind.hand_in()
    assert (latin.linked("Rex"), forms(blind)) == (["rex"], ["et"])
    assert "removed" in blind.post(blind.curator, "settle", tokens=[latin.token("et").pk], take="ben").json()["detail"]


def test_an_entry_stays_while_a_blind_decision_names_it(latin, blind):
    made = latin.act(blind.anna, "link", tokens=[latin.token("Rex").pk], new_entry={"headword": "Rex"})
    latin.act(blind.anna, "link", tokens=[latin.token("et").pk], entry=made["result"]["entry"])
    assert latin.undo(blind.anna, made).json()["result"] == {"restored": 1, "kept": 1}
    latin.link(blind.ben, "Rex", "rex")
    assert latin.post(blind.curator, "remove_entry", entry=latin.entry("rex").pk).status_code == 409


def test_a_curator_need_not_wait_for_a_third_person(latin):
    curator, names = latin.client("curator"), ["anna", "ben", "cleo"]
    clients = [latin.client(name, "annotator") for name in names]
    pk = latin.act(curator, "assign", document=latin.document.pk, people=names, blind=True)["result"]["assignment"]
    for client in clients[:2]:
        latin.link(client, "Rex", "rex")
    latin.link(clients[2], "et", "et")
    assert "1 word agreed, 1 to settle" in latin.act(curator, "end_assignment", assignment=pk)["summary"]
    latin.act(curator, "end_assignment", assignment=pk)
    assert latin.link(clients[0], "et", "et")["words"] == 1
