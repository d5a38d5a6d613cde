"""What happens to a laptop, done to a real `headword serve` on SQLite."""

import shutil
import subprocess
import threading
from contextlib import suppress

import pytest
import requests

from tests.support import unavailable, wait_until
from tests.support.client import LANGUAGE, SLUG, Annotator, fill


def test_every_acknowledged_link_survives_the_death_of_everything(installation):
    token = fill(installation)
    server = installation.serve()
    annotator = Annotator(installation, token)
    linked_before = len(annotator.links())
    unanswered = []

    def link_until_cut_off():
        with suppress(requests.RequestException):
            while True:
                unanswered.append(decision := annotator.decide())
                if annotator.send(decision).status_code == 201:
                    unanswered.remove(decision)

    for _ in range(2):
        goal = len(annotator.acknowledged) + 25
        threads = [threading.Thread(target=link_until_cut_off) for _ in range(4)]
        for thread in threads:
            thread.start()
        wait_until(lambda goal=goal: len(annotator.acknowledged) >= goal, "links to be saved")
        server.kill()
        for thread in threads:
            thread.join()
        server = installation.serve()
        assert not annotator.lost()

    # A page sends again what got no answer, whether or not it had been saved.
    assert [annotator.send(decision).status_code for decision in unanswered] == [201] * 8
    assert not annotator.lost()
    assert annotator.project()["linked"] == len(annotator.links()) == linked_before + len(annotator.acknowledged)


def test_a_command_killed_in_an_import_leaves_a_failed_job_and_nothing_else(installation):
    fill(installation, words=100, linked=0)
    LANGUAGE.write_corpus(text := installation.folder / "long.conllu", 100_000, seed=3)
    stored = "SELECT (SELECT count(*) FROM annotate_token), (SELECT count(*) FROM annotate_form)"
    before = installation.sql(stored)
    command = installation.start("import_corpus", SLUG, text)
    wait_until(lambda: installation.sql(stored)[0][0] > 100, "the first words to be written")
    command.kill()

    installation.start("worker", "imports")
    [(error,)] = wait_until(lambda: installation.sql("SELECT error FROM jobs_job WHERE state = 'failed'"))
    assert "interrupted" in error
    assert installation.sql(stored) == before


def test_a_damaged_model_is_trained_again_while_work_goes_on(installation):
    token = fill(installation)
    installation.run("retrain", SLUG)
    models = [path for path in (installation.home / "files").rglob("*") if path.is_file()]
    assert models
    for path in models:
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])

    server = installation.serve("web")
    annotator = Annotator(installation, token)
    annotator.link()
    assert "will be trained again" in server.output
    installation.start("worker", "linker")
    annotator.wait_for_model(newer_than=1)
    assert any("linked so" in word["suggestions"][0]["reason"] for word in annotator.tokens())
    assert not annotator.lost()


@pytest.fixture
def small_disk(installation):
    """The data folder, moved to a file system of 20 MB. It gives a function that fills the rest."""
    aside = installation.home.rename(installation.folder / "aside")
    installation.home.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=20m", "tmpfs", installation.home]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        unavailable("Only root on Linux may mount a small disk to fill.")
    shutil.copytree(aside, installation.home, dirs_exist_ok=True)

    def fill_up():
        with suppress(OSError), (ballast := installation.home / "ballast").open("wb", buffering=0) as file:
            while True:
                file.write(bytes(4096))
        return ballast

    yield fill_up
    for process in installation.processes:
        process.kill()
    subprocess.run(["umount", "--lazy", installation.home], check=True)


def test_a_full_disk_is_named_and_loses_nothing(installation, small_disk):
    token = fill(installation)
    server = installation.serve()
    annotator = Annotator(installation, token)
    annotator.link()
    ballast = small_disk()

    # The write-ahead log may have some room of its own left.
    while (refused := annotator.send(decision := annotator.decide())).status_code == 201:
        pass
    assert refused.status_code == 507
    assert "disk is full" in refused.json()["detail"]
    assert decision["tokens"][0] not in annotator.links()
    assert not annotator.lost()

    server.kill()
    small_disk()
    command = installation.run("import_corpus", SLUG, installation.folder / "text.conllu", check=False)
    assert command.returncode == 1
    assert "disk is full" in command.stderr
    assert "Traceback" not in command.stderr

    ballast.unlink()
    installation.serve("web")
    assert annotator.send(decision).status_code == 201
    assert not annotator.lost()
    assert annotator.project()["tokens"] == len(annotator.tokens())
