from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule, require
from annotate.api.base import page_schema_of, schema_of, validated
from annotate.api.view import ApiView
from annotate.learning.schedule import schedule_retraining
from annotate.learning.status import LearningStatus, learning_status
from annotate.progress.dashboard import Progress, progress
from annotate.progress.uptake import Uptake, uptake_by_text
from annotate.progress.versions import VersionView, version_views


class ProgressDetail(ApiView):
    rule = Rule(read=Need.READER, write=Need.MANAGER)

    @extend_schema(responses=schema_of(Progress))
    def get(self, request: Request, slug: str) -> Response:
        """The work done over time, its pace, and the time left. Each text's progress is in the list of documents."""
        return Response(progress(self.project))


class Retraining(serializers.Serializer[Any]):
    force = serializers.BooleanField(
        default=False, help_text="Use the new model even if it is clearly worse. For curators."
    )


class Models(ApiView):
    rule = Rule(read=Need.READER, write=Need.ANNOTATOR)

    @extend_schema(operation_id="models_list", responses=page_schema_of(VersionView))
    def get(self, request: Request, slug: str) -> Response:
        """The linker's versions, the newest first, with their held-out figures."""
        return self.page_of(version_views(self.project), list)

    @extend_schema(request=Retraining, responses={202: schema_of(LearningStatus)})
    def post(self, request: Request, slug: str) -> Response:
        """Have a worker retrain the linker now."""
        if force := validated(Retraining, request.data)["force"]:
            require(self.standing, Need.CURATOR)
        schedule_retraining(self.project, at_once=True, force=force)
        return Response(learning_status(self.project), status.HTTP_202_ACCEPTED)


class UptakeList(ApiView):
    rule = Rule(read=Need.READER, write=Need.MANAGER)

    @extend_schema(operation_id="uptake_list", responses=page_schema_of(Uptake))
    def get(self, request: Request, slug: str) -> Response:
        """For each text that people have linked in, how often they took the first suggestion."""
        return self.page_of(uptake_by_text(self.project), list)
