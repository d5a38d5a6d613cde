from datetime import timedelta

import pytest
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from annotate.progress import curve
from annotate.progress.ledger import save_ledger
from annotate.templatetags.figures import percent
from annotate.views.charts import count_axis, log_axis, percent_axis
from tests.support.chronicle import Chronicle


def progress(workshop):
    return workshop.client("reader").get(f"/api/v1/projects/{workshop.slug}/progress/").json()


def record(workshop, name, days_ago, seconds, kind="link", words=1, accepted=1):
    noon = timezone.localtime().replace(hour=12, minute=0, second=0) - timedelta(days=days_ago)
    fields = {"kind": kind, "words": words, "accepted": accepted, "created": noon + timedelta(seconds=seconds)}
    workshop.project.actions.create(author=workshop.member(name), **fields)


@pytest.mark.parametrize("saved", [False, True])
def test_pace_counts_each_persons_time_at_work_without_breaks(latin, saved):
    record(latin, "anna", 90, 0, words=1000, accepted=0)
    record(latin, "anna", 4, 0)
    record(latin, "ben", 4, 10)
    record(latin, "anna", 4, 120, accepted=0)
    if saved:
        save_ledger(latin.project)
    record(latin, "ben", 4, 250)
    record(latin, "ben", 4, 2000, "skip", accepted=0)
    record(latin, "ben", 1, 0, "accept_sure", words=500, accepted=0)
    record(latin, "ben", 1, 1000, "unlink", words=7, accepted=0)
    figures = progress(latin)
    assert (figures["accepted_share"], figures["words_an_hour"], figures["hours_left"]) == (0.75, 50, 15 / 50)
    assert (figures["words_a_day"], figures["finish"]) == (1, str(timezone.localdate() + timedelta(days=15)))
    assert (figures["unit"], sum(period["unseen"] for period in figures["periods"])) == ("week", 500)
    assert "18 min" in latin.client("reader").get("/p/latin/progress/").text


def test_what_is_undone_does_not_count_until_it_is_redone(latin):
    client = latin.client()
    latin.link(client, "Rex", "rex")
    action = latin.link(client, "puer", "puer", suggested=True)
    save_ledger(latin.project)
    undone = latin.undo(client, action).json()
    assert progress(latin)["accepted_share"] == 0
    latin.undo(client, undone)
    assert progress(latin)["accepted_share"] == 0.5


def test_a_project_without_work_or_models_has_its_pages(latin):
    client = latin.client("reader")
    assert progress(latin)["hours_left"] is None
    assert "The pace shows once" in client.get("/p/latin/progress/").text
    assert "has not been trained yet" in client.get("/p/latin/models/?version=%00").text


def test_who_may_retrain(db, run_jobs):
    chronicle, route = Chronicle(), "/api/v1/projects/chronicle/models/"
    assert chronicle.client("reader").post(route).status_code == 403
    assert chronicle.client().post(route, {"force": True}, format="json").status_code == 403
    assert chronicle.client().post(route).json()["training"] == "waiting"
    run_jobs("linker")
    [version] = chronicle.get(chronicle.client("reader"), "models/")["results"]
    assert (version["in_use"], version["links"], version["report"]["all"]["total"]) == (True, 540, 540)


def test_trials_fill_in_the_learning_curve_once(db, run_jobs, monkeypatch):
    monkeypatch.setattr(curve, "_SIZES", (40, 100, 400))
    chronicle = Chronicle()
    assert [job.kind for job in run_jobs("linker")].count("learning-curve") == 2
    line = chronicle.client().get("/p/chronicle/models/").context["curve"]["lines"][0]
    assert [point["x_shown"] for point in line["points"]] == ["42", "102", "540"]
    curve.schedule_trial(chronicle.project)
    assert run_jobs("linker") == []


@given(st.floats(0, 1), st.integers(1, 10**8), st.integers(1, 10**8))
def test_axes_hold_their_values_with_few_ticks(share, one, other):
    low, high = sorted([one, other])
    for axis, least, most in [
        (percent_axis("", share), share + 1e-9, 1),
        (count_axis("", high), 0, high),
        (log_axis("", low, high), low, high),
    ]:
        assert axis.ticks[0][0] <= least and most <= axis.ticks[-1][0] and 2 <= len(axis.ticks) <= 9


def test_only_the_whole_is_a_hundred_percent():
    assert [percent(0.99999), percent(1), percent(None), percent(0.99, -1)] == ["99.9%", "100.0%", "–", "99%"]


def test_each_text_tells_how_often_the_first_suggestion_was_really_taken(latin):
    client, other = latin.client(), latin.add_text(["Rex amat ."], "Altera")
    for form, headword in [("Rex", "rex"), ("legit", "lego"), ("est", "et")]:
        latin.link(client, form, headword, suggested=True)
    latin.link(client, "est", "sum")
    latin.undo(client, latin.link(client, "puer", "puer", suggested=True))
    latin.link(client, "amat", "amo", index=1)
    texts = client.get("/api/v1/projects/latin/uptake/").json()["results"]
    assert [(text["title"], text["offered"], text["taken"]) for text in texts] == [
        ("Fabula", 3, 2),
        (other.title, 1, 0),
    ]
