from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible


def test_an_import_is_taken_back_and_its_text_restored_from_the_bin(desk, new_page):
    desk.import_dictionary("headword\tpos\tgloss\nܡܠܟܐ\tnoun\tking\nܟܬܒ\tverb\twrite\n", name="ܠܟܣܝܩܘܢ.tsv")
    desk.import_text("ܡܠܟܐ ܟܬܒ ܐܓܪܬܐ.", name="ܐܓܪܬܐ.txt")
    desk.link(desk.client("anna", "annotator"), "ܟܬܒ", "ܟܬܒ")
    page = new_page(desk.member("manager", "manager"))
    page.goto("/p/desk/files/")
    dialog, take_back = page.get_by_role("dialog"), page.get_by_role("button", name="Take back…")

    take_back.first.click()
    expect(dialog).to_contain_text("1 word decided, by anna")
    assert_accessible(page)
    dialog.get_by_label("Move those texts to the bin too").check()
    dialog.get_by_role("button", name="Take it back").click()
    expect(page.locator("#bin")).to_contain_text("ܐܓܪܬܐ.txt")
    take_back.click()
    expect(dialog).to_contain_text("No later work")
    dialog.get_by_role("button", name="Take it back").click()
    expect(page.locator(".toast")).to_contain_text("2 entries removed")
    assert_accessible(page)

    page.get_by_role("button", name="Restore").click()
    expect(page.locator(".toast")).to_contain_text("with 1 removed entry")
    assert desk.words() == ["ܡܠܟܐ", "ܟܬܒ=ܟܬܒ", "ܐܓܪܬܐ", "."]
