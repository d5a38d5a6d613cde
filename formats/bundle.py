"""A zip or folder of texts."""

from collections.abc import Iterator
from itertools import groupby

from formats import detection, registry
from formats.corpora import pages
from formats.dictionaries.bundle import read as read_dictionary
from formats.input import members
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord

__all__ = ["read_corpus", "read_dictionary"]


def read_corpus(package: Input, report: Report) -> Iterator[CorpusRecord]:
    """Each file is read by itself, but that the recognised pages in one folder make one document."""
    readable = members.in_turn(members.readable(package, report, detection.corpus_format), report)
    for (folder, format), group in groupby(readable, key=lambda each: (each[0].name.rpartition("/")[0], each[1])):
        files = (member for member, _ in group)
        if format == "pages":
            title = package.title + folder.removeprefix(package.name)
            yield from pages.read_pages(files, title, report)
            continue
        for member in files:
            for record in registry.CORPUS_READERS[format].load()(member, report):
                if isinstance(record, DocumentRecord) and record.title == member.title:
                    record.title = member.name.removeprefix(f"{package.name}/")
                yield record
