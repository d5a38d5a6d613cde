"""Turn one form of a word into another. Prints the form, the new form and its tags for each line of the input."""

import argparse

from headword.commands import _tables


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _tables.add_model_arguments(parser, "on each line a form, the wanted tags and, if known, its own tags")
    parser.add_argument("--n-best", type=_tables.positive, metavar="N", help="up to N forms, each with its probability")


def run(args: argparse.Namespace) -> None:
    from models_engine.inflection import Reinflection, reinflect

    _tables.check_arguments(args)
    requests = _tables.read_requests(args.input, "a form, the wanted tags and perhaps its own tags", 3)
    analyzer = _tables.obtain_analyzer(args)
    _tables.warn_of_unknown_tags(analyzer.inflector, args.input, requests)
    answers = reinflect(analyzer, (Reinflection(*columns) for columns in requests if columns), args.n_best or 1)
    _tables.print_forms(requests, answers, args.n_best)
