"""The translations that stand under sentences."""

from collections import defaultdict
from collections.abc import Collection
from typing import TypedDict

from annotate.models.translations import Translation
from db.among import among


class TranslationView(TypedDict):
    language: str
    """A BCP 47 code, or empty if the file gave none."""
    text: str


def translations_of(sentences: Collection[int]) -> dict[int, list[TranslationView]]:
    """By sentence, for those that have any."""
    found = defaultdict(list)
    rows = Translation.objects.filter(among("sentence", sentences)).order_by("language", "pk")
    for sentence, language, text in rows.values_list("sentence", "language", "text") if sentences else ():
        found[sentence].append(TranslationView(language=language, text=text))
    return dict(found)
