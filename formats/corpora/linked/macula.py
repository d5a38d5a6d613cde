"""MACULA Greek and Hebrew, as "lowfat" XML or as TSV. The XML has its words in the order of a syntax tree."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from formats.corpora.building import SentenceBuilder
from formats.corpora.linked import books, codes, hebrew, strongs
from formats.corpora.linked.originals import Originals
from formats.input import sheets, text_file, xml_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, TokenRecord

_REFERENCE = re.compile(r"(?P<book>\w+)[ .](?P<chapter>[0-9]{1,3})[:.](?P<verse>[0-9]{1,3})!(?P<word>[0-9]{1,3})")
_ELISION = "’ʼ᾽'"


class _Morpheme(NamedTuple):
    """A Greek word, or one part of a Hebrew word. They sort in reading order."""

    place: tuple[int, int, int]
    id: str
    book: str
    line: int
    values: Mapping[str, str]


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    is_xml = text_file.opening(file, report.options.encoding).lstrip().startswith("<")
    builder, book = SentenceBuilder(file, report), None
    morphemes = _from_trees(file, report) if is_xml else _from_rows(file, report)
    # The Hebrew comes a chapter to a file.
    is_one_chapter = is_xml and "<chapter " in text_file.opening(file, report.options.encoding)[:500]
    for (code, (chapter, verse, _)), group in groupby(morphemes, key=lambda each: (each.book, each.place)):
        parts = list(group)
        builder.line = parts[0].line
        if book != (book := code):
            builder.document(DocumentRecord(books.name_of(code) + f" {chapter}" * is_one_chapter, "macula"))
        if (reference := f"{chapter}:{verse}") != builder.reference:
            builder.finish()
            builder.reference = reference
        _write_word([part.values for part in parts], builder)
        yield from builder.take()
    builder.finish()
    yield from builder.take()


def _from_trees(file: Input, report: Report) -> Iterator[_Morpheme]:
    for sentence in xml_file.elements(file, report, {"sentence"}):
        found = []
        for word in sentence.iter("w"):
            values = {str(name): str(value) for name, value in word.items()} | {"text": xml_file.text_of(word)}
            found.append(_morpheme(values, values.get(xml_file.XML_ID, ""), file, xml_file.line_of(word)))
        yield from sorted(found, key=lambda each: (each.place, each.id))


def _from_rows(file: Input, report: Report) -> Iterator[_Morpheme]:
    """Spaces are data here, so cells are not trimmed."""
    header: list[str] = []
    for line, cells in sheets.split_rows(text_file.lines(file, report), "\t"):
        if not header:
            header = [text_file.clean(cell) for cell in cells] if "ref" in cells else []
        elif "".join(cells).strip():
            values = dict(zip(header, cells, strict=False))
            yield _morpheme(values, values.get("xml:id", ""), file, line)


def _morpheme(values: Mapping[str, str], id: str, file: Input, line: int) -> _Morpheme:
    cited = _REFERENCE.match(values.get("ref") or values.get("osisId", ""))
    if not cited:
        raise file.error("The word does not say where it stands.", "Give it a ref such as “MRK 1:1!1”.", line)
    return _Morpheme((int(cited["chapter"]), int(cited["verse"]), int(cited["word"])), id, cited["book"], line, values)


def _write_word(parts: list[Mapping[str, str]], builder: SentenceBuilder) -> None:
    # An article that a preposition has swallowed is a part with no letters.
    written = [part for part in parts if part.get("text", "").strip()]
    letters = [text_file.clean(part["text"]) for part in written]
    form, after = "".join(letters), "".join(part.get("after", "") for part in parts)
    if Originals.is_hebrew(form):
        links = _hebrew_links(letters, written)
        after += " " * (not after.endswith("־"))
    else:
        links = list(_greek_links(written))
        if after[:1] and after[0] in _ELISION:
            form, after = form + after[0], after[1:]
        after += " "
    if form:
        builder.write_unlinked(written[0].get("before", ""))
        builder.add(TokenRecord(form, "", links=links))
    builder.write_unlinked(after)


def _hebrew_links(letters: list[str], parts: list[Mapping[str, str]]) -> list[LinkRecord]:
    """MACULA puts a letter after the numbers that it makes up for prefixes, so those are not Strong's."""
    named = [
        LinkRecord(
            hebrew.without_accents(text_file.clean(part.get("lemma", ""))),
            strongs.entry_id(number, "H") if (number := part.get("strongnumberx", "")).isdecimal() else "",
        )
        for part in parts
    ]
    morphs = [part.get("morph", "") for part in parts]
    return hebrew.with_parts(letters, named, morphs, is_aramaic=parts[0].get("lang") == "A")


def _greek_links(parts: Iterable[Mapping[str, str]]) -> Iterator[LinkRecord]:
    for part in parts:
        pos, tags = codes.robinson(part.get("morph", ""))
        if lemma := text_file.clean(part.get("lemma", "")):
            pos = "PROPN" if part.get("type") == "proper" else pos or part.get("class", "")
            yield LinkRecord(lemma, strongs.entry_id(part.get("strong", ""), "G"), pos=pos, tags=tags)
