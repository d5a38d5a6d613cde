"""Measure a linker: train on one linked corpus and test on another, or cross-validate on one."""

import argparse
import json
import statistics
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from headword.commands._linking import add_model_arguments, count, load_corpus, load_dictionary, percent
from models_engine.common.errors import InputError
from models_engine.common.tags import Tags
from models_engine.evaluation import CLASSES, Report, evaluate
from models_engine.evaluation.measure import bare
from models_engine.evaluation.report import share
from models_engine.linking import MODELS
from models_engine.linking.data import Label, Sentence
from models_engine.linking.pipeline import Pipeline
from models_engine.linking.tagger import Analysis

_FIGURES = {
    "all": "all words",
    "known": "known forms",
    "unknown": "unknown forms",
    "top5": "in the top 5",
    "sure": "when 99% sure",
    "segmentation": "segmentation",
    "pos": "part of speech",
    "tags": "tags, of words that have any",
    "analysis": "part of speech and all tags",
    "analysis_top5": "the same, in the top 5",
}
_ANALYSES = 5


class _Trial(NamedTuple):
    train: list[Sentence]
    documents: list[str]
    test: list[Sentence]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("train", metavar="TRAIN")
    parser.add_argument("test", metavar="TEST", nargs="?", help="without it, cross-validate on TRAIN")
    add_model_arguments(parser)
    parser.add_argument("--folds", type=count, metavar="N", help="cross-validate on all the text given; default: 10")
    parser.add_argument("--confusions", type=count, default=10, metavar="N", help="how many to list; default: 10")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def run(args: argparse.Namespace) -> None:
    dictionary = load_dictionary(args.dictionary)
    train = load_corpus(args.train, dictionary, needs_links=not args.test)
    test = load_corpus(args.test, dictionary, needs_links=True) if args.test else None
    trials: Iterable[_Trial]
    if test and not args.folds:
        trials = [_Trial(train.sentences, train.documents, test.sentences)]
    else:
        corpora = [train, test] if test else [train]
        sentences = [sentence for corpus in corpora for sentence in corpus.sentences]
        folds = min(args.folds or 10, len(sentences))
        if folds < 2:
            problem = "Cross-validation needs at least two folds and two sentences."
            raise InputError(problem, "Give more, or give a TEST file.", file=args.train)
        trials = _dealt(sentences, [name for corpus in corpora for name in corpus.documents], folds)
    reports, grammar = [], []
    for known, documents, asked in trials:
        linker = MODELS[args.model]().fit(known, dictionary, documents)
        reports.append(evaluate(linker, known, asked))
        grammar += _analysed(Pipeline(linker).fit(known, dictionary, senses=False, parts=False), asked)
    figures = Report([outcome for report in reports for outcome in report.outcomes]).to_json(args.confusions)
    figures |= _grammar_figures(grammar)
    if args.folds or not test:
        figures["folds"] = [statistics.fmean(report.hits) for report in reports if report.outcomes]
    print(json.dumps(figures, ensure_ascii=False) if args.json else "\n".join(_lines(figures)))


def _dealt(sentences: list[Sentence], documents: list[str], folds: int) -> Iterator[_Trial]:
    for fold in range(folds):
        kept = [place for place in range(len(sentences)) if place % folds != fold]
        yield _Trial([sentences[place] for place in kept], [documents[place] for place in kept], sentences[fold::folds])


def _analysed(pipeline: Pipeline, sentences: list[Sentence]) -> list[tuple[Label, list[Analysis]]]:
    """Each link that gives grammar, and the analyses offered for its word under the first entry suggested."""
    text = bare(sentences)
    labels = [label for sentence in sentences for _, label in sentence]
    offered = pipeline.details(text, pipeline.linker.ranking(text, 1), _ANALYSES).analyses or [[] for _ in labels]
    pairs = zip(labels, offered, strict=True)
    return [(label, analyses) for label, analyses in pairs if label and (label.pos or label.tags)]


def _grammar_figures(words: list[tuple[Label, list[Analysis]]]) -> dict[str, Any]:
    def is_right(label: Label, analysis: Analysis) -> bool:
        return label.pos in ("", analysis.pos) and set(Tags.parse(label.tags)) == set(Tags.parse(analysis.tags))

    firsts = [(label, analyses[0] if analyses else Analysis("", "", 0)) for label, analyses in words]
    return {
        "pos": share(label.pos == first.pos for label, first in firsts if label.pos),
        "tags": share(is_right(label, first._replace(pos=label.pos)) for label, first in firsts if label.tags),
        "analysis": share(is_right(label, first) for label, first in firsts),
        "analysis_top5": share(any(is_right(label, analysis) for analysis in analyses) for label, analyses in words),
    }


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
