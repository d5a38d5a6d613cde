from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from annotate.edition.entries import imported_sources
from annotate.edition.writing import write_edition
from annotate.projects import project_named


class Command(BaseCommand):
    help = "Write a project's reading edition: a zip of HTML pages that open with no server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug")
        parser.add_argument("file", type=Path)
        parser.add_argument("--without-unseen", action="store_true", help="leave out links that were accepted unseen")

    def handle(self, *args: Any, slug: str, file: Path, without_unseen: bool, **options: Any) -> None:
        project = project_named(slug)
        with file.open("wb") as stream:
            write_edition(project, stream, unseen=not without_unseen)
        if left_out := [source.name for source in imported_sources(project) if not source.is_publishable]:
            self.stderr.write(f"Left out, as no manager has marked it as publishable: {', '.join(left_out)}.")
