"""A trained hybrid, and how it weighs the candidates of a text."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.ranker.advisers import Advice
from models_engine.linking.ranker.analysis import Analyses, Cuts, Readings
from models_engine.linking.ranker.arrays import Floats, Ints, first_best, log_softmax, mix, ranks, spans
from models_engine.linking.ranker.context import Company, capital_values, context_choices, network_inputs, shared_inputs
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.features import Features, describe
from models_engine.linking.ranker.lexicon import NEW_IDENTITY, Lexicon, identity_of, unpointed
from models_engine.linking.ranker.linear import Choices, Linear
from models_engine.linking.ranker.network import Networks
from models_engine.linking.ranker.points import Pointed, Points, Subjects, with_points
from models_engine.linking.ranker.proposals import NOTHING, Proposals, propose
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.support import Support
from models_engine.linking.ranker.surroundings import Surroundings
from models_engine.linking.ranker.text import Forms, Text
from models_engine.linking.ranker.threads import side_by_side
from models_engine.linking.ranker.weighing import Finish, Options, hedged
from models_engine.linking.ranker.works import NO_WORK, Works

_FORMS_AT_ONCE, _WORDS_AT_ONCE = 2000, 6000
"""Enough to spread NumPy's cost per call, and few enough to stay in the processor's cache."""
_BEYOND_ANY_LIMIT = 1 << 30
_NEARLY_ALL = 0.95
"""A text with this share of a document's linked words is that document, and not another part under the same title."""


@dataclass
class Memory:
    """All that is counted from one set of links."""

    evidence: Evidence
    advice: Advice
    analyses: Analyses
    cuts: Cuts
    points: Points | None = None

    def describe(self, forms: Forms, hidden: Ints, lexicon: Lexicon, folding: Folding) -> "Described":
        proposals = propose(forms, hidden, lexicon, self.evidence, self.advice, folding)
        return Described(forms, proposals, describe(forms, proposals, lexicon, self.evidence), lexicon, self.analyses)

    def point_values(self, words: Pointed, shortlist: Shortlist, folding: Folding, rows: Ints) -> Floats:
        """For each of the `rows`: whether its form has points, and what those say. `words` are the forms."""
        assert self.points
        rows, place = np.unique(rows, return_inverse=True)
        has_points = words.has_points[shortlist.form[rows]]
        asked = has_points & (shortlist.entry[rows] != NOTHING)
        rows = rows[asked]
        subjects = Subjects(shortlist.identity[rows], shortlist.pos[rows], shortlist.start[rows], shortlist.end[rows])
        found = self.points.values(words, shortlist.form[rows], subjects, folding)
        values = np.zeros((len(asked), 1 + found.shape[1]), np.float32)
        values[:, 0], values[asked, 1:] = has_points, found
        return values[place]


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
    """For each word, its best candidates in order, as rows of `shortlist` with their probabilities; then -1."""

    shortlist: Shortlist
    rows: Ints
    p: Floats
    around: Surroundings


@dataclass
class Document:
    """What a model knows of the document in which it ranks."""

    support: Support
    work: Ints
    """The hash under which `Works` has its links, alone in an array."""


@dataclass
class Model:
    """With too few links to train on, it has no `company` and no `networks`, and its weights are the priors."""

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
    works: Works | None = None
    finish: Finish | None = None
    """Like `works`, absent from files of version 4, whose networks know nothing of documents."""

    def as_read(self, forms: Forms, folding: Folding) -> Forms:
        """Without their points, if this model reads words so."""
        return unpointed(forms, folding) if self.lexicon.ignores_points else forms

    def shortlist(self, forms: Forms, folding: Folding) -> Shortlist:
        """The candidates of at least one form, ranked by spelling."""

        def of_part(part: Forms) -> Shortlist:
            described = self.memory.describe(part, np.full(len(part), -1), self.lexicon, folding)
            return described.shortlist(self.by_spelling.scores(described.choices))

        parts = map(self.as_read(forms, folding).take, batches(len(forms), _FORMS_AT_ONCE))
        return Shortlist.joined(side_by_side(of_part, parts))

    def survey(self, shortlist: Shortlist, counts: Floats, work: int = NO_WORK) -> Document:
        """From how often each form of the `shortlist` occurs. Words that are linked already are left out."""
        if self.works and (linked := self.works.size(work)):
            keys, key = np.unique(shortlist.key[shortlist.starts[:-1]], return_inverse=True)
            found = np.bincount(key, counts)
            among_links = np.minimum(self.works.links_of_keys(keys, work), found)
            if among_links.sum() >= _NEARLY_ALL * linked:
                counts = counts * (1 - among_links / found)[key]
        return Document(Support.of(shortlist, counts), np.array([work]))

    def weigh(
        self,
        text: Text,
        folding: Folding,
        limit: int,
        document: Document | None = None,
        shortlist: Shortlist | None = None,
    ) -> Verdict:
        """Without a `document`, the text is the whole of a new one. `shortlist` spares ranking its forms again."""
        candidates = shortlist or self.shortlist(text.forms, folding)
        known = document or self.survey(candidates, np.bincount(text.form))
        views = candidates.views(text.form)
        self._prefer_labels(text, *views)
        around = Surroundings.of(text, *views)
        every = context_choices(around, np.arange(len(text)), text.form, candidates, prune=bool(self.finish))
        written = Pointed(text.forms.raw, self.as_read(text.forms, folding).raw)
        has_points = self.memory.points is not None and written.has_points.any()

        limit = min(limit, int(every.sizes.max()))
        rows, p = np.full((len(text), limit), -1, np.int32), np.zeros((len(text), limit), np.float32)

        def weigh_in_context(words: Ints) -> None:
            choices = every.take(words)
            options = Options.of(candidates, choices, self.in_context.scores(choices))
            points = self.memory.point_values(written, candidates, folding, options.row) if has_points else None
            if self.finish:
                log_p = self.finish(options, self._corrections(options, around, words, known), points)
            elif self.networks:
                log_p = self._as_version_4(options, choices, around, words)
            else:
                log_p = options.log_p if points is None else with_points(options.log_p, options.starts, points)
            choice, row, rank = standings(candidates, choices, log_p)
            kept = rank < limit
            rows[words[choice[kept]], rank[kept]] = row[kept]
            p[words[choice[kept]], rank[kept]] = np.exp(log_p[kept])

        side_by_side(weigh_in_context, _by_form(text))
        return Verdict(candidates, rows, p, around)

    def tag(self, text: Text, verdict: Verdict) -> Ints:
        """The analysis of each word's first candidate, in context. The forms of `text` are `as_read`."""
        rows, reading = np.unique(verdict.rows[:, 0], return_inverse=True)
        identity = verdict.shortlist.identity[rows]
        options = self.memory.analyses.options(
            verdict.shortlist.clues(text.forms, rows), identity, self.lexicon.analysis_hashes
        )

        analysis = np.empty(len(text), options.analysis.dtype)

        def choose(words: Ints) -> None:
            choices = options.choices(reading[words], words, verdict.around)
            best = first_best(self.tagger.scores(choices), choices.bounds)
            analysis[words] = options.analysis[best - choices.bounds[:-1] + choices.starts]

        side_by_side(choose, _by_form(text))
        return analysis

    def cut(self, readings: Readings) -> Ints:
        """The lengths of the folded prefix and suffix of each reading."""
        choices, cuts = self.memory.cuts.options(readings, self.memory.evidence.affixes)
        best: Ints = cuts[first_best(self.cutter.scores(choices), choices.bounds)]
        return best

    def _corrections(self, options: Options, around: Surroundings, words: Ints, document: Document) -> Floats:
        """What the networks add to the score of each contender."""
        shortlist, word, row = options.shortlist, options.word[options.contenders], options.row[options.contenders]
        if not (self.networks and self.company and self.works and self.finish):
            return np.zeros(len(row), np.float32)
        rows, place = np.unique(row, return_inverse=True)
        here = [
            self.company.of_options(around, words, word, row, shortlist),
            capital_values(around, words[word], row, shortlist),
        ]
        anywhere = [
            document.support.values(shortlist, rows, self.memory.evidence, self.finish.profiles),
            self.works.values(shortlist, rows, document.work.repeat(len(rows))),
        ]
        inputs = shared_inputs(shortlist, rows, place, options.contender_log_p, np.hstack(here), np.hstack(anywhere))
        corrections = self.finish.with_trees(self.networks(inputs), inputs, options)
        return corrections + self.finish.bias_to_new(shortlist, row, document.support)

    def _as_version_4(self, options: Options, choices: Choices, around: Surroundings, words: Ints) -> Floats:
        """The last stage of a model from a file of that version."""
        assert self.company
        assert self.networks
        counted = self.company.values(around, words, choices, options.shortlist)
        corrections = self.networks(network_inputs(options.shortlist, choices, options.log_p, counted))
        log_p = log_softmax(options.log_p + corrections, options.starts)
        log_p = hedged(log_p, options.starts, self.memory.evidence.entry_links.sum())
        return with_new_entry(log_p, options.shortlist, choices, self.lacking)

    def _prefer_labels(self, text: Text, identity: Ints, pos: Ints, tags: Ints) -> None:
        """Where a word is linked already, its neighbours see that link and not a guess."""
        numbers = [self.lexicon.inventory.number(label) for label in text.labels]
        entry = np.array([-1 if number is None else number for number in numbers], np.int64)
        words = np.flatnonzero(text.label >= 0)
        label = text.label[words]
        identity[words] = np.where(entry < 0, NEW_IDENTITY, identity_of(entry))[label]
        label_pos = Strings.of([label.pos for label in text.labels]).hashes[label]
        label_tags = Strings.of([label.tags for label in text.labels]).hashes[label]
        tagged = label_tags != 0
        pos[words[tagged]], tags[words[tagged]] = label_pos[tagged], mix(label_pos, label_tags)[tagged]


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
    return choice, row, np.where(nothing, _BEYOND_ANY_LIMIT, ranks(choice, np.where(nothing, -np.inf, log_p)))


def _by_form(text: Text) -> Iterator[Ints]:
    """The words in batches. Those of one form stay together, as they share most of the work."""
    order = np.argsort(text.form, kind="stable")
    return (order[part] for part in batches(len(text), _WORDS_AT_ONCE))


def batches(count: int, size: int) -> Iterator[Ints]:
    return (np.arange(start, min(start + size, count)) for start in range(0, count, size))
