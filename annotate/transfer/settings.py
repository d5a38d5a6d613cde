"""Change a project's settings, its font and the titles of its texts."""

import re
import secrets
from collections.abc import Collection, Mapping
from itertools import chain, count
from typing import Any, TypedDict

from django.core.files import File
from django.db import transaction
from django.utils.text import slugify

import jobs
from annotate.linking.decisions import isolated
from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject
from annotate.models import Document, Project
from models_engine.common.errors import InputError
from models_engine.common.folding import Folding, case_language

REFOLD = "refold"
LANGUAGE_CODE = re.compile(r"\A[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*\Z")
NOT_A_LANGUAGE_CODE = "Give a code such as syc, grc, la or ar-Latn, or leave it empty."
LONGEST_DESCRIPTION = 5000
LONGEST_ALPHABET = 5000
MOST_REPLACEMENTS = 200
LONGEST_REPLACEMENT = 20

FONT_BYTES = 30 * 2**20
FONT_TYPES = {b"wOF2": "woff2", b"wOFF": "woff", b"OTTO": "otf", b"\0\1\0\0": "ttf", b"true": "ttf"}


class FoldingRules(TypedDict):
    case: bool
    marks: bool
    final_letters: bool
    brackets: bool
    replacements: list[list[str]]


class Settings(TypedDict):
    name: str
    description: str
    language: str
    word_signs: str
    uses_roots: bool
    is_public: bool
    alphabet: str
    folding: FoldingRules


_ON_THE_PROJECT = ("name", "description", "language", "word_signs", "uses_roots", "is_public")
_NAMES = {"word_signs": "word signs", "uses_roots": "use of roots", "is_public": "public reading"}


def settings_of(project: Project) -> Settings:
    values: Any = {name: getattr(project, name) for name in _ON_THE_PROJECT}
    values |= {"alphabet": project.dictionary.letters, "folding": _rules_to_choose(project.dictionary.folding)}
    found: Settings = values
    return found


def _rules_to_choose(folding: Folding) -> dict[str, Any]:
    return {name: rule for name, rule in folding.to_json().items() if name not in ("language", "version")}


def change_settings(log: Recorder, wanted: Mapping[str, Any]) -> None:
    """`wanted` holds some of `Settings`. The action's result keeps the old values, to put back by hand."""
    project = Project.objects.select_related("dictionary").get(pk=log.project.pk)
    dictionary, old = project.dictionary, dict[str, Any](settings_of(project))
    new = {name: wanted.get(name, value) for name, value in old.items()}
    folding = Folding.from_json(old["folding"] | new["folding"] | {"language": case_language(new["language"])})
    new["folding"] = _rules_to_choose(folding)
    changed = [name for name in old if new[name] != old[name]]
    Project.objects.filter(pk=project.pk).update(**{name: new[name] for name in _ON_THE_PROJECT})
    if "alphabet" in changed or folding != dictionary.folding:
        dictionary.letters, dictionary.folding_rules = new["alphabet"], folding.to_json()
        dictionary.save()
        jobs.enqueue(REFOLD, project.scope, {"project": project.pk}, requested_by=log.author)
    named = ", ".join(_NAMES.get(name, name) for name in changed)
    log.action.summary = f"Changed the settings: {named}" if changed else "Left the settings as they were"
    log.action.result = {"final": True, "before": {name: old[name] for name in changed}}


def free_slug(name: str) -> str:
    """A name in another script gives no letters for an address."""
    stem = slugify(name)[:40].strip("-_") or "project"
    taken = set(Project.objects.filter(slug__startswith=stem).values_list("slug", flat=True))
    return next(slug for slug in chain([stem], (f"{stem}-{number}" for number in count(2))) if slug not in taken)


def set_font(project: Project, upload: "File[bytes]") -> None:
    if upload.size > FONT_BYTES:
        problem = f"The font is larger than {FONT_BYTES // 2**20} MB."
        raise InputError(problem, "Give its WOFF2 form, which is smaller.", file=upload.name or "")
    extension = FONT_TYPES.get(upload.read(4))
    if extension is None:
        raise InputError("This is not a font.", "Give a .woff2, .woff, .ttf or .otf file.", file=upload.name or "")
    upload.seek(0)
    old = project.font.name
    project.font.save(f"{secrets.token_hex(12)}.{extension}", upload, save=False)
    _switch_font(project, old)


def remove_font(project: Project) -> None:
    old, project.font = project.font.name, ""
    _switch_font(project, old)


def _switch_font(project: Project, old: str | None) -> None:
    project.save(update_fields=["font"])
    if old:
        transaction.on_commit(lambda: project.font.storage.delete(old))


class _Titles(Subject[str]):
    def read(self, ids: Collection[int]) -> dict[int, str]:
        return dict(Document.objects.filter(pk__in=ids, ready=True).values_list("pk", "title"))

    def write(self, project: Project, states: Mapping[int, str]) -> None:
        for pk, title in states.items():
            Document.objects.filter(pk=pk).update(title=title)


TITLES = _Titles("title")


def rename_text(log: Recorder, document: Document, title: str) -> None:
    log.change(TITLES, {document.pk: title})
    log.action.summary = f"Renamed the text {isolated(document.title)} to {isolated(title)}"
