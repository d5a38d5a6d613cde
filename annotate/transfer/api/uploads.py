from datetime import datetime
from typing import Any, get_args

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import author_of, page_schema_of, schema_of, validated
from annotate.api.fields import document_field
from annotate.api.view import ApiView
from annotate.transfer import uploads
from annotate.transfer.api.progress import Progress, progress_of
from annotate.transfer.importing.dictionary import Edition
from annotate.transfer.importing.run import Outcome
from annotate.transfer.importing.summary import summary
from annotate.transfer.importing.texts import Links
from annotate.transfer.models import Upload
from annotate.transfer.parts import Part
from formats.reading import ANSWERS
from formats.transliteration import TRANSLITERATIONS

_MANAGERS = Rule(read=Need.MANAGER, write=Need.MANAGER)


class UploadSummary(Progress):
    id: int
    url: str
    name: str
    created: datetime
    stage: uploads.Stage


class UploadView(UploadSummary):
    choices: dict[str, Any]
    parts: list[Part]
    outcome: Outcome | None
    summary: list[str]


def upload_summary(upload: Upload) -> UploadSummary:
    return UploadSummary(
        **progress_of(upload.job),
        id=upload.pk,
        url=upload.get_absolute_url(),
        name=str(upload),
        created=upload.created,
        stage=uploads.stage_of(upload),
    )


def upload_view(upload: Upload) -> UploadView:
    """While a job runs, the outcome of the last is stale and is left out."""
    shown = upload_summary(upload)
    outcome = None if shown["stage"] in ("reading", "importing") else upload.outcome
    lines = summary(outcome) if outcome and shown["stage"] in ("ready", "imported") else []
    return UploadView(**shown, choices=upload.choices, parts=upload.parts, outcome=outcome, summary=lines)


class UploadedFiles(serializers.Serializer[Any]):
    files = serializers.ListField(child=serializers.FileField(allow_empty_file=True), allow_empty=False)


class Uploads(ApiView):
    rule = _MANAGERS
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(operation_id="uploads_list", responses=page_schema_of(UploadSummary))
    def get(self, request: Request, slug: str) -> Response:
        """The last week's uploads, newest first."""
        rows = self.project.uploads.select_related("job").order_by("-pk")
        return self.page_of(rows, lambda page: map(upload_summary, page))

    @extend_schema(request=UploadedFiles, responses={201: schema_of(UploadView)})
    def post(self, request: Request, slug: str) -> Response:
        """Upload dictionaries, texts or zips. Ask for the upload until its `stage` is no longer `reading`."""
        upload = uploads.receive(self.project, author_of(request), validated(UploadedFiles, request.data)["files"])
        return Response(upload_view(upload), status.HTTP_201_CREATED)


def _name_field() -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=100)


class ReadingOptions(serializers.Serializer[Any]):
    """Each one that is empty is worked out from the file."""

    format = _name_field()
    encoding = _name_field()
    language = _name_field()
    transliteration = serializers.ChoiceField(list(TRANSLITERATIONS), required=False, allow_blank=True)
    apostrophe = serializers.ChoiceField(list(ANSWERS["apostrophe"]), required=False, allow_blank=True)
    interpunct = serializers.ChoiceField(list(ANSWERS["interpunct"]), required=False, allow_blank=True)
    headings = serializers.ChoiceField(list(ANSWERS["headings"]), required=False, allow_blank=True)
    columns = serializers.DictField(
        child=_name_field(), required=False, help_text="From a column's header or a marker to the field that it fills."
    )

    def validate_columns(self, columns: dict[str, str]) -> dict[str, str]:
        serializers.CharField(allow_blank=True).run_validation("".join(columns))
        return columns


class PartChange(serializers.Serializer[Any]):
    place = serializers.IntegerField(min_value=0, help_text="In the upload's `parts`, from 0.")
    kind = serializers.RegexField(
        r"\A(dictionary|corpus)\Z", required=False, allow_blank=True, help_text="Empty to leave it out."
    )
    options = ReadingOptions(required=False)
    corrects = document_field(required=False, allow_null=True, help_text="The stored text that this one corrects.")


class UploadChoices(serializers.Serializer[Any]):
    links = serializers.ChoiceField(get_args(Links), required=False)
    edition = serializers.ChoiceField(get_args(Edition), required=False)
    source = serializers.CharField(required=False, allow_blank=True, max_length=200)  # type: ignore[assignment]
    publishable = serializers.BooleanField(required=False, help_text="Whether outsiders may read the dictionary.")
    as_new = serializers.BooleanField(required=False, help_text="Add texts even if they look like corrections.")
    parts = PartChange(many=True, default=list)


class _OneUpload(ApiView):
    rule = _MANAGERS

    def upload(self, upload_id: int) -> Upload:
        return get_object_or_404(self.project.uploads.select_related("job"), pk=upload_id)


class UploadDetail(_OneUpload):
    @extend_schema(responses=schema_of(UploadView))
    def get(self, request: Request, slug: str, upload_id: int) -> Response:
        """Its preview or its result. `outcome.files` has one item for each part that is not left out."""
        return Response(upload_view(self.upload(upload_id)))

    @extend_schema(request=UploadChoices, responses=schema_of(UploadView))
    def patch(self, request: Request, slug: str, upload_id: int) -> Response:
        """Change how it is read, and preview it again."""
        choices = validated(UploadChoices, request.data, project=self.project)
        parts = {part["place"]: part for part in choices.pop("parts")}
        for part in parts.values():
            if part.get("corrects"):
                part["corrects"] = part["corrects"].pk
        return Response(upload_view(uploads.choose(self.upload(upload_id), choices, parts, author_of(request))))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str, upload_id: int) -> Response:
        """Discard an upload that has not been imported."""
        uploads.discard(self.upload(upload_id))
        return Response(status=status.HTTP_204_NO_CONTENT)


class UploadImport(_OneUpload):
    @extend_schema(request=None, responses={202: schema_of(UploadView)})
    def post(self, request: Request, slug: str, upload_id: int) -> Response:
        """Import it as previewed: all of it, or nothing. Asking again changes nothing."""
        upload = uploads.start_import(self.upload(upload_id), author_of(request))
        return Response(upload_view(upload), status.HTTP_202_ACCEPTED)
