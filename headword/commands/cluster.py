"""Group a list of words into the forms of each word. Prints word and group, with a tab between."""

import argparse
from pathlib import Path

from formats.input.text_file import read_lines
from headword.commands._word_list import read_word_list
from models_engine.common.errors import InputError
from models_engine.common.folding import Folding
from models_engine.discovery.paradigms import ParadigmFinder, Seed, parse_seed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="a word a line, or - for standard input")
    parser.add_argument("--seed", metavar="FILE", help="a few inflected words: matk/matc + a, y, u / e")
    parser.add_argument("--prefixes", default="", metavar="LIST", help="prefixes that only inflect: ne,nej")
    parser.add_argument("--method", choices=["affinity", "paper"], default="affinity", help="paper: ParaMor")
    parser.add_argument("--no-autoseed", action="store_true", help="with paper: take stem changes from the seed alone")
    parser.add_argument("--write-autoseed", metavar="FILE", help="with paper: save the stem changes found, as a seed")
    parser.add_argument("--fold-marks", action="store_true", help="ignore accents and vowel points, as suits Greek")


def run(args: argparse.Namespace) -> None:
    if args.write_autoseed and (args.method != "paper" or args.no_autoseed):
        raise InputError("Only the paper's method makes an autoseed.", "Use --method paper, without --no-autoseed.")
    fold = Folding(marks=args.fold_marks)
    seed = parse_seed(read_lines(args.seed), args.seed) if args.seed else Seed()
    prefixes = [fold(prefix) for prefix in args.prefixes.replace(",", " ").split()]
    words = read_word_list(args.input)
    keys = [fold(word) for word in words]
    finder = ParadigmFinder(
        method=args.method, seed=seed.folded(fold), prefixes=prefixes, autoseed=not args.no_autoseed
    ).fit(keys)
    if args.write_autoseed:
        Path(args.write_autoseed).write_text(str(finder.found_seed), encoding="utf-8")
    for word, label in zip(words, finder.predict(keys), strict=True):
        print(word, label, sep="\t")
