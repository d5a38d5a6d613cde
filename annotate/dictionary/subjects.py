"""Sources, and the places of articles, as subjects of the log."""

from annotate.log.subjects import ColumnsSubject
from lexicon.models import Article, Source

SOURCES = ColumnsSubject(
    "source",
    Source,
    ["name", "credit", "licence", "is_publishable", "address", "position", "status", "title", "file_name", "format"],
)
ARTICLES = ColumnsSubject("article", Article, ["entry_id", "status"])
