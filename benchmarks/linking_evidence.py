"""What the hybrid linker makes of more evidence, and of less. docs/programmer/linker.md gives the figures.

python -m benchmarks.linking_evidence advisers TRAIN [--dictionary D] [--links 500 2000 8000]
python -m benchmarks.linking_evidence tables TRAIN TEST [--dictionary D]
python -m benchmarks.linking_evidence missing TRAIN TEST --dictionary D [--share 0.25]
"""

import argparse
import random
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from benchmarks.figures import print_table
from headword.commands._linking import load_dictionary, load_sentences, percent
from models_engine.evaluation import evaluate
from models_engine.evaluation.measure import bare, is_right
from models_engine.linking import warm_up
from models_engine.linking.data import Lexeme, ListedForm, Sentence, Word
from models_engine.linking.hybrid import HybridLinker
from models_engine.linking.ranker.advisers import ADVISERS

_HELD_OUT_ONE_IN = 5


def advisers(options: argparse.Namespace, train: list[Sentence], test: list[Sentence], entries: list[Lexeme]) -> None:
    """Each adviser alone, on the first so many links. Without TEST, every fifth sentence of TRAIN is held out."""
    if not test:
        test = train[::_HELD_OUT_ONE_IN]
        train = [sentence for place, sentence in enumerate(train) if place % _HELD_OUT_ONE_IN]
    rows = []
    for names in ([], *([name] for name in ADVISERS)):
        cells = []
        for links in options.links:
            taught, started = _first(train, links), time.process_time()
            linker = HybridLinker(advisers=names).fit(taught, entries)
            seconds = time.process_time() - started
            cells.append(f"{percent(evaluate(linker, taught, test).to_json()['all']['accuracy'])}, {seconds:.1f} s")
        rows.append([", ".join(names) or "none", *cells])
    print_table(["adviser", *(f"{links:,} links" for links in options.links)], rows)


def _first(sentences: Sequence[Sentence], links: int) -> Sequence[Sentence]:
    for end, sentence in enumerate(sentences):
        if (links := links - sum(word.label is not None for word in sentence)) < 0:
            return sentences[:end]
    return sentences


def tables(options: argparse.Namespace, train: list[Sentence], test: list[Sentence], entries: list[Lexeme]) -> None:
    """No links at all. The distinct tagged forms of TRAIN stand for inflection tables, which are thus incomplete."""
    cells: dict[str, dict[ListedForm, None]] = defaultdict(dict)
    lexemes = {entry.id: entry for entry in entries}
    for form, label in (word for sentence in train for word in sentence):
        if label:
            entry = lexemes.setdefault(key := label.entry or label.lemma, Lexeme(key, label.lemma, pos=label.pos))
            cells[entry.id][ListedForm(form, label.tags)] = None
    with_tables = [replace(entry, forms=tuple(cells[entry.id])) for entry in lexemes.values()]
    rows = []
    for name, dictionary in (("headwords alone", list(lexemes.values())), ("with tables", with_tables)):
        figures = evaluate(HybridLinker().fit([], dictionary), train, test).to_json()
        rows.append([name, *(percent(figures[key]["accuracy"]) for key in ("all", "unknown", "top5", "tags"))])
    print(f"{len(lexemes):,} entries and {sum(map(len, cells.values())):,} listed forms")
    print_table(["", "entry right", "where the form is in no table", "in the top 5", "tags right"], rows)


def missing(options: argparse.Namespace, train: list[Sentence], test: list[Sentence], entries: list[Lexeme]) -> None:
    """Take entries out of the dictionary. Do the forms that have no entry get "new entry" first?

    In training, the words of those entries either stay open, or are linked to entries that were made for them.
    """
    removed = {entry.id for entry in random.Random(0).sample(entries, round(options.share * len(entries)))}
    kept = [entry for entry in entries if entry.id not in removed]
    met = removed & {word.label.entry for sentence in train for word in sentence if word.label}
    made = [Lexeme(entry.id, entry.headword, pos=entry.pos, added=True) for entry in entries if entry.id in met]
    left_open = [[Word(w.form) if w.label and w.label.entry in removed else w for w in sentence] for sentence in train]
    rows = [
        ["stay open", *_new_entries(left_open, test, kept)],
        ["get new entries", *_new_entries(train, test, kept + made)],
    ]
    header = ["their words in training", "forms with no entry", "new entry first", "in the top 5"]
    print_table([*header, "other words: new entry first", "right"], rows)


def _new_entries(train: Sequence[Sentence], test: list[Sentence], entries: list[Lexeme]) -> list[str]:
    ids, headwords = {entry.id for entry in entries}, {entry.headword for entry in entries}
    lacking, others = {}, []
    for sentence, ranked in zip(test, HybridLinker().fit(train, entries).rank(bare(test)), strict=True):
        for (form, label), candidates in zip(sentence, ranked, strict=True):
            new = [candidate.entry is None for candidate in candidates]
            if label and (label.entry in ids or (label.entry is None and label.lemma in headwords)):
                others.append((new[0], is_right(candidates[0], label)))
            elif label and label.lemma not in headwords:
                lacking[form] = (new[0], any(new))
    columns = (*zip(*lacking.values(), strict=True), *zip(*others, strict=True))
    return [f"{len(lacking):,}", *(percent(sum(column) / len(column)) for column in columns)]


def main() -> None:
    studies = {study.__name__: study for study in (advisers, tables, missing)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", choices=studies)
    parser.add_argument("train")
    parser.add_argument("test", nargs="?")
    parser.add_argument("--dictionary")
    parser.add_argument("--links", type=int, nargs="+", default=[500, 2000, 8000], help="advisers: the sizes to try")
    parser.add_argument("--share", type=float, default=0.25, help="missing: how many of the entries to remove")
    options = parser.parse_args()
    if options.study != "advisers" and not options.test:
        parser.error(f"{options.study} needs TEST")
    if options.study == "missing" and not options.dictionary:
        parser.error("missing needs --dictionary")
    entries = load_dictionary(options.dictionary)
    train = load_sentences(options.train, entries, needs_links=True)
    test = load_sentences(options.test, entries, needs_links=True) if options.test else []
    warm_up()
    studies[options.study](options, train, test, entries)


if __name__ == "__main__":
    main()
