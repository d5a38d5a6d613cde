"""What the commands that import and export share."""

import argparse
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.management.base import BaseCommand
from django.db import transaction

import jobs
from annotate.models import Document, Project
from annotate.projects import create_project
from annotate.transfer import removal, settings
from annotate.transfer.importing import paths, run
from annotate.transfer.importing.sources import FileOutcome
from annotate.transfer.importing.summary import summary
from formats.detection import Content
from formats.reading import Notice, Question, ReadOptions
from formats.transliteration import TRANSLITERATIONS
from lexicon.models import Dictionary
from models_engine.common.errors import InputError

_SECONDS_BETWEEN_REPORTS = 3


class TransferCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def note(self, message: str) -> None:
        self.stderr.write(message, style_func=str)

    def progress(self) -> Callable[[float, str], None]:
        """Short work stays silent."""
        last = time.monotonic()

        def report(fraction: float, message: str) -> None:
            nonlocal last
            if time.monotonic() - last >= _SECONDS_BETWEEN_REPORTS:
                last = time.monotonic()
                self.note(f"{fraction:4.0%} {message}")

        return report


class ImportCommand(TransferCommand):
    def add_reading_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and store nothing")
        parser.add_argument("--from", dest="format", default="", metavar="FORMAT", help="if it is told wrongly")
        parser.add_argument("--encoding", default="", help="such as cp1255 or latin-1")
        parser.add_argument("--transliteration", default="", choices=list(TRANSLITERATIONS), help="the file's letters")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            type=_column,
            metavar="FIELD=NAME",
            help="the column, ELAN tier or Toolbox marker that fills a field, as in headword=Greek; may be repeated",
        )

    def run_import(self, kind: Content, given: dict[str, Any], choices: dict[str, Any], **more: Any) -> None:
        options = {name: given[name] for name in ReadOptions().to_json() if given.get(name)}
        options["columns"] = dict(given["column"])
        arguments = {"kind": kind, "paths": given["paths"], "options": options, "choices": choices, **more}
        outcome = (self._preview if given["dry_run"] else self._import)(given["slug"], arguments)
        for file in outcome["files"]:
            for message in _notices(file):
                self.note(message)
        if error := next((file["error"] for file in outcome["files"] if file["error"]), ""):
            raise InputError(error)
        for line in [*summary(outcome), *_differences(outcome, everything=given["dry_run"])]:
            self.stdout.write(line)
        if given["dry_run"]:
            self.stdout.write("Nothing was stored.")

    def _preview(self, slug: str, arguments: dict[str, Any]) -> run.Outcome:
        # No row has the id 0, so this stands for a project that is yet to be made.
        project = Project.objects.filter(slug=slug).first() or Project(pk=0, dictionary=Dictionary(pk=0))
        return run.preview(project, *paths.sources_and_choices(project, arguments), self.progress())

    def _import(self, slug: str, arguments: dict[str, Any]) -> run.Outcome:
        with transaction.atomic():
            existing = Project.objects.filter(slug=slug).first()
            language = arguments["options"].get("language", "") if arguments["kind"] == "corpus" else ""
            if language and not settings.LANGUAGE_CODE.match(language):
                raise InputError(f"“{language}” is not a language's code.", settings.NOT_A_LANGUAGE_CODE)
            project = existing or create_project(slug, language=language, usual_spelling=True)
            if signs := arguments["options"].get("word_signs") if not existing else "":
                Project.objects.filter(pk=project.pk).update(word_signs=signs[:50])
        arguments["project"] = project.pk
        try:
            outcome: run.Outcome = jobs.run_now(
                paths.IMPORT_PATHS, project.scope, arguments, on_progress=self.progress()
            ).result
        except (InputError, KeyboardInterrupt):
            if not existing and not project.actions.exists():
                removal.purge_project(project)
            raise
        return outcome


def _column(argument: str) -> tuple[str, str]:
    field, equals, name = argument.partition("=")
    if not (equals and name):
        raise argparse.ArgumentTypeError("write the field, =, and the column's name, as in headword=Greek")
    return name, field.strip().lower()


def _notices(file: FileOutcome) -> Iterator[str]:
    yield from (str(Notice(**notice)) for notice in file["warnings"])
    for asked in file["questions"]:
        if not asked["is_sure"]:
            yield f"{file['name']}: {Question(asked['option'], asked['taken'], examples=asked['examples'])}"
    yield from (str(Notice(each["file"], each["line"], f"Skipped. {each['message']}")) for each in file["skipped"])
    if unlisted := file["warning_count"] + file["skipped_count"] - len(file["warnings"]) - len(file["skipped"]):
        yield f"{file['name']}: {unlisted:,} more warnings and skipped rows are not listed."


def _differences(outcome: run.Outcome, *, everything: bool) -> Iterator[str]:
    """A real import lists only what someone should look at."""
    for difference in outcome["dictionary"]["differences"] if outcome["dictionary"] else ():
        if everything or difference["change"] == "disputed":
            details = "".join(f"; {field}: {old} → {new}" for field, old, new in difference["details"])
            yield f"  {difference['change']} {difference['headword']}{difference['homograph'] or ''}{details}"
    for correction in outcome["texts"]["corrections"] if outcome["texts"] else ():
        for variant in correction["variants"]:
            if everything or variant["opened"]:
                place = f"{correction['title']} {variant['reference']}".strip()
                lost = " (loses its link)" if variant["opened"] else ""
                yield f"  {place}: {variant['before'] or '–'} → {variant['after'] or '–'}{lost}"


def document_titled(project: Project, title: str) -> int:
    """By its title, or by its id where titles repeat."""
    documents = Document.objects.of(project)
    found = list(documents.filter(title=title).values_list("pk", flat=True))
    if len(found) > 1:
        raise InputError(f"Several texts have the title “{title}”.", f"Give its id: {', '.join(map(str, found))}.")
    if not found and title.isdecimal() and len(title) < 19:
        found = list(documents.filter(pk=int(title)).values_list("pk", flat=True))
    if not found:
        titles = ", ".join(documents.values_list("title", flat=True)[:30])
        raise InputError(f"The project has no text “{title}”.", f"Its texts are: {titles}." if titles else "")
    return found[0]


@contextmanager
def output(path: str | None) -> Iterator[IO[bytes]]:
    """Standard output, or a file that appears only once it is whole."""
    if path is None or path == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    target = Path(path)
    if target.is_dir() or not target.parent.is_dir():
        raise InputError("No file can be written there.", "Name a file in a folder that exists.", file=path)
    if target.exists() and not target.is_file():
        with tempfile.TemporaryFile() as draft, target.open("wb") as pipe:
            yield draft
            draft.seek(0)
            shutil.copyfileobj(draft, pipe)
        return
    unfinished = target.with_name(f"{target.name}.unfinished")
    try:
        with unfinished.open("wb") as stream:
            yield stream
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
