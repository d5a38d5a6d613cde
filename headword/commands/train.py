"""Train a linker on a linked corpus, and save it for `headword link`."""

import argparse
import sys
from pathlib import Path

from headword.commands._linking import add_model_arguments, load_dictionary, load_written_corpus
from models_engine.common.errors import InputError
from models_engine.linking import MODELS
from models_engine.linking.pipeline import Pipeline


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", metavar="CORPUS", help="CoNLL-U, or any other format that carries links")
    parser.add_argument("--out", required=True, type=Path, metavar="MODEL", help="the file to write")
    add_model_arguments(parser)
    parser.add_argument(
        "--analyses", action="store_true", help="learn to rank whole analyses too: better tags, and slower linking"
    )


def run(args: argparse.Namespace) -> None:
    _check_destination(args.out, [args.corpus, args.dictionary])
    dictionary = load_dictionary(args.dictionary)
    (sentences, documents), written = load_written_corpus(args.corpus, dictionary, needs_links=False)
    linker = MODELS[args.model]().fit(sentences, dictionary, documents)
    Pipeline(linker).fit(sentences, dictionary, documents, written=written, grammar=getattr(args, "analyses", False))
    linker.save(args.out)
    links = sum(word.label is not None for sentence in sentences for word in sentence)
    print(f"Trained {args.model} on {links:,} links and {len(dictionary):,} entries: {args.out}", file=sys.stderr)


def _check_destination(out: Path, inputs: list[str | None]) -> None:
    if out.is_dir():
        raise InputError("This is a folder.", "Give --out the name of a file.", file=str(out))
    if not out.parent.is_dir():
        raise InputError("There is no such folder.", "Make it, or give another --out.", file=str(out.parent))
    if any(path and Path(path).resolve() == out.resolve() for path in inputs):
        raise InputError("The model would replace its own input.", "Give another --out.", file=str(out))
