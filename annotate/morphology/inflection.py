"""Learn a project's inflection twice, as classes and as a transducer, and see which predicts its forms better."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from annotate.morphology.evidence import Evidence
from annotate.morphology.lessons import Learned, json_writer
from models_engine.classes import InflectionalLexicon, parse_knowledge, split_homograph
from models_engine.common.tables import Inflection
from models_engine.inflection import Analyzer, Inflector

CLASSES, TRANSDUCER = "classes", "transducer"

_HELD_OUT_ONE_IN = 10
_FEWEST_HELD_OUT = 20
_MOST_TRANSDUCER_ROWS = 30_000
_MOST_WORDS = 200_000


def learn_inflection(
    evidence: Evidence, words: Callable[[int], list[str]], report: Callable[[float, str], object]
) -> Learned:
    """`words(n)` gives the corpus's commonest forms, which help the transducer choose."""
    if not (evidence.rows or evidence.corrections or evidence.knowledge.strip()):
        return Learned({}, {})
    report(0.05, "Learning the classes")
    lexicon = _classes(evidence, evidence.rows)
    files: dict[str, Callable[[Path], object]] = {CLASSES: json_writer(lexicon.to_json())}
    corrected = {(row.lemma, row.tags) for row in evidence.corrections}
    rows = [row for row in evidence.rows if (row.lemma, row.tags) not in corrected] + evidence.corrections
    accuracy: dict[str, Any] = {}
    if rows := [row for row in rows if row.form]:
        corpus = words(_MOST_WORDS)
        report(0.2, "Trying both on held-out forms")
        accuracy = _contest(evidence, corpus)
        report(0.5, "Training the transducer")
        headwords = [split_homograph(lemma)[0] for lemma in evidence.parts_of_speech]
        files[TRANSDUCER] = Analyzer().fit(_for_transducer(rows), corpus, headwords).save
    return Learned(
        files,
        {
            "forms": len(rows),
            "entries": len({row.lemma for row in rows}),
            "accuracy": accuracy,
            "method": TRANSDUCER if accuracy and accuracy[TRANSDUCER] > accuracy[CLASSES] else CLASSES,
            "has_clitics": evidence.has_clitics,
        },
    )


def _classes(evidence: Evidence, rows: Counter[Inflection]) -> InflectionalLexicon:
    lexicon = InflectionalLexicon(
        pattern_letters=evidence.pattern_letters, knowledge=parse_knowledge(evidence.knowledge.splitlines())
    )
    return lexicon.fit(
        rows, parts_of_speech=evidence.parts_of_speech, corrections=evidence.corrections, cuts=evidence.cuts
    )


def _contest(evidence: Evidence, words: list[str]) -> dict[str, Any]:
    """Each method's share right on cells that it has not seen. Empty if there are too few to tell."""
    corrected = {(row.lemma, row.tags) for row in evidence.corrections}
    answers: dict[tuple[str, str], set[str]] = defaultdict(set)
    kept: Counter[Inflection] = Counter()
    for row, count in evidence.rows.items():
        cell = (row.lemma, row.tags)
        if cell not in corrected and _lot(" ".join(cell)) % _HELD_OUT_ONE_IN == 0:
            answers[cell].add(row.form)
        else:
            kept[row] = count
    if len(answers) < _FEWEST_HELD_OUT:
        return {}
    lexicon, inflector = _classes(evidence, kept), Inflector().fit(_for_transducer(kept), words)
    predicted = inflector.predict((split_homograph(lemma)[0], tags) for lemma, tags in answers)
    right = {
        CLASSES: sum(lexicon.inflect(*cell) in forms for cell, forms in answers.items()),
        TRANSDUCER: sum(best[0].form in forms for best, forms in zip(predicted, answers.values(), strict=True)),
    }
    return {"cells": len(answers), **{method: count / len(answers) for method, count in right.items()}}


def _for_transducer(rows: Iterable[Inflection]) -> list[Inflection]:
    """It goes by spelling alone, and learns no more from very many tables than from a sample of whole ones."""
    sample = sorted(rows, key=lambda row: (_lot(row.lemma), row))[:_MOST_TRANSDUCER_ROWS]
    return [row._replace(lemma=split_homograph(row.lemma)[0]) for row in sample]


def _lot(text: str) -> int:
    return zlib.crc32(text.encode())
