"""Edit, approve, remove, merge and split entries."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from annotate.dictionary.models import Example
from annotate.errors import Conflict
from annotate.linking.decisions import DECISIONS, Decision, Reading, decision, isolated
from annotate.linking.entries import ENTRIES
from annotate.log.recorder import Recorder
from annotate.log.subjects import RowSubject
from annotate.models import Change, Link, Token
from lexicon.content import EntryContent, FormContent, SenseContent, with_extras
from lexicon.models import Entry, FormKind, Status
from models_engine.common.errors import InputError

EXAMPLES = RowSubject("example", Example, ["entry_id", "token_id"])


def content_of(entry: Entry) -> EntryContent:
    return ENTRIES.read([entry.pk])[entry.pk]


def version_of(entry: Entry) -> int:
    """The last action that changed the entry, or 0."""
    changes = Change.objects.filter(subject=ENTRIES.name, subject_id=entry.pk).order_by("-pk")
    return changes.values_list("action", flat=True).first() or 0


def edit_entry(log: Recorder, entry: Entry, changes: Mapping[str, Any], version: int | None = None) -> None:
    """`changes` are fields of `EntryContent`. With `version`, an edit made since then is not overwritten."""
    if version is not None and version != version_of(entry):
        raise Conflict("Someone has changed this entry since you opened it. Copy what you wrote, and reload the page.")
    old = content_of(entry)
    new: Any = {**old, **changes}
    new = with_extras(new, tags=new.get("tags", ""), short_gloss=new.get("short_gloss", ""))
    if "senses" in changes:
        new["senses"] = _checked_senses(changes["senses"], old["senses"])
    if new["parent"] != old["parent"] and entry.pk in _lineage(new["parent"]):
        raise InputError("An entry cannot stand beneath itself.", "Choose another main entry.")
    log.change(ENTRIES, {entry.pk: new})
    log.action.summary = f"Edited the entry {isolated(new['headword'])}"


def set_status(log: Recorder, entries: Sequence[Entry], status: Status) -> None:
    contents = ENTRIES.read([entry.pk for entry in entries])
    count = log.change(ENTRIES, {pk: content | {"status": status.value} for pk, content in contents.items()})
    named = f"the entry {isolated(str(entries[0]))}" if len(entries) == 1 else f"{count:,} entries"
    log.action.summary = f"Approved {named}" if status == Status.APPROVED else f"Took back the approval of {named}"


def remove_entry(log: Recorder, entry: Entry) -> None:
    """Refused, by the subject, while any word is linked to it."""
    _hand_on_subentries(log, entry, entry.parent_id)
    log.change(ENTRIES, {entry.pk: content_of(entry) | {"status": Status.REMOVED.value}})
    log.action.summary = f"Removed the entry {isolated(str(entry))}"


def merge_entries(log: Recorder, source: Entry, target: Entry) -> None:
    """`target` gains the links, senses, forms, examples and subentries of `source`. Links keep their authors."""
    if source == target:
        raise InputError("An entry cannot be merged with itself.", "Choose another.")
    old, heir = content_of(source), content_of(target)
    spelling = FormContent(form=old["headword"], kind=FormKind.VARIANT.value, tags="")
    gained = [*old["forms"], *([spelling] if old["headword"] != heir["headword"] else [])]
    heir["forms"] += [form for form in gained if form not in heir["forms"]]
    heir["pos"], heir["root"] = heir["pos"] or old["pos"], heir["root"] or old["root"]
    if source.pk in _lineage(heir["parent"]):
        heir["parent"] = old["parent"]
    senses = _give_senses(log, target, heir, old["senses"])
    _hand_on_subentries(log, source, target.pk)
    decisions = DECISIONS.read(_linked_tokens(source))
    moved = log.change(DECISIONS, {pk: _moved(each, source, target, senses) for pk, each in decisions.items()})
    _move_examples(log, source, target, decisions)
    log.change(ENTRIES, {source.pk: old | {"status": Status.REMOVED.value, "merged_into": target.pk}})
    log.action.result |= {"entry": target.pk, "links": moved, "senses": len(old["senses"])}
    log.action.summary = f"Merged {isolated(str(source))} into {isolated(str(target))}"


def split_entry(log: Recorder, source: Entry, target: Entry, tokens: Collection[int], senses: Collection[int]) -> None:
    """Move these occurrences, and these senses with all that is beneath or linked to them, to `target`."""
    if source == target:
        raise InputError("They are in this entry already.", "Choose another.")
    old = content_of(source)
    if strays := set(senses) - {sense["id"] for sense in old["senses"]}:
        raise InputError(f"The entry {source} has no sense {min(strays)}.")
    staying, leaving = _part_senses(old["senses"], senses)
    sense_map = _give_senses(log, target, content_of(target), leaving)
    followers = Link.objects.filter(sense__in=sense_map).values_list("token", flat=True)
    decisions = DECISIONS.read({*tokens, *followers})
    if any(all(link["entry"] != source.pk for link in each["links"]) for each in decisions.values()):
        raise Conflict("Some of these words are no longer linked to this entry. Reload the page.")
    moved = {pk: _moved(each, source, target, sense_map) for pk, each in decisions.items()}
    # To pick an occurrence out is to decide it anew; one that follows its sense keeps its author.
    moved |= {pk: decision(log, moved[pk]["links"]) for pk in tokens}
    count = log.change(DECISIONS, moved)
    _move_examples(log, source, target, moved)
    is_first_homograph = source.homograph is None and target.homograph not in (None, 1)
    homograph = 1 if is_first_homograph and target.headword == source.headword else source.homograph
    log.change(ENTRIES, {source.pk: old | {"senses": staying, "homograph": homograph}})
    log.action.result |= {"entry": target.pk, "links": count, "senses": len(leaving)}
    log.action.summary = f"Moved {count:,} of the links of {isolated(str(source))} to {isolated(str(target))}"


def pin_example(log: Recorder, entry: Entry, token: Token, *, pinned: bool) -> None:
    pins = list(Example.objects.filter(entry=entry, token=token).values_list("pk", flat=True))
    if not pinned:
        log.change(EXAMPLES, dict.fromkeys(pins))
    elif not token.links.filter(entry=entry).exists():
        raise InputError("This word is not linked to the entry.", "Link it first.")
    elif not pins:
        log.add(EXAMPLES, Example(entry=entry, token=token))
    log.action.summary = f"{'Pinned' if pinned else 'Unpinned'} an example of {isolated(str(entry))}"


def _checked_senses(senses: Sequence[Mapping[str, Any]], old: Sequence[SenseContent]) -> list[SenseContent]:
    """A sense that is there already keeps whatever the request leaves out."""
    unused = {sense["id"]: sense for sense in old}
    blank = SenseContent(id=None, depth=0, source_id="", label="", gloss="", definition="", examples=[])
    checked: list[SenseContent] = []
    for number, sent in enumerate(senses, 1):
        if sent.get("id") and sent["id"] not in unused:
            raise InputError(f"Sense {number} has an id that is not one of this entry’s, or is given twice.")
        sense: Any = {**unused.pop(sent.get("id"), blank), **sent}
        if sense["depth"] > (checked[-1]["depth"] + 1 if checked else 0):
            raise InputError(f"Sense {number} has no sense above it to stand beneath.", "Lessen its depth.")
        checked.append(sense)
    return checked


def _part_senses(senses: list[SenseContent], chosen: Collection[int]) -> tuple[list[SenseContent], list[SenseContent]]:
    """Those that stay, and the chosen ones with their subsenses, each chosen one now a main sense."""
    staying: list[SenseContent] = []
    leaving: list[SenseContent] = []
    top = None
    for sense in senses:
        if top is None or sense["depth"] <= top:
            top = sense["depth"] if sense["id"] in chosen else None
        if top is None:
            staying.append(sense)
        else:
            leaving.append({**sense, "depth": sense["depth"] - top})
    return staying, leaving


def _give_senses(log: Recorder, target: Entry, content: EntryContent, senses: list[SenseContent]) -> dict[int, int]:
    """Store `content` with copies of `senses` added, and say which sense each has become."""
    own = content["senses"]
    taken = {sense["source_id"] for sense in own}
    copies: list[SenseContent] = []
    places = {}
    for index, sense in enumerate(senses):
        stands_alone = sense["depth"] == 0 and not any(later["depth"] for later in senses[index + 1 : index + 2])
        twin = next((at for at, other in enumerate(own) if stands_alone and _meaning(other) == _meaning(sense)), None)
        places[sense["id"]] = len(own) + len(copies) if twin is None else twin
        if twin is None:
            copies.append({**sense, "id": None, "source_id": "" if sense["source_id"] in taken else sense["source_id"]})
    log.change(ENTRIES, {target.pk: content | {"senses": own + copies}})
    stored = list(target.senses.values_list("pk", flat=True))
    return {pk: stored[place] for pk, place in places.items() if pk}


def _meaning(sense: SenseContent) -> tuple[str, str, list[str]]:
    return sense["gloss"], sense["definition"], sense["examples"]


def _moved(old: Decision, source: Entry, target: Entry, senses: Mapping[int, int]) -> Decision:
    def moved(link: Reading) -> Reading:
        return {**link, "entry": target.pk, "sense": senses.get(link["sense"] or 0)}

    return {**old, "links": [moved(link) if link["entry"] == source.pk else link for link in old["links"]]}


def _linked_tokens(entry: Entry) -> set[int]:
    return set(Link.objects.filter(entry=entry).values_list("token", flat=True))


def _move_examples(log: Recorder, source: Entry, target: Entry, tokens: Collection[int]) -> None:
    pins = [(pk, token) for pk, token in source.pinned_examples.values_list("pk", "token") if token in tokens]
    log.change(EXAMPLES, {pk: {"entry_id": target.pk, "token_id": token} for pk, token in pins})


def _hand_on_subentries(log: Recorder, entry: Entry, parent: int | None) -> None:
    children = ENTRIES.read(list(Entry.objects.filter(parent=entry).live().values_list("pk", flat=True)))
    log.change(ENTRIES, {pk: content | {"parent": parent} for pk, content in children.items()})


def _lineage(pk: int | None) -> set[int]:
    """An entry and all those above it."""
    found: set[int] = set()
    while pk and pk not in found:
        found.add(pk)
        pk = Entry.objects.values_list("parent", flat=True).get(pk=pk)
    return found
