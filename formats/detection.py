"""Tell a file's format from its content. Its name only settles what the content leaves open."""

from typing import Literal, NamedTuple

from formats import lookalikes
from formats.corpora import detection as corpora
from formats.dictionaries import detection as dictionaries
from formats.input import columns
from formats.input.inputs import Input, is_zip
from formats.input.opening import Opening
from formats.input.text_file import refuse_binary
from formats.reading import ReadOptions

Content = Literal["corpus", "dictionary"]
_TABLES = ("tsv", "csv", "xlsx")


class _Found(NamedTuple):
    format: str
    kind: Content | None = None
    """None where the format can hold either."""


def corpus_format(file: Input, options: ReadOptions) -> str:
    opening = Opening(file, options)
    format, kind = _find(opening)
    if kind == "dictionary":
        raise file.error("This is a dictionary, not a text.", "Import it as a dictionary.")
    if format in _TABLES and (options.columns or file.suffix in (".tsv", ".csv") or dictionaries.has_header(opening)):
        return "pyrrha"
    if format == "text" and corpora.is_column_of_words(opening):
        return "pyrrha"
    if format in (*_TABLES, "text"):
        lookalikes.refuse(opening, "text")
        return "text"
    return format


def dictionary_format(file: Input, options: ReadOptions) -> str:
    opening = Opening(file, options)
    format, kind = _find(opening)
    if format == "pyrrha":
        return "xlsx" if is_zip(file) else "tsv"
    if kind == "corpus":
        raise file.error("This is a text, not a dictionary.", "Import it as a text.")
    return dictionaries.last_resort(opening) if format == "text" else format


def kind_of(file: Input, options: ReadOptions) -> Content | None:
    """None where the file can be either: SEDRA 3, or bare words."""
    opening = Opening(file, options)
    format, kind = _find(opening)
    if format == "zip":
        kinds = {_kind_of_member(member, options) for member in file.members()} - {None}
        return kinds.pop() if len(kinds) == 1 else None
    if format == "text" and corpora.is_column_of_words(opening) and _repeats_or_stops(opening.lines):
        return "corpus"
    return "dictionary" if format in _TABLES and dictionaries.has_header(opening) else kind


def identify(file: Input, options: ReadOptions) -> str:
    """The format's name. TEI is "tei-text" or "tei-dictionary"."""
    format, kind = _find(Opening(file, options))
    return format if format != "tei" else "tei-text" if kind == "corpus" else "tei-dictionary"


def _repeats_or_stops(lines: list[str]) -> bool:
    """A text does either, and a list of lemmas neither."""
    return len(set(lines)) < len(lines) or not all(any(map(str.isalpha, line)) for line in lines)


def _kind_of_member(member: Input, options: ReadOptions) -> Content | None:
    try:
        return kind_of(member, options)
    except ValueError:
        return None


def _find(opening: Opening) -> _Found:
    file = opening.file
    if not opening.is_package:
        refuse_binary(file)
        if not opening.lines and len(file.head) == file.size:
            raise file.error("The file is empty.", "Check that it is the right file, and that it was saved whole.")
    if format := corpora.recognise(opening):
        return _Found(format, "corpus")
    if format := dictionaries.recognise(opening):
        return _Found(format, "dictionary")
    if opening.is_tei:
        return _Found("tei", "corpus")
    _refuse_other_documents(opening)
    if dictionaries.is_sedra(opening):
        return _Found("sedra")
    if columns.is_word_table(opening.rows):
        return _Found("pyrrha", "corpus")
    if opening.is_package:
        return _Found("xlsx" if "xl/workbook.xml" in opening.names else "zip")
    return _Found("text" if not opening.delimiter else "tsv" if opening.delimiter == "\t" else "csv")


def _refuse_other_documents(opening: Opening) -> None:
    file = opening.file
    if {"content.xml", "mimetype"} <= opening.names:
        raise file.error("This is an OpenDocument file.", "Save it as .docx, .xlsx, CSV or plain text.")
    if opening.root.lower() == "html":
        raise file.error("This is a web page.", "Download the file itself, or save the page as plain text.")
    if opening.declares_xml or (opening.root and file.suffix == ".xml"):
        cure = "Give TEI, or another of the formats that Headword reads."
        raise file.error(f"This is XML with the root <{opening.root}>.", cure)
