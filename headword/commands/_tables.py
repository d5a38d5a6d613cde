"""What the commands that learn from inflection tables share."""

import argparse
import errno
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import regex

from formats.input.text_file import read_lines
from formats.unimorph import read_tables
from models_engine.common.errors import InputError
from models_engine.common.storage import read_model
from models_engine.common.tables import Inflection

if TYPE_CHECKING:
    from models_engine.classes import Cut
    from models_engine.inflection import Analyzer, Inflector
    from models_engine.inflection.base import TableModel

Model = TypeVar("Model", bound="TableModel")
_WORD = regex.compile(r"[\w\p{M}]+(?:['’-][\w\p{M}]+)*")
_MOST_WARNINGS = 5
CLASSES_FILE_VERSION = 1


def add_model_arguments(parser: argparse.ArgumentParser, input_help: str, *, words: bool = True) -> None:
    parser.add_argument("input", metavar="INPUT", nargs="?", help=f"{input_help}; - for standard input")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--train", metavar="TABLES", help="learn from lemma, form and tags, or from a sheet")
    source.add_argument("--model", metavar="FILE", help="use a model that --save wrote")
    parser.add_argument("--save", metavar="FILE", help="keep the trained model; INPUT may then be left out")
    if words:
        parser.add_argument("--words", metavar="LIST", help="a word list or raw text, for the reranker")


def check_arguments(args: argparse.Namespace, training_options: Sequence[str] = ()) -> None:
    """Refuse now what would otherwise fail, or be ignored, after minutes of training."""
    if not args.input and not args.save:
        raise InputError("There is nothing to do.", "Give an INPUT file, or --save FILE to keep the model.")
    if args.model and (given := given_options(args, ["save", "words", *training_options])):
        raise InputError(f"{given[0]} applies to training.", "Leave it out, or use --train in place of --model.")
    if [args.input, args.train, getattr(args, "words", None)].count("-") > 1:
        raise InputError("Standard input can be read only once.", "Give the other files by name.")
    if args.save:
        path = Path(args.save)
        if path.is_dir() or not path.parent.is_dir():
            code = errno.EISDIR if path.is_dir() else errno.ENOENT
            raise OSError(code, os.strerror(code), args.save)
        for other in filter(None, (args.input, args.train, getattr(args, "words", None))):
            if path.exists() and Path(other).exists() and path.samefile(other):
                raise InputError("The model would overwrite this input.", "Give --save another name.", file=other)


def given_options(args: argparse.Namespace, names: Iterable[str]) -> list[str]:
    return [f"--{name.replace('_', '-')}" for name in names if getattr(args, name, None) not in (None, False)]


def stored_kind(path: str) -> str:
    from models_engine.inflection.base import FILE_VERSION

    versions = dict.fromkeys(("inflector", "analyzer", "lemmatizer"), FILE_VERSION) | {"classes": CLASSES_FILE_VERSION}
    return read_model(path, versions).kind


def obtain(args: argparse.Namespace, kind: type[Model], fit: Callable[[list[Inflection]], Model]) -> Model:
    """Load the model, or train it and save it if asked."""
    model = kind.load(args.model) if args.model else fit(read_tables(args.train))
    if args.save:
        model.save(args.save)
    return model


def obtain_analyzer(args: argparse.Namespace) -> "Analyzer":
    from models_engine.inflection import Analyzer

    return obtain(args, Analyzer, lambda rows: Analyzer().fit(rows, read_words(args.words)))


def read_cut_tables(path: str) -> "tuple[list[Inflection], dict[Inflection, Cut]]":
    """Tables whose forms are written prefix+stem+suffix."""
    from models_engine.classes import read_cuts

    rows = read_tables(path)
    try:
        return read_cuts(rows)
    except InputError as error:
        raise InputError(error.problem, error.cure, file=path) from error


def read_words(path: str | None) -> list[str]:
    words = dict.fromkeys(word for line in read_lines(path) for word in _WORD.findall(line)) if path else ()
    return [word for word in words if not word.isdigit()]


def read_requests(path: str | None, layout: str, most_columns: int) -> list[list[str]]:
    """The columns of each line; none for a blank line, which is answered with a blank line."""
    requests = []
    for number, line in enumerate(read_lines(path) if path else (), 1):
        columns = [column.strip() for column in line.rstrip().split("\t")] if line.strip() else []
        if columns and not (2 <= len(columns) <= most_columns and columns[0] and columns[1].strip(";")):
            raise InputError(
                f"The line is not {layout}.", "Give those, with a tab between.", file=str(path), line=number
            )
        requests.append(columns)
    return requests


def warn_of_unknown_tags(inflector: "Inflector", path: str, requests: Sequence[Sequence[str]]) -> None:
    lines: dict[str, int] = {}
    for number, columns in enumerate(requests, 1):
        for tags in columns[1:]:
            for part in inflector.unknown_parts(tags):
                lines.setdefault(part, number)
    for part, number in list(lines.items())[:_MOST_WARNINGS]:
        print(f"{path}, line {number}: The tables have no tag {part!r}, so it has no effect.", file=sys.stderr)
    if len(lines) > _MOST_WARNINGS:
        print(f"{path}: The tables lack {len(lines) - _MOST_WARNINGS} more tags.", file=sys.stderr)


def positive(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 100:
        raise argparse.ArgumentTypeError("give a whole number from 1 to 100")
    return int(text)


def print_forms(
    requests: Sequence[Sequence[str]], answers: Iterable[Sequence[tuple[str, float, bool]]], n: int | None
) -> None:
    """`answers` are for the lines that are not blank. With `n`, each form has its probability in a fourth column."""
    remaining = iter(answers)
    for columns in requests:
        if not columns:
            print()
            continue
        for form, p, _ in next(remaining):
            print(columns[0], form, columns[1], *([f"{p:.4f}"] if n else []), sep="\t")
