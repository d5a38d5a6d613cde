"""The translations that stand under sentences."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import TypedDict

from django.db.models import Count, QuerySet

from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject, in_deleted_texts
from annotate.models import Project, Sentence, Translation
from db.among import RowsAmong, among
from db.database import insert_rows

ByLanguage = dict[str, str]
LONGEST_LANGUAGE = 35


class TranslationView(TypedDict):
    language: str
    """A BCP 47 code, or empty if the file gave none."""
    text: str


class Coverage(TypedDict):
    language: str
    document: int
    title: str
    sentences: int


class _Translations(Subject[ByLanguage]):
    """All those of one sentence."""

    stored_as_given = True

    def read(self, ids: Collection[int]) -> dict[int, ByLanguage]:
        found = translations_of(ids)
        return {pk: {each["language"]: each["text"] for each in found.get(pk, ())} for pk in ids}

    def out_of_reach(self, ids: Collection[int]) -> dict[int, str]:
        return in_deleted_texts(Sentence, ids)

    def write(self, project: Project, states: Mapping[int, ByLanguage]) -> None:
        Translation.objects.filter(among("sentence", states)).delete()
        rows = [(pk, *translation) for pk, own in states.items() for translation in own.items()]
        insert_rows(Translation, ["sentence", "language", "text"], rows)


TRANSLATIONS = _Translations("translations")


_translations = RowsAmong(
    "sentence", Translation.objects.order_by("language", "pk").values_list("sentence", "language", "text")
)


def translations_of(sentences: Collection[int]) -> dict[int, list[TranslationView]]:
    """By sentence, for those that have any."""
    found = defaultdict(list)
    for sentence, language, text in _translations(sentences):
        found[sentence].append(TranslationView(language=language, text=text))
    return dict(found)


def stored_translations(project: Project) -> QuerySet[Translation]:
    return Translation.objects.filter(sentence__document__project=project, sentence__document__ready=True)


def coverage(project: Project) -> list[Coverage]:
    rows = stored_translations(project).values_list("language", "sentence__document", "sentence__document__title")
    return [
        Coverage(language=language, document=document, title=title, sentences=count)
        for language, document, title, count in sorted(rows.annotate(Count("pk")))
    ]


def translate(log: Recorder, wanted: Mapping[int, ByLanguage]) -> int:
    """Give sentences these translations, and return how many changed. Other languages stay; an empty text removes."""
    old = TRANSLATIONS.read(wanted)
    merged = {pk: old[pk] | {name[:LONGEST_LANGUAGE]: text for name, text in new.items()} for pk, new in wanted.items()}
    return log.change(
        TRANSLATIONS, {pk: {name: text for name, text in own.items() if text} for pk, own in merged.items()}
    )


def join_translations(log: Recorder, first: int, second: int) -> None:
    """For two sentences that become one."""
    own, theirs = TRANSLATIONS.read([first, second]).values()
    joined = {language: f"{own.get(language, '')} {text}".strip() for language, text in theirs.items()}
    log.change(TRANSLATIONS, {first: own | joined, second: {}})
