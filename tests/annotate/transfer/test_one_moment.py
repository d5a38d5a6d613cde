"""Every way out of a project reads one moment, and holds up no one."""

import io
import zipfile
from itertools import count

import pytest
from django.db.backends.utils import CursorWrapper

from annotate.grammar.models import StoredTagset
from annotate.transfer.downloads import DOWNLOADS
from tests.support.meanwhile import meanwhile

API = "/api/v1/projects/desk"


def unpacked(content):
    if not content.startswith(b"PK"):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != "manifest.json"}


def ways_out(desk, client, run_jobs):
    def download(name):
        asked = client.post(f"{API}/exports/", {"content": name, "format": DOWNLOADS[name].formats[0].name}).json()
        run_jobs("imports")
        return client.get(client.get(f"{API}/exports/{asked['id']}/").json()["url"]).getvalue()

    def command(*arguments):
        desk.run(*arguments, desk.folder / "out")
        return (desk.folder / "out").read_bytes()

    return {
        **{name: lambda name=name: download(name) for name in DOWNLOADS},
        "search": lambda: client.get(f"{API}/search/csv/?form=*").getvalue(),
        "vocabulary": lambda: client.get(f"{API}/vocabulary/csv/?document={desk.document.pk}").getvalue(),
        "export_corpus": lambda: command("export_corpus", "--to", "tei", "--out"),
        "export_dictionary": lambda: command("export_dictionary", "--to", "tsv", "--out"),
        "publish": lambda: command("publish"),
    }


@pytest.mark.django_db(transaction=True)
def test_work_done_during_an_export_is_not_in_it(desk, run_jobs, monkeypatch):
    desk.import_dictionary()
    desk.import_text()
    client, other, numbers = desk.client("manager"), desk.client("curator"), count()
    desk.act(client, "record", grammar=True)
    StoredTagset.objects.all().delete()  # An export that needs one must be able to make it.
    rex, token, execute = desk.entry("rex").pk, desk.token("librum").pk, CursorWrapper.execute

    def work():
        divided = desk.post(other, "split_sentence", token=token).status_code == 201
        divided or desk.act(other, "merge_sentences", token=token)
        desk.act(other, "edit_entry", entry=rex, headword=f"rex{'x' * next(numbers)}a")

    for name, export in ways_out(desk, client, run_jobs).items():
        before, interruptions = unpacked(export()), []

        def interrupted(cursor, sql, *rest, interruptions=interruptions):
            result = execute(cursor, sql, *rest)
            if "FROM django_migrations" in sql and not interruptions:  # The snapshot's moment has just been fixed.
                interruptions.append(meanwhile(work))
            return result

        with monkeypatch.context() as patch:
            patch.setattr(CursorWrapper, "execute", interrupted)
            assert unpacked(export()) == before and interruptions, name
        assert unpacked(export()) != before, name
