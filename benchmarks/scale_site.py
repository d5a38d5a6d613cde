"""One installation under measurement: filling it through the command line, running it, and calling it over HTTP."""

import http.client
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

import psycopg

from benchmarks.scale_corpus import Language

SLUG = "scale"
ANNOTATORS = 100
HEADWORD = [sys.executable, "-P", "-m", "headword"]  # Without -P, the working directory would choose the code.

_MAKE_SESSIONS = f"""
from django.contrib.auth.models import User
from django.test import Client
from annotate.models import Project
for number in range({ANNOTATORS}):
    user = User.objects.create_user(f"annotator{{number}}")
    Project.objects.get().memberships.create(user=user, role="annotator")
    (client := Client()).force_login(user)
    print(client.cookies["sessionid"].value)
"""
_FINISH_JOBS = """
from django.utils import timezone
from jobs.models import Job
from jobs.runner import run_next
while Job.objects.filter(state="waiting", queue={queue!r}).update(not_before=timezone.now()):
    run_next([{queue!r}])
"""
_HAS_BATCHES = "from annotate.api import actions; print(hasattr(actions, 'Batch'))"


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


class Link(NamedTuple):
    token: int
    entry: int
    suggested: bool = True


class Site:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self._record = self.folder / "site.json"
        self.facts: dict[str, Any] = json.loads(self._record.read_text()) if self._record.exists() else {}

    def build(self, words: int, linked: int, entries: int, postgresql: str, redis: str, code: Path | None) -> None:
        """`code` is another checkout of Headword, which then runs this installation."""
        self.folder.mkdir(parents=True)
        services = {"DATABASE_URL": postgresql and _new_database(postgresql, self.folder.name), "REDIS_URL": redis}
        self.facts = {"words": words, "linked": linked, "entries": entries, "services": services}
        self.facts["code"] = code and str(code.resolve())
        # In a process of its own, as the commands would otherwise count its memory among theirs.
        files = [sys.executable, "-m", "benchmarks.scale_corpus", self.folder, str(words), str(linked), str(entries)]
        self.facts["forms"] = int(subprocess.run(files, check=True, stdout=subprocess.PIPE).stdout)
        self.run("migrate")
        self.facts["costs"] = {
            "import the dictionary": self.run("import_dictionary", SLUG, self.folder / "dictionary.tsv"),
            "import the corpus": self.run("import_corpus", SLUG, self.folder / "corpus.conllu"),
            "export the corpus": self.run("export_corpus", SLUG, "--to", "conllu"),
        }
        (self.folder / "corpus.conllu").unlink()
        self.facts["sessions"] = self.python(_MAKE_SESSIONS).split()
        self.facts["has_batches"] = self.python(_HAS_BATCHES).strip() == "True"
        self._record.write_text(json.dumps(self.facts, indent=1))

    @property
    def environment(self) -> dict[str, str]:
        code = {"PYTHONPATH": self.facts["code"]} if self.facts.get("code") else {}
        return {**os.environ, "HEADWORD_HOME": str(self.folder / "home"), **self.facts["services"], **code}

    def new_text(self, words: int) -> Path:
        path = self.folder / f"more-{uuid.uuid4().hex[:8]}.conllu"
        Language(self.facts["entries"]).write_corpus(path, words, seed=uuid.uuid4().int)
        return path

    def run(self, *arguments: object) -> Cost:
        print(f"{self.folder.name}: headword", *arguments, file=sys.stderr)
        started = time.monotonic()
        with tempfile.TemporaryFile("w+") as errors:
            command = [*HEADWORD, *map(str, arguments)]
            process = subprocess.Popen(command, env=self.environment, stdout=subprocess.DEVNULL, stderr=errors)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode:
                errors.seek(0)
                raise RuntimeError(errors.read())
        return Cost(time.monotonic() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)

    def python(self, script: str) -> str:
        command = [*HEADWORD, "shell", "--verbosity=0", "--command", script]
        return subprocess.run(command, env=self.environment, check=True, stdout=subprocess.PIPE, text=True).stdout

    def finish_jobs(self, queue: str) -> None:
        self.python(_FINISH_JOBS.format(queue=queue))

    @contextmanager
    def working(self, queue: str) -> Iterator[None]:
        with subprocess.Popen([*HEADWORD, "worker", queue], env=self.environment, stdout=subprocess.DEVNULL) as worker:
            try:
                yield
            finally:
                worker.kill()

    @contextmanager
    def running(self, command: str, *options: str) -> Iterator[int]:
        """`serve` or `web`. Gives the port."""
        arguments = [*HEADWORD, command, "--port", "0", *options]
        with subprocess.Popen(arguments, env=self.environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                [port] = map(int, re.findall(r":(\d+)/", server.stdout.readline()))
                _wait_for(port)
                yield port
            finally:
                server.send_signal(signal.SIGINT)
                server.communicate()


class Browser:
    """One signed-in person on one connection. Any answer but success raises."""

    _CSRF = "x" * 32

    def __init__(self, port: int, session: str) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
        self._headers = {"Cookie": f"sessionid={session}; csrftoken={self._CSRF}", "X-CSRFToken": self._CSRF}
        self._used_at = time.monotonic()

    def page(self, path: str, **query: object) -> bytes:
        return self._send("GET", f"{path}?{urlencode(query)}")

    def get(self, route: str, **query: object) -> Any:
        return json.loads(self.page(f"/api/v1/{route}", **query))

    def tokens(self, document: int, offset: int, limit: int, **query: int) -> Any:
        """As the reader asks for them."""
        return self.get(f"documents/{document}/tokens/", offset=offset, limit=limit, entries_apart=True, **query)

    def link(self, *links: Link) -> Any:
        """As the outbox sends them: one alone, or several as a batch."""
        actions = [
            {"kind": "link", "tokens": [token], "entry": entry, "suggested": suggested, "key": str(uuid.uuid4())}
            for token, entry, suggested in links
        ]
        route = f"/api/v1/projects/{SLUG}/actions/"
        if len(actions) == 1:
            return json.loads(self._send("POST", route, json.dumps(actions[0])))
        answers = json.loads(self._send("POST", f"{route}batch/", json.dumps({"actions": actions})))["results"]
        if refused := [answer for answer in answers if answer["status"] != 201]:
            raise RuntimeError(f"Refused in a batch: {refused[0]}")
        return answers

    def open_documents(self) -> list[Any]:
        documents = self.get(f"projects/{SLUG}/documents/", limit=1000)["results"]
        return [document for document in documents if document["open"] > 15_000]

    def _send(self, method: str, path: str, body: str | None = None) -> bytes:
        if time.monotonic() - self._used_at > 20:  # The server closes an idle connection.
            self._connection.close()
        self._connection.request(method, path, body, {**self._headers, "Content-Type": "application/json"})
        response = self._connection.getresponse()
        content, self._used_at = response.read(), time.monotonic()
        if response.status not in (200, 201):
            raise RuntimeError(f"{method} {path}: {response.status} {content[:200]!r}")
        return content


def _new_database(server: str, size: str) -> str:
    name = f"headword_scale_{size}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"DROP DATABASE IF EXISTS {name}")
        connection.execute(f"CREATE DATABASE {name}")
    return urlsplit(server)._replace(path=name).geturl()


def _wait_for(port: int) -> None:
    for _ in range(600):
        try:
            Browser(port, "").page("/healthz")
            return
        except ConnectionError:
            time.sleep(0.1)
    raise TimeoutError("The server did not start.")
