"""Gather the candidates of each form from every source, with what each source thinks of them."""

import unicodedata
from dataclasses import dataclass
from itertools import compress

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.ranker.advisers import Advice
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, bounds, distinct, mix, ranks
from models_engine.linking.ranker.changes import Rewrites
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.extra_advisers import Extras
from models_engine.linking.ranker.lexicon import Lexicon
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.text import Forms

NOTHING = -1
"""The candidate that stands for every reading that was not proposed. It keeps the others from claiming too much."""

_WELL_KNOWN = 3
"""A form with so many links seldom has a reading still to come, and gets fewer candidates."""
_PER_SOURCE = 12
_SIMILAR, _SIMILAR_IF_KNOWN, _SIMILAR_IF_WELL_KNOWN = 28, 10, 6
"""How many entries are proposed for being spelled alike."""
_LINKED_BONUS = 0.1
"""In that search, an entry that has been linked wins a near tie."""
_NEW, _NEW_IF_WELL_KNOWN = 7, 2
"""How many new headwords are proposed."""

Votes = tuple[Ints, Ints, Floats]
"""Rows of form, entry and weight."""


@dataclass
class Proposals:
    """A row for each candidate, in order of form. Entry numbers past the inventory's stand for `new_headwords`."""

    form: Ints
    entry: Ints
    starts: Ints
    votes: dict[str, Floats]
    new_headwords: list[str]
    new_forms: Forms
    new_changes: Ints
    """For each new headword, hashes of the start and the end that made it, or 0 if the transducer did."""

    def spelled(self, entries: int) -> Ints:
        """Objects: for each row its new headword, or None."""
        headwords: Ints = np.array([None, *self.new_headwords], object)[np.maximum(self.entry - entries + 1, 0)]
        return headwords


def propose(
    forms: Forms, hidden: Ints, lexicon: Lexicon, evidence: Evidence, advice: Advice, folding: Folding
) -> Proposals:
    """The candidates of each form. `hidden` names for each an entry that the dictionary is to lack, or -1."""
    links = evidence.by_form.total(forms.raw.hashes)
    well_known = links >= _WELL_KNOWN
    rewrites = evidence.raw_changes.apply(forms.raw)
    unseen = np.flatnonzero(links == 0)
    outputs = {(f, text): p for f, text, p in advice.transducer.suggest(forms.raw, unseen)} if advice.transducer else {}

    def look_up(form: Ints, headwords: Ints, p: Floats) -> tuple[Votes, Flags]:
        """The entries with these headwords, and which headwords have none."""
        reached, entry, _ = lexicon.by_headword.find(headwords)
        there = evidence.available[entry] & (entry != hidden[form[reached]])
        reached = reached[there]
        return (form[reached], entry[there], p[reached]), np.bincount(reached, minlength=len(form)) == 0

    votes = _votes(forms, lexicon, evidence)
    extras = Extras(advice.paradigms, advice.clusters, advice.roots).votes(forms.keys, unseen, evidence.affixes)
    votes |= {source: _only(evidence.available[rows[1]], *rows) for source, rows in extras.items()}
    if advice.cold:
        form, entry, p = advice.cold.votes(forms, lexicon)
        votes["cold"] = _only(evidence.available[entry] & (entry != hidden[form]), form, entry, p)
    votes["raw_change"], lacking = look_up(rewrites.form, rewrites.headword, rewrites.p)
    output_forms, output_texts = np.array([f for f, _ in outputs], np.int64), Strings.of([text for _, text in outputs])
    votes["transducer"], unlisted = look_up(output_forms, output_texts.hashes, np.array(list(outputs.values())))
    votes = {source: _summed(*rows) for source, rows in votes.items()}

    wanted = np.where(well_known, _SIMILAR_IF_WELL_KNOWN, np.where(links > 0, _SIMILAR_IF_KNOWN, _SIMILAR))
    weights = (evidence.known | lexicon.is_root) * (
        1 + _LINKED_BONUS * (evidence.entry_forms[lexicon.spellings.entry] > 0)
    )
    found = [lexicon.spellings.similar_entries(forms.keys, weights, wanted)]
    for form, entry, weight in votes.values():
        kept = ranks(form, weight) < _PER_SOURCE
        found.append((form[kept], entry[kept]))

    new, p = _likeliest(Rewrites(*(column[lacking] for column in rewrites)), well_known)
    changes = evidence.raw_changes
    by_changes = zip(*(column.tolist() for column in new[:3]), strict=True)
    places = {(f, changes.spell(forms.raw[f], start, end)): place for place, (f, start, end) in enumerate(by_changes)}
    entries = len(lexicon.inventory)
    transduced = [places.setdefault(output, len(places)) for output in compress(outputs, unlisted)]
    spelled, new_form = [text for _, text in places], np.array([f for f, _ in places], np.int64)
    votes["new"] = (new.form, entries + np.arange(len(p)), p)
    probabilities = np.array(list(compress(outputs.values(), unlisted)))
    votes["transducer_new"] = (output_forms[unlisted], entries + np.array(transduced, np.int64), probabilities)
    if lexicon.composed:
        spelled = [unicodedata.normalize("NFC", headword) for headword in spelled]
    new_forms = Forms.of(spelled, folding)
    respelling, respelled = _respellings(new_forms, forms.take(new_form), hidden[new_form], lexicon, evidence)
    offered = np.setdiff1d(np.arange(len(places)), respelling)
    found += [(new_form[respelling], respelled), (new_form[offered], entries + offered)]
    found.append((np.arange(len(forms)), np.full(len(forms), NOTHING)))

    form, entry = map(np.concatenate, zip(*found, strict=True))
    pairs = np.unique(_pair(form, entry)[(entry != hidden[form]) | (entry == NOTHING)])
    form, entry = pairs >> 32, (pairs & 0xFFFFFFFF) - 1
    made = np.zeros((len(places), 2), np.int64)
    for column, (side, change) in enumerate(((changes.starts, new.start), (changes.ends, new.end))):
        made[: len(p), column] = mix(side.removed.hashes[change], side.added.hashes[change], 1)
    return Proposals(
        form,
        entry,
        bounds(form, len(forms)),
        {source: _spread(pairs, *rows) for source, rows in votes.items()},
        spelled,
        new_forms,
        made,
    )


def _votes(forms: Forms, lexicon: Lexicon, evidence: Evidence) -> dict[str, Votes]:
    spellings, keys = lexicon.spellings, forms.keys

    def spelled(form: Ints, hashes: Ints, weight: Floats, by_spelling: Floats) -> Votes:
        asked, row, _ = spellings.by_key.find(hashes)
        kept = by_spelling[row] > 0
        return form[asked[kept]], spellings.entry[row[kept]], weight[asked[kept]] * by_spelling[row[kept]]

    each, ones = np.arange(len(forms)), np.ones(len(forms))
    is_headword = lexicon.is_headword & evidence.known & evidence.available[spellings.entry]
    form, prefix, suffix, p = evidence.affixes.splits(keys)
    rewrites = evidence.folded_changes.apply(keys)
    return {
        "form": evidence.by_form.find(forms.raw.hashes),
        "key": spelled(each, keys.hashes, ones, evidence.linked),
        "listed": spelled(each, keys.hashes, ones, evidence.listed),
        "headword": spelled(each, keys.hashes, ones, is_headword),
        "stem": spelled(form, keys.part(form, prefix, keys.lengths[form] - suffix), p, evidence.stems),
        "change": spelled(rewrites.form, rewrites.headword, rewrites.p, is_headword),
        "sibling": spelled(
            rewrites.form, rewrites.headword, rewrites.p, (evidence.known | lexicon.is_root) & ~is_headword
        ),
    }


def _respellings(new: Forms, forms: Forms, hidden: Ints, lexicon: Lexicon, evidence: Evidence) -> tuple[Ints, Ints]:
    """Which of the `new` headwords, each beside its form, only respell an entry's; and those entries."""
    asked, row, _ = lexicon.spellings.by_key.find(new.keys.hashes)
    entry = lexicon.spellings.entry[row]
    # With no dictionary an accent may make a new headword, but the lack of one in the form does not.
    refused = lexicon.refuses_respellings | (lexicon.pointed_headwords & (forms.raw.lengths == forms.keys.lengths))
    respells = lexicon.is_headword[row] & evidence.available[entry] & (entry != hidden[asked]) & refused[asked]
    return asked[respells], entry[respells]


def _only(kept: Flags, form: Ints, entry: Ints, weight: Floats) -> Votes:
    return form[kept], entry[kept], weight[kept]


def _likeliest(rewrites: Rewrites, well_known: Ints) -> tuple[Rewrites, Floats]:
    """The best few headwords of each form, each by its likeliest way, with the probability summed over all ways."""
    place = distinct(mix(rewrites.headword, rewrites.form))[1]
    rows = np.flatnonzero(ranks(place, rewrites.p) == 0)
    form, p = rewrites.form[rows], np.bincount(place, rewrites.p)[place[rows]]
    kept = ranks(form, p) < np.where(well_known, _NEW_IF_WELL_KNOWN, _NEW)[form]
    return Rewrites(*(column[rows[kept]] for column in rewrites)), p[kept]


def _pair(form: Ints, entry: Ints) -> Ints:
    pair: Ints = (form << 32) + entry + 1
    return pair


def _summed(form: Ints, entry: Ints, weight: Floats) -> Votes:
    first, place = distinct(_pair(form, entry))
    return form[first], entry[first], np.bincount(place, weight, len(first))


def _spread(pairs: Ints, form: Ints, entry: Ints, weight: Floats) -> Floats:
    column, wanted = np.zeros(len(pairs), np.float32), _pair(form, entry)
    row = np.minimum(np.searchsorted(pairs, wanted), len(pairs) - 1)
    column[row[pairs[row] == wanted]] = weight[pairs[row] == wanted]
    return column
