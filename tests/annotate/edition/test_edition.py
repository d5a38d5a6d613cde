import zipfile
from urllib.parse import unquote

import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st
from lxml import html
from playwright.sync_api import expect

from annotate.edition import addresses, entries
from annotate.models import Token
from tests.fixtures import Workshop
from tests.support.accessibility import assert_accessible


@pytest.fixture
def publish(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(addresses, "TOKENS_ON_A_PAGE", 8)
    monkeypatch.setattr(entries, "LINES_ON_A_PAGE", 1)

    def publish(slug, *options):
        folder = tmp_path_factory.mktemp("edition")
        call_command("publish", slug, str(folder / "edition.zip"), *options)
        with zipfile.ZipFile(folder / "edition.zip") as archive:
            assert {member.external_attr >> 16 & 0o777 for member in archive.infolist()} == {0o644}
            archive.extractall(folder)
        return folder / slug

    return publish


def pages_of(folder):
    return {path.name: html.fromstring(path.read_text(encoding="utf-8")) for path in folder.glob("*.html")}


@pytest.fixture
def linked(latin):
    client = latin.client()
    latin.act(client, "link", tokens=[token.pk for token in latin.tokens("legit")], entry=latin.entry("lego").pk)
    latin.act(client, "rewrite_token", token=latin.token("Rex").pk, forms=["<b>Rex"])
    latin.act(
        client, "link", tokens=[latin.token("<b>Rex").pk], new_entry={"headword": '"><i>', "gloss": "</script><u>"}
    )
    latin.act(latin.client("manager"), "describe_edition", editors="<i>The editors", credits="<b>", licence="<u>")
    return latin


def test_every_link_of_the_edition_leads_to_a_page_and_a_place_in_it(linked, publish):
    pages = pages_of(publish("latin"))
    for own, page in pages.items():
        for name, _, place in (address.partition("#") for address in page.xpath("//a/@href")):
            assert pages[name or own].xpath("//*[@id=$place]", place=unquote(place)) if place else name in pages
    assert "text-fabula-1.html#1:2/6" in pages[f"entry-{linked.entry('lego').source_id}-2.html"].xpath("//a/@href")
    assert not [page for page in pages.values() if page.xpath("//b | //i | //u")]


def test_an_edition_can_leave_out_links_accepted_unseen(linked, publish):
    Token.objects.filter(pk=linked.token("legit").pk).update(origin="unseen")
    assert pages_of(publish("latin"))["text-fabula-1.html"].xpath("//a[@class='unseen']/text()") == ["legit"]
    without = pages_of(publish("latin", "--without-unseen"))["text-fabula-1.html"]
    assert without.xpath("//a[@data-readings]/text()") == ["<b>Rex", "legit"]


def test_only_a_dictionary_that_is_marked_as_publishable_goes_in(transactional_db, publish, tmp_path, capsys):
    shop, file = Workshop("greek"), tmp_path / "lexicon.tsv"
    file.write_text("id\theadword\tgloss\ng1\tλόγος\tutterance\ng2\tθεός\tdeity\n", encoding="utf-8")
    call_command("import_dictionary", "greek", str(file))
    shop.add_text(["ὁ λόγος ."])
    shop.link(shop.client(), "λόγος", "λόγος")

    def words():
        text = "".join(path.read_text(encoding="utf-8") for path in publish("greek").iterdir())
        return [word for word in ("entry-g1", "utterance", "θεός", "deity") if word in text]

    assert words() == ["entry-g1"]
    assert "no manager has marked it as publishable" in capsys.readouterr().err
    shop.act(
        shop.client("manager"), "edit_source", source=shop.project.dictionary.sources.get().pk, is_publishable=True
    )
    assert words() == ["entry-g1", "utterance", "θεός", "deity"]


def test_addresses_outlive_a_restore(linked, publish, tmp_path):
    call_command("backup", "latin", str(tmp_path / "backup.zip"))
    call_command("restore", str(tmp_path / "backup.zip"), "--as", "again")
    first, second = (
        {name: page.xpath("//@id | //a/@href") for name, page in pages_of(publish(slug)).items()}
        for slug in ("latin", "again")
    )
    assert first == second


@given(st.lists(st.one_of(st.text(max_size=50), st.sampled_from(["a", "A", "a b", "a-b", "a~2", "../a"]))))
def test_every_name_has_a_file_of_its_own_on_any_system(names):
    stems = list(addresses.file_stems("text", names))
    assert len(set(stems)) == len(names)
    assert set("".join(stem.removeprefix("text-") for stem in stems)) <= set("abcdefghijklmnopqrstuvwxyz0123456789_~")


def test_a_reader_on_a_phone_follows_a_citation_taps_a_word_and_searches(syriac, publish, new_page, console):
    console.allow("style.css")  # The check of accessibility tries to fetch it, which a page on a disk may not.
    client, manager = syriac.client(), syriac.client("manager")
    syriac.act(manager, "rename_text", document=syriac.document.pk, title="Text")
    syriac.link(client, "ܠܡܠܟܐ", "ܡܠܟܐ", 1, tags="Gender=Masc|Number=Sing")
    syriac.act(manager, "translate", token=syriac.token("ܠܡܠܟܐ").pk, text="And they wrote to the king.")
    page = new_page(syriac.member("manager", "manager"))
    page.goto("/p/syriac/edition/")
    page.get_by_label("Address").fill("https://example.org/letters")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Changed the title page")).to_be_visible()

    folder = publish("syriac")
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto((folder / "text-text.html").as_uri() + "#1:2")
    expect(page.locator(".passage:target")).to_contain_text("And they wrote to the king.")
    page.get_by_role("link", name="ܠܡܠܟܐ").click()
    expect(page.locator(".word-card")).to_contain_text("ܡܠܟܐ¹ kingnoun, sg. masc.")
    page.get_by_label("Cite 1:2").click()
    expect(page.locator(".word-card")).to_contain_text("https://example.org/letters/text-text.html#1:2")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert_accessible(page)
    page.get_by_role("link", name="Search").click()
    page.get_by_role("searchbox").fill("ܠܡܰܠܟ")
    page.get_by_role("link", name="ܡܠܟܐ¹").click()
    expect(page.locator(".concordance mark")).to_have_text("ܠܡܠܟܐ")
