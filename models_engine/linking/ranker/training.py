"""Train the hybrid.

Every stage learns from words that are described by the other folds' links alone. Otherwise no training word would
ever be new, and the ranker would learn to trust memory and nothing else.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from operator import call

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.data import OutOfFold
from models_engine.linking.ranker.advisers import Advisers
from models_engine.linking.ranker.alignment import align
from models_engine.linking.ranker.analysis import CUT_PRIOR, TAG_PRIOR, Analyses, Cuts, Readings, cut_clues, tag_clues
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct, spans
from models_engine.linking.ranker.context import CONTEXT_PRIOR, Company, context_choices
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.features import PRIOR
from models_engine.linking.ranker.folds import Questions, assign_folds, gather_forms
from models_engine.linking.ranker.lexicon import Material
from models_engine.linking.ranker.linear import Answers, Choices, Linear
from models_engine.linking.ranker.model import Described, Memory, Model, batches
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.stacking import RankedFold, learn_networks
from models_engine.linking.ranker.surroundings import Surroundings
from models_engine.linking.ranker.text import Forms
from models_engine.linking.ranker.threads import side_by_side

LEAST_LINKS = 30
"""With fewer, the counts are used with the prior weights."""
_PRIOR_CAUTION = 0.65
_MOST_FORMS = 6000
"""The ranker by spelling learns from so many forms of each fold, which bounds its memory."""
_LEAST_STEPS = 20_000
_MOST_COMPANY = 250_000


@dataclass
class _Fold:
    number: int
    questions: Questions
    memory: Memory
    forms: Forms


class Trainer:
    def __init__(self, material: Material, folding: Folding, advisers: Collection[str]) -> None:
        self._fold_of = assign_folds(material)
        self._weights = gather_forms(material, self._fold_of)
        self._advisers = Advisers(material, advisers, self._fold_of)
        self._material, self._folding = material, folding
        self._text, self._lexicon, self._links = material.text, material.lexicon, material.links
        links, lexicon = self._links, self._lexicon
        each, pos = np.arange(len(links.entry)), lexicon.pos[links.entry]
        change = align(links.forms.keys, each, lexicon.headwords.keys, links.entry)
        self._grammar = lexicon.grammar(links.analysis, pos, change.start, change.end)
        self._tag_clues = tag_clues(links.forms, each, links.entry + 3, pos, change.start, change.end)
        self._segmented = np.flatnonzero(links.cut[:, 0] >= 0)
        readings = self._readings(self._segmented)
        self._cut_clues = cut_clues(readings, np.arange(len(self._segmented)), links.cut[self._segmented])[0]

    def train(self) -> tuple[Model, OutOfFold | None]:
        memory = self._remember(np.ones(len(self._text), bool), unread=np.zeros(0, np.int64))
        names = memory.describe(Forms.empty(), np.array([-1]), self._lexicon, self._folding).features.names
        prior = np.array([PRIOR.get(name, 0.0) for name in names])
        if np.count_nonzero(self._links.of_word >= 0) < LEAST_LINKS:
            by_spelling, in_context, tagger, cutter = map(
                Linear.untrained, (prior, CONTEXT_PRIOR * _PRIOR_CAUTION, TAG_PRIOR, CUT_PRIOR)
            )
            return Model(self._lexicon, memory, None, by_spelling, in_context, None, tagger, cutter), None

        folds = side_by_side(self._fold, np.unique(self._fold_of).tolist())
        by_spelling, shortlists = self._learn_spelling(folds, prior)
        around, answers = self._put_in_context(folds, shortlists)
        in_context, tagger, cutter = side_by_side(
            call,
            [
                lambda: Linear.fit(answers, CONTEXT_PRIOR, rate=0.08, epochs=3),
                lambda: Linear.fit(
                    [self._tag_answers(f, around) for f in folds], TAG_PRIOR, rate=0.15, epochs=2
                ).final(),
                lambda: Linear.fit([self._cut_answers(f) for f in folds], CUT_PRIOR, rate=0.2, epochs=3).final(),
            ],
        )
        ranked = [
            RankedFold(fold.questions, rows, given, around, in_context, partial(self._company, around, fold.number))
            for fold, rows, given in zip(folds, shortlists, answers, strict=True)
        ]
        lacking = self._share_lacking(folds, answers)
        networks, out_of_fold = learn_networks(ranked, self._lexicon.inventory, self._fold_of, lacking)
        stages = (by_spelling, in_context.final(), networks, tagger, cutter, lacking)
        return Model(self._lexicon, memory, self._company(around, without=-1), *stages), out_of_fold

    def _remember(self, words: Flags, unread: Ints) -> Memory:
        counts = self._links.counts(words)
        evidence = Evidence.gather(self._material, counts, unread)
        return Memory(
            evidence,
            self._advisers.advice(counts, evidence.known),
            Analyses.learn(self._material, self._tag_clues, counts),
            Cuts.learn(self._cut_clues, counts[self._segmented]),
        )

    def _fold(self, number: int) -> _Fold:
        questions = Questions.of(self._material, self._fold_of, self._weights, number)
        memory = self._remember(self._fold_of != number, unread=questions.hidden)
        return _Fold(number, questions, memory, self._text.forms.take(questions.form))

    def _learn_spelling(self, folds: list[_Fold], prior: Floats) -> tuple[Linear, list[Shortlist]]:
        def described(fold: _Fold) -> Iterator[Described]:
            for rows in batches(len(fold.forms), _MOST_FORMS):
                yield fold.memory.describe(
                    fold.forms.take(rows), fold.questions.hidden[rows], self._lexicon, self._folding
                )

        streams = [described(fold) for fold in folds]
        firsts = side_by_side(next, streams)
        answers = [self._spelling_answers(fold, first) for fold, first in zip(folds, firsts, strict=True)]
        lessons = sum(len(part.right) for part in answers)
        linear = Linear.fit(answers, prior, rate=0.12, epochs=min(max(_LEAST_STEPS // lessons, 3), 8))
        del answers
        waiting = dict(enumerate(firsts))  # So that each is let go once it has been used.
        del firsts

        def shortlist(place: int) -> Shortlist:
            parts, number = chain([waiting.pop(place)], streams[place]), folds[place].number
            return Shortlist.joined([part.shortlist(linear.scores(part.choices, number)) for part in parts])

        return linear.final(), side_by_side(shortlist, range(len(folds)))

    def _spelling_answers(self, fold: _Fold, described: Described) -> Answers:
        """One for each reading of each form. A common form counts for more than a rare one, but not in proportion."""
        questions, proposals = fold.questions, described.proposals
        words = np.flatnonzero(questions.asked < len(described.forms))
        asked, entry, weight = questions.asked[words], questions.entry[words], questions.weight[words]
        first, place = distinct((asked << 32) + entry)
        weight = np.bincount(place, weight) / np.sqrt(np.maximum(np.bincount(asked, weight), 1))[asked[first]]
        choices, spelled = described.choices.take(asked[first]), proposals.spelled(len(self._lexicon.inventory))
        right = self._right(choices, proposals.entry, spelled, entry[first])
        return Answers(choices, right, weight.astype(np.float32), fold.number)

    def _right(self, choices: Choices, entry: Ints, new_headword: Ints, wanted: Ints) -> Ints:
        """The place of the wanted entry in each choice, or of its headword proposed as new, or else of `NOTHING`."""
        choice, row = spans(choices.starts, choices.sizes)
        hit = entry[row] == wanted[choice]
        new = np.flatnonzero(entry[row] >= len(self._lexicon.inventory))
        hit[new] = new_headword[row[new]] == self._lexicon.proposable[wanted[choice[new]]]
        right = np.zeros(len(wanted), np.int64)
        right[choice[hit]] = (row - choices.starts[choice])[hit]
        return right

    def _put_in_context(self, folds: list[_Fold], shortlists: list[Shortlist]) -> tuple[Surroundings, list[Answers]]:
        views = np.zeros((3, len(self._text)), np.int64)
        for fold, rows in zip(folds, shortlists, strict=True):
            real = fold.questions.real
            views[:, fold.questions.words[:real]] = rows.views(fold.questions.asked[:real])
        around, answers = Surroundings.of(self._text, *views), []
        for fold, rows in zip(folds, shortlists, strict=True):
            questions = fold.questions
            choices = context_choices(around, questions.words, questions.asked, rows)
            right = self._right(choices, rows.entry, rows.headword, questions.entry)
            answers.append(Answers(choices, right, questions.weight, fold.number))
        return around, answers

    def _share_lacking(self, folds: list[_Fold], answers: list[Answers]) -> float:
        # With no dictionary every new word needs an entry, and only the headword is in question.
        if self._lexicon.added.all():
            return 0.0
        lacking = unproposed = 0.0
        for fold, given in zip(folds, answers, strict=True):
            questions, weight = fold.questions, given.weight * (given.right == 0)
            is_hidden = questions.hidden[questions.asked] >= 0
            lacking += float(weight[is_hidden | ~fold.memory.evidence.available[questions.entry]].sum())
            unproposed += float(weight.sum())
        return lacking / (unproposed + 1)

    def _company(self, around: Surroundings, without: int) -> Company:
        linked = np.flatnonzero(self._links.of_word >= 0)
        words = linked[:: len(linked) // _MOST_COMPANY + 1]
        words = words[self._fold_of[words] != without]
        rows = self._links.of_word[words]
        return Company.learn(around, words, self._links.entry[rows] + 3, *(hashes[rows] for hashes in self._grammar))

    def _tag_answers(self, fold: _Fold, around: Surroundings) -> Answers:
        links, words = self._links, fold.questions.words[: fold.questions.real]
        words = words[(links.of_word[words] >= 0) & (links.analysis[links.of_word[words]] > 0)]
        rows, reading = np.unique(links.of_word[words], return_inverse=True)
        hashes = self._lexicon.analysis_hashes
        options = fold.memory.analyses.options(self._tag_clues[rows], links.entry[rows] + 3, hashes)
        choices = options.choices(reading, words, around)
        choice, row = spans(choices.starts, choices.sizes)
        return _answers(choices, options.analysis[row] == links.analysis[rows[reading[choice]]], fold.number)

    def _cut_answers(self, fold: _Fold) -> Answers:
        rows = self._segmented[self._links.counts(self._fold_of == fold.number)[self._segmented] > 0]
        choices, cuts = fold.memory.cuts.options(self._readings(rows), fold.memory.evidence.affixes)
        return _answers(
            choices, (cuts == np.repeat(self._links.cut[rows], choices.sizes, axis=0)).all(axis=1), fold.number
        )

    def _readings(self, rows: Ints) -> Readings:
        entry = self._links.entry[rows]
        return Readings(
            self._links.forms.take(rows), self._lexicon.headwords.take(entry), entry + 3, self._lexicon.pos[entry]
        )


def _answers(choices: Choices, is_right: Flags, fold: int) -> Answers:
    """Choices that lack the right option teach nothing."""
    choice, row = spans(choices.starts, choices.sizes)
    right, weight = np.zeros(len(choices.starts), np.int64), np.zeros(len(choices.starts), np.float32)
    right[choice[is_right]], weight[choice[is_right]] = (row - choices.starts[choice])[is_right], 1
    return Answers(choices, right, weight, fold)
