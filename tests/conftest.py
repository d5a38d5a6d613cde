"""Fixtures for all tests. They run on SQLite, or on the PostgreSQL server that TEST_DATABASE_URL names."""

import gc
import os

import pytest
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from headword.cli import NEW_OBJECTS_BETWEEN_COLLECTIONS
from tests.support import ROOT

pytest_plugins = [
    *(f"tests.support.{name}" for name in ("browser", "processes", "firefox", "services")),
    "tests.fixtures",
]

hypothesis_settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
hypothesis_settings.load_profile("seeded")

DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}
SHARED = ROOT.parent / "shared"
NO_SHARED = "There is no ../shared folder of real data."


def pytest_sessionstart():
    gc.set_threshold(NEW_OBJECTS_BETWEEN_COLLECTIONS)
    # Commands that tests start must get the product's settings.
    os.environ.pop("DJANGO_SETTINGS_MODULE", None)


def pytest_collection_finish():
    gc.freeze()  # Or else each full garbage collection walks through every module that has been imported.


def pytest_make_parametrize_id(val):
    """Packed files hold the time at which they were made, and xdist's workers must all name a test alike."""
    return "bytes" if isinstance(val, bytes) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark tests by what they use, so that `-m database` picks those to repeat on PostgreSQL."""
    for item in items:
        if item.get_closest_marker("django_db") or DATABASE_FIXTURES.intersection(item.fixturenames):
            item.add_marker("database")
        if {"browser", "firefox"}.intersection(item.fixturenames):
            item.add_marker("browser")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs all that tests need, so a skip fails there. Only the real corpora may be missing."""
    report = yield
    if report.skipped and os.environ.get("CI", "").lower() == "true" and NO_SHARED not in str(report.longrepr):
        report.outcome, report.longrepr = "failed", f"No test may be skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def _own_file_storage(request):
    """Row ids repeat from test to test, so files named after them must not outlive one."""
    if request.node.get_closest_marker("database"):
        request.getfixturevalue("settings").MEDIA_ROOT = request.getfixturevalue("tmp_path_factory").mktemp("files")


@pytest.fixture
def run_jobs(db):
    """`run_jobs()` does what the workers would, here and now, delayed jobs too. It returns the jobs that ran.

    `run_jobs("linker")` keeps to one queue. A crash in a handler fails the test; an `InputError` only fails its job.
    """
    from django.utils import timezone

    from jobs.models import Job
    from jobs.registry import QUEUES
    from jobs.runner import run_next

    def run_jobs(*queues):
        ran = []
        while len(ran) < 200:
            Job.objects.filter(state=Job.State.WAITING).update(not_before=timezone.now())
            job = run_next(queues or QUEUES)
            if job is None:
                return ran
            assert not job.traceback, job.traceback
            ran.append(job)
        pytest.fail(f"Jobs keep making jobs: {ran[-3:]}")

    return run_jobs


@pytest.fixture(scope="session")
def shared():
    """The folder of real corpora beside the checkout, which is not part of the repository."""
    if not SHARED.is_dir():
        pytest.skip(NO_SHARED)
    return SHARED
