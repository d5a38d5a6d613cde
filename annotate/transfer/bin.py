"""The bin. A text in it is not `ready`. It keeps its rows, but its links are put aside, so that they count nowhere."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from django.db.models import Count

from annotate.learning.schedule import schedule_retraining
from annotate.linking.decisions import DECISIONS
from annotate.linking.entries import ENTRIES
from annotate.linking.merges import followed
from annotate.linking.states import READING_FIELDS
from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject
from annotate.models import Document, Form, Link, Project, State, Token
from annotate.models.texts import WORD_STATES
from annotate.phrases import counted, isolated
from annotate.transfer.models import BinnedLinks, BinnedText
from db.among import among
from db.bulk import update_rows
from db.database import chunks, insert_rows
from lexicon.models import Entry, Sense, Status
from lexicon.selectors import surviving_entries

_COLUMNS = ("token", "position", *READING_FIELDS)
_DEFAULTS: dict[str, Any] = dict.fromkeys(_COLUMNS, "") | {"position": 0, "sense": None}


class _Presence(Subject[bool]):
    """Whether a text is in the project, and not in the bin."""

    teaches = stored_as_given = True

    def read(self, ids: Collection[int]) -> dict[int, bool]:
        return dict(Document.objects.filter(pk__in=ids).values_list("pk", "ready"))

    def out_of_reach(self, ids: Collection[int]) -> dict[int, str]:
        documents = Document.objects.filter(pk__in=ids)
        kept = (documents.filter(ready=True) | documents.filter(in_bin__isnull=False)).values_list("pk", flat=True)
        return dict.fromkeys(set(ids).difference(kept), "The text has been deleted for good.")

    def obstacles(self, states: Mapping[int, bool]) -> dict[int, str]:
        reason = "Entries that the text links to have changed since. Restore it from the bin, on the Files page."
        return {pk: reason for pk, is_present in states.items() if is_present and any(_outdated_links(pk))}

    def write(self, project: Project, states: Mapping[int, bool]) -> None:
        for pk, is_present in states.items():
            (_take_out if is_present else _put_in)(pk)


PRESENCE = _Presence("presence")


def restore_text(log: Recorder, document: Document) -> None:
    """Its links follow merges. An entry that has been removed since comes back as a draft, so that no link is lost."""
    outdated = list(_outdated_links(document.pk))
    revived = _revive(
        log, {*(link["entry"] for link in outdated), *document.expressions.values_list("entry", flat=True)}
    )
    with log.watching(PRESENCE, [document.pk]):
        _take_out(document.pk)
    old = DECISIONS.read({link["token"] for link in outdated})
    links = iter(followed([link for decision in old.values() for link in decision["links"]]))
    new: Any = {pk: {**decision, "links": [next(links) for _ in decision["links"]]} for pk, decision in old.items()}
    log.change(DECISIONS, new)
    pairs = (pair for pk in old for pair in zip(old[pk]["links"], new[pk]["links"], strict=True))
    senseless = sum(bool(before["sense"] and not after["sense"]) for before, after in pairs)
    log.action.summary = f"Restored the text {isolated(document.title)}"
    if revived:
        log.action.summary += f", with {counted(revived, 'removed entry', 'removed entries')}"
    if senseless:
        log.action.summary += f". The sense of {counted(senseless, 'link')} is no longer in the dictionary"
    log.action.result |= {"entries_restored": revived, "senses_gone": senseless}
    schedule_retraining(log.project, at_once=True)


def _revive(log: Recorder, entry_ids: set[int]) -> int:
    gone = entry_ids - surviving_entries(entry_ids).keys()
    draft: Any = {"status": Status.DRAFT.value, "merged_into": None, "parent": None}
    return log.change(ENTRIES, {pk: content | draft for pk, content in ENTRIES.read(gone).items()})


def _outdated_links(document: int) -> Iterator[dict[str, Any]]:
    """Those put aside whose entry or sense is no longer as it was."""
    for links in _links_put_aside(document):
        entries = Entry.objects.filter(among("pk", {link["entry"] for link in links})).live()
        senses = Sense.objects.filter(among("pk", {link["sense"] or 0 for link in links}))
        sound = {(pk, None) for pk in entries.values_list("pk", flat=True)} | set(senses.values_list("entry", "pk"))
        yield from (link for link in links if not sound >= {(link["entry"], None), (link["entry"], link["sense"])})


def _links_put_aside(document: int) -> Iterator[list[dict[str, Any]]]:
    rows = BinnedLinks.objects.filter(document=document)
    for pk in list(rows.values_list("pk", flat=True)):
        yield [_DEFAULTS | link for link in rows.get(pk=pk).links]


def _put_in(document: int) -> None:
    links = Link.objects.filter(token__document=document)
    for rows in chunks(links.values(*_COLUMNS).iterator()):
        brief = [{name: cell for name, cell in row.items() if cell != _DEFAULTS[name]} for row in rows]
        BinnedLinks.objects.create(document_id=document, links=brief)
    links.delete()
    BinnedText.objects.create(document_id=document)
    _show(document, is_present=False)


def _take_out(document: int) -> None:
    for links in _links_put_aside(document):
        insert_rows(Link, _COLUMNS, ([link[name] for name in _COLUMNS] for link in links))
    BinnedLinks.objects.filter(document=document).delete()
    BinnedText.objects.filter(document=document).delete()
    _show(document, is_present=True)


def _show(pk: int, *, is_present: bool) -> None:
    """The text's own counts stay, for the bin to show."""
    Document.objects.filter(pk=pk).update(ready=is_present)
    words: Counter[int] = Counter()
    open_words: Counter[int] = Counter()
    tokens = Token.objects.filter(document=pk, state__in=WORD_STATES).order_by()
    for form, state, count in tokens.values_list("form", "state").annotate(Count("pk")):
        step = count if is_present else -count
        words[form] += step
        open_words[form] += step * (state == State.OPEN)
    steps = [(words[form], open_words[form], form) for form in sorted(words)]
    update_rows(Form, ["word_count", "open_count"], steps, add=True)
