import argparse
from typing import Any, get_args

from annotate.projects import project_named
from annotate.transfer.importing.texts import Links
from annotate.transfer.management.commands._base import ImportCommand, document_titled
from formats.reading import ANSWERS


class Command(ImportCommand):
    help = "Import texts, or corrections of them, making the project if it is new."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("slug", metavar="SLUG")
        parser.add_argument("paths", nargs="+", metavar="PATH", help="a file, folder or zip")
        parser.add_argument("--links", choices=get_args(Links), default="gold", help="what the files' links count as")
        parser.add_argument("--word-signs", default="", metavar="SIGNS", help="in place of the project's, such as '-")
        parser.add_argument("--language", default="", metavar="CODE", help="the texts'; a new project takes it too")
        for option, answers in ANSWERS.items():
            parser.add_argument(f"--{option}", default="", choices=list(answers), help="; ".join(answers.values()))
        either = parser.add_mutually_exclusive_group()
        either.add_argument("--corrects", metavar="TITLE", help="the stored text that this one corrects")
        either.add_argument("--as-new", action="store_true", help="add texts even if they look like corrections")
        self.add_reading_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        corrects = options["corrects"] and document_titled(project_named(options["slug"]), options["corrects"])
        self.run_import("corpus", options, {"links": options["links"], "as_new": options["as_new"]}, corrects=corrects)
