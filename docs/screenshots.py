"""Make the pictures of the guide, by following it in Chromium on a new installation.

.venv/bin/python docs/screenshots.py      (after `./run test` has installed Playwright)
"""

import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
SAMPLE = ROOT / "annotate" / "transfer" / "sample"
PATIENCE_MS = 300_000
RELOAD_EVERY_MS = 8000


@contextmanager
def new_installation() -> Iterator[str]:
    """Yields the link that makes its first account."""
    with tempfile.TemporaryDirectory() as home:
        environment = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
        command = [sys.executable, ROOT / "manage.py", "serve", "--port", "0"]
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with subprocess.Popen(command, env={**environment, "HEADWORD_HOME": home}, text=True, **output) as server:
            try:
                links = (re.search(r"http://\S+/welcome/\S+", line) for line in server.stdout or ())
                yield next(link[0] for link in links if link)
            finally:
                server.send_signal(signal.SIGINT)
                server.communicate()


def take(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    page.screenshot(path=IMAGES / f"{name}.png")


def reload_until(page: Page, selector: str) -> None:
    for _ in range(PATIENCE_MS // RELOAD_EVERY_MS):
        page.wait_for_timeout(RELOAD_EVERY_MS)
        if page.locator(selector).count():
            return
        page.reload()
    raise TimeoutError(f"{page.url} never showed {selector}")


def open_section(page: Page, name: str) -> None:
    page.get_by_role("navigation", name="Project").get_by_role("link", name=name).click()


def import_files(page: Page) -> None:
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Name", exact=True).fill("Latin prose")
    page.get_by_role("button", name="Make the project").click()
    page.get_by_label("Choose files").set_input_files([SAMPLE / "dictionary.tsv", SAMPLE / "texts.conllu"])
    expect(page.get_by_role("button", name="Import")).to_be_visible()
    take(page, "import")
    page.get_by_role("button", name="Import").click()
    page.get_by_role("link", name="Go to the texts").click()
    reload_until(page, "text=was last retrained")


def link_words(page: Page) -> None:
    page.get_by_role("link", name="Start linking").click()
    page.locator(".word.open", has=page.get_by_text("Liber", exact=True)).first.click()
    expect(page.locator("#entry h3")).to_be_visible()
    take(page, "reader")
    open_section(page, "Review")
    reload_until(page, "a[href*='/review/forms/']")
    page.locator("a[href*='/review/forms/']").first.click()
    expect(page.locator("table.concordance").first).to_be_visible()
    take(page, "review")


def record_more(page: Page) -> None:
    change_records(page, "Grammar", "Senses")
    open_text(page, "De insula")
    reload_until(page, ".analysis .chance:not(:empty)")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("t")
    page.keyboard.type("nom sg")
    take(page, "grammar")
    page.keyboard.press("Escape")
    page.keyboard.press("v")
    take(page, "table")
    page.keyboard.press("v")
    change_records(page, "Grammar", "Senses", "Parts")
    open_text(page, "De libris servatis")
    page.locator(".word", has=page.get_by_text("malaque", exact=True)).first.click()
    page.keyboard.press("b")
    page.keyboard.type("mala|que\n")
    expect(page.locator(".proposal .part").first).to_contain_text("malu")
    page.keyboard.press("p")
    page.keyboard.press("n")
    page.keyboard.type("que")
    page.get_by_label("Gloss").fill("and")
    page.keyboard.press("Enter")
    expect(page.locator(".proposal")).to_contain_text("and")
    take(page, "parts")


def change_records(page: Page, *names: str) -> None:
    open_section(page, "Settings")
    page.get_by_role("link", name="Grammar, senses and parts").click()
    for name in names:
        page.get_by_role("checkbox", name=re.compile(f"^{name}")).click()
    page.get_by_role("button", name="Save what is recorded").click()
    expect(page.locator(".toast")).to_be_visible()


def open_text(page: Page, title: str) -> None:
    open_section(page, "Texts")
    page.get_by_role("link", name=title).first.click()
    expect(page.locator(".word[aria-selected=true]")).to_be_visible()


def study_and_export(page: Page) -> None:
    open_section(page, "Dictionary")
    page.get_by_role("searchbox").fill("book")
    page.keyboard.press("Enter")
    page.locator("a.headword", has_text="liber").first.click()
    expect(page.locator("#profile section").first).to_be_visible()
    take(page, "entry")
    page.get_by_role("link", name="Paradigm").click()
    reload_until(page, ".cell.predicted")
    take(page, "paradigm")
    open_section(page, "Files")
    page.get_by_role("heading", name="Export").evaluate("heading => heading.scrollIntoView()")
    take(page, "export")
    look_at_the_edition(page)


def look_at_the_edition(page: Page) -> None:
    open_section(page, "Dictionary")
    sources = page.url.split("?")[0] + "sources/"
    open_section(page, "Files")
    files = page.url
    page.goto(sources)
    page.get_by_role("button", name="Edit").first.click()
    page.get_by_role("dialog").get_by_role("checkbox").check()
    with page.expect_event("load"):
        page.get_by_role("dialog").get_by_role("button", name="Save").click()
    page.goto(files)
    with page.expect_download() as download, tempfile.TemporaryDirectory() as folder:
        page.locator("#edition").get_by_role("button", name="Download").click()
        shutil.unpack_archive(download.value.path(), folder, "zip")
        page.goto(next(Path(folder).glob("*/index.html")).as_uri())
        page.get_by_role("link", name="Epistula Liviae").click()
        page.get_by_role("link", name="1", exact=True).click()
        page.locator("[data-readings]").nth(12).click()
        take(page, "edition")
    page.goto(files)


def main() -> None:
    expect.set_options(timeout=PATIENCE_MS)
    with new_installation() as link, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        page = browser.new_page(viewport={"width": 1280, "height": 760})
        page.set_default_timeout(PATIENCE_MS)
        page.goto(link)
        page.get_by_label("User name").fill("scholar")
        password = secrets.token_urlsafe()
        for name in ("password1", "password2"):
            page.locator(f"[name={name}]").fill(password)
        page.keyboard.press("Enter")
        for chapter in (import_files, link_words, study_and_export, record_more):
            chapter(page)


if __name__ == "__main__":
    main()
