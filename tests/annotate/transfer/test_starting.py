import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from annotate.learning.inheritance import dictionary_gaps, with_inheritance
from annotate.learning.labels import training_data
from annotate.learning.training import retrain
from annotate.models import Project
from annotate.transfer.starting import write_starter
from lexicon.models import Dictionary
from models_engine.common.errors import InputError
from tests.fixtures import Workshop
from tests.support.chronicle import Chronicle


@pytest.fixture
def chronicle(db):
    return Chronicle("syc")


def run(*arguments):
    call_command(*map(str, arguments), stdout=io.StringIO(), stderr=io.StringIO())


def workshop_of(slug):
    workshop = object.__new__(Workshop)
    workshop.project, workshop.slug = Project.objects.get(slug=slug), slug
    return workshop


def starter_of(workshop):
    write_starter(workshop.project, stream := io.BytesIO())
    return stream.getvalue()


def members(starter):
    with zipfile.ZipFile(io.BytesIO(starter)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return stream.getvalue()


def taught(workshop, form):
    """How often training sees this form with each gloss."""
    glosses = {str(pk): gloss for pk, gloss in workshop.project.dictionary.entries.values_list("pk", "gloss")}
    data = with_inheritance(workshop.project, training_data(workshop.project))
    found = [
        glosses[word.label.entry] for words in data.sentences for word in words if word.form == form and word.label
    ]
    return {gloss: found.count(gloss) for gloss in set(found)}


def test_what_was_learned_serves_the_new_project_and_survives_retraining_and_backup(chronicle, tmp_path):
    run("start_project", "next", "--from", "chronicle")
    assert not workshop_of("next").project.documents.exists()
    heir, (say, give), word = workshop_of("next"), chronicle.cues, chronicle.homograph
    heir.add_text([f"{say} {word} {chronicle.plain[1]}", f"{give} {word}"])
    heir.link(heir.client(), say, say)
    run("backup", "next", tmp_path / "backup.zip")
    run("restore", tmp_path / "backup.zip", "--as", "restored")
    restored = workshop_of("restored")
    assert retrain(restored.project, lambda *_: None).links == 1
    firsts = [token["suggestions"][0] for token in restored.read(restored.client())["results"]]
    assert [first["gloss"] for first in firsts] == ["say", "king", "man", "give", "counsel"]
    assert set(restored.project.dictionary.entries.values_list("pk", flat=True)) >= {each["entry"] for each in firsts}


def test_it_gives_way_to_the_projects_own_links_and_follows_a_merge(chronicle):
    run("start_project", "next", "--from", "chronicle")
    heir, word = workshop_of("next"), chronicle.homograph
    heir.add_text([word] * 3)
    assert taught(heir, word) == {"king": 60, "counsel": 30}
    for index in range(2):
        heir.link(heir.client(), word, word, 2, index)
    assert taught(heir, word) == {"king": 3, "counsel": 32}
    heir.act(heir.client("curator"), "merge_entries", entry=heir.entry(word, 1).pk, into=heir.entry(word, 2).pk)
    assert list(taught(heir, word).values()) == [92]


def test_the_file_has_no_text_title_note_or_name_and_no_pair_that_occurs_once(latin):
    client = latin.client("anna", "annotator")
    latin.project.description = "Unpublished letters"
    latin.project.save()
    for form, headword in [("Rex", "rex"), ("legit", "lego"), ("amat", "amo"), ("et", "et"), ("puer", "puer")]:
        latin.link(client, form, headword)
    latin.act(client, "note", token=latin.token("Rex").pk, text="A secret.")
    files = members(starter_of(latin))
    assert all(name.endswith((".json", ".jsonl")) for name in files)
    whole = "".join(files.values())
    assert [word for word in ("amat", "Regina", "Fabula", "anna", "secret", "Unpublished", "1:1") if word in whole] == [
        "amat"
    ]
    pairs = json.loads(files["manifest.json"])["tables"]["annotate.InheritedWork"]["columns"].index("pairs")
    assert {str(json.loads(line)[pairs]) for line in files["annotate.InheritedWork.jsonl"].splitlines()} == {"[]"}


def test_an_approved_draft_stays_a_gap_here_and_in_the_next_project(latin):
    curator = latin.client("curator")
    latin.act(curator, "link", tokens=[latin.token("regis").pk], new_entry={"headword": "regnum"})
    latin.act(curator, "approve_entries", entries=[latin.entry("regnum").pk])
    assert (latin.entry("regnum").status, dictionary_gaps(latin.project)) == ("approved", {latin.entry("regnum").pk})
    run("start_project", "next", "--from", "latin")
    assert dictionary_gaps(workshop_of("next").project) == {workshop_of("next").entry("regnum").pk}


def test_only_a_member_can_start_from_a_project(latin, syriac):
    syriac.member("ben", "manager")
    with pytest.raises(InputError, match="no project “latin” to start from"):
        run("start_project", "next", "--from", "latin", "--manager", "ben")
    run("start_project", "next", "--from", "syriac", "--manager", "ben")
    assert workshop_of("next").project.memberships.get().role == "manager"
    assert latin.client("manager").post("/api/v1/new-project/", {"name": "X", "start_from": "latin"}).status_code == 403


def test_the_api_exports_a_starter_and_starts_from_it(latin, admin_client, run_jobs):
    client = latin.client()
    latin.link(client, "legit", "lego")
    export = client.post(
        "/api/v1/projects/latin/exports/", {"content": "starter", "format": "zip"}, format="json"
    ).json()
    run_jobs("imports")
    starter = client.get(f"/api/v1/projects/latin/exports/{export['id']}/file/").getvalue()
    answer = admin_client.post(
        "/api/v1/new-project/", {"name": "Next", "starter": SimpleUploadedFile("a.zip", starter)}
    )
    assert (answer.status_code, answer.json()["slug"]) == (201, "next")
    assert (workshop_of("next").project.language, taught(workshop_of("next"), "legit")) == ("la", {"read; gather": 1})


def with_words(old, new):
    def spoil(starter):
        files = members(starter)
        assert old in files["annotate.InheritedWork.jsonl"]
        return zipped(files | {"annotate.InheritedWork.jsonl": files["annotate.InheritedWork.jsonl"].replace(old, new)})

    return spoil


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda starter: starter[: len(starter) // 2], "cut short"),
        (lambda starter: zipped({"a.txt": "rex"}), "not a Headword starter file"),
        (lambda starter: zipped(members(starter) | {"lexicon.Entry.jsonl": "[1,"}), "damaged"),
        (with_words('"count":1', '"count":1000000000'), "damaged"),
        (with_words('"form":"legit"', '"form":7'), "damaged"),
        (with_words('"entry":', '"entry":9999999'), "damaged"),
    ],
)
def test_a_damaged_file_is_refused_and_leaves_nothing(latin, admin_client, spoil, message):
    latin.link(latin.client(), "legit", "lego")
    upload = SimpleUploadedFile("mine.zip", spoil(starter_of(latin)))
    answer = admin_client.post("/api/v1/new-project/", {"name": "Next", "starter": upload})
    assert answer.status_code == 400 and message in answer.text and "mine.zip" in answer.text
    assert Project.objects.count() == Dictionary.objects.count() == 1


def test_the_page_waits_for_the_worker_and_goes_on_to_the_files(latin, admin_client, run_jobs):
    waiting = admin_client.post("/new/", {"name": "Next", "start_from": "latin"})["Location"]
    assert admin_client.get(waiting)["Refresh"] == "1"
    run_jobs("imports")
    assert admin_client.get(waiting)["Location"] == "/p/next/files/"
    assert workshop_of("next").entry("liber", 2).gloss == "free"


def test_the_sample_is_not_shown_before_it_has_a_model(admin_client, run_jobs, monkeypatch):
    monkeypatch.setattr("jobs.worker_is_alive", lambda queue=None: True, raising=False)
    waiting = admin_client.post("/sample/")["Location"]
    assert "Learning from the sample" in admin_client.get(waiting).text
    run_jobs("linker")
    text = workshop_of("sample").document
    assert admin_client.get(waiting)["Location"] == text.get_absolute_url()
    words = admin_client.get(f"/api/v1/documents/{text.pk}/tokens/").json()["results"]
    assert {word["suggestions"][0]["headword"] for word in words if word["form"] == "erat"} == {"sum"}


def test_a_removed_entry_stays_behind_and_a_merged_one_comes_along(latin):
    curator = latin.client("curator")
    latin.act(curator, "merge_entries", entry=latin.entry("regina").pk, into=latin.entry("rex").pk)
    latin.act(curator, "remove_entry", entry=latin.entry("puer").pk)
    assert "boy" not in "".join(members(starter_of(latin)).values())
    run("start_project", "next", "--from", "latin")
    assert workshop_of("next").project.dictionary.entries.get(headword="regina").merged_into.headword == "rex"
