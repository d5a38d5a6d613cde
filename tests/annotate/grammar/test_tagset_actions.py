import pytest
from django.core.management import call_command

from annotate.grammar.stored import tagset_of, take_in_import
from annotate.models import BlindDecision, Project

NOMINATIVE = {"pos": "NOUN", "tags": "Case=Nom|Number=Sing"}


@pytest.fixture
def manager(latin):
    client = latin.client("manager")
    latin.act(client, "record", grammar=True)
    latin.act(client, "start_tagset", scheme="universal")
    return client


def grammar(latin, form):
    return latin.token(form).links.values("pos", "tags").get()


def queue(latin):
    rows = latin.client("curator").get("/api/v1/projects/latin/grammar/contradictions/").json()["results"]
    return [(row["entry"]["headword"], row["label"], row["words"]) for row in rows]


def test_a_value_outside_the_tagset_is_refused_only_where_the_project_keeps_to_it(latin, manager):
    stray = {"tokens": [latin.token("Rex").pk], "entry": latin.entry("rex").pk, "pos": "NOUN", "tags": "Case=Nomin"}
    refusal = latin.post(manager, "link", **stray)
    assert (refusal.status_code, latin.linked("Rex")) == (400, [])
    assert "The nearest: Case=Nom," in refusal.json()["detail"]
    freed = latin.act(manager, "record", keeps_to_tagset=False)
    latin.act(manager, "link", **stray)
    latin.undo(manager, freed)
    # What a word has already does not stand in the way of another correction.
    latin.act(manager, "link", **stray | {"tags": "Case=Nomin|Number=Sing"})
    assert latin.post(manager, "link", **stray | {"tags": "Case=Nomin|Number=S"}).status_code == 400


def test_an_import_reports_values_outside_the_tagset_and_keeps_them(latin, manager, tmp_path, capsys):
    (tmp_path / "new.conllu").write_text("1\tregum\trex\tNOUN\t_\tCase=Genitive\t_\t_\t_\t_\n\n", encoding="utf-8")
    call_command("import_corpus", "latin", tmp_path / "new.conllu")
    assert "Case=Genitive" in "".join(capsys.readouterr())
    assert grammar(latin, "regum")["tags"] == "Case=Genitive"
    latin.act(manager, "rename_tag", feature="Case", value="Genitive", to="Gen")
    assert (grammar(latin, "regum")["tags"], queue(latin)) == ("Case=Gen", [])


def test_a_new_name_reaches_links_blind_work_and_the_dictionary_with_one_undo_also_in_a_copy(latin, manager, tmp_path):
    anna = latin.client("anna", "annotator")
    latin.member("ben")
    entry = latin.add_entry("puella", forms=[{"kind": "inflected", "form": "puella", "tags": "Case=Nom"}])
    latin.link(anna, "Puer", "puer", **NOMINATIVE)
    passage = {"document": latin.document.pk, "first": "1:1", "last": "1:1"}
    latin.act(manager, "assign", **passage, people=["anna", "ben"], blind=True)
    latin.link(anna, "Rex", "rex", **NOMINATIVE)

    def written(project):
        blind = BlindDecision.objects.get(token__document__project=project, state="linked")
        token = project.documents.get().tokens.get(form__text="Puer")
        form = project.dictionary.entries.get(headword=entry.headword).forms.get()
        assert token.author.username == "anna"
        tags = {each.split("|")[0] for each in (token.links.get().tags, blind.links[0]["tags"], form.tags)}
        return [(each, tagset_of(project).label("NOUN", each)) for each in tags]

    renaming = latin.act(manager, "rename_tag", feature="Case", value="Nom", to="N")
    call_command("backup", "latin", tmp_path / "backup.zip")
    call_command("restore", tmp_path / "backup.zip", "--as", "copy")
    copy = Project.objects.get(slug="copy")
    assert written(latin.project) == written(copy) == [("Case=N", "nom.")]
    assert copy.records_grammar
    copy.memberships.update_or_create(user=latin.member("manager", "manager"), defaults={"role": "manager"})
    for action in (renaming, {"id": copy.actions.get(kind="rename_tag").pk}):
        assert latin.undo(manager, action).json()["result"]["kept"] == 0
    assert written(latin.project) == written(copy) == [("Case=Nom", "nom.")]


def test_a_curator_mends_or_keeps_grammar_that_contradicts_its_entry(latin):
    annotator, curator = latin.client(), latin.client("curator")
    latin.link(annotator, "Regina", "regina", **NOMINATIVE)
    for index in range(2):
        latin.link(annotator, "librum", "liber", 1, index, pos="PRON", tags="PronType=Dem")
    latin.link(annotator, "liber", "liber", 2, pos="NOUN")
    assert queue(latin) == [("liber", "pronoun dem.", 2), ("liber", "noun", 1)]
    latin.act(curator, "keep_grammar", entry=latin.entry("liber", 2).pk, pos="NOUN")
    mending = latin.act(curator, "mend_grammar", entry=latin.entry("liber", 1).pk, pos="PRON", tags="PronType=Dem")
    assert (queue(latin), grammar(latin, "librum")) == ([], {"pos": "NOUN", "tags": ""})
    latin.undo(curator, mending)
    assert queue(latin) == [("liber", "pronoun dem.", 2)]


def test_a_tagset_comes_from_the_control_lists_of_pyrrha(latin, manager):
    rows = ["label\treadable", "NOMB.=s|CAS=n\tsingulier sujet", "NOMB.=p|CAS=n\tpluriel sujet"]
    rows += ["NOMB.=s|CAS=r\tsingulier régime", "NOMB.=p|CAS=r\tpluriel régime"]
    rows[1:] = [f"{row} - NOM" for row in rows[1:]]
    latin.act(manager, "start_tagset", scheme="pyrrha", pos_list="NOMcom,NOMpro,PRE", morph_list="\n".join(rows))
    tagset = tagset_of(latin.project)
    assert tagset.label("NOMcom", "NOMB.=p|CAS=r") == "régime pluriel"
    assert [len(tagset.faults(pos, "CAS=r")) for pos in ("NOMpro", "PRE")] == [0, 1]
    refusal = latin.post(manager, "start_tagset", scheme="pyrrha", pos_list="NOMcom", morph_list="form\tlemma")
    assert "no column “label”" in refusal.json()["detail"]


def test_a_tagset_that_does_not_hold_together_is_refused(latin, manager):
    tagset = manager.get("/api/v1/projects/latin/grammar/").json()["tagset"]
    tagset["features"] = [feature for feature in tagset["features"] if feature["name"] != "Case"]
    assert "“Case”" in latin.post(manager, "edit_tagset", tagset=tagset).json()["detail"]
    assert tagset_of(latin.project).label(**NOMINATIVE) == "nom. sg."


def test_a_few_links_do_not_narrow_the_first_tagset_and_listed_forms_can_give_it(latin):
    latin.link(latin.client(), "Rex", "rex", **NOMINATIVE)
    assert not tagset_of(latin.project).faults("VERB", "Mood=Sub")
    latin.add_entry("rosa", "noun", forms=[{"kind": "inflected", "form": "rosarum", "tags": "N;GEN;PL"}])
    take_in_import(latin.project, [])
    tagset = tagset_of(latin.project)
    assert (tagset.label("N", "N;GEN;PL"), tagset.pos_for("conjunction")) == ("gen. pl.", "conjunction")
