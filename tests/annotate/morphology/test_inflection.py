import pytest
from django.core.files.storage import default_storage
from django.core.management import call_command

from annotate.morphology.evidence import Attestation, gather, inflected_form
from annotate.morphology.models import Lesson
from lexicon.models import EntryForm
from models_engine.common.errors import InputError
from tests.support.tables import write_tables


@pytest.fixture
def get(latin):
    client = latin.client("curator")
    return lambda path, **query: client.get(f"/api/v1/projects/latin/{path}", query).json()


@pytest.fixture
def learned(latin, tmp_path, run_jobs):
    call_command("import_tables", "latin", str(write_tables(tmp_path / "tables.tsv")))
    run_jobs()


def cells(latin, get, headword):
    return {cell["tags"]: cell for cell in get(f"entries/{latin.entry(headword).pk}/paradigm/")["results"]}


def test_tables_alone_give_paradigms_analyses_search_and_suggestions(latin, get, learned, run_jobs):
    latin.act(latin.client("manager"), "record", grammar=True)
    run_jobs()
    latin.add_text(["Silvarum lupos ."], "Nova")
    document = latin.project.documents.last()
    words = latin.client().get(f"/api/v1/documents/{document.pk}/tokens/").json()["results"][:2]
    assert [(w["suggestions"][0]["headword"], w["suggestions"][0]["tags"]) for w in words] == [
        ("silva", "N;GEN;PL"),
        ("lupus", "N;ACC;PL"),
    ]

    genitive = cells(latin, get, "regina")["N;GEN;PL"]
    assert (genitive["form"], genitive["origin"]) == ("reginarum", "predicted")
    assert (cells(latin, get, "rosa")["N;GEN;PL"]["origin"], latin.entry("rosa").status) == ("listed", "draft")
    first = get("entries/", q="reginarum")["results"][0]
    assert (first["headword"], first["match"]) == ("regina", "analysed as N;GEN;PL")
    assert get("entries/", q="rosae")["results"][0]["match"] == "form: N;GEN;SG or N;NOM;PL"
    assert {(a["lemma"], a["tags"]) for a in get("analyses/", form="barbae")["results"][:2]} == {
        ("barba", "N;GEN;SG"),
        ("barba", "N;NOM;PL"),
    }
    assert get("inflections/", lemma="taurus", tags="PL;ACC;N")["results"][0]["form"] == "tauros"
    assert [form["form"] for form in get("inflections/", lemma="taurus", tags="GEN")["results"]] in (
        ["tauri", "taurorum"],
        ["taurorum", "tauri"],
    )
    assert "No form in this project has the tag DAT" in get("inflections/", lemma="taurus", tags="N;DAT")["detail"]
    assert sorted(each["size"] for each in get("classes/")["results"]) == [10, 10]
    assert sorted(each["like"][1][-1] for each in get("classes/")["results"]) == ["e", "i"]


def test_a_correction_shows_at_once_outlives_retraining_and_is_exported(latin, get, learned, run_jobs, capsysbinary):
    client = latin.client()
    latin.link(client, "Regina", "regina", tags="N;NOM;SG")
    action = latin.act(client, "correct_cell", entry=latin.entry("regina").pk, tags="N;GEN;PL", form="reginum")
    for _ in range(2):
        paradigm = cells(latin, get, "regina")
        assert (paradigm["N;GEN;PL"]["form"], paradigm["N;GEN;PL"]["origin"]) == ("reginum", "corrected")
        assert (paradigm["N;NOM;SG"]["form"], paradigm["N;NOM;SG"]["occurrences"]) == ("regina", 1)
        run_jobs()
    call_command("export_lexicon", "latin")
    assert b"regina\treginum\tN;GEN;PL\n" in capsysbinary.readouterr().out
    latin.undo(client, action)
    run_jobs()
    assert cells(latin, get, "regina")["N;GEN;PL"]["form"] == "reginarum"


def test_a_predicted_form_leads_to_its_unlinked_words_and_a_model_word_gives_its_endings(latin, get, learned):
    latin.add_text(["Reginarum reginarum ."], "Nova")
    genitive = cells(latin, get, "regina")["N;GEN;PL"]
    assert [(each["form"], each["open"]) for each in genitive["unlinked"]] == [("Reginarum", 1), ("reginarum", 1)]
    assert (genitive["doubtful"], genitive["p"] > 0.9) == (False, True)

    client, dea = latin.client(), latin.add_entry("dea", pos=latin.entry("regina").pos)
    latin.act(client, "correct_cell", entry=dea.pk, tags="N;GEN;PL", form="deum")
    action = latin.act(client, "inflect_like", entry=latin.entry("regina").pk, like=dea.pk)
    assert cells(latin, get, "regina")["N;GEN;PL"]["form"] == "reginum"
    assert sorted(each["size"] for each in get("classes/")["results"]) == [10, 11]
    latin.undo(client, action)
    assert cells(latin, get, "regina")["N;GEN;PL"]["form"] == "reginarum"
    assert latin.post(client, "inflect_like", entry=dea.pk, like=dea.pk).status_code == 400


@pytest.mark.parametrize(
    ("written", "alone"), [("θεὸς", "θεός"), ("ἄνθρωπός", "ἄνθρωπος"), ("δοῦλός", "δοῦλος"), ("città", "città")]
)
def test_a_greek_form_has_the_accent_that_it_has_alone(written, alone):
    assert inflected_form(Attestation(1, "", written, None, 1), alone, has_clitics=False) == alone


def test_a_lost_file_is_learned_again(latin, get, learned, run_jobs):
    default_storage.delete(Lesson.objects.get(topic="inflection").files["classes"])
    assert get("classes/")["results"] == []
    run_jobs("morphology")
    assert len(get("classes/")["results"]) == 2


def test_a_broken_row_is_reported_and_nothing_is_imported(latin, tmp_path):
    (tmp_path / "bad.tsv").write_text("rosa\trosae\tN;GEN;SG\nrosa\trosam\n")
    with pytest.raises(InputError, match="line 2"):
        call_command("import_tables", "latin", str(tmp_path / "bad.tsv"))
    assert (EntryForm.objects.count(), latin.project.dictionary.entries.count()) == (0, 9)


def test_homographs_are_told_apart_by_tags_or_number_or_else_reported(latin, tmp_path, capsys):
    (tmp_path / "t.tsv").write_text("liber\tlibri\tN;GEN;SG\nliber2\tliberi\tGEN;SG\nliber\tlibro\tDAT;SG\n")
    for _ in range(2):
        call_command("import_tables", "latin", str(tmp_path / "t.tsv"))
    assert sorted((str(form.entry), form.form) for form in EntryForm.objects.all()) == [
        ("liber²", "liberi"),
        ("liber¹", "libri"),
    ]
    assert "several entries have that headword: liber" in capsys.readouterr().err
    latin.act(latin.client("manager"), "remove_tables")
    assert not EntryForm.objects.exists()


def test_clitics_are_taken_off_but_endings_are_not(latin):
    client = latin.client()
    latin.link(client, "librum", "liber", 1, tags="Number=Sing|Case=Acc", stem="libr", suffix="um")
    assert [(row.form, row.tags) for row in gather(latin.project).rows] == [("librum", "Case=Acc;Number=Sing")]
    latin.add_text(["librumque"])
    latin.link(client, "librum", "liber", 1, tags="Number=Sing|Case=Acc")
    latin.link(client, "librumque", "liber", 1, tags="Case=Acc|Number=Sing", stem="librum", suffix="que")
    assert [(row.form, count) for row, count in gather(latin.project).rows.items()] == [("librum", 2)]


def test_a_project_without_tags_is_told_what_it_needs(latin, get, run_jobs):
    client = latin.client()
    for _ in range(2):
        for address in ("morphology/", "morphology/analyse/?form=rex", f"dictionary/{latin.entry('rex').pk}/paradigm/"):
            assert "needs inflected forms with tags" in client.get(f"/p/latin/{address}").text
        run_jobs()
    assert "Upload inflection tables" in get("analyses/", form="rex")["detail"]


@pytest.mark.parametrize("fields", [{"seed": "ros + a, ae\nnonsense"}, {"knowledge": "class rosa\n  N;NOM;SG"}])
def test_wrong_guidance_is_reported_with_its_line(latin, fields):
    response = latin.post(latin.client("curator"), "guide_morphology", **fields)
    assert (response.status_code, "line 2" in response.json()["detail"]) == (400, True)


def test_an_iconic_class_gives_paradigms_before_any_form_is_known(latin, get, run_jobs):
    knowledge = "class rosa\n  N;NOM;SG  _+a\n  N;GEN;PL  _+arum\n"
    latin.act(latin.client("curator"), "guide_morphology", knowledge=knowledge)
    run_jobs("morphology")
    assert cells(latin, get, "regina")["N;GEN;PL"]["form"] == "reginarum"
