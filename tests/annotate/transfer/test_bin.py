"""A deleted text waits in the bin, counts nowhere, and comes back whole."""

import pytest
from django.core.management import call_command

from annotate.log.recorder import recording
from annotate.models import Link, Note, Project, Token
from annotate.transfer.bin import restore_text

BIN = "/api/v1/projects/desk/bin/"


@pytest.fixture
def manager(desk):
    desk.import_dictionary()
    desk.import_text()
    return desk.client("manager")


def delete(desk, manager):
    return desk.act(manager, "delete_text", document=desk.document.pk)


@pytest.mark.parametrize("by_undo", [True, False])
def test_a_text_comes_back_as_it_was_even_after_another_import(desk, manager, run_jobs, by_undo):
    desk.link(manager, "legit", "lego", 1, sense=desk.entry("lego", 1).senses.get().pk, stem="leg", suffix="it")
    desk.act(manager, "note", token=desk.token("Rex").pk, text="A king.")
    before, document = desk.export(), desk.document.pk
    deleted = delete(desk, manager)
    assert [(text["title"], text["linked"]) for text in manager.get(BIN).json()["results"]] == [("Fabula", 6)]
    assert manager.get(f"/api/v1/projects/desk/entries/{desk.entry('rex').pk}/").json()["links"] == 0
    assert manager.get(f"/api/v1/documents/{document}/tokens/").status_code == 404
    desk.assert_counts_are_true()
    desk.import_dictionary()  # Which clears what is left over.
    run_jobs("imports")
    desk.undo(manager, deleted) if by_undo else desk.act(manager, "restore_text", document=document)
    assert (desk.export(), Note.objects.get().text, manager.get(BIN).json()["results"]) == (before, "A king.", [])
    desk.assert_counts_are_true()


def test_its_links_follow_what_became_of_their_entries(desk, manager):
    desk.link(manager, "legit", "lego", 1, sense=desk.entry("lego", 1).senses.get().pk)
    document, deleted = desk.document.pk, delete(desk, manager)
    desk.act(manager, "merge_entries", entry=desk.entry("rex").pk, into=desk.entry("et").pk)
    desk.act(manager, "remove_entry", entry=desk.entry("liber", 1).pk)
    desk.act(manager, "edit_entry", entry=desk.entry("lego", 1).pk, senses=[])
    assert "from the bin" in desk.undo(manager, deleted).json()["detail"]
    restored = desk.act(manager, "restore_text", document=document)
    assert restored["result"] == {"entries_restored": 1, "senses_gone": 1}
    assert desk.words()[:4] == ["Rex=et", "librum=liber¹", "que=que", "legit=lego¹"]
    assert "\tRex\tet\t" in desk.export() and desk.entry("liber", 1).status == "draft"
    assert desk.undo(manager, restored).status_code == 201 and not Link.objects.exists()


@pytest.mark.parametrize("for_good", [False, True])
def test_no_undo_reaches_into_a_deleted_text(desk, manager, run_jobs, for_good):
    rex = desk.token("Rex").pk
    note = desk.act(manager, "note", token=rex, text="A king.")
    desk.act(manager, "pin_example", token=rex, entry=desk.entry("rex").pk)
    earlier = [
        desk.act(manager, "remove_note", note=note["result"]["note"]),
        desk.act(manager, "pin_example", token=rex, entry=desk.entry("rex").pk, pinned=False),
        desk.link(manager, "legit", "lego", 1),
        desk.act(manager, "rewrite_token", token=desk.token("Regina").pk, forms=["Re", "gina"]),
        desk.act(manager, "rename_text", document=desk.document.pk, title="Alia"),
    ]
    document, deleted = desk.document.pk, delete(desk, manager)
    if for_good:
        earlier += [deleted, desk.act(manager, "purge_text", document=document)]
        run_jobs("imports")
    assert Token.objects.exists() != for_good
    for action in earlier:
        assert desk.undo(manager, action).status_code == 409, action["summary"]
        assert manager.get(f"/p/desk/history/{action['id']}/").status_code == 200


def test_a_backup_carries_the_bin(desk, manager, tmp_path):
    before = desk.export()
    delete(desk, manager)
    call_command("backup", "desk", tmp_path / "backup.zip")
    call_command("restore", tmp_path / "backup.zip", "--as", "copy")
    desk.slug, desk.project = "copy", Project.objects.get(slug="copy")
    with recording(desk.project, None, "restore_text") as log:
        restore_text(log, desk.document)
    assert desk.export() == before
    assert not Link.objects.exclude(entry__dictionary=desk.project.dictionary).exists()
