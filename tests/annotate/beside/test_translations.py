import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from annotate.models import Project, Translation
from annotate.transfer.exporting import ExportOptions, corpus_records


def upload(workshop, client, name, text, **fields):
    body = {"file": SimpleUploadedFile(name, text.encode()), "language": "en", **fields}
    return client.post(f"/api/v1/projects/{workshop.slug}/translations/", body, "multipart")


def stored(slug="latin"):
    rows = Translation.objects.filter(sentence__document__project__slug=slug)
    return dict(rows.values_list("sentence__reference", "text"))


def run(*arguments):
    call_command(*map(str, arguments), stdout=(out := io.StringIO()), stderr=io.StringIO())
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("english.txt", "1:1 The king reads.\n1:3 He is free, they say.\n1:9 Lost.\n"),
        ("a.tsv", "reference\ttext\nFab 1.1\tThe king reads.\nFab 1.3\tHe is free, they say.\nFab 1.9\tLost.\n"),
        ("a.csv", 'book,chapter,verse,text\nF,1,1,The king reads.\nF,1,3,"He is free, they say."\nF,1,9,Lost.\n'),
    ],
)
def test_a_file_is_matched_by_reference_after_a_preview_and_undone(latin, name, text):
    manager = latin.client("manager")
    preview = upload(latin, manager, name, text, preview=True).json()
    assert (preview["sentences"], preview["unmatched"], stored()) == (2, 1, {})
    action = upload(latin, manager, name, text).json()
    assert stored() == {"1:1": "The king reads.", "1:3": "He is free, they say."}
    latin.undo(manager, action)
    assert stored() == {}


def test_a_book_goes_only_to_its_own_text(latin):
    john, letter = latin.add_text(["In principio", "Hoc erat"], "John"), latin.add_text(["Quod fuit"], "1 John")
    upload(
        latin,
        latin.client("manager"),
        "a.tsv",
        "Jon 1:1\tNow\nJhn 1:1\tIn the beginning\nJhn 1:2\tThe same\n1Jn 1:1\tThat which was\n",
    )
    found = set(Translation.objects.values_list("sentence__document", "text"))
    assert found == {(john.pk, "In the beginning"), (john.pk, "The same"), (letter.pk, "That which was")}
    for text, message in (("1:1\tWhose?\n", "Choose the text"), ("No references here.\n", "no text with references")):
        answer = upload(latin, latin.client("manager"), "b.tsv", text)
        assert answer.status_code == 400 and message in answer.json()["detail"]


def test_it_follows_joined_sentences_and_survives_a_backup(latin, tmp_path):
    (path := tmp_path / "en.txt").write_text("1:1 One.\n1:2 Two.\n", encoding="utf-8")
    assert run("import_translation", "latin", path, "--language", "en") == "2 sentences have the translation.\n"
    manager = latin.client("manager")
    joined = latin.act(manager, "merge_sentences", token=latin.token("Regina").pk)
    assert stored() == {"1:1": "One. Two."}
    latin.undo(manager, joined)
    latin.act(manager, "translate", token=latin.token("Rex").pk, language="en", text="First.")
    run("backup", "latin", tmp_path / "backup.zip")
    run("restore", tmp_path / "backup.zip", "--as", "again")
    latin.act(manager, "remove_translation", language="en")
    assert (stored(), stored("again")) == ({}, {"1:1": "First.", "1:2": "Two."})


def test_text_en_is_stored_on_import_corrected_with_the_file_and_exported(db, tmp_path):
    for translation in ("A kind.", "A king."):
        lines = ["# sent_id = 1:1", f"# text_en = {translation}", "1\tܡܠܟܐ" + "\t_" * 8, "", ""]
        (path := tmp_path / "text.conllu").write_text("\n".join(lines), encoding="utf-8")
        run("import_corpus", "letters", path)
        assert stored("letters") == {"1:1": translation}
    records = corpus_records(Project.objects.get(), "tei", ExportOptions())
    assert [*records][-1].translations == {"en": "A king."}
