from itertools import chain

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotate.transfer.importing.collation import collate
from models_engine.common.errors import InputError

TEXT = "1 Rex librum legit et liber est.\n2 Regina epistulam scribit.\n3 Puer librumque amat et legat.\n"


@pytest.fixture
def worked(desk):
    desk.import_dictionary()
    desk.import_text(TEXT)
    desk.scholar = desk.client()
    desk.first = desk.link(desk.scholar, "Rex", "rex")
    for form, headword, homograph in [("librum", "liber", 1), ("liber", "liber", 2), ("legat", "lego", 2)]:
        desk.link(desk.scholar, form, headword, homograph)
    return desk


def linked(desk):
    return [word for word in desk.words() if "=" in word]


def test_the_same_text_again_changes_nothing(worked):
    before, action = worked.words(), worked.document.action
    assert "has the same words" in worked.import_text(TEXT)
    assert (worked.words(), worked.document.action) == (before, action)


def test_links_stay_through_insertions_accents_and_moved_verses(worked):
    before = linked(worked)
    corrected = "1 Puer librumque amat et legat.\n2 Rēx bonus librum legit et liber est.\n3 Regina scribit.\n"
    assert "2: – → bonus" in worked.import_text(corrected, "--dry-run")
    assert linked(worked) == before
    worked.import_text(corrected)
    assert linked(worked) == ["legat=lego²", "Rēx=rex", "librum=liber¹", "liber=liber²"]
    assert [worked.token(form).sentence.reference for form in ("Puer", "bonus", "Regina")] == ["1", "2", "3"]
    assert worked.token("Rēx").author.username == "annotator"
    assert worked.undo(worked.scholar, worked.first).status_code == 201
    assert worked.linked("Rēx") == []
    worked.assert_counts_are_true()


def test_a_word_that_is_another_now_is_opened_and_its_history_and_notes_remain(worked):
    rex = worked.token("Rex")
    worked.act(worked.scholar, "note", token=worked.token("liber").pk, text="Free?")
    said = worked.import_text(TEXT.replace("Rex", "Lex").replace("liber ", ""))
    assert "Rex → Lex (loses its link)" in said and "2 lost" in said
    assert linked(worked) == ["librum=liber¹", "legat=lego²"]
    lost = worked.document.action.changes.get(subject="decision", subject_id=rex.pk)
    assert lost.before["links"][0]["entry"] == worked.entry("rex").pk
    assert worked.token("et").notes.get().text == "Free?"
    worked.assert_counts_are_true()


def test_a_respelled_word_keeps_a_link_that_its_new_form_has_elsewhere(worked):
    worked.link(worked.scholar, "legit", "lego", 2)
    worked.import_text(TEXT.replace("legit", "legat"))
    assert worked.linked("legat", 0) == ["lego²"]


def test_words_that_scholars_split_or_corrected_stay_so(worked):
    split = {"token": worked.token("librumque").pk, "forms": ["librum", "que"], "spaced": False}
    worked.act(worked.scholar, "rewrite_token", **split)
    worked.act(worked.scholar, "rewrite_token", token=worked.token("epistulam").pk, forms=["epistolam"])
    worked.link(worked.scholar, "que", "et")
    before = worked.words()
    worked.import_text(TEXT + "4 Finis.\n")
    assert worked.words() == [*before, "Finis", "."]
    worked.assert_counts_are_true()


def test_the_files_links_replace_imported_ones_but_no_persons(desk):
    desk.import_dictionary()
    desk.import_text()
    client = desk.client()
    desk.link(client, "librum", "liber", 2)
    desk.act(client, "unlink", tokens=[desk.token("Rex").pk])
    corrected = desk.treebank.replace("lego2", "lego1").replace("\tregina\t", "\t_\t").replace("\tque\tCC", "\tne\tCC")
    desk.import_text(corrected)
    assert desk.words() == ["Rex", "librum=liber²", "que=ne", "legit", ".", "Regina=regina", "legat=lego¹"]
    rows = [line.split("\t") for line in desk.export().splitlines()]
    assert [row[2] for row in rows if row[0].isdecimal()] == ["_", "liber", "ne", "lego", ".", "regina", "lego1"]
    desk.assert_counts_are_true()


def test_only_a_like_text_of_the_same_title_is_taken_for_a_correction(worked):
    worked.import_text("Nauta navem videt.")
    worked.import_text(TEXT, "--as-new")
    assert worked.project.documents.count() == 3
    worked.import_text("Rex dormit.", "--corrects", worked.document.pk, name="other.txt")
    assert worked.words()[:4] == ["Rex=rex", "dormit", ".", "Nauta"]
    with pytest.raises(InputError, match="no text “Fabula”"):
        worked.import_text(TEXT, "--corrects", "Fabula")
    worked.assert_counts_are_true()


TEXTS = st.lists(st.lists(st.sampled_from("abcd"), min_size=1, max_size=4), max_size=6)


@given(TEXTS, TEXTS)
def test_a_collation_accounts_for_every_word_once(old, new):
    same, gaps = collate(old, new)
    old_words, new_words = list(chain(*old)), list(chain(*new))
    assert all(new_words[at] == old_words[was] for at, was in same.items())
    assert sorted([*same, *(at for gap in gaps for at in gap.new)]) == list(range(len(new_words)))
    assert sorted([*same.values(), *(at for gap in gaps for at in gap.old)]) == list(range(len(old_words)))
    assert collate(old, old) == ({at: at for at in range(len(old_words))}, [])


@pytest.mark.parametrize(
    ("old", "text", "kept"),
    [
        ("Ri ak ' al al k ' o q ' ij tz ' i '", "Ri ak'al al k'o q'ij tz'i'", "Ri=1 al=5"),
        ("l ’ ami d ’ Anne", "l’ami d’Anne", "l’=1 ami=3 d’=4 Anne=6"),
        ("1Rex uenit . 2Regina abit", "1Rex uenit. 2Regina abit", "Rex=1 uenit=2 Regina=4 abit=5"),
        ("sa [ cer ] dos et agri - cola dos", "sa[cer]dos et agri-\ncola dos", "et=6 dos=10"),
        ("De rege rex uenit", "# De rege\nrex uenit", "De=1 rege=2 rex=3 uenit=4"),
    ],
)
def test_a_text_that_was_cut_the_old_way_keeps_the_link_of_every_unchanged_word(desk, old, text, kept):
    """Each word is linked to an entry named after its place."""
    from annotate.models import Token

    desk.add_text([old], "text.txt")
    client = desk.client()
    for token in Token.objects.filter(state="open"):
        desk.act(client, "link", tokens=[token.pk], entry=desk.add_entry(str(token.position + 1)).pk)
    assert "1 corrected text" in desk.import_text(text, "--apostrophe", "letter" if "Ri" in text else "elision")
    assert linked(desk) == kept.split()
    desk.assert_counts_are_true()


def test_the_same_file_again_brings_the_translations_that_were_not_taken_before(desk):
    from annotate.models import Translation

    treebank = desk.treebank.replace("# text = Regina", "# text_en = Let the queen read\n# text = Regina")
    desk.import_text(treebank)
    Translation.objects.all().delete()
    desk.import_text(treebank)
    assert list(Translation.objects.values_list("language", "text")) == [("en", "Let the queen read")]
