"""A draft made for a blind passage is its maker's alone until the work ends."""

import io
import zipfile

import pytest

from annotate.transfer.downloads import DOWNLOADS
from lexicon.models import Entry
from lexicon.selectors import lexemes

API = "/api/v1/projects/latin"
DRAFT = {"headword": "amatix", "gloss": "giveaway"}


def link_new(latin, client, form="amat", index=0, **fields):
    return latin.act(client, "link", tokens=[latin.token(form, index).pk], new_entry=DRAFT | fields)


def made_in_the_dictionary(latin, client):
    made = latin.act(client, "make_entry", **DRAFT)
    latin.act(client, "link", tokens=[latin.token("amat").pk], entry=made["result"]["entry"])
    return made


def downloads(client):
    for name, download in DOWNLOADS.items():
        if name in ("dictionary", "texts", "edition", "starter"):
            client.post(f"{API}/exports/", {"content": name, "format": download.formats[0].name})


def places_that_tell(latin, client, action):
    entry = action["result"]["entry"]
    addresses = [
        *(f"{API}/entries/{tail}" for tail in ("", "?q=amat", "?q=giveaway", f"{entry}/", f"{entry}/profile/")),
        *(f"/p/latin/dictionary/{tail}" for tail in ("", "?drafts", "?q=amat", f"{entry}/")),
        *(f"{root}/history/{tail}" for root in (API, "/p/latin") for tail in ("", f"?entry={entry}")),
        f"/p/latin/history/{action['id']}/",
        f"/api/v1/actions/{action['id']}/changes/",
        f"/api/v1/documents/{latin.document.pk}/tokens/",
        f"/p/latin/search/?entry={entry}",
        f"{API}/search/?headword=amat*",
        f"{API}/vocabulary/?document={latin.document.pk}",
        f"{API}/entries/{entry}/articles/",
        f"{API}/tokens/{latin.token('amat').pk}/parts/",
        f"/api/v1/documents/{latin.document.pk}/expressions/",
        *(export["url"] for export in client.get(f"{API}/exports/").json()["results"]),
    ]
    return {address for address in addresses if b"amatix" in unpacked(client.get(address).getvalue())}


def unpacked(content):
    if not content.startswith(b"PK"):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return b"".join(map(archive.read, archive.namelist()))


@pytest.mark.parametrize("make", [link_new, made_in_the_dictionary])
def test_no_one_else_finds_the_draft_anywhere_until_the_work_ends(latin, blind, run_jobs, make):
    action = make(latin, blind.anna)
    entry = action["result"]["entry"]
    latin.act(blind.anna, "edit_entry", entry=entry, pos="verb")
    downloads(blind.ben)
    run_jobs("imports")
    assert places_that_tell(latin, blind.ben, action) == places_that_tell(latin, blind.curator, action) == set()
    assert "amatix" not in [lexeme.headword for lexeme in lexemes(latin.project.dictionary)]
    for kind, fields in (("link", {"tokens": [latin.token("amat").pk]}), ("edit_entry", {"pos": "noun"})):
        assert latin.post(blind.ben, kind, entry=entry, **fields).status_code == 400
    own = {f"{API}/entries/?q=amat", f"{API}/entries/{entry}/", f"/p/latin/dictionary/{entry}/"}
    assert places_that_tell(latin, blind.anna, action) > own
    blind.hand_in()
    downloads(blind.ben)
    run_jobs("imports")
    told = places_that_tell(latin, blind.ben, action)
    assert told > own and sum("/exports/" in address for address in told) == 3


def test_its_maker_is_offered_it_again_and_can_reuse_it_but_only_in_blind_work(latin, blind):
    entry = link_new(latin, blind.anna, "librum")["result"]["entry"]
    assert blind.seen(blind.anna, "librum", 1)["suggestions"][0]["entry"] == entry
    link_new(latin, blind.anna, "librum", 1, reuse=True)
    assert blind.seen(blind.anna, "librum", 1)["links"][0]["entry"] == entry
    refused = latin.post(blind.anna, "link", tokens=[latin.token("est").pk], entry=entry)
    assert refused.status_code == 409 and "your draft" in refused.json()["detail"]


def test_no_undo_or_redo_brings_it_to_light(latin, blind):
    action = link_new(latin, blind.anna)
    undone = latin.undo(blind.anna, action).json()
    assert places_that_tell(latin, blind.ben, action) == set()
    latin.undo(blind.anna, undone)
    latin.act(blind.anna, "link", tokens=[latin.token("et").pk], entry=action["result"]["entry"])
    edit = latin.act(blind.anna, "edit_entry", entry=action["result"]["entry"], pos="verb")
    assert "amatix" not in latin.undo(blind.curator, edit).content.decode()
    assert Entry.objects.get(headword="amatix").status == "blind"


def test_the_same_draft_by_two_becomes_one_entry_with_both_glosses(latin, blind):
    link_new(latin, blind.anna, pos="verb")
    link_new(latin, blind.ben, gloss="adore")
    assert blind.seen(blind.ben, "amat")["links"][0]["gloss"] == "adore"
    link_new(latin, blind.ben, "et", pos="noun", gloss="another word")
    assert blind.hand_in()["result"]["agreed"] == 1
    entries = latin.project.dictionary.entries.live().filter(headword="amatix")
    assert {str(entry): entry.gloss for entry in entries} == {"amatix": "giveaway; adore", "amatix²": "another word"}
    assert latin.linked("amat") == ["amatix"]


def test_a_draft_that_another_has_used_stays_in_view(latin, blind):
    entry = latin.act(blind.anna, "make_entry", **DRAFT)["result"]["entry"]
    for client in (blind.ben, blind.anna):
        latin.act(client, "link", tokens=[latin.token("amat").pk], entry=entry)
    assert latin.entry("amatix").status == "draft"


def test_a_manager_who_links_blind_gets_no_backup(latin, blind):
    asked = {"content": "backup", "format": "zip"}
    assert latin.client("anna", "manager").post(f"{API}/exports/", asked).status_code == 409
    assert latin.client("manager").post(f"{API}/exports/", asked).status_code == 201
