"""Choose the reader or writer."""

from collections.abc import Iterable
from functools import partial
from typing import IO

from formats import detection, registry
from formats.corpora import stream as corpus_stream
from formats.dictionaries import stream as dictionary_stream
from formats.input.inputs import Input, PathLike, open_input
from formats.reading import Reading, ReadOptions
from formats.records import CorpusRecord, EntryRecord
from formats.registry import Format
from models_engine.common.errors import InputError

_NO_OPTIONS = ReadOptions()


def read_corpus(path: PathLike, options: ReadOptions = _NO_OPTIONS) -> Reading[CorpusRecord]:
    """A stream in which each document is followed by its sentences. It holds at least one, or raises InputError."""
    return open_corpus(open_input(path, options.name), options)


def read_dictionary(path: PathLike, options: ReadOptions = _NO_OPTIONS) -> Reading[EntryRecord]:
    """A stream of at least one entry. No two share an id, and an entry may have none if its file gives none."""
    return open_dictionary(open_input(path, options.name), options)


def open_corpus(file: Input, options: ReadOptions) -> Reading[CorpusRecord]:
    reader = _named(options.format or detection.corpus_format(file, options), registry.CORPUS_READERS, "read texts")
    return Reading(file.name, options, reader.name, records=partial(corpus_stream.records, file, reader))


def open_dictionary(file: Input, options: ReadOptions) -> Reading[EntryRecord]:
    name = options.format or detection.dictionary_format(file, options)
    reader = _named(name, registry.DICTIONARY_READERS, "read a dictionary")
    return Reading(file.name, options, reader.name, records=partial(dictionary_stream.entries, file, reader))


def write_corpus(records: Iterable[CorpusRecord], to: str, stream: IO[bytes]) -> None:
    _named(to, registry.CORPUS_WRITERS, "write texts").load()(records, stream)


def write_dictionary(entries: Iterable[EntryRecord], to: str, stream: IO[bytes]) -> None:
    _named(to, registry.DICTIONARY_WRITERS, "write a dictionary").load()(entries, stream)


def _named(name: str, among: dict[str, Format], purpose: str) -> Format:
    if found := registry.find(name, among):
        return found
    raise InputError(f"Headword cannot {purpose} as “{name}”.", f"Choose one of: {', '.join(among)}.")
