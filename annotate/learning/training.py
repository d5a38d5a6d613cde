"""Train a project's linker, measure it, and switch to it unless it is clearly worse than the last."""

import re
import time
from collections.abc import Callable, Sequence
from itertools import compress
from typing import Any

import numpy as np
from django.db.models import Max

from annotate.learning.current_model import AFFIXES, current_version, exercise
from annotate.learning.held_out import HeldOut
from annotate.learning.inheritance import dictionary_gaps, with_inheritance
from annotate.learning.labels import TrainingData, as_written, training_data, with_senses
from annotate.learning.schedule import LINKER
from annotate.learning.stored import fetch
from annotate.learning.surveys import Surveys
from annotate.models import ModelVersion, Project, Token
from annotate.projects import last_action_id
from db.bulk import refresh_statistics
from lexicon.models import Entry
from lexicon.selectors import lexemes
from models_engine.evaluation import Report, clearly_worse, out_of_fold_report
from models_engine.linking import MODELS, Linker, load_linker
from models_engine.linking.data import Lexeme, Withheld
from models_engine.linking.parts.pieces import in_parts
from models_engine.linking.stems import Affixes
from models_engine.linking.whole_readings import Ranker, ranker_of

FOLDER = LINKER.folder

_FEWEST_LINKS_MEASURED = 20
_RECENT_VERSIONS_KEPT = 20
_GROWTH_BETWEEN_OLD_VERSIONS = 1.1
_NAME_WITH_ID = re.compile(r".* \[(\d+)\]", re.S)

after_training: list[Callable[[Project], object]] = []
"""Apps that derive something from the model add their function, in their `tasks` module."""


def retrain(project: Project, report: Callable[[float, str], object], *, force: bool = False) -> ModelVersion:
    """With `force`, the new model is adopted however it does."""
    started = time.monotonic()
    # Read first: a link made during training is then laid over the model, at worst for a second time.
    last_action = last_action_id(project)
    report(0.05, "Reading the links")
    # People decide too few of a corpus's words to wake autovacuum, and every page asks for just those.
    refresh_statistics(Token)
    data = with_inheritance(project, training_data(project, unlinked=True))
    dictionary = lexemes(project.dictionary, dictionary_gaps(project))
    report(0.2, "Training")
    linker = fitted_linker(project, data, dictionary)
    report(0.75, "Measuring")
    version = ModelVersion(
        project=project,
        number=project.model_versions.aggregate(last=Max("number", default=0))["last"] + 1,
        last_action=last_action,
        last_entry=int(dictionary[-1].id) if dictionary else 0,
        links=data.links,
    )
    if held_out := _measure(version, linker, data, dictionary):
        version.held_out = LINKER.store(project, f"held-out-{version.number}", held_out.save)
        version.adopted = _passes_gate(version, held_out) or force
    if version.adopted:
        report(0.8, "Training")
        ranker = _fit_what_is_recorded(project, linker, data, dictionary)
        report(0.9, "Preparing the open texts")
        words = data.sentences if ranker is linker else in_parts(data.sentences, linker.folding)
        linker.attachments[AFFIXES] = Affixes.learn(words, linker.folding).to_json(), {}
        version.file = LINKER.store(project, f"linker-{version.number}", linker.save)
        Surveys(version.file, ranker).prepare(project)
        # This proves the file, and compiles here whatever a web process would otherwise have to.
        exercise(fetch(version.file, load_linker))
    version.seconds = time.monotonic() - started
    with LINKER.switching(project):
        version.save()
        _retire_old_versions(project)
    for follow in after_training:
        follow(project)
    return version


def fitted_linker(project: Project, data: TrainingData, dictionary: Sequence[Lexeme]) -> Linker:
    linker = MODELS["hybrid"](folding=project.dictionary.folding)
    return linker.fit(data.sentences, [*dictionary, *data.contractions], data.documents)


def _fit_what_is_recorded(project: Project, linker: Linker, data: TrainingData, dictionary: Sequence[Lexeme]) -> Ranker:
    """The models of grammar, senses and parts go into the linker's file. Returns what then ranks written words."""
    from models_engine.linking.pipeline import Pipeline  # It brings in Numba.

    grammar, senses, parts = project.records_grammar, project.records_senses, project.records_parts
    if not (grammar or senses or parts):
        return linker
    entries = with_senses(project, dictionary) if senses else dictionary
    pipeline, written = Pipeline(linker), as_written(project, data) if parts else ()
    pipeline.fit(data.sentences, entries, data.documents, written=written, grammar=grammar, senses=senses, parts=parts)
    return ranker_of(pipeline)


def _measure(version: ModelVersion, linker: Linker, data: TrainingData, dictionary: Sequence[Lexeme]) -> HeldOut | None:
    """Fill in the report, from the project's own links: all of them, and apart by how much was withheld with each."""
    if not linker.out_of_fold or not (measured := out_of_fold_report(linker, data.sentences)):
        return None
    held_out = HeldOut.of(data, linker.out_of_fold, linker.withheld)
    if len(held_out.token) < _FEWEST_LINKS_MEASURED:
        return None
    words = (word for sentence in data.sentences for word in sentence)
    is_own = [token for token, word in zip(data.tokens, words, strict=True) if word.label]
    outcomes = list(compress(measured.outcomes, is_own))
    version.report = _figures(Report(outcomes), dictionary) | {"thresholds": held_out.by_threshold()}
    withheld = np.full(len(outcomes), Withheld.PASSAGE) if held_out.withheld is None else held_out.withheld
    version.report["withheld"] = {
        Withheld(kind).name.lower(): Report(list(compress(outcomes, withheld == kind))).to_json(confusions=0)
        for kind in np.unique(withheld).tolist()
    }
    return held_out


def _figures(measured: Report, dictionary: Sequence[Lexeme]) -> dict[str, Any]:
    """The engine tells homographs apart by their ids, and readers by their numbers."""
    figures = measured.to_json()
    homographs = {lexeme.id: lexeme for lexeme in dictionary if lexeme.homograph}
    for confusion in figures["confusions"]:
        for side in ("gold", "guess"):
            if (match := _NAME_WITH_ID.fullmatch(confusion[side])) and (lexeme := homographs.get(match[1])):
                confusion[side] = str(Entry(headword=lexeme.headword, homograph=lexeme.homograph))
    return figures


def _passes_gate(version: ModelVersion, held_out: HeldOut) -> bool:
    """Compare with the model in use, and leave the comparison in the report."""
    rival = current_version(version.project)
    rivals_links = HeldOut.stored_with(rival)
    if rival is None or rivals_links is None:
        return True
    new, old = held_out.paired_with(rivals_links)
    version.report["gate"] = {"against": rival.number, "total": len(new), "right": sum(new), "right_before": sum(old)}
    return not clearly_worse(new, old)


def _retire_old_versions(project: Project) -> None:
    """Files stay for the newest version and the last two in use, as a request may still be loading the earlier one.

    Of the older rows, enough stay to draw the learning curve.
    """
    versions = list(project.model_versions.defer("report").order_by("number"))
    kept = {versions[-1], *[version for version in versions if version.file][-2:]}
    others = project.model_versions.exclude(pk__in=[version.pk for version in kept])
    others.exclude(file="", held_out="").update(file="", held_out="")
    crowded, links = [], None
    for version in versions[:-_RECENT_VERSIONS_KEPT]:
        if links is not None and max(links, version.links) <= min(links, version.links) * _GROWTH_BETWEEN_OLD_VERSIONS:
            crowded.append(version.pk)
        else:
            links = version.links
    others.filter(pk__in=crowded).delete()
