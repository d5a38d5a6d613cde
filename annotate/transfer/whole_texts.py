"""A whole text's wording as a subject of the log, so that a corrected file can be taken back."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, TypedDict

from annotate.corpus.counts import Tally
from annotate.corpus.spellings import form_ids
from annotate.linking.blind import BEING_LINKED_BLIND
from annotate.log.subjects import Subject, in_deleted_texts
from annotate.models import BlindDecision, Document, Note, Project, Sentence, State, Token
from db.bulk import update_rows

_DECIDED = (State.LINKED, State.SKIPPED)


class WholeSentence(TypedDict):
    id: int
    reference: str
    source: Any
    tokens: list[int]
    wording: list[list[Any]]
    """For each token: its form, what follows it, and whether it is a word."""


class WholeText(TypedDict):
    format: str
    source: dict[str, Any]
    action: int | None
    sentences: list[WholeSentence]


class _WholeTexts(Subject[WholeText]):
    teaches = True
    undone_in_part = False

    def read(self, ids: Collection[int]) -> dict[int, WholeText]:
        rows = Document.objects.filter(pk__in=ids).values_list("pk", "format", "source", "action")
        return {
            pk: WholeText(format=format, source=source, action=action, sentences=_sentences(pk))
            for pk, format, source, action in rows
        }

    def out_of_reach(self, ids: Collection[int]) -> dict[int, str]:
        return in_deleted_texts(Document, ids)

    def obstacles(self, states: Mapping[int, WholeText]) -> dict[int, str]:
        return {pk: reason for pk, state in states.items() if (reason := _obstacle(pk, state))}

    def write(self, project: Project, states: Mapping[int, WholeText]) -> None:
        for pk, state in states.items():
            _write_sentences(pk, state["sentences"])
            _write_tokens(project, pk, state["sentences"])
            Document.objects.filter(pk=pk).update(
                format=state["format"], source=state["source"], action=state["action"]
            )


WHOLE_TEXTS = _WholeTexts("whole text")


def words_in(text: WholeText) -> set[int]:
    pairs = (pair for each in text["sentences"] for pair in zip(each["tokens"], each["wording"], strict=True))
    return {pk for pk, (_, _, is_word) in pairs if is_word}


def _sentences(document: int) -> list[WholeSentence]:
    """Without the empty ones that a split leaves behind when it is undone."""
    rows = Sentence.objects.filter(document=document).order_by("position", "pk")
    found = {
        pk: WholeSentence(id=pk, reference=reference, source=source, tokens=[], wording=[])
        for pk, reference, source in rows.values_list("pk", "reference", "source")
    }
    tokens = Token.objects.filter(document=document, position__isnull=False).order_by("position")
    for pk, sentence, form, after, state in tokens.values_list("pk", "sentence", "form__text", "after", "state"):
        found[sentence]["tokens"].append(pk)
        found[sentence]["wording"].append([form, after, state != State.PUNCTUATION])
    return [sentence for sentence in found.values() if sentence["tokens"] or sentence["source"]]


def _obstacle(document: int, text: WholeText) -> str:
    if BlindDecision.objects.filter(token__document=document).holding().exists():
        return BEING_LINKED_BLIND
    decided = Token.objects.filter(document=document, state__in=_DECIDED).values_list("pk", flat=True)
    if not words_in(text).issuperset(decided):
        return "A word that would go has been linked since."
    noted = Note.objects.filter(token__document=document, token__position__isnull=False).values_list("token", flat=True)
    if not {pk for sentence in text["sentences"] for pk in sentence["tokens"]}.issuperset(noted):
        return "A word that would go has a note."
    return ""


def _write_sentences(document: int, sentences: list[WholeSentence]) -> None:
    """One that is left out keeps its place, as assignments may end at it."""
    staying, emptied, last = {sentence["id"] for sentence in sentences}, defaultdict(list), 0
    stored = Sentence.objects.filter(document=document).order_by("position", "pk")
    for pk, reference in stored.values_list("pk", "reference"):
        if pk in staying:
            last = pk
        else:
            emptied[last].append((reference, None, True, pk))
    rows: list[tuple[Any, ...]] = list(emptied[0])
    for each in sentences:
        rows += [(each["reference"], each["source"], not each["tokens"], each["id"]), *emptied[each["id"]]]
    update_rows(Sentence, ["position", "reference", "source", "removed"], [(at, *row) for at, row in enumerate(rows)])


def _write_tokens(project: Project, document: int, sentences: list[WholeSentence]) -> None:
    fields = ["sentence", "position", "form", "after", "state"]
    old = {pk: tuple(row) for pk, *row in Token.objects.filter(document=document).values_list("pk", *fields)}
    new: dict[int, tuple[Any, ...]] = {pk: (row[0], None, *row[2:4], State.REMOVED.value) for pk, row in old.items()}
    forms = form_ids(project, {form for sentence in sentences for form, _, _ in sentence["wording"]})
    placed = ((each["id"], *pair) for each in sentences for pair in zip(each["tokens"], each["wording"], strict=True))
    for position, (sentence, pk, (form, after, is_word)) in enumerate(placed):
        undecided = State.OPEN.value if is_word else State.PUNCTUATION.value
        new[pk] = (sentence, position, forms[form], after, old[pk][4] if old[pk][4] in _DECIDED else undecided)
    changed, tally = [pk for pk in old if new[pk] != old[pk]], Tally()
    for pk in changed:
        tally.add(document, old[pk][2], old[pk][4], -1)
        tally.add(document, new[pk][2], new[pk][4])
    update_rows(Token, fields, [(*new[pk], pk) for pk in changed])
    tally.save()
