"""Senses by entry, sequences, translations, vocabulary, and starting a project, in both directions of script."""

import pytest
from django.contrib.auth.models import User
from playwright.sync_api import expect

from annotate.models import Link
from tests.support.accessibility import assert_accessible
from tests.support.desk import Desk
from tests.support.recorded import Recorded


@pytest.mark.parametrize("language", ["la", "syc"])
def test_from_senses_to_a_vocabulary_and_on_to_the_next_project(language, transactional_db, new_page, run_jobs):
    work = Recorded(language)
    text = work.add_text([f"{work.cues[number // 3]} {work.twofold}" for number in range(4)], "Matthew")
    words = [token.pk for token in work.tokens(work.twofold) if token.document == text]
    work.act(work.client(), "link", tokens=words, entry=work.entry(work.twofold).pk)
    User.objects.filter(username="manager").update(is_superuser=True, is_staff=True)
    desk = Desk(page := new_page(work.member("manager", "manager")), work.slug)

    desk.open("review/senses/").page.get_by_role("link", name="Start reviewing").click()
    desk.shows("#senses [data-count]", "3")
    assert_accessible(page)
    desk.press("2", "u", "2", "ArrowDown", "Shift+Enter").shows("#senses [data-count]", "0").saved()
    page.get_by_role("link", name="Show the next ones").click()
    desk.shows("#senses [data-count]", "1").press("Enter").shows("#words .verdict", "2").saved()
    senses = [link.sense for link in Link.objects.filter(token__in=words).order_by("token_id")]
    assert senses == [work.senses[number] for number in (1, 0, 0, 1)]

    desk.open(f"search/?document={text.pk}").page.get_by_text("With other words nearby").click()
    page.get_by_label("Form", exact=True).first.fill(work.cues[0])
    page.get_by_role("group", name="Word 2").get_by_label("Headword").fill(work.twofold)
    desk.press("Enter").shows("h2", "3 words").shows("#hits .further", work.twofold)
    assert_accessible(page)

    file = {"name": "en.tsv", "mimeType": "text/plain", "buffer": b"Mt 1.4\tA <b>draught</b>.\nMt 9.9\tLost.\n"}
    desk.open("translations/").page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    desk.shows("dialog", "mt = matthew").shows("dialog", "Mt 9.9").press("Enter").shows("#coverage", "Matthew")
    assert_accessible(page)
    desk.open(f"texts/{work.gold.pk}/").shows("main", work.twofold).press("g")
    desk.dialog.get_by_role("textbox").fill("Mt 1.4")
    desk.press("Enter").shows("main", "A <b>draught</b>.")

    desk.open(f"vocabulary/?document={text.pk}").page.get_by_label("From").fill("1:4")
    desk.press("Enter").shows("h1", "1:4").shows("#vocabulary tbody", work.senses[1].gloss)
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Save as CSV").click()
    assert download.value.path().read_text(encoding="utf-8-sig").splitlines()[1].startswith(work.twofold)
    page.emulate_media(media="print")
    expect(page.locator("form.beside")).to_be_hidden()
    page.emulate_media(media="screen")

    page.goto("/new/")
    page.get_by_label("Name", exact=True).fill("Next")
    page.get_by_label("Start from a project on this server").select_option(work.slug)
    desk.press("Tab").page.get_by_label("Name", exact=True).press("Enter")
    desk.shows("h1", "Starting the project")
    run_jobs("imports")
    page.wait_for_url("**/p/next/files/")
    Desk(page, "next").open("models/").shows("main", "what was linked in Recorded")
