import argparse
from typing import Any

from django.core.management.base import BaseCommand

from annotate.learning.schedule import retrain_here
from annotate.progress.versions import on_new_and_known_texts
from annotate.projects import project_named


class Command(BaseCommand):
    help = "Retrain a project's linker now, and return when it is done."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("slug")
        parser.add_argument("--force", action="store_true", help="use the new model even if it is clearly worse")

    def handle(self, *args: Any, slug: str, force: bool, **options: Any) -> None:
        version = retrain_here(project_named(slug), self._report, force=force)
        self.stdout.write(f"Version {version.number} learned from {version.links:,} links in {version.seconds:.1f} s.")
        if new_text := on_new_and_known_texts(version.report)[0]:
            self.stdout.write(f"Accuracy on text that it has not seen: {new_text['all']['accuracy']:.2%}")
        if version.report:
            self.stdout.write(f"Held-out accuracy: {version.report['all']['accuracy']:.2%}")
        if not version.adopted:
            self.stdout.write(
                f"It is clearly worse than version {version.report['gate']['against']}, which stays in use. "
                "Look at the doubtful links, or add --force."
            )

    def _report(self, progress: float, message: str) -> None:
        self.stderr.write(f"{progress:4.0%} {message}", style_func=str)
