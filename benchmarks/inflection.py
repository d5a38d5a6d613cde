"""Accuracy, speed and memory of the models that learn from inflection tables.

docs/programmer/inflection.md gives the figures.

    python benchmarks/inflection.py TRAIN TEST [--only inflect,analyze,stem,lemmatize] [--words LIST]
    python benchmarks/inflection.py TRAIN          holds out a tenth of it

The files hold lemma, form and tags. Each model is measured in a fresh process, so its peak memory is its own.
"""

import argparse
import multiprocessing
import resource
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean

from formats.input.text_file import read_lines
from formats.unimorph import read_tables
from models_engine.common.errors import InputError
from models_engine.common.tables import Inflection
from models_engine.inflection import (
    Analyzer,
    Inflector,
    Lemmatizer,
    Reinflection,
    Stemmer,
    lemmatizer,
    reinflect,
    stemmer,
)
from models_engine.inflection.training_tables import Tables
from models_engine.transduction.transducer import Source, warm_up

Rows = Sequence[Inflection]
Trial = Callable[[Rows, Rows, Sequence[str]], list[str]]


class Stopwatch:
    def __init__(self) -> None:
        self._since = time.perf_counter()

    def lap(self) -> float:
        before, self._since = self._since, time.perf_counter()
        return self._since - before

    def trained(self) -> str:
        return f"trained in {self.lap():.1f} s"

    def rate(self, items: int) -> str:
        return f"{items / self.lap():,.0f} a second"


def percent(hits: Iterable[float]) -> str:
    return f"{100 * fmean(hits):.2f}"


def try_inflector(train: Rows, test: Rows, words: Sequence[str]) -> list[str]:
    watch = Stopwatch()
    model = Inflector().fit(train, words)
    trained = watch.trained()
    found = model.predict([(row.lemma, row.tags) for row in test], 5)
    rate = watch.rate(len(test))
    plain = model.transducer.predict([Source(row.lemma, row.tags) for row in test])
    return [
        f"right {percent(forms[0].form == row.form for forms, row in zip(found, test, strict=True))}",
        f"before reranking {percent(out[0].text == row.form for out, row in zip(plain, test, strict=True))}",
        f"top 5 {percent(any(f.form == row.form for f in forms) for forms, row in zip(found, test, strict=True))}",
        trained,
        rate,
    ]


def try_analyzer(train: Rows, test: Rows, words: Sequence[str]) -> list[str]:
    tables = Tables(test)
    watch = Stopwatch()
    model = Analyzer().fit(train, words)
    trained = watch.trained()
    found = [[analysis[:2] for analysis in analyses] for analyses in model.predict(tables.by_form)]
    rate = watch.rate(len(found))
    golds = [{(row.lemma, row.tags) for row in rows} for rows in tables.by_form.values()]
    answers = list(zip(golds, found, strict=True))
    precision = fmean(len(gold.intersection(analyses)) / len(analyses) for gold, analyses in answers)
    recall = fmean(len(gold.intersection(analyses)) / len(gold) for gold, analyses in answers)
    figures = [
        f"F1 {200 * precision * recall / (precision + recall or 1):.2f}",
        f"recall {100 * recall:.2f}",
        f"lemma {percent(analyses[0][0] in dict(gold) for gold, analyses in answers)}",
        trained,
        rate,
    ]
    previous: dict[str, Inflection] = {}
    pairs = []
    for row in test:
        if row.lemma in previous:
            pairs.append((previous[row.lemma], row))
        previous[row.lemma] = row
    for name, with_tags in (("reinflection", False), ("with source tags", True)) if pairs else ():
        requests = [Reinflection(source.form, wanted.tags, source.tags * with_tags) for source, wanted in pairs]
        results = zip(reinflect(model, requests), pairs, strict=True)
        figures.append(f"{name} {percent(forms[0].form == wanted.form for forms, (_, wanted) in results)}")
    return figures


def try_stemmer(method: stemmer.Method, train: Rows, test: Rows, words: Sequence[str]) -> list[str]:
    watch = Stopwatch()
    model = Stemmer(method).fit(train)
    trained = watch.trained()
    cuts = model.predict(row.form for row in test)
    rate = watch.rate(len(test))
    stems = defaultdict(set)
    for row, cut in zip(test, cuts, strict=True):
        stems[row.lemma].add(cut.stem)
    pairs = sum(map(len, stems.values()))
    distinct = len({cut.stem for cut in cuts})
    return [f"stems a lemma {pairs / len(stems):.2f}", f"lemmas a stem {pairs / distinct:.2f}", trained, rate]


def try_lemmatizer(method: lemmatizer.Method, train: Rows, test: Rows, words: Sequence[str]) -> list[str]:
    by_form = Tables(test).by_form
    watch = Stopwatch()
    model = Lemmatizer(method).fit(train, words)
    trained = watch.trained()
    found = zip(model.predict(by_form), by_form.values(), strict=True)
    rate = watch.rate(len(by_form))
    return [f"right {percent(any(row.lemma == best[0][0] for row in rows) for best, rows in found)}", trained, rate]


TRIALS: dict[str, Trial] = {
    "inflect": try_inflector,
    "analyze": try_analyzer,
    "stem basic": partial(try_stemmer, "basic"),
    "stem joint": partial(try_stemmer, "joint"),
    "lemmatize stem": partial(try_lemmatizer, "stem"),
    "lemmatize stemma": partial(try_lemmatizer, "stemma"),
    "lemmatize direct": partial(try_lemmatizer, "direct"),
}


def measure(name: str, train: Rows, test: Rows, words: Sequence[str]) -> str:
    warm_up()
    figures = TRIALS[name](train, test, words)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"{name}: {'; '.join(figures)}; {peak:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("train")
    parser.add_argument("test", nargs="?")
    parser.add_argument("--only", default="", help="the trials whose names start so, joined by commas")
    parser.add_argument("--words", help="a word list for the rerankers")
    args = parser.parse_args()
    train = read_tables(args.train)
    if args.test:
        test = read_tables(args.test)
    elif split := Tables(train).hold_out():
        train, test = split[0].rows, split[1]
    else:
        raise InputError("There are too few rows to hold some out.", "Give a TEST file.", file=args.train)
    words = [word for line in read_lines(args.words) for word in line.split()] if args.words else []
    print(f"{len(train):,} rows to train on, {len(test):,} to test")
    for name in TRIALS:
        if name.startswith(tuple(args.only.split(","))):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                print(pool.submit(measure, name, train, test, words).result(), flush=True)


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
