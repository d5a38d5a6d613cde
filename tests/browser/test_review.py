"""Each tool of the workbench, in both directions of script, with the connection cut in the middle of the work."""

import pytest
from playwright.sync_api import expect

from annotate.models import Token
from annotate.review.models import Dismissal
from tests.support.accessibility import assert_accessible
from tests.support.chronicle import Chronicle
from tests.support.desk import Desk


@pytest.fixture(params=["la", "syc"])
def chronicle(request, transactional_db, run_jobs):
    workshop = Chronicle(request.param)
    run_jobs("linker")
    return workshop


@pytest.fixture
def desk(new_page, chronicle, console):
    console.allow("ERR_INTERNET_DISCONNECTED")
    return Desk(new_page(chronicle.member("annotator")))


def test_review_by_form(desk, chronicle):
    page, form, (first, second) = desk.page, chronicle.homograph, chronicle.meanings
    desk.open("review/")
    assert_accessible(page)
    queue = [
        each["form"] for each in chronicle.get(chronicle.client(), "review/forms/")["results"] if each["form"] != form
    ]
    with page.expect_response(f"**/api/**/forms/{chronicle.form_id(queue[2])}/") as prefetched:
        page.get_by_role("link", name=form, exact=True).click()
    prefetched.value.body()
    desk.shows("#group-head", first.gloss).shows("#group-head", "Link all 12")
    before, word = (page.locator(f"#lines tr {part}").first.bounding_box()["x"] for part in (".before", "mark"))
    assert (before > word) == (chronicle.fresh.direction == "rtl")
    assert_accessible(page)

    desk.cut().press("Space", "ArrowDown", "Space").shows("#group-head", "Link the other 10")
    desk.press("Enter").shows("#group-head", "Pulled out").press("Enter").shows("#toasts", "Choose their entry")
    desk.press("Space", "x", "2").shows("#group-head", "Link all 6").press("Enter").shows("#form", queue[0])
    desk.press("Enter").shows("#form", queue[1]).press("u").shows("#form", queue[0]).press("j").shows("#form", queue[1])
    words = chronicle.in_text(chronicle.fresh, form)
    assert chronicle.entries_of(words) == [None] * 18
    desk.restore()
    entries = chronicle.entries_of(words)
    assert [entries.count(each) for each in (first, second, None)] == [10, 7, 1]
    assert not any(chronicle.entries_of(chronicle.in_text(chronicle.fresh, queue[0])))

    desk.open(f"review/forms/{chronicle.form_id(chronicle.stranger)}/").shows("#group-head", "Link").press("n")
    desk.dialog.get_by_label("Headword").fill("<b>wind</b>")
    if chronicle.fresh.direction == "rtl":
        desk.dialog.get_by_role("radio", name="as typed").check()
    desk.press("Enter").shows("#last", "<b>wind</b>").saved()
    assert chronicle.linked(chronicle.stranger) == ["<b>wind</b>"]
    page.reload()
    desk.shows("#group-head", "Link").press("u").shows("#form", chronicle.stranger)
    assert chronicle.linked(chronicle.stranger) == []


def test_accepting_the_sure_ones(desk, chronicle):
    page = desk.open("review/sure/").page
    page.get_by_label("90% or more").check()
    page.wait_for_url("**threshold=0.9")
    desk.shows("#findings", "0 of 50 checked")
    assert_accessible(page)
    doubted = page.locator("#sample mark").nth(2).inner_text()
    desk.cut().press("Enter", "Enter", "w", "Enter", "u").shows("#findings", "3 of 50 checked, 1 wrong").restore()
    desk.press("a").shows("dialog", "Left open, because the sample found an error there: 1 form")
    promised = int(desk.dialog.get_by_role("button", name="Accept").inner_text().split()[1])
    desk.press("Enter").shows("#toasts", f"Accepted {promised} words unseen")
    unseen = Token.objects.filter(origin="unseen")
    assert (unseen.count(), Token.objects.filter(origin="person").count()) == (promised, 2)
    assert not unseen.filter(form__text=doubted).exists()
    page.get_by_role("button", name="Undo", exact=True).click()
    desk.shows("#toasts", "Undid")
    assert not unseen.exists()


def test_doubtful_links(desk, chronicle, run_jobs):
    slips = [chronicle.in_text(chronicle.fresh, form)[0] for form in chronicle.plain[:3]]
    chronicle.act(chronicle.client("ben", "annotator"), "link", tokens=slips, entry=chronicle.meanings[0].pk)
    run_jobs("linker")
    listed = [
        each["line"]["token"]
        for each in chronicle.get(chronicle.client(), "review/doubts/", kind="disputed")["results"]
    ]
    assert sorted(listed) == sorted(slips)
    desk.open("review/doubts/").shows("#doubts", "ben").shows(".tabs .tag", "3")
    expect(desk.page.locator("#doubts tbody tr")).to_have_count(3)
    assert_accessible(desk.page)
    desk.cut().press("c", "u", "Enter", "c").shows("#doubts .verdict", "kept").shows(".tabs .tag", "1").restore()
    desk.press("/").choose_entry("city").shows("#page-done", "next").saved()
    city = chronicle.entry_of[chronicle.plain[5]]
    desk.shows("#doubts tr:last-child .verdict", city.headword).saved()
    assert chronicle.entries_of(listed) == [chronicle.meanings[0], chronicle.right[listed[1]], city]
    assert Dismissal.objects.get().token_id == listed[0]
    desk.page.get_by_role("link", name="Show the next ones").click()
    desk.shows(".empty", "There are none")


def test_search_and_linking_in_bulk(desk, chronicle):
    page, words = desk.open("search/").page, chronicle.in_text(chronicle.fresh, chronicle.stranger)
    page.get_by_role("textbox", name="Form").fill(chronicle.stranger[:3] + "*")
    desk.press("Enter").shows("h2", "2 words")
    assert "&" not in page.url
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Save as CSV").click()
    assert len(download.value.path().read_text(encoding="utf-8").splitlines()) == 3
    page.get_by_label("Select line 2").check()
    page.get_by_role("button", name="Link the 1 ticked").click()
    desk.choose_entry("city").shows("dialog", "1 word not yet linked: will be linked")
    desk.cut().press("Enter").shows("dialog", "no connection")
    page.context.set_offline(False)
    desk.dialog.get_by_role("button", name="Link them").click()
    desk.shows("#toasts", "Linked 1 word from a search")
    assert chronicle.entries_of(words) == [None, chronicle.entry_of[chronicle.plain[5]]]


def test_the_dashboard_and_the_models_page(desk, chronicle, run_jobs):
    token = chronicle.in_text(chronicle.fresh, chronicle.plain[0])[0]
    chronicle.act(chronicle.client(), "link", tokens=[token], entry=chronicle.right[token].pk, suggested=True)
    page = desk.open("progress/").shows(".figures", "100.0%").page
    expect(page.get_by_role("img", name="share of first suggestions")).to_be_visible()
    assert_accessible(page)
    desk.open("models/").shows(".notice", "No worker is running")
    page.get_by_role("button", name="Retrain now").click()
    desk.shows("#retraining", "as soon as a worker runs")
    run_jobs("linker")
    desk.shows("h2", "Version 2")
    expect(
        page.get_by_role("img", name="Held-out accuracy by the number of links").locator(".series-1 circle")
    ).to_have_count(2)
    assert_accessible(page)
