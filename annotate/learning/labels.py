"""Stored links as the labels that models learn from, and back."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from annotate.learning.guessed import guessed_grammar
from annotate.models import Document, Link, Project, State, Token
from annotate.models.texts import TRUSTED, WORD_STATES
from db.among import RowsAmong
from lexicon.models import Sense
from models_engine.linking import data
from models_engine.linking.data import Label, Lexeme, Segmentation, Word
from models_engine.linking.whole_readings import JOINER

_LONGEST_GLOSS = 300
"""The start of a sense says what it means. The rest of a long article would only swell the model."""
_UNLINKED_WORDS_OF_LINKED_TEXTS, _WORDS_OF_OTHER_TEXTS = 500_000, 300_000
"""More unlinked text teaches nothing more, and would make each training as slow as the corpus is large."""


class StoredLink(NamedTuple):
    entry: int
    headword: str
    sense: int | None
    pos: str
    tags: str
    prefix: str
    stem: str
    suffix: str


def entry_ids(label_entry: str | None) -> list[int]:
    """To a model, a word with several links has one entry, whose id joins theirs: "12+34". A new headword is 0."""
    return [int(part) for part in label_entry.split(JOINER)] if label_entry else []


def joined_ids(entries: Iterable[int]) -> str:
    return JOINER.join(map(str, entries))


def label_of(links: Sequence[StoredLink]) -> Label:
    """The label of a word with these links."""
    if len(links) == 1:
        entry, headword, sense, pos, tags, prefix, stem, suffix = links[0]
        cut = Segmentation(prefix, stem, suffix) if stem else None
        return Label(str(entry), headword, pos, tags, cut, str(sense or ""))
    parts = tuple(Word(link.prefix + link.stem + link.suffix, label_of([link])) for link in links)
    return Label(joined_ids(link.entry for link in links), JOINER.join(link.headword for link in links), parts=parts)


def sense_of(sense: Sense) -> data.Sense:
    return data.Sense(str(sense.pk), f"{sense.gloss} {sense.definition}".strip()[:_LONGEST_GLOSS])


def with_senses(project: Project, dictionary: Sequence[Lexeme]) -> list[Lexeme]:
    senses = defaultdict(list)
    for sense in Sense.objects.filter(entry__dictionary=project.dictionary_id).defer("examples").iterator():
        senses[str(sense.entry_id)].append(sense_of(sense))
    return [replace(lexeme, senses=tuple(senses[lexeme.id])) for lexeme in dictionary]


_LINK_COLUMNS = ("token", "position", "entry", "entry__headword", "sense", "pos", "tags", "prefix", "stem", "suffix")
_links_of_tokens = RowsAmong("token", Link.objects.values_list(*_LINK_COLUMNS))


def _by_token(rows: Iterable[tuple[Any, ...]]) -> dict[int, tuple[StoredLink, ...]]:
    found: dict[int, tuple[StoredLink, ...]] = defaultdict(tuple)
    for row in sorted(rows):
        found[row[0]] += (StoredLink._make(row[2:]),)
    return found


def labels_of_tokens(tokens: Iterable[int]) -> dict[int, Label]:
    """For those that are linked, whatever the origin of their links."""
    return {token: _remembered_label(links) for token, links in _by_token(_links_of_tokens(tokens)).items()}


_remembered_label = lru_cache(maxsize=10_000)(label_of)


def trusted_links(links: QuerySet[Link], guessed: Q | None = None) -> dict[int, tuple[StoredLink, ...]]:
    """By token, those of these links that may train a model. The `guessed` ones come without their grammar."""
    found = _by_token(links.filter(token__origin__in=TRUSTED).values_list(*_LINK_COLUMNS))
    for token in links.filter(guessed).exclude(pos="", tags="").values_list("token", flat=True) if guessed else ():
        found[token] = tuple(link._replace(pos="", tags="") for link in found[token])
    return dict(found)


def trusted_labels(links: QuerySet[Link], guessed: Q | None = None) -> dict[int, Label]:
    """The label of each token among these links that may train a model."""
    by_token = trusted_links(links, guessed)
    labels = {own: label_of(own) for own in set(by_token.values())}
    return {token: labels[own] for token, own in by_token.items()}


class TrainingData(NamedTuple):
    sentences: list[list[Word]]
    tokens: list[int]
    """The token behind each word, in the same order; 0 for a word that the project inherited."""
    contractions: list[Lexeme]
    documents: Sequence[str] = ()
    """The name of each sentence's document: its id."""

    @property
    def links(self) -> int:
        """Those of the project's own texts."""
        words = (word for sentence in self.sentences for word in sentence)
        return sum(word.label is not None for word, token in zip(words, self.tokens, strict=True) if token)


def training_data(project: Project, most_links: float = math.inf, *, unlinked: bool = False) -> TrainingData:
    """Every sentence with a trusted link, in reading order; or the first of them, until they have so many.

    With `unlinked`, also the sentences that have none, from the texts with links first, as many as are of use.
    """
    sentences, tokens, documents, links = [], list[int](), [], 0
    for document, sentence in _sentences(project, unlinked=unlinked):
        sentences.append(list(sentence.values()))
        tokens.extend(sentence)
        documents.append(document)
        links += sum(word.label is not None for word in sentences[-1])
        if links >= most_links:
            break
    return TrainingData(sentences, tokens, contractions_in(sentences), documents)


def as_written(project: Project, data: TrainingData) -> list[list[Word]]:
    """The sentences, with linked tokens that no space parts joined into one word, as CoNLL-U's range lines ask."""
    glued = Token.objects.of(project).filter(after="", state=State.LINKED, origin__in=TRUSTED)
    following = Token.objects.filter(
        document=OuterRef("document"), position=OuterRef("position") + 1, state=State.LINKED
    )
    goes_on, tokens = set(glued.filter(Exists(following)).values_list("pk", flat=True)), iter(data.tokens)
    written = []
    for sentence in data.sentences:
        runs: list[list[Word]] = [[]]
        for word, token in zip(sentence, tokens, strict=False):
            runs[-1].append(word)
            if token not in goes_on:
                runs.append([])
        written.append([word for run in runs for word in _joined(run)])
    return written


def _joined(run: list[Word]) -> list[Word]:
    labels = [label for _, label in run if label and not label.parts]
    if len(run) < 2 or len(labels) < len(run):
        return run
    entry, lemma = JOINER.join(label.entry or "" for label in labels), JOINER.join(label.lemma for label in labels)
    return [Word("".join(form for form, _ in run), Label(entry, lemma, parts=tuple(run)))]


def contractions_in(sentences: Iterable[Sequence[Word]]) -> list[Lexeme]:
    used = {label.entry: label.lemma for sentence in sentences for _, label in sentence if label and label.parts}
    return [Lexeme(entry, lemma, added=True) for entry, lemma in used.items() if entry]


def _sentences(project: Project, *, unlinked: bool) -> Iterator[tuple[str, dict[int, Word]]]:
    """Each with the name of its document, and its words by token."""
    room = {True: _UNLINKED_WORDS_OF_LINKED_TEXTS * unlinked, False: _WORDS_OF_OTHER_TEXTS * unlinked}
    guessed = guessed_grammar(project)
    for document, linked_count in Document.objects.of(project).values_list("pk", "linked_count"):
        labels = trusted_labels(Link.objects.filter(token__document=document), guessed) if linked_count else {}
        has_links, name = bool(labels), str(document)
        words = Token.objects.filter(document=document)
        if room[has_links] <= 0:
            if not has_links:
                continue
            words = Token.objects.filter(sentence__in=words.filter(origin__in=TRUSTED).values("sentence"))
        elif not has_links:
            words = words.filter(position__lt=room[has_links])
        rows = words.filter(state__in=WORD_STATES).order_by("position").values_list("sentence", "pk", "form__text")
        for _, own in groupby(rows, key=lambda row: row[0]):
            sentence = {pk: Word(form, labels.get(pk)) for _, pk, form in own}
            if any(word.label for word in sentence.values()):
                yield name, sentence
            elif room[has_links] > 0:
                room[has_links] -= len(sentence)
                yield name, sentence
