import argparse
from typing import Any

from annotate.projects import project_named
from annotate.transfer.management.commands._base import TransferCommand, output
from db.snapshot import snapshot
from formats import DICTIONARY_WRITERS, write_dictionary
from lexicon.exporting import entry_records


class Command(TransferCommand):
    help = "Write a project's dictionary, drafts included, to standard output."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("slug", metavar="SLUG")
        parser.add_argument("--to", required=True, metavar="FORMAT", help=", ".join(DICTIONARY_WRITERS))
        parser.add_argument("--out", metavar="FILE", help="in place of standard output")

    def handle(self, *args: Any, slug: str, to: str, **options: Any) -> None:
        project = project_named(slug)
        with output(options["out"]) as stream, snapshot():
            write_dictionary(entry_records(project.dictionary), to, stream)
