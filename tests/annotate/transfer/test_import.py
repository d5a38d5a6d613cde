import pytest
from django.core.management import call_command
from django.db import connection

from annotate.models import Form, Link, Project, Sentence, Token
from annotate.transfer.importing import texts
from jobs.models import Job
from lexicon.models import Entry
from lexicon.search import search_entries
from models_engine.common.errors import InputError

LINKED = ["Rex=rex", "librum=liber¹", "que=que", "legit", ".", "Regina=regina", "legat=lego²"]
LONG = "".join(f"1\tverbum{n}\tlemma{n % 50}\tNOUN\t_\t_\t_\t_\t_\t_\n\n" for n in range(130))


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(texts, "batch_size", lambda: 40)


def test_a_long_import_leaves_postgresql_knowing_how_large_its_tables_are(desk):
    counting = "SELECT count(*) FROM annotate_token"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("TRUNCATE annotate_token CASCADE")  # Other tests have left dead rows.
            counting = "SELECT reltuples FROM pg_class WHERE relname = 'annotate_token'"
        desk.import_text("rex legit. " * 2000)
        cursor.execute(counting)
        assert cursor.fetchone() == (6000,)


def test_postgresql_does_not_go_on_taking_imported_texts_for_hidden(desk):
    shown = "SELECT min(ready) FROM annotate_document"
    if connection.vendor == "postgresql":
        shown = (
            "SELECT most_common_vals::text = '{t}' FROM pg_stats"
            " WHERE tablename = 'annotate_document' AND attname = 'ready'"
        )
    desk.import_text("rex legit.")
    desk.import_text("regina scribit.", name="altera.txt")
    with connection.cursor() as cursor:
        cursor.execute(shown)
        assert cursor.fetchone() == (True,)


def test_lemmas_are_linked_or_make_drafts_or_wait(desk):
    desk.import_dictionary()
    said = desk.import_text()
    assert desk.words() == LINKED
    assert desk.entry("regina").status == "draft"
    assert desk.entry("rex").status == "approved"
    assert (desk.token("Rex").origin, desk.token("Rex").action) == ("imported", None)
    assert desk.token("librum").links.get().tags == "Case=Acc"
    assert "6 words, 5 linked" in said and "drafts: 2" in said and "wait for a person: 1" in said
    desk.assert_counts_are_true()


def test_an_import_is_one_final_action_that_calls_for_training(desk):
    desk.import_text()
    action = desk.project.actions.get()
    assert desk.document.action == action
    assert desk.undo(desk.client("manager"), {"id": action.pk}).status_code == 409
    assert Job.objects.filter(kind="retrain", state="waiting").exists()


@pytest.mark.parametrize(("links", "origins"), [("suggestions", {"", "unseen"}), ("ignore", {""})])
def test_links_can_be_taken_as_unseen_or_ignored(desk, links, origins):
    desk.import_text(desk.treebank, "--links", links)
    assert set(Token.objects.values_list("origin", flat=True)) == origins
    assert Entry.objects.exists() == (links != "ignore")


def test_entries_are_searchable_and_all_have_their_own_id(desk):
    desk.import_dictionary("headword\tgloss\nrēx\tking\nrēx\truler\n")
    desk.import_dictionary("id\theadword\tgloss\nx\tmare\tsea\n", name="a.tsv")
    said = desk.import_dictionary("id\theadword\tgloss\nx\tmons\thill\n", name="b.tsv")
    ids = list(Entry.objects.values_list("source_id", flat=True))
    assert len(set(ids)) == 4 and all(ids) and "suffix" in said
    assert (desk.entry("mare").source_id, desk.entry("mons").source_id) == ("x", "x~2")
    assert [match.entry.gloss for match in search_entries(desk.project.dictionary, "rex")] == ["king", "ruler"]


def test_a_subentry_may_come_before_its_main_entry_but_not_in_a_circle(desk):
    desk.import_dictionary("id\theadword\tparent\na\tregalis\tb\nb\trex\t\nc\tovum\td\nd\tgallina\tc\n")
    assert desk.entry("regalis").parent == desk.entry("rex")
    assert desk.entry("ovum").parent is None


def test_a_contraction_gets_a_link_for_each_part(desk):
    desk.import_dictionary("headword\thomograph\tgloss\na\t3\tto\nle\t\tthe\n")
    desk.import_text("form\tlemma\tPOS\tmorph\nau\ta3+le\tPRE.DETdef\t\nen\ten+en\tPRE.PRE\t\n", name="text.tsv")
    assert desk.words() == ["au=a³=le", "en=en=en"]
    assert Entry.objects.filter(headword="en").count() == 1


def test_texts_may_come_before_their_dictionary(desk):
    row = "{}\tliber\tliber\t_\t_\t_\t_\t_\t_\tEntry={}\n".format
    desk.import_text(row(1, 3) + row(2, 2) + "3\tregis\trex\t_\t_\t_\t_\t_\t_\t_\n\n")
    desk.import_dictionary()
    assert desk.words() == ["liber=liber²", "liber=liber¹", "regis=rex"]
    assert desk.entry("rex").source_id == "1"
    assert set(Entry.objects.values_list("status", flat=True)) == {"approved"}
    assert Entry.objects.count() == 6


def test_an_id_from_another_dictionary_does_not_outweigh_the_lemma(desk):
    desk.import_dictionary()
    desk.import_text("1\tregis\trex\t_\t_\t_\t_\t_\t_\tEntry=6\n2\treges\trix\t_\t_\t_\t_\t_\t_\tEntry=1\n\n")
    assert desk.words() == ["regis=rex", "reges=rex"]


def test_the_id_of_a_merged_entry_leads_to_its_heir(desk):
    desk.import_dictionary()
    desk.act(desk.client("curator"), "merge_entries", entry=desk.entry("lego", 2).pk, into=desk.entry("lego", 1).pk)
    desk.import_text("1\tlegat\tlego\t_\t_\t_\t_\t_\t_\tEntry=5\n\n")
    assert desk.words() == ["legat=lego¹"]


def test_a_late_fault_leaves_nothing(desk, small_batches):
    desk.import_text("Verbum0 manet.")
    before = [model.objects.count() for model in (Entry, Form, Sentence, Token, Link)]
    with pytest.raises(InputError, match=r"long.conllu, line 261: The line has 2 columns.*tabs"):
        desk.import_text(LONG + "1\tbroken\n", name="long.conllu")
    assert [model.objects.count() for model in (Entry, Form, Sentence, Token, Link)] == before
    assert desk.project.documents.count() == desk.project.actions.count() == 1
    desk.assert_counts_are_true()


@pytest.mark.django_db(transaction=True)
def test_nothing_shows_until_the_end_and_people_keep_working(desk, small_batches, monkeypatch):
    desk.import_dictionary("headword\tgloss\nlemma1\tone\nlemma2\ttwo\nlemma3\tthree\n")
    curator, finish = desk.client("curator"), texts.TextWriter.finish
    source, target = desk.entry("lemma1"), desk.entry("lemma2")

    def meanwhile(writer):
        assert Token.objects.exists() and not Token.objects.of(desk.project).exists()
        assert len(desk.glosses()) == 3
        desk.act(curator, "merge_entries", entry=source.pk, into=target.pk)
        finish(writer)

    monkeypatch.setattr(texts.TextWriter, "finish", meanwhile)
    desk.import_text(LONG + "1\tultimum\tlemma1\t_\t_\t_\t_\t_\t_\t_\n\n")
    assert desk.linked("verbum1") == desk.linked("ultimum") == ["lemma2"]
    desk.assert_counts_are_true()


def test_bad_input_does_not_leave_a_new_project(db, tmp_path):
    (tmp_path / "empty.txt").touch()
    with pytest.raises(InputError, match=r"empty.txt: The file is empty"):
        call_command("import_corpus", "new", tmp_path / "empty.txt")
    assert not Project.objects.exists()


def test_a_dry_run_stores_nothing(desk):
    assert "6 words, 6 linked" in desk.import_text(desk.treebank, "--dry-run")
    assert "6 entries" in desk.import_dictionary(desk.dictionary_file, "--dry-run")
    assert not (Entry.objects.exists() or Form.objects.exists() or Job.objects.exists())


def test_a_flex_text_links_fully_with_its_lexicon(desk, shared):
    desk.run("import_dictionary", shared / "formats/lift/apalai.lift")
    said = desk.run("import_corpus", shared / "formats/flextext/apalai.flextext")
    assert "308 linked" in said and "drafts" not in said and "wait" not in said
