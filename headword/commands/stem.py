"""Cut forms into prefix, stem and suffix, learning from inflection tables. Prints the form and its three parts."""

import argparse

from headword.commands import _tables
from headword.commands._word_list import read_word_list
from models_engine.common.errors import InputError
from models_engine.linking.data import Segmentation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _tables.add_model_arguments(parser, "a form a line", words=False)
    parser.add_argument(
        "--method",
        choices=["joint", "basic", "supervised"],
        help="default: joint. For supervised, write the forms in TABLES as prefix+stem+suffix or stem+suffix",
    )


def run(args: argparse.Namespace) -> None:
    from models_engine.inflection import Stemmer

    _tables.check_arguments(args, ["method"])
    forms = read_word_list(args.input) if args.input else []
    if args.method == "supervised":
        rows, cuts = _tables.read_cut_tables(args.train)
        if not cuts:
            raise InputError("No form is cut.", "Write forms as prefix+stem+suffix or stem+suffix.", file=args.train)
        stemmer = Stemmer("supervised").fit_cuts(Segmentation(*cuts.get(row, ("", row.form, ""))) for row in rows)
        if args.save:
            stemmer.save(args.save)
    else:
        stemmer = _tables.obtain(args, Stemmer, Stemmer(args.method or "joint").fit)
    for form, cut in zip(forms, stemmer.predict(forms), strict=True):
        print(form, *cut, sep="\t")
