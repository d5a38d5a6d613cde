import argparse
from typing import Any, get_args

from annotate.transfer.importing.dictionary import Edition
from annotate.transfer.management.commands._base import ImportCommand


class Command(ImportCommand):
    help = "Import a dictionary, or a new edition of it, making the project if it is new."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("slug", metavar="SLUG")
        parser.add_argument("paths", nargs="+", metavar="PATH", help="a file, folder or zip")
        parser.add_argument(
            "--edition",
            choices=get_args(Edition),
            default="auto",
            help="match: another dictionary, whose articles go to the entries that they match; add: one that matches "
            "nothing; update: a new edition; replace: one that also drops the entries it lacks",
        )
        parser.add_argument("--source", default="", metavar="NAME", help="what to call it, or the source to update")
        parser.add_argument(
            "--publishable", action="store_true", help="its licence lets those outside the team read it"
        )
        parser.add_argument("--language", default="", metavar="CODE", help="of the glosses, where there are several")
        self.add_reading_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        choices = {name: options[name] for name in ("edition", "source", "publishable")}
        self.run_import("dictionary", options, choices)
