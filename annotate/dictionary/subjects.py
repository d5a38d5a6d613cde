"""Sources, and the places of articles, as subjects of the log."""

from collections.abc import Mapping

from annotate.log.subjects import ColumnsSubject, Row
from annotate.models import Project
from db.among import among
from lexicon.indexing import borrow_glosses
from lexicon.models import Article, Entry, Source


class _Sources(ColumnsSubject):
    def write(self, project: Project, states: Mapping[int, Row]) -> None:
        super().write(project, states)
        matched = Article.objects.filter(among("source", states)).exclude(gloss="")
        borrow_glosses(Entry.objects.filter(pk__in=matched.values("entry")))


class _Articles(ColumnsSubject):
    def write(self, project: Project, states: Mapping[int, Row]) -> None:
        places = Article.objects.filter(among("pk", states)).values_list("entry", flat=True)
        before = set(places)
        super().write(project, states)
        borrow_glosses(Entry.objects.filter(among("pk", before.union(places.all()))))


SOURCES = _Sources(
    "source",
    Source,
    ["name", "credit", "licence", "is_publishable", "address", "position", "status", "title", "file_name", "format"],
)
ARTICLES = _Articles("article", Article, ["entry_id", "status"])
