"""What all the pages of one edition share: the archive, the addresses, and the links that it shows."""

import json
import stat
import time
import zipfile
from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef
from django.template.loader import render_to_string

from annotate.edition.addresses import Text, file_stems
from annotate.edition.models import colophon_of
from annotate.expressions.models import Expression
from annotate.grammar.models import StoredTagset
from annotate.grammar.stored import learned_from_links
from annotate.models import Document, Link, Project
from annotate.models.texts import TRUSTED
from lexicon.models import Article, Entry
from models_engine.tagsets import schemes
from models_engine.tagsets.tagset import Tagset

_READABLE_BY_A_WEB_SERVER = (stat.S_IFREG | 0o644) << 16


class Site:
    def __init__(self, project: Project, archive: zipfile.ZipFile, *, unseen: bool) -> None:
        self.project, self._archive = project, archive
        self.colophon, self.tagset = colophon_of(project), _tagset(project)
        self.links = Link.objects.filter(token__document__ready=True)
        if not unseen:
            self.links = self.links.filter(token__origin__in=TRUSTED)
        documents = list(Document.objects.of(project).defer("source"))
        stems = file_stems("text", (document.title for document in documents))
        self.texts = {document.pk: Text(document, stem) for document, stem in zip(documents, stems, strict=True)}
        rows = self._entries()
        by_age = sorted(rows)
        stem_of = dict(zip(dict(by_age), file_stems("entry", (name for _, name in by_age)), strict=True))
        self.entry_stems = {pk: stem_of[pk] for pk, _ in rows}
        """In the dictionary's order."""

    def _entries(self) -> Sequence[tuple[int, str]]:
        """Of a dictionary that may not be published, only the headwords that the texts use."""
        withheld = Article.objects.filter(entry=OuterRef("pk"), record__isnull=True, source__is_publishable=False)
        linked = self.links.filter(entry=OuterRef("pk"))
        in_expression = Expression.objects.of(self.project).filter(entry=OuterRef("pk"))
        entries = Entry.objects.filter(dictionary=self.project.dictionary_id).live()
        shown = entries.filter(~Exists(withheld) | Exists(linked) | Exists(in_expression))
        return list(shown.order_by("sort_key", "homograph", "pk").values_list("pk", "source_id"))

    def entry_address(self, entry: int) -> str:
        """Empty for one that is not in the edition."""
        return f"{self.entry_stems[entry]}.html" if entry in self.entry_stems else ""

    def write_page(self, file: str, template: str, **context: Any) -> None:
        shared = {"project": self.project, "colophon": self.colophon, "file": file}
        self.write(file, render_to_string(f"edition/{template}.html", shared | context))

    def write_data(self, file: str, name: str, data: object) -> None:
        """As a script, since a page that is opened from a disk may not fetch anything else."""
        self.write(file, f"globalThis.{name} = {json.dumps(data, ensure_ascii=False, separators=(',', ':'))};\n")

    def write(self, file: str, content: str | bytes) -> None:
        member = zipfile.ZipInfo(f"{self.project.slug}/{file}", time.localtime()[:6])
        member.external_attr = _READABLE_BY_A_WEB_SERVER
        self._archive.writestr(member, content, self._archive.compression)


def _tagset(project: Project) -> Tagset:
    """One that is not stored yet is not stored now, as an export may not write."""
    stored = StoredTagset.objects.filter(project=project).first()
    return Tagset(stored.content if stored else learned_from_links(project) or schemes.universal_dependencies())
