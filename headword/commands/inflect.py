"""Inflect lemmas, learning from inflection tables. Prints lemma, form and tags for each line of the input."""

import argparse
from typing import TYPE_CHECKING

from formats.input.text_file import read_lines
from formats.unimorph import read_tables
from headword.commands import _tables
from models_engine.common.errors import InputError
from models_engine.common.storage import ModelFileError, read_model, write_model
from models_engine.common.tables import Inflection

if TYPE_CHECKING:
    from models_engine.classes import InflectionalLexicon
    from models_engine.inflection import Inflector

_CLASS_OPTIONS = ("citation", "class_method", "pattern_letters", "root_shape", "knowledge", "cuts")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _tables.add_model_arguments(parser, "lemma and tags on each line")
    parser.add_argument("--method", choices=["transducer", "classes"], help="default: transducer")
    parser.add_argument("--citation", metavar="TAGS", help="the cell that the lemma itself fills")
    parser.add_argument("--n-best", type=_tables.positive, metavar="N", help="up to N forms, each with its probability")
    classes = parser.add_argument_group("with --method classes")
    classes.add_argument("--class-method", choices=["analogy", "paper"], help="default: analogy")
    classes.add_argument("--pattern-letters", metavar="LETTERS", help="the letters that may change within a stem")
    classes.add_argument("--root-shape", choices=["letters", "syllable"])
    classes.add_argument("--knowledge", metavar="FILE", help="iconic classes and hard zones")
    classes.add_argument("--cuts", action="store_true", help="the forms in TABLES are written prefix+stem+suffix")


def run(args: argparse.Namespace) -> None:
    _tables.check_arguments(args, _CLASS_OPTIONS)
    kind = _tables.stored_kind(args.model) if args.model else args.method
    by_classes = kind == "classes"
    if args.method and by_classes != (args.method == "classes"):
        raise InputError(f"This is not a model of the method {args.method}.", "Leave out --method.", file=args.model)
    if given := _tables.given_options(args, ("words", "n_best") if by_classes else _CLASS_OPTIONS[1:]):
        needed = "transducer" if by_classes else "classes"
        raise InputError(f"{given[0]} needs --method {needed}.", "Choose that method, or leave the option out.")
    requests = _tables.read_requests(args.input, "a lemma and its tags", 2)
    cells = [(lemma, tags) for lemma, tags in filter(None, requests)]
    if by_classes:
        lexicon = _load_classes(args.model) if args.model else _train_classes(args)
        _tables.print_forms(requests, ([(lexicon.inflect(*cell), 1.0, False)] for cell in cells), None)
    else:
        inflector = _tables.obtain_analyzer(args).inflector if kind == "analyzer" else _obtain_inflector(args)
        _tables.warn_of_unknown_tags(inflector, args.input, requests)
        _tables.print_forms(requests, inflector.predict(cells, args.n_best or 1), args.n_best)


def _obtain_inflector(args: argparse.Namespace) -> "Inflector":
    from models_engine.inflection import Inflector

    def fit(rows: list[Inflection]) -> Inflector:
        if args.citation:
            rows += [Inflection(lemma, lemma, args.citation) for lemma in dict.fromkeys(row.lemma for row in rows)]
        return Inflector().fit(rows, _tables.read_words(args.words))

    return _tables.obtain(args, Inflector, fit)


def _train_classes(args: argparse.Namespace) -> "InflectionalLexicon":
    from models_engine.classes import InflectionalLexicon, parse_knowledge

    lexicon = InflectionalLexicon(
        citation=args.citation,
        method=args.class_method or "analogy",
        pattern_letters=args.pattern_letters,
        root_shape=args.root_shape,
        knowledge=parse_knowledge(read_lines(args.knowledge), file=args.knowledge) if args.knowledge else None,
    )
    rows, cuts = _tables.read_cut_tables(args.train) if args.cuts else (read_tables(args.train), None)
    lexicon.fit(rows, cuts=cuts)
    if args.save:
        write_model(args.save, "classes", _tables.CLASSES_FILE_VERSION, lexicon.to_json(), {})
    return lexicon


def _load_classes(path: str) -> "InflectionalLexicon":
    from models_engine.classes import InflectionalLexicon

    saved = read_model(path, {"classes": _tables.CLASSES_FILE_VERSION}).meta
    try:
        return InflectionalLexicon.from_json(saved)
    except (KeyError, TypeError, ValueError) as error:
        raise ModelFileError("This model is incomplete, or was written by another release.", path) from error
