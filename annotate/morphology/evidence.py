"""The inflected forms that a project knows: from its tagged links, its dictionary and its tables."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection
from typing import NamedTuple

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from annotate.learning.guessed import guessed_grammar
from annotate.models import Form, Link, Project
from annotate.models.texts import TRUSTED
from annotate.morphology.models import Correction, Guidance
from db.database import chunks
from lexicon.models import LIVE, Entry, EntryForm
from models_engine.classes import Cut, homograph
from models_engine.common.tables import Inflection
from models_engine.common.tags import Tags

_SHARE_OF_FREE_STEMS_AMONG_CLITICS = 0.2
_GRAVE, _ACUTE, _CIRCUMFLEX = "\u0300", "\u0301", "\u0342"
_GREEK_LETTER = re.compile("[α-ω]")
_SECOND_ACCENT = re.compile(rf"([{_ACUTE}{_CIRCUMFLEX}]\S*){_ACUTE}")


class Attestation(NamedTuple):
    entry: int
    tags: str
    """As the links have them."""
    text: str
    cut: Cut | None
    tokens: int


class Evidence(NamedTuple):
    rows: Counter[Inflection]
    cuts: dict[Inflection, Cut]
    corrections: list[Inflection]
    parts_of_speech: dict[str, str]
    has_clitics: bool
    knowledge: str
    pattern_letters: str | None


def cell_of(tags: str) -> str:
    """One way to write a cell: `Number=Sing|Case=Nom` is `Case=Nom;Number=Sing`. Bare values keep their order."""
    return Tags.parse(tags).sorted().joined()


def lemma_of(entry: Entry) -> str:
    return homograph(entry.headword, entry.pk)


def guidance_of(project: Project) -> Guidance:
    return Guidance.objects.filter(project=project).first() or Guidance(project=project)


def attestations(links: QuerySet[Link]) -> list[Attestation]:
    """A contraction is left out, as its spelling is no form of any one of its entries."""
    is_contracted = Exists(Link.objects.filter(token=OuterRef("token"), position__gt=0))
    tagged = links.filter(~is_contracted, token__origin__in=TRUSTED, token__document__ready=True).exclude(tags="")
    counts = tagged.values_list("entry", "tags", "token__form__text", "prefix", "stem", "suffix").annotate(Count("pk"))
    return [
        Attestation(entry, tags, text, Cut(prefix, stem, suffix) if stem else None, tokens)
        for entry, tags, text, prefix, stem, suffix, tokens in sorted(counts.order_by())
    ]


def inflected_form(seen: Attestation, headword: str, *, has_clitics: bool) -> str:
    """The word without its clitics, as it would stand alone."""
    return standing_alone(seen.cut.stem if seen.cut and has_clitics else seen.text, headword)


def standing_alone(form: str, headword: str) -> str:
    """Without what it owes to its place in the sentence: a capital, or in Greek a grave or a second accent."""
    form = form.lower() if headword.islower() else form
    letters = unicodedata.normalize("NFD", form)
    if not _GREEK_LETTER.search(letters):
        return form
    alone = _SECOND_ACCENT.sub(r"\1", letters).replace(_GRAVE, _ACUTE)
    return form if alone == letters else unicodedata.normalize("NFC", alone)


def vouched_links(project: Project) -> QuerySet[Link]:
    """Without those whose tags were guessed out of sight."""
    links = Link.objects.filter(entry__dictionary=project.dictionary_id)
    return links.exclude(guessed) if (guessed := guessed_grammar(project)) else links


def unlinked_spellings(project: Project, forms: Collection[str]) -> dict[str, list[Form]]:
    """Those of these forms that stand unlinked in the texts, each with the spellings that it has there."""
    keys = {form: project.dictionary.key(form) for form in forms}
    by_key: dict[str, list[Form]] = defaultdict(list)
    for some in chunks(sorted(set(keys.values()))):
        for spelling in project.forms.filter(key__in=some, open_count__gt=0).order_by("pk"):
            by_key[spelling.key].append(spelling)
    return {form: by_key[key] for form, key in keys.items() if key in by_key}


def listed_forms(entries: Q) -> QuerySet[EntryForm]:
    return EntryForm.objects.filter(entries).exclude(tags="").order_by("pk")


def gather(project: Project) -> Evidence:
    entries = project.dictionary.entries.filter(status__in=LIVE).only("headword", "pos").in_bulk()
    attested = [seen for seen in attestations(vouched_links(project)) if seen.entry in entries]
    free = {(a.entry, (a.cut.stem if a.cut else a.text).lower()) for a in attested if not (a.cut and a.cut.suffix)}
    has_clitics = _affixes_are_clitics(attested)
    rows: Counter[Inflection] = Counter()
    cuts = {}
    for seen in attested:
        entry = entries[seen.entry]
        row = Inflection(
            lemma_of(entry), inflected_form(seen, entry.headword, has_clitics=has_clitics), cell_of(seen.tags)
        )
        # Before an enclitic a word may take a shape that it never has alone.
        if not has_clitics or (seen.entry, row.form.lower()) in free:
            rows[row] += seen.tokens
        if seen.cut and not has_clitics and "".join(seen.cut) == row.form:
            cuts[row] = seen.cut
    ours = Q(entry__dictionary=project.dictionary_id)
    for pk, heir, form, tags in listed_forms(ours).values_list("entry", "entry__merged_into", "form", "tags"):
        if entry_of_form := entries.get(heir or pk):
            rows[Inflection(lemma_of(entry_of_form), form, cell_of(tags))] += 1
    corrected = (
        Correction.objects.filter(ours).order_by("pk").values_list("entry", "entry__merged_into", "form", "tags")
    )
    guidance = guidance_of(project)
    return Evidence(
        rows=rows,
        cuts=cuts,
        corrections=[
            Inflection(lemma_of(entries[heir or pk]), form, tags)
            for pk, heir, form, tags in corrected
            if (heir or pk) in entries
        ],
        parts_of_speech={lemma_of(entries[pk]): entries[pk].pos for pk in sorted(entries)},
        has_clitics=has_clitics,
        knowledge=guidance.knowledge,
        pattern_letters=guidance.pattern_letters,
    )


def _affixes_are_clitics(attested: list[Attestation]) -> bool:
    """Projects cut words either at clitics (arma|que) or at endings (libr|um). Only the first leaves whole words."""
    words = {(seen.entry, seen.text.lower()) for seen in attested}
    stems = {(seen.entry, seen.cut.stem.lower()) for seen in attested if seen.cut and seen.cut.stem != seen.text}
    return len(stems & words) >= _SHARE_OF_FREE_STEMS_AMONG_CLITICS * len(stems)
