"""An import's outcome in sentences, for the terminal and the page."""

from collections.abc import Iterator

from annotate.linking.decisions import counted
from annotate.transfer.importing.correction import CorrectionOutcome
from annotate.transfer.importing.dictionary import DictionaryOutcome
from annotate.transfer.importing.run import Outcome, TextsOutcome

_VALUES_LISTED = 12


def summary(outcome: Outcome) -> list[str]:
    lines = list(_dictionary(outcome["dictionary"])) if outcome["dictionary"] else []
    return lines + list(_texts(outcome["texts"])) if outcome["texts"] else lines


def _entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count:,} entries"


def _dictionary(outcome: DictionaryOutcome) -> Iterator[str]:
    if outcome["edition"] != "add":
        counts = f"{outcome['added']:,} new, {outcome['changed']:,} changed, {outcome['unchanged']:,} unchanged"
        yield f"A new edition of the dictionary. Entries: {counts}."
    elif outcome["had_entries"]:
        known = outcome["changed"] + outcome["unchanged"]
        yield f"{_entries(outcome['added'])} beside the dictionary’s own; {known:,} it has already."
    else:
        yield f"{_entries(outcome['added'] + outcome['drafts_filled'])}."
    if matched := outcome.get("matched"):
        yield f"Entries that gain an article from “{outcome.get('source')}”: {matched:,}."
    if doubtful := outcome.get("doubtful"):
        yield f"Doubtful matches, which wait for a curator under Dictionary, Matches: {doubtful:,}."
    if outcome["drafts_filled"]:
        yield f"Drafts that become entries of the file, with their links: {outcome['drafts_filled']:,}."
    if outcome["disputed"]:
        yield f"Changed both here and in the file, where the scholars’ wording stands: {outcome['disputed']:,}."
    if outcome["edition"] == "replace" and outcome["missing"]:
        yield f"Missing from the file: {outcome['retired']:,} removed, {outcome['kept']:,} kept as linked or edited."
    elif outcome["missing"]:
        yield f"Missing from the file, and left as they are: {outcome['missing']:,}."
    if outcome["renumbered"]:
        yield f"Ids that other entries hold, and that get a suffix such as ~2: {outcome['renumbered']:,}."


def _texts(outcome: TextsOutcome) -> Iterator[str]:
    if outcome["corrections"]:
        added = f" and {counted(outcome['added'], 'new text')}" if outcome["added"] else ""
        yield f"{counted(len(outcome['corrections']), 'corrected text')}{added}."
        yield from map(correction_summary, outcome["corrections"])
    else:
        yield f"{counted(outcome['added'], 'text')}: {counted(outcome['words'], 'word')}, {outcome['linked']:,} linked."
    if outcome["drafts"]:
        yield f"Lemmas with no entry, which become drafts: {outcome['drafts']:,}."
    if outcome["waiting"]:
        yield f"Words whose lemma fits several entries, which wait for a person: {outcome['waiting']:,}."
    if outcome["unknown_senses"]:
        yield f"Links that name a sense their entry lacks, and so go to the entry: {outcome['unknown_senses']:,}."
    if outside := outcome.get("outside_tagset"):  # An upload from before the upgrade has no such key.
        commonest = sorted(outside.items(), key=lambda item: -item[1])[:_VALUES_LISTED]
        listed = ", ".join(f"{value} ({count:,})" for value, count in commonest)
        more = f", and {len(outside) - len(commonest):,} more" * (len(outside) > len(commonest))
        yield f"Grammar that the project’s tagset lacks, kept as the file has it: {listed}{more}."


def correction_summary(correction: CorrectionOutcome) -> str:
    decisions = f"{correction['kept']:,} kept, {correction['relinked']:,} from the file, {correction['opened']:,} lost"
    decisions += " with their words" * bool(correction["opened"])
    places = f"differs in {counted(correction['places'], 'place')}" if correction["places"] else "has the same words"
    return f"“{correction['title']}” {places}. Links: {decisions}."
