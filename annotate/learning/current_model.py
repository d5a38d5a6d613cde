"""The linker that a project uses now, loaded once for each process."""

import gc
import threading
from collections import OrderedDict
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from annotate.learning.compiler import on_compilation
from annotate.learning.ranking_cache import RankingCache
from annotate.learning.schedule import LINKER
from annotate.learning.stored import fetch
from annotate.learning.surveys import Surveys
from annotate.models import ModelVersion, Project
from db.prepared import Prepared, Slot, columns_of, instance
from models_engine.linking import Linker, load_linker
from models_engine.linking.data import Label, Lexeme, Sense, Word
from models_engine.linking.stems import Affixes
from models_engine.linking.whole_readings import Ranker, ranker_of

if TYPE_CHECKING:
    from models_engine.linking.pipeline import Pipeline

SHOWN = 6
"""Suggestions for each word."""
AFFIXES = "affixes"
"""The name under which they are attached to a linker."""

_RANKED = 10
"""More than are shown, so that the likeliest new headword is seldom lost."""
_PROJECTS_KEPT_LOADED = 6


class CurrentModel(NamedTuple):
    version: ModelVersion
    linker: Linker
    rankings: RankingCache
    surveys: Surveys
    affixes: Affixes
    pipeline: "Pipeline"
    ranker: Ranker
    """The linker, or where the project records parts, what cuts words before it links them."""

    @property
    def linker_of_parts(self) -> Linker:
        return self.pipeline.splitter.linker


class _Loading(threading.Thread):
    """Reads a model and runs it once, apart from any request, as that may set a compiler going."""

    def __init__(self, name: str) -> None:
        super().__init__(name=f"loading {name}", daemon=True)
        self.file = name
        self.loaded: tuple[Linker, RankingCache, Surveys, Affixes, Pipeline, Ranker] | None = None
        self.error: Exception | None = None
        self.done_or_compiling = threading.Event()

    def run(self) -> None:
        try:
            with on_compilation(self.done_or_compiling.set):
                linker = fetch(self.file, load_linker)
                pipeline = exercise(linker)
            _freeze_imports()
            attached = linker.attachments.get(AFFIXES)
            affixes = Affixes.from_json(attached[0]) if attached else Affixes()
            ranker = ranker_of(pipeline)
            self.loaded = linker, RankingCache(ranker, _RANKED), Surveys(self.file, ranker), affixes, pipeline, ranker
        except Exception as error:
            self.error = error
        finally:
            self.done_or_compiling.set()


@cache
def _freeze_imports() -> None:
    """Numba and SciPy bring so many objects that each full garbage collection would hold up a request."""
    gc.freeze()


_loaded: OrderedDict[int, _Loading] = OrderedDict()
_lock = threading.Lock()


def exercise(linker: Linker) -> "Pipeline":
    """Bring in the compiled code that ranking needs: from the disk cache, or else into it."""
    from models_engine.linking.pipeline import Pipeline  # It brings in Numba.

    pipeline, sentences = Pipeline(linker), [[Word("a"), Word("word", Label(None, "word"))]]
    ranker_of(pipeline).rank(sentences)
    if pipeline.has_grammar:
        pipeline.tagger.rank(sentences)
    pipeline.senses.rank([[Word("word", Label("1", "word"))]], [Lexeme("1", "word", senses=(Sense("1"), Sense("2")))])
    return pipeline


_versions = ModelVersion.objects.filter(project=Slot("project"), adopted=True).exclude(file="").order_by("-number")
_newest_version = Prepared(_versions.values_list(*columns_of(ModelVersion, defer="report"))[:1])


def current_version(project: Project) -> ModelVersion | None:
    return next((instance(ModelVersion, row, defer="report") for row in _newest_version(project=project.pk)), None)


def current_model(project: Project, *, waits_for_compiler: bool = False) -> CurrentModel | None:
    """None until there is a model, and while its code is being compiled, as after an upgrade.

    One that cannot be read or run is dropped for the one before it, and another is asked for.
    """
    while version := current_version(project):
        loading = _start_loading(project, version.file)
        if waits_for_compiler:
            loading.join()
        loading.done_or_compiling.wait()
        if loading.error is None:
            return CurrentModel(version, *loading.loaded) if loading.loaded else None
        with _lock:
            _loaded.pop(project.pk, None)
        if isinstance(loading.error, OSError | MemoryError) and not isinstance(loading.error, FileNotFoundError):
            raise loading.error  # The fault is the machine's, and the file may be sound.
        LINKER.discard(project, version.file, loading.error)
    return None


def is_compiling(project: Project) -> bool:
    """Whether this process is doing without the project's model for now."""
    loading = _loaded.get(project.pk)
    return loading is not None and loading.done_or_compiling.is_set() and not (loading.loaded or loading.error)


def _start_loading(project: Project, name: str) -> _Loading:
    with _lock:
        if project.pk not in _loaded or _loaded[project.pk].file != name:
            _loaded[project.pk] = _Loading(name)
            _loaded[project.pk].start()
        _loaded.move_to_end(project.pk)
        while len(_loaded) > _PROJECTS_KEPT_LOADED:
            _loaded.popitem(last=False)
        return _loaded[project.pk]
