"""Decisions that wait in a browser reach the server, in their author's name, and overwrite nothing unseen."""

from playwright.sync_api import expect

from tests.fixtures import PASSWORD
from tests.support import wait_until
from tests.support.reader import Reader

SAVES = "**/actions/**"


def sign_in(page, name):
    page.locator("[name=username]").fill(name)
    page.locator("[name=password]").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.locator(".masthead summary")).to_have_text(name)


def sign_out(page):
    page.locator(".masthead summary").click()
    page.get_by_role("button", name="Sign out").click()


def authors(syriac):
    return list(syriac.project.actions.values_list("author__username", flat=True))


def test_the_next_to_sign_in_never_saves_the_last_ones_decisions(read, syriac, console):
    console.allow("ERR_FAILED|status of 401")
    syriac.member("ben")
    reader = read(syriac, "anna", "annotator")
    context, left_open = reader.page.context, reader.page
    context.route(SAVES, lambda route: route.abort())
    reader.press("Enter", "Enter")
    other = context.new_page()
    other.goto("/")
    expect(other.locator("#save-state")).to_contain_text("2 decisions not yet saved")
    sign_out(other)
    other.get_by_role("dialog").get_by_role("button", name="Sign out").click()
    sign_in(other, "ben")
    expect(other.locator(".toast")).to_contain_text("2 unsaved decisions of anna")
    with left_open.expect_response(lambda response: "/actions/" in response.url) as attempt:
        context.unroute(SAVES)
    assert (attempt.value.status, authors(syriac)) == (401, [])
    expect(left_open.locator(".toast.error")).to_contain_text("Sign in again as anna")

    left_open.close()
    sign_out(other)
    sign_in(other, "anna")
    expect(other.locator("#save-state")).to_have_text("saved ✓")
    assert authors(syriac) == ["anna", "anna"]


def test_a_tab_that_is_already_open_sends_what_a_closed_one_left_in_one_request(read, syriac, latin, console):
    console.allow("ERR_FAILED|ERR_INTERNET_DISCONNECTED")
    reader = read(syriac)
    latin.member("annotator")
    elsewhere = reader.page.context.new_page()
    elsewhere.goto("/p/latin/")
    elsewhere.context.set_offline(True)
    reader.press("Enter", "Enter", "x")
    expect(reader.page.locator("#save-state")).to_contain_text("3 decisions not yet saved")
    reader.page.close()
    with elsewhere.expect_response("**/syriac/actions/batch/") as batch:
        elsewhere.context.set_offline(False)
    assert [answer["body"]["kind"] for answer in batch.value.json()["results"]] == ["link", "link", "skip"]
    wait_until(lambda: elsewhere.evaluate("localStorage.length") == 0, "an empty outbox")


def test_two_tabs_of_one_person_ask_before_one_overwrites_the_other(read, latin, console):
    console.allow("status of 409")
    first = read(latin).go("liber")
    with first.page.expect_popup() as opened:  # It starts with a copy of the first one's session storage.
        first.page.evaluate("open(location.href)")
    second = Reader(opened.value).go("liber")
    first.press("2").saved()
    second.press("1")
    expect(second.page.locator(".toast.warning")).to_contain_text("In another tab")
    assert latin.linked("liber") == ["liber²"]
    second.page.get_by_role("button", name="Use this").click()
    second.saved()
    assert latin.linked("liber") == ["liber¹"]


def test_a_search_that_cannot_reach_the_server_offers_no_new_entry(read, latin, console):
    console.allow("ERR_FAILED")
    reader = read(latin).go("regis")
    reader.page.route("**/entries/?*", lambda route: route.abort())
    reader.press("/").dialog.get_by_role("combobox").fill("rex")
    expect(reader.dialog).to_contain_text("no connection")
    reader.press("Enter")
    expect(reader.dialog.get_by_role("option")).to_have_count(0)
    reader.page.unroute("**/entries/?*")
    reader.press("Enter")
    expect(reader.dialog.get_by_role("option", selected=True)).to_contain_text("king")
