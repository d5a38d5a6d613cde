"""The few candidates of each form that are worth weighing in context."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from models_engine.linking.ranker.analysis import Analyses, tag_clues
from models_engine.linking.ranker.arrays import (
    Flags,
    Floats,
    Ints,
    bounds,
    first_best,
    group_max,
    group_sum,
    log_softmax,
    mix,
    ranks,
    spans,
)
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.features import Features
from models_engine.linking.ranker.lexicon import NEW_IDENTITY, Lexicon
from models_engine.linking.ranker.proposals import NOTHING, Proposals
from models_engine.linking.ranker.text import Forms

_ALWAYS, _AT_MOST, _LEAST_LOG_P = 5, 10, -7.0
"""Of a form's candidates, the first five are kept, and up to ten while they are as likely as this."""
_LEAST_VOTE = 1e-3
"""A weaker vote is not given as the reason for a candidate."""
_COMPARED = (
    "form_count",
    "stem",
    "change",
    "raw_change",
    "entry_links",
    "head_similarity",
    "head_script",
    "near_similarity",
    "near_script",
    "crowd",
)
"""For these features each candidate is also told the best value among the form's entries."""


@dataclass
class Shortlist:
    """A row for each candidate, in order of form."""

    form: Ints
    entry: Ints
    headword: Ints
    """Objects: the spelling of a new headword, or else None."""
    log_p: Floats
    values: Floats
    """16-bit, as training holds those of every fold at once."""
    seen: Floats
    source: Ints
    pos: Ints
    identity: Ints
    start: Ints
    sibling: Ints
    key: Ints
    """The hash of the folded form."""
    end: Ints
    analysis: Ints
    """The likeliest out of context. Its hashes follow."""
    analysis_pos: Ints
    analysis_tags: Ints
    candidate: Ints
    """Like `identity`, but each new headword has a hash of its own."""
    key_links: Floats
    """The links of the folded form to this candidate; and in `key_total`, to any."""
    key_total: Floats
    headword_key: Ints
    capitals: Flags
    """Two columns: whether the form begins with a capital, and whether the headword does."""

    @classmethod
    def of(
        cls,
        forms: Forms,
        proposals: Proposals,
        features: Features,
        scores: Floats,
        lexicon: Lexicon,
        analyses: Analyses,
    ) -> "Shortlist":
        entries = len(lexicon.inventory)
        log_p = log_softmax(scores, proposals.starts)
        rows = np.flatnonzero(_worth_keeping(proposals, log_p, entries))
        form, entry = proposals.form[rows], proposals.entry[rows]
        values = features.values[rows]
        compared = values[:, [features.names.index(name) for name in _COMPARED]]
        starts = bounds(form, len(proposals.starts) - 1)
        best_entry = group_max(compared * (entry < entries)[:, None], starts)
        headword = proposals.spelled(entries)[rows]
        pos, identity, start = features.pos[rows], features.identity[rows], features.start[rows]
        end = features.end[rows]
        analysis = analyses.likeliest(tag_clues(forms, form, identity, pos, start, end))
        proposed = [proposals.votes.get(source, 0 * log_p)[rows] > _LEAST_VOTE for source in SOURCES]
        used, place = np.unique(entry[(entry >= 0) & (entry < entries)], return_inverse=True)
        heads = lexicon.headwords.take(used) + proposals.new_forms + Forms.empty()
        head = np.where(entry == NOTHING, len(heads) - 1, entry - entries + len(used))
        head[(entry >= 0) & (entry < entries)] = place
        return cls(
            form,
            entry,
            headword,
            log_p[rows],
            np.hstack([values, best_entry], dtype=np.float16, casting="same_kind"),
            proposals.votes["form"][rows],
            np.argmax([*proposed, np.ones(len(rows), bool)], axis=0),
            pos,
            identity,
            start,
            features.sibling[rows],
            forms.keys.hashes[form],
            end,
            analysis,
            *lexicon.grammar(analysis, pos, start, end),
            np.where(entry < entries, identity, mix(heads.keys.hashes[head], NEW_IDENTITY)),
            proposals.votes["key"][rows],
            group_sum(proposals.votes["key"], proposals.starts)[rows],
            heads.keys.hashes[head],
            np.stack([forms.raw.capitalised[form], heads.raw.capitalised[head]], axis=1),
        )

    def clues(self, forms: Forms, rows: Ints) -> Ints:
        return tag_clues(forms, self.form[rows], self.identity[rows], self.pos[rows], self.start[rows], self.end[rows])

    @classmethod
    def joined(cls, parts: Sequence["Shortlist"]) -> "Shortlist":
        """The forms of each part are numbered on from those of the last."""
        whole = cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))
        sizes = np.array([part.form[-1] + 1 for part in parts])
        whole.form += np.repeat(np.cumsum(sizes) - sizes, [len(part.form) for part in parts])
        return whole

    def take(self, forms: Ints) -> "Shortlist":
        """The candidates of these forms, which are numbered anew."""
        form, rows = spans(self.starts[forms], np.diff(self.starts)[forms])
        return Shortlist(form, *(getattr(self, field.name)[rows] for field in fields(self)[1:]))

    def entry_links(self, evidence: Evidence) -> Floats:
        """For each row, how often its entry was linked."""
        links: Floats = np.append(evidence.entry_links, 0)[np.where(self.is_new, -1, self.entry)]
        return links

    @cached_property
    def is_new(self) -> Flags:
        is_new: Flags = self.identity == NEW_IDENTITY
        return is_new

    @cached_property
    def starts(self) -> Ints:
        return bounds(self.form, 0)

    def views(self, form: Ints) -> list[Ints]:
        """The entry, part of speech and tags that are likeliest for each `form`, as its neighbours see it."""
        guess = first_best(np.where(self.entry == NOTHING, -np.inf, self.log_p), self.starts)[form]
        return [self.identity[guess], self.analysis_pos[guess], self.analysis_tags[guess]]


SOURCES = ("form", "key", "listed", "headword", "stem", "predicted", "change", "cluster", "root", "cold")
"""`Shortlist.source` is the first of these that proposed the candidate."""


def _worth_keeping(proposals: Proposals, log_p: Floats, entries: int) -> Flags:
    nothing, new = proposals.entry == NOTHING, proposals.entry >= entries
    rank = ranks(proposals.form, np.where(nothing, -np.inf, log_p))
    best_new = new & (ranks(proposals.form, np.where(new, log_p, -np.inf)) == 0)
    likely = (rank < _AT_MOST) & (log_p > _LEAST_LOG_P)
    kept: Flags = nothing | (rank < _ALWAYS) | likely | best_new | (proposals.votes["form"] > 0)
    return kept
