"""Write a reading edition."""

import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO

from django.contrib.staticfiles import finders
from django.utils import timezone

from annotate.edition.entries import imported_sources, write_dictionary
from annotate.edition.search_index import search_index
from annotate.edition.site import Site
from annotate.edition.texts import write_text
from annotate.models import Origin, Project
from db.snapshot import snapshot

_STYLES = (
    "css/base.css",
    "css/components.css",
    "dictionary/dictionary.css",
    "dictionary/article.css",
    "morphology/morphology.css",
    "edition/edition.css",
)
_SHARE_OF_THE_TEXTS = 0.3


def write_edition(
    project: Project, stream: IO[bytes], *, unseen: bool = True, report: Callable[[float], object] = lambda _: None
) -> None:
    """Without `unseen`, words whose links were accepted unseen stand as plain text."""
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive, snapshot(report) as report:
        site = Site(project, archive, unseen=unseen)
        _write_assets(site)
        site.write_page(
            "index.html",
            "title",
            texts=site.texts.values(),
            entry_count=len(site.entry_stems),
            sources=[source for source in imported_sources(project) if source.is_publishable],
            unseen=site.links.filter(token__document__project=project, token__origin=Origin.UNSEEN).exists(),
            date=timezone.now(),
        )
        site.write_page("search.html", "search")
        site.write_data("index.js", "index", search_index(site))
        for done, text in enumerate(site.texts.values()):
            report(_SHARE_OF_THE_TEXTS * done / len(site.texts))
            write_text(site, text)
        for share in write_dictionary(site):
            report(_SHARE_OF_THE_TEXTS + (1 - _SHARE_OF_THE_TEXTS) * share)


def _write_assets(site: Site) -> None:
    styles = list(map(_static, _STYLES))
    if site.project.font:
        with site.project.font.open("rb") as font:
            site.write("font", font.read())
        styles.append('@font-face { font-family: "Project font"; src: url("font"); }')
    site.write("style.css", "\n".join(styles))
    site.write("edition.js", _static("edition/edition.js"))


def _static(name: str) -> str:
    return Path(str(finders.find(name))).read_text(encoding="utf-8")
