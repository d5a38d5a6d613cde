"""A reading edition: a zip of static pages in which each word leads to its entry, and each entry to its concordance."""

import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import IO, Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from annotate.corpus.concordance import concordance_lines
from annotate.dictionary.senses import numbered
from annotate.models import Document, Link, Origin, Project, Token
from annotate.models.texts import TRUSTED
from db.database import chunks
from lexicon.content import read_contents
from lexicon.models import Entry

TOKENS_ON_A_PAGE = 2000
LINES_ON_A_PAGE = 500
ENTRIES_ON_A_PAGE = 500
_STYLES = ("css/base.css", "css/components.css", "dictionary/dictionary.css", "dictionary/edition.css")


def write_edition(
    project: Project, stream: IO[bytes], *, unseen: bool = True, report: Callable[[float], object] = lambda _: None
) -> None:
    """Without `unseen`, words whose links were accepted unseen stand as plain text."""
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        edition = _Edition(project, archive, unseen=unseen)
        documents = list(Document.objects.of(project).defer("source"))
        entries = project.dictionary.entries.live().order_by("sort_key", "homograph", "pk")
        entry_ids = list(entries.values_list("pk", flat=True))
        edition.write_styles()
        edition.write("index.html", "index", documents=documents, entry_count=len(entry_ids))
        for done, document in enumerate(documents):
            report(0.3 * done / len(documents))
            edition.write_text(document)
        for share in edition.write_dictionary(entry_ids):
            report(0.3 + 0.7 * share)


class _Edition:
    """All pages lie in one folder and are named by numbers, so no name comes from a user's text."""

    def __init__(self, project: Project, archive: zipfile.ZipFile, *, unseen: bool) -> None:
        self.project, self.archive = project, archive
        self.links = Link.objects.filter(token__document__ready=True)
        if not unseen:
            self.links = self.links.filter(token__origin__in=TRUSTED)

    def write(self, name: str, template: str, **context: Any) -> None:
        page = render_to_string(f"dictionary/edition/{template}.html", {"project": self.project, **context})
        self.archive.writestr(f"{self.project.slug}/{name}", page)

    def write_styles(self) -> None:
        styles = [Path(str(finders.find(name))).read_text(encoding="utf-8") for name in _STYLES]
        if self.project.font:
            with self.project.font.open("rb") as font:
                self.archive.writestr(f"{self.project.slug}/font", font.read())
            styles.append('@font-face { font-family: "Project font"; src: url("font"); }')
        self.archive.writestr(f"{self.project.slug}/style.css", "\n".join(styles))

    def write_text(self, document: Document) -> None:
        pages = _pages(f"text-{document.pk}", document.token_count, TOKENS_ON_A_PAGE)
        for index, name in enumerate(pages):
            span = (index * TOKENS_ON_A_PAGE, (index + 1) * TOKENS_ON_A_PAGE - 1)
            links: dict[int, list[Link]] = defaultdict(list)
            linked = self.links.filter(token__document=document, token__position__range=span).order_by("position")
            for link in linked.select_related("entry", "sense").defer("entry__source"):
                links[link.token_id].append(link)
            tokens = Token.objects.filter(document=document, position__range=span).order_by("position")
            rows = tokens.values_list("sentence", "sentence__reference", "pk", "form__text", "after", "origin")
            sentences = [
                (reference, [_word(pk, form, after, origin, links[pk]) for _, _, pk, form, after, origin in words])
                for (_, reference), words in groupby(rows, key=lambda row: row[:2])
            ]
            self.write(name, "text", document=document, sentences=sentences, pages=pages, current=name)

    def write_dictionary(self, entry_ids: Sequence[int]) -> Iterator[float]:
        """Yields the share that is done."""
        pages = _pages("dictionary", len(entry_ids), ENTRIES_ON_A_PAGE)
        batches = list(chunks(entry_ids, ENTRIES_ON_A_PAGE)) or [[]]
        firsts = Entry.objects.only("headword").in_bulk([batch[0] for batch in batches if batch])
        guide = [(name, firsts[batch[0]].headword) for name, batch in zip(pages, batches, strict=True) if batch]
        for index, (name, batch) in enumerate(zip(pages, batches, strict=True)):
            entries, contents = Entry.objects.defer("source").in_bulk(batch), read_contents(batch)
            self.write(name, "dictionary", entries=[entries[pk] for pk in batch], guide=guide, current=name)
            for done, pk in enumerate(batch):
                self._write_entry(entries[pk], senses=numbered(contents[pk]["senses"]), forms=contents[pk]["forms"])
                yield (index * ENTRIES_ON_A_PAGE + done) / len(entry_ids)

    def _write_entry(self, entry: Entry, **context: Any) -> None:
        tokens = list(dict.fromkeys(self.links.filter(entry=entry).order_by("token").values_list("token", flat=True)))
        pins = set(entry.pinned_examples.values_list("token", flat=True)) if tokens else set()
        examples = self._lines([pk for pk in tokens if pk in pins])
        pages = _pages(f"entry-{entry.pk}", len(tokens), LINES_ON_A_PAGE)
        for index, name in enumerate(pages):
            lines = self._lines(tokens[index * LINES_ON_A_PAGE : (index + 1) * LINES_ON_A_PAGE])
            shown = {"examples": examples, "lines": lines, "count": len(tokens), "pages": pages, "current": name}
            self.write(name, "entry", entry=entry, **shown, **context)

    def _lines(self, tokens: Sequence[int]) -> list[dict[str, Any]]:
        return [
            {**line, "url": f"text-{line['document']}-{line['position'] // TOKENS_ON_A_PAGE + 1}.html#w{line['token']}"}
            for line in concordance_lines(self.project, tokens)
        ]


def _pages(stem: str, count: int, on_a_page: int) -> list[str]:
    return [f"{stem}-{index + 1}.html" for index in range(max(1, -(-count // on_a_page)))]


def _word(pk: int, form: str, after: str, origin: str, links: Sequence[Link]) -> SafeString:
    """A word leads to its first entry; a contraction's further entries follow it as small numbers."""
    space = " " if after else ""
    if not links:
        return format_html("{}{}", form, space)
    anchors = [
        (
            link.entry_id,
            f"{link.entry}: {link.sense or link.entry.gloss}",
            form if index == 0 else format_html("<sup>{}</sup>", index + 1),
        )
        for index, link in enumerate(links)
    ]
    return format_html(
        '<span id="w{}" class="{}">{}</span>{}',
        pk,
        "unseen" if origin == Origin.UNSEEN else "linked",
        format_html_join("", '<a href="entry-{}-1.html" title="{}">{}</a>', anchors),
        space,
    )
