"""Analyse forms, learning from inflection tables. Prints form, lemma and tags for each analysis, best first."""

import argparse

from headword.commands import _tables
from headword.commands._word_list import read_word_list
from models_engine.common.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _tables.add_model_arguments(parser, "a form a line")
    parser.add_argument(
        "--thresholds",
        type=_shares,
        metavar="ANY,SAME",
        help="keep analyses with this share of the best one's probability: of any lemma, and of a lemma already kept",
    )
    parser.add_argument("--chances", action="store_true", help="add a column with each line's probability")
    parser.add_argument(
        "--lemmatizer",
        choices=["direct", "stem", "stemma"],
        help="print only each form's lemma, found directly or by way of its stem or stemma",
    )


def run(args: argparse.Namespace) -> None:
    from models_engine.inflection import Lemmatizer, Thresholds

    _tables.check_arguments(args, ["lemmatizer"])
    only_lemmas = _tables.stored_kind(args.model) == Lemmatizer.kind if args.model else bool(args.lemmatizer)
    if only_lemmas and args.thresholds:
        raise InputError("A lemmatizer gives one lemma, so it has no thresholds.", "Leave out --thresholds.")
    forms = read_word_list(args.input) if args.input else []
    if only_lemmas:
        model = _tables.obtain(
            args, Lemmatizer, lambda rows: Lemmatizer(args.lemmatizer).fit(rows, _tables.read_words(args.words))
        )
        for form, [(lemma, p)] in zip(forms, model.predict(forms), strict=True):
            print(form, lemma, *([f"{p:.4f}"] if args.chances else []), sep="\t")
        return
    found = _tables.obtain_analyzer(args).predict(forms, Thresholds(*args.thresholds) if args.thresholds else None)
    for form, analyses in zip(forms, found, strict=True):
        for lemma, tags, p, _ in analyses:
            print(form, lemma, tags, *([f"{p:.4f}"] if args.chances else []), sep="\t")


def _shares(text: str) -> list[float]:
    try:
        shares = [float(part) for part in text.split(",")]
    except ValueError:
        shares = []
    if len(shares) != 2 or not all(0 <= share <= 1 for share in shares):
        raise argparse.ArgumentTypeError("give two numbers from 0 to 1, such as 0.7,0.15")
    return shares
