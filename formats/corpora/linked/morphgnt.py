"""MorphGNT's columns: BBCCVV, part of speech, parse, text, word, normalised word, lemma. Each book is a document."""

from collections.abc import Iterator

from formats.corpora.building import SentenceBuilder
from formats.corpora.detection import MORPHGNT_ROW
from formats.corpora.linked import books, codes
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, TokenRecord

_MATTHEW_AFTER_THE_OLD_TESTAMENT = 61


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    builder, book = SentenceBuilder(file, report), None
    for builder.line, line in enumerate(text_file.lines(file, report), 1):
        line = text_file.without_stray_marks(line).strip()
        if not line or line.startswith("#"):
            continue
        if not MORPHGNT_ROW.match(line) or len(cells := line.split()) not in (5, 6, 7):
            cure = "Give seven columns: verse, part of speech, parse, text, word, normalised word and lemma."
            raise file.error("The line is not a row of MorphGNT.", cure, builder.line)
        place, pos, parse, text, *_, lemma = cells
        if book != (book := int(place[:-4])):
            builder.document(DocumentRecord(_title(book), "morphgnt"))
        if (reference := f"{int(place[-4:-2])}:{int(place[-2:])}") != builder.reference:
            builder.finish()
            builder.reference = reference
        # Only the text has the punctuation and the signs of the apparatus.
        before, form, after = text.partition(cells[4]) if len(cells) == 7 and cells[4] in text else ("", text, "")
        analysis = codes.ccat(pos, parse)
        builder.write_unlinked(before)
        builder.add(TokenRecord(form, "", links=[LinkRecord(lemma, pos=analysis.pos, tags=analysis.tags)]))
        builder.write_unlinked(f"{after} ")
        yield from builder.take()
    builder.finish()
    yield from builder.take()


def _title(book: int) -> str:
    place = book - (_MATTHEW_AFTER_THE_OLD_TESTAMENT if book >= _MATTHEW_AFTER_THE_OLD_TESTAMENT else 1)
    return books.NEW_TESTAMENT[place] if 0 <= place < len(books.NEW_TESTAMENT) else f"Book {book}"
