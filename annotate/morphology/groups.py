"""Groups of unlinked forms that look like one word, found in the raw text."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypedDict

from django.db.models import Sum

from annotate.linking.blind import without_blind
from annotate.models import Form, Project, State, Token
from annotate.morphology.evidence import guidance_of
from annotate.morphology.lessons import Learned, json_writer, lesson_on, read_json, recall
from annotate.morphology.models import Topic
from db.database import chunks
from lexicon.models import Entry
from lexicon.selectors import EntrySummary, summarize
from models_engine.common.folding import Folding

_MOST_TYPES = 150_000
_GROUPS_PASSED_OVER = 2000


class Vocabulary(NamedTuple):
    open_counts: dict[str, int]
    """By folded form, the commonest forms first."""
    seed: str
    prefixes: str
    folding: Folding


class GroupForm(TypedDict):
    id: int
    form: str
    open: int


class Group(TypedDict):
    number: int
    forms: list[GroupForm]
    """The most typical first, so that strays come last."""
    entries: list[EntrySummary]
    """Those whose headword is one of the forms."""


def vocabulary_of(project: Project) -> Vocabulary:
    keys = (
        project.forms.filter(word_count__gt=0).values("key").annotate(words=Sum("word_count"), open=Sum("open_count"))
    )
    counts = keys.order_by("-words", "key").values_list("key", "open")[:_MOST_TYPES]
    guidance = guidance_of(project)
    return Vocabulary(dict(counts), guidance.seed, guidance.prefixes, project.dictionary.folding)


def learn_groups(vocabulary: Vocabulary) -> Learned:
    """The groups that would settle the most words come first."""
    from models_engine.discovery.paradigms import ParadigmFinder, parse_seed

    counts, fold = vocabulary.open_counts, vocabulary.folding
    prefixes = [fold(prefix) for prefix in vocabulary.prefixes.replace(",", " ").split()]
    finder = ParadigmFinder(seed=parse_seed(vocabulary.seed.splitlines()).folded(fold), prefixes=prefixes).fit(counts)
    worth = {
        group.forms: group.confidence * sum(counts[key] for key in group.forms)
        for group in finder.groups()
        if sum(counts[key] > 0 for key in group.forms) > 1
    }
    groups = sorted(worth, key=lambda forms: -worth[forms])
    return Learned({"groups": json_writer(groups)}, {"groups": len(groups)})


def open_groups(project: Project, start: int, limit: int) -> tuple[list[Group], int | None]:
    """The groups from this number on that still have two unlinked forms, and the number to go on from."""
    stored: list[list[str]] = recall(project, lesson_on(project, Topic.GROUPS), "groups", read_json) or []
    end = min(len(stored), start + _GROUPS_PASSED_OVER)
    groups: list[Group] = []
    for numbers in chunks(range(start, end), 2 * limit):
        keys = [key for number in numbers for key in stored[number]]
        forms: dict[str, list[GroupForm]] = defaultdict(list)
        rows = Form.objects.filter(project=project, key__in=keys).values_list("key", "pk", "text", "open_count")
        for key, pk, text, count in sorted(rows, key=lambda row: -row[3]):
            if count:
                forms[key].append(GroupForm(id=pk, form=text, open=count))
        entries = list(
            Entry.objects.filter(dictionary=project.dictionary_id, key__in=keys).live().defer("source").order_by("pk")
        )
        for number in numbers:
            if sum(key in forms for key in stored[number]) < 2:
                continue
            if len(groups) == limit:
                return groups, number
            own = [summarize(entry) for entry in entries if entry.key in stored[number]]
            groups.append(
                Group(number=number, forms=[f for key in stored[number] for f in forms.get(key, ())], entries=own)
            )
    return groups, end if end < len(stored) else None


def open_tokens(forms: Sequence[Form]) -> list[int]:
    tokens = Token.objects.filter(form__in=forms, state=State.OPEN, document__ready=True)
    return list(without_blind(tokens).values_list("pk", flat=True))
