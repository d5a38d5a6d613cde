import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

import jobs
from annotate.morphology.lessons import job_kind
from annotate.morphology.models import Topic
from annotate.morphology.paradigms import Inflections
from annotate.projects import project_named
from db.snapshot import snapshot
from formats.unimorph import write_tables


class Command(BaseCommand):
    help = "Print every entry's paradigm as UniMorph TSV, after learning from whatever is new."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug")

    def handle(self, *args: Any, slug: str, **options: Any) -> None:
        project = project_named(slug)
        jobs.run_now(job_kind(Topic.INFLECTION), project.scope, {"project": project.pk})
        with snapshot():
            write_tables(Inflections(project).all_rows(), sys.stdout.buffer)
