from typing import Any

from rest_framework import serializers

from annotate.access import Need
from annotate.api.fields import document_field, token_field
from annotate.api.kind import Kind, action_kind
from annotate.corpus.translations import LONGEST_LANGUAGE, stored_translations, translate
from annotate.linking.decisions import counted, isolated
from annotate.log.recorder import Recorder

_LONGEST_TRANSLATION = 20_000


def language_field() -> serializers.RegexField:
    return serializers.RegexField(
        r"^[A-Za-z0-9_-]*\Z",
        default="",
        allow_blank=True,
        max_length=LONGEST_LANGUAGE,
        help_text="Of the translation: a code such as en.",
        error_messages={"invalid": "Give a code such as en or de."},
    )


@action_kind("translate", Need.CURATOR)
class Translate(Kind):
    """Set the translation of a token's sentence in one language. An empty text removes it."""

    token = token_field()
    language = language_field()
    text = serializers.CharField(allow_blank=True, max_length=_LONGEST_TRANSLATION)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        translate(log, {data["token"].sentence_id: {data["language"]: " ".join(data["text"].split())}})
        log.action.summary = f"Changed the translation of the sentence of {isolated(data['token'].form.text)}"


@action_kind("remove_translation", Need.MANAGER)
class RemoveTranslation(Kind):
    """Remove the translations in one language."""

    language = serializers.CharField(default="", allow_blank=True, max_length=LONGEST_LANGUAGE)
    document = document_field(required=False, help_text="Keep to this text.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        stored = stored_translations(log.project).filter(language=data["language"])
        if "document" in data:
            stored = stored.filter(sentence__document=data["document"])
        changed = translate(log, {pk: {data["language"]: ""} for pk in stored.values_list("sentence", flat=True)})
        log.action.summary = f"Removed the translation of {counted(changed, 'sentence')}"
