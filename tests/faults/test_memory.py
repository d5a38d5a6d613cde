"""The models' libraries are loaded only where and while there is work for them."""

import os
import sys

from tests.support import ROOT, wait_until


def test_starting_loads_no_library_of_the_models(installation):
    script = "import sys, headword.urls, headword.server.standby, jobs.registry; jobs.registry.discover()\n"
    script += "print(*{'numba', 'scipy', 'sklearn'} & sys.modules.keys())"
    assert installation.run("shell", "-v0", "-c", script).stdout.split() == []


def test_an_idle_worker_ends_and_the_next_job_starts_another(installation):
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r}); import django, datetime; django.setup()\n"
    script += "from headword.server import standby, supervisor; supervisor.SECONDS_BETWEEN_STARTS = 0\n"
    script += "from jobs import registry; registry.discover(); registry.warm_ups.clear()\n"
    script += "standby.IDLE_BEFORE_RESTING = datetime.timedelta(seconds=1); from headword.cli import main; main()"
    installation.program = [sys.executable, "-c", script]
    installation.environment["DJANGO_SETTINGS_MODULE"] = "headword.settings"
    server = installation.serve()

    def linker():
        rows = installation.sql("SELECT name FROM jobs_worker WHERE queue = 'linker'")
        return [int(name.rpartition(":")[2]) for (name,) in rows]

    wait_until(lambda: linker() == [server.popen.pid] and len(server.members()) == 4, "the workers to rest")
    assert installation.health()["queues"] == {"imports": 1, "linker": 1, "morphology": 1}

    installation.run("shell", "-v0", "-c", "import jobs; jobs.enqueue('plan-scoring', 'project:9', {'project': 9})")
    [worker] = wait_until(lambda: set(linker()) - {server.popen.pid}, "a new worker")
    if sys.platform == "linux":  # On idle scheduling, a busy machine would hardly ever retrain.
        wait_until(lambda: os.getpriority(os.PRIO_PROCESS, worker) > os.nice(0), "the worker to give way")
        assert os.sched_getscheduler(worker) == os.SCHED_OTHER
    wait_until(lambda: installation.sql("SELECT 1 FROM jobs_job WHERE state = 'done'"), "the job")
    wait_until(lambda: linker() == [server.popen.pid], "the worker to rest again")
    assert server.stop() == 0
    assert "ended" not in server.output
    assert installation.sql("SELECT * FROM jobs_worker") == []
