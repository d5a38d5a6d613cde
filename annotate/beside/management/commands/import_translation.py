from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand
from rest_framework.exceptions import ValidationError

from annotate.beside.aligning import align, store_alignment
from annotate.beside.kinds import language_field
from annotate.models import Document
from annotate.projects import project_named
from formats import ReadOptions
from formats.input.inputs import open_input
from formats.translations import read_translation
from models_engine.common.errors import InputError


class Command(BaseCommand):
    help = "Put a translation under the sentences that have its references."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug", metavar="SLUG")
        parser.add_argument("path", metavar="PATH", help="numbered verses, or a sheet of references and text")
        parser.add_argument("--language", default="", help="of the translation, such as en")
        parser.add_argument("--text", metavar="TITLE", help="the text that it translates, if its references do not say")
        parser.add_argument("--encoding", default="")

    def handle(self, *args: Any, slug: str, path: str, language: str, text: str | None, **options: Any) -> None:
        project, file = project_named(slug), open_input(path)
        document = Document.objects.of(project).filter(title=text).first() if text else None
        if text and document is None:
            raise InputError(f"The project has no text “{text}”.", "Give its title as the Texts page shows it.")
        try:
            language_field().run_validation(language)
        except ValidationError:
            raise InputError(f"“{language}” is no language code.", "Give one such as en or de.") from None
        alignment = align(
            project, read_translation(file, ReadOptions(encoding=options["encoding"]), language), document
        )
        store_alignment(project, None, alignment, language, file.title)
        view = alignment.view
        for theirs, ours in view["books"]:
            self.stderr.write(f"Took “{theirs}” for “{ours}”.")
        if view["unmatched"]:
            self.stderr.write(f"{view['unmatched']:,} references match no sentence: {', '.join(view['examples'])}")
        self.stdout.write(f"{view['sentences']:,} sentences have the translation.")
