"""An import can be taken back, and later work is never removed unasked."""

import pytest
from django.core.management import call_command

from annotate.models import Project
from annotate.transfer.models import Import, Imprint
from lexicon.search import search_entries
from tests.annotate.transfer.conftest import DICTIONARY, TREEBANK

SECOND_EDITION = """id\theadword\thomograph\tpos\tgloss
11\trex\t\tnoun\tking; ruler
2\tliber\t1\tnoun\tbook
3\tliber\t2\tadjective\tfree
1\tlego\t1\tverb\tread
5\tlego\t2\tverb\tbequeath
7\tregina\t\tnoun\tqueen
8\tamo\t\tverb\tlove
"""
CORRECTED = (
    TREEBANK.replace("Rex\trex", "Dux\tdux")
    .replace("Regina legat", "Regina et legat")
    .replace("2\tlegat", "2\tet\tet\tCCONJ\t_\t_\t3\tcc\t_\t_\n3\tlegat")
    + "# sent_id = 3\n1\tFinis\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
)


@pytest.fixture
def manager(desk):
    desk.import_dictionary()
    desk.import_text()
    return desk.client("manager")


def latest(desk):
    return Import.objects.filter(action__project=desk.project).latest("pk").pk


def take_back(desk, manager, pk=None, **fields):
    return desk.post(manager, "take_back_import", import_id=pk or latest(desk), **fields)


def in_the_way(desk, manager, pk=None):
    work = manager.get(f"/api/v1/projects/desk/imports/{pk or latest(desk)}/").json()["later_work"]
    return [each["description"].replace("\u2068", "").replace("\u2069", "") for each in work]


def everything(desk):
    desk.assert_counts_are_true()
    imprints = Imprint.objects.filter(entry__dictionary=desk.project.dictionary)
    entries = desk.project.dictionary.entries.live().values_list("headword", "status", "source")
    return desk.export(), desk.words(), desk.export_dictionary(), imprints.count(), sorted(entries, key=str)


IMPORTS = {
    "a text": lambda desk: desk.import_text(TREEBANK.replace("Fabula", "Alia").replace("regina", "domina")),
    "an edition": lambda desk: desk.import_dictionary(SECOND_EDITION, "--edition", "replace"),
    "another dictionary": lambda desk: desk.import_dictionary("id\theadword\tgloss\n1\tlogos\tword\n", name="b.tsv"),
    "a correction": lambda desk: desk.import_text(CORRECTED),
}


@pytest.mark.parametrize("bring", IMPORTS.values(), ids=IMPORTS)
def test_all_is_as_before_and_that_too_can_be_undone_even_in_a_restored_backup(desk, manager, tmp_path, bring):
    desk.link(manager, "Rex", "rex", tags="Case=Nom|Number=Sing")
    before = everything(desk)
    bring(desk)
    after = everything(desk)
    assert after != before and in_the_way(desk, manager) == []
    taken = take_back(desk, manager).json()
    assert everything(desk) == before
    assert "already" in take_back(desk, manager).json()["detail"]
    call_command("backup", "desk", tmp_path / "backup.zip")
    call_command("restore", tmp_path / "backup.zip", "--as", "copy")
    desk.slug, desk.project = "copy", Project.objects.get(slug="copy")
    desk.undo(manager, {"id": desk.project.actions.get(summary=taken["summary"]).pk})
    assert everything(desk) == after
    assert take_back(desk, manager).status_code == 201 and everything(desk) == before


def test_the_right_file_imports_as_if_the_wrong_one_never_had(desk, new_desk):
    desk.import_dictionary(DICTIONARY.replace("king", "wrong"))
    take_back(desk, desk.client("manager"))
    fresh = new_desk("fresh")
    assert desk.import_dictionary() == fresh.import_dictionary().replace("fresh", "desk")
    assert desk.export_dictionary() == fresh.export_dictionary()
    assert [match.entry.headword for match in search_entries(desk.project.dictionary, "read", 1)] == ["lego"]


def test_work_in_a_text_is_named_and_goes_only_to_the_bin_when_asked(desk, manager):
    anna = desk.client("anna", "annotator")
    desk.undo(anna, desk.act(anna, "unlink", tokens=[desk.token("Rex").pk]))
    assert in_the_way(desk, manager) == []
    desk.link(anna, "legit", "lego", 1)
    desk.act(anna, "note", token=desk.token("Rex").pk, is_flag=True)
    before, document = everything(desk), desk.document.pk
    assert in_the_way(desk, manager) == ["In Fabula: 1 word decided and 1 note, by anna."]
    assert [take_back(desk, manager, later_work=way).status_code for way in ("refuse", "keep")] == [409, 409]
    assert everything(desk) == before
    assert take_back(desk, manager, later_work="bin").json()["result"]["entries"] == 2
    assert desk.words() == []
    desk.act(manager, "restore_text", document=document)
    assert desk.words() == before[1]


def test_entries_in_use_stay_until_that_use_is_gone(desk, manager):
    dictionary = Import.objects.earliest("pk").pk
    edit = desk.act(manager, "edit_entry", entry=desk.entry("et").pk, pos="particle")
    assert in_the_way(desk, manager, dictionary) == [
        "4 of its entries have been used or edited since: rex, liber¹, lego² and et."
    ]
    assert take_back(desk, manager, dictionary).json()["later_work"][0]["on"] == "entries"
    words = desk.words()
    assert take_back(desk, manager, dictionary, later_work="keep").json()["result"]["entries"] == 2
    assert desk.words() == words
    take_back(desk, manager), desk.undo(manager, edit)
    assert take_back(desk, manager, dictionary).status_code == 201 and desk.glosses() == {}


def test_an_entry_edited_since_an_edition_keeps_the_edit_and_no_id_is_held_twice(desk, manager):
    desk.import_dictionary(SECOND_EDITION.replace("8\tamo", "6\tamo"), "--edition", "replace")
    desk.act(manager, "edit_entry", entry=desk.entry("rex").pk, root="reg")
    desk.link(manager, "legit", "amo")
    assert len(in_the_way(desk, manager)) == 2
    take_back(desk, manager, later_work="keep")
    assert (desk.entry("rex").root, desk.entry("et").source_id, desk.linked("legit")) == ("reg", "6", ["amo"])
    ids = list(desk.project.dictionary.entries.values_list("source_id", flat=True))
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize(
    ("work", "told"),
    [
        (lambda desk, client: desk.link(client, "Finis", "rex"), "1 word that it added would go"),
        (lambda desk, client: desk.act(client, "split_sentence", token=desk.token("legat").pk), "wording has been"),
        (lambda desk, client: desk.act(client, "note", token=desk.token("Finis").pk, text="?"), "has a note"),
    ],
)
def test_a_correction_with_later_work_stays_whole(desk, manager, work, told):
    desk.import_text(CORRECTED)
    done = work(desk, manager)
    before = everything(desk)
    assert told in in_the_way(desk, manager)[0]
    assert take_back(desk, manager, later_work="keep").status_code == 409 and everything(desk) == before
    desk.undo(manager, done)
    assert take_back(desk, manager).status_code == 201 and desk.export() == TREEBANK


def test_blind_work_is_not_given_away_by_what_stays(desk, manager):
    desk.member("anna")
    desk.act(manager, "assign", document=desk.document.pk, people=["anna", "manager"], blind=True)
    desk.link(manager, "legit", "lego", 1)
    refused = take_back(desk, manager, Import.objects.earliest("pk").pk, later_work="keep").json()
    assert "blind passage" in refused["detail"] and "lego¹" not in str(refused)


def test_an_entry_stays_for_another_dictionarys_article(desk):
    desk.import_dictionary()
    first, manager = latest(desk), desk.client("manager")
    desk.import_dictionary("headword\tpos\tgloss\nrex\tnoun\tking, monarch\n", "--edition", "match", name="other.tsv")
    assert in_the_way(desk, manager, first) == ["1 of its entries has been used or edited since: rex."]
    assert in_the_way(desk, manager) == []
