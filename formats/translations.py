"""A translation by reference: a sheet of references and text, or any text whose verses are numbered."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from formats.api import open_corpus
from formats.input import sheets
from formats.input.inputs import Input
from formats.reading import ReadOptions, Report
from formats.records import DocumentRecord

_SHEETS = (".csv", ".tsv", ".xlsx")
_OPENING_REFERENCE = re.compile(r"(\d+[:.]\d+[a-z]?) (.*)")
"""A selection of verses does not count upwards, and so is read as prose."""


class Verse(NamedTuple):
    title: str
    """Of its document, in a file that has several or whose name says which book it is."""
    reference: str
    text: str


def read_translation(file: Input, options: ReadOptions, language: str = "") -> list[Verse]:
    """A corpus that carries translations gives those in `language`, or its only ones, and not its own words."""
    verses = _rows(file, options) if file.suffix in _SHEETS else _sentences(file, options, language)
    if found := [verse for verse in verses if verse.reference and verse.text]:
        return found
    cure = "Begin each line with its reference, such as 5:1, or give a sheet with the reference and then the text."
    raise file.error("The file has no text with references.", cure)


def _rows(file: Input, options: ReadOptions) -> Iterator[Verse]:
    """The last column is the text. Those before it are the reference, perhaps as book, chapter and verse."""
    rows = [cells for _, cells in sheets.rows(file, Report(file.name, options))]
    width = max(map(len, rows), default=0)
    for *reference, text in (cells for cells in rows if len(cells) == width):
        if any(map(str.isdigit, "".join(reference))):
            yield Verse(file.title, " ".join(reference), " ".join(text.split()))


def _sentences(file: Input, options: ReadOptions, language: str) -> Iterator[Verse]:
    title, cited, words, carried = "", "", [], []
    for record in open_corpus(file, options):
        if isinstance(record, DocumentRecord):
            title, cited = record.title, ""
            continue
        if given := record.translations:
            only = next(iter(given.values())) if len(given) == 1 else ""
            carried.append(Verse(title, record.reference, given.get(language, only)))
        if any(token.is_word for token in record.tokens):
            text = " ".join("".join(token.form + token.after for token in record.tokens).split())
            if not record.reference and (opening := _OPENING_REFERENCE.fullmatch(text)):
                cited, text = opening.groups()
            words.append(Verse(title, record.reference or cited, text))
    yield from carried or words
