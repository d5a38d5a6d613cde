"""The main job in Firefox, from the first account to an export."""

import re

from tests.browser.test_main_job import DICTIONARY, TEXT
from tests.fixtures import PASSWORD
from tests.support import wait_until
from tests.support.firefox import ENTER

CURRENT = "//*[contains(@class, 'word') and @aria-selected='true']"


def test_the_main_job_in_firefox(installation, firefox):
    def is_at(form):
        firefox.find(f"{CURRENT}//*[contains(@class, 'form')]/bdi[. = '{form}']")

    server = installation.serve("web")
    installation.start("worker", "imports")
    firefox.go(server.wait_for(r"http://\S+/welcome/\S+")[0])
    for name, text in {"username": "scholar", "password1": PASSWORD, "password2": PASSWORD + ENTER}.items():
        firefox.fill(f"//input[@name='{name}']", text)
    firefox.click("New project")
    firefox.fill("//input[@name='name']", "Letters")
    firefox.click("Make the project")
    files = {installation.folder / "dictionary.tsv": DICTIONARY, installation.folder / "letter.txt": TEXT}
    for path, text in files.items():
        path.write_text(text, encoding="utf-8")
    firefox.fill("//input[@type='file']", "\n".join(map(str, files)))
    for button in ("Import", "Go to the texts", "Start linking"):
        firefox.click(button)

    is_at("ܡܠܟܐ")
    assert firefox.evaluate("getComputedStyle(document.querySelector('.word[aria-selected=true]')).boxShadow") != "none"
    firefox.find("//*[contains(@class, 'candidate') and contains(., 'king')]")
    firefox.press(ENTER)
    is_at("ܐܟܬܒ")
    firefox.press("/")
    firefox.fill("//dialog//input[@role='combobox']", "write")
    firefox.find("//dialog//*[@aria-busy='false']/*[1][contains(., 'ܟܬܒ') and contains(., 'write')]")
    firefox.press(ENTER)
    is_at("ܐܓܪܬܐ")
    firefox.press("1")
    is_at("ܠܐܕܝ")
    firefox.press("x")
    is_at("ܣܦܪܐ")
    firefox.press("u")
    is_at("ܠܐܕܝ")
    firefox.find("//*[@id='save-state'][. = 'saved ✓']")

    tabs = firefox.evaluate("[...document.querySelectorAll('nav[aria-label=Project] a')].map((tab) => tab.href)")
    assert len(tabs) > 5
    for tab in tabs:
        firefox.go(tab)
        firefox.find("//main")
    firefox.click("Files")
    firefox.click("Download")

    def exported():
        return "".join(path.read_text(encoding="utf-8") for path in firefox.downloads.glob("*.conllu"))

    assert re.search(r"2\tܐܟܬܒ\tܟܬܒ\t.*Entry=8", wait_until(exported, "the download"))
    assert firefox.errors(installation.url) == []
