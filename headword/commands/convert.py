"""Convert a corpus or a dictionary to another format. What it is, and its encoding, are told from its content."""

import argparse
import shutil
import sys
import tempfile
from typing import IO

from formats import api, detection, registry
from formats.input.inputs import Input, open_input
from formats.reading import ANSWERS, ReadOptions, Report
from formats.transliteration import TRANSLITERATIONS
from models_engine.common.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    texts, dictionaries = ", ".join(registry.CORPUS_WRITERS), ", ".join(registry.DICTIONARY_WRITERS)
    parser.add_argument("path", metavar="PATH", help="a file, folder or zip; - for standard input")
    parser.add_argument("--to", required=True, metavar="FORMAT", help=f"texts: {texts}; dictionaries: {dictionaries}")
    parser.add_argument("--from", dest="format", default="", metavar="FORMAT", help="if it is told wrongly")
    parser.add_argument("--kind", choices=["corpus", "dictionary"], help="for a file that can be either, as SEDRA 3 is")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        type=_column,
        metavar="FIELD=NAME",
        help="the column, ELAN tier or Toolbox marker that fills a field, as in headword=Greek; may be repeated",
    )
    parser.add_argument("--encoding", default="", help="such as cp1255 or latin-1")
    parser.add_argument("--transliteration", default="", metavar="|".join(TRANSLITERATIONS), help="the file's letters")
    parser.add_argument("--word-signs", default="", metavar="SIGNS", help="signs that belong to a word, such as '-")
    parser.add_argument("--language", default="", metavar="CODE", help="of a text, or of a dictionary's glosses")
    for option, answers in ANSWERS.items():
        parser.add_argument(f"--{option}", default="", choices=list(answers), help="; ".join(answers.values()))


def _column(argument: str) -> tuple[str, str]:
    field, equals, name = argument.partition("=")
    if not (equals and name):
        raise argparse.ArgumentTypeError("write the field, =, and the column's name, as in headword=Greek")
    return name, field.strip().lower()


def run(args: argparse.Namespace) -> None:
    options = ReadOptions(
        format=args.format,
        encoding=args.encoding,
        columns=dict(args.column),
        transliteration=args.transliteration,
        word_signs=args.word_signs,
        language=args.language,
        **{option: getattr(args, option) for option in ANSWERS},
    )
    file = open_input(args.path)
    if args.to == "conllu" and file.suffix == ".conllu" and not file.size and not file.folder:
        return  # A treebank of no sentences is valid, though there is nothing in it to import.
    # Bad input half way through must not leave half a file that looks whole.
    with tempfile.TemporaryFile() as result:
        report = _convert(file, args.kind or _kind(file, options, args.to), options, args.to, result)
        for message in report.messages():
            print(message, file=sys.stderr)
        result.seek(0)
        shutil.copyfileobj(result, sys.stdout.buffer)


def _convert(file: Input, kind: str, options: ReadOptions, to: str, result: IO[bytes]) -> Report:
    if kind == "corpus":
        corpus = api.open_corpus(file, options)
        api.write_corpus(corpus, to, result)
        return corpus
    dictionary = api.open_dictionary(file, options)
    api.write_dictionary(dictionary, to, result)
    return dictionary


def _kind(file: Input, options: ReadOptions, to: str) -> str:
    for_texts, for_dictionaries = (
        registry.find(to, registry.CORPUS_WRITERS),
        registry.find(to, registry.DICTIONARY_WRITERS),
    )
    if not for_texts and not for_dictionaries:
        names = ", ".join(registry.CORPUS_WRITERS | registry.DICTIONARY_WRITERS)
        raise InputError(f"Headword cannot write “{to}”.", f"Choose one of: {names}.")
    if not (for_texts and for_dictionaries):
        return "corpus" if for_texts else "dictionary"
    as_text, as_dictionary = (
        registry.find(options.format, among) for among in (registry.CORPUS_READERS, registry.DICTIONARY_READERS)
    )
    if bool(as_text) != bool(as_dictionary):
        return "corpus" if as_text else "dictionary"
    if "headword" in options.columns.values():
        return "dictionary"
    return detection.kind_of(file, options) or ("corpus" if to == "tei" else "dictionary")
