import pytest

from formats.dictionaries.article import text_of
from lexicon.models import Entry

HEADER = "id\theadword\thomograph\tpos\tgloss\n"


@pytest.fixture
def linked(desk):
    desk.import_dictionary()
    desk.import_text()
    return desk


def test_the_same_file_again_changes_nothing(linked):
    assert "0 new, 0 changed, 6 unchanged" in linked.import_dictionary()
    assert not linked.project.actions.last().changes.exists()


@pytest.mark.parametrize("to", ["tsv", "tei", "lift"])
def test_our_own_export_adds_no_entry(linked, to):
    before = linked.glosses()
    linked.import_dictionary(linked.export_dictionary(to), name="export")
    assert linked.glosses() == before and Entry.objects.count() == len(before)


def test_changes_are_shown_first_and_then_made_with_all_links_kept(linked):
    words = linked.words()
    edition = linked.dictionary_file.replace("king", "king, ruler") + "7\tregina\t\tnoun\tqueen\n8\tsum\t\tverb\tbe\n"
    said = linked.import_dictionary(edition, "--dry-run")
    assert "1 new, 1 changed, 5 unchanged" in said and "changed rex; senses: king → king, ruler" in said
    assert linked.glosses()["rex"] == "king"
    linked.import_dictionary(edition)
    assert linked.words() == words
    assert (linked.glosses()["rex"], linked.glosses()["regina"]) == ("king, ruler", "queen")
    assert linked.entry("que").status == "draft"


def test_links_follow_meanings_when_ids_and_homographs_are_renumbered(linked):
    rows = ["1\tliber\t1\tadjective\tfree", "2\trex\t\tnoun\tking", "3\tliber\t2\tnoun\tbook", "4\tlego\t1\tverb\tread"]
    linked.import_dictionary(HEADER + "\n".join(rows) + "\n6\tlego\t2\tverb\tbequeath\n")
    book = linked.token("librum").links.get().entry
    assert (book.gloss, book.homograph, book.source_id) == ("book", 2, "3")
    assert linked.entry("et").source_id == "6~2"
    assert "Entry=3" in linked.export()


def test_a_file_without_ids_is_matched_by_its_headwords(desk):
    desk.import_dictionary("headword\tgloss\nrex\tking\nmare\tsea\n")
    rex = desk.entry("rex")
    desk.import_dictionary("headword\tgloss\nmare\tsea\nrēx\truler\n")
    assert desk.glosses() == {"rēx": "ruler", "mare": "sea"}
    assert (desk.entry("rēx").pk, desk.entry("rēx").source_id) == (rex.pk, rex.source_id)


def test_another_dictionary_overwrites_nothing_and_a_bare_list_wipes_nothing(linked):
    before = linked.glosses()
    linked.import_dictionary("rex\net\nliber\nlego\n", name="list.txt")
    assert linked.glosses() == before and linked.entry("rex").pos == "noun"
    linked.import_dictionary("id\theadword\tgloss\n1\trex\tKönig\n2\tmare\tMeer\n3\tmons\tBerg\n")
    assert [text_of(article.body) for article in linked.entry("rex").articles.order_by("pk")] == ["king", "König"]
    assert linked.project.dictionary.entries.get(source_id="1").gloss == "king"


def test_a_scholars_edit_stands_and_the_rest_of_the_entry_is_updated(linked):
    rex = linked.entry("rex")
    senses = [{"id": rex.senses.get().pk, "gloss": "monarch"}]
    linked.act(linked.client("curator"), "edit_entry", entry=rex.pk, pos="masculine", senses=senses)
    edition = linked.dictionary_file.replace("rex\t\tnoun\tking", "rēx\t\tsubstantive\tking")
    assert "disputed rēx; pos: masculine → substantive" in linked.import_dictionary(edition)
    rex.refresh_from_db()
    assert (rex.headword, rex.pos, rex.gloss) == ("rēx", "masculine", "monarch")
    linked.import_dictionary(edition.replace("king", "tyrant"))
    assert linked.glosses()["rēx"] == "monarch; tyrant"


def test_a_sense_keeps_its_links_when_it_moves_or_is_dropped(desk):
    def edition(*glosses):
        return "id\theadword\tgloss\n" + "".join(f"1\tlego\t{gloss}\n" for gloss in glosses)

    desk.import_dictionary(edition("read", "gather", "choose"))
    desk.import_text("Legit legat.")
    client, senses = desk.client(), dict(desk.entry("lego").senses.values_list("gloss", "pk"))
    desk.link(client, "Legit", "lego", sense=senses["read"])
    desk.link(client, "legat", "lego", sense=senses["gather"])
    desk.import_dictionary(edition("sail past", "read"))
    assert desk.glosses() == {"lego": "sail past; read; gather"}
    assert [desk.token(form).links.get().sense.gloss for form in ("Legit", "legat")] == ["read", "gather"]


def test_replacing_removes_only_what_is_unused_and_a_later_edition_brings_it_back(linked):
    said = linked.import_dictionary(HEADER + "4\tlego\t1\tverb\tread\n", "--edition", "replace")
    assert "2 removed, 3 kept" in said
    assert set(linked.glosses()) == {"rex", "liber¹", "lego¹", "lego²", "que", "regina"}
    linked.import_dictionary()
    assert len(linked.glosses()) == Entry.objects.count() == 8


def test_an_entry_that_a_curator_removed_stays_removed(linked):
    linked.act(linked.client("curator"), "remove_entry", entry=linked.entry("et").pk)
    linked.import_dictionary(linked.dictionary_file.replace("and", "and, also"))
    assert "et" not in linked.glosses()
