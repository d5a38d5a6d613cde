import shutil
import tempfile
from pathlib import Path
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import LARGEST_INTEGER, author_of, page_schema_of, schema_of, validated
from annotate.api.fields import document_field
from annotate.api.view import ApiView
from annotate.beside.aligning import AlignmentView, align, store_alignment
from annotate.beside.kinds import language_field
from annotate.beside.vocabulary import Order, Vocabulary, as_csv, passage, vocabulary
from annotate.corpus.translations import Coverage, coverage
from annotate.models import Project
from db.database import KEY_LENGTH
from db.snapshot import snapshot
from formats import ReadOptions
from formats.input.inputs import open_input
from formats.translations import read_translation

_LARGEST_FILE = 30 * 2**20
"""Several Bibles. It is read while the request waits."""


class VocabularyQuery(serializers.Serializer[Any]):
    document = document_field()
    order = serializers.ChoiceField(Order.choices, default=Order.ALPHABET)
    rarer_than = serializers.IntegerField(
        min_value=1, max_value=LARGEST_INTEGER, default=None, help_text="Leave out entries with so many links or more."
    )

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        help_texts = {"from": "A reference. Alone, it is the whole passage.", "to": "The last reference."}
        return super().get_fields() | {
            name: serializers.CharField(default="", allow_blank=True, max_length=KEY_LENGTH, help_text=text)
            for name, text in help_texts.items()
        }


def vocabulary_asked(project: Project, asked: Any) -> Vocabulary:
    query = validated(VocabularyQuery, asked, project=project)
    return vocabulary(
        passage(project, query["document"], query["from"], query["to"]), query["order"], query["rarer_than"]
    )


class VocabularyList(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    @extend_schema(parameters=[VocabularyQuery], responses=schema_of(Vocabulary))
    def get(self, request: Request, slug: str) -> Response:
        """The entries that a passage's words and expressions are linked to, with counts and glosses."""
        return Response(vocabulary_asked(self.project, request.query_params))


class VocabularyAsCsv(ApiView):
    rule = Rule(read=Need.PUBLIC, write=Need.MANAGER)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Errors are JSON, also for a client that accepts only CSV."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(parameters=[VocabularyQuery], responses={(200, "text/csv"): OpenApiTypes.STR})
    def get(self, request: Request, slug: str) -> HttpResponse:
        """The same, for a spreadsheet."""
        with snapshot():
            text = as_csv(vocabulary_asked(self.project, request.query_params))
        disposition = content_disposition_header(as_attachment=True, filename=f"{slug}-vocabulary.csv")
        return HttpResponse(text, "text/csv; charset=utf-8", headers={"Content-Disposition": disposition})


class TranslationFile(serializers.Serializer[Any]):
    file = serializers.FileField()
    language = language_field()
    document = document_field(required=False, help_text="The text that it translates, if its references do not say.")
    encoding = serializers.CharField(default="", allow_blank=True, max_length=100)
    preview = serializers.BooleanField(default=False, help_text="Say what would be matched, and change nothing.")

    def validate_file(self, file: Any) -> Any:
        if file.size > _LARGEST_FILE:
            raise serializers.ValidationError("This is too large to upload. Use `headword import_translation`.")
        return file


class TranslationImport(AlignmentView):
    id: int | None
    """The action's, unless this is a preview."""
    summary: str


class Translations(ApiView):
    rule = Rule(read=Need.READER, write=Need.MANAGER)
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(operation_id="translations_list", responses=page_schema_of(Coverage))
    def get(self, request: Request, slug: str) -> Response:
        """How many sentences of each text have a translation, by language."""
        return self.page_of(coverage(self.project), list)

    @extend_schema(request=TranslationFile, responses={201: schema_of(TranslationImport)})
    def post(self, request: Request, slug: str) -> Response:
        """Put a translation under the sentences that have its references, as one action."""
        sent = validated(TranslationFile, request.data, project=self.project)
        name = sent["file"].name
        with tempfile.TemporaryDirectory() as folder:
            with (path := Path(folder) / "upload").open("wb") as stream:
                shutil.copyfileobj(sent["file"], stream)
            options = ReadOptions(name=name, encoding=sent["encoding"])
            verses = read_translation(open_input(path, name), options, sent["language"])
        alignment = align(self.project, verses, sent.get("document"))
        if sent["preview"]:
            return Response(TranslationImport(**alignment.view, id=None, summary=""))
        action = store_alignment(self.project, author_of(request), alignment, sent["language"], name)
        return Response(
            TranslationImport(**alignment.view, id=action.pk, summary=action.summary), status.HTTP_201_CREATED
        )
