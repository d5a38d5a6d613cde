from typing import Any

from django.core.validators import URLValidator
from rest_framework import serializers

from annotate.access import Need
from annotate.api.kind import Kind, action_kind
from annotate.edition.models import Colophon, colophon_of
from annotate.log.recorder import Recorder
from annotate.log.subjects import RowSubject

_FIELDS = ("editors", "credits", "licence", "address", "with_translations")
_LONGEST_TEXT = 10_000

COLOPHONS = RowSubject("colophon", Colophon, ["project_id", *_FIELDS])


def _text(**options: Any) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=_LONGEST_TEXT, **options)


@action_kind("describe_edition", Need.MANAGER)
class DescribeEdition(Kind):
    """Write the title page of the reading edition. What is left out stays as it is."""

    editors = _text()
    credits = _text()
    licence = _text()
    address = _text(validators=[URLValidator(["http", "https"])], help_text="Where the edition will stand on the web.")
    with_translations = serializers.BooleanField(required=False)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        colophon = colophon_of(log.project)
        colophon.save()
        changes = {name: data[name] for name in _FIELDS if name in data}
        log.change(COLOPHONS, {colophon.pk: {**(COLOPHONS.read([colophon.pk])[colophon.pk] or {}), **changes}})
        log.action.summary = "Changed the title page of the reading edition"
