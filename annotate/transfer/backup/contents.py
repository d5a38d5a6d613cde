"""What a backup carries, and where ids lie outside foreign keys. A test fails while any model or subject is missing.

A shape says where the ids are in a value: a table's name for an id, a dict or a list of one shape for what holds some,
and None for a value that has none.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from django.apps import apps
from django.db import models
from django.db.models import Q

from annotate.log.subjects import SUBJECTS, RowSubject
from annotate.models import Document, Project
from annotate.transfer.backup import FORMAT
from lexicon.models import Entry, Status

Shape = str | Mapping[str, "Shape"] | list["Shape"] | None
IdMap = Callable[[str, int], int]

USER, DICTIONARY, PROJECT, MEMBERSHIP = "auth.User", "lexicon.Dictionary", "annotate.Project", "annotate.Membership"
ENTRY, SENSE, TOKEN = "lexicon.Entry", "lexicon.Sense", "annotate.Token"
ACTION, CHANGE, DOCUMENT = "annotate.Action", "annotate.Change", "annotate.Document"
EXPRESSION = "expressions.Expression"

_LINKS: Shape = [{"entry": ENTRY, "sense": SENSE}]
_DECISION: Shape = {"links": _LINKS, "author": USER, "action": ACTION}
_RESULT: Shape = {
    "entry": ENTRY,
    "note": "annotate.Note",
    "assignment": "annotate.Assignment",
    "expression": EXPRESSION,
}


@dataclass(frozen=True)
class Table:
    name: str
    path: str
    """The lookup from a row to its project."""
    shapes: Mapping[str, Shape] = field(default_factory=dict)
    """Of each column that could hold ids: JSON, and big integers."""

    @property
    def model(self) -> type[models.Model]:
        return apps.get_model(self.name)

    @property
    def fields(self) -> "dict[str, models.Field[Any, Any]]":
        return {each.name: each for each in self.model._meta.concrete_fields}

    def rows_of(self, project: Project) -> models.QuerySet[Any]:
        """Without what an import has not yet published, or what is deleted for good but not yet cleared."""
        rows: models.QuerySet[Any] = self.model._base_manager.filter(**{self.path: project.pk}).order_by()
        model, prefix = self.model, ""
        for step in self.path.split("__"):
            if model is Document:
                rows = rows.filter(Q(**{f"{prefix}ready": True}) | Q(**{f"{prefix}in_bin__isnull": False}))
            if model is Entry:
                rows = rows.exclude(**{f"{prefix}status": Status.PENDING})
            model, prefix = model._meta.get_field(step).related_model, f"{prefix}{step}__"  # type: ignore[assignment]
        return rows


# A table comes after those that it points to. Memberships come last, as they open the project to people.
TABLES = [
    Table(DICTIONARY, "project", {"folding_rules": None}),
    Table(PROJECT, "id"),
    Table(ENTRY, "dictionary__project", {"source": None}),
    Table(SENSE, "entry__dictionary__project", {"examples": None}),
    Table("lexicon.EntryForm", "entry__dictionary__project"),
    Table("lexicon.Source", "dictionary__project"),
    Table("lexicon.Article", "entry__dictionary__project", {"body": None, "senses": None, "record": None}),
    Table("lexicon.Citation", "article__entry__dictionary__project"),
    Table("lexicon.ArticleTerm", "article__entry__dictionary__project"),
    Table(ACTION, "project", {"result": _RESULT}),
    # A change's ids go by its subject: see `subject_shapes`.
    Table(CHANGE, "action__project", {"subject_id": None, "before": None, "after": None}),
    Table("transfer.Imprint", "entry__dictionary__project", {"said": None}),
    Table(DOCUMENT, "project", {"source": None}),
    Table(
        "transfer.Import",
        "action__project",
        {"texts": [DOCUMENT], "entries": [[ENTRY]], "corrections": [{"document": DOCUMENT, "changes": [CHANGE]}]},
    ),
    Table("transfer.BinnedText", "document__project"),
    Table("transfer.BinnedLinks", "document__project", {"links": [{"token": TOKEN, "entry": ENTRY, "sense": SENSE}]}),
    Table("annotate.Sentence", "document__project", {"source": None}),
    Table("annotate.Translation", "sentence__document__project"),
    Table("annotate.Form", "project", {"digest": None}),
    Table(TOKEN, "document__project", {"source": None}),
    Table("annotate.Link", "token__document__project"),
    Table("annotate.Note", "token__document__project"),
    Table("annotate.Bookmark", "document__project"),
    Table("annotate.Assignment", "document__project", {"agreement": None}),
    Table("annotate.Assignee", "assignment__document__project"),
    Table("annotate.BlindDecision", "token__document__project", {"links": _LINKS}),
    Table("annotate.BlindDraft", "assignee__assignment__document__project"),
    Table("dictionary.Example", "token__document__project"),
    Table("review.Dismissal", "token__document__project"),
    Table("edition.Colophon", "project"),
    Table("morphology.Guidance", "project"),
    Table("morphology.Correction", "entry__dictionary__project"),
    Table("morphology.Placement", "entry__dictionary__project"),
    Table("annotate.InheritedWork", "project", {"words": [{"links": _LINKS}], "pairs": None, "gaps": [ENTRY]}),
    Table("grammar.StoredTagset", "project", {"content": None}),
    Table("grammar.Exemption", "entry__dictionary__project"),
    Table(EXPRESSION, "document__project"),
    Table("expressions.Member", "expression__document__project"),
    Table(MEMBERSHIP, "project"),
]


class ArchiveKind(NamedTuple):
    """A backup, or a file in the same layout that carries only some of its tables."""

    format: str
    noun: str
    command: str
    """The one that writes it."""
    tables: Sequence[Table]


BACKUP = ArchiveKind(FORMAT, "backup", "backup", TABLES)

LEFT_OUT = {
    "is made again from what is carried": [
        "lexicon.SearchTerm",
        "annotate.ModelVersion",
        "morphology.Lesson",
        "progress.Ledger",
        "progress.Trial",
        "review.Doubt",
        "review.Sheet",
        "review.Survey",
    ],
    "is a secret, or belongs to the installation": ["accounts.Attempt", "annotate.ApiToken", "teams.Invitation"],
    "is kept only for some days": ["transfer.Export", "transfer.Upload"],
}

_SUBJECTS: dict[str, tuple[str, Shape]] = {
    "decision": (TOKEN, _DECISION),
    "blind decision": ("annotate.BlindDecision", _DECISION),
    "entry": (ENTRY, {"parent": ENTRY, "merged_into": ENTRY, "senses": [{"id": SENSE}]}),
    "wording": ("annotate.Sentence", {"tokens": [{"id": TOKEN}]}),
    "translations": ("annotate.Sentence", None),
    "title": (DOCUMENT, None),
    "presence": (DOCUMENT, None),
    "whole text": (DOCUMENT, {"action": ACTION, "sentences": [{"id": "annotate.Sentence", "tokens": [TOKEN]}]}),
    "provenance": (ENTRY, {"renumbered": ACTION}),
    "assignment": ("annotate.Assignment", None),
    "records": (PROJECT, None),
    "blind links": ("annotate.BlindDecision", {"links": _LINKS}),
    "expression": (EXPRESSION, {"document": DOCUMENT, "entry": ENTRY, "author": USER, "tokens": [TOKEN]}),
    "assignee": ("annotate.Assignee", None),
}


def target_of(column: "models.Field[Any, Any]") -> str | None:
    """The table whose ids a column holds."""
    if isinstance(column, models.ForeignKey):
        return column.target_field.model._meta.label
    return column.model._meta.label if column.primary_key else None


@cache
def subject_shapes() -> dict[str, tuple[str, Shape]]:
    """For each subject of the log, the table of its ids and the shape of its states."""
    shapes = dict(_SUBJECTS)
    for name, subject in SUBJECTS.items():
        if isinstance(subject, RowSubject):
            columns = {each.attname: each for each in subject.model._meta.concrete_fields}
            table = str(target_of(subject.model._meta.pk))
            shapes[name] = table, {key: target_of(columns[key]) for key in subject.fields}
    return shapes


def with_ids(value: Any, shape: Shape, new_id: IdMap) -> Any:
    if value is None or shape is None:
        return value
    if isinstance(shape, str):
        return new_id(shape, value)
    if isinstance(shape, list):
        return [with_ids(item, shape[0], new_id) for item in value]
    return value | {key: with_ids(value[key], inner, new_id) for key, inner in shape.items() if key in value}


def map_inner_ids(table: Table, columns: list[str], rows: list[list[Any]], new_id: IdMap) -> None:
    """Change, in place, the ids that are no keys: those inside JSON, and a change's subject."""
    if table.name == CHANGE:
        subject, subject_id, *states = map(columns.index, ("subject", "subject_id", "before", "after"))
        for row in rows:
            name, shape = subject_shapes()[row[subject]]
            row[subject_id] = new_id(name, row[subject_id])
            for place in states:
                row[place] = with_ids(row[place], shape, new_id)
    for place, column in enumerate(columns):
        for row in rows if table.shapes.get(column) else ():
            row[place] = with_ids(row[place], table.shapes[column], new_id)
