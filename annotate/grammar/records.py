"""What a project records beside entries. A guess at anything else is neither shown nor stored."""

from collections.abc import Collection, Mapping
from typing import Any, TypedDict, cast

from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject
from annotate.models import Project


class Records(TypedDict):
    grammar: bool
    senses: bool
    parts: bool
    keeps_to_tagset: bool


_FIELDS = {
    "grammar": "records_grammar",
    "senses": "records_senses",
    "parts": "records_parts",
    "keeps_to_tagset": "keeps_to_tagset",
}


def records_of(project: Project) -> Records:
    return cast(Records, {name: getattr(project, field) for name, field in _FIELDS.items()})


class _Records(Subject[Records]):
    teaches = True

    def read(self, ids: Collection[int]) -> dict[int, Records]:
        return {project.pk: records_of(project) for project in Project.objects.filter(pk__in=ids)}

    def write(self, project: Project, states: Mapping[int, Records]) -> None:
        for pk, state in states.items():
            Project.objects.filter(pk=pk).update(**{_FIELDS[name]: value for name, value in state.items()})


RECORDS = _Records("records")


def record(log: Recorder, wanted: Mapping[str, Any]) -> None:
    """`wanted` holds some of `Records`. Links stay as they are, whatever they hold."""
    old = RECORDS.read([log.project.pk])[log.project.pk]
    new: Any = {name: wanted.get(name, value) for name, value in old.items()}
    log.change(RECORDS, {log.project.pk: new})
    named = ["entries", *(name for name in ("grammar", "senses", "parts") if new[name])]
    listed = f"{', '.join(named[:-1])} and {named[-1]}" if len(named) > 1 else "entries alone"
    is_free = new["grammar"] and not new["keeps_to_tagset"]
    log.action.summary = f"Set the project to record {listed}{', with any tags' if is_free else ''}"
