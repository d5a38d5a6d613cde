import errno
import threading
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone

import jobs
from jobs import registry, runner, services, worker
from jobs.models import Job, Worker
from models_engine.common.errors import InputError

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _own_handlers(monkeypatch):
    registry.discover()
    monkeypatch.setattr(registry, "handlers", {})


def declare(run=lambda job: None, kind="count", queue="imports", **options):
    jobs.handler(kind, queue=queue, **options)(run)


def failing(error):
    def run(job):
        raise error

    return run


def run_despite_delay():
    Job.objects.update(not_before=timezone.now())
    return runner.run_next(["imports"])


def in_another_connection(function):
    results = []

    def run():
        try:
            results.append(function())
        finally:
            connection.close()

    thread = threading.Thread(target=run)
    thread.start()
    thread.join()
    return results[0]


def test_a_job_runs_with_its_arguments_and_keeps_its_result(run_jobs):
    declare(lambda job: {"double": job.arguments["n"] * 2})
    job = jobs.enqueue("count", "project:1", {"n": 4})
    assert run_jobs() == [job]
    job.refresh_from_db()
    assert (job.state, job.result, job.progress, job.attempts) == ("done", {"double": 8}, 1, 1)


def test_only_a_waiting_job_with_the_same_scope_and_arguments_is_a_twin():
    declare()
    first = jobs.enqueue("count", "project:1", {"a": 1, "b": 2}, delay=60)
    assert jobs.enqueue("count", "project:1", {"b": 2, "a": 1}, delay=60) == first
    assert jobs.enqueue("count", "project:2", {"a": 1, "b": 2}) != first
    assert jobs.enqueue("count", "project:1", {"a": 1}) != first
    assert jobs.enqueue("count", "project:1", {"a": 1, "b": 2}, unique=False) != first


def test_twins_start_at_the_earlier_time():
    declare()
    job = jobs.enqueue("count", "project:1", delay=timedelta(minutes=1))
    assert jobs.enqueue("count", "project:1", delay=3600).not_before == job.not_before
    assert runner.run_next(["imports"]) is None
    jobs.enqueue("count", "project:1")
    assert runner.run_next(["imports"]) == job


def test_a_change_during_a_run_gets_a_run_of_its_own(run_jobs):
    def run(job):
        if Job.objects.count() == 1:
            jobs.enqueue("count", "project:1")

    declare(run)
    jobs.enqueue("count", "project:1")
    assert len(run_jobs()) == 2


def test_a_worker_keeps_to_its_queue():
    declare(kind="train", queue="linker")
    declare(kind="import")
    jobs.enqueue("train", "project:1")
    upload = jobs.enqueue("import", "project:1")
    assert runner.run_next(["imports"]) == upload
    assert runner.run_next(["imports", "morphology"]) is None


def test_an_unknown_kind_is_refused_at_once():
    with pytest.raises(LookupError, match="cuont"):
        jobs.enqueue("cuont", "project:1")


def test_bad_input_fails_with_its_message_and_no_retry():
    cleaned = []
    error = InputError("No headword in 'a\0'.", "Add one.", file="words.tsv", line=3)
    declare(failing(error), clean_up=lambda job: cleaned.append(job.state))
    jobs.enqueue("count", "project:1")
    job = runner.run_next(["imports"])
    assert (job.state, job.error) == ("failed", "words.tsv, line 3: No headword in 'a\ufffd'. Add one.")
    assert cleaned == ["failed"]


def test_a_crash_is_tried_three_times_with_a_pause_and_a_clean_up_after_each():
    cleaned = []
    declare(failing(KeyError("secret")), clean_up=lambda job: cleaned.append(job.state))
    jobs.enqueue("count", "project:1")
    runner.run_next(["imports"])
    assert runner.run_next(["imports"]) is None
    run_despite_delay()
    job = run_despite_delay()
    assert cleaned == ["waiting", "waiting", "failed"]
    assert "secret" in job.traceback
    assert "secret" not in job.error

    declare()
    services.retry(job)
    job = runner.run_next(["imports"])
    assert (job.state, job.attempts, job.error) == ("done", 4, "")


def test_a_full_disk_is_named():
    declare(failing(OSError(errno.ENOSPC, "No space left on device")))
    jobs.enqueue("count", "project:1")
    assert "disk is full" in runner.run_next(["imports"]).error


def test_work_whose_clean_up_fails_is_not_started_again():
    declare(failing(KeyError()), clean_up=failing(ValueError("stuck")))
    jobs.enqueue("count", "project:1")
    job = runner.run_next(["imports"])
    assert job.state == "failed"
    assert "stuck" in job.traceback


@pytest.mark.parametrize(("committed", "state", "clean_ups"), [(True, "done", 0), (False, "waiting", 1)])
def test_finishing_counts_only_if_its_transaction_commits(committed, state, clean_ups):
    def run(job):
        with transaction.atomic():
            job.finish()
            transaction.set_rollback(not committed)
        raise KeyError

    cleaned = []
    declare(run, clean_up=cleaned.append)
    jobs.enqueue("count", "project:1")
    runner.run_next(["imports"])
    assert (Job.objects.get().state, len(cleaned)) == (state, clean_ups)


@pytest.mark.parametrize(("attempts", "state"), [(1, "waiting"), (3, "failed")])
def test_a_running_job_without_a_process_is_recovered(attempts, state):
    cleaned = []
    declare(clean_up=cleaned.append)
    job = jobs.enqueue("count", "project:1")
    job.change(state="running", attempts=attempts)
    runner.recover_interrupted(["imports"])
    job.refresh_from_db()
    assert (job.state, cleaned) == (state, [job])
    assert "interrupted" in job.error


@pytest.mark.django_db(transaction=True)
def test_a_second_worker_leaves_a_live_job_and_its_group_alone():
    def second_worker():
        runner.recover_interrupted(["imports"])
        return [runner.run_next(["imports"]).scope, runner.run_next(["imports"])]

    declare(lambda job: in_another_connection(second_worker), kind="dictionary", group="import")
    declare(kind="texts", group="import")
    jobs.enqueue("dictionary", "project:1")
    held_back = jobs.enqueue("texts", "project:1")
    jobs.enqueue("texts", "project:2")
    first = runner.run_next(["imports"])
    assert (first.result, first.attempts) == (["project:2", None], 1)
    assert runner.run_next(["imports"]) == held_back


def test_run_now_reports_progress_and_raises_failures():
    def run(job):
        for step in range(1000):
            job.report(0.25 + step, "Counting")
        return Job.objects.get().progress

    declare(run)
    reports = []
    job = jobs.run_now("count", "project:1", on_progress=lambda *report: reports.append(report))
    assert reports[0] == (0.25, "Counting")
    assert len(reports) < 100
    assert job.result == reports[-1][0]

    for error in (InputError("Empty."), KeyError(), KeyboardInterrupt()):
        declare(failing(error))
        with pytest.raises(type(error)):
            jobs.run_now("count", "project:1")
        assert Job.objects.latest("pk").state == "failed"


def test_a_worker_is_alive_while_its_heart_beats():
    assert not jobs.worker_is_alive()
    Worker.objects.create(name="here:1", queue="linker")
    assert [jobs.worker_is_alive(queue) for queue in (None, "linker", "imports")] == [True, True, False]
    Worker.objects.update(heartbeat=timezone.now() - timedelta(minutes=1))
    assert not jobs.worker_is_alive()


@pytest.mark.django_db(transaction=True)
def test_a_worker_warms_up_once_and_only_when_its_first_job_comes(monkeypatch):
    calls = []
    monkeypatch.setattr(worker, "_warm", set())
    monkeypatch.setattr(registry, "warm_ups", [])
    monkeypatch.setattr(services.broker, "wake_soon", lambda queue: None)
    jobs.warm_up(queue="linker")(lambda: calls.append(Job.objects.get().message) or 1 / 0)
    jobs.warm_up(queue="morphology")(lambda: calls.append("another queue's"))
    declare(lambda job: calls.append("job"), queue="linker")
    worker.work("linker")
    assert calls == []
    for _ in range(2):
        jobs.enqueue("count", "project:1")
        worker.work("linker")
    assert calls == [worker.WARMING_UP, "job", "job"]
