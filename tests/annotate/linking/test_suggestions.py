import random
from collections import Counter

import pytest
from django.core.files.storage import default_storage
from rest_framework.renderers import JSONRenderer

from annotate.learning.current_model import current_version
from annotate.learning.labels import training_data, trusted_labels
from annotate.learning.schedule import schedule_retraining
from annotate.learning.training import retrain
from annotate.linking import since_model
from annotate.models import Token
from models_engine.linking.recent import RecentLinks


def suggested(workshop, client, form, index=0):
    token = [token for token in workshop.read(client)["results"] if token["form"] == form][index]
    return [(s["headword"], s["homograph"], s["entry"] is not None) for s in token["suggestions"]]


def test_before_any_training_the_dictionary_suggests_by_spelling(latin):
    assert suggested(latin, latin.client(), "Liber")[:2] == [("liber", 1, True), ("liber", 2, True)]
    assert suggested(latin, latin.client(), "librum") == [("librum", None, False)]


def test_a_correction_counts_on_the_next_occurrence_for_the_whole_team_with_no_worker(latin):
    action = latin.link(latin.client("anna", "annotator"), "librum", "liber", 1)
    ben = latin.client("ben", "annotator")
    assert suggested(latin, ben, "librum", 1)[0] == ("liber", 1, True)
    latin.undo(latin.client("anna", "annotator"), action)
    assert suggested(latin, ben, "librum", 1) == [("librum", None, False)]


def test_a_link_asks_for_retraining_and_later_links_are_laid_over_the_model(latin, run_jobs):
    client = latin.client()
    assert client.get("/api/v1/projects/latin/").json()["model_version"] is None
    latin.link(client, "legit", "lego")
    run_jobs("linker")
    assert client.get("/api/v1/projects/latin/").json()["model_version"] == 1
    assert suggested(latin, client, "legit", 1)[0] == ("lego", None, True)
    latin.link(client, "est", "sum")
    assert suggested(latin, client, "est", 1)[0] == ("sum", None, True)


def test_every_link_of_a_bulk_change_counts(latin):
    client = latin.client()
    latin.add_text(["legit"] * 20, "Many")
    latin.link(client, "librum", "liber", 1)
    latin.act(client, "link", tokens=[token.pk for token in latin.tokens("legit")[1:]], entry=latin.entry("lego").pk)
    first = {token["form"]: token["suggestions"][0] for token in latin.read(client)["results"] if token["suggestions"]}
    assert [(first[form]["headword"], first[form]["seen"]) for form in ("legit", "librum")] == [
        ("lego", 21),
        ("liber", 1),
    ]


@pytest.mark.parametrize("seed", range(3))
def test_the_database_counts_recent_readings_as_a_walk_through_the_words_would(latin, seed):
    client, draw = latin.client(), random.Random(seed)
    latin.add_text(["est"] * 25, "Many")
    entries, expected = [latin.entry(headword).pk for headword in ("sum", "et")], Counter()
    for token in latin.tokens("est"):
        first, *also = (
            {"entry": draw.choice(entries), "pos": draw.choice(["", "X"])} for _ in range(draw.randint(1, 2))
        )
        latin.act(client, "link", tokens=[token.pk], **first, also=also)
        label = trusted_labels(token.links.all())[token.pk]
        expected[label] = expected.pop(label, 0) + 1
    since_model.add_links(recent := RecentLinks(), latin.project, 0, ["est"])
    assert recent.labels_of("est") == list(expected.items())


def test_entries_given_apart_say_what_each_suggestion_would(latin):
    client = latin.client()
    latin.link(client, "librum", "liber", 1)
    address = f"/api/v1/documents/{latin.document.pk}/tokens/"
    whole, apart = client.get(address), client.get(address, {"entries_apart": "true"}).json()
    assert whole.content == JSONRenderer().render(whole.data)
    suggestions = [suggestion for token in apart["results"] for suggestion in token["suggestions"]]
    assert {("headword" in each, bool(each["entry"])) for each in suggestions} == {(True, False), (False, True)}
    entries = apart.pop("entries")
    for suggestion in suggestions:
        suggestion |= entries.get(str(suggestion["entry"]), {})
    assert apart == whole.json()


def test_a_contraction_is_suggested_whole(latin, run_jobs):
    client = latin.client()
    latin.link(client, "est", "sum", also=[{"entry": latin.entry("et").pk}])
    for _ in range(2):
        first = [token for token in latin.read(client)["results"] if token["form"] == "est"][1]["suggestions"][0]
        assert [first["headword"], *(entry["headword"] for entry in first["also"])] == ["sum", "et"]
        run_jobs("linker")


def test_links_accepted_unseen_teach_nothing(latin):
    latin.link(latin.client(), "librum", "liber", 1)
    Token.objects.filter(state="linked").update(origin="unseen")
    assert training_data(latin.project).sentences == []
    assert suggested(latin, latin.client(), "librum", 1) == [("librum", None, False)]


def test_a_damaged_model_is_trained_again_and_work_goes_on(latin, run_jobs):
    client = latin.client()
    latin.link(client, "librum", "liber", 1)
    retrain(latin.project, lambda *_: None)
    with default_storage.open(current_version(latin.project).file, "wb") as file:
        file.write(b"not a model")
    assert suggested(latin, client, "librum", 1)[0] == ("liber", 1, True)
    run_jobs("linker")
    assert current_version(latin.project).number == 2


def test_since_gives_only_the_words_that_a_decision_touched(latin):
    client = latin.client()
    since = latin.read(client)["last_action"]
    assert latin.read(client, since=since)["results"] == []
    latin.link(client, "puer", "puer")
    page = latin.read(client, since=since)
    assert ([token["form"] for token in page["results"]], page["complete"]) == (["puer", "Puer"], False)


@pytest.mark.parametrize(("suggested", "on_another_page"), [(True, []), (False, ["Puer"])])
def test_since_brings_corrections_from_other_pages_but_not_acceptances(latin, suggested, on_another_page):
    client = latin.client()
    since = latin.read(client)["last_action"]
    latin.link(client, "puer", "puer", suggested=suggested)
    pages = [latin.read(client, since=since, offset=offset) for offset in (0, latin.token("Puer").position)]
    assert [[token["form"] for token in page["results"]] for page in pages] == [["puer", "Puer"], on_another_page]


def test_pages_of_tokens_follow_each_other(latin):
    client = latin.client()
    page = latin.read(client, limit=10)
    rest = client.get(page["next"]).json()
    assert [token["position"] for token in page["results"] + rest["results"]] == list(range(19))
    assert rest["next"] is None


def test_the_public_sees_links_but_no_suggestions_or_names(latin, client):
    latin.link(latin.client(), "Rex", "rex")
    latin.project.is_public = True
    latin.project.save()
    first = latin.read(client)["results"][0]
    assert (first["links"][0]["headword"], first["suggestions"], first["author"]) == ("rex", [], None)


def test_requests_to_retrain_share_one_job(latin):
    assert schedule_retraining(latin.project).pk == schedule_retraining(latin.project).pk


@pytest.mark.parametrize("trained", [False, True])
def test_a_new_name_counts_at_once_under_other_prefixes(syriac, run_jobs, trained):
    client, text = syriac.client(), syriac.add_text(["ܡܠܟܐ ܕܢܝܢܘܐ ܟܬܒ .", "ܟܬܒ ܠܢܝܢܘܐ ܘܠܢܘܢܐ ."], "ܝܘܢܢ")
    if trained:
        syriac.link(client, "ܠܡܠܟܐ", "ܡܠܟܐ", 1)
        run_jobs("linker")
    address = f"/api/v1/documents/{text.pk}/tokens/"
    action = syriac.act(client, "link", tokens=[syriac.token("ܕܢܝܢܘܐ").pk], new_entry={"headword": "ܢܝܢܘܐ"})
    firsts = {
        word["form"]: word["suggestions"][0] for word in client.get(address).json()["results"] if word["suggestions"]
    }
    name = syriac.entry("ܢܝܢܘܐ").pk
    assert (firsts["ܠܢܝܢܘܐ"]["entry"], firsts["ܠܢܝܢܘܐ"]["reason"]) == (name, "has the stem of ܕܢܝܢܘܐ")
    assert firsts["ܘܠܢܘܢܐ"]["entry"] != name
    assert syriac.undo(client, action).status_code in (200, 201)
    assert name not in [each["entry"] for word in client.get(address).json()["results"] for each in word["suggestions"]]


def test_an_open_page_is_sent_the_other_forms_of_a_corrected_stem(latin):
    client = latin.client()
    latin.add_text(["reginam amat ."], "Altera")
    since = latin.read(client)["last_action"]
    latin.link(client, "reginam", "regina")
    [word] = [word for word in latin.read(client, since=since)["results"] if word["form"] == "Regina"]
    assert word["suggestions"][0]["reason"] == "has the stem of reginam"
