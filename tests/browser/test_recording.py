"""Grammar, senses, parts and expressions in the reader, each in Latin and in Syriac."""

from typing import NamedTuple

import pytest
from playwright.sync_api import expect

from annotate.expressions.models import Expression
from annotate.learning.training import retrain
from annotate.models.translations import Translation
from tests.support.accessibility import assert_accessible
from tests.support.recorded import Recorded


class Words(NamedTuple):
    king: str
    man: str
    house: str
    parts: list[str]
    """Of "and (in) house"."""
    unknown: str
    moves_cut: tuple[str, str]
    """The key that gives a letter of "house" to its neighbour, and the key that takes it back."""


WORDS = {
    "la": Words("rex", "uir", "domus", ["domus", "que"], "bazeb", (",", ".")),
    "syc": Words("ܡܠܟܐ", "ܓܒܪܐ", "ܒܝܬܐ", ["ܘ", "ܒ", "ܒܝܬܐ"], "ܓܠܝܬ", ("[", "]")),
}


@pytest.fixture(params=WORDS)
def words(request):
    return WORDS[request.param]


@pytest.fixture
def work(words, transactional_db):
    return Recorded(next(language for language in WORDS if WORDS[language] is words))


def new_text(work, *sentences):
    document = work.add_text([" ".join(sentence) for sentence in sentences], "New")
    retrain(work.project, lambda *_: None)
    return document


def stored(document, position, *fields):
    links = document.tokens.get(position=position).links.order_by("position")
    return list(links.values_list("entry__headword", *fields))


def test_grammar_and_senses_are_stored_as_shown_and_only_where_recorded(read, work, words):
    see, twofold = work.cues[0], work.twofold
    document = new_text(work, [words.king, see, twofold, words.unknown, words.man], [words.house, see, twofold])
    Translation.objects.create(sentence=document.sentences.first(), language="en", text="The king sees <it>.")
    work.act(work.client("manager"), "start_tagset", scheme="universal")
    reader = read(work, document=document).parses(words.king, "noun sg.")
    expect(reader.word(twofold).locator(".gloss")).to_have_text(work.senses[0].gloss)
    expect(reader.page.locator(".translation")).to_have_text("The king sees <it>.")

    reader.press("Shift+Enter").is_at(words.unknown).saved()
    assert stored(document, 0, "pos", "tags") == [(words.king, "NOUN", "Number=Sing")]
    assert (stored(document, 2, "sense"), stored(document, 3)) == ([(twofold, work.senses[0].pk)], [])

    reader.go(words.king).press("t").type("pl nmo")
    expect(reader.dialog.get_by_role("alert")).to_contain_text("The nearest: nom.")
    reader.dialog.get_by_label("Type it").fill("pl nom")
    reader.dialog.get_by_text("masc.", exact=True).click()
    assert_accessible(reader.page)
    reader.press("Enter").parses(words.king, "noun nom. pl. masc.").saved()
    assert stored(document, 0, "tags") == [(words.king, "Case=Nom|Gender=Masc|Number=Plur")]
    reader.press("Shift+Digit1").parses(words.king, "noun sg.").press("u").parses(words.king, "noun nom. pl. masc.")

    reader.go(twofold).press("s")
    expect(reader.dialog).to_be_visible()
    reader.press("2")
    expect(reader.word(twofold).locator(".gloss")).to_have_text(work.senses[1].gloss)

    # An entry from the search has shown no grammar, so its guess waits for Enter.
    reader.go(words.man).search(words.house).parses(words.man, "noun sg.").is_at(words.man).saved()
    assert stored(document, 4, "pos", "tags") == [(words.house, "", "")]
    reader.press("Enter").is_at(words.house).saved()
    assert stored(document, 4, "pos", "tags") == [(words.house, "NOUN", "Number=Sing")]

    work.record(grammar=False, senses=False, parts=False)
    reader.page.goto(f"{document.get_absolute_url()}?at=7")
    reader.is_at(twofold).press("l", "Enter").saved()
    expect(reader.page.locator(".grammar, .letters, .translation:visible")).to_have_count(0)
    assert stored(document, 7, "pos", "tags", "sense", "stem") == [(twofold, "", "", None, "")]


def test_a_whole_reading_is_taken_cut_again_and_changed_in_the_table_too(read, work, words):
    word, reading = "".join(words.parts), " + ".join(words.parts)
    with_unknown = word.replace(words.house, words.unknown)
    document = new_text(work, [word, work.cues[0], work.twofold, word], [with_unknown, work.cues[1], work.twofold])
    reader = read(work, document=document).shows(word, f"{reading}?")
    letters = reader.word(word, 1).locator(".letters")
    reader.press("Enter").is_at(work.cues[0]).saved()
    assert stored(document, 0, "stem") == [(part, part) for part in words.parts]
    likely = reader.candidates.count()
    reader.page.get_by_role("button", name="more, under 1%").click()
    expect(reader.candidates.nth(likely)).to_contain_text("<1%")

    reader.press("v", "ArrowDown", "ArrowDown").is_at(word)
    expect(reader.page.get_by_role("columnheader")).to_contain_text(["Form", "Entry", "Grammar", "Sense", "Context"])
    assert_accessible(reader.page)
    reader.press("v", words.moves_cut[0])
    expect(letters).to_have_text(["domu", "sque"] if word == "domusque" else ["ܘ", "ܒܒ", "ܝܬܐ"])
    reader.press(words.moves_cut[1]).shows(word, f"{reading}?", index=1).press("=")
    expect(letters).to_have_text([word])
    reader.press("u").shows(word, f"{reading}?", index=1).press("r")
    expect(reader.word(word, 1).locator(".lemma").get_by_text(words.house, exact=True)).to_have_count(0)
    reader.search(words.king).shows(word, f"{reading.replace(words.house, words.king)}?", index=1).press("v")
    assert stored(document, 3) == []
    expect(reader.page.locator(".proposal .grammar")).to_contain_text(["noun sg."])
    reader.press("Enter").saved()
    assert stored(document, 3, "stem") == [(part.replace(words.house, words.king), part) for part in words.parts]
    reader.is_at(with_unknown).press("n")
    expect(reader.dialog.get_by_label("Headword")).to_have_value(words.unknown)


def test_an_expression_is_made_suggested_and_found_in_its_entry(read, work, words):
    see, name = work.cues[0], f"{words.king} {words.house}"
    document = new_text(work, [words.king, see, words.house], [words.house, words.king, see, work.twofold])
    reader = read(work, document=document).press("w")
    reader.dialog.get_by_label(words.house).check()
    reader.press("Enter")
    reader.dialog.get_by_role("option", name=f"New entry: {name}").click()
    reader.dialog.get_by_label("Gloss").fill("palace")
    reader.press("Enter")
    expect(reader.page.locator("#text .expression")).to_have_text([name, "⋯", f"{name}?", "⋯?"])
    reader.go(words.king, 1).press("w")
    expect(reader.page.locator("#text .expression")).to_have_text([name, "⋯", name, "⋯"])
    reader.page.locator(".expressed").get_by_role("button", name="Remove").click()
    expect(reader.page.locator("#text .expression.guess")).to_have_count(2)
    reader.press("u")
    expect(reader.page.locator("#text .expression.guess")).to_have_count(0)
    assert (Expression.objects.count(), document.tokens.filter(state="linked").count()) == (2, 0)
    reader.page.locator(".expressed").get_by_role("link").click()
    expect(reader.page.locator("#expressions mark")).to_have_text([words.king, words.house, words.house, words.king])


def test_a_manager_keeps_the_tagset_and_a_curator_mends_what_contradicts_it(new_page, work, words):
    work.link(work.client(), words.king, words.king, pos="PRON", tags="PronType=Dem")
    page = new_page(work.member("manager", "manager"))
    page.goto(f"/p/{work.slug}/settings/")
    page.get_by_role("link", name="Grammar, senses and parts").click()
    page.locator("summary", has=page.get_by_text("number", exact=True)).last.click()
    page.get_by_label("Label of Number=Sing").fill("sing.")
    page.get_by_role("button", name="Add a value of Number").click()
    page.get_by_label("Name, as files").fill("Dual")
    page.get_by_label("Label, as a grammar").fill("du.")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Move Number=Dual up").click()
    assert_accessible(page)
    page.get_by_role("button", name="Save the tagset").click()
    expect(page.locator(".toast")).to_contain_text("Edited the tagset")
    page.locator("summary", has_text="du. sing.").click()
    page.get_by_role("button", name="Rename Number=Sing").click()
    page.keyboard.type("Sg\n")
    expect(page.locator(".toast")).to_contain_text("Renamed Number=Sing to Sg")
    assert work.token(words.man).links.get().tags == "Number=Sg"
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".toast")).to_contain_text("Undid")
    assert work.token(words.man).links.get().tags == "Number=Sing"

    page.get_by_role("link", name="review the words").click()
    expect(page.locator(".contradiction")).to_contain_text("part of speech is “noun”")
    assert_accessible(page)
    page.get_by_role("button", name="Make it noun").click()
    expect(page.locator(".empty")).to_be_visible()
    assert list(work.token(words.king).links.values_list("pos", "tags")) == [("NOUN", "")]
