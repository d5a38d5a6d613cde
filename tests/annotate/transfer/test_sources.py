"""Several dictionaries in one project, and what their articles do on the page and in the suggestions."""

import io
from types import SimpleNamespace

import pytest
from django.core.management import call_command
from django.db import connection

from annotate.linking.suggestions import Knowledge, Occurrence, Overlay
from annotate.models import Project
from annotate.transfer import upgrading
from annotate.transfer.importing.imprints import said_by
from annotate.transfer.models import Import, Imprint
from formats.records import EntryRecord, SenseRecord
from lexicon import rendering
from lexicon.importing import NewEntry, add_pending_entries
from lexicon.models import Article, Entry, Source
from models_engine.linking.data import Candidate
from tests.support import dictionaries as samples

SECOND = "id\theadword\tgloss\nA\trēx\tmonarch\nB\tliber\ta book, a volume\nC\tlego\tto pick\nD\tmons\thill\n"
GOSPEL = "# newdoc id = Luke\n# sent_id = 16:2\n1\tλόγον\t_\t_\t_\t_\t_\t_\t_\t_\n2\tεἶπον\t_\t_\t_\t_\t_\t_\t_\t_\n\n"


def get(desk, path, role="manager", **query):
    return desk.client(role, role).get(f"/api/v1/projects/{desk.slug}/{path}", query).json()


def articles(desk, headword, **lookups):
    entry = desk.project.dictionary.entries.get(headword=headword, **lookups)
    return [article["source_name"] for article in get(desk, f"entries/{entry.pk}/articles/")["articles"]]


@pytest.fixture
def two(desk):
    desk.import_dictionary()
    desk.import_text()
    desk.said = desk.import_dictionary(SECOND, name="second.tsv")
    desk.manager = desk.client("manager", "manager")
    desk.first, desk.second = desk.project.dictionary.sources.all()
    return desk


def undo(desk, action):
    assert desk.manager.post(f"/api/v1/actions/{action['id']}/undo/").status_code == 201


def test_a_second_dictionary_adds_articles_and_only_what_matches_nothing_is_an_entry(two):
    assert (
        "gain an article from “second”: 2" in two.said and "wait for a curator under Dictionary, Matches: 1" in two.said
    )
    assert set(two.glosses()) == {"rex", "liber¹", "liber²", "lego¹", "lego²", "et", "que", "regina", "mons"}
    assert articles(two, "rex") == articles(two, "liber", homograph=1) == ["dictionary", "second"]
    assert (two.entry("rex").gloss, get(two, "entries/", q="monarch")["results"][0]["match"]) == ("king", "in second")
    two.import_text("1\tRegem\t_\t_\t_\t_\t_\t_\t_\tEntry=A\n\n", name="more.conllu")
    assert two.words()[-1] == "Regem=rex"


def test_with_add_every_record_is_an_entry(desk):
    desk.import_dictionary()
    desk.import_dictionary(SECOND, "--edition", "add", "--source", "Mine")
    assert (Entry.objects.count(), articles(desk, "rēx")) == (10, ["Mine"])


def test_a_curator_settles_a_doubtful_match_and_a_new_edition_keeps_that(two):
    (match,) = get(two, "matches/")["results"]
    assert [entry["gloss"] for entry in match["candidates"]] == ["read", "bequeath"]
    made = two.act(two.manager, "place_article", article=match["article"], entry=None)
    assert two.glosses()["lego³"] == "to pick"
    undo(two, made)
    two.act(two.manager, "place_article", article=match["article"], entry=match["candidates"][1]["id"])
    assert "A new edition" in two.import_dictionary(SECOND.replace("to pick", "to depute"), name="second.tsv")
    (shown,) = Article.objects.shown().filter(source=two.second, headword="lego")
    assert (shown.gloss, shown.entry.homograph, get(two, "matches/")["results"]) == ("to depute", 2, [])
    two.act(two.manager, "take_back_import", import_id=Import.objects.latest("pk").pk)
    assert Article.objects.shown().get(source=two.second, headword="lego").gloss == "to pick"


def test_dictionaries_that_share_ids_and_headwords_are_not_editions_of_one_another(desk):
    desk.import_dictionary(samples.GREEK, name="one.xml")
    desk.import_dictionary(samples.STRONGS_GREEK, name="other.xml")
    assert articles(desk, "λόγος") == ["A Small Greek Lexicon", "Strong’s Greek"]
    assert (desk.entry("λόγος").gloss, Entry.objects.count()) == ("a word; an account", 4)


@pytest.mark.parametrize("to", ["tsv", "tei", "lift", "ontolex"])
def test_our_own_export_of_several_sources_changes_nothing(desk, to):
    desk.import_dictionary(samples.GREEK, name="one.xml")
    desk.import_dictionary(samples.STRONGS_GREEK, name="other.xml")
    before, written = (desk.glosses(), set(Article.objects.shown())), desk.export_dictionary(to)
    assert to == "lift" or "of any length" in written
    desk.import_dictionary(written, name="export")
    assert (desk.glosses(), set(Article.objects.shown())) == before


def test_removing_a_source_touches_no_link_and_can_be_undone(two):
    words, glosses = two.words(), two.glosses()
    removed = two.act(two.manager, "remove_source", source=two.first.pk, with_entries=True)
    assert (two.words(), glosses.keys() - two.glosses().keys()) == (words, {"et", "liber²"})
    assert articles(two, "rex") == ["second"]
    undo(two, removed)
    assert (two.glosses(), articles(two, "rex")) == (glosses, ["dictionary", "second"])


def test_taking_back_a_second_dictionary_takes_its_source(two):
    two.act(two.manager, "take_back_import", import_id=Import.objects.latest("pk").pk)
    assert (articles(two, "rex"), "mons" in two.glosses(), get(two, "matches/")["results"]) == (
        ["dictionary"],
        False,
        [],
    )


def test_order_outside_dictionaries_and_merged_entries(two):
    two.act(two.manager, "order_sources", sources=[two.second.pk])
    assert articles(two, "rex") == ["second", "dictionary"]
    two.act(two.manager, "add_outside_source", name="Web", address="https://example.org/?q={headword}&n={id}")
    assert get(two, f"entries/{two.entry('rex').pk}/articles/")["outside"] == [
        {"name": "Web", "url": "https://example.org/?q=rex&n=1"}
    ]
    for address in ("javascript:alert({id})", "https://{headword}.org/", "https://example.org/"):
        assert two.post(two.manager, "add_outside_source", name="Bad", address=address).status_code == 400
    two.act(two.manager, "merge_entries", entry=two.entry("mons").pk, into=two.entry("et").pk)
    assert articles(two, "et") == ["second", "dictionary"]


def test_outsiders_do_not_read_a_source_that_is_not_publishable(two, client):
    Project.objects.update(is_public=True)
    two.act(two.manager, "edit_source", source=two.second.pk, is_publishable=True)
    entry, hidden = f"/api/v1/projects/desk/entries/{two.entry('rex').pk}/", two.first.articles.get(headword="rex")
    assert [article["source_name"] for article in client.get(f"{entry}articles/").json()["articles"]] == ["second"]
    assert client.get(entry).json()["senses"] == []
    assert client.get(f"/api/v1/projects/desk/articles/{hidden.pk}/").status_code == 404


def test_a_backup_carries_sources_and_their_history(two, tmp_path):
    two.act(two.manager, "edit_source", source=two.second.pk, credit="Somebody’s")
    two.run("backup", tmp_path / "backup.zip")
    call_command("restore", str(tmp_path / "backup.zip"), "--as", "copy", stdout=io.StringIO())
    copied = Source.objects.filter(dictionary__project__slug="copy")
    assert [(source.credit, source.articles.count()) for source in copied] == [("", 6), ("Somebody’s", 4)]


def test_the_short_gloss_is_the_first_meaning_until_a_scholar_chooses_one(two):
    rex = two.entry("rex")
    chosen = two.act(two.manager, "edit_entry", entry=rex.pk, short_gloss="ruler", tags="Gender=Masc")
    (link,) = get(two, "entries/", q="ruler")["results"]
    assert (link["short_gloss"], link["gloss"], "\truler" in two.export_dictionary()) == ("ruler", "ruler; king", True)
    undo(two, chosen)
    assert (two.entry("rex").short_gloss, two.entry("rex").tags) == ("king", "")


def test_references_and_citations_lead_somewhere_and_no_markup_gets_through(desk):
    desk.import_dictionary(samples.GREEK, name="greek.xml")
    desk.import_dictionary(samples.LATIN, name="latin.xml")
    desk.import_text(GOSPEL, name="luke.conllu")
    token = desk.token("λόγον")
    (article,) = get(desk, f"entries/{desk.entry('λόγος').pk}/articles/", token=token.pk)["articles"]
    passage = f"/p/desk/passage/{token.sentence_id}/"
    assert (
        article["cites_here"] and f'<a href="{passage}"><cite class="lex-citation in-view">Lk 16:2' in article["html"]
    )
    assert (
        f'href="/p/desk/dictionary/{desk.entry("λέγω").pk}/"' in article["html"] and article["html"].count("<a ") == 2
    )
    assert desk.client().get(passage).url.endswith("?at=0")
    page = desk.client().get(f"/p/desk/dictionary/{desk.entry('regina').pk}/").content.decode()
    assert "a queen</b> &lt;script&gt;" in page


def test_a_citation_counts_for_the_entry_and_the_sense_and_a_pointer_suggests_its_target(desk):
    desk.import_dictionary(samples.GREEK, name="greek.xml")
    desk.import_text(GOSPEL, name="luke.conllu")
    desk.project.records_senses = True
    words = [Occurrence(desk.token(form).pk, form, form) for form in ("λόγον", "εἶπον")]
    logos, lego, eipon = (str(desk.entry(headword).pk) for headword in ("λόγος", "λέγω", "εἶπον"))
    ranked = {
        words[0]: [Candidate(lego, "λέγω", 0.8), Candidate(logos, "λόγος", 0.2)],
        words[1]: [Candidate(eipon, "εἶπον", 0.9)],
    }
    noun, verb = Overlay(desk.project, ranked, Knowledge(10**9, 10**9)).suggestions([words], ranked).values()
    assert (noun[0]["headword"], noun[0]["sense_gloss"], noun[0]["reason"]) == (
        "λόγος",
        "an account",
        "its article cites this passage",
    )
    assert sum(each["p"] for each in noun) == pytest.approx(1)
    assert [each["headword"] for each in verb] == ["λέγω", "εἶπον"]


def test_a_long_article_comes_as_an_outline_whose_senses_are_fetched_one_by_one(desk):
    desk.import_dictionary(samples.LATIN.replace("Of bees,", "Of bees, and much else. " * 100), name="latin.xml")
    (article,) = get(desk, f"entries/{desk.entry('rex').pk}/articles/", brief=True)["articles"]
    assert "the queen" in article["html"] and "much else" not in article["html"]
    assert len(get(desk, f"articles/{article['id']}/", part=2)["html"]) > rendering.LONG_ARTICLE


def test_a_project_of_the_first_release_gains_articles_and_keeps_ids_links_and_edits(desk):
    """As that release stored them: italic senses lost, and Beta Code converted without a note of it."""
    markup = '<entryFree key="{0}"><orth lang="greek">{0}</orth>, old, '
    markup += '<sense id="s"><hi rend="ital">{1}</hi>.</sense></entryFree>'
    for pk, (key, headword, gloss) in enumerate([("lo/gos", "λόγος", "word"), ("e)/pos", "ἔπος", "tale")], 900):
        record = EntryRecord(
            headword, f"n{pk}", senses=[SenseRecord(id="s")], source={"tei": markup.format(key, gloss)}
        )
        add_pending_entries(desk.project.dictionary, [NewEntry(pk, record.id, record)])
        Imprint.objects.create(entry_id=pk, said=said_by(record))
    Entry.objects.update(status="approved")
    desk.import_text("λόγον")
    manager, sense = desk.client("manager", "manager"), desk.entry("λόγος").senses.get().pk
    desk.link(manager, "λόγον", "λόγος", sense=sense)
    edit = desk.act(manager, "edit_entry", entry=901, senses=[{"gloss": "epic"}])
    for _ in range(2):
        upgrading.after_migrating(using=connection.alias)
    assert (desk.glosses(), desk.token("λόγον").links.get().sense_id) == ({"λόγος": "word", "ἔπος": "epic"}, sense)
    (article,) = get(desk, "entries/901/articles/")["articles"]
    assert "ἔπος</bdi>, old," in article["html"] and not article["has_the_entrys_senses"]
    undo(SimpleNamespace(manager=manager), edit)


def test_a_lemma_bank_keeps_its_ids_and_borrows_the_glosses_of_a_dictionary(desk):
    desk.import_dictionary("id\theadword\nL1\trex\nL2\tlex\n", name="bank.tsv")
    desk.import_dictionary("id\theadword\tgloss\n1\trex\tking\n2\tlex\tlaw\n")
    manager = desk.client("manager", "manager")
    desk.act(manager, "edit_entry", entry=desk.entry("rex").pk, pos="noun")
    assert (desk.glosses(), desk.entry("rex").source_id) == ({"rex": "king", "lex": "law"}, "L1")
    refused = desk.post(manager, "take_back_import", import_id=Import.objects.earliest("pk").pk)
    assert "2 of its entries have been used" in refused.json()["detail"]
    desk.act(manager, "remove_source", source=Source.objects.last().pk)
    assert desk.glosses() == {"rex": "", "lex": ""}
