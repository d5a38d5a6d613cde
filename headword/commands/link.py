"""Link the words of a corpus with a model from `headword train`."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from itertools import islice

from formats import read_corpus, write_corpus
from formats.corpora import conllu_writer
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord
from headword.commands._linking import collect_garbage_seldom, count, warn
from headword.commands._suggestions import SplitWords, WholeWords
from models_engine.linking import load_linker
from models_engine.linking.pipeline import Pipeline

_WORDS_AT_ONCE, _LINES_AT_ONCE = 500_000, 500

_Batch = tuple[list[CorpusRecord], WholeWords | SplitWords]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL")
    parser.add_argument("corpus", metavar="CORPUS", help="CoNLL-U, plain text, or any other format that Headword reads")
    parser.add_argument("--format", choices=["conllu", "jsonl"], default="conllu", help="default: conllu")
    parser.add_argument("--candidates", type=count, default=5, metavar="N", help="for each word in jsonl; default: 5")
    parser.add_argument("--keep-links", action="store_true", help="in conllu, leave words that have a link as they are")
    parser.add_argument("--split", action="store_true", help="cut written words into parts, as the training file did")


def run(args: argparse.Namespace) -> None:
    collect_garbage_seldom()
    pipeline, reading = Pipeline(load_linker(args.model)), read_corpus(args.corpus)
    split = getattr(args, "split", False)
    if split and not pipeline.splitter.cuts_words:
        print(f"{args.model}: no word was cut in the training file, so none will be.", file=sys.stderr)
    words, limit = SplitWords if split else WholeWords, args.candidates if args.format == "jsonl" else 1
    batches: Iterator[_Batch] = (
        (records, words(pipeline, [r for r in records if isinstance(r, SentenceRecord)], title, limit))
        for title, records in _documents(reading)
    )
    # Bad input half way through must not leave half a file that looks whole.
    with tempfile.TemporaryFile() as result:
        if args.format == "jsonl":
            for _, found in batches:
                # CoNLL-U counts punctuation as words, and the output follows it line for line.
                lines = found.lines(reading.format == "conllu")
                while some := list(islice(lines, _LINES_AT_ONCE)):
                    result.write(b"\n".join([*some, b""]))
        elif split:
            conllu_writer.write(_linked(batches, args.keep_links), result, ranges=True)
        else:
            write_corpus(_linked(batches, args.keep_links), "conllu", result)
        warn(reading)
        result.seek(0)
        shutil.copyfileobj(result, sys.stdout.buffer)


def _documents(records: Iterable[CorpusRecord]) -> Iterator[tuple[str | None, list[CorpusRecord]]]:
    """The title and records of each. One that would not fit in memory comes in several parts."""
    batch: list[CorpusRecord] = []
    title, words = None, 0
    for record in records:
        if batch and (isinstance(record, DocumentRecord) or words >= _WORDS_AT_ONCE):
            yield title, batch
            batch, words = [], 0
        batch.append(record)
        if isinstance(record, DocumentRecord):
            title = record.title
        else:
            words += len(record.tokens)
    if batch:
        yield title, batch


def _linked(batches: Iterable[_Batch], keep_links: bool) -> Iterator[CorpusRecord]:
    for records, found in batches:
        for token, links in found.links():
            if not token.unlinkable and not (keep_links and token.links):
                token.links = links
        yield from records
