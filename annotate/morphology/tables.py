"""Attach uploaded inflection tables to entries, all or nothing."""

from collections import defaultdict
from pathlib import Path
from typing import TypedDict

from annotate.grammar.stored import take_in_import
from annotate.learning.schedule import schedule_retraining
from annotate.linking.decisions import counted
from annotate.log.recorder import Recorder, recording
from annotate.models import Project
from annotate.morphology.lessons import schedule_all
from annotate.transfer.importing.lemmas import Lemmas
from db.database import insert_rows
from formats import ReadOptions
from formats.records import LinkRecord, TokenRecord
from formats.unimorph import open_tables
from jobs.models import Job
from lexicon.models import EntryForm, FormKind
from models_engine.common.tags import Tags

IMPORT_TABLES = "import-tables"

_PARTS_OF_SPEECH = {"V": "verb", "N": "noun", "ADJ": "adjective", "ADV": "adverb", "PRO": "pronoun", "NUM": "numeral"}
_LEMMAS_NAMED = 20


class TablesOutcome(TypedDict):
    forms: int
    entries: int
    drafts: int
    messages: list[str]


def import_tables(job: Job, project: Project, path: Path, options: ReadOptions) -> None:
    """A lemma with no entry gets a draft. One with several that its tags cannot tell apart is reported and left."""
    reading = open_tables(path, options)
    tables: dict[tuple[str, str], dict[tuple[str, str], None]] = defaultdict(dict)
    for lemma, form, tags in reading:
        pos = next(
            (
                _PARTS_OF_SPEECH[head]
                for part in map(str, Tags.parse(tags))
                if (head := part.partition(".")[0]) in _PARTS_OF_SPEECH
            ),
            "",
        )
        tables[lemma, pos][form, tags] = None
        job.report(0.5 * reading.fraction, "Reading the tables")
    lemmas, targets = Lemmas(project, None, stores=True), {}
    for done, (lemma, pos) in enumerate(tables):
        if found := lemmas.find(TokenRecord("", links=[LinkRecord(lemma, pos=pos)])):
            targets[lemma, pos] = found[0][0]
        if done % 200 == 0:
            lemmas.store_drafts()
            job.report(0.5 + 0.4 * done / len(tables), "Finding the entries")
    lemmas.store_drafts()
    stored = EntryForm.objects.filter(entry__dictionary=project.dictionary_id, kind=FormKind.TABLE)
    held = set(stored.values_list("entry", "form", "tags"))
    new = dict.fromkeys(
        row for name, target in targets.items() for cell in tables[name] if (row := (target.pk, *cell)) not in held
    )
    rows = [(pk, FormKind.TABLE.value, form, project.dictionary.key(form), tags) for pk, form, tags in new]
    messages = list(reading.messages())
    if unclear := list(lemmas.waiting):
        messages.append(
            f"Left out, as several entries have that headword: {', '.join(unclear[:_LEMMAS_NAMED])}"
            f"{' and others' if len(unclear) > _LEMMAS_NAMED else ''}. "
            "Add the homograph number to the lemma, as in lego2."
        )
    outcome = TablesOutcome(
        forms=len(rows), entries=len({row[0] for row in rows}), drafts=len(lemmas.drafts), messages=messages
    )
    with recording(project, job.requested_by, "import_tables") as log:
        lemmas.publish_drafts()
        insert_rows(EntryForm, ["entry", "kind", "form", "key", "tags"], rows)
        _conclude(log, f"Imported {counted(len(rows), 'inflected form')} from {options.name or path.name}")
        job.finish(outcome)


def remove_tables(log: Recorder) -> None:
    forms = EntryForm.objects.filter(entry__dictionary=log.project.dictionary_id, kind=FormKind.TABLE)
    _conclude(log, f"Removed the inflection tables, {counted(forms.delete()[0], 'form')} in all")


def _conclude(log: Recorder, summary: str) -> None:
    log.action.summary, log.action.result["final"] = summary, True
    take_in_import(log.project, [])
    schedule_retraining(log.project, at_once=True)
    schedule_all(log.project, at_once=True)
