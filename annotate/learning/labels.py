"""Stored links as the labels that models learn from, and back."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from django.db.models import QuerySet

from annotate.models import Document, Link, Project, Token
from annotate.models.texts import TRUSTED, WORD_STATES
from models_engine.linking.data import Label, Lexeme, Segmentation, Word

_JOINER = "+"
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
    """To a model, a word with several links has one entry, whose id joins theirs: "12+34"."""
    return [int(part) for part in label_entry.split(_JOINER)] if label_entry else []


def joined_ids(entries: Iterable[int]) -> str:
    return _JOINER.join(map(str, entries))


def label_of(links: Sequence[StoredLink]) -> Label:
    """The label of a word with these links."""
    if len(links) == 1:
        entry, headword, sense, pos, tags, prefix, stem, suffix = links[0]
        cut = Segmentation(prefix, stem, suffix) if stem else None
        return Label(str(entry), headword, pos, tags, cut, str(sense or ""))
    parts = tuple(Word(link.prefix + link.stem + link.suffix, label_of([link])) for link in links)
    return Label(joined_ids(link.entry for link in links), _JOINER.join(link.headword for link in links), parts=parts)


def trusted_links(links: QuerySet[Link]) -> dict[int, tuple[StoredLink, ...]]:
    """By token, those of these links that may train a model."""
    fields = ("token", "position", "entry", "entry__headword", "sense", "pos", "tags", "prefix", "stem", "suffix")
    found: dict[int, tuple[StoredLink, ...]] = defaultdict(tuple)
    for row in sorted(links.filter(token__origin__in=TRUSTED).values_list(*fields)):
        found[row[0]] += (StoredLink._make(row[2:]),)
    return dict(found)


def trusted_labels(links: QuerySet[Link]) -> dict[int, Label]:
    """The label of each token among these links that may train a model."""
    by_token = trusted_links(links)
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
    sentences, tokens, documents, links = [], [], [], 0
    for document, sentence in _sentences(project, unlinked=unlinked):
        sentences.append(list(sentence.values()))
        tokens.extend(sentence)
        documents.append(document)
        links += sum(word.label is not None for word in sentences[-1])
        if links >= most_links:
            break
    return TrainingData(sentences, tokens, contractions_in(sentences), documents)


def contractions_in(sentences: Iterable[Sequence[Word]]) -> list[Lexeme]:
    used = {label.entry: label.lemma for sentence in sentences for _, label in sentence if label and label.parts}
    return [Lexeme(entry, lemma, added=True) for entry, lemma in used.items() if entry]


def _sentences(project: Project, *, unlinked: bool) -> Iterator[tuple[str, dict[int, Word]]]:
    """Each with the name of its document, and its words by token."""
    room = {True: _UNLINKED_WORDS_OF_LINKED_TEXTS * unlinked, False: _WORDS_OF_OTHER_TEXTS * unlinked}
    for document, linked_count in Document.objects.of(project).values_list("pk", "linked_count"):
        labels = trusted_labels(Link.objects.filter(token__document=document)) if linked_count else {}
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
