import pytest

from annotate.models import Project
from tests.support.accessibility import assert_accessible

expect = pytest.importorskip("playwright.sync_api").expect

BAD_FILES = {
    "empty.txt": (b"", "empty.txt: The file is empty. Check that it is the right file"),
    "scan.png": (b"\x89PNG\r\n\x1a\n" + bytes(40), "scan.png: This is a picture, which Headword cannot read. Give"),
    "broken.conllu": (
        b"1\tRex\t_\t_\t_\t_\t_\t_\t_\t_\n2\tlegit\n",
        "broken.conllu, line 2: The line has 2 columns, and CoNLL-U has 10. Separate the columns with tabs",
    ),
    "glosses.tsv": (
        b"id\tpos\tgloss\n1\tnoun\tking\n",
        "glosses.tsv, line 1: No column is known to hold the headwords",
    ),
}


@pytest.fixture
def work(run_jobs):
    """The page says that no worker runs. Then one does."""

    def work(page):
        expect(page.get_by_text("No worker is running.").locator("visible=true")).to_be_visible()
        run_jobs("imports")
        expect(page.locator(".progress:visible")).to_have_count(0)

    return work


def send(page, files):
    payloads = [{"name": name, "mimeType": "application/octet-stream", "buffer": data} for name, data in files.items()]
    page.get_by_label("Choose files").set_input_files(payloads)


def test_one_click_opens_the_sample(new_page, admin_user):
    page = new_page(admin_user)
    page.goto("/")
    page.get_by_role("button", name="Open the sample project").click()
    expect(page.get_by_text("habitabat").first).to_be_visible()
    assert "/p/sample/texts/" in page.url


def test_from_a_new_project_through_the_preview_to_an_export(new_page, admin_user, work):
    page = new_page(admin_user)
    page.goto("/")
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Name", exact=True).fill("Old Greek")
    page.get_by_role("button", name="Make the project").click()
    page.wait_for_url("/p/old-greek/files/")
    assert_accessible(page)
    send(page, {"words.csv": b"Greek,English\nlo/gos,<b>word</b>\n,nothing\n", "text.txt": "Ὁ λόγος μένει.".encode()})
    work(page)
    expect(page.get_by_role("alert")).to_contain_text("No column is known to hold the headwords")
    page.locator("[data-column=Greek]").select_option("headword")
    work(page)
    page.locator("#part-0").get_by_label("Convert from").select_option("betacode")
    work(page)
    expect(page.locator("#part-0")).to_contain_text("λόγος")
    expect(page.locator("#part-0")).to_contain_text("line 3 The row has no headword.")
    assert_accessible(page)
    assert not Project.objects.get().documents.exists()
    page.get_by_role("button", name="Import").click()
    work(page)
    expect(page.get_by_role("region", name="Imported")).to_contain_text("1 text: 3 words")
    page.get_by_role("link", name="Upload more").click()
    for content, expected in [("Texts", "2\tλόγος\t"), ("Dictionary", "\tλόγος\t")]:
        with page.expect_download() as download:
            page.get_by_role("form", name=content).get_by_role("button", name="Download").click()
        assert expected in download.value.path().read_text(encoding="utf-8")

    page.get_by_role("button", name="Take back…").click()
    expect(page.get_by_role("dialog")).to_contain_text("Its text goes to the bin.")
    page.get_by_role("button", name="Take it back").click()
    expect(page.locator("#bin")).to_contain_text("text")
    assert not Project.objects.get().dictionary.entries.live().exists()


def test_bad_input_names_the_file_the_line_and_the_cure(new_page, latin, work):
    page = new_page(latin.member("manager", "manager"))
    page.goto("/p/latin/files/")
    send(page, {name: data for name, (data, _) in BAD_FILES.items()})
    work(page)
    for _, message in BAD_FILES.values():
        expect(page.get_by_role("alert").filter(has_text=message)).to_be_visible()
    expect(page.get_by_role("button", name="Import")).to_have_count(0)
    page.get_by_role("button", name="Discard").click()
    page.wait_for_url("/p/latin/files/")
    project = latin.project
    assert (project.documents.count(), project.dictionary.entries.count(), project.actions.count()) == (1, 9, 0)


def test_settings_and_what_needs_a_confirmation(new_page, latin, console, run_jobs):
    page = new_page(latin.member("manager", "manager"))
    page.goto("/p/latin/settings/")
    assert_accessible(page)
    page.get_by_label("Letters that count as others").fill("j=i v")
    page.get_by_role("button", name="Save the settings").click()
    expect(page.get_by_text("“v” is not a pair of letters")).to_be_visible()
    page.get_by_label("Letters that count as others").fill("j=i v=u")
    page.get_by_role("button", name="Save the settings").click()
    expect(page.get_by_text("The settings are saved.")).to_be_visible()
    assert Project.objects.get().dictionary.key("Juvo") == "iuuo"

    dialog = page.get_by_role("dialog")
    page.get_by_role("button", name="Rename").click()
    dialog.get_by_label("Title").fill("Historia")
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Historia")).to_be_visible()
    page.get_by_role("button", name="Delete", exact=True).click()
    dialog.get_by_role("button", name="Move it to the bin").click()
    expect(page.get_by_role("heading", name="Texts")).to_have_count(0)
    page.goto("/p/latin/files/")
    page.locator("#bin [data-purge]").click()
    dialog.get_by_label("cannot be undone").check()
    dialog.get_by_role("button", name="Delete it for good").click()
    expect(page.locator("#bin")).to_have_count(0)
    run_jobs("imports")
    assert not latin.project.documents.exists()

    console.allow("status of 400")
    page.goto("/p/latin/settings/")
    page.get_by_role("button", name="Delete the project…").click()
    dialog.get_by_role("textbox").fill("greek")
    page.keyboard.press("Enter")
    expect(dialog.get_by_role("alert")).to_have_text("Type latin to confirm.")
    dialog.get_by_role("textbox").fill("latin")
    page.keyboard.press("Enter")
    expect(page.get_by_text("You are not in any project yet.")).to_be_visible()
