"""The evidence that a linker gathers from a whole document, kept so that a page can be ranked as part of it."""

import threading
from collections import Counter, OrderedDict
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Self

from django.core.files.storage import default_storage
from django.db.models import Count, Max

from annotate.learning import stored
from annotate.models import Bookmark, Document, Project, Token
from annotate.models.texts import WORD_STATES
from models_engine.common.storage import read_model, write_model
from models_engine.linking.data import Survey
from models_engine.linking.whole_readings import Ranker

SECTION_TOKENS = 50_000
"""A longer document is surveyed in sections of this size, so that no request waits for more than one."""

_COMMON_FORMS = 3000
_SURVEYS_KEPT = 60
_RECENT_ACTIONS = 500
_TOKENS_SURVEYED_AHEAD = 2_000_000
_FORMS_WORTH_STORING = 300
"""A shorter text is surveyed in the time that its page takes to rank."""
_KIND, _VERSION = "survey", 1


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
    """One model's surveys. A long text takes a second or two, so whichever process makes one stores it for the others.

    For words out of their place, the corpus's commonest forms stand for a document.
    """

    def __init__(self, model_file: str, ranker: Ranker) -> None:
        self._model_file, self._ranker = model_file, ranker
        self._at_hand: OrderedDict[Section | None, Survey] = OrderedDict()
        self._lock, self._surveying = threading.Lock(), threading.Lock()

    def of(self, project: Project, section: Section | None) -> Survey:
        survey = self._at_hand.get(section) or self._fetch(section)
        if survey is None:
            # A class opens the same text at the same moment.
            with self._surveying:
                return self._keep(section, self._at_hand.get(section) or self._make(project, section))
        return self._keep(section, survey)

    def prepare(self, project: Project) -> None:
        """For the worker: survey the sections that people are likely to open next."""
        for section in (None, *_sections_at_hand(project)):
            self._make(project, section)

    def _keep(self, section: Section | None, survey: Survey) -> Survey:
        with self._lock:
            survey = self._at_hand.setdefault(section, survey)
            self._at_hand.move_to_end(section)
            if len(self._at_hand) > _SURVEYS_KEPT:
                self._at_hand.popitem(last=False)
        return survey

    def _file(self, section: Section | None) -> str:
        """`LINKER` keeps the files whose names begin with that of the model in use."""
        return f"{self._model_file}-survey" + (f"-{section.document}-{section.number}" if section else "")

    def _fetch(self, section: Section | None) -> Survey | None:
        try:
            return Survey(stored.fetch(self._file(section), lambda path: read_model(path, {_KIND: _VERSION})).arrays)
        except stored.UNREADABLE:
            return None

    def _make(self, project: Project, section: Section | None) -> Survey:
        forms = section.forms() if section else _commonest_forms(project)
        survey = self._ranker.survey(forms, str(section.document) if section else None)

        def write(path: Path) -> None:
            write_model(path, _KIND, _VERSION, {}, survey.arrays)

        if len(forms) >= _FORMS_WORTH_STORING:
            with suppress(OSError):  # On a full disk, people can still read.
                default_storage.delete(self._file(section))  # One that is there is damaged.
                stored.store_as(self._file(section), write)
        return survey


def _commonest_forms(project: Project) -> dict[str, int]:
    forms = project.forms.filter(word_count__gt=0).order_by("-word_count", "pk")[:_COMMON_FORMS]
    return dict(forms.values_list("text", "word_count"))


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
