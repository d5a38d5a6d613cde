"""Train the hybrid.

Every stage learns from words that are described by the other folds' links alone. Otherwise no training word would
ever be new, and the ranker would learn to trust memory and nothing else.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from operator import call

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.cold.advice import cold_prior
from models_engine.linking.cold.model import ColdStart
from models_engine.linking.data import OutOfFold
from models_engine.linking.ranker.advisers import Advisers
from models_engine.linking.ranker.alignment import align
from models_engine.linking.ranker.analysis import CUT_PRIOR, TAG_PRIOR, Analyses, Cuts, Readings, cut_clues, tag_clues
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct, spans
from models_engine.linking.ranker.context import CONTEXT_PRIOR, Company, context_choices
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.features import PRIOR
from models_engine.linking.ranker.folds import Questions
from models_engine.linking.ranker.holdout import Holdout
from models_engine.linking.ranker.lexicon import Material, identity_of
from models_engine.linking.ranker.linear import Answers, Choices, Linear
from models_engine.linking.ranker.model import Described, Memory, Model, batches
from models_engine.linking.ranker.points import POINTS_PRIOR, Pointed, Points, Subjects, without_points
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.stacking import RankedFold, learn_networks, profile_range
from models_engine.linking.ranker.surroundings import Surroundings
from models_engine.linking.ranker.text import Forms
from models_engine.linking.ranker.threads import both, side_by_side
from models_engine.linking.ranker.trees import load_booster
from models_engine.linking.ranker.weighing import Finish
from models_engine.linking.ranker.works import NO_WORK, Works, work_of

LEAST_LINKS = 30
"""With fewer, the counts are used with the prior weights."""
_PRIOR_CAUTION = 0.65
"""Untrained scores are scaled by this, as prior weights are right less often than they claim."""
_MOST_FORMS = 6000
"""The ranker by spelling learns from so many forms of each fold, which bounds its memory."""
_LEAST_STEPS, _LEAST_EPOCHS, _MOST_EPOCHS = 20_000, 3, 8
"""For the ranker by spelling, which needs more passes over few examples."""
_SPELLING_RATE, _CONTEXT_RATE, _TAG_RATE, _CUT_RATE = 0.12, 0.08, 0.15, 0.2
"""AdaGrad's learning rates, chosen on held-out parts of training files."""
_MOST_COMPANY = 250_000
"""The neighbours of so many links are counted, which bounds the model's size."""


@dataclass
class _Fold:
    number: int
    questions: Questions
    memory: Memory
    forms: Forms


class Trainer:
    """Fits the stages in turn, each on what the one before made of the withheld words."""

    def __init__(
        self,
        material: Material,
        folding: Folding,
        advisers: Collection[str],
        documents: Sequence[str] = (),
        cold: ColdStart | None = None,
    ) -> None:
        """`documents` names the document of each sentence."""
        numbers = {name: number for number, name in enumerate(dict.fromkeys(documents))}
        document = np.array([numbers[name] for name in documents] or [0]).take(material.text.sentence, mode="clip")
        self._document = np.array([work_of(name) for name in numbers] or [work_of("")])[document]
        self.holdout = Holdout.of(material, document)
        self._advisers = Advisers(material, advisers, self.holdout.fold, self.holdout.home)
        self._material, self._folding, self._cold = material, folding, cold
        self._text, self._lexicon, self._links = material.text, material.lexicon, material.links
        links, lexicon = self._links, self._lexicon
        each, pos = np.arange(len(links.entry)), lexicon.pos[links.entry]
        change = align(links.forms.keys, each, lexicon.headwords.keys, links.entry)
        self._grammar = lexicon.grammar(links.analysis, pos, change.start, change.end)
        self._tag_clues = tag_clues(links.forms, each, identity_of(links.entry), pos, change.start, change.end)
        self._subjects = Subjects(identity_of(links.entry), pos, change.start, change.end)
        self._segmented = np.flatnonzero(links.cut[:, 0] >= 0)
        readings = self._readings(self._segmented)
        self._cut_clues = cut_clues(readings, np.arange(len(self._segmented)), links.cut[self._segmented])[0]

    def train(self) -> tuple[Model, OutOfFold | None]:
        everything, links = np.ones(len(self._text), bool), int(np.count_nonzero(self._links.of_word >= 0))
        memory = self._remember(everything, unread=np.zeros(0, np.int64))
        names = memory.describe(Forms.empty(), np.array([-1]), self._lexicon, self._folding).features.names
        prior = np.array([PRIOR.get(name, 0.0) for name in names])
        if self._cold:
            prior = cold_prior(names, prior, will_train=links >= LEAST_LINKS)
        if links < LEAST_LINKS:
            caution = 1 if self._cold else _PRIOR_CAUTION
            by_spelling, in_context, tagger, cutter = map(
                Linear.untrained, (prior, CONTEXT_PRIOR * caution, TAG_PRIOR, CUT_PRIOR)
            )
            return Model(self._lexicon, memory, None, by_spelling, in_context, None, tagger, cutter), None

        folds = side_by_side(self._fold, np.unique(self.holdout.fold).tolist())
        by_spelling, shortlists = self._learn_spelling(folds, prior)
        around, answers = self._put_in_context(folds, shortlists)
        in_context, tagger, cutter = side_by_side(
            call,
            [
                lambda: Linear.fit(answers, CONTEXT_PRIOR, rate=_CONTEXT_RATE, epochs=3),
                lambda: Linear.fit(
                    [self._tag_answers(f, around) for f in folds], TAG_PRIOR, rate=_TAG_RATE, epochs=2
                ).final(),
                lambda: Linear.fit([self._cut_answers(f) for f in folds], CUT_PRIOR, rate=_CUT_RATE, epochs=3).final(),
            ],
        )
        ranked = [
            self._ranked(fold, rows, given, around, in_context)
            for fold, rows, given in zip(folds, shortlists, answers, strict=True)
        ]
        finish = Finish(profile_range(ranked), POINTS_PRIOR, links, self._lexicon.has_dictionary)
        networks, out_of_fold = learn_networks(ranked, self._lexicon.inventory, self.holdout.fold, 0.0, finish)
        stages = (self._company(around, everything), by_spelling, in_context.final(), networks, tagger, cutter)
        works = self._works(self._document, everything)
        return Model(self._lexicon, memory, *stages, works=works, finish=finish), out_of_fold

    def _remember(self, words: Flags, unread: Ints) -> Memory:
        counts = self._links.counts(words)
        evidence = Evidence.gather(self._material, counts, unread)
        return Memory(
            evidence,
            replace(self._advisers.advice(counts, evidence.known), cold=self._cold),
            Analyses.learn(self._material, self._tag_clues, counts),
            Cuts.learn(self._cut_clues, counts[self._segmented]),
            self._points(counts, evidence.available),
        )

    def _points(self, counts: Floats, available: Flags) -> Points | None:
        """A pointed headword or listed form counts as one link."""
        written, lexicon = self._material.written, self._lexicon
        if written is None:
            return None
        spelled = written.links + written.headwords
        words = Pointed(spelled, without_points(spelled, self._folding))
        entries = np.arange(len(available))
        headwords = Subjects(identity_of(entries), lexicon.pos, 0 * entries, 0 * entries)
        subjects = Subjects(*map(np.concatenate, zip(self._subjects, headwords, strict=True)))
        links = np.concatenate([counts + self._links.listed, available])
        return Points.learn(words, subjects, links, self._folding) if words.has_points.any() else None

    def _fold(self, number: int) -> _Fold:
        holdout = self.holdout
        questions = Questions.of(self._material, holdout.fold, holdout.weight, number, holdout.home)
        memory = self._remember(holdout.visible(number), unread=questions.hidden)
        return _Fold(number, questions, memory, self._text.forms.take(questions.form))

    def _ranked(
        self, fold: _Fold, shortlist: Shortlist, answers: Answers, around: Surroundings, in_context: Linear
    ) -> RankedFold:
        questions, evidence, visible = fold.questions, fold.memory.evidence, self.holdout.visible(fold.number)
        work = self.holdout.work + NO_WORK + 1
        lacking = (questions.hidden[questions.asked] >= 0) | ~np.append(evidence.available, True)[questions.entry]
        points = None
        if fold.memory.points and self._material.written:
            words = Pointed(self._material.written.text.take(questions.form), fold.forms.raw)
            points = partial(fold.memory.point_values, words, shortlist, self._folding)
        return RankedFold(
            questions,
            shortlist,
            answers,
            around,
            in_context,
            partial(self._company, around, visible),
            evidence,
            self._works(work, visible),
            work[questions.words],
            self.holdout.far[questions.words],
            lacking & self._lexicon.has_dictionary,
            points,
        )

    def _works(self, work: Ints, words: Flags) -> Works:
        words = words & (self._links.of_word >= 0)
        rows = self._links.of_word[words]
        keys, identity = self._links.forms.keys.hashes[rows], self._subjects.identity[rows]
        return Works.learn(work[words], self.holdout.home[words], keys, identity)

    def _learn_spelling(self, folds: list[_Fold], prior: Floats) -> tuple[Linear, list[Shortlist]]:
        def described(fold: _Fold) -> Iterator[Described]:
            for rows in batches(len(fold.forms), _MOST_FORMS):
                yield fold.memory.describe(
                    fold.forms.take(rows), fold.questions.hidden[rows], self._lexicon, self._folding
                )

        streams = [described(fold) for fold in folds]
        firsts = side_by_side(next, streams)
        answers = [self._spelling_answers(fold, first) for fold, first in zip(folds, firsts, strict=True)]
        examples = sum(len(part.right) for part in answers)
        epochs = min(max(_LEAST_STEPS // examples, _LEAST_EPOCHS), _MOST_EPOCHS)
        # This takes one core, so the other may as well load what so many examples are sure to need.
        fit = partial(Linear.fit, answers, prior, _SPELLING_RATE, epochs)
        linear = both(fit, load_booster)[0] if examples > _LEAST_STEPS else fit()
        del answers, fit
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
        home = self.holdout.home[questions.words[words[first]]]
        return Answers(choices, right, weight.astype(np.float32), fold.number, home)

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
            answers.append(Answers(choices, right, questions.weight, fold.number, self.holdout.home[questions.words]))
        return around, answers

    def _company(self, around: Surroundings, visible: Flags) -> Company:
        linked = np.flatnonzero(self._links.of_word >= 0)
        words = linked[:: len(linked) // _MOST_COMPANY + 1]
        words = words[visible[words]]
        rows = self._links.of_word[words]
        return Company.learn(
            around, words, identity_of(self._links.entry[rows]), *(hashes[rows] for hashes in self._grammar)
        )

    def _tag_answers(self, fold: _Fold, around: Surroundings) -> Answers:
        links, words = self._links, fold.questions.words[: fold.questions.real]
        words = words[(links.of_word[words] >= 0) & (links.analysis[links.of_word[words]] > 0)]
        rows, reading = np.unique(links.of_word[words], return_inverse=True)
        hashes = self._lexicon.analysis_hashes
        options = fold.memory.analyses.options(self._tag_clues[rows], identity_of(links.entry[rows]), hashes)
        choices = options.choices(reading, words, around)
        choice, row = spans(choices.starts, choices.sizes)
        return _answers(choices, options.analysis[row] == links.analysis[rows[reading[choice]]], fold.number)

    def _cut_answers(self, fold: _Fold) -> Answers:
        rows = self._segmented[self._links.counts(self.holdout.fold == fold.number)[self._segmented] > 0]
        choices, cuts = fold.memory.cuts.options(self._readings(rows), fold.memory.evidence.affixes)
        return _answers(
            choices, (cuts == np.repeat(self._links.cut[rows], choices.sizes, axis=0)).all(axis=1), fold.number
        )

    def _readings(self, rows: Ints) -> Readings:
        entry = self._links.entry[rows]
        return Readings(
            self._links.forms.take(rows),
            self._lexicon.headwords.take(entry),
            identity_of(entry),
            self._lexicon.pos[entry],
        )


def _answers(choices: Choices, is_right: Flags, fold: int) -> Answers:
    """Choices that lack the right option teach nothing."""
    choice, row = spans(choices.starts, choices.sizes)
    right, weight = np.zeros(len(choices.starts), np.int64), np.zeros(len(choices.starts), np.float32)
    right[choice[is_right]], weight[choice[is_right]] = (row - choices.starts[choice])[is_right], 1
    return Answers(choices, right, weight, fold)
