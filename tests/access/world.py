"""A project with one of everything that an address or a body can name."""

from contextlib import contextmanager
from urllib.parse import urlencode

from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from rest_framework.test import APIClient

from annotate.log.recorder import recording
from annotate.transfer.models import Import
from formats.records import EntryRecord
from lexicon.articles import NewArticle, add_articles
from tests.fixtures import LATIN, LATIN_ENTRIES, Workshop

ROLES = ["reader", "annotator", "curator", "manager"]


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class World(Workshop):
    """Its members are named after the project and their role: "own-curator"."""

    def __init__(self, slug):
        super().__init__(slug, language="la")
        self.add_entries(LATIN_ENTRIES)
        self.add_text(LATIN)
        self.clients = {role: self.client(self.name(role), role) for role in ROLES}
        manager, self.people = self.clients["manager"], [self.name("curator"), self.name("manager")]
        self.ids = {form: self.token(form).pk for form in ("Rex", "legit", "Regina", "amat", "regis")}
        self.ids |= {headword: self.entry(headword).pk for headword in ("lego", "amo", "sum")}
        self.sense = self.entry("lego").senses.first().pk
        self.action = self.link(self.clients["annotator"], "legit", "lego", sense=self.sense)["id"]
        self.note = self.act(manager, "note", token=self.ids["Rex"], text="A note.")["result"]["note"]
        self.phrase = {"tokens": [self.ids["Regina"], self.ids["amat"]], "entry": self.ids["lego"]}
        self.expression = self.act(manager, "link_expression", **self.phrase)["result"]["expression"]
        self.assignment = self._assign(first="1:3", last="1:3")
        self.disputed = self._assign(first="1:4", last="1:4", blind=True)
        self.link(manager, "regis", "rex", tags="Case=Gen")
        self.binned = self.add_text(["Rex amat ."], "Deleta").pk
        self.act(manager, "delete_text", document=self.binned)
        with recording(self.project, None, "import") as log:
            self.imported = Import.objects.create(action=log.action).pk
        self.entry("rex").forms.create(kind="table", form="regis", key="regis", tags="Case=Gen")
        self.act(manager, "end_assignment", assignment=self.disputed)
        invitation = manager.post(f"/api/v1/projects/{slug}/invitations/", {"role": "reader"}).json()
        self.project.font.save("font.woff2", ContentFile(b"wOF2"))
        upload = {"files": [SimpleUploadedFile("text.txt", b"Rex legit.")]}
        tables = {"file": SimpleUploadedFile("tables.tsv", b"amo\tamat\tV;3;SG\n")}
        self.source = self.project.dictionary.sources.create(name="Glossary", format="tsv").pk
        (self.article,) = add_articles([NewArticle(self.source, self.ids["sum"], "shown", EntryRecord("sum"), False)])
        self.address = {
            "article_id": self.article,
            "sentence_id": self.token("Rex").sentence_id,
            "upload_id": manager.post(f"/api/v1/projects/{slug}/uploads/", upload, "multipart").json()["id"],
            "job_id": manager.post(f"/api/v1/projects/{slug}/tables/", tables, "multipart").json()["id"],
            "export_id": self.export_by(self.name("manager")),
            "slug": slug,
            "import_id": self.imported,
            "action_id": self.action,
            "assignment_id": self.disputed,
            "document_id": self.document.pk,
            "entry_id": self.ids["lego"],
            "form_id": self.token("Rex").form_id,
            "invitation_id": invitation["id"],
            "token_id": self.ids["Rex"],
            "secret": invitation["url"].split("/")[-2],
        }

    def name(self, role):
        return f"{self.slug}-{role}"

    def export_by(self, name, content="texts"):
        export = self.project.exports.create(author=User.objects.filter(username=name).first(), content=content)
        export.file.save("export.txt", ContentFile(b"Rex"))
        return export.pk

    def _assign(self, **passage):
        done = self.act(self.clients["manager"], "assign", document=self.document.pk, people=self.people, **passage)
        return done["result"]["assignment"]

    def query(self, route):
        """What a route needs after its address in order to do its real work."""
        word = {"token": self.ids["legit"]}
        needs = {"api-entry-senses": word, "history": word, "api-history": word, "api-entries": {"q": "lego"}}
        needs |= {"api-analyses": {"form": "legit"}, "api-inflections": {"lemma": "lego"}}
        needs |= {route: {"document": self.address["document_id"]}} if "vocabulary" in route else {}
        return urlencode({"form": "legit"} if "search" in route else needs.get(route, {}))

    def actions(self):
        """Each kind, its least role, and bodies that the manager may send, with every id that it can hold."""
        ids, word = self.ids, self.ids["Regina"]
        link = {"entry": ids["lego"], "sense": self.sense}
        links, replaces = {**link, "also": [link]}, {"replaces": [self.action]}
        assignment, linked = {"assignment": self.assignment}, {"entry": ids["lego"], "token": ids["legit"]}
        document = {"document": self.address["document_id"]}
        sequence = {"sense": self.sense} | {f"word{number}_entry": ids["amo"] for number in (2, 3, 4)}
        return [
            ("link", "annotator", {"tokens": [word], **links, **replaces}),
            ("link_each", "annotator", {"items": [{"tokens": [word], **links}], **replaces}),
            ("skip", "annotator", {"tokens": [word], **replaces}),
            ("unlink", "annotator", {"tokens": [ids["legit"]], **replaces}),
            ("rewrite_token", "annotator", {"token": word, "forms": ["Re", "gina"]}),
            ("merge_tokens", "annotator", {"token": word}),
            ("split_sentence", "annotator", {"token": ids["amat"]}),
            ("merge_sentences", "annotator", {"token": word}),
            ("set_reference", "annotator", {"token": word, "reference": "2:1"}),
            ("note", "annotator", {"token": word, "text": "Another."}),
            ("remove_note", "annotator", {"note": self.note}),
            ("make_entry", "annotator", {"headword": "rego"}),
            (
                "edit_entry",
                "annotator",
                {"entry": ids["lego"], "main_entry": ids["amo"], "senses": [{"id": self.sense}]},
            ),
            ("pin_example", "annotator", linked),
            ("approve_entries", "curator", {"entries": [ids["amo"]], "approved": False}),
            ("remove_entry", "curator", {"entry": ids["amo"]}),
            ("merge_entries", "curator", {"entry": ids["amo"], "into": ids["sum"]}),
            (
                "split_entry",
                "curator",
                {"entry": ids["lego"], "into": ids["amo"], "tokens": [ids["legit"]], "senses": [self.sense]},
            ),
            ("edit_source", "manager", {"source": self.source, "name": "Words"}),
            ("add_outside_source", "manager", {"name": "Elsewhere", "address": "https://example.org/{headword}"}),
            ("order_sources", "manager", {"sources": [self.source]}),
            ("remove_source", "manager", {"source": self.source}),
            ("place_article", "curator", {"article": self.article, "entry": ids["amo"]}),
            ("accept_sure", "annotator", {**document, "except_forms": [self.address["form_id"]]}),
            ("give_sense", "annotator", {"tokens": [ids["legit"]], "sense": self.sense}),
            ("translate", "curator", {"token": word, "text": "The queen."}),
            ("remove_translation", "manager", document),
            ("dismiss_doubt", "annotator", linked),
            ("set_role", "manager", {"user": self.name("reader"), "role": "curator"}),
            ("remove_member", "manager", {"user": self.name("reader")}),
            ("assign", "curator", {**document, "people": self.people}),
            ("hand_in", "annotator", assignment),
            ("resume_assignment", "annotator", assignment),
            ("end_assignment", "curator", assignment),
            ("withdraw_assignment", "curator", assignment),
            ("settle", "curator", {"assignment": self.disputed, "tokens": [ids["regis"]], "link": links, **replaces}),
            ("revert", "curator", {"author": self.name("annotator")}),
            ("correct_cell", "annotator", {"entry": ids["amo"], "tags": "V;3;SG", "form": "amat"}),
            ("inflect_like", "annotator", {"entry": ids["amo"], "like": ids["lego"]}),
            ("link_group", "annotator", {"forms": [self.address["form_id"]], **links}),
            ("set_roots", "annotator", {"roots": [{"entry": ids["amo"], "root": "am"}]}),
            ("guide_morphology", "curator", {"prefixes": "in"}),
            ("record", "manager", {"grammar": True}),
            ("edit_tagset", "manager", {"tagset": {"parts_of_speech": [{"value": "N", "takes": []}], "features": []}}),
            ("start_tagset", "manager", {"scheme": "unimorph"}),
            ("rename_tag", "manager", {"feature": "Case", "value": "Gen", "to": "G"}),
            ("mend_grammar", "curator", {"entry": ids["lego"], "pos": "NOUN"}),
            ("keep_grammar", "curator", {"entry": ids["lego"]}),
            ("link_expression", "annotator", self.phrase),
            ("unlink_expression", "annotator", {"expression": self.expression}),
            ("describe_edition", "manager", {"licence": "CC BY 4.0"}),
            ("remove_tables", "manager", {}),
            ("settings", "manager", {"uses_roots": True}),
            ("rename_text", "manager", {**document, "title": "Fabula"}),
            ("delete_text", "manager", document),
            ("restore_text", "manager", {"document": self.binned}),
            ("take_back_import", "manager", {"import_id": self.imported}),
            ("purge_text", "manager", {"document": self.binned}),
            ("link_found", "annotator", {"search": sequence, "entry": ids["amo"]}),
            ("link_found", "annotator", {"tokens": [word], "entry": ids["amo"]}),
            ("link_found", "annotator", {"search": {"entry": ids["lego"], **document}, "entry": ids["amo"]}),
        ]


def signed_in(user, **options):
    client = APIClient(**options)
    client.force_login(user)
    return client
