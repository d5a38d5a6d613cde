"""Make and change entries through the log."""

from collections.abc import Collection, Mapping

from annotate.expressions.usage import entries_in_expressions
from annotate.linking.blind import entries_in_use
from annotate.linking.blind_drafts import hide_claimed
from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject
from annotate.models import Link, Project
from lexicon.content import EntryContent, new_sense, read_contents, reserve_entry, write_contents
from lexicon.models import LIVE, Entry, Status


class _Entries(Subject[EntryContent]):
    teaches = True

    def read(self, ids: Collection[int]) -> dict[int, EntryContent]:
        contents = read_contents(ids)
        for content in contents.values():
            # Whether a draft is hidden follows from the blind work that uses it, so no undo can bring it to light.
            content["status"] = Status.DRAFT.value if content["status"] == Status.BLIND else content["status"]
        return contents

    def write(self, project: Project, states: Mapping[int, EntryContent]) -> None:
        write_contents(project.dictionary, states)
        hide_claimed(states)

    def obstacles(self, states: Mapping[int, EntryContent]) -> dict[int, str]:
        leaving = [pk for pk, state in states.items() if state["status"] not in LIVE]
        kept_senses = [sense["id"] for state in states.values() for sense in state["senses"] if sense["id"]]
        stranded = Link.objects.filter(sense__entry__in=states).exclude(sense__in=kept_senses)
        heirs = {pk: state["merged_into"] for pk, state in states.items() if state["merged_into"]}
        live_heirs = set(Entry.objects.filter(pk__in=heirs.values()).live().values_list("pk", flat=True))
        return {
            **dict.fromkeys(
                entries_in_expressions([pk for pk in leaving if pk not in heirs]),
                "Expressions are linked to this entry. Merge it into another, or remove those first.",
            ),
            **{pk: "The entry to merge it into is gone." for pk, heir in heirs.items() if heir not in live_heirs},
            **dict.fromkeys(
                entries_in_use([pk for pk in leaving if pk not in heirs]),
                "A blind passage that is not yet settled uses this entry.",
            ),
            **dict.fromkeys(
                stranded.values_list("entry", flat=True).distinct(),
                "Words are linked to a sense that would go. Link them to another sense first.",
            ),
            **dict.fromkeys(
                Link.objects.filter(entry__in=leaving).values_list("entry", flat=True).distinct(),
                "Words are linked to this entry. Merge it into another, or move its links first.",
            ),
        }


ENTRIES = _Entries("entry")


def make_entry(log: Recorder, headword: str, *, pos: str = "", root: str = "", gloss: str = "") -> Entry:
    """A new draft. Beside entries of the same spelling it takes the next homograph number."""
    taken = [entry.homograph or 1 for entry in same_headword(log.project, headword)]
    entry = reserve_entry(log.project.dictionary, headword)
    content = EntryContent(
        headword=headword,
        homograph=max(taken) + 1 if taken else None,
        pos=pos,
        root=root,
        parent=None,
        status=Status.DRAFT.value,
        merged_into=None,
        senses=[new_sense(gloss)] if gloss else [],
        forms=[],
    )
    log.change(ENTRIES, {entry.pk: content})
    entry.refresh_from_db()
    log.action.result["entry"] = entry.pk
    return entry


def same_headword(project: Project, headword: str) -> list[Entry]:
    dictionary = project.dictionary
    entries = Entry.objects.filter(dictionary=dictionary, key=dictionary.key(headword), headword=headword)
    return list(entries.live().defer("source").order_by("pk"))
