import pytest

from annotate.review import by_form
from tests.support.chronicle import Chronicle


def review(workshop, client, form):
    return client.get(f"/api/v1/projects/{workshop.slug}/review/forms/{workshop.token(form).form_id}/").json()


def grouped(found):
    return {found["readings"][group["suggestion"]]["entry"]: sorted(group["tokens"]) for group in found["groups"]}


@pytest.mark.parametrize("scored", [True, False], ids=["scored", "not yet scored"])
def test_a_forms_open_words_are_grouped_by_entry_the_least_typical_first(db, run_jobs, scored):
    chronicle = Chronicle()
    run_jobs("linker")
    if not scored:
        by_form.Survey.objects.all().delete()
    found, words = review(chronicle, chronicle.client(), "liber"), chronicle.in_text(chronicle.fresh, "liber")
    assert grouped(found) == {
        each.pk: [pk for pk in words if chronicle.right[pk] == each] for each in chronicle.meanings
    }
    assert [len(group["tokens"]) for group in found["groups"]] == [12, 6]
    assert all(group["p"] == sorted(group["p"]) for group in found["groups"])
    assert [line["token"] for line in found["lines"]] == [pk for group in found["groups"] for pk in group["tokens"]]
    assert (found["readings"][0]["tags"], found["readings"][0]["stem"]) == ("", "")


def test_newer_links_are_laid_over_the_stored_guesses(chronicle):
    client = chronicle.client()
    first, second = chronicle.in_text(chronicle.fresh, "zephyrus")
    action = chronicle.act(client, "link", tokens=[first], new_entry={"headword": "ventus"})
    assert grouped(review(chronicle, client, "zephyrus")) == {action["result"]["entry"]: [second]}


def test_an_entry_that_was_merged_away_is_followed(chronicle):
    source, target = chronicle.meanings
    chronicle.act(chronicle.client("curator"), "merge_entries", entry=source.pk, into=target.pk)
    assert list(grouped(review(chronicle, chronicle.client(), "liber"))) == [target.pk]


def test_a_common_form_takes_several_rounds(chronicle, monkeypatch):
    monkeypatch.setattr(by_form, "MOST_WORDS", 10)
    client, rounds = chronicle.client(), []
    for _ in range(2):
        found = review(chronicle, client, "liber")
        tokens = [pk for group in found["groups"] for pk in group["tokens"]]
        chronicle.act(client, "skip", tokens=tokens)
        rounds.append((len(tokens), found["more"]))
    assert rounds == [(10, True), (8, False)]


def test_the_queue_goes_by_what_one_decision_settles_and_follows_the_work(chronicle):
    client = chronicle.client()
    queue = chronicle.get(client, "review/forms/")["results"]
    assert [each["settles"] for each in queue] == sorted((each["settles"] for each in queue), reverse=True)
    assert [(each["open"], each["settles"]) for each in queue if each["form"] == "liber"] == [(18, 12)]
    chronicle.act(client, "skip", tokens=chronicle.in_text(chronicle.fresh, queue[0]["form"]))
    assert chronicle.get(client, "review/forms/")["results"][0]["form"] == queue[1]["form"]


def test_blind_passages_are_passed_by(latin):
    client = latin.client("anna", "annotator")
    latin.member("ben")
    passage = {"document": latin.document.pk, "first": "1:1", "last": "1:1"}
    latin.act(latin.client("curator"), "assign", **passage, people=["anna", "ben"], blind=True)
    queue = {
        each["form"]: each["open"] for each in client.get("/api/v1/projects/latin/review/forms/").json()["results"]
    }
    assert ("Rex" in queue, queue["librum"]) == (False, 1)
    assert list(grouped(review(latin, client, "librum")).values()) == [[latin.token("librum", 1).pk]]


def test_another_projects_forms_and_lines_are_out_of_reach(latin, syriac):
    client, token = latin.client(), syriac.token("ܟܬܒ")
    assert client.get(f"/api/v1/projects/latin/review/forms/{token.form_id}/").status_code == 404
    assert client.get("/api/v1/projects/latin/review/lines/", {"token": token.pk}).status_code == 400
    assert latin.client("reader").get("/p/latin/review/").status_code == 403


def test_the_number_of_queries_does_not_grow_with_the_corpus(chronicle, run_jobs, django_assert_num_queries):
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    client = chronicle.client()
    pages = [
        f"/p/chronicle/review/{page}" for page in ("", f"forms/{chronicle.form_id('liber')}/", "sure/?threshold=0.8")
    ]
    with CaptureQueriesContext(connection) as before:
        assert {client.get(page).status_code for page in pages} == {200}
    count = len(before)
    for number in range(5):
        chronicle.add_text(["rex novus liber amat"] * 2, f"More {number}")
    client.post("/api/v1/projects/chronicle/models/")
    run_jobs("linker")
    with django_assert_num_queries(count):
        for page in pages:
            client.get(page)
