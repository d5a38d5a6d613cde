"""What the commands that train a linker share."""

import argparse
import gc
import sys
from collections import Counter
from typing import NamedTuple

from formats import read_corpus, read_dictionary
from formats.labels import Labeller, lexemes
from formats.reading import Report
from formats.records import DocumentRecord
from models_engine.common.errors import InputError
from models_engine.linking import MODELS
from models_engine.linking.data import Lexeme, Sentence


class Corpus(NamedTuple):
    sentences: list[Sentence]
    """Their words, without punctuation."""
    documents: list[str]
    """The title of each sentence's document, with a number if an earlier one has the same."""


def add_model_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dictionary", metavar="D", help="a dictionary in any format that Headword reads")
    parser.add_argument("--model", choices=list(MODELS), default="hybrid", help="default: hybrid")


def count(argument: str) -> int:
    if not argument.isdecimal() or int(argument) < 1:
        raise argparse.ArgumentTypeError("write a whole number, 1 or more")
    return int(argument)


def load_dictionary(path: str | None) -> list[Lexeme]:
    if path is None:
        return []
    reading = read_dictionary(path)
    entries = lexemes(reading)
    warn(reading)
    return entries


def load_sentences(path: str, dictionary: list[Lexeme], *, needs_links: bool) -> list[Sentence]:
    """The words of each sentence, without punctuation."""
    return load_corpus(path, dictionary, needs_links=needs_links).sentences


def load_corpus(path: str, dictionary: list[Lexeme], *, needs_links: bool) -> Corpus:
    return load_written_corpus(path, dictionary, needs_links=needs_links)[0]


def load_written_corpus(path: str, dictionary: list[Lexeme], *, needs_links: bool) -> tuple[Corpus, list[Sentence]]:
    """Also gives the sentences with the words that are written as one joined."""
    collect_garbage_seldom()
    reading, labeller = read_corpus(path), Labeller(dictionary)
    sentences: list[Sentence] = []
    written: list[Sentence] = []
    documents: list[str] = []
    title, titles = "", Counter[str]()
    for record in reading:
        if isinstance(record, DocumentRecord):
            titles[record.title] += 1
            title = record.title if titles[record.title] == 1 else f"{record.title} ({titles[record.title]})"
        else:
            words = labeller.words(record)
            sentences.append([word for word, token in zip(words, record.tokens, strict=True) if token.is_word])
            written.append(labeller.as_written(record, words))
            documents.append(title)
    warn(reading)
    if not any(word.label for sentence in sentences for word in sentence):
        if needs_links:
            raise InputError("No word has a lemma or an entry.", "Give a corpus that is linked.", file=path)
        print(
            f"{path}: no word has a lemma or an entry, so the model will learn from the dictionary and the text alone.",
            file=sys.stderr,
        )
    return Corpus(sentences, documents), written


def warn(report: Report) -> None:
    for message in report.messages():
        print(message, file=sys.stderr)


def collect_garbage_seldom() -> None:
    """A corpus is millions of objects with no cycles, and scanning them again and again takes a third of a run."""
    gc.set_threshold(1_000_000)


def percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:.2f}%"
