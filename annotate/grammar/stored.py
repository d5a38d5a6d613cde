"""A project's tagset: read it, replace it, and hold links to it."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from django.db.models import Count, QuerySet

from annotate.grammar.models import Basis, StoredTagset
from annotate.linking.states import Reading
from annotate.log.recorder import Recorder
from annotate.log.subjects import RowSubject
from annotate.models import Link, Origin, Project
from db.among import among
from db.database import chunks
from db.snapshot import outside_snapshot
from lexicon.models import EntryForm
from models_engine.common.errors import InputError
from models_engine.common.parts_of_speech import contradicts, universal
from models_engine.tagsets import schemes
from models_engine.tagsets.tagset import Tagset, TagsetContent

TAGSETS = RowSubject("tagset", StoredTagset, ["project_id", "content", "basis"])


def stored_tagset(project: Project) -> StoredTagset:
    """A project that has none learns one now."""
    if stored := StoredTagset.objects.filter(project=project).first():
        return stored
    content, basis = _first_tagset(project)
    first = {"content": content, "basis": basis}
    with outside_snapshot():
        return StoredTagset.objects.get_or_create(project=project, defaults=first)[0]


def tagset_of(project: Project) -> Tagset:
    return Tagset(stored_tagset(project).content)


def set_tagset(log: Recorder, content: TagsetContent) -> None:
    state = {"project_id": log.project.pk, "content": content, "basis": Basis.CHOSEN.value}
    log.change(TAGSETS, {stored_tagset(log.project).pk: state})


def links_of(project: Project) -> QuerySet[Link]:
    return Link.objects.filter(token__document__project=project, token__document__ready=True)


def learned_from_links(project: Project) -> TagsetContent | None:
    """From the imported links if they have tags, as a person's may hold guesses from before those were shown."""
    analyses = next(filter(_has_tags, _analyses_of_links(project)), None)
    return schemes.learned(analyses) if analyses else None


def _first_tagset(project: Project) -> tuple[TagsetContent, Basis]:
    """A few people's links or a dictionary's principal parts show too little to narrow a scheme that allows them."""
    imported, sound = _analyses_of_links(project)
    if _has_tags(imported):
        return schemes.learned(imported), Basis.LINKS
    usual = Tagset(schemes.universal_dependencies())
    analyses = (sound if _has_tags(sound) else []) + _analyses_of_listed_forms(project)
    if not any(usual.faults(usual.pos_for(pos) or pos, tags) for pos, tags in analyses if tags):
        return usual.content, Basis.DEFAULT
    shown = Tagset(schemes.learned(analyses))
    in_dictionary = project.dictionary.entries.live().exclude(pos="").values_list("pos", flat=True).distinct()
    return schemes.learned([*analyses, *((pos, "") for pos in in_dictionary if not shown.pos_for(pos))]), Basis.LINKS


def _analyses_of_links(project: Project) -> tuple[list[schemes.Analysis], list[schemes.Analysis]]:
    """Those that were imported, and all that do not contradict their entry."""
    columns = ("token__origin", "entry__pos", "pos", "tags")
    rows = sorted(links_of(project).exclude(pos="", tags="").values_list(*columns).distinct())
    imported = [(pos or entry_pos, tags) for origin, entry_pos, pos, tags in rows if origin == Origin.IMPORTED]
    return imported, [(pos or entry_pos, tags) for _, entry_pos, pos, tags in rows if not contradicts(pos, entry_pos)]


def _analyses_of_listed_forms(project: Project) -> list[schemes.Analysis]:
    forms = EntryForm.objects.filter(entry__dictionary=project.dictionary_id).exclude(tags="")
    rows = sorted(forms.values_list("entry__pos", "tags").distinct())
    return [(schemes.unimorph_pos(tags) or universal(pos) or pos, tags) for pos, tags in rows]


def _has_tags(analyses: Iterable[schemes.Analysis]) -> bool:
    return any(tags for _, tags in analyses)


def is_binding(project: Project) -> bool:
    return project.records_grammar and project.keeps_to_tagset


def refuse_outside_tagset(project: Project, tokens: Sequence[int], links: Iterable[Reading]) -> None:
    """What one of the words says already may stay, so that an imported value never blocks another correction."""
    analyses = {(link["pos"], link["tags"]) for link in links} - {("", "")}
    if not (analyses and is_binding(project)):
        return
    tagset = tagset_of(project)
    faults = [fault for analysis in sorted(analyses) for fault in tagset.faults(*analysis)]
    for ids in chunks(tokens) if faults else ():
        held = Link.objects.filter(among("token", ids)).values_list("pos", "tags").distinct()
        borne = {fault.problem for analysis in held for fault in tagset.faults(*analysis)}
        faults = [fault for fault in faults if fault.problem not in borne]
    if faults:
        raise InputError(str(faults[0]), "A manager can add to the tagset.")


def values_outside(tagset: Tagset, links: QuerySet[Link]) -> Counter[str]:
    """How many of these links have each value that the tagset does not allow them."""
    outside: Counter[str] = Counter()
    for pos, tags, count in links.exclude(pos="", tags="").values_list("pos", "tags").annotate(Count("pk")):
        for fault in tagset.faults(pos, tags):
            outside[fault.written if fault.written == pos or not pos else f"{fault.written} on {pos}"] += count
    return outside


def take_in_import(project: Project, documents: Collection[int]) -> Counter[str]:
    """The values of newly imported texts that lie outside the tagset. One that binds nobody yet is learned afresh."""
    stored = StoredTagset.objects.filter(project=project).first()
    if stored is None:
        return Counter()
    if stored.basis == Basis.DEFAULT or (stored.basis == Basis.LINKS and not is_binding(project)):
        stored.delete()
        return Counter()
    tagset, outside = Tagset(stored.content), Counter[str]()
    for ids in chunks(documents):
        outside += values_outside(tagset, Link.objects.filter(token__document__in=ids))
    return outside
