"""Replay a linked corpus as an annotator would link it, and count corrections and keystrokes."""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict

from headword.commands._linking import add_model_arguments, load_corpus, load_dictionary, percent
from models_engine.evaluation.annotator import Effort
from models_engine.evaluation.by_form import link_with_tools
from models_engine.evaluation.in_order import link_in_order
from models_engine.evaluation.replay import Replay
from models_engine.linking import MODELS

_ROWS = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", metavar="CORPUS", help="a linked corpus, in reading order")
    parser.add_argument("--train", metavar="EARLIER", help="linked works that came before; by default there are none")
    add_model_arguments(parser)
    parser.add_argument("--only", choices=["reading", "tools"], help="simulate one way of working, and not both")
    parser.add_argument(
        "--sure", type=_probability, default=0.99, metavar="P", help="accept unseen from here; default: 0.99"
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def _probability(argument: str) -> float:
    try:
        if 0 < float(argument) <= 1:
            return float(argument)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError("write a number above 0 and at most 1, such as 0.99")


def run(args: argparse.Namespace) -> None:
    dictionary, model = load_dictionary(args.dictionary), MODELS[args.model]
    sentences, documents = load_corpus(args.corpus, dictionary, needs_links=True)
    replay = Replay(documents, *(load_corpus(args.train, dictionary, needs_links=True) if args.train else ()))
    thousands = [] if args.only == "tools" else link_in_order(model, sentences, dictionary, _progress, replay)
    totals = {"reading": sum(thousands, Effort())} if thousands else {}
    if args.only != "reading":
        totals["tools"] = link_with_tools(model, sentences, dictionary, args.sure, _progress, replay)
    if args.json:
        report = {way: asdict(effort) for way, effort in totals.items()}
        print(json.dumps(report | {"thousands": [asdict(effort) for effort in thousands]}))
    else:
        print(*_curve(thousands), *_summary(totals), sep="\n")


def _progress(links: int) -> None:
    print(f"Training on {links:,} links", file=sys.stderr)


def _curve(thousands: list[Effort]) -> Iterator[str]:
    if not thousands:
        return
    yield "Reading word by word, for each thousand words"
    yield f"{'words':>22}{'corrections':>14}{'keystrokes':>13}"
    # The first thousands, where the linker learns fastest, get a row each.
    start = 0
    while start < len(thousands):
        size = max(min(start // 2, len(thousands) // _ROWS * 2), 1)
        effort = sum(thousands[start : start + size], Effort())
        span = f"{start * 1000 + 1:,} to {start * 1000 + effort.words:,}"
        corrections, keystrokes = effort.per_thousand(effort.corrections), effort.per_thousand(effort.keystrokes)
        yield f"{span:>22}{corrections:>14.1f}{keystrokes:>13.1f}"
        start += size
    yield ""


def _summary(totals: dict[str, Effort]) -> Iterator[str]:
    yield f"{'For each thousand words':<24}{'corrections':>12}{'keystrokes':>12}{'words read':>12}{'links right':>13}"
    for way, effort in totals.items():
        rates = (effort.per_thousand(total) for total in (effort.corrections, effort.keystrokes, effort.read))
        name = "reading word by word" if way == "reading" else "with the tools"
        yield f"{name:<24}{''.join(f'{rate:>12.1f}' for rate in rates)}{percent(1 - effort.wrong / effort.words):>13}"
    if reading := totals.get("reading"):
        yield f"Of {reading.corrections:,} corrections in reading, {reading.untinted:,} were not tinted as doubtful."
    if len(totals) == 2:
        yield f"The tools need {percent(totals['tools'].keystrokes / totals['reading'].keystrokes)} of the keystrokes."
