"""Managers look after the sources, as they do the imports. Curators settle where articles belong."""

import re
from typing import Any

from django.core.validators import URLValidator
from rest_framework import serializers

from annotate.access import Need
from annotate.api.fields import ProjectRow, entry_field
from annotate.api.kind import Kind, action_kind
from annotate.dictionary import sources
from annotate.log.recorder import Recorder
from lexicon.articles import ADDRESS_FIELDS
from lexicon.models import Article, Source

_LONGEST_NAME, _LONGEST_NOTICE, _MOST_SOURCES = 200, 5000, 500


def _source_field(**options: Any) -> ProjectRow:
    return ProjectRow(lambda project: project.dictionary.sources.filter(status=Source.Status.LIVE), **options)


def _check_address(address: str) -> None:
    filled = address
    for field in ADDRESS_FIELDS:
        filled = filled.replace(field, "a")
    if filled == address or "{" in filled or not re.match(r"https?://[^/?#{]+[/?#]", address):
        fields = ", ".join(ADDRESS_FIELDS)
        raise serializers.ValidationError(f"Give a web address with one of {fields} after the name of its site.")
    URLValidator(["http", "https"])(filled)


def _address_field(**options: Any) -> serializers.CharField:
    hint = "Such as https://logeion.uchicago.edu/{headword}. {plain} has no accents or points; {id} is the file's id."
    return serializers.CharField(max_length=2000, validators=[_check_address], help_text=hint, **options)


@action_kind("edit_source", Need.MANAGER)
class EditSource(Kind):
    """Change the fields given of a source dictionary."""

    source = _source_field()  # type: ignore[assignment]
    name = serializers.CharField(required=False, max_length=_LONGEST_NAME)
    credit = serializers.CharField(required=False, allow_blank=True, max_length=_LONGEST_NOTICE)
    licence = serializers.CharField(required=False, allow_blank=True, max_length=_LONGEST_NOTICE)
    is_publishable = serializers.BooleanField(required=False, help_text="Whether outsiders may read its articles.")
    address = _address_field(required=False, allow_blank=True)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        fields = ("name", "credit", "licence", "is_publishable", "address")
        sources.edit_source(log, data["source"], {name: data[name] for name in fields if name in data})


@action_kind("add_outside_source", Need.MANAGER)
class AddOutsideSource(Kind):
    """Name a dictionary on the web, which every entry then links to."""

    name = serializers.CharField(max_length=_LONGEST_NAME)
    address = _address_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        sources.add_outside_source(log, data["name"], data["address"])


@action_kind("order_sources", Need.MANAGER)
class OrderSources(Kind):
    """Put these sources first, in this order."""

    sources = serializers.ListField(child=_source_field(), min_length=1, max_length=_MOST_SOURCES)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        sources.order_sources(log, data["sources"])


@action_kind("remove_source", Need.MANAGER)
class RemoveSource(Kind):
    """Remove a source with its articles. No link is touched."""

    source = _source_field()  # type: ignore[assignment]
    with_entries = serializers.BooleanField(
        default=False, help_text="Also remove its entries that are not linked, edited or in another source."
    )

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        sources.remove_source(log, data["source"], with_entries=data["with_entries"])


@action_kind("place_article", Need.CURATOR)
class PlaceArticle(Kind):
    """Settle a doubtful match, or correct a wrong one."""

    article = ProjectRow(lambda project: Article.objects.current().filter(source__dictionary=project.dictionary_id))
    entry = entry_field(allow_null=True, help_text="None makes a new entry of the article.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        sources.place_article(log, data["article"], data["entry"])
