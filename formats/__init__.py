"""File formats, to and from plain records. Imports no Django.

reading = read_corpus("mark.xml")
write_corpus(reading, "conllu", sys.stdout.buffer)
print(reading.format, reading.encoding, reading.warnings)
"""

import moved  # noqa: F401 (installs the old import paths)
from formats.api import read_corpus, read_dictionary, write_corpus, write_dictionary
from formats.reading import Notice, Reading, ReadOptions
from formats.registry import CORPUS_READERS, CORPUS_WRITERS, DICTIONARY_READERS, DICTIONARY_WRITERS, Format

__all__ = [
    "CORPUS_READERS",
    "CORPUS_WRITERS",
    "DICTIONARY_READERS",
    "DICTIONARY_WRITERS",
    "Format",
    "Notice",
    "ReadOptions",
    "Reading",
    "read_corpus",
    "read_dictionary",
    "write_corpus",
    "write_dictionary",
]
