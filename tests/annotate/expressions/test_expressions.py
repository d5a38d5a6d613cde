import io

import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st

from annotate.expressions.matching import Pattern, Word, occurrences
from annotate.expressions.models import Expression
from annotate.models import Project, Token
from annotate.transfer.exporting import ExportOptions, write_texts


def expressions(latin, client):
    """Each as its words, with a question mark if it is only suggested."""
    rows = client.get(f"/api/v1/documents/{latin.document.pk}/expressions/").json()["results"]
    forms = dict(Token.objects.values_list("pk", "form__text"))
    return [" ".join(map(forms.get, row["tokens"])) + "?" * (row["id"] is None) for row in rows]


def link_first_two(latin, client):
    tokens = [latin.token("Rex").pk, latin.token("legit").pk]
    return latin.act(client, "link_expression", tokens=tokens, new_entry={"headword": "rex, lego: 100%"})


def stored(project):
    rows = Expression.objects.of(project).order_by("members__token__position")
    return list(rows.values_list("entry__headword", "members__token__form__text"))


def test_one_that_the_dictionary_lists_is_suggested_where_its_lemmas_meet(latin):
    client = latin.client()
    latin.link(client, "librum", "liber", 1)
    latin.link(client, "amat", "amo")
    assert expressions(latin, client) == []
    entry = latin.add_entry("librum ... amo", "phrase", "love books")
    assert expressions(latin, client) == ["librum amat?"]
    tokens = [latin.token("librum", 1).pk, latin.token("amat").pk]
    latin.act(client, "link_expression", tokens=tokens, entry=entry.pk)
    assert (expressions(latin, client), latin.linked("amat")) == (["librum amat"], ["amo"])


def test_it_is_in_the_history_of_its_words_and_in_a_backup_and_can_be_undone(latin, tmp_path):
    client = latin.client()
    made = link_first_two(latin, client)
    removal = latin.act(client, "unlink_expression", expression=made["result"]["expression"])
    assert stored(latin.project) == []
    history = client.get("/api/v1/projects/latin/history/", {"token": latin.token("legit").pk}).json()["results"]
    assert [item["kind"] for item in history] == ["unlink_expression", "link_expression"]
    assert "Rex legit" in history[0]["changes"][0]["differences"][0]["before"]
    latin.undo(client, removal)
    call_command("backup", "latin", tmp_path / "backup.zip")
    call_command("restore", tmp_path / "backup.zip", "--as", "copy")
    assert [form for _, form in stored(Project.objects.get(slug="copy"))] == ["Rex", "legit"]


def test_it_follows_a_merge_and_keeps_its_entry_from_being_removed(latin):
    curator, heir = latin.client("curator"), latin.add_entry("regem lego")
    entry = link_first_two(latin, curator)["result"]["entry"]
    assert latin.post(curator, "remove_entry", entry=entry).status_code == 409
    merge = latin.act(curator, "merge_entries", entry=entry, into=heir.pk)
    route = f"/api/v1/projects/latin/entries/{heir.pk}/expressions/"
    assert [line["form"] for line in curator.get(route).json()["results"]] == ["Rex librum legit"]
    assert latin.post(curator, "remove_entry", entry=heir.pk).status_code == 409
    latin.undo(curator, merge)
    assert curator.get(route).json()["results"] == []


def test_its_words_are_in_one_sentence_and_in_no_blind_passage(latin):
    anna, entry = latin.client("anna", "annotator"), latin.add_entry("rex lego").pk
    for forms in (["Rex"], ["Rex", "."], ["Rex", "Regina"]):
        tokens = [latin.token(form).pk for form in forms]
        assert latin.post(anna, "link_expression", tokens=tokens, entry=entry).status_code == 400
    link_first_two(latin, anna)
    latin.member("ben")
    passage = {"document": latin.document.pk, "first": "1:1", "last": "1:1"}
    latin.act(latin.client("curator"), "assign", **passage, people=["anna", "ben"], blind=True)
    tokens = [latin.token("Rex").pk, latin.token("librum").pk]
    assert latin.post(anna, "link_expression", tokens=tokens, entry=entry).status_code == 409
    assert expressions(latin, anna) == []


@pytest.mark.parametrize(("to", "suffix"), [("conllu", "conllu"), ("tei", "xml")])
def test_it_goes_out_to_a_file_and_in_again_and_leaves_the_file_when_removed(latin, tmp_path, to, suffix):
    def exported(project):
        write_texts(project, to, ExportOptions(), stream := io.BytesIO())
        return stream.getvalue()

    without, file = exported(latin.project), tmp_path / f"Fabula.{suffix}"
    link_first_two(latin, latin.client())
    file.write_bytes(exported(latin.project))
    call_command("import_corpus", "copy", file)
    copy = Project.objects.get(slug="copy")
    assert stored(copy) == stored(latin.project) != []
    assert exported(copy) == file.read_bytes()
    Expression.objects.of(copy).delete()
    assert exported(copy) == without
    file.write_bytes(file.read_bytes().replace(b"regis", b"Regis"))
    call_command("import_corpus", "copy", file, "--corrects", copy.documents.get().title)
    assert stored(copy) == stored(latin.project)


@given(st.lists(st.sampled_from("abc"), min_size=2, max_size=3), st.text("abcx", max_size=30))
def test_occurrences_have_the_right_words_close_together_and_share_none(wanted, sentence):
    words = [Word(letter, frozenset()) for letter in sentence]
    found = occurrences(Pattern(1, tuple(Word(letter, frozenset()) for letter in wanted), gap=1), words)
    used = [place for places in found for place in places]
    assert len(used) == len(set(used))
    for places in found:
        assert sorted(sentence[place] for place in places) == sorted(wanted)
        assert places[-1] - places[0] <= len(wanted)
    assert found or "".join(wanted) not in sentence
