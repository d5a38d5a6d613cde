"""Accuracy, time, memory and scaling of classes, roots and form groups.

docs/programmer/morphology.md gives the figures.

    python benchmarks/morphology.py classes TRAIN TEST --citation TAGS    lemma, form, tags
    python benchmarks/morphology.py roots GOLD                            word, its roots joined by commas
    python benchmarks/morphology.py dictionary GOLD                       headword, root
    python benchmarks/morphology.py paradigms GOLD [--seed F --prefixes ne,nej]    word, lemma
    python benchmarks/morphology.py scaling [--types 5000]                an invented language; needs no data

Files have tabs between their columns. Each row is measured in a fresh process, so its peak memory is its own.
"""

import argparse
import multiprocessing
import random
import resource
import sys
import time
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

from formats.input.text_file import read_lines
from models_engine.classes import InflectionalLexicon
from models_engine.common.tables import Inflection
from models_engine.discovery.paradigms import ParadigmFinder, parse_seed
from models_engine.discovery.roots import RootFinder

Trial = Callable[[], str]
Trials = Iterator[tuple[str, Trial]]

_SHORTEST_SCORED_WORD = 6


def read_rows(path: str) -> list[list[str]]:
    return [line.split("\t") for line in read_lines(path) if line.strip()]


def is_held_out(key: str) -> bool:
    """Where a set has only one file, settings were chosen on the half for which this is false."""
    return zlib.crc32(key.encode()) % 2 == 1


def percent(hits: list[bool]) -> str:
    return f"{100 * sum(hits) / max(len(hits), 1):.2f}"


def score_classes(train_path: str, test_path: str, citation: str, **options: Any) -> str:
    train, test = ([Inflection(*row[:3]) for row in read_rows(path)] for path in (train_path, test_path))
    seen: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for lemma, form, tags in train:
        seen[lemma, tags][form] += 1
    commonest = {cell: forms.most_common(1)[0][0] for cell, forms in seen.items()}
    looked_up = [form == (lemma if tags == citation else commonest.get((lemma, tags))) for lemma, form, tags in test]
    lexicon = InflectionalLexicon(citation=citation, **options).fit(train)
    is_right = {row: lexicon.inflect(row.lemma, row.tags) == row.form for row in set(test)}
    right = [is_right[row] for row in test]
    reduction = 100 * (sum(right) - sum(looked_up)) / max(len(test) - sum(looked_up), 1)
    return f"look-up {percent(looked_up)}  accuracy {percent(right)}  errors cut {reduction:.1f}%"


def class_trials(args: argparse.Namespace) -> Trials:
    score = partial(score_classes, args.train, args.test, args.citation)
    yield "paper, no pattern letters", partial(score, method="paper", pattern_letters="")
    if args.pattern_letters:
        yield "paper, a scholar's letters", partial(score, method="paper", pattern_letters=args.pattern_letters)
    yield "paper, empirical letters", partial(score, method="paper")
    yield "analogy", score


def score_roots(path: str, **options: Any) -> str:
    gold = {row[0]: row[1].split(",") if len(row) > 1 and row[1] else [] for row in read_rows(path)}
    found = dict(zip(gold, RootFinder(**options).fit(gold).predict(gold), strict=True))
    hits = {word: best is not None and best.root in gold[word] for word, best in found.items() if gold[word]}
    return f"all {percent([*hits.values()])}  held-out half {percent([hits[w] for w in hits if is_held_out(w)])}"


def root_trials(args: argparse.Namespace) -> Trials:
    score = partial(score_roots, args.gold)
    yield "paper, frequencies", partial(score, method="paper", rescorings=0, refinements=0)
    yield "paper, rescored", partial(score, method="paper", refinements=0)
    yield "paper, refined", partial(score, method="paper")
    yield "paper, single infix", partial(score, method="paper", single_infix=True)
    yield "em", score


def score_dictionary(path: str, known_twentieths: int) -> str:
    gold = {row[0]: row[1] for row in read_rows(path) if len(row) > 1 and row[1] and " " not in row[0]}
    part = {word: zlib.crc32(word.encode()) % 20 for word in gold}
    finder = RootFinder().fit(gold, {word: root for word, root in gold.items() if part[word] < known_twentieths})
    ranked = {word: [analysis.root for analysis in finder.rank(word)] for word in gold if part[word] >= 15}
    first = percent([roots[:1] == [gold[word]] for word, roots in ranked.items()])
    return f"first {first}  in three {percent([gold[word] in roots for word, roots in ranked.items()])}"


def dictionary_trials(args: argparse.Namespace) -> Trials:
    for twentieths in (0, 2, 10):
        yield f"{5 * twentieths}% of roots known", partial(score_dictionary, args.gold, twentieths)


def score_paradigms(path: str, unsplit_prefix: str, seed: str | None = None, **options: Any) -> str:
    """The measure of Klíč and Hana, section 5.1."""
    lemma_of = {row[0]: row[1] for row in read_rows(path)}
    finder = ParadigmFinder(seed=parse_seed(read_lines(seed), seed) if seed else None, **options).fit(lemma_of)
    labels = zip(finder.predict(lemma_of), lemma_of.items(), strict=True)
    pairs = [(label, lemma) for label, (word, lemma) in labels if len(word) >= _SHORTEST_SCORED_WORD]
    # Lemmas that start alike, with or without the prefix, stay in one half: they are the ones that get confused.
    held_out = [pair for pair in pairs if is_held_out(pair[1].removeprefix(unsplit_prefix)[:3])]
    return (
        "precision {:.2f}  recall {:.2f}  F1 {:.2f}".format(*overlap(pairs))
        + f"  held-out half {overlap(held_out)[2]:.2f}"
    )


def overlap(pairs: list[tuple[str, str]]) -> tuple[float, float, float]:
    sizes = sorted(Counter(pairs).items(), key=lambda item: item[1])
    precision, recall = (100 * sum({pair[side]: size for pair, size in sizes}.values()) / len(pairs) for side in (0, 1))
    return precision, recall, 2 * precision * recall / (precision + recall)


def paradigm_trials(args: argparse.Namespace) -> Trials:
    score = partial(score_paradigms, args.gold, (args.prefixes or "").split(",")[0])
    paper = partial(score, method="paper", autoseed=False)
    yield "paper, no seed", paper
    yield "paper, autoseed", partial(paper, autoseed=True)
    yield "affinity, no seed", score
    if args.seed:
        yield "paper, seed", partial(paper, args.seed)
        yield "paper, both seeds", partial(paper, args.seed, autoseed=True)
        yield "affinity, seed", partial(score, args.seed)
    if args.seed and args.prefixes:
        prefixes = args.prefixes.split(",")
        yield "paper, seed and prefixes", partial(paper, args.seed, prefixes=prefixes)
        yield "paper, both seeds and prefixes", partial(paper, args.seed, prefixes=prefixes, autoseed=True)
        yield "affinity, seed and prefixes", partial(score, args.seed, prefixes=prefixes)


def invented_language(types: int) -> list[Inflection]:
    """Six conjugations of forty cells, some with a vowel change, seen as unevenly as a corpus would show them."""
    chance = random.Random(0)

    def syllables(count: int) -> str:
        return "".join(chance.choice("bdfghklmnprstvz") + chance.choice("aeiou") for _ in range(count))

    cells = [f"T{tense};P{person}" for tense in range(8) for person in range(5)]
    conjugations = [{tags: syllables(chance.randint(1, 2))[1:] for tags in cells} for _ in range(6)]
    rows: dict[Inflection, None] = {}
    while len(rows) < types:
        start, end, suffixes = syllables(chance.randint(2, 3)), chance.choice("dklmnrst"), chance.choice(conjugations)
        changed = start[:-1] + "o" if chance.random() < 0.15 else start
        for tags in chance.choices(
            cells, [1 / rank for rank in range(1, 41)], k=min(80, int(2 * chance.paretovariate(1)))
        ):
            form = (changed if tags >= "T4" else start) + end + suffixes[tags]
            rows[Inflection(start + end + suffixes[cells[0]], form, tags)] = None
    return list(rows)[:types]


def score_scaling(task: str, types: int, **options: Any) -> str:
    seconds = []
    for size in (types, 10 * types):
        rows = invented_language(size)
        start = time.process_time()
        if task == "classes":
            lexicon = InflectionalLexicon(**options).fit(rows)
            for row, other in zip(rows[::10], reversed(rows), strict=False):
                lexicon.inflect(row.lemma, other.tags)
        else:
            finder = RootFinder(**options) if task == "roots" else ParadigmFinder(**options)
            finder.fit(row.form for row in rows)
        seconds.append(time.process_time() - start)
    return f"{seconds[0]:.2f} s, then {seconds[1]:.2f} s: {seconds[1] / seconds[0]:.1f} times"


def scaling_trials(args: argparse.Namespace) -> Trials:
    for task, default in (("classes", "analogy"), ("roots", "em"), ("paradigms", "affinity")):
        for method in (default, "paper"):
            yield f"{task}, {method}", partial(score_scaling, task, args.types, method=method)


def measured(trial: Trial) -> str:
    start = time.perf_counter()
    figures = trial()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"{figures}  ({time.perf_counter() - start:.1f} s, {peak:.0f} MB)"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    tasks = parser.add_subparsers(required=True)

    def task(name: str, trials: Callable[[argparse.Namespace], Trials], *arguments: str) -> argparse.ArgumentParser:
        subparser = tasks.add_parser(name)
        subparser.set_defaults(trials=trials)
        for argument in arguments:
            subparser.add_argument(argument)
        return subparser

    task("classes", class_trials, "train", "test", "--pattern-letters").add_argument("--citation", required=True)
    task("roots", root_trials, "gold")
    task("dictionary", dictionary_trials, "gold")
    task("paradigms", paradigm_trials, "gold", "--seed", "--prefixes")
    task("scaling", scaling_trials).add_argument("--types", type=int, default=5_000)
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for name, trial in args.trials(args):
            print(f"{name:32}{pool.submit(measured, trial).result()}", flush=True)


if __name__ == "__main__":
    main()
