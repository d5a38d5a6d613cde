"""What has been done since an import, and rests on it. Nothing here writes."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from typing import Any, Literal, TypedDict

from django.db.models import Q, QuerySet

from annotate.corpus.translations import TRANSLATIONS
from annotate.corpus.wording import WORDINGS
from annotate.dictionary.subjects import SOURCES
from annotate.linking.decisions import DECISIONS
from annotate.linking.entries import ENTRIES
from annotate.linking.notes import NOTES
from annotate.log.subjects import SUBJECTS, Subject
from annotate.log.undo import net_changes
from annotate.models import BlindDecision, Change, Document, Link, Note, Stage
from annotate.phrases import counted, isolated, listed
from annotate.transfer.models import Import
from annotate.transfer.provenance import PROVENANCES
from annotate.transfer.whole_texts import WHOLE_TEXTS, words_in
from db.among import among
from db.database import chunks
from lexicon.models import Article, Entry, FormKind

_NAMED = 8
"""A line names so many entries, and counts the rest."""


class LaterWork(TypedDict):
    on: Literal["text", "entries", "correction", "changes"]
    """A new text; new entries; a text that the import corrected; or other things that it changed."""
    document: int | None
    description: str


def later_work(done: Import) -> list[LaterWork]:
    texts = new_texts(done)
    found = [work for document in texts if (work := work_on_text(done, document))]
    own_links: set[int] = set()
    for correction in done.corrections:
        changes = net_changes(done.changes_of(correction))
        own_links |= _as_left(change for change in changes if change.subject == DECISIONS.name)
        found += _work_on_correction(done, correction["document"], changes)
    if needed := needed_entries(done, leaving=[text.pk for text in texts], own_links=own_links):
        found.append(work_on_entries(needed))
    if overtaken := _overtaken(net_changes(done.other_changes())):
        found.append(work_on_changes(len(overtaken)))
    return found


def new_texts(done: Import) -> list[Document]:
    """Those that are not in the bin."""
    return list(Document.objects.filter(among("pk", done.texts), ready=True).defer("source"))


def work_on_text(done: Import, document: Document) -> LaterWork | None:
    words = _changed_since(done, DECISIONS, document.tokens.values("pk"))
    sentences = _changed_since(done, WORDINGS, document.sentences.values("pk"))
    translated = _changed_since(done, TRANSLATIONS, document.sentences.values("pk"))
    notes = list(Note.objects.filter(token__document=document).values_list("author__username", flat=True))
    expressions = list(document.expressions.exclude(author=None).values_list("author__username", flat=True))
    counts = [
        (len(words), "word decided", "words decided"),
        (len(sentences), "sentence edited", "sentences edited"),
        (len(translated.keys() - sentences.keys()), "sentence translated", "sentences translated"),
        (len(notes), "note", "notes"),
        (len(expressions), "expression", "expressions"),
        (document.assignments.exclude(stage=Stage.WITHDRAWN).count(), "assignment", "assignments"),
        (int(document.action_id != done.pk), "corrected file", "corrected files"),
    ]
    if not any(count for count, _, _ in counts):
        return None
    people = sorted(filter(None, {*words.values(), *sentences.values(), *notes, *expressions}))
    work = listed(counted(*each) for each in counts if each[0]) + (f", by {listed(people)}" if people else "")
    return LaterWork(on="text", document=document.pk, description=f"In {isolated(document.title)}: {work}.")


def needed_entries(done: Import, *, leaving: Collection[int] = (), own_links: Collection[int] = ()) -> set[int]:
    """The import's new entries that have been used or edited since, with their main entries.

    Links do not count in the texts that are `leaving`, nor on the tokens in `own_links`.
    """
    new = done.live_entries()
    needed: set[int] = set()
    own_source = done.action.changes.filter(subject=SOURCES.name).values("subject_id")
    others_articles = Article.objects.current().filter(record__isnull=False).exclude(source__in=own_source)
    for ids in chunks(new):
        links = Link.objects.filter(among("entry", ids)).exclude(token__document__in=leaving)
        if own_links:
            needed.update(entry for entry, token in links.values_list("entry", "token") if token not in own_links)
        else:
            needed.update(links.values_list("entry", flat=True).distinct())
        entries = Entry.objects.filter(among("pk", ids))
        texts = Document.objects.of(done.action.project).exclude(pk__in=leaving)
        for use in (
            Q(expressions__document__in=texts),
            Q(articles__in=Article.objects.current().filter(record__isnull=False).values("pk")),
            Q(merged_entries__isnull=False),
            Q(forms__kind=FormKind.TABLE),
            Q(corrections__isnull=False),
            Q(placements__isnull=False),
            Q(pk__in=others_articles.values("entry")),
        ):
            needed.update(entries.filter(use).values_list("pk", flat=True).distinct())
        needed.update(_changed_since(done, ENTRIES, ids), _changed_since(done, PROVENANCES, ids))
    return needed | _main_entries(done, new, needed)


def _main_entries(done: Import, new: set[int], needed: set[int]) -> set[int]:
    """The new entries that stand above one that stays."""
    subentries = done.action.project.dictionary.entries.live().filter(parent__isnull=False)
    parents: dict[int, Any] = dict(subentries.values_list("pk", "parent"))
    moved = _as_left(net_changes(done.other_changes().filter(subject=ENTRIES.name)))  # These get their old parents.
    found: set[int] = set()
    for pk in needed | (parents.keys() - new - moved):
        while (pk := parents.get(pk, 0)) in new and pk not in found:
            found.add(pk)
    return found


def work_on_entries(needed: Collection[int]) -> LaterWork:
    first = Entry.objects.filter(pk__in=sorted(needed)[:_NAMED]).defer("source").order_by("pk")
    more = [f"{len(needed) - _NAMED:,} more"] * (len(needed) > _NAMED)
    entries = counted(len(needed), "of its entries has", "of its entries have")
    named = listed([*(isolated(str(entry)) for entry in first), *more])
    return LaterWork(on="entries", document=None, description=f"{entries} been used or edited since: {named}.")


def work_on_changes(count: int) -> LaterWork:
    things = counted(count, "thing that it changed has", "things that it changed have")
    return LaterWork(on="changes", document=None, description=f"{things} been changed again, or linked to, since.")


def work_on_correction(document: Document, reason: str) -> LaterWork:
    description = f"Its correction of {isolated(document.title)}: {reason}"
    return LaterWork(on="correction", document=document.pk, description=description)


def _work_on_correction(done: Import, pk: int, changes: list[Change]) -> Iterator[LaterWork]:
    document = Document.objects.filter(pk=pk).defer("source").first()
    if document is None or (document.action_id or 0) < done.pk:
        return
    if not document.ready:
        yield work_on_correction(document, "The text is in the bin.")
        return
    overtaken = _overtaken(changes)
    text: Any = next((change for change in changes if change.subject == WHOLE_TEXTS.name), None)
    added = words_in(text.after) - words_in(text.before) if text else set()
    moved_notes: list[Any] = [change.after for change in changes if change.subject == NOTES.name]
    noted = {note["token_id"] for note in moved_notes}
    if BlindDecision.objects.filter(token__document=pk).holding().exists():
        yield work_on_correction(document, "A passage is being linked blind.")
    elif text in overtaken:
        yield work_on_correction(document, "Its wording has been changed again since.")
    elif linked := sum(bool(now["origin"]) for now in DECISIONS.read(_changed_since(done, DECISIONS, added)).values()):
        yield work_on_correction(document, f"{counted(linked, 'word')} that it added would go, with later links.")
    elif added.intersection(Note.objects.filter(token__document=pk).values_list("token", flat=True)) - noted:
        yield work_on_correction(document, "A word that it added would go, and has a note.")
    elif overtaken:
        things = counted(len(overtaken), "link or note", "links or notes")
        yield work_on_correction(document, f"{things} that it changed would stay as changed since.")


def _overtaken(changes: Iterable[Change]) -> list[Change]:
    """Those of these net changes whose thing is neither as they left it, nor back as they found it."""
    return [change for change, now in _with_states(changes) if now not in (change.after, change.before)]


def _as_left(changes: Iterable[Change]) -> set[int]:
    return {change.subject_id for change, now in _with_states(changes) if now == change.after}


def count_standing(changes: Iterable[Change]) -> int:
    """How many things are not back as these changes found them."""
    return sum(now != change.before for change, now in _with_states(net_changes(changes)))


def _with_states(changes: Iterable[Change]) -> Iterator[tuple[Change, Any]]:
    for name, own in groupby(sorted(changes, key=lambda change: change.subject), key=lambda change: change.subject):
        for chunk in chunks(own):
            current = SUBJECTS[name].read([change.subject_id for change in chunk])
            yield from ((change, current.get(change.subject_id)) for change in chunk)


def _changed_since(done: Import, subject: Subject[Any], ids: Collection[int] | QuerySet[Any, Any]) -> dict[int, str]:
    """The things that differ from what the import left, each with who last changed it. Undone work is no work."""
    first: dict[int, Any] = {}
    authors: dict[int, str] = {}
    which = Q(subject_id__in=ids) if isinstance(ids, QuerySet) else among("subject_id", ids)
    changes = Change.objects.filter(which, subject=subject.name, action__gt=done.pk).order_by("pk")
    for pk, before, author in changes.values_list("subject_id", "before", "action__author__username").iterator():
        first.setdefault(pk, before)
        authors[pk] = author or ""
    return {pk: authors[pk] for chunk in chunks(first) for pk, now in subject.read(chunk).items() if now != first[pk]}
