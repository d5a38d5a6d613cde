"""Time and score `headword train` and `headword link` as whole processes on your own CoNLL-U, beside UDPipe.

    python benchmarks/linking.py TRAIN TEST [--dictionary D] [--udpipe] [--scale 10]

For UDPipe, `pip install ".[benchmark]"`. docs/programmer/linker.md gives the figures.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from headword.commands._linking import load_dictionary, load_sentences, percent
from models_engine.evaluation.measure import bare
from models_engine.linking import MODELS, warm_up
from models_engine.linking.data import Label, Sentence, Word

_HEADWORD = [sys.executable, "-m", "headword"]
_UDPIPE = [sys.executable, str(Path(__file__).with_name("udpipe_lemmatizer.py"))]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:8.1f} s {self.cpu_seconds:8.1f} s CPU {self.megabytes:6.0f} MB"


def timed(command: Sequence[object], output: Path) -> Cost:
    start = time.perf_counter()
    with output.open("wb") as stream:
        process = subprocess.Popen(list(map(str, command)), stdout=stream)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"Failed: {' '.join(map(str, command))}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)


def write_conllu(path: Path, sentences: Iterable[Sentence]) -> Path:
    with path.open("w", encoding="utf-8") as stream:
        for sentence in filter(None, sentences):
            for number, (form, label) in enumerate(sentence, 1):
                label = label or Label(None, "")
                misc = zip(
                    ("Entry", "Prefix", "Stem", "Suffix"), (label.entry, *(label.segmentation or ())), strict=False
                )
                row = [
                    form,
                    label.lemma,
                    label.pos,
                    "",
                    label.tags,
                    "",
                    "",
                    "",
                    "|".join(f"{k}={v}" for k, v in misc if v),
                ]
                print(number, *(cell or "_" for cell in row), sep="\t", file=stream)
            print(file=stream)
    return path


def enlarged(sentences: Sequence[Sentence], times: int) -> Iterable[Sentence]:
    """Copies with the words shuffled and one in ten respelled, so that forms and contexts grow as in a longer text."""
    draw = random.Random(0)
    letters = sorted({word.form[-1] for sentence in sentences for word in sentence})
    yield from sentences
    for _ in range(times - 1):
        for sentence in sentences:
            yield [
                word if draw.random() > 0.1 else Word(word.form + draw.choice(letters), word.label)
                for word in draw.sample(sentence, len(sentence))
            ]


def race(args: argparse.Namespace, train: list[Sentence], test: list[Sentence], names: dict[str, str]) -> None:
    """`names` gives each entry's headword and number, by which UDPipe tells homographs apart."""

    def name(entry: str | None, lemma: str) -> str:
        return names.get(entry or "", lemma)

    words = [word for sentence in test for word in sentence]
    copies = max(round(args.words / len(words)), 1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        text, model, output = (
            write_conllu(folder / "text.conllu", bare(test) * copies),
            folder / "model",
            folder / "out",
        )
        options = ["--out", model, "--model", args.model, *(["--dictionary", args.dictionary] * bool(args.dictionary))]

        def report(program: str, training: Cost, linking: Cost, guesses: Iterable[str]) -> None:
            pairs = zip(words, guesses, strict=False)
            hits = [guess == name(word.label.entry, word.label.lemma) for word, guess in pairs if word.label]
            print(f"{program:<9} train {sum(map(len, train)):>9,} words {training}")
            right = percent(sum(hits) / len(hits))
            print(f"{program:<9} link  {len(words) * copies:>9,} words {linking}   {right} right", flush=True)

        corpus = write_conllu(folder / "train.conllu", train)
        training = timed([*_HEADWORD, "train", corpus, *options], output)
        linking = timed([*_HEADWORD, "link", model, text, "--format", "jsonl"], output)
        with output.open(encoding="utf-8") as lines:
            firsts = (json.loads(line)["candidates"][0] for line in lines)
            report("Headword", training, linking, (name(first["entry"], first["lemma"]) for first in firsts))
        if args.scale > 1:
            cost = timed([*_HEADWORD, "train", write_conllu(corpus, enlarged(train, args.scale)), *options], output)
            print(f"Headword  train {sum(map(len, train)) * args.scale:>9,} words {cost}", flush=True)
        if args.udpipe:
            named = [
                [Word(form, label and replace(label, lemma=name(label.entry, label.lemma))) for form, label in sentence]
                for sentence in train
            ]
            training = timed([*_UDPIPE, "train", write_conllu(corpus, named), model], output)
            linking = timed([*_UDPIPE, "link", model, text], output)
            rows = (line.split("\t") for line in output.read_text(encoding="utf-8").splitlines())
            report("UDPipe", training, linking, (row[2] for row in rows if row[0].isdecimal()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("train")
    parser.add_argument("test")
    parser.add_argument("--dictionary")
    parser.add_argument("--model", choices=list(MODELS), default="hybrid")
    parser.add_argument("--words", type=int, default=440_000, help="TEST is repeated to about this length")
    parser.add_argument("--udpipe", action="store_true", help="run UDPipe's lemmatizer too")
    parser.add_argument("--scale", type=int, default=1, help="also train on so many times the links")
    args = parser.parse_args()
    entries = load_dictionary(args.dictionary)
    train, test = (load_sentences(path, entries, needs_links=True) for path in (args.train, args.test))
    warm_up()
    race(args, train, test, {entry.id: f"{entry.headword}{entry.homograph or ''}" for entry in entries})


if __name__ == "__main__":
    main()
