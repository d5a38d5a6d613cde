"""`headword serve` as a real process: starting, stopping, and refusing to start."""

import os
import signal
import socket
import sqlite3
from contextlib import closing

import pytest
import requests

from tests.support import wait_until
from tests.support.processes import SPAWNING

ALL_QUEUES = {"imports": 1, "linker": 1, "morphology": 1}


def refusal(installation, *arguments):
    done = installation.run(*arguments, check=False)
    assert done.returncode == 1
    [message] = done.stderr.splitlines()
    return message


def test_a_first_start_sets_everything_up_and_ctrl_c_stops_everything(install):
    installation = install()
    server = installation.serve()
    assert installation.url.startswith("http://127.0.0.1:")
    wait_until(lambda: installation.health()["queues"] == ALL_QUEUES, "the workers")
    wait_until(lambda: list(installation.home.glob("copies/daily-*.sqlite3")), "the daily copy")
    assert (installation.home / "secret-key").stat().st_mode & 0o077 == 0

    first_account = server.wait_for(r"first account\..*\s+(http://\S+)")[1]
    assert 'type="password"' in requests.get(first_account, timeout=60).text

    assert "already running" in refusal(installation, "serve", "--port", 0)

    assert server.stop() == 0
    wait_until(lambda: not server.members(), "every process to end", timeout=5)
    assert "Traceback" not in server.output
    assert installation.sql("SELECT * FROM jobs_worker") == []


def test_a_dead_worker_is_replaced_and_no_process_outlives_a_killed_server(installation):
    server = installation.serve()

    def linker_workers():
        return [name for (name,) in installation.sql("SELECT name FROM jobs_worker WHERE queue = 'linker'")]

    [first] = wait_until(linker_workers)
    os.kill(int(first.rpartition(":")[2]), signal.SIGKILL)
    server.wait_for("linker worker ended")
    wait_until(lambda: set(linker_workers()) - {first}, "a new worker")

    server.popen.kill()
    server.popen.wait()
    wait_until(lambda: not server.members(), "the orphans to end", timeout=10)
    with pytest.raises(requests.ConnectionError):
        requests.get(installation.url, timeout=5)


def test_no_spawned_process_outlives_a_killed_server(installation):
    installation.program = SPAWNING
    server = installation.serve()
    wait_until(lambda: installation.health()["queues"] == ALL_QUEUES, "the workers")
    server.popen.kill()
    wait_until(lambda: not server.members(), "the orphans to end", timeout=30)
    assert "Traceback" not in server.output


def test_a_port_in_use_is_refused_even_if_its_owner_would_share_it(installation):
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as other:
        port = other.getsockname()[1]
        assert f"Port {port} is in use." in refusal(installation, "serve", "--port", port)


def test_the_database_is_copied_before_an_upgrade(installation):
    installation.run("migrate", "sessions", "zero", "--skip-checks")
    installation.serve()
    [copy] = installation.home.glob("copies/before-upgrade-*.sqlite3")
    has_sessions = "SELECT count(*) FROM sqlite_master WHERE name = 'django_session'"
    with closing(sqlite3.connect(copy)) as database:
        assert database.execute(has_sessions).fetchall() == [(0,)]
        assert database.execute("SELECT count(*) FROM auth_permission").fetchone()[0] > 0
    assert installation.sql(has_sessions) == [(1,)]


def test_a_database_from_a_newer_release_is_left_alone(installation):
    installation.sql("INSERT INTO django_migrations (app, name, applied) VALUES ('jobs', '9999_future', '2999-01-01')")
    assert "newer release" in refusal(installation, "serve", "--port", 0)


def test_a_damaged_database_is_named_and_left_alone(installation):
    path = installation.home / "headword.sqlite3"
    path.write_bytes(b"not a database" * 100)
    assert f"{path}: The database is damaged." in refusal(installation, "serve", "--port", 0)
    assert path.read_bytes() == b"not a database" * 100


def test_a_command_on_a_new_folder_asks_for_migrate(install):
    assert "headword migrate" in refusal(install(), "clearsessions")
