import io

import pytest
from django.core.management import call_command
from playwright.sync_api import expect

from tests.fixtures import Workshop
from tests.support import dictionaries as samples
from tests.support.accessibility import assert_accessible

LUKE = "# newdoc id = Luke\n# sent_id = 16:2\n1\tλόγον\tλόγος\t_\t_\t_\t_\t_\t_\t_\n\n"


@pytest.fixture
def greek(transactional_db, tmp_path):
    workshop = Workshop("greek", language="grc", records_senses=True)
    files = {
        "lexicon.xml": samples.GREEK.replace("a word</gloss>:", "a word</gloss>: " + "spoken or written, " * 100),
        "glosses.tsv": "headword\tgloss\nλογός\tstory\nλεγώ\tcount\nεἶπον\tsaid\nἕν\tone\n",
        "luke.conllu": LUKE,
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
        command = "import_corpus" if "luke" in name else "import_dictionary"
        call_command(command, "greek", str(tmp_path / name), stdout=io.StringIO())
    return workshop


def test_an_article_in_the_reader_and_a_word_typed_in_latin_letters(new_page, greek):
    page = new_page(greek.member("annotator", "annotator"))
    page.goto(f"{greek.project.documents.get().get_absolute_url()}?at=0")
    panel = page.locator("#entry")
    expect(panel).to_contain_text("A Small Greek Lexiconcites this passage")
    expect(panel).not_to_contain_text("spoken or written")
    panel.locator("summary").click()
    expect(panel).to_contain_text("spoken or written")
    panel.get_by_role("button", name="Choose sense 2.").click()
    expect(page.locator("#text")).to_contain_text("an account")
    assert_accessible(page)
    page.goto("/p/greek/dictionary/?q=λόγος")
    page.get_by_role("button", name="New entry").click()
    page.keyboard.type("nomos")
    expect(page.get_by_role("radio", name="νομος")).to_be_checked()
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("νομος")


def test_the_queue_and_the_sources(new_page, greek):
    page = new_page(greek.member("manager", "manager"))
    page.goto("/p/greek/dictionary/matches/")
    assert_accessible(page)
    page.get_by_role("button", name="a word; an account").click()
    expect(page.locator("#doubtful")).to_have_text("1")
    page.get_by_role("button", name="None: make it an entry").click()
    expect(page.get_by_text("No match is in doubt.")).to_be_visible()
    page.get_by_role("link", name="Sources").click()
    page.get_by_role("button", name="Move up").click()
    expect(page.locator(".source h2")).to_have_text(["glosses", "A Small Greek Lexicon"])
    page.get_by_role("button", name="Link to one on the web").click()
    page.get_by_role("button", name="Logeion").click()
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".source")).to_have_count(3)
    assert_accessible(page)
    page.goto(f"/p/greek/dictionary/{greek.entry('λόγος').pk}/")
    expect(page.locator(".source-name")).to_have_text(["glosses, under λογός", "A Small Greek Lexicon"])
    expect(page.get_by_role("link", name="Logeion")).to_have_attribute(
        "href", "https://logeion.uchicago.edu/%CE%BB%CF%8C%CE%B3%CE%BF%CF%82"
    )
    page.get_by_role("link", name="Lk 16:2").click()
    expect(page.locator("#text")).to_contain_text("λόγον")
