import argparse
from typing import Any

from annotate.projects import project_named
from annotate.transfer.management.commands._base import TransferCommand, output
from annotate.transfer.starting import REVEALS, write_starter


class Command(TransferCommand):
    help = f"Write a file from which a colleague can start a project, with `headword start_project`. {REVEALS}"

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("slug", metavar="SLUG")
        parser.add_argument("file", metavar="FILE", help="a zip; - for standard output")

    def handle(self, *args: Any, slug: str, file: str, **options: Any) -> None:
        project, report = project_named(slug), self.progress()
        with output(file) as stream:
            write_starter(project, stream, lambda fraction: report(fraction, "Writing the starter file"))
        self.note(REVEALS)
