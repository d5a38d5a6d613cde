import io
import os
import zipfile
from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from annotate.transfer.clearing import clear_old_files
from annotate.transfer.models import Export, Upload
from lexicon.models import Entry

PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(40)


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


class Counter:
    """Where a manager hands files in."""

    def __init__(self, desk, run_jobs):
        self.client, self.base, self.run_jobs = desk.client("manager"), f"/api/v1/projects/{desk.slug}/", run_jobs

    def send(self, files):
        sent = [SimpleUploadedFile(name, c if isinstance(c, bytes) else c.encode()) for name, c in files.items()]
        response = self.client.post(f"{self.base}uploads/", {"files": sent}, format="multipart")
        self.address = f"{self.base}uploads/{response.json()['id']}/"
        return self.after(response)

    def choose(self, **choices):
        return self.after(self.client.patch(self.address, choices))

    def start(self):
        return self.after(self.client.post(f"{self.address}import/"))

    def after(self, response):
        assert response.status_code < 300, response.json()
        self.run_jobs("imports")
        upload = self.client.get(self.address).json()
        assert self.client.get(upload["url"]).status_code == 200
        return upload


@pytest.fixture
def counter(desk, run_jobs):
    return Counter(desk, run_jobs)


def stored_files(folder):
    return [name for _, _, names in os.walk(default_storage.path(folder)) for name in names]


@pytest.mark.parametrize("packed", [False, True])
def test_the_preview_stores_nothing_and_says_what_the_import_then_does(desk, counter, packed):
    files = {"text.conllu": desk.treebank, "words.tsv": desk.dictionary_file}
    preview = counter.send({"all.zip": zipped(files | {"README.txt": "About these."})} if packed else files)
    assert preview["stage"] == "ready" and not Entry.objects.exists()
    assert [(file["kind"], file["format"]) for file in preview["outcome"]["files"]] == [
        ("dictionary", "tsv"),
        ("corpus", "conllu"),
    ]
    result = counter.start()
    assert (result["stage"], result["outcome"]) == ("imported", preview["outcome"])
    assert desk.linked("librum") == ["liber¹"]
    assert desk.project.actions.get().author.username == "manager"
    assert counter.start()["stage"] == "imported" and desk.project.actions.count() == 1
    assert not stored_files("uploads")


def test_columns_encoding_and_letters_can_be_chosen(desk, counter):
    upload = counter.send({"greek.csv": "Greek;Français\nlo/gos;récit\n;vide\n".encode("cp1252")})
    assert upload["stage"] == "refused" and "headword" in upload["outcome"]["files"][0]["error"]
    assert counter.client.post(f"{counter.address}import/").status_code == 409
    columns = {"Greek": "headword", "Français": "gloss"}
    options = {"columns": columns, "encoding": "cp1252", "transliteration": "betacode"}
    counter.choose(parts=[{"place": 0, "options": options}])
    assert [row["line"] for row in counter.start()["outcome"]["files"][0]["skipped"]] == [3]
    assert desk.glosses() == {"λόγος": "récit"}


def test_a_bad_file_stops_all_until_it_is_left_out(desk, counter):
    upload = counter.send({"scan.png": PICTURE, "text.txt": "Rex legit."})
    assert [file["error"][:27] for file in upload["outcome"]["files"]] == ["scan.png: This is a picture", ""]
    counter.choose(parts=[{"place": 0, "kind": ""}])
    counter.start()
    assert desk.words() == ["Rex", "legit", "."]


def test_bare_words_are_taken_for_a_list_of_lemmas_and_the_guess_is_marked(desk, counter):
    (part,) = counter.send({"words.txt": "rex\nregina\n"})["parts"]
    assert (part["kind"], part["is_guess"]) == ("dictionary", True)
    assert counter.choose(parts=[{"place": 0, "kind": "corpus"}])["summary"] == ["1 text: 2 words, 0 linked."]


def test_sedra_comes_as_loose_files(desk, counter):
    files = {
        "ROOTS.TXT": '0:1,"MLC","m",0\n',
        "LEXEMES.TXT": '1:1,0:1,"MLCA",0,16\n',
        "WORDS.TXT": '2:1,1:1,"MLCA","MaLCoA",0,0\n',
        "ENGLISH.TXT": '3:1,1:1,"king","","","",0,0\n',
        "BFBS.TXT": "0:1,520100101,33554433,0\n",
    }
    counter.send(files)
    counter.start()
    assert (desk.words(), desk.glosses(), desk.document.direction) == (["ܡܠܟܐ=ܡܰܠܟܳܐ"], {"ܡܰܠܟܳܐ": "king"}, "rtl")


def test_a_text_of_another_name_can_be_named_as_a_correction(desk, counter):
    desk.import_text("Rex legit.")
    counter.send({"second.txt": "Rex librum legit."})
    assert "differs in 1 place" in counter.choose(parts=[{"place": 0, "corrects": desk.document.pk}])["summary"][1]
    counter.start()
    assert desk.project.documents.get().word_count == 3


@pytest.mark.parametrize(
    "choices",
    [
        {"links": "all"},
        {"parts": [{"place": 9}]},
        {"parts": [{"place": 0, "corrects": 10**6}]},
        {"parts": [{"place": 0, "options": {"columns": {"\0": "headword"}}}]},
    ],
)
def test_bad_choices_are_refused(counter, choices):
    counter.send({"text.txt": "Rex legit."})
    assert counter.client.patch(counter.address, choices).status_code == 400


def test_an_upload_is_for_managers_and_can_be_discarded(desk, counter):
    counter.send({"text.txt": "Rex legit."})
    assert desk.client("curator").get(counter.address).status_code == 403
    assert counter.client.delete(counter.address).status_code == 204
    assert not Upload.objects.exists() and not stored_files("uploads")


def test_an_export_is_served_only_to_the_member_who_asked_for_it(desk, counter, client):
    desk.import_text()
    reader = desk.client("reader")
    made = reader.post(f"{counter.base}exports/", {"content": "texts", "format": "conllu"}).json()
    response = reader.get(made["url"])
    assert b"".join(response.streaming_content).decode() == desk.treebank
    assert response["Content-Disposition"] == 'attachment; filename="desk-texts.conllu"'
    assert (counter.client.get(made["url"]).status_code, client.get(made["url"]).status_code) == (404, 401)
    assert reader.post(f"{counter.base}exports/", {"content": "backup", "format": "zip"}).status_code == 403
    assert reader.post(f"{counter.base}exports/", {"content": "texts", "format": "pdf"}).status_code == 400


def test_everything_on_offer_can_be_downloaded(desk, counter, run_jobs):
    from annotate.transfer.downloads import DOWNLOADS

    desk.import_text()
    for download in DOWNLOADS.values():
        for format in download.formats:
            counter.client.post(f"{counter.base}exports/", {"content": download.name, "format": format.name})
    run_jobs("imports")
    exports = counter.client.get(f"{counter.base}exports/").json()["results"]
    assert len(exports) == sum(len(download.formats) for download in DOWNLOADS.values())
    refused = {export["content"] for export in exports if export["error"]}
    assert refused == set()
    for export in (export for export in exports if export["content"] not in refused):
        assert len(counter.client.get(export["url"]).getvalue()) == export["size"] > 0


def test_old_uploads_and_exports_are_cleared(desk, counter, monkeypatch):
    counter.send({"text.txt": "Rex legit."})
    counter.client.post(f"{counter.base}exports/", {"content": "dictionary", "format": "tsv"})
    now = timezone.now()
    for days, left in [(6, 1), (8, 0)]:
        monkeypatch.setattr(timezone, "now", lambda days=days: now + timedelta(days=days))
        clear_old_files()
        counts = [Upload.objects.count(), Export.objects.count(), *map(len, map(stored_files, ("uploads", "exports")))]
        assert counts == [left] * 4


def test_the_preview_asks_what_an_apostrophe_is_and_follows_the_answer(counter, desk):
    type(desk.project).objects.update(language="")
    upload = counter.send({"text.txt": "Ri t'al xpe."})
    (question,) = upload["outcome"]["files"][0]["questions"]
    assert (question["taken"], question["is_sure"], question["examples"]) == ("elision", False, ["t'al"])
    assert "What is the apostrophe in these words?" in counter.client.get(upload["url"]).text
    upload = counter.choose(parts=[{"place": 0, "options": {"apostrophe": "letter"}}])
    assert upload["outcome"]["files"][0]["questions"][0]["is_sure"]
    counter.start()
    assert desk.words() == ["Ri", "t'al", "xpe", "."]
