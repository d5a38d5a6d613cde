from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from annotate.models import Action, Form, Project, Token
from lexicon.models import Dictionary, Entry
from tests.fixtures import Workshop


def test_only_an_admin_makes_projects(admin_client, latin):
    def make(client, **fields):
        return client.post("/api/v1/new-project/", fields, content_type="application/json")

    assert [make(admin_client, name=name).json()["slug"] for name in ("Latin", "ܐܦܪܝܡ")] == ["latin-2", "project"]
    assert make(admin_client, name="Twice", slug="latin").status_code == 400
    assert latin.client("manager").post("/api/v1/new-project/", {"name": "Mine"}).status_code == 403


def test_the_sample_is_partly_linked_and_suggests_well(admin_client, run_jobs):
    Workshop("sample")
    slugs = [admin_client.post("/api/v1/sample-project/").json()["slug"] for _ in range(2)]
    project = Project.objects.get(slug="sample-2")
    assert slugs == ["sample-2"] * 2 and project.documents.count() == 4
    assert "model-written and model-labelled" in project.description
    entries = project.dictionary.entries
    assert not entries.filter(status="draft").exists() and not entries.filter(headword="lucerna").exists()
    assert Token.objects.get(form__text="ossaque").links.values_list("entry__gloss", "suffix").get() == ("bone", "que")
    run_jobs("linker")
    tokens = admin_client.get(f"/api/v1/documents/{project.documents.first().pk}/tokens/").json()["results"]
    best = {token["form"]: token["suggestions"][0]["headword"] for token in tokens if token["state"] == "open"}
    assert [best[form] for form in ("amabat", "puellam", "epistulas")] == ["amo", "puella", "epistula"]


def test_new_folding_and_alphabet_are_applied_by_a_job(latin, run_jobs):
    manager = latin.client("manager")
    latin.act(manager, "settings", folding={"replacements": [["u", "v"]]}, alphabet="s r p l e a", name="Latina")
    run_jobs("imports")
    found = manager.get("/api/v1/projects/latin/settings/").json()
    assert (found["name"], found["language"], found["folding"]["case"]) == ("Latina", "la", True)
    assert (latin.entry("puer").key, latin.token("Puer").form.key) == ("pver", "pver")
    assert manager.get("/api/v1/projects/latin/entries/").json()["results"][0]["headword"] == "sum"
    assert latin.post(latin.client("curator"), "settings", is_public=True).status_code == 403
    assert latin.post(manager, "settings", language='la" x').status_code == 400


def test_a_font_is_served_under_the_projects_rule(latin, client, django_capture_on_commit_callbacks):
    manager, address = latin.client("manager"), "/api/v1/projects/latin/font/"

    def send(content):
        return manager.post(address, {"font": SimpleUploadedFile("a.html", content)}, format="multipart")

    assert "a.html: This is not a font" in send(b"<html>").json()["detail"]
    assert send(b"wOF2 and so on").status_code == 204
    assert "/p/latin/font?v=" in manager.get("/p/latin/font.css").text
    assert [client.get(f"/p/latin/{name}").status_code for name in ("font", "font.css")] == [302, 302]
    latin.act(manager, "settings", is_public=True)
    response = client.get("/p/latin/font")
    assert (response["Content-Type"], b"".join(response.streaming_content)) == ("font/woff2", b"wOF2 and so on")
    with django_capture_on_commit_callbacks(execute=True):
        manager.delete(address)
    assert client.get("/p/latin/font").status_code == 404 and not default_storage.listdir("fonts")[1]


def test_renaming_a_text_can_be_undone(latin):
    manager = latin.client("manager")
    action = latin.act(manager, "rename_text", document=latin.document.pk, title="Nova\nfabula")
    assert latin.document.title == "Nova fabula"
    latin.undo(manager, action)
    assert latin.document.title == "Fabula"


def test_a_deleted_text_is_gone_at_once_and_cleared_later(desk, run_jobs):
    desk.import_text()
    desk.import_text("Rex manet.")
    manager = desk.client("manager")
    linking = desk.link(manager, "legit", "rex")
    for kind in ("delete_text", "purge_text"):
        desk.act(manager, kind, document=desk.document.pk)
    assert desk.words() == ["Rex", "manet", "."]
    desk.assert_counts_are_true()
    run_jobs("imports")
    assert Token.objects.count() == 3
    assert desk.undo(manager, linking).status_code == 409
    assert manager.get("/p/desk/history/").status_code == 200


def test_a_deleted_project_leaves_nothing_and_spares_the_others(desk, latin, admin_client, run_jobs):
    counts = [model.objects.count() for model in (Token, Form, Entry, Action)]
    desk.import_text()
    manager, document = desk.client("manager"), desk.document
    desk.undo(manager, desk.link(manager, "legit", "rex"))
    assert manager.post("/api/v1/projects/desk/deletion/", {"confirm": "latin"}).status_code == 400
    assert manager.post("/api/v1/projects/desk/deletion/", {"confirm": "desk"}).status_code == 204
    assert "Desk" not in admin_client.get("/").text + admin_client.get("/api/v1/projects/").text
    assert admin_client.get(f"/api/v1/documents/{document.pk}/tokens/").status_code == 404
    run_jobs("imports")
    assert [model.objects.count() for model in (Token, Form, Entry, Action)] == counts
    assert Project.objects.get().dictionary == Dictionary.objects.get() == latin.project.dictionary
