"""The headwords of several words that a dictionary lists."""

from collections import defaultdict
from collections.abc import Hashable
from functools import lru_cache

from django.db.models import Max

from annotate.expressions.linking import MOST_WORDS
from annotate.models import Project
from lexicon.models import Entry

_PROJECTS_REMEMBERED = 6

Listed = dict[str, dict[int, list[str]]]
"""By a folded word, the entries whose headword has it, with all their words."""


def listed_expressions(project: Project) -> Listed:
    # An action that decides words changes no headword, though it may add one.
    last_edit = project.actions.filter(words=0).order_by("-pk").values_list("pk", flat=True).first()
    return _listed(project, (project.created, last_edit, Entry.objects.aggregate(last=Max("pk"))["last"]))


@lru_cache(maxsize=_PROJECTS_REMEMBERED)
def _listed(project: Project, _version: Hashable) -> Listed:
    """This reads the whole dictionary. Dictionaries mark a gap between the words with dots."""
    listed: Listed = defaultdict(dict)
    entries = Entry.objects.filter(dictionary=project.dictionary_id, headword__contains=" ").live()
    for pk, headword in entries.values_list("pk", "headword"):
        words = [word for word in headword.replace("…", " ").replace("...", " ").split() if any(map(str.isalpha, word))]
        for word in words if 2 <= len(words) <= MOST_WORDS else ():
            listed[project.dictionary.key(word)][pk] = words
    return dict(listed)
