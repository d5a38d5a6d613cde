"""Find the root and pattern of each word in a list. Prints word, root and pattern, with tabs between."""

import argparse

from formats.input.text_file import read_lines
from headword.commands._word_list import read_word_list
from models_engine.common.errors import InputError
from models_engine.common.folding import Folding
from models_engine.discovery.roots import RootFinder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="a word a line, or - for standard input")
    parser.add_argument("--method", choices=["em", "paper"], default="em", help="paper: contrastive scoring")
    parser.add_argument("--single-infix", action="store_true", help="allow at most one letter between radicals")
    parser.add_argument("--known", metavar="FILE", help="roots to use as evidence: word, tab, root")
    parser.add_argument("--keep-marks", action="store_true", help="count vowel points and accents as letters")


def run(args: argparse.Namespace) -> None:
    # Case is kept: in Buckwalter's letters and their like, t and T are different radicals.
    fold = Folding(case=False, marks=not args.keep_marks, brackets=False)  # Buckwalter spells with <, > and {.
    words = read_word_list(args.input)
    keys = [fold(word) for word in words]
    known = {fold(word): fold(root) for word, root in _read_known(args.known).items()} if args.known else {}
    finder = RootFinder(method=args.method, single_infix=args.single_infix).fit(keys, known)
    for word, analysis in zip(words, finder.predict(keys), strict=True):
        print(word, *(analysis[:2] if analysis else ("", "")), sep="\t")


def _read_known(path: str) -> dict[str, str]:
    known = {}
    for number, line in enumerate(read_lines(path), 1):
        word, tab, rest = line.partition("\t")
        if line.strip() and not (tab and word.strip()):
            raise InputError("The line is not a word and its root.", "Put a tab between them.", file=path, line=number)
        if root := rest.partition("\t")[0].strip():
            known[word.strip()] = root
    return known
