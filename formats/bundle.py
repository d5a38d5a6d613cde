"""A zip or folder of texts."""

from collections.abc import Iterator

from formats import detection, registry
from formats.dictionaries.bundle import read as read_dictionary
from formats.input import members
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord

__all__ = ["read_corpus", "read_dictionary"]


def read_corpus(package: Input, report: Report) -> Iterator[CorpusRecord]:
    for member, format in members.in_turn(members.readable(package, report, detection.corpus_format), report):
        for record in registry.CORPUS_READERS[format].load()(member, report):
            if isinstance(record, DocumentRecord) and record.title == member.title:
                record.title = member.name.removeprefix(f"{package.name}/")
            yield record
