"""Take back an import: its texts go to the bin, its entries are removed, and what it changed is changed back.

All of it is one action, which can itself be undone.
"""

from collections.abc import Collection, Mapping
from typing import Literal

from django.db import transaction

from annotate.errors import Conflict
from annotate.learning.schedule import schedule_retraining
from annotate.linking.blind import entries_in_use
from annotate.log.recorder import Recorder
from annotate.log.subjects import ColumnsSubject, Row
from annotate.log.undo import reverse_changes
from annotate.models import Document, Link, Project
from annotate.phrases import counted, listed
from annotate.transfer import later_work as later
from annotate.transfer.bin import PRESENCE
from annotate.transfer.later_work import LaterWork
from annotate.transfer.models import CorrectedText, Import
from annotate.transfer.provenance import PROVENANCES, Provenance
from db.among import among
from db.database import chunks
from lexicon.importing import generated_id
from lexicon.indexing import add_search_terms
from lexicon.models import LIVE, Entry, SearchTerm, Sense, Status

OnLaterWork = Literal["refuse", "keep", "bin"]


class _Statuses(ColumnsSubject):
    """An entry's status alone: the whole content of a large dictionary would swell the log."""

    stored_as_given = True

    def obstacles(self, states: Mapping[int, Row]) -> dict[int, str]:
        leaving = [pk for pk, state in states.items() if state and state["status"] not in LIVE]
        linked = Link.objects.filter(among("entry", leaving)).values_list("entry", flat=True).distinct()
        return dict.fromkeys([*linked, *entries_in_use(leaving)], "Words are linked to this entry.")

    def write(self, project: Project, states: Mapping[int, Row]) -> None:
        super().write(project, states)
        # A search reads only so many terms, which thousands of removed entries would use up.
        SearchTerm.objects.filter(among("entry", states)).delete()
        if live := list(Entry.objects.filter(among("pk", states)).live().only("key")):
            add_search_terms(project.dictionary, live, Sense.objects.filter(among("entry", (e.pk for e in live))))


STATUSES = _Statuses("entry status", Entry, ["status"], teaches=True)
IMPORTS = ColumnsSubject("import", Import, ["is_taken_back"])


def take_back_import(log: Recorder, done: Import, on_later_work: OnLaterWork = "refuse") -> None:
    """On "keep", all that later work rests on stays. On "bin", new texts go to the bin even so, with that work."""
    if done.is_taken_back:
        raise Conflict("This import has been taken back already.")
    if on_later_work == "refuse" and (work := later.later_work(done)):
        said = " ".join(each["description"] for each in work[:3])
        raise Conflict(f"Later work stands in the way. {said}", later_work=work)
    kept: list[LaterWork] = []
    texts = []
    for document in later.new_texts(done):
        if on_later_work != "bin" and (on_text := later.work_on_text(done, document)):
            kept.append(on_text)
        else:
            texts.append(document.pk)
    log.change(PRESENCE, dict.fromkeys(texts, False))
    corrections = sum(_take_back_correction(log, done, each, kept) for each in reversed(done.corrections))
    restored, _ = reverse_changes(log, done.other_changes())
    needed = later.needed_entries(done)
    entries = _remove_entries(log, done, needed)
    if needed:
        kept.append(later.work_on_entries(needed))
    if standing := later.count_standing(done.other_changes()):
        kept.append(later.work_on_changes(standing))
    if kept and on_later_work == "refuse":
        raise Conflict(f"Later work stands in the way. {kept[0]['description']}", later_work=kept)
    if kept and not (texts or entries or corrections or restored):
        raise Conflict("Later work rests on all that is left of this import.", later_work=kept)
    # What was kept can be taken back later, once the work on it is out of the way.
    log.change(IMPORTS, {done.pk: {"is_taken_back": not kept}})
    deeds = [
        f"{counted(len(texts), 'text')} moved to the bin" if texts else "",
        f"{counted(entries, 'entry', 'entries')} removed" if entries else "",
        f"{counted(corrections, 'corrected text')} put back" if corrections else "",
        "the dictionary put back" if restored else "",
    ]
    what = listed(filter(None, deeds)) or "nothing of it was left"
    log.action.summary = f"Took back {'part of ' * bool(kept)}“{done.action}”: {what}"
    log.action.result |= {"texts": len(texts), "entries": entries, "corrections": corrections}
    log.action.result["later_work"] = [each["description"] for each in kept]
    schedule_retraining(log.project, at_once=True)


def _take_back_correction(log: Recorder, done: Import, correction: CorrectedText, kept: list[LaterWork]) -> bool:
    """The wording and the links that go with it are put back together, or not at all."""
    document = Document.objects.filter(pk=correction["document"]).defer("source").first()
    if document is None or (document.action_id or 0) < done.pk:
        return False  # Deleted for good, or put back already.
    try:
        with transaction.atomic():
            _, overtaken = reverse_changes(log, done.changes_of(correction))
    except Conflict as refusal:
        kept.append(later.work_on_correction(document, refusal.details["reason"]))
        return False
    log.action.result["kept"] = log.action.result.get("kept", 0) + len(overtaken)
    return True


def _remove_entries(log: Recorder, done: Import, needed: Collection[int]) -> int:
    """They give up their ids and imprints, or the right file would take them for entries that scholars had removed."""
    going = done.live_entries().difference(needed)
    if entries_in_use(going):
        # To keep just those entries would show everyone which they are.
        raise Conflict("A blind passage uses entries of this import. Take it back once the passage is settled.")
    ids = dict(log.project.dictionary.entries.values_list("pk", "source_id"))
    taken = set(ids.values())
    log.change(STATUSES, {pk: {"status": Status.REMOVED.value} for pk in going})
    freed = {pk: Provenance(source_id=generated_id(pk, taken), said=None, renumbered=None) for pk in going}
    log.change(PROVENANCES, freed)
    # An entry that stays may hold an id that its old owner has just been given back.
    owned = {name for pk, name in ids.items() if pk not in going and pk not in needed}
    for chunk in chunks(pk for pk in needed if ids[pk] in owned):
        states = PROVENANCES.read(chunk)
        for pk, state in states.items():
            state["source_id"] = generated_id(pk, taken)
        log.change(PROVENANCES, states)
    return len(going)
