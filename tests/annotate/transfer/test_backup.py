import json
import re
import zipfile
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import models

from annotate.errors import Conflict
from annotate.log.subjects import SUBJECTS
from annotate.log.undo import undo
from annotate.models import Action, Change, Project, Token
from annotate.transfer import settings
from annotate.transfer.backup import contents, writing
from annotate.transfer.backup.contents import LEFT_OUT, TABLES, subject_shapes, target_of
from annotate.transfer.exporting import ExportOptions, corpus_records
from lexicon.exporting import entry_records
from lexicon.models import Entry
from lexicon.search import search_entries
from models_engine.common.errors import InputError
from tests.access.world import World
from tests.support import ROOT
from tests.support.meanwhile import meanwhile

FIRST_VERSION = Path(__file__).with_name("backup-version-1.zip")
SUBJECTS_OF_IMPORTS = {"provenance", "source record", "whole text", "entry status"}
"""`test_taking_back.py` carries these through a backup."""


def test_every_model_is_carried_or_left_out_for_a_reason():
    ours = {m._meta.label for m in apps.get_models() if not m.__module__.startswith(("django.", "jobs."))}
    named = [*(table.name for table in TABLES), *(name for names in LEFT_OUT.values() for name in names)]
    assert sorted(named) == sorted(ours), "Name each model once in annotate/transfer/backup/contents.py."


def test_every_id_can_be_followed():
    earlier = {contents.USER}
    for table in TABLES:
        earlier.add(table.name)
        columns = table.fields.values()
        assert {target_of(column) for column in columns} - {None} <= earlier, table.name
        loose = {c.name for c in columns if isinstance(c, models.JSONField | models.BigIntegerField) and c.name != "id"}
        assert loose == set(table.shapes), f"Give the shape of each such column of {table.name}."
        files = [column.name for column in columns if isinstance(column, models.FileField)]
        assert files == ["font"] * (table.name == contents.PROJECT), "A backup carries no other file."
    assert set(subject_shapes()) == set(SUBJECTS), "Give the shape of each subject of the log."
    assert {name for name, _ in subject_shapes().values()} <= earlier


def test_the_manual_names_every_table():
    named = re.findall(r"`(\w+\.[A-Z]\w+)`", (ROOT / "docs/admin/backup.md").read_text(encoding="utf-8"))
    assert {table.name for table in TABLES} <= set(named)


def as_people_see_it(project):
    """All but the ids."""
    tokens = Token.objects.of(project).order_by("document", "position")
    columns = ["state", "origin", "author__username", "action__key", "notes__text", "blind_decisions__state"]
    return {
        "texts": list(corpus_records(project, "conllu", ExportOptions())),
        "entries": list(entry_records(project.dictionary)),
        "tokens": sorted(tokens.values_list("position", *columns), key=str),
        "rows": {table.name: table.rows_of(project).count() for table in TABLES},
        "members": sorted(project.memberships.values_list("user__username", "role")),
    }


def restored_beside(project, folder):
    call_command("backup", project.slug, folder / "backup.zip")
    call_command("restore", folder / "backup.zip", "--as", "copy")
    return Project.objects.get(slug="copy")


def unwind(project):
    """Undo everything, newest first, and say how each went. What was undone is redone and undone again."""
    outcomes = []
    for action in project.actions.filter(undone_by=None).order_by("-pk"):
        try:
            done = undo(action, None)
            outcomes.append((action.summary, (undo(done, None) if action.undoes else done).result))
        except Conflict as refusal:
            outcomes.append((action.summary, str(refusal)))
    return outcomes


def test_a_project_comes_back_with_a_history_that_can_be_undone(db, tmp_path):
    world = World("own")
    manager = world.clients["manager"]
    for kind, _, body in (action for action in world.actions() if action[0] not in ("delete_text", "purge_text")):
        # Most are undone at once, to make room for the next. So the log also names rows that are gone.
        response = world.post(manager, kind, **body)
        if response.status_code == 201 and kind not in ("pin_example", "dismiss_doubt", "make_entry"):
            world.undo(manager, response.json())
    changes = Change.objects.values_list("subject", flat=True)
    assert set(SUBJECTS) - set(changes) <= SUBJECTS_OF_IMPORTS, "Add an action with this subject to the world."
    world.act(manager, "edit_entry", entry=world.ids["sum"], senses=[{"gloss": "exist"}])
    settings.set_font(world.project, ContentFile(b"wOFF of the project", "font"))
    original = as_people_see_it(world.project)

    copy = restored_beside(world.project, tmp_path)
    assert as_people_see_it(copy) == original and original["tokens"]
    assert (copy.name, copy.created, copy.font.read()) == ("Own", world.project.created, b"wOFF of the project")
    assert [match.entry.dictionary for match in search_entries(copy.dictionary, "queen")] == [copy.dictionary]
    made = copy.actions.get(kind="make_entry").result["entry"]
    assert copy.dictionary.entries.get(pk=made).headword == "rego"

    outcomes = unwind(copy)
    assert as_people_see_it(world.project) == original
    assert outcomes == unwind(world.project)
    assert sum(isinstance(outcome, dict) for _, outcome in outcomes) > 15
    assert as_people_see_it(copy) | {"tokens": 0} == as_people_see_it(world.project) | {"tokens": 0}


@pytest.mark.django_db(transaction=True)
def test_a_backup_is_of_one_moment_and_holds_up_no_one(desk, tmp_path, monkeypatch):
    desk.import_dictionary()
    desk.import_text()
    client, before, rows = desk.client(), as_people_see_it(desk.project), writing._rows

    def interrupted(table, *others):
        if table.name == contents.TOKEN:
            meanwhile(lambda: desk.link(client, "legit", "lego", 1))
        return rows(table, *others)

    monkeypatch.setattr(writing, "_rows", interrupted)
    assert as_people_see_it(restored_beside(desk.project, tmp_path)) == before
    assert desk.linked("legit") == ["lego¹"]


def test_what_is_unpublished_or_deleted_stays_behind(desk, tmp_path):
    desk.import_text()
    desk.import_text("Rex manet.")
    manager = desk.client("manager")
    desk.act(manager, "note", token=desk.token("legit").pk, text="Gone.")
    for kind in ("delete_text", "purge_text"):
        desk.act(manager, kind, document=desk.document.pk)
    desk.add_entry("pendens", gloss="hanging", status="pending")
    copy = restored_beside(desk.project, tmp_path)
    assert list(copy.documents.values_list("title", flat=True)) == ["text.txt"]
    assert Entry.objects.filter(headword="pendens").count() == 1


def test_a_backup_of_the_first_version_from_sqlite_is_restored(latin):
    """Never write this backup again: it stands for those that users have."""
    call_command("restore", FIRST_VERSION)
    project = Project.objects.get(slug="first")
    legit = Token.objects.of(project).get(form__text="legit")
    assert (legit.links.get().sense.gloss, legit.author.username, legit.notes.get().text) == (
        "read",
        "scribe",
        "Or gathers?",
    )
    assert not legit.author.has_usable_password() and project.memberships.get().user == legit.author
    undo(legit.action, None)
    assert not legit.links.exists()
    with pytest.raises(InputError, match=r"There is a project “first” already.*--as"):
        call_command("restore", FIRST_VERSION)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("member", "spoil", "message"),
    [
        ("manifest.json", lambda text: text.replace('"version": 1', '"version": 99'), "A later release"),
        ("manifest.json", lambda text: "{}", "not a Headword backup"),
        ("annotate.Link.jsonl", lambda text: text[:-9], "damaged"),
        ("annotate.Token.jsonl", lambda text: text.partition("\n")[2], "damaged"),
        ("annotate.Note.jsonl", lambda text: json.dumps([1, 9999, *json.loads(text)[2:]]), "an id outside"),
    ],
)
def test_a_bad_backup_is_refused_and_leaves_nothing(tmp_path, member, spoil, message):
    with zipfile.ZipFile(FIRST_VERSION) as sound, zipfile.ZipFile(path := tmp_path / "backup.zip", "w") as spoilt:
        for name in sound.namelist():
            spoilt.writestr(name, spoil(sound.read(name).decode()) if name == member else sound.read(name))
    with pytest.raises(InputError, match=f"backup.zip: .*{message}"):
        call_command("restore", path)
    assert not any(model.objects.exists() for model in (Project, Entry, Token, Action, User))
