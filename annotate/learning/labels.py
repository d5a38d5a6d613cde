"""Stored links as the labels that models learn from, and back."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from django.db.models import QuerySet

from annotate.models import Document, Link, Project, Token
from annotate.models.texts import TRUSTED, WORD_STATES
from models_engine.linking.data import Label, Lexeme, Segmentation, Word

_JOINER = "+"


def entry_ids(label_entry: str | None) -> list[int]:
    """To a model, a word with several links has one entry, whose id joins theirs: "12+34"."""
    return [int(part) for part in label_entry.split(_JOINER)] if label_entry else []


def joined_ids(entries: Iterable[int]) -> str:
    return _JOINER.join(map(str, entries))


def trusted_labels(links: QuerySet[Link]) -> dict[int, Label]:
    """The label of each token among these links that may train a model."""
    fields = ("token", "position", "entry", "entry__headword", "pos", "tags", "prefix", "stem", "suffix")
    rows: dict[int, list[tuple[int, int, str, str, str, str, str, str]]] = defaultdict(list)
    for row in links.filter(token__origin__in=TRUSTED).values_list(*fields):
        rows[row[0]].append(row[1:])
    shared: dict[Label, Label] = {}
    labels = {}
    for token, parts in rows.items():
        parts.sort()
        _, entry, lemma, pos, tags, prefix, stem, suffix = parts[0]
        if len(parts) > 1:
            label = Label(joined_ids(part[1] for part in parts), _JOINER.join(part[2] for part in parts))
        else:
            label = Label(str(entry), lemma, pos, tags, Segmentation(prefix, stem, suffix) if stem else None)
        labels[token] = shared.setdefault(label, label)
    return labels


class TrainingData(NamedTuple):
    sentences: list[list[Word]]
    tokens: list[int]
    """The token behind each word, in the same order."""
    contractions: list[Lexeme]

    @property
    def links(self) -> int:
        return sum(word.label is not None for sentence in self.sentences for word in sentence)


def training_data(project: Project, most_links: float = math.inf) -> TrainingData:
    """Every sentence with a trusted link, in reading order; or the first of them, until they have so many."""
    data, links = TrainingData([], [], []), 0
    for tokens, words in _linked_sentences(project):
        data.sentences.append(words)
        data.tokens.extend(tokens)
        links += sum(word.label is not None for word in words)
        if links >= most_links:
            break
    used = {word.label.entry: word.label.lemma for sentence in data.sentences for word in sentence if word.label}
    data.contractions.extend(
        Lexeme(entry, lemma, added=True) for entry, lemma in used.items() if entry and _JOINER in entry
    )
    return data


def _linked_sentences(project: Project) -> Iterator[tuple[list[int], list[Word]]]:
    for document in Document.objects.of(project).filter(linked_count__gt=0).only("pk"):
        labels = trusted_labels(Link.objects.filter(token__document=document))
        if not labels:
            continue
        sentences = Token.objects.filter(document=document, origin__in=TRUSTED).values("sentence")
        words = Token.objects.filter(sentence__in=sentences, state__in=WORD_STATES).order_by("position")
        for _, rows in groupby(words.values_list("sentence", "pk", "form__text"), key=lambda row: row[0]):
            sentence = {pk: Word(form, labels.get(pk)) for _, pk, form in rows}
            if any(word.label for word in sentence.values()):
                yield list(sentence), list(sentence.values())
