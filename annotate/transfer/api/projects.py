from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from annotate.access import Need, Rule
from annotate.api.base import JsonParser, author_of, schema_of, validated
from annotate.api.projects import ProjectSummary, project_summary
from annotate.api.view import ApiView
from annotate.projects import create_project
from annotate.transfer import removal, settings, starting
from annotate.transfer.kinds import language_field
from annotate.transfer.sample import open_sample


class NewProjectFields(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    slug = serializers.SlugField(default="", allow_blank=True, max_length=50, help_text="By default, from the name.")
    description = serializers.CharField(default="", allow_blank=True, max_length=settings.LONGEST_DESCRIPTION)
    language = language_field(default="")
    uses_roots = serializers.BooleanField(default=False)
    start_from = serializers.SlugField(
        default="", allow_blank=True, help_text="A project whose dictionary, settings and learning to start with."
    )
    starter = serializers.FileField(default=None, help_text="The same from an export of the content `starter`.")

    def validate(self, data: dict[str, Any]) -> dict[str, Any]:
        if data["start_from"] and data["starter"]:
            raise serializers.ValidationError("Give `start_from` or `starter`, not both.")
        return data


class NewProject(ApiView):
    rule = Rule(read=Need.ADMIN, write=Need.ADMIN)
    parser_classes = [JsonParser, parsers.MultiPartParser]

    @extend_schema(request=NewProjectFields, responses={201: schema_of(ProjectSummary)})
    def post(self, request: Request) -> Response:
        """Make a project with the sender as its manager: empty, or started from another or from a starter file."""
        fields = validated(NewProjectFields, request.data)
        fields["slug"], user = fields["slug"] or settings.free_slug(fields["name"]), author_of(request)
        origin = starting.origin_of(fields.pop("start_from"), fields.pop("starter"), user)
        project = starting.start_here(origin, fields, user) if origin else create_project(manager=user, **fields)
        return Response(project_summary(project), status.HTTP_201_CREATED)


class SampleProject(ApiView):
    rule = Rule(read=Need.ADMIN, write=Need.ADMIN)

    @extend_schema(request=None, responses=schema_of(ProjectSummary))
    def post(self, request: Request) -> Response:
        """The sample project, made if it is not there yet."""
        return Response(project_summary(open_sample(author_of(request))))


class ProjectSettings(ApiView):
    rule = Rule(read=Need.READER, write=Need.MANAGER)

    @extend_schema(responses=schema_of(settings.Settings))
    def get(self, request: Request, slug: str) -> Response:
        """To change them, send an action of the kind `settings`."""
        return Response(settings.settings_of(self.project))


class FontFile(serializers.Serializer[Any]):
    font = serializers.FileField()


class Font(ApiView):
    rule = Rule(read=Need.MANAGER, write=Need.MANAGER)
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request=FontFile, responses={204: None})
    def post(self, request: Request, slug: str) -> Response:
        """Show the project's language in this WOFF2, WOFF, TrueType or OpenType font."""
        settings.set_font(self.project, validated(FontFile, request.data)["font"])
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str) -> Response:
        """Go back to the fonts of each reader's own system."""
        settings.remove_font(self.project)
        return Response(status=status.HTTP_204_NO_CONTENT)


class Confirmation(serializers.Serializer[Any]):
    confirm = serializers.CharField(help_text="The project's slug, once more.")


class Deletion(ApiView):
    rule = Rule(read=Need.MANAGER, write=Need.MANAGER)

    @extend_schema(request=Confirmation, responses={204: None})
    def post(self, request: Request, slug: str) -> Response:
        """Delete the project with its texts, dictionary and history. This cannot be undone."""
        if validated(Confirmation, request.data)["confirm"] != slug:
            raise serializers.ValidationError(f"Type {slug} to confirm.")
        removal.delete_project(self.project)
        return Response(status=status.HTTP_204_NO_CONTENT)
