import argparse
from typing import Any

from django.contrib.auth.models import User

from annotate.transfer.management.commands._base import TransferCommand
from annotate.transfer.starting import Origin, origin_in_project, start_here
from models_engine.common.errors import InputError

_LONGEST_NAME = 200


class Command(TransferCommand):
    help = "Make a project with the dictionary of another and what was learned there, without its texts."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("slug", metavar="SLUG", help="of the new project")
        origin = parser.add_mutually_exclusive_group(required=True)
        origin.add_argument("--from", dest="source", metavar="PROJECT", help="a project on this server")
        origin.add_argument("--file", metavar="FILE", help="as `headword export_starter` wrote it")
        parser.add_argument("--name", default="", help="by default, the slug")
        parser.add_argument("--manager", metavar="USER", help="who manages it; they must be able to read PROJECT")

    def handle(self, *args: Any, slug: str, source: str | None, file: str, name: str, **options: Any) -> None:
        manager = User.objects.filter(username=options["manager"]).first() if options["manager"] else None
        if options["manager"] and manager is None:
            raise InputError(f"There is no user “{options['manager']}”.", "Make one with `headword add_user`.")
        if len(name) > _LONGEST_NAME:
            raise InputError("The name is too long.", f"Give at most {_LONGEST_NAME} characters.")
        origin = Origin(path=file) if source is None else origin_in_project(source, manager)
        project = start_here(origin, {"slug": slug, "name": name}, manager, self.progress())
        links = sum(word["count"] for work in project.inherited_works.all() for word in work.words)
        entries = project.dictionary.entries.count()
        self.stdout.write(f"Started the project “{slug}” with {entries:,} entries and what {links:,} links taught.")
