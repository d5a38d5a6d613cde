"""Real `headword` processes, each installation with a data folder of its own."""

import os
import re
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

import pytest
import requests

from tests.support import ROOT, wait_until

HEADWORD = [sys.executable, str(ROOT / "manage.py")]
# As on Windows and macOS, where a child process starts afresh.
_SPAWN = "import multiprocessing; multiprocessing.set_start_method('spawn'); from headword.cli import main; main()"
SPAWNING = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(ROOT)!r}); {_SPAWN}"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as trial:
        return trial.getsockname()[1]


class Process:
    """A command that runs in the background, with its output in a file."""

    def __init__(self, command, log, **options):
        self.log = log
        with log.open("w") as output:
            self.popen = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True, **options
            )

    @property
    def output(self):
        return self.log.read_text(errors="replace")

    def wait_for(self, pattern):
        """The match of a pattern in the output, once there is one."""

        def match():
            ended = self.popen.poll() is not None
            found = re.search(pattern, self.output)
            assert found or not ended, f"The process ended without printing {pattern!r}:\n{self.output}"
            return found

        return wait_until(match, f"{pattern!r} in {self.log}")

    def members(self):
        """The ids of the process and all its descendants that still run."""
        table = subprocess.run(["ps", "-A", "-o", "pid=,stat="], capture_output=True, text=True, check=True).stdout
        members = []
        for pid, state in map(str.split, table.splitlines()):
            # A zombie with several threads ("l") still holds its files, locks and ports.
            ended = state.startswith("Z") and "l" not in state
            with suppress(OSError):
                if not ended and os.getsid(int(pid)) == self.popen.pid:
                    members.append(int(pid))
        return members

    def stop(self, number=signal.SIGINT):
        """As Ctrl+C does. Returns the exit status."""
        os.killpg(self.popen.pid, number)
        return self.popen.wait(30)

    def kill(self):
        """Everything at once and with no warning."""
        for pid in self.members():
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.popen.wait()
        wait_until(lambda: not self.members(), "the killed processes to end")


class Installation:
    """One machine's Headword: a data folder, an environment and the processes started from them."""

    def __init__(self, folder, *, program=HEADWORD, **environment):
        self.folder, self.home, self.program = folder, folder / "home", program
        self.environment = {**os.environ, "HEADWORD_HOME": str(self.home), **environment}
        for name in ("DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE"):
            self.environment.pop(name, None)
        self.processes = []
        self.url = None

    def run(self, *arguments, check=True):
        command = [*self.program, *map(str, arguments)]
        done = subprocess.run(
            command, env=self.environment, cwd=self.folder, capture_output=True, text=True, timeout=180
        )
        assert not (check and done.returncode), done.stderr
        return done

    def start(self, *arguments):
        log = self.folder / f"{arguments[0]}-{len(self.processes)}.log"
        self.processes.append(
            Process([*self.program, *map(str, arguments)], log, env=self.environment, cwd=self.folder)
        )
        return self.processes[-1]

    def serve(self, command="serve", port=0):
        """Start `serve` or `web`, and wait until it answers at `self.url`."""
        process = self.start(command, "--port", port, "--processes", 1)
        self.url = process.wait_for(r"at (http://\S+)/")[1]
        wait_until(self.health, "the web server")
        return process

    def sql(self, statement):
        with closing(sqlite3.connect(self.home / "headword.sqlite3", timeout=60)) as database, database:
            return database.execute(statement).fetchall()

    def health(self):
        with suppress(requests.ConnectionError):
            return requests.get(f"{self.url}/healthz", timeout=60).json()

    def close(self):
        for process in self.processes:
            process.kill()
            print(f"--- {process.log.name}\n{process.output}")  # Shown if the test has failed.


@pytest.fixture(scope="session")
def _migrated_home(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("migrated"))
    installation.run("migrate", "--skip-checks")
    return installation.home


@pytest.fixture
def install(tmp_path_factory):
    """`install(**environment)`: a new Installation, whose processes end with the test."""
    installations = []

    def install(**options):
        installations.append(Installation(tmp_path_factory.mktemp("installation"), **options))
        return installations[-1]

    yield install
    for installation in installations:
        installation.close()


@pytest.fixture
def installation(install, _migrated_home):
    """An Installation on SQLite, migrated and empty, with nothing running."""
    installation = install()
    shutil.copytree(_migrated_home, installation.home)
    return installation


@pytest.fixture
def served(installation):
    """An Installation whose `headword serve` is running at `served.url`."""
    installation.serve()
    return installation
