from playwright.sync_api import expect

from tests.fixtures import Workshop
from tests.support import tables
from tests.support.accessibility import assert_accessible


def press(scope, name):
    scope.get_by_role("button", name=name).click()


def test_from_uploaded_tables_to_a_corrected_paradigm(new_page, latin, run_jobs, tmp_path, console):
    console.allow("status of 400")
    latin.link(latin.client(), "Regina", "regina", tags="N;NOM;SG")
    page = new_page(latin.member("manager", "manager"))
    page.goto("/p/latin/morphology/guidance/")
    page.get_by_label("Seed for the groups").fill("ros + a, ae\nnonsense")
    press(page, "Save and learn again")
    expect(page.get_by_role("alert")).to_contain_text("line 2")
    page.get_by_label("Tables", exact=True).set_input_files(tables.write_tables(tmp_path / "tables.tsv"))
    with page.expect_response("**/tables/"):
        press(page, "Upload")
    run_jobs("imports", "morphology")
    expect(page.locator("#tables-outcome")).to_contain_text("120 new forms attached to 20 entries")
    assert_accessible(page)

    page.get_by_role("link", name="Analyse and inflect").click()
    page.get_by_label("Word", exact=True).fill("reginas")
    press(page, "Analyse")
    expect(page.locator("#analyses tbody tr").first).to_contain_text("queen")
    page.get_by_role("link", name="Classes").click()
    assert_accessible(page)
    page.get_by_role("link", name="regina").last.click()
    expect(page.get_by_role("row", name="gen.")).to_contain_text("*reginarum")
    page.get_by_label("Correct gen. pl.").click()
    page.get_by_role("dialog").get_by_label("Form").fill("reginum")
    press(page, "Save")
    expect(page.locator(".cell.corrected")).to_contain_text("reginum")
    assert_accessible(page)
    latin.add_text(["reginas"], "Nova")
    page.reload()
    press(page, "Link reginas to this entry")
    expect(page.get_by_text("Linked 1 word in 1 form")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_role("link", name="1 unlinked")).to_be_visible()
    page.get_by_label("1 occurrences of nom. sg.").click()
    expect(page.locator("#occurrences mark")).to_have_text(["Regina"])


def test_a_group_is_linked_without_its_strays_and_undone(new_page, run_jobs):
    bare = Workshop("bare")
    bare.add_text(tables.sentences())
    page = new_page(bare.member("annotator"))
    page.goto("/p/bare/morphology/groups/")
    run_jobs("morphology")
    page.reload()
    assert_accessible(page)
    group = page.locator(".group").nth(
        page.locator(".group").evaluate_all("all => all.findIndex(g => /silvam/.test(g.textContent))")
    )
    group.get_by_role("checkbox", name="silvas").uncheck()
    press(group, "New entry")
    page.get_by_role("dialog").get_by_label("Headword").fill("silva")
    press(page, "Make it and link")
    expect(group).to_contain_text("Linked 5 words in 4 forms")
    assert [bare.linked("silvae", 1), bare.linked("silvas")] == [["silva"], []]
    press(group, "Undo")
    expect(group.get_by_role("checkbox")).to_have_count(5)
    assert (bare.linked("silvae"), bare.project.dictionary.entries.live().count()) == ([], 0)


def test_a_suggested_root_is_browsed_and_accepted(new_page, run_jobs):
    syriac = Workshop("roots", language="syc", uses_roots=True)
    for root in ("ܟܬܒ", "ܩܛܠ", "ܫܡܥ", "ܦܠܚ", "ܥܒܕ"):
        for headword in (root, f"ܡ{root}ܢܐ", f"{root[:2]}ܘ{root[2]}ܐ"):
            syriac.add_entry(headword, root="" if headword == "ܡܫܡܥܢܐ" else root)
    page = new_page(syriac.member("curator", "curator"))
    page.goto("/p/roots/morphology/roots/")
    run_jobs("morphology")
    page.reload()
    expect(page.get_by_role("row", name="ܫܡܥ").locator("td").last).to_contain_text("ܡܫܡܥܢܐ")
    assert_accessible(page)
    page.get_by_role("link", name="ܡܫܡܥܢܐ").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("suggested root ܫܡܥ")
    page.goto("/p/roots/morphology/roots/?lacking")
    press(page, "Choose every first one")
    press(page, "Save the chosen roots")
    expect(page.get_by_text("0 entries have no root")).to_be_visible()
    assert syriac.entry("ܡܫܡܥܢܐ").root == "ܫܡܥ"
