"""What holds for the records of every format of texts: limits, no empty document, and the conversion of letters."""

from collections.abc import Iterator

from formats import limits, transliteration
from formats.corpora import expressions, registry
from formats.format import Format
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord


def records(file: Input, reader: Format, report: Report) -> Iterator[CorpusRecord]:
    scheme = transliteration.scheme(report.options.transliteration)
    report.progress = file.fraction
    if reader.name not in registry.PACKAGES:
        text_file.refuse_binary(file)
    waiting: DocumentRecord | None = None
    found = False
    for record in reader.load()(file, report):
        if isinstance(record, DocumentRecord):
            if waiting:
                report.skip(file.name, None, f"“{waiting.title}” has no words.")
            waiting = record
            continue
        if waiting:
            yield waiting
        waiting, found = None, True
        for token in record.tokens:
            for link in token.links:
                if len(link.lemma) > limits.HEADWORD_CHARACTERS:
                    problem = f"The lemma of “{token.form}” is longer than {limits.HEADWORD_CHARACTERS:,} characters."
                    raise file.error(problem, f"Search the file for “{link.lemma[:20]}”, and shorten it.")
        record.expressions += expressions.from_marks(record.tokens)
        if scheme and reader.name != "sedra":
            transliteration.convert_sentence(record, scheme)
        yield record
    if not found:
        raise report.nothing_found("text")
    if waiting:
        report.skip(file.name, None, f"“{waiting.title}” has no words.")
