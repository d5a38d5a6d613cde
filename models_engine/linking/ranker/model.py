"""A trained hybrid, and how it weighs the candidates of a text."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.ranker.advisers import Advice
from models_engine.linking.ranker.analysis import Analyses, Cuts, Readings
from models_engine.linking.ranker.arrays import Floats, Ints, first_best, log_softmax, mix, ranks, spans
from models_engine.linking.ranker.context import Company, context_choices, network_inputs
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.features import Features, describe
from models_engine.linking.ranker.lexicon import Lexicon
from models_engine.linking.ranker.linear import Choices, Linear
from models_engine.linking.ranker.network import Networks
from models_engine.linking.ranker.proposals import NOTHING, Proposals, propose
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.surroundings import Surroundings
from models_engine.linking.ranker.text import Forms, Text
from models_engine.linking.ranker.threads import side_by_side

_FORMS_AT_ONCE, _WORDS_AT_ONCE = 2000, 6000
_DOUBT, _FLATTENING = 25, 4


@dataclass
class Memory:
    """All that is counted from one set of links."""

    evidence: Evidence
    advice: Advice
    analyses: Analyses
    cuts: Cuts

    def describe(self, forms: Forms, hidden: Ints, lexicon: Lexicon, folding: Folding) -> "Described":
        proposals = propose(forms, hidden, lexicon, self.evidence, self.advice, folding)
        return Described(forms, proposals, describe(forms, proposals, lexicon, self.evidence), lexicon, self.analyses)


@dataclass
class Described:
    """Forms with all their candidates, ready to be ranked by spelling."""

    forms: Forms
    proposals: Proposals
    features: Features
    lexicon: Lexicon
    analyses: Analyses

    @property
    def choices(self) -> Choices:
        starts = self.proposals.starts
        return Choices.without_context(starts[:-1], np.diff(starts), self.features.keys, self.features.values)

    def shortlist(self, scores: Floats) -> Shortlist:
        return Shortlist.of(self.forms, self.proposals, self.features, scores, self.lexicon, self.analyses)


@dataclass
class Verdict:
    """For each word, its best candidates in order, as rows of `shortlist` with their chances. -1 fills the rest."""

    shortlist: Shortlist
    rows: Ints
    p: Floats
    around: Surroundings


@dataclass
class Model:
    lexicon: Lexicon
    memory: Memory
    company: Company | None
    by_spelling: Linear
    in_context: Linear
    networks: Networks | None
    tagger: Linear
    cutter: Linear
    lacking: float = 0.0
    """Of the words for which nothing right is proposed, the share whose entry the dictionary lacks."""

    def weigh(self, text: Text, folding: Folding, limit: int) -> Verdict:
        parts = map(text.forms.take, batches(len(text.forms), _FORMS_AT_ONCE))
        shortlist = Shortlist.joined(side_by_side(lambda forms: self._shortlist(forms, folding), parts))
        views = shortlist.views(text.form)
        self._prefer_labels(text, *views)
        around = Surroundings.of(text, *views)
        every = context_choices(around, np.arange(len(text)), text.form, shortlist)

        limit = min(limit, int(every.sizes.max()))
        rows, p = np.full((len(text), limit), -1, np.int32), np.zeros((len(text), limit), np.float32)

        def weigh_in_context(words: Ints) -> None:
            choices = every.take(words)
            log_p = log_softmax(self.in_context.scores(choices), choices.bounds)
            if self.company and self.networks:
                counted = self.company.values(around, words, choices, shortlist)
                inputs = network_inputs(shortlist, choices, log_p, counted)
                log_p = log_softmax(log_p + self.networks(inputs), choices.bounds)
                log_p = hedged(log_p, choices.bounds, self.memory.evidence.entry_links.sum())
                log_p = with_new_entry(log_p, shortlist, choices, self.lacking)
            choice, row, rank = standings(shortlist, choices, log_p)
            kept = rank < limit
            rows[words[choice[kept]], rank[kept]] = row[kept]
            p[words[choice[kept]], rank[kept]] = np.exp(log_p[kept])

        side_by_side(weigh_in_context, batches(len(text), _WORDS_AT_ONCE))
        return Verdict(shortlist, rows, p, around)

    def tag(self, text: Text, verdict: Verdict) -> Ints:
        """The analysis of each word's first candidate, in context."""
        rows, reading = np.unique(verdict.rows[:, 0], return_inverse=True)
        identity = verdict.shortlist.identity[rows]
        options = self.memory.analyses.options(
            verdict.shortlist.clues(text.forms, rows), identity, self.lexicon.analysis_hashes
        )

        def choose(words: Ints) -> Ints:
            choices = options.choices(reading[words], words, verdict.around)
            best = first_best(self.tagger.scores(choices), choices.bounds)
            analysis: Ints = options.analysis[best - choices.bounds[:-1] + choices.starts]
            return analysis

        return np.concatenate(side_by_side(choose, batches(len(reading), _WORDS_AT_ONCE)))

    def cut(self, readings: Readings) -> Ints:
        """The lengths of the folded prefix and suffix of each reading."""
        choices, cuts = self.memory.cuts.options(readings, self.memory.evidence.affixes)
        best: Ints = cuts[first_best(self.cutter.scores(choices), choices.bounds)]
        return best

    def _shortlist(self, forms: Forms, folding: Folding) -> Shortlist:
        described = self.memory.describe(forms, np.full(len(forms), -1), self.lexicon, folding)
        return described.shortlist(self.by_spelling.scores(described.choices))

    def _prefer_labels(self, text: Text, identity: Ints, pos: Ints, tags: Ints) -> None:
        """Where a word is linked already, its neighbours see that link and not a guess."""
        numbers = [self.lexicon.inventory.number(label) for label in text.labels]
        words = np.flatnonzero(text.label >= 0)
        label = text.label[words]
        identity[words] = np.array([1 if number is None else number + 3 for number in numbers], np.int64)[label]
        label_pos = Strings.of([label.pos for label in text.labels]).hashes[label]
        label_tags = Strings.of([label.tags for label in text.labels]).hashes[label]
        tagged = label_tags != 0
        pos[words[tagged]], tags[words[tagged]] = label_pos[tagged], mix(label_pos, label_tags)[tagged]


def hedged(log_p: Floats, starts: Ints, links: float) -> Floats:
    """Flatter chances in the same order, the more so the fewer the links.

    A small sample is more alike than the text to come: its forms have yet to show their other readings.
    """
    doubt = np.float32(_DOUBT / (_DOUBT + links))
    mixed: Floats = np.logaddexp(log_p + np.log1p(-doubt), log_softmax(log_p / _FLATTENING, starts) + np.log(doubt))
    return mixed


def with_new_entry(log_p: Floats, shortlist: Shortlist, choices: Choices, lacking: float) -> Floats:
    """The best new headword takes that part of `NOTHING` in which a new entry is needed, but spelled otherwise."""
    if not lacking:
        return log_p
    row = spans(choices.starts, choices.sizes)[1]
    is_new, nothing = shortlist.is_new[row], shortlist.entry[row] == NOTHING
    best = first_best(np.where(is_new, log_p, -np.inf), choices.bounds)
    pooled, has_new = log_p.copy(), is_new[best]
    pooled[best[has_new]] = np.logaddexp(log_p[best], log_p[nothing] + np.log(lacking))[has_new]
    return pooled


def standings(shortlist: Shortlist, choices: Choices, log_p: Floats) -> tuple[Ints, Ints, Ints]:
    """For each option: its choice, its row of the shortlist, and its rank. `NOTHING` is beyond any limit."""
    choice, row = spans(choices.starts, choices.sizes)
    nothing = shortlist.entry[row] == NOTHING
    return choice, row, np.where(nothing, 1 << 30, ranks(choice, np.where(nothing, -np.inf, log_p)))


def batches(count: int, size: int) -> Iterator[Ints]:
    return (np.arange(start, min(start + size, count)) for start in range(0, count, size))
