"""Measure a linker: train on one linked corpus and test on another, or cross-validate on one."""

import argparse
import json
import statistics
from collections.abc import Iterator
from typing import Any

from headword.commands._linking import add_model_arguments, count, load_dictionary, load_sentences, percent
from models_engine.common.errors import InputError
from models_engine.evaluation import CLASSES, Report, cross_validate, evaluate
from models_engine.linking import MODELS

_FIGURES = {
    "all": "all words",
    "known": "known forms",
    "unknown": "unknown forms",
    "top5": "in the top 5",
    "sure": "when 99% sure",
    "segmentation": "segmentation",
    "pos": "part of speech",
    "tags": "tags",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("train", metavar="TRAIN")
    parser.add_argument("test", metavar="TEST", nargs="?", help="without it, cross-validate on TRAIN")
    add_model_arguments(parser)
    parser.add_argument("--folds", type=count, metavar="N", help="cross-validate on all the text given; default: 10")
    parser.add_argument("--confusions", type=count, default=10, metavar="N", help="how many to list; default: 10")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def run(args: argparse.Namespace) -> None:
    dictionary, model = load_dictionary(args.dictionary), MODELS[args.model]
    train = load_sentences(args.train, dictionary, needs_links=not args.test)
    test = load_sentences(args.test, dictionary, needs_links=True) if args.test else []
    if test and not args.folds:
        figures = evaluate(model().fit(train, dictionary), train, test).to_json(args.confusions)
    else:
        if min(args.folds or 10, len(train) + len(test)) < 2:
            problem = "Cross-validation needs at least two folds and two sentences."
            raise InputError(problem, "Give more, or give a TEST file.", file=args.train)
        reports = cross_validate(model, train + test, dictionary, args.folds or 10)
        figures = Report([outcome for report in reports for outcome in report.outcomes]).to_json(args.confusions)
        figures["folds"] = [statistics.fmean(report.hits) for report in reports if report.outcomes]
    print(json.dumps(figures, ensure_ascii=False) if args.json else "\n".join(_lines(figures)))


def _lines(figures: dict[str, Any]) -> Iterator[str]:
    def row(name: str, share: dict[str, Any]) -> str:
        return f"  {name:<36}{percent(share['accuracy']):>8}{share['right']:>10,} of {share['total']:,}"

    yield "Accuracy"
    yield from (row(name, figures[key]) for key, name in _FIGURES.items() if figures[key]["total"])
    if len(folds := figures.get("folds", [])) > 1:
        yield f"  {len(folds)} folds: {percent(statistics.fmean(folds))} ± {100 * statistics.stdev(folds):.2f}"
    yield "\nBy the form's readings in training and test"
    yield from (row(f"{case:<4}{name}", figures["classes"][case]) for case, name in CLASSES.items())
    yield "\nCalibration"
    for part in figures["calibration"]:
        yield row(f"p {part['low']:g} to {part['high']:g}, mean {percent(part['p'])}", part)
    if figures["confusions"]:
        yield "\nCommonest confusions: count, form, right reading, suggestion"
        yield from ("  {count}\t{form}\t{gold}\t{guess}".format(**confusion) for confusion in figures["confusions"])
