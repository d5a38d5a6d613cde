"""Rename a value of the tagset wherever the project has written it, as one action."""

import copy
from collections.abc import Callable, Collection, Mapping
from typing import TypedDict, TypeVar

from annotate.grammar.contradictions import EXEMPTIONS, reanalyse
from annotate.grammar.models import Exemption
from annotate.grammar.stored import links_of, set_tagset, stored_tagset
from annotate.linking.entries import ENTRIES
from annotate.linking.states import Reading
from annotate.log.recorder import Recorder
from annotate.log.subjects import RowSubject, Subject
from annotate.models import BlindDecision, Project, State
from annotate.morphology.kinds import CORRECTIONS
from annotate.morphology.models import Correction
from annotate.phrases import counted
from db.database import chunks
from lexicon.models import EntryForm, FormKind
from models_engine.common.errors import InputError
from models_engine.common.tags import Feature
from models_engine.tagsets.tagset import TagsetContent, ValueContent, with_value_renamed

Renaming = Callable[[str, str], tuple[str, str]]
"""From a part of speech and its tags to the same under the new name."""
V = TypeVar("V", bound=ValueContent)


class BlindLinks(TypedDict):
    links: list[Reading]


class _BlindLinks(Subject[BlindLinks]):
    """The links of blind decisions, handed in or not: a new name for a value changes nobody's decision."""

    def read(self, ids: Collection[int]) -> dict[int, BlindLinks]:
        rows = BlindDecision.objects.filter(pk__in=ids).values_list("pk", "links")
        return {pk: BlindLinks(links=links) for pk, links in rows}

    def write(self, project: Project, states: Mapping[int, BlindLinks]) -> None:
        for pk, state in states.items():
            BlindDecision.objects.filter(pk=pk).update(links=state["links"])


BLIND_LINKS = _BlindLinks("blind links")
TABLE_FORMS = RowSubject("table form", EntryForm, ["entry_id", "kind", "form", "key", "tags"], teaches=True)


def rename_value(log: Recorder, feature: str, old: str, new: str) -> None:
    """With no `feature`, a part of speech. If the new name is taken, the two values become one.

    A value that lies outside the tagset can be renamed too, which is how an import's stray values are brought in.
    """
    if old == new:
        raise InputError("The new name is the same as the old.")
    content: TagsetContent = copy.deepcopy(stored_tagset(log.project).content)
    rename = _rename_in_feature(content, feature, old, new) if feature else _rename_part_of_speech(content, old, new)
    set_tagset(log, content)
    log.action.words = _rename_in_links(log, rename)
    _rename_in_blind_work(log, rename)
    _rename_in_dictionary(log, rename)
    log.action.summary = f"Renamed {Feature(feature, old)} to {new} in {counted(log.action.words, 'word')}"


def _rename_part_of_speech(content: TagsetContent, old: str, new: str) -> Renaming:
    gone, heir = _rename_among(content["parts_of_speech"], old, new)
    for takes in gone["takes"] if gone else ():
        if own := next((each for each in heir["takes"] if each["feature"] == takes["feature"]), None):
            own["values"] = list(dict.fromkeys(own["values"] + takes["values"]))
        else:
            heir["takes"].append(takes)
    # UniMorph repeats the part of speech among the tags.
    is_bare = any(feature["bare"] for feature in content["features"])
    return lambda pos, tags: (
        new if pos == old else pos,
        with_value_renamed(tags, Feature("", old), new) if is_bare and pos in (old, "") else tags,
    )


def _rename_in_feature(content: TagsetContent, name: str, old: str, new: str) -> Renaming:
    feature = next((each for each in content["features"] if each["name"] == name), None)
    if feature is None:
        raise InputError(f"The tagset has no feature “{name}”.")
    others = (each for each in content["features"] if each["bare"] and each is not feature)
    if feature["bare"] and any(value["value"] == new for each in others for value in each["values"]):
        raise InputError(f"“{new}” is a value of another feature.", "Choose another name.")
    _rename_among(feature["values"], old, new)
    for takes in (takes for part in content["parts_of_speech"] for takes in part["takes"] if takes["feature"] == name):
        takes["values"] = list(dict.fromkeys(new if value == old else value for value in takes["values"]))
    written = Feature("" if feature["bare"] else name, old)
    return lambda pos, tags: (pos, with_value_renamed(tags, written, new))


def _rename_among(values: list[V], old: str, new: str) -> tuple[V | None, V]:
    """Gives the value that was merged away, if any, and the one that now has the new name."""
    by_name = {value["value"]: value for value in values}
    renamed, heir = by_name.get(old), by_name.get(new) or by_name.get(old)
    if heir is None:
        raise InputError(f"The tagset has neither “{old}” nor “{new}”.")
    merged = renamed if renamed is not heir else None
    if merged:
        values.remove(merged)
    heir["value"] = new
    heir["formerly"] = sorted({*heir["formerly"], *(merged["formerly"] if merged else ()), old} - {new})
    return merged, heir


def _rename_in_links(log: Recorder, rename: Renaming) -> int:
    links = links_of(log.project)
    changing = {analysis for analysis in links.values_list("pos", "tags").distinct() if rename(*analysis) != analysis}
    rows = links.filter(pos__in={pos for pos, _ in changing}).values_list("token", "pos", "tags").iterator()
    tokens = sorted({token for token, pos, tags in rows if (pos, tags) in changing})
    return reanalyse(log, tokens, lambda link: rename(link["pos"], link["tags"]))


def _rename_in_blind_work(log: Recorder, rename: Renaming) -> None:
    def renamed(link: Reading) -> Reading:
        pos, tags = rename(link["pos"], link["tags"])
        return {**link, "pos": pos, "tags": tags}

    rows = BlindDecision.objects.filter(token__document__project=log.project, state=State.LINKED)
    states = {pk: BlindLinks(links=list(map(renamed, links))) for pk, links in rows.values_list("pk", "links")}
    log.change(BLIND_LINKS, states)


def _rename_in_dictionary(log: Recorder, rename: Renaming) -> None:
    """The forms that entries list, those of inflection tables, corrected cells, and what curators have exempted."""
    forms = EntryForm.objects.filter(entry__dictionary=log.project.dictionary_id).exclude(tags="")
    changing = [row for row in forms.values_list("pk", "entry", "kind", "tags") if rename("", row[3])[1] != row[3]]
    for ids in chunks(sorted({entry for _, entry, kind, _ in changing if kind != FormKind.TABLE})):
        contents = ENTRIES.read(ids)
        for form in (form for content in contents.values() for form in content["forms"]):
            form["tags"] = rename("", form["tags"])[1]
        log.change(ENTRIES, contents)
    of_entries = {"entry__dictionary": log.project.dictionary_id}
    _rename_in_rows(log, TABLE_FORMS, [pk for pk, _, kind, _ in changing if kind == FormKind.TABLE], rename)
    _rename_in_rows(
        log, CORRECTIONS, list(Correction.objects.filter(**of_entries).values_list("pk", flat=True)), rename
    )
    _rename_in_rows(log, EXEMPTIONS, list(Exemption.objects.filter(**of_entries).values_list("pk", flat=True)), rename)


def _rename_in_rows(log: Recorder, subject: RowSubject, ids: list[int], rename: Renaming) -> None:
    for chunk in chunks(ids):
        rows = subject.read(chunk)
        for row in filter(None, rows.values()):
            pos, row["tags"] = rename(row.get("pos", ""), row["tags"])
            if "pos" in row:
                row["pos"] = pos
        log.change(subject, rows)
