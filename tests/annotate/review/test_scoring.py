import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from annotate.learning.schedule import schedule_retraining
from annotate.learning.stored import fetch
from annotate.models import Token
from annotate.review import scoring, survey
from annotate.review.guesses import Scored
from annotate.review.models import Sheet, Survey
from annotate.review.schedule import schedule_scoring
from jobs.models import Job, Worker
from jobs.runner import run_next
from tests.support.chronicle import Chronicle


@pytest.fixture
def small_sheets(monkeypatch):
    monkeypatch.setattr(Sheet, "TOKENS", 50)
    monkeypatch.setattr(survey, "WORDS_IN_A_SHARD", 30)
    monkeypatch.setattr(scoring, "SECONDS_FOR_A_JOB", 0)


def stored_guesses():
    sheets = [fetch(name, Scored.load) for name in Sheet.objects.values_list("file", flat=True)]
    return [pair for sheet in sheets for pair in zip(sheet.guesses.token.tolist(), sheet.guessed.tolist(), strict=True)]


def run_one():
    Job.objects.filter(state="waiting").update(not_before=timezone.now())
    return run_next(["linker"])


def test_every_word_has_one_guess_and_it_is_the_readers(small_sheets, chronicle):
    guesses = stored_guesses()
    assert sorted(token for token, _ in guesses) == sorted(Token.objects.values_list("pk", flat=True))
    words = chronicle.client().get(f"/api/v1/documents/{chronicle.fresh.pk}/tokens/").json()["results"]
    assert {(word["id"], word["suggestions"][0]["entry"] or 0) for word in words} <= set(guesses)
    assert len(Survey.objects.get().shards) == 4


def test_scoring_spreads_over_the_workers_and_lets_a_retraining_through(small_sheets, db, run_jobs):
    chronicle = Chronicle()
    Worker.objects.bulk_create(Worker(name=name, queue="linker") for name in ("one", "two"))
    assert [run_one().kind for _ in range(3)] == ["retrain", "plan-scoring", "score"]
    assert len(set(Job.objects.filter(kind="score", state="waiting").values_list("lock", flat=True))) == 2
    schedule_retraining(chronicle.project, at_once=True)
    kinds = [job.kind for job in run_jobs("linker")]
    assert kinds[:3] == ["score", "score", "retrain"]
    # The first pass is finished, and another follows for the new model.
    assert (kinds.count("gather-scores"), kinds.count("score")) == (2, 2 * Sheet.objects.count() - 1)
    assert not Survey.objects.get().again


def test_a_new_pass_leaves_no_old_files_or_sheets(chronicle, run_jobs):
    chronicle.project.documents.filter(pk=chronicle.fresh.pk).update(ready=False)
    schedule_scoring(chronicle.project)
    run_jobs("linker")
    folder = f"guesses/{chronicle.project.pk}"
    files = {f"{folder}/{name}" for name in default_storage.listdir(folder)[1]}
    assert files == {Sheet.objects.get().file, *Survey.objects.get().shards}


def test_damaged_guesses_are_made_again_and_work_goes_on(chronicle, run_jobs, settings):
    client, route = chronicle.client(), f"review/forms/{chronicle.form_id(chronicle.homograph)}/"
    for path in (settings.MEDIA_ROOT / "guesses").glob("*/*"):
        path.write_bytes(b"damaged")
    assert len(chronicle.get(client, route)["groups"]) == 2
    assert chronicle.get(client, "review/sure/", threshold=0.8)["words"] == 0
    run_jobs("linker")
    assert chronicle.get(client, "review/sure/", threshold=0.8)["words"] > 0


def test_a_project_that_was_never_scored_is_put_in_line(latin, run_jobs):
    latin.add_text([". ."], "Only marks")
    client = latin.client()
    assert client.get("/api/v1/projects/latin/review/").json()["scored_at"] is None
    run_jobs("linker")
    status = client.get("/api/v1/projects/latin/review/").json()
    assert status["scored_at"] and not status["scoring"]
