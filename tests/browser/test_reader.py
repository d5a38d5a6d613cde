from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.reader import Reader


def test_linking_by_keyboard(read, latin):
    reader = read(latin).is_at("Rex").shows("Rex", "rex?")
    expect(reader.page.locator("#learning")).to_contain_text("No worker is running")
    reader.press("Enter").is_at("librum").search("book").is_at("legit")
    reader.shows("librum", "liber1").shows("librum", "liber1?", index=1)
    reader.press("x").is_at("Regina").press("Shift+Enter")
    expect(reader.page.locator(".toast").last).to_contain_text("in doubt")
    reader.is_at("Regina").press("Enter").is_at("librum").press("Enter").is_at("amat").saved()
    assert [latin.linked("Rex"), latin.linked("librum", 1), latin.token("legit").state] == [
        ["rex"],
        ["liber¹"],
        "skipped",
    ]
    reader.press("u", "u").is_at("Regina").saved()
    assert (latin.linked("librum", 1), latin.linked("librum", 0)) == ([], ["liber¹"])

    reader.go("liber").press("2").is_at("est").press("n")
    expect(reader.dialog.get_by_label("Headword")).to_have_value("est")
    reader.page.keyboard.type("edo")
    reader.dialog.get_by_label("Gloss").fill("<b>eat</b> x u")
    reader.press("Enter").is_at("Liber").saved().shows("est", "edo?", index=1)
    assert (latin.linked("liber"), latin.entry("edo").status) == (["liber²"], "draft")
    expect(reader.word("est").locator(".gloss")).to_have_text("<b>eat</b> x u")
    assert_accessible(reader.page)


def test_the_list_of_texts_leads_to_another(read, latin):
    letter = latin.add_text(["Regina scribit"], "Epistula")
    reader = read(latin, query="?at=1")
    reader.page.get_by_role("combobox", name="Text").select_option(label="Epistula")
    reader.is_at("Regina")
    assert reader.page.evaluate("location.pathname") == letter.get_absolute_url()


def test_right_to_left_by_mouse_and_by_physical_key(read, syriac):
    reader = read(syriac)
    first, second = reader.word("ܡܠܟܐ").bounding_box(), reader.word("ܟܬܒ").bounding_box()
    assert first["x"] > second["x"]
    reader.press("ArrowLeft").is_at("ܟܬܒ").press("ArrowRight").is_at("ܡܠܟܐ").press("ArrowDown").is_at("ܘܟܬܒܘ")
    # On a Syriac layout, the key in the place of X types another letter.
    reader.page.locator("#text").dispatch_event("keydown", {"code": "KeyX", "key": "ܨ", "bubbles": True})
    reader.go("ܡܠܟܐ").candidates.filter(has_text="counsel").click()
    reader.is_at("ܟܬܒ").press("Enter").is_at("ܐܓܪܬܐ").saved()
    assert [syriac.linked("ܡܠܟܐ"), syriac.linked("ܟܬܒ"), syriac.token("ܘܟܬܒܘ").state] == [["ܡܠܟܐ²"], ["ܟܬܒ"], "skipped"]
    reader.page.get_by_role("button", name="Undo").click()
    reader.is_at("ܟܬܒ").saved()
    assert syriac.linked("ܟܬܒ") == []
    assert_accessible(reader.page)


def test_decisions_outlive_a_lost_connection_and_a_reload(read, latin, console):
    console.allow("ERR_INTERNET_DISCONNECTED|ERR_FAILED")
    reader = read(latin)
    state = reader.page.locator("#save-state")
    reader.page.context.set_offline(True)
    reader.press("Enter", "x", "x", "u").is_at("legit")
    expect(state).to_contain_text("4 decisions not yet saved")
    reader.page.route("**/actions/**", lambda route: route.abort())
    reader.page.context.set_offline(False)
    reader.page.reload()
    reader.shows("Rex", "rex").shows("librum", "—")
    expect(state).to_contain_text("not yet saved")
    assert latin.linked("Rex") == []
    reader.page.unroute("**/actions/**")
    reader.saved()
    assert [latin.token(form).state for form in ("Rex", "librum", "legit")] == ["linked", "skipped", "open"]


def test_an_answer_lost_on_its_way_back_makes_no_second_action(read, latin, console):
    console.allow("ERR_FAILED")
    reader = read(latin)
    reader.page.route("**/actions/", lambda route: (route.fetch(), route.abort()), times=1)
    reader.press("Enter").saved().press("u").is_at("Rex").saved()
    assert list(latin.project.actions.order_by("pk").values_list("kind", flat=True)) == ["link", "undo"]


def test_others_links_appear_and_a_conflict_is_shown(read, latin, console):
    console.allow("status of 409")
    reader, ben = read(latin).go("liber"), latin.client("ben", "annotator")
    shown = reader.candidates.locator(".entries").all_text_contents()
    latin.link(ben, "liber", "liber", 2)
    reader.shows("liber", "liber2").shows("Liber", "liber2?")
    assert reader.candidates.locator(".entries").all_text_contents() == shown
    reader.press("1")
    expect(reader.page.locator(".toast.warning")).to_contain_text("ben has already linked")
    assert latin.linked("liber") == ["liber²"]
    reader.page.get_by_role("button", name="Use mine").click()
    reader.saved().shows("liber", "liber1")
    assert latin.linked("liber") == ["liber¹"]


def test_a_correction_is_offered_for_like_occurrences(read, latin):
    latin.add_text(["Librum librum librum librum ."], "Altera")
    latin.link(latin.client("ben", "annotator"), "librum", "amo", index=4)
    reader = read(latin).go("librum").search("book")
    expect(reader.page.locator(".toast")).to_contain_text("3 more unlinked occurrences")
    reader.press("a").dialog.get_by_role("checkbox").last.uncheck()
    assert_accessible(reader.page)
    reader.dialog.get_by_role("button", name="Link them").click()
    reader.shows("librum", "liber1", index=1)
    assert [latin.linked("librum", index) for index in range(5)] == [["liber¹"]] * 3 + [[], ["amo"]]
    expect(reader.dialog).to_be_hidden()
    reader.press("u").shows("librum", "liber1?", index=1)


def test_senses_segmentation_further_entries_and_notes(read, latin):
    latin.act(latin.client("manager"), "record", senses=True, parts=True)
    latin.link(latin.client(), "legit", "lego")
    reader = read(latin).go("legit")
    reader.page.locator("#entry").get_by_role("button", name="gather").click()
    expect(reader.word("legit").locator(".gloss")).to_have_text("gather")
    reader.press("b").dialog.get_by_label("Prefix | stem | suffix").fill("|leg|t")
    reader.press("Enter")
    expect(reader.dialog.get_by_role("alert")).to_contain_text("must spell")
    reader.dialog.get_by_label("Prefix | stem | suffix").fill("|leg|it")
    reader.press("Enter")
    expect(reader.page.locator(".segmentation")).to_have_text("leg · it")
    reader.saved()
    assert latin.token("legit").links.get().suffix == "it"
    reader.search("and", key="c").shows("legit", "lego + et").press("m")
    reader.dialog.get_by_role("textbox").fill("Or perfect?")
    reader.press("Enter")
    expect(reader.page.locator(".note")).to_contain_text("Or perfect?")
    first, second = latin.token("legit").links.order_by("position")
    assert (first.sense.gloss, second.entry.headword) == ("gather", "et")


def test_editing_the_text_keeps_the_links_around(read, syriac):
    reader = read(syriac).press("Enter").saved().go("ܘܟܬܒܘ").press("e")
    reader.dialog.get_by_role("textbox", name="Word").fill("ܘ|ܟܬܒܘ")
    reader.press("Enter")
    expect(reader.dialog).to_be_hidden()
    reader.shows("ܡܠܟܐ", "ܡܠܟܐ1")
    expect(reader.word("ܟܬܒܘ")).to_be_visible()
    reader.press("u")
    expect(reader.word("ܘܟܬܒܘ")).to_be_visible()


def test_pages_turn_and_a_place_can_be_found_shared_and_resumed(read, latin):
    document = latin.add_text(["rex et regina et puer ."] * 130 + ["ignotum et rex ."], "Longa")
    client = latin.client()
    decided = document.tokens.filter(state="open", position__range=(238, 760))
    latin.act(client, "skip", tokens=list(decided.values_list("pk", flat=True)))
    reader = read(latin, document=document, query="?at=237").is_at("et")
    pages = reader.page.locator("#page-number")
    reader.press("Enter")
    expect(pages).to_have_text("Page 4 of 4")
    reader.press("g").dialog.get_by_label("Reference").fill("1:41")
    reader.press("Enter")
    expect(pages).to_have_text("Page 2 of 4")
    with reader.page.expect_response("**/bookmark/"):
        reader.press("ArrowLeft")
    expect(pages).to_have_text("Page 1 of 4")
    expect(reader.page).to_have_url(f"{document.get_absolute_url()}?at=238")
    Reader(reader.page, document.get_absolute_url()).is_at("puer")


def test_undo_turns_back_a_page_with_no_connection(read, latin, console):
    console.allow("ERR_INTERNET_DISCONNECTED")
    document = latin.add_text(["rex et regina et puer ."] * 60, "Longa")
    reader = read(latin, document=document, query="?at=238").is_at("puer")
    pages = reader.page.locator("#page-number")
    reader.press("Enter")
    expect(pages).to_have_text("Page 2 of 2")
    reader.saved().page.context.set_offline(True)
    reader.press("u").is_at("puer").shows("puer", "puer?", index=39)
    # The sentences that were put off for a frame have come, and have not pushed the word off the screen.
    expect(reader.page.locator(".sentence:visible")).to_have_count(40)
    expect(reader.page.locator(".word[aria-selected=true]")).to_be_in_viewport(ratio=1)
    expect(pages).to_have_text("Page 1 of 2")
    reader.page.context.set_offline(False)
    reader.saved()
    assert document.tokens.get(position=238).state == "open"


def test_a_reader_can_move_but_not_decide(read, latin):
    reader = read(latin, "reader").press("Enter", "x", "ArrowRight").is_at("librum")
    expect(reader.page.get_by_role("button", name="Accept")).to_be_hidden()
    assert not latin.project.actions.exists()


def test_a_phrase_in_another_script_keeps_its_order_under_a_heading(read, syriac):
    document = syriac.add_text(["ܪܝܫܐ ܩܕܡܝܐ", "ܡܠܟܐ ܟܬܒ New York ܐܓܪܬܐ ."], "ܐܚܪܬܐ")
    document.tokens.filter(position__lt=2).update(state="punctuation")
    reader = read(syriac, document=document).is_at("ܡܠܟܐ")
    expect(reader.page.locator(".heading")).to_have_text("ܪܝܫܐ ܩܕܡܝܐ")
    from_the_left = ["ܐܓܪܬܐ", "New", "York", "ܟܬܒ", "ܡܠܟܐ"]
    assert sorted(from_the_left, key=lambda form: reader.word(form).bounding_box()["x"]) == from_the_left
    for form in reversed(from_the_left[:-1]):
        reader.press("ArrowLeft").is_at(form)
    reader.go("ܟܬܒ").press("x").is_at("New").press("x").is_at("York")
