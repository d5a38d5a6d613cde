"""A subject is a kind of thing whose changes the log records: a word's decision, an entry, a note."""

import json
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Generic, TypeVar

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from annotate.models import Document, Project, Sentence, Token
from db.among import among
from db.bulk import update_rows

S = TypeVar("S")

TEXT_DELETED = "Its text has been deleted. If that is in the bin, restore it first."

SUBJECTS: dict[str, "Subject[Any]"] = {}


class Subject(ABC, Generic[S]):
    """Reads and writes states, which are plain JSON. Making an instance registers it under its name."""

    teaches = False
    """Whether a change calls for retraining."""

    stored_as_given = False
    """Otherwise a state is read back for the log, as the database gives the ids of new parts, such as senses."""

    undone_in_part = True
    """Whether an undo may leave those that have changed since, and take back the rest."""

    def __init__(self, name: str) -> None:
        self.name = name
        SUBJECTS[name] = self

    @abstractmethod
    def read(self, ids: Collection[int]) -> dict[int, S]: ...

    @abstractmethod
    def write(self, project: Project, states: Mapping[int, S]) -> None: ...

    def obstacles(self, states: Mapping[int, S]) -> dict[int, str]:
        """Why some of these states cannot be written now."""
        return {}

    def out_of_reach(self, ids: Collection[int]) -> dict[int, str]:
        """Why an undo must leave some of these alone, whatever their state. New actions cannot name such things."""
        return {}


def in_deleted_texts(model: type[Token | Sentence | Document], ids: Collection[int]) -> dict[int, str]:
    """Those of these rows whose text is in the bin, or gone for good."""
    rows = model._default_manager.filter(
        among("pk", ids), **{"ready" if model is Document else "document__ready": True}
    )
    return dict.fromkeys(set(ids).difference(rows.values_list("pk", flat=True)), TEXT_DELETED)


Row = dict[str, Any] | None


class RowSubject(Subject[Row]):
    """A table whose rows stand alone. A state is the named fields of a row, or None where there is no row."""

    def __init__(self, name: str, model: type[models.Model], fields: Sequence[str], *, teaches: bool = False) -> None:
        super().__init__(name)
        self.model, self.fields, self.teaches = model, fields, teaches

    def read(self, ids: Collection[int]) -> dict[int, Row]:
        rows = self.model._default_manager.filter(pk__in=ids).values("pk", *self.fields)
        found = {row.pop("pk"): json.loads(json.dumps(row, cls=DjangoJSONEncoder)) for row in rows}
        return {pk: found.get(pk) for pk in ids}

    def obstacles(self, states: Mapping[int, Row]) -> dict[int, str]:
        """A row cannot come back once what it points to has gone."""
        found: dict[int, str] = {}
        for key in self.model._meta.concrete_fields:
            if not isinstance(key, models.ForeignKey) or key.attname not in self.fields:
                continue
            targets = {pk: state[key.attname] for pk, state in states.items() if state and state[key.attname]}
            gone = _gone(key.target_field.model, set(targets.values()))
            found |= {pk: gone[target] for pk, target in targets.items() if target in gone}
        return found

    def write(self, project: Project, states: Mapping[int, Row]) -> None:
        self.model._default_manager.filter(pk__in=[pk for pk, state in states.items() if state is None]).delete()
        for pk, state in states.items():
            if state is not None:
                self.model(pk=pk, **state).save()


class ColumnsSubject(RowSubject):
    """Some columns of rows that the log neither makes nor deletes."""

    def write(self, project: Project, states: Mapping[int, Row]) -> None:
        rows = [[*(state[name] for name in self.fields), pk] for pk, state in states.items() if state is not None]
        update_rows(self.model, self.fields, rows)


def _gone(model: type[models.Model], ids: Collection[int]) -> dict[int, str]:
    if issubclass(model, Token | Sentence | Document):
        return in_deleted_texts(model, ids)
    there = model._default_manager.filter(among("pk", ids)).values_list("pk", flat=True)
    return dict.fromkeys(set(ids).difference(there), f"Its {model._meta.verbose_name} has been deleted.")
