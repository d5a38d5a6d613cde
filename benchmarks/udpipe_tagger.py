"""UDPipe's tagger, scored as `headword evaluate` scores grammar: `TRAIN TEST [OPTIONS]`.

The files are CoNLL-U. OPTIONS, such as `iterations=8`, replace UDPipe's default settings.
"""

import importlib
import sys
import tempfile
import time
from pathlib import Path


def word_rows(conllu: str) -> list[list[str]]:
    return [row for line in conllu.splitlines() if (row := line.split("\t"))[0].isdecimal()]


def without_answers(conllu: str) -> str:
    rows = (line.split("\t") for line in conllu.splitlines())
    return "".join("\t".join([*row[:2], *"________"] if row[1:] else row) + "\n" for row in rows)


def main(train: str, test: str, options: str = "") -> None:
    try:
        udpipe = importlib.import_module("ufal.udpipe")
    except ImportError:
        sys.exit("UDPipe is not installed. Run: pip install ufal.udpipe")
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(Path(train).read_text(encoding="utf-8"))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    trained = udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), "none", options, "none")
    print(f"training: {time.process_time():.0f} CPU seconds")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "model")
        file.write_bytes(trained if isinstance(trained, bytes) else trained.encode("utf-8", "surrogateescape"))
        model = udpipe.Model.load(str(file))
    gold = Path(test).read_text(encoding="utf-8")
    pipeline = udpipe.Pipeline(model, "conllu", udpipe.Pipeline.DEFAULT, udpipe.Pipeline.NONE, "conllu")
    pairs = zip(word_rows(gold), word_rows(pipeline.process(without_answers(gold))), strict=True)
    words = [(right, guess) for right, guess in pairs if right[3] != "PUNCT"]
    for name, columns in (("part of speech", [3]), ("part of speech and all tags", [3, 5])):
        hits = sum(all(right[column] == guess[column] for column in columns) for right, guess in words)
        print(f"{name}: {100 * hits / len(words):.2f}% of {len(words):,}")


if __name__ == "__main__":
    main(*sys.argv[1:])
