"""Links whose grammar contradicts their entry: find them, mend them, or let them stand."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypedDict

from django.db.models import Count

from annotate.corpus.concordance import Line, concordance_lines
from annotate.grammar.models import Exemption
from annotate.grammar.stored import links_of, tagset_of
from annotate.linking.decisions import DECISIONS
from annotate.linking.states import Reading
from annotate.log.recorder import Recorder
from annotate.log.subjects import RowSubject
from annotate.models import Project
from annotate.phrases import counted, isolated
from db.database import chunks
from lexicon.models import Entry
from lexicon.selectors import EntrySummary, summarize
from models_engine.common.errors import InputError
from models_engine.common.parts_of_speech import contradicts
from models_engine.tagsets import schemes
from models_engine.tagsets.tagset import Tagset

_LINES_SHOWN = 3

EXEMPTIONS = RowSubject("exemption", Exemption, ["entry_id", "pos", "tags"])


class Contradiction(NamedTuple):
    """All the words that are linked to one entry with one analysis."""

    entry: int
    pos: str
    tags: str
    words: int
    reason: str


class ContradictionView(TypedDict):
    entry: EntrySummary
    pos: str
    tags: str
    label: str
    words: int
    reason: str
    mended: str
    """What `mend_grammar` would leave."""
    lines: list[Line]


def contradictions(project: Project) -> list[Contradiction]:
    """The commonest first."""
    tagset = tagset_of(project)
    exempt = Exemption.objects.filter(entry__dictionary=project.dictionary_id).values_list("entry", "pos", "tags")
    settled = set(exempt)
    rows = links_of(project).exclude(pos="", tags="").values_list("entry", "entry__pos", "pos", "tags")
    reasons: dict[tuple[str, str, str], str] = {}
    found = []
    for entry, entry_pos, pos, tags, words in rows.annotate(Count("token", distinct=True)):
        if (entry_pos, pos, tags) not in reasons:
            reasons[entry_pos, pos, tags] = _reason(tagset, entry_pos, pos, tags)
        if (reason := reasons[entry_pos, pos, tags]) and (entry, pos, tags) not in settled:
            found.append(Contradiction(entry, pos, tags, words, reason))
    return sorted(found, key=lambda each: (-each.words, each))


def _reason(tagset: Tagset, entry_pos: str, pos: str, tags: str) -> str:
    if contradicts(pos, entry_pos):
        return f"The entry’s part of speech is “{entry_pos}”."
    faults = tagset.faults(pos or tagset.pos_for(entry_pos), tags)
    return faults[0].problem if faults else ""


def contradiction_views(project: Project, found: Sequence[Contradiction]) -> list[ContradictionView]:
    tagset = tagset_of(project)
    entries = Entry.objects.defer("source").in_bulk({each.entry for each in found})

    def label(pos: str, tags: str) -> str:
        # What the tagset lacks is still put in a grammar's words.
        own = Tagset(schemes.learned([(pos, tags)])) if tagset.faults(pos, tags) else tagset
        return f"{own.pos_label(pos)} {own.label(pos, tags)}".strip()

    return [
        ContradictionView(
            entry=summarize(entries[each.entry]),
            pos=each.pos,
            tags=each.tags,
            label=label(each.pos, each.tags),
            words=each.words,
            reason=each.reason,
            mended=label(*_mended(tagset, entries[each.entry], each.pos, each.tags)),
            lines=concordance_lines(project, _words(project, each.entry, each.pos, each.tags, _LINES_SHOWN)),
        )
        for each in found
    ]


def mend(log: Recorder, entry: Entry, pos: str, tags: str) -> None:
    """Give these words their entry's part of speech, and keep only the tags that fit it."""
    mended, wrong = _mended(tagset_of(log.project), entry, pos, tags), (entry.pk, pos, tags)

    def analysis(link: Reading) -> tuple[str, str]:
        return mended if (link["entry"], link["pos"], link["tags"]) == wrong else (link["pos"], link["tags"])

    log.action.words = reanalyse(log, _words(log.project, *wrong), analysis)
    words = counted(log.action.words, "word")
    log.action.summary = f"Made the grammar of {words} agree with {isolated(str(entry))}"


def exempt(log: Recorder, entry: Entry, pos: str, tags: str) -> None:
    if not _words(log.project, entry.pk, pos, tags, 1):
        raise InputError("No word is linked to this entry with this grammar.")
    if not Exemption.objects.filter(entry=entry, pos=pos, tags=tags).exists():
        log.add(EXEMPTIONS, Exemption(entry=entry, pos=pos, tags=tags))
    log.action.summary = f"Kept {isolated(str(entry))} as {pos} {tags}".strip()


def reanalyse(log: Recorder, tokens: Sequence[int], analysis: Callable[[Reading], tuple[str, str]]) -> int:
    """Rewrite the grammar of these words' links. The credit for each word stays where it is."""
    changed = 0
    for ids in chunks(tokens):
        decisions = DECISIONS.read(ids)
        for link in (link for decision in decisions.values() for link in decision["links"]):
            link["pos"], link["tags"] = analysis(link)
        changed += log.change(DECISIONS, decisions)
    return changed


def _mended(tagset: Tagset, entry: Entry, pos: str, tags: str) -> tuple[str, str]:
    """Tags that were given for another part of speech say nothing of this one, even where it could take them."""
    if contradicts(pos, entry.pos):
        return tagset.pos_for(entry.pos), ""
    own = pos if pos and not tagset.faults(pos, "") else tagset.pos_for(entry.pos)
    return own, tagset.fitted(own, tags)


def _words(project: Project, entry: int, pos: str, tags: str, limit: int | None = None) -> list[int]:
    links = links_of(project).filter(entry=entry, pos=pos, tags=tags).order_by("token")
    return list(links.values_list("token", flat=True).distinct()[:limit])
