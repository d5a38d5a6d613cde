"""Learn a project's inflection twice, as classes and as a transducer, and how far to trust each."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import Any

from annotate.morphology.evidence import Evidence
from annotate.morphology.lessons import Learned, json_writer
from models_engine.classes import InflectionalLexicon, parse_knowledge, split_homograph
from models_engine.classes.tables import Table
from models_engine.common.tables import Inflection
from models_engine.inflection import Analyzer, Inflector
from models_engine.paradigms.inventory import Inventory
from models_engine.paradigms.predictor import STARTING_WEIGHTS, SURE_ENOUGH, FormPredictor, Request

CLASSES, TRANSDUCER = "classes", "transducer"

Unlinked = Callable[[Collection[str]], Collection[str]]

_HELD_OUT_ONE_IN = 5
_FEWEST_HELD_OUT, _MOST_HELD_OUT = 20, 600
_NETWORKS = 2
"""Fewer than the command line takes, as a project trains again and again, and a page waits for their answers."""
_MOST_TRANSDUCER_ROWS = 30_000
_MOST_WORDS = 200_000


def learn_inflection(
    evidence: Evidence,
    words: Callable[[int], list[str]],
    report: Callable[[float, str], object],
    unlinked: Unlinked = lambda forms: (),
) -> Learned:
    """`words(n)` gives the commonest unlinked forms, and `unlinked` tells which of some forms are unlinked."""
    if not (evidence.rows or evidence.corrections or evidence.knowledge.strip()):
        return Learned({}, {})
    report(0.05, "Learning the classes")
    lexicon = _classes(evidence, evidence.rows)
    files: dict[str, Callable[[Path], object]] = {CLASSES: json_writer(lexicon.to_json())}
    corrected = {(row.lemma, row.tags) for row in evidence.corrections}
    rows = [row for row in evidence.rows if (row.lemma, row.tags) not in corrected] + evidence.corrections
    accuracy: dict[str, Any] = {}
    weights = STARTING_WEIGHTS
    if rows := [row for row in rows if row.form]:
        corpus = words(_MOST_WORDS)
        report(0.2, "Trying both on held-out forms")
        accuracy, weights = _try_on_held_out(evidence, lexicon, corpus, unlinked)
        report(0.5, "Training the transducer")
        headwords = [split_homograph(lemma)[0] for lemma in evidence.parts_of_speech]
        files[TRANSDUCER] = Analyzer(networks=_NETWORKS).fit(_for_transducer(rows), corpus, headwords).save
    return Learned(
        files,
        {
            "forms": len(rows),
            "entries": len({row.lemma for row in rows}),
            "accuracy": accuracy,
            "weights": weights,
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


def _try_on_held_out(
    evidence: Evidence, whole: InflectionalLexicon, words: list[str], unlinked: Unlinked
) -> tuple[dict[str, Any], dict[str, float]]:
    """How the models do on cells that they have not seen, and the weights that combine them best there."""
    answers = _held_out_cells(evidence, whole)
    if len(answers) < _FEWEST_HELD_OUT:
        return {}, STARTING_WEIGHTS
    kept = Counter({row: count for row, count in evidence.rows.items() if (row.lemma, row.tags) not in answers})
    known: dict[str, Table] = defaultdict(dict)
    for row, _ in kept.most_common():
        known[row.lemma].setdefault(row.tags, row.form)
    inflector = Inflector(networks=1).fit(_for_transducer(kept), words)
    predictor = FormPredictor(_classes(evidence, kept), inflector, unlinked)
    requests = [Request(lemma, evidence.parts_of_speech[lemma], tags, known[lemma]) for lemma, tags in answers]
    candidates = predictor.candidates(requests)
    predictor.fit(candidates, list(answers.values()))
    trials = [(each, predictor.choose(each), right) for each, right in zip(candidates, answers.values(), strict=True)]
    shown = [chosen.form in right for _, chosen, right in trials if chosen.p >= SURE_ENOUGH]
    return {
        "cells": len(trials),
        CLASSES: fmean(each.by_classes in right for each, _, right in trials),
        TRANSDUCER: fmean(each.by_transducer in right for each, _, right in trials),
        "together": fmean(chosen.form in right for _, chosen, right in trials),
        "shown": len(shown),
        "shown_right": sum(shown),
    }, predictor.weights


def _held_out_cells(evidence: Evidence, lexicon: InflectionalLexicon) -> dict[tuple[str, str], set[str]]:
    """A sample of the cells that a paradigm would predict if they were not attested, with their forms."""
    corrected = {(row.lemma, row.tags) for row in evidence.corrections}
    inventory_of = cache(lambda pos: Inventory(*lexicon.known_cells(pos)))
    forms: dict[tuple[str, str], set[str]] = defaultdict(set)
    for lemma, form, tags in evidence.rows:
        is_regular = tags in inventory_of(evidence.parts_of_speech[lemma])
        if is_regular and (lemma, tags) not in corrected and not lexicon.is_citation(lemma, tags):
            forms[lemma, tags].add(form)
    sample = sorted(forms, key=lambda cell: _lot(" ".join(cell)))[: min(len(forms) // _HELD_OUT_ONE_IN, _MOST_HELD_OUT)]
    return {cell: forms[cell] for cell in sample}


def _for_transducer(rows: Iterable[Inflection]) -> list[Inflection]:
    """It goes by spelling alone, and learns no more from very many tables than from a sample of whole ones."""
    sample = sorted(rows, key=lambda row: (_lot(row.lemma), row))[:_MOST_TRANSDUCER_ROWS]
    return [row._replace(lemma=split_homograph(row.lemma)[0]) for row in sample]


def _lot(text: str) -> int:
    return zlib.crc32(text.encode())
