"""Derive from an entry what sorting and searching need."""

from collections.abc import Iterable, Sequence

import regex
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet, Subquery, TextField, Value
from django.db.models.functions import Coalesce

from db.among import among
from db.bulk import update_rows
from db.database import KEY_LENGTH, chunks, insert_rows
from lexicon.models import Article, Dictionary, Entry, EntryForm, SearchTerm, Sense
from models_engine.common.folding import Folding

GLOSS_LENGTH = 120
_GLOSS_TERMS = 60
_DEFINITION_INDEXED, _TEXT_INDEXED = 160, 500
_SPELLING_LENGTH = 10
_GLOSS_FOLDING = Folding(brackets=False)  # "father(s)" is found by "father".
_WORD = regex.compile(r"\w+")

DERIVED_FIELDS = ["key", "root_key", "sort_key", "gloss"]


def derive_keys(dictionary: Dictionary, entry: Entry) -> None:
    entry.key = dictionary.key(entry.headword)
    entry.root_key = dictionary.key(entry.root)
    entry.sort_key = dictionary.alphabet.sort_key(entry.headword)


def short_gloss(meanings: Iterable[str]) -> str:
    gloss = "; ".join(dict.fromkeys(filter(None, meanings)))
    return gloss if len(gloss) <= GLOSS_LENGTH else gloss[: GLOSS_LENGTH - 1].rstrip() + "…"


def gloss_of(senses: Sequence[tuple[str, str]], chosen: str = "") -> str:
    """From each sense's gloss and definition. Among glossed senses, one with none holds only forms or quotations."""
    glosses = [gloss for gloss, _ in senses if gloss] or [definition for _, definition in senses]
    return short_gloss([chosen, *glosses])


def gloss_terms(text: str) -> list[str]:
    return list(dict.fromkeys(word[:KEY_LENGTH] for word in _WORD.findall(_GLOSS_FOLDING(text))))


def spelling_terms(key: str) -> set[str]:
    """Two words that are one slip apart (a letter added, lost, changed or swapped) share one of these."""
    start = key[:_SPELLING_LENGTH]
    return {start, *(start[:index] + start[index + 1 :] for index in range(len(start)))} - {""}


def add_search_terms(dictionary: Dictionary, entries: Sequence[Entry], senses: Iterable[Sense]) -> None:
    meanings: dict[int, list[tuple[str, str]]] = {entry.pk: [] for entry in entries}
    for sense in senses:
        meanings[sense.entry_id].append((sense.gloss, sense.definition))
    chosen = Entry.objects.filter(among("pk", meanings)).exclude(chosen_gloss="").values_list("pk", "chosen_gloss")
    for pk, gloss in chosen:
        meanings[pk].insert(0, (gloss, ""))
    index_entries(dictionary, [(entry.pk, entry.key, meanings[entry.pk]) for entry in entries])


def index_entries(dictionary: Dictionary, entries: Iterable[tuple[int, str, Sequence[tuple[str, str]]]]) -> None:
    """Each is an id, a key, and the gloss and definition of every sense."""
    rows: list[tuple[int, int, str, int]] = []
    owner, by_gloss, by_spelling = dictionary.pk, SearchTerm.Kind.GLOSS.value, SearchTerm.Kind.SPELLING.value
    for pk, key, senses in entries:
        # All glosses come first. The long definitions of a lexicon go on with quotations, which nobody looks for.
        texts = [gloss for gloss, _ in senses] + [text[:_DEFINITION_INDEXED] for _, text in senses if text]
        rows += [(owner, by_gloss, term, pk) for term in gloss_terms(" ".join(texts)[:_TEXT_INDEXED])[:_GLOSS_TERMS]]
        rows += [(owner, by_spelling, term, pk) for term in spelling_terms(key)]
    insert_rows(SearchTerm, ["dictionary", "kind", "term", "entry"], rows)


def borrow_glosses(entries: QuerySet[Entry]) -> None:
    """An entry with no senses, as from a list of lemmas, shows the glosses of the first article that has any."""
    bare = entries.filter(~Exists(Sense.objects.filter(entry=OuterRef("pk"))), chosen_gloss="")
    articles = Article.objects.shown().filter(entry=OuterRef("pk")).exclude(gloss="")
    first = articles.order_by("source__position", "pk").values("gloss")[:1]
    bare.update(gloss=Coalesce(Subquery(first), Value(""), output_field=TextField()))


def reindex(dictionary: Dictionary) -> None:
    """Derive everything again after the folding or the alphabet has changed, in short transactions."""
    for ids in chunks(list(dictionary.entries.values_list("pk", flat=True)), 200):
        with transaction.atomic():
            entries = list(Entry.objects.filter(pk__in=ids).select_for_update(no_key=True).defer("source"))
            for entry in entries:
                derive_keys(dictionary, entry)
            update_rows(
                Entry, DERIVED_FIELDS, [[getattr(e, name) for name in (*DERIVED_FIELDS, "pk")] for e in entries]
            )
            forms = EntryForm.objects.filter(entry__in=ids).values_list("form", "pk")
            update_rows(EntryForm, ["key"], [(dictionary.key(form), pk) for form, pk in forms])
            SearchTerm.objects.filter(entry__in=ids).delete()
            add_search_terms(dictionary, entries, Sense.objects.filter(entry__in=ids))
