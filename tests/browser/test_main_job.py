"""From a new installation to an export, against a real `headword serve` whose processes are spawned, as on Windows."""

import re

from playwright.sync_api import expect

from tests.fixtures import PASSWORD
from tests.support import wait_until
from tests.support.processes import SPAWNING
from tests.support.reader import Reader

DICTIONARY = "id\theadword\tpos\tgloss\n7\tܡܠܟܐ\tnoun\tking\n8\tܟܬܒ\tverb\twrite\n9\tܐܓܪܬܐ\tnoun\tletter\n"
TEXT = "ܡܠܟܐ ܐܟܬܒ ܐܓܪܬܐ ܠܐܕܝ.\nܣܦܪܐ ܐܟܬܒ ܐܓܪܬܐ.\n"
WORKER_PATIENCE_MS = 180_000  # It may have its code to compile first.


def test_the_main_job(installation, open_page):
    installation.program = SPAWNING
    link = installation.serve().wait_for(r"http://\S+/welcome/\S+")[0]
    page = open_page(installation.url)
    page.goto(link)
    page.get_by_label("User name").fill("scholar")
    for name in ("password1", "password2"):
        page.locator(f"[name={name}]").fill(PASSWORD)
    page.keyboard.press("Enter")

    page.get_by_role("button", name="Open the sample project").click()
    page.locator(".word").first.wait_for(timeout=WORKER_PATIENCE_MS)
    Reader(page).press("x").saved()

    page.goto("/")
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Name", exact=True).fill("Letters")
    page.get_by_role("button", name="Make the project").click()
    files = {"dictionary.tsv": DICTIONARY, "letter.txt": TEXT}
    page.get_by_label("Choose files").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
    )
    page.get_by_role("button", name="Import").click(timeout=WORKER_PATIENCE_MS)
    page.get_by_role("link", name="Go to the texts").click()
    page.get_by_role("link", name="Start linking").click()

    reader = Reader(page).is_at("ܡܠܟܐ")
    expect(reader.candidates.first).to_contain_text(re.compile("king.*headword.*%", re.DOTALL))
    reader.press("Enter").is_at("ܐܟܬܒ").search("write").shows("ܐܟܬܒ", "ܟܬܒ?", index=1)
    reader.press("1").is_at("ܠܐܕܝ").press("x").is_at("ܣܦܪܐ").press("n")
    reader.dialog.get_by_label("Headword").fill("ܣܦܪܐ")
    reader.dialog.get_by_label("Gloss").fill("scribe")
    reader.press("Enter").is_at("ܐܟܬܒ").press("Enter", "u").is_at("ܐܟܬܒ").saved()

    page.goto("/p/letters/")
    models = "SELECT 1 FROM annotate_modelversion m JOIN annotate_project p ON p.id = project_id"
    wait_until(
        lambda: installation.sql(f"{models} WHERE slug = 'letters' AND links = 4"), "a model of the new links", 180
    )
    page.reload()
    expect(page.get_by_text("The linker was last retrained")).to_be_visible()
    expect(page.get_by_text("No worker is running")).to_be_hidden()

    page.goto("/p/letters/dictionary/?q=write")
    page.get_by_role("link", name="ܟܬܒ").click()
    expect(page.locator(".source-article")).to_contain_text("write")
    expect(page.locator("#occurrences mark")).to_have_text(["ܐܟܬܒ"])

    page.get_by_role("link", name="Files").click()
    for content, expected in [("Texts", r"2\tܐܟܬܒ\tܟܬܒ\t.*Entry=8"), ("Dictionary", r"\tܣܦܪܐ\t.*scribe")]:
        with page.expect_download() as download:
            page.get_by_role("form", name=content).get_by_role("button", name="Download").click()
        assert re.search(expected, download.value.path().read_text(encoding="utf-8"))
