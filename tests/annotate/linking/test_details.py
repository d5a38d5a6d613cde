"""What is suggested beside the entry follows what the project records."""

import random

import pytest

from annotate.learning.labels import as_written, training_data
from annotate.learning.training import retrain
from annotate.models import Link, Token
from tests.support.recorded import Recorded

BLANK = {"pos": "", "tags": "", "prefix": "", "stem": "", "suffix": ""}


@pytest.fixture
def letter(db):
    return Recorded("syc")


def firsts(workshop, client, sentence):
    text = workshop.add_text([sentence], f"Next {random.random()}")
    tokens = client.get(f"/api/v1/documents/{text.pk}/tokens/").json()["results"]
    return [token["suggestions"][0] | {"token": token["id"]} for token in tokens]


def letters(suggestion):
    return [suggestion["stem"], *(part["link"]["stem"] for part in suggestion["also"])]


def test_grammar_senses_and_parts_come_with_the_entry_and_a_correction_counts_at_once(letter):
    client = letter.client()
    retrain(letter.project, lambda *_: None)
    _, spring, cut = firsts(letter, client, "ܫܬܐ ܥܝܢܐ ܘܒܡܠܟܐ")
    assert (spring["sense_gloss"], spring["pos"], spring["tags"]) == ("spring", "NOUN", "Number=Sing")
    assert [sense["gloss"] for sense in spring["senses"]] == ["spring", "eye"]
    assert letters(cut) == ["ܘ", "ܒ", "ܡܠܟܐ"]
    assert [cut["pos"], *(part["link"]["pos"] for part in cut["also"])] == ["CCONJ", "ADP", "NOUN"]
    assert firsts(letter, client, "ܚܙܐ ܥܝܢܐ")[1]["sense_gloss"] == "eye"

    [name] = firsts(letter, client, "ܨܦܨܦܬܐ")
    new = {"new_entry": {"headword": "ܨܦܨܦܬܐ", "pos": "noun"}, "pos": "NOUN", "tags": "Number=Plur"}
    letter.act(client, "link", tokens=[name["token"]], **new)
    again, prefixed = firsts(letter, client, "ܨܦܨܦܬܐ ܘܨܦܨܦܬܐ")
    assert again["tags"] == "Number=Plur"
    assert (letters(prefixed), prefixed["also"][0]["id"]) == (["ܘ", "ܨܦܨܦܬܐ"], letter.entry("ܨܦܨܦܬܐ").pk)

    route, eye = f"tokens/{cut['token']}/parts/", letter.entry("ܥܝܢܐ").pk
    parts = letter.get(client, route, cut=[1], entry=[0, eye])["parts"]
    assert [(part["form"], part["suggestions"][0]["headword"]) for part in parts] == [("ܘ", "ܘ"), ("ܒܡܠܟܐ", "ܥܝܢܐ")]
    assert len(parts[1]["suggestions"][0]["senses"]) == 2
    assert [part["form"] for part in letter.get(client, route, entry=[eye, eye])["parts"]] == ["", ""]
    for bad in ({"cut": 6}, {"entry": eye + 999}, {"cut": 1, "entry": [0, 0, 0]}):
        assert client.get(f"/api/v1/projects/{letter.slug}/{route}", bad).status_code == 400

    letter.record(grammar=False, senses=False, parts=False)
    for first in firsts(letter, client, "ܫܬܐ ܥܝܢܐ ܘܒܡܠܟܐ"):
        for link in (first, *(part["link"] for part in first["also"])):
            assert link.items() >= BLANK.items() and link.keys().isdisjoint(["sense", "senses", "analyses"])


def test_bulk_decisions_store_no_grammar_and_no_sense(letter, run_jobs):
    client, text = letter.client(), letter.add_text(["ܫܬܐ ܥܝܢܐ ܘܡܠܟܐ"] * 3, "Next")
    retrain(letter.project, lambda *_: None)
    run_jobs("linker")
    for form, cut in (("ܥܝܢܐ", [""]), ("ܘܡܠܟܐ", ["ܘ", "ܡܠܟܐ"])):
        review = letter.get(client, f"review/forms/{letter.project.forms.get(text=form).pk}/")
        assert {(each["tags"], each.get("sense")) for each in review["readings"] + review["choices"]} == {("", None)}
        assert letters(review["readings"][0]) in (cut, [form])
    assert letter.act(client, "accept_sure", threshold=0.8)["words"] > 0
    stored = Link.objects.filter(token__document=text).values_list("pos", "tags", "sense", "stem")
    assert set(stored) == {("", "", None, "")}


def test_tags_that_were_accepted_before_grammar_was_recorded_train_nothing(latin):
    client = latin.client("manager")
    latin.link(client, "Rex", "rex", tags="Case=Nom", suggested=True)
    latin.link(client, "regis", "rex", tags="Case=Gen")
    latin.act(client, "record", grammar=True, keeps_to_tagset=False)
    latin.link(client, "Puer", "puer", tags="Case=Voc", suggested=True)
    latin.project.refresh_from_db()
    words = [word for sentence in training_data(latin.project).sentences for word in sentence if word.label]
    assert {word.form: word.label.tags for word in words} == {"Rex": "", "Puer": "Case=Voc", "regis": "Case=Gen"}


def test_linked_tokens_with_no_space_between_teach_a_cut(latin):
    client = latin.client()
    for form, headword in [("amat", "amo"), ("et", "et"), ("puer", "puer"), ("legit", "lego"), ("Regina", "regina")]:
        latin.link(client, form, headword)
    Token.objects.filter(form__text="amat").update(after="")
    written = as_written(latin.project, training_data(latin.project))[1]
    assert [word.form for word in written] == ["Regina", "librum", "amatet", "puer", "legit"]
    assert [part.form for part in written[2].label.parts] == ["amat", "et"]
