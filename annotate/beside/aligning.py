"""Match the verses of a translation to a project's sentences by their references."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from string import ascii_lowercase
from typing import NamedTuple, TypedDict

from django.contrib.auth.models import User

from annotate.corpus.references import Reference, likeness, readings
from annotate.corpus.translations import translate
from annotate.linking.decisions import counted, isolated
from annotate.log.recorder import recording
from annotate.models import Action, Document, Project, Sentence
from formats.translations import Verse
from models_engine.common.errors import InputError

_UNMATCHED_LISTED = 10
_LONGEST_RANGE = 200

Numbers = tuple[str, ...]
_OurBooks = dict[str, dict[Numbers, int]]
_TheirBooks = dict[str, list[tuple[Reference, Verse]]]


class AlignmentView(TypedDict):
    verses: int
    sentences: int
    """Those that get a translation."""
    books: list[list[str]]
    """Each book of the file that was found, and the name that it has here."""
    unmatched: int
    examples: list[str]
    """The first references that no sentence has."""


class Alignment(NamedTuple):
    texts: dict[int, str]
    """By sentence."""
    view: AlignmentView


def align(project: Project, verses: Sequence[Verse], document: Document | None = None) -> Alignment:
    """Where several sentences share a reference, the translation stands under the last."""
    ours, theirs = _our_books(project, document), _their_books(verses)
    books = dict(_paired(theirs, ours, is_one_text=document is not None or Document.objects.of(project).count() == 1))
    texts, unmatched = defaultdict(list), []
    for name, own in theirs.items():
        for reference, verse in own:
            if sentence := name in books and _sentence(ours[books[name]], reference):
                texts[sentence].append(verse.text)
            else:
                unmatched.append(verse.reference)
    if not texts:
        cure = "Choose the text that it translates, and check that both number their verses alike."
        raise InputError(f"No sentence has any of the file’s references, such as {isolated(unmatched[0])}.", cure)
    view = AlignmentView(
        verses=len(verses),
        sentences=len(texts),
        books=[[name, ours] for name, ours in books.items() if name != ours],
        unmatched=len(unmatched),
        examples=unmatched[:_UNMATCHED_LISTED],
    )
    return Alignment({sentence: " ".join(own) for sentence, own in texts.items()}, view)


def store_alignment(project: Project, author: User | None, alignment: Alignment, language: str, file: str) -> Action:
    with recording(project, author, "import_translation") as log:
        changed = translate(log, {sentence: {language: text} for sentence, text in alignment.texts.items()})
        log.action.summary = f"Imported the translation of {counted(changed, 'sentence')} from {isolated(file)}"
    return log.action


def _our_books(project: Project, document: Document | None) -> _OurBooks:
    """Sentences by the name of their book, which is in their reference or else in their text's title."""
    documents = Document.objects.of(project).filter(**{"pk": document.pk} if document else {})
    sentences = Sentence.objects.filter(document__in=documents, removed=False).exclude(reference="")
    books: _OurBooks = defaultdict(dict)
    owners: dict[tuple[str, Numbers], int] = {}
    rows = sentences.order_by("document", "position").values_list("pk", "document", "document__title", "reference")
    for pk, text, title, written in rows.iterator():
        for reference in _cited(title, written):
            for numbers in _each(reference):
                # Two editions of one book cannot be told apart, and the first has the translation.
                if owners.setdefault((reference.name, numbers), text) == text:
                    books[reference.name][numbers] = pk
    return books


def _their_books(verses: Iterable[Verse]) -> _TheirBooks:
    books = defaultdict(list)
    for verse in verses:
        reference = _cited(verse.title, verse.reference)[0]
        books[reference.name].append((reference, verse))
    return books


def _cited(title: str, written: str) -> list[Reference]:
    own, *by_title = readings(title, written)
    return [own] if own.name else by_title


def _paired(theirs: _TheirBooks, ours: _OurBooks, *, is_one_text: bool) -> Iterator[tuple[str, str]]:
    """Each name is used once, the closest pairs first. One book for one text needs no name.

    Jon and Jhn are equally like John, so the one that shares more verses with it wins. If neither does, neither wins.
    """
    if is_one_text and len(theirs) == len(ours) == 1:
        yield next(iter(theirs)), next(iter(ours))
        return
    by_fit = defaultdict(list)
    for their_name, our_name in product(theirs, ours):
        if alike := likeness(their_name, our_name):
            shared = sum(reference.numbers in ours[our_name] for reference, _ in theirs[their_name])
            by_fit[alike, shared].append((their_name, our_name))
    taken: set[tuple[int, str]] = set()
    for fit in sorted(by_fit, reverse=True):
        free = [pair for pair in by_fit[fit] if taken.isdisjoint(enumerate(pair))]
        claims = Counter(name for pair in free for name in enumerate(pair))
        yield from (pair for pair in free if all(claims[name] == 1 for name in enumerate(pair)))
        taken |= claims.keys()


def _each(reference: Reference) -> list[Numbers]:
    """5:1-3 is three verses, and 5:1a is also part of 5:1."""
    if not reference.numbers:
        return []
    *upper, own = reference.numbers
    start = int(own.rstrip(ascii_lowercase))
    verses = range(start, min(max(start, reference.last), start + _LONGEST_RANGE) + 1)
    return [*((*upper, str(verse)) for verse in verses), *([reference.numbers] if not own.isdecimal() else [])]


def _sentence(book: dict[Numbers, int], reference: Reference) -> int | None:
    return next((book[numbers] for numbers in reversed(_each(reference)) if numbers in book), None)
