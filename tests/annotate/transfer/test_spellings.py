import pytest
from django.core.management import call_command

from annotate.models import Form
from annotate.projects import create_project
from annotate.transfer.rekeying import is_outdated
from formats.languages import LANGUAGES
from lexicon.models import Dictionary, Entry
from lexicon.search import search_entries
from tests.fixtures import Workshop


def found(workshop, query):
    matches = search_entries(Dictionary.objects.get(project=workshop.project), query)
    return [match.entry.headword for match in matches if match.how == "headword"]


def test_the_upgrade_rebuilds_keys_and_keeps_words_and_links(desk):
    desk.project.dictionary.folding_rules = {"version": 1, "replacements": [["v", "u"]]}
    desk.project.dictionary.save()
    desk.project = type(desk.project).objects.get(pk=desk.project.pk)
    desk.add_entry("ſervus")
    desk.add_text(["ſer[v]us"])
    desk.link(desk.client(), "ſer[v]us", "ſervus")
    Dictionary.objects.update(folding_rules={"replacements": [["v", "u"]]})
    assert (Form.objects.get().key, found(desk, "seruus")) == ("ſer[u]us", [])
    call_command("migrate", verbosity=0)
    assert (Form.objects.get().key, Entry.objects.get().key, found(desk, "seruus")) == ("seruus", "seruus", ["ſervus"])
    assert desk.words() == ["ſer[v]us=ſervus"]
    assert not is_outdated(type(desk.project).objects.get(pk=desk.project.pk))


def test_case_follows_the_projects_language(db, run_jobs):
    workshop = Workshop("words")
    workshop.add_entries([("ılık",), ("ilik",)])
    assert found(workshop, "ILIK") == ["ilik"]
    workshop.act(workshop.client("manager"), "settings", language="tr")
    run_jobs("imports")
    assert (found(workshop, "ILIK"), found(workshop, "İLİK")) == (["ılık"], ["ilik"])


def test_a_languages_usual_rules_are_taken_only_if_asked(db):
    assert create_project("a", language="la").dictionary.key("Jove") == "jove"
    assert create_project("b", language="la", usual_spelling=True).dictionary.key("Jove") == "ioue"


@pytest.mark.parametrize("language", [each for each in LANGUAGES if each.alphabet], ids=lambda each: each.codes)
def test_a_proposed_alphabet_sorts_in_its_own_order(db, language):
    alphabet = create_project("a", language=language.codes.split()[0], usual_spelling=True).dictionary.alphabet
    keys = [alphabet.sort_key(group.split("/")[0]) for group in language.alphabet.split()]
    assert keys == sorted(set(keys))


def test_choosing_a_language_proposes_its_rules(new_page, admin_user):
    expect = pytest.importorskip("playwright.sync_api").expect
    page = new_page(admin_user)
    page.goto("/")
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Name", exact=True).fill("Fables")
    page.get_by_label("Language").fill("la")
    expect(page.locator("#proposal")).to_contain_text("j=i v=u")
    page.get_by_role("button", name="Make the project").click()
    page.wait_for_url("/p/fables/files/")
    assert Dictionary.objects.get().key("Jove") == "ioue"
    page.goto("/p/fables/settings/")
    expect(page.locator("#proposal")).to_be_hidden()
    page.get_by_label("Language").fill("tr")
    page.get_by_role("button", name="Use these").click()
    page.get_by_role("button", name="Save the settings").click()
    expect(page.get_by_text("The settings are saved.")).to_be_visible()
    assert Dictionary.objects.get().key("IŞIK") == "ışık"
