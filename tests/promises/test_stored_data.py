"""The second promise: what a release wrote opens whole. `record.py` says what is in it."""

import gzip
import json
import sqlite3
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
import requests

from headword import cli
from jobs import registry
from tests.promises.record import MODELS
from tests.promises.scholar import ADMIN, BLIND, PASSWORD, PROJECT, Scholar

RELEASES = sorted(Path(__file__).with_name("released").iterdir())
DATABASE = "headword.sqlite3"

# Tables that hold no one's work: they are made again.
CACHES = ("django_", "sqlite_", "auth_permission", "jobs_", "review_doubt", "review_sheet", "review_survey")
CACHES += ("progress_", "lexicon_searchterm", "annotate_modelversion", "morphology_lesson")
# Each `table` or `table.column` that a migration moves or rewrites, with the test which shows that nothing is lost.
REWRITTEN = {"lexicon_dictionary.folding_rules": "the settings that `check_that_work_goes_on` compares"}
# A restored project has ids of its own.
IDS = {"id", "entry", "sense", "action", "document", "sentence", "token", "form_id", "undoes", "undone_by", "note"}
IDS |= {"assignment", "url", "parent", "main_entry", "merged_into"}


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def answers(release):
    return json.loads(gzip.decompress((release / "answers.json.gz").read_bytes()))


def losses(then, now, path="", ignored=()):
    """Where an answer no longer says what it said. It may say more."""
    if isinstance(then, dict) and isinstance(now, dict):
        for name in then.keys() - ignored:
            yield from losses(then[name], now.get(name, "(missing)"), f"{path}/{name}", ignored)
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from losses(*pair, f"{path}/{index}", ignored)
    elif then != now:
        yield f"{path}: {then!r:.200} is now {now!r:.200}"


def unpack(release, folder):
    """The project's linker is a cache, and too large to keep. Files from `train` are tested below."""
    with zipfile.ZipFile(release / "home.zip") as archive:
        archive.extractall(folder)
    return folder / DATABASE


def tables(database):
    with closing(sqlite3.connect(database)) as connection:
        connection.row_factory = sqlite3.Row
        names = [name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {name: [dict(row) for row in connection.execute(f"SELECT * FROM {name} ORDER BY 1")] for name in names}


def check_that_work_goes_on(installation, answers):
    scholar, pupil = (Scholar(installation, answers["tokens"][name]) for name in (ADMIN, BLIND))
    assert list(losses(answers["stored"], scholar.everything(answers["headwords"]))) == []
    assert list(losses(answers["seen blind"], pupil.words())) == []
    assert scholar.session.get(f"{installation.url}/api/v1/{PROJECT}/search/csv/?form=rex").ok

    with requests.Session() as browser:
        login = browser.get(installation.url + "/p/sample/")
        form = {"username": ADMIN, "password": PASSWORD, "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
        assert "Ἐπιστολή" in browser.post(login.url, form).text
        assert browser.get(installation.url + "/p/sample/font").content.startswith(b"wOF2")

    for action in reversed(answers["undoable"]):
        scholar.ask("POST", f"actions/{action}/undo/")
    undone = {"words": scholar.words(), "entries": scholar.entries(answers["headwords"])}
    assert list(losses(answers["undone"], undone)) == []


def test_a_data_folder_opens_whole(release, answers, install):
    installation = install()
    before = tables(unpack(release, installation.home))
    installation.serve("web")
    after = tables(installation.home / DATABASE)
    # The upgrade hides a draft that only blind work has used. Its maker still sees it, as the last check shows.
    claimed = {claim["entry_id"] for claim in before["annotate_blinddraft"]}
    for entry in before["lexicon_entry"]:
        entry["status"] = "blind" if entry["id"] in claimed else entry["status"]
    for table, rows in before.items():
        if rows and not table.startswith(CACHES) and table not in REWRITTEN:
            rewritten = {column for column in rows[0] if f"{table}.{column}" in REWRITTEN}
            assert list(losses(rows, after[table][: len(rows)], table, rewritten))[:5] == []
    check_that_work_goes_on(installation, answers)


def test_every_kind_of_job_that_may_be_waiting_has_a_handler(release, tmp_path):
    kinds = {job["kind"] for job in tables(unpack(release, tmp_path))["jobs_job"]}
    registry.discover()
    assert "retrain" in kinds
    assert kinds - registry.handlers.keys() == set()


def test_the_same_rows_in_postgresql_open_whole(release, answers, install, own_postgresql):
    installation = install(DATABASE_URL=own_postgresql.new_database())
    stored = tables(database := unpack(release, installation.home))
    database.unlink()
    migrations = [(row["app"], row["name"]) for row in stored.pop("django_migrations")]
    script = "from django.db import connection; from django.db.migrations.executor import MigrationExecutor\n"
    script += f"MigrationExecutor(connection).migrate({list(dict(migrations).items())})"
    installation.run("shell", "-v0", "-c", script)
    with psycopg.connect(installation.environment["DATABASE_URL"], options="-c timezone=UTC") as connection:
        for table, rows in stored.items():
            if rows and not table.startswith("sqlite_"):
                columns = ", ".join(f'"{column}"' for column in rows[0])
                with connection.cursor().copy(f"COPY {table} ({columns}) FROM STDIN") as copy:
                    for row in rows:
                        copy.write_row(list(row.values()))
                if "id" in rows[0]:
                    connection.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), %s)", [rows[-1]["id"]])
    installation.serve("web")
    check_that_work_goes_on(installation, answers)


def test_a_backup_is_restored_whole(release, answers, installation):
    installation.run("restore", release / "backup.zip")
    token = installation.run("add_user", ADMIN, "--admin", "--token").stdout.split()[-1]
    installation.serve("web")
    restored = Scholar(installation, token).everything(answers["headwords"])
    assert list(losses(answers["stored"], restored, ignored=IDS)) == []


@pytest.mark.parametrize("model", MODELS)
def test_a_model_file_links_as_it_did(release, answers, model, tmp_path, monkeypatch, capfd):
    """Its first choices stay. Probabilities may be corrected."""
    (tmp_path / "text.txt").write_text(answers["unseen text"], encoding="utf-8")
    with zipfile.ZipFile(release / "models.zip") as models:
        arguments = ["link", models.extract(model, tmp_path), tmp_path / "text.txt", "--format", "jsonl"]
    monkeypatch.setattr(sys, "argv", ["headword", *map(str, arguments)])
    cli.main()

    def first_choices(words):
        return [(word["form"], [(best["lemma"], best["entry"]) for best in word["candidates"][:1]]) for word in words]

    linked = map(json.loads, capfd.readouterr().out.splitlines())
    assert first_choices(linked) == first_choices(answers["linked"][model])
