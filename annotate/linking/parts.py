"""Suggestions for the parts of one word, once a person has said where it is cut or which entries it has."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import TypedDict

from annotate.learning.current_model import SHOWN, CurrentModel, current_model
from annotate.learning.surveys import Section
from annotate.linking.blind import held
from annotate.linking.blind_drafts import entries_seen_by
from annotate.linking.offers import Suggestion
from annotate.linking.suggestions import Occurrence, Overlay, own_headword, sentences_around
from annotate.models import Project, Token
from lexicon.models import Entry
from models_engine.common.errors import InputError
from models_engine.linking.data import Candidate, Word
from models_engine.linking.whole_readings import parts_of


class PartView(TypedDict):
    form: str
    """Its letters. Empty for the parts of a fused form."""
    suggestions: list[Suggestion]


def suggest_parts(
    project: Project, token: Token, cuts: Sequence[int], entries: Sequence[int], viewer: int | None
) -> list[PartView]:
    """`entries` has, for each part, the entry to put first however unlikely it is, or 0."""
    letters, chosen = _letters(token.form.text, cuts, len(entries)), _entries(project, entries, viewer)
    forms = [own or (entry.headword if entry else token.form.text) for own, entry in zip_longest(letters, chosen)]
    [around] = sentences_around([token.pk])
    at, model = [word.token for word in around].index(token.pk), current_model(project)
    before, after, ranked = _ranked(project, model, token, [word.form for word in around], at, forms)
    words = [
        Occurrence(-place, form, project.dictionary.key(form)) for place, form in enumerate([*before, *forms, *after])
    ]
    parts = words[len(before) : len(before) + len(forms)]
    context = dict(zip(words, ranked, strict=True))
    overlay = Overlay.of_model(project, model, {part: context[part] for part in parts}, viewer)
    if overlay.has_blind_drafts and held([token.pk]):
        overlay.blind_words = {part.token for part in parts}
    for part, entry in zip_longest(parts, chosen):
        overlay.as_one_part(part, entry)
    found = overlay.suggestions([words], context)
    return [PartView(form=own, suggestions=found[part.token]) for own, part in zip(letters, parts, strict=True)]


def _letters(form: str, cuts: Sequence[int], entries: int) -> list[str]:
    if any(cut >= len(form) for cut in cuts):
        raise InputError("A cut lies outside the word.", f"Give offsets from 1 to {len(form) - 1}.")
    letters = [form[start:end] for start, end in pairwise(sorted({0, *cuts, len(form)}))]
    if cuts and entries > len(letters):
        raise InputError("There are more entries than parts.", "Give one for each part, or no cuts.")
    return letters if entries <= len(letters) else [""] * entries


def _entries(project: Project, ids: Sequence[int], viewer: int | None) -> list[Entry | None]:
    wanted = set(ids) - {0}
    found = entries_seen_by(project, viewer).defer("source").in_bulk(wanted)
    if missing := wanted - found.keys():
        raise InputError(f"This project has no entry {min(missing)}.")
    return [found.get(pk) for pk in ids]


def _ranked(
    project: Project, model: CurrentModel | None, token: Token, sentence: list[str], at: int, forms: list[str]
) -> tuple[list[str], list[str], list[list[Candidate]]]:
    """The parts of the words before and after, and the candidates of all."""
    if model is None:
        return [], [], [[own_headword(form)] for form in forms]
    survey = model.surveys.of(project, Section.at(token.document_id, token.position or 0))
    [whole] = model.rankings.rank([tuple(sentence)], survey)
    cut = [
        [letters or own[0].lemma for letters, own in parts_of(candidates[0])] or [form]
        for form, candidates in zip(sentence, whole, strict=True)
    ]
    before, after = ([part for word in side for part in word] for side in (cut[:at], cut[at + 1 :]))
    [ranked] = model.linker_of_parts.rank([list(map(Word, [*before, *forms, *after]))], SHOWN, survey)
    return before, after, ranked
