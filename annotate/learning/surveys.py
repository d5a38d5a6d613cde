"""The evidence that a linker gathers from a whole document, kept so that a page can be ranked as part of it."""

import threading
from collections import Counter, OrderedDict
from collections.abc import Iterable
from typing import NamedTuple, Self

from django.db.models import Count, Max

from annotate.models import Bookmark, Document, Project, Token
from annotate.models.texts import WORD_STATES
from models_engine.linking import Linker
from models_engine.linking.data import Survey
from models_engine.linking.whole_readings import Ranker

SECTION_TOKENS = 50_000
"""A longer document is surveyed in sections of this size, so that no request waits for more than one."""

_COMMON_FORMS = 3000
_SURVEYS_KEPT = 50
_RECENT_ACTIONS = 200
_TOKENS_SURVEYED_AHEAD = 400_000
_ATTACHMENT = "survey of {}"


class Section(NamedTuple):
    """A document, or one stretch of a very long one."""

    document: int
    number: int = 0

    @classmethod
    def at(cls, document: int, position: int) -> Self:
        return cls(document, position // SECTION_TOKENS)

    def forms(self) -> dict[str, int]:
        """How often each form occurs. The last section reaches back, as a few words alone would tell little."""
        size = Document.objects.filter(pk=self.document).values_list("token_count", flat=True).first() or 0
        end = min((self.number + 1) * SECTION_TOKENS, size)
        tokens = Token.objects.filter(document=self.document, position__range=(end - SECTION_TOKENS, end - 1))
        return dict(Counter(tokens.filter(state__in=WORD_STATES).values_list("form__text", flat=True)))


class Surveys:
    """One fitted linker's surveys. For words out of their place, the corpus's commonest forms stand for a document."""

    def __init__(self, linker: Linker, ranker: Ranker) -> None:
        self._linker, self._ranker = linker, ranker
        self._made: OrderedDict[Section | None, Survey] = OrderedDict()
        self._lock = threading.Lock()

    def of(self, project: Project, section: Section | None) -> Survey:
        with self._lock:
            survey = self._made.get(section)
        if survey is None:
            attached = self._linker.attachments.get(_attachment(section))
            survey = Survey(attached[1]) if attached else _survey(self._ranker, project, section)
        with self._lock:
            survey = self._made.setdefault(section, survey)
            self._made.move_to_end(section)
            if len(self._made) > _SURVEYS_KEPT:
                self._made.popitem(last=False)
        return survey


def attach_surveys(linker: Linker, ranker: Ranker, project: Project) -> None:
    """Survey, in the worker and into the linker's own file, the sections that people are likely to open next."""
    for section in (None, *_sections_at_hand(project)):
        linker.attachments[_attachment(section)] = {}, _survey(ranker, project, section).arrays


def _attachment(section: Section | None) -> str:
    return _ATTACHMENT.format(f"{section.document}.{section.number}" if section else "the corpus")


def _survey(ranker: Ranker, project: Project, section: Section | None) -> Survey:
    if section:
        return ranker.survey(section.forms(), str(section.document))
    forms = project.forms.filter(word_count__gt=0).order_by("-word_count", "pk")[:_COMMON_FORMS]
    return ranker.survey(dict(forms.values_list("text", "word_count")))


def _sections_at_hand(project: Project) -> Iterable[Section]:
    """Where each person last stopped and where the latest single words were decided; at first, the first open text."""
    documents = Document.objects.of(project).filter(open_count__gt=0)
    bookmarks = Bookmark.objects.filter(document__in=documents).order_by("updated")
    places = list({user: (pk, at) for user, pk, at in bookmarks.values_list("user", "document", "position")}.values())
    actions = list(project.actions.filter(words=1).order_by("-pk").values_list("pk", flat=True)[:_RECENT_ACTIONS])
    decided = Token.objects.filter(action__isnull=False, action__in=actions, position__isnull=False)
    latest = decided.values("document").annotate(at=Max("position"), words=Count("pk")).order_by("words")
    places += latest.values_list("document", "at")
    sizes, room = dict(documents.values_list("pk", "token_count")), _TOKENS_SURVEYED_AHEAD
    for section in dict.fromkeys(Section.at(*place) for place in places[::-1] or [(pk, 0) for pk in list(sizes)[:1]]):
        if section.document in sizes and (room := room - min(sizes[section.document], SECTION_TOKENS)) >= 0:
            yield section
