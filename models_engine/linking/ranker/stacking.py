"""Train the last stage on what the earlier ones made of each fold, and keep what it makes of the fold in turn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from models_engine.common.conditional_logit import fit_conditional_logit
from models_engine.linking.data import Guesses, OutOfFold
from models_engine.linking.inventory import Inventory
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct, mix, spans
from models_engine.linking.ranker.context import Company, capital_values, network_inputs, option_inputs
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.folds import Questions
from models_engine.linking.ranker.linear import FOLDS, Answers, Linear
from models_engine.linking.ranker.model import batches, standings
from models_engine.linking.ranker.network import Examples, Networks
from models_engine.linking.ranker.points import POINTS_PRIOR, with_log_p
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.support import ProfileRange, Support
from models_engine.linking.ranker.surroundings import Surroundings
from models_engine.linking.ranker.threads import both, cached_property, side_by_side
from models_engine.linking.ranker.trees import Trees, load_booster
from models_engine.linking.ranker.weighing import Finish, Options
from models_engine.linking.ranker.works import NO_WORK, Works

_SETTLED_LOG_P, _SETTLED_SHARE = -0.002, 0.15
"""Most words are never in doubt, and this share of them stands for the rest."""
_NEWCOMER_DRAWS = 2
"""Words whose entry may be lacking are few and hard, so each is drawn in so many scenarios."""
_MOST_EXAMPLES, _FEW_EXAMPLES = 70_000, 8000
"""The first bounds time and memory, however large the corpus."""
_NETWORKS, _NETWORKS_IF_FEW = 3, 6
"""With few examples networks differ more, and are quick to train."""
_STEPS, _JUDGE_STEPS = 1100, 600
"""Longer training learns the forms of the works at hand by heart, and does worse on the next."""
_TREES, _FEWEST_FOR_TREES = 90, 1000
"""From fewer examples trees learn little, and are not worth importing scikit-learn for."""
_FULL_WEIGHT_WORDS, _REPETITION_DISCOUNT = 3, 0.7
"""Beyond so many words, a rare form's weight grows slowly: a name that fills a book is one example, not hundreds."""
_LINKS_OF_A_COMMON_FORM = 10
"""Each time a form has so many more links, that allowance is given again: its repetitions teach about context."""
_MOST_POINTED_WORDS, _LEAST_POINTED_LOG_P, _POINTS_L2 = 100_000, -10.0, 5.0
"""The words and options that the weights of `Points` are fitted on, and how firmly those keep to their prior."""
_WORDS_AT_ONCE = 4000


@dataclass
class RankedFold:
    """One fold's words, as the linear stages rank them without that fold's links."""

    questions: Questions
    shortlist: Shortlist
    answers: Answers
    around: Surroundings
    in_context: Linear
    company: Callable[[], Company]
    """Counts the other folds. The result is large, so it is made when it is needed."""
    evidence: Evidence
    works: Works
    work: Ints
    """Like `far` and `lacking`, a value for each question. This is the hash of its work."""
    far: Flags
    lacking: Flags
    """A dictionary is in use, and has no entry for the word."""
    points: Callable[[Ints], Floats] | None
    """The `Points` values of rows of the shortlist, if any word has points."""

    @cached_property
    def scores(self) -> Floats:
        return self.in_context.scores(self.answers.choices, self.answers.fold)

    def options(self, chosen: Ints) -> Options:
        choices = self.answers.choices
        places = spans(choices.bounds[chosen], choices.sizes[chosen])[1]
        return Options.of(self.shortlist, choices.take(chosen), self.scores[places])

    def right(self, chosen: Ints, options: Options) -> Ints:
        """The right one of each word's options. Where the word needs an entry, any new headword is better than none."""
        right = options.starts[:-1] + self.answers.right[chosen]
        return np.where(self.lacking[chosen] & options.is_nothing[right], options.best_new(options.log_p), right)

    @cached_property
    def documents(self) -> Ints:
        """For each real word, the document that it is surveyed in: its work; or all the fold's passages, as -1."""
        return np.where(self.far, np.unique(self.work, return_inverse=True)[1], -1)[: self.questions.real]

    @cached_property
    def surveys(self) -> list[dict[int, Support]]:
        """For each scenario, by document."""

        def survey(asked: Ints) -> Support:
            forms, counts = np.unique(self.questions.asked[asked], return_counts=True)
            return Support.of(self.shortlist.take(forms), counts)

        scenarios, documents = self.questions.scenarios, np.unique(self.documents).tolist()
        if (scenarios == scenarios[0]).all():
            scenarios = scenarios[:1]
        return [{number: survey(asked[self.documents == number]) for number in documents} for asked in scenarios]

    @cached_property
    def _counted(self) -> tuple[Ints, Floats]:
        """Where the contenders of each question start, and their `Company` features."""
        options = self.options(np.arange(len(self.questions.words)))
        word, row = options.word[options.contenders], options.row[options.contenders]
        values = self.company().of_options(self.around, self.questions.words, word, row, self.shortlist)
        return options.contender_starts, values.astype(np.float16)

    def inputs(self, scenario: int, words: Ints, named: Flags, profiles: ProfileRange) -> tuple[Options, Floats]:
        """For some real words in one scenario. Those that are not `named` are ranked as if of an unknown work."""
        chosen = self.questions.scenarios[scenario, words]
        options, (starts, company) = self.options(chosen), self._counted
        word, row = options.word[options.contenders], options.row[options.contenders]
        document, parts = self.documents[words][word], []
        for number, support in self.surveys[scenario].items():
            parts.append(support.values(self.shortlist, row[document == number], self.evidence, profiles))
        surveyed = np.concatenate(parts)[np.argsort(np.argsort(document, kind="stable"))]
        own = self.works.values(self.shortlist, row, np.where(named, self.work[chosen], NO_WORK)[word])
        counted = company[spans(starts[chosen], np.diff(starts)[chosen])[1]]
        capitals = capital_values(self.around, self.questions.words[chosen][word], row, self.shortlist)
        return options, option_inputs(self.shortlist, row, options.contender_log_p, counted, capitals, surveyed, own)

    def judged(self, words: Ints, judge: Networks | None, profiles: ProfileRange) -> tuple[Options, Floats]:
        """For some real words, with the dictionary as it was imported: what `judge` adds to each contender's score."""
        options, inputs = self.inputs(0, words, np.ones(len(words), bool), profiles)
        return options, judge(inputs) if judge else np.zeros(len(inputs), np.float32)

    def sample(self, profiles: ProfileRange | None = None) -> Examples | None:
        """Training examples from every scenario, weighted so that they stand for all the fold's words."""
        questions, random = self.questions, np.random.default_rng(self.answers.fold)
        every = np.arange(len(questions.words))
        options = self.options(every)
        share = np.where(options.log_p[self.right(every, options)] > _SETTLED_LOG_P, _SETTLED_SHARE, 1)
        word = np.searchsorted(questions.words[: questions.real], questions.words)
        weight, scenarios = np.bincount(word, questions.weight) * self._repetition_weights(), len(self.surveys)
        draws = np.where(np.bincount(word) > 1, min(_NEWCOMER_DRAWS, scenarios), 1) * np.minimum(weight, 1)
        shares = share[questions.scenarios[:scenarios]] * draws / scenarios
        thinning = min(1, _MOST_EXAMPLES / FOLDS / max(shares.sum(), 1))
        lot, parts = random.random(questions.real), []
        for scenario, drawn in enumerate(shares):
            # One lot serves all scenarios in turn, so that no word is drawn more often than is its due.
            words = np.flatnonzero((lot + scenario / scenarios) % 1 < drawn * thinning)
            if len(words):
                # A work's first pages are often linked under another title, or were inherited.
                named = random.random(len(words)) < 0.5
                options, inputs = self.inputs(scenario, words, named, profiles or profile_range([self]))
                right = options.stand_in[self.right(questions.scenarios[scenario, words], options)]
                starts, stands_for = options.contender_starts, weight[words] / drawn[words] / scenarios
                columns = options.contender_log_p, starts, right - starts[:-1], stands_for.astype(np.float32)
                parts.append(Examples(inputs, *columns))
        return Examples.joined(parts) if parts else None

    def _repetition_weights(self) -> Floats:
        first_row = self.shortlist.starts[self.questions.asked[: self.questions.real]]
        place = distinct(mix(self.shortlist.key[first_row], self.documents))[1]
        allowed = _FULL_WEIGHT_WORDS * (1 + self.shortlist.key_total[first_row] / _LINKS_OF_A_COMMON_FORM)
        weights: Floats = np.minimum(allowed / np.bincount(place)[place], 1) ** _REPETITION_DISCOUNT
        return weights

    def lessons(self, chosen: Ints, weight: Floats, company: Company) -> Examples:
        """The `chosen` questions with all their options, and without the evidence of their document."""
        choices, log_p = self.answers.choices.take(chosen), self.options(chosen).log_p
        counted = company.values(self.around, self.questions.words[chosen], choices, self.shortlist)
        inputs = network_inputs(self.shortlist, choices, log_p, counted)
        return Examples(inputs, log_p, choices.bounds, self.answers.right[chosen], weight)


def profile_range(folds: Sequence[RankedFold]) -> ProfileRange:
    surveys = side_by_side(lambda fold: fold.surveys, folds)
    return ProfileRange.of([support for fold in surveys for scenario in fold for support in scenario.values()])


def _point_weights(folds: Sequence[RankedFold], judges: Sequence[Networks | None], profiles: ProfileRange) -> Floats:
    """How far to trust each measure of `Points`, beside what the networks say without them."""
    features, sizes, targets = [], [], []
    for place, fold in enumerate(folds):
        words = np.flatnonzero(fold.questions.entry[: fold.questions.real] >= 0)
        words = words[:: len(words) * FOLDS // _MOST_POINTED_WORDS + 1]
        if fold.points and len(words):
            options, corrections = fold.judged(words, judges[place % 2], profiles)
            log_p, points = options.corrected(corrections), fold.points(options.row)
            is_right = np.bincount(fold.right(fold.questions.scenarios[0, words], options), minlength=len(log_p))
            kept = (points[:, 0] > 0) & ((log_p > _LEAST_POINTED_LOG_P) | (is_right > 0))
            features.append(with_log_p(points, log_p)[kept])
            sizes.append(np.unique(options.word[kept], return_counts=True)[1])
            targets.append(is_right[kept])
    if not sum(map(len, sizes)):
        return POINTS_PRIOR
    return fit_conditional_logit(*map(np.concatenate, (features, sizes, targets)), prior=POINTS_PRIOR, l2=_POINTS_L2)


def learn_networks(
    folds: Sequence[RankedFold], inventory: Inventory, fold_of: Ints, lacking: float, finish: Finish | None = None
) -> tuple[Networks | None, OutOfFold]:
    """The networks to keep learn from every fold. To judge the even folds, another learns from the odd, and so back.

    `finish` gets its trees and its weights for points. If none is given, `lacking` above 0 means a dictionary.
    """
    finish = finish or Finish(profile_range(folds), POINTS_PRIOR, len(fold_of), one_new_entry=lacking > 0)
    samples = side_by_side(lambda fold: fold.sample(finish.profiles), folds)

    examples = _joined(samples)
    size = len(examples.right) if examples else 0

    def grow_trees() -> Trees | None:
        return Trees.fit(examples, _TREES) if examples and size >= _FEWEST_FOR_TREES else None

    def train_judge(half: int) -> Networks | None:
        others = _joined(samples[1 - half :: 2])
        return Networks.fit(others, 1, _JUDGE_STEPS) if others else None

    def train_networks() -> tuple[Networks | None, OutOfFold]:
        judges = side_by_side(train_judge, (0, 1))
        samples.clear()
        count = _NETWORKS_IF_FEW if size < _FEW_EXAMPLES else _NETWORKS
        networks = Networks.fit(examples, count, _STEPS) if examples else None
        finish.point_weights = _point_weights(folds, judges, finish.profiles)
        return networks, _out_of_fold(folds, judges, inventory, fold_of, finish)

    if size >= _FEWEST_FOR_TREES:
        load_booster()  # Only what is loaded can be limited.
    # The matrices are too small for BLAS to gain from its own threads, and OpenMP's would spin beside the networks.
    with threadpool_limits(1):
        finish.trees, trained = both(grow_trees, train_networks)
    return trained


def _joined(samples: Sequence[Examples | None]) -> Examples | None:
    return Examples.joined([part for part in samples if part]) if any(samples) else None


def _out_of_fold(
    folds: Sequence[RankedFold], judges: Sequence[Networks | None], inventory: Inventory, fold_of: Ints, finish: Finish
) -> OutOfFold:
    """With the dictionary as it was imported: a word whose entry was made for its fold is right to get a new one."""
    size = len(fold_of)
    guess, label_rank = np.zeros(size, np.int32), np.zeros(size, np.int8)
    guess_p, label_p = np.zeros(size, np.float32), np.zeros(size, np.float32)
    new_headwords = np.full(size, None, object)

    def judge_fold(place: int) -> None:
        fold, judge = folds[place], judges[place % 2]
        shortlist = fold.shortlist
        for part in batches(fold.questions.real, _WORDS_AT_ONCE):
            chosen, words = fold.questions.scenarios[0, part], fold.questions.words[part]
            options, corrections = fold.judged(part, judge, finish.profiles)
            log_p = finish(options, corrections, fold.points(options.row) if fold.points else None)
            _, row, rank = standings(shortlist, fold.answers.choices.take(chosen), log_p)
            right = np.where(fold.lacking[chosen], options.best_new(log_p), fold.right(chosen, options))
            offered, first = ~options.is_nothing[right], row[rank == 0]
            label_rank[words] = np.minimum(rank[right] + 1, np.iinfo(np.int8).max) * offered
            label_p[words] = np.exp(log_p[right]) * offered
            guess[words], guess_p[words] = shortlist.entry[first], np.exp(log_p[rank == 0])
            new_headwords[words] = shortlist.headword[first]

    side_by_side(judge_fold, range(len(folds)))
    new = np.flatnonzero(guess >= len(inventory))
    guess[new] = len(inventory) + np.arange(len(new))
    ids, lemmas = [*inventory.ids, *[None] * len(new)], [*inventory.headwords, *new_headwords[new]]
    return OutOfFold(Guesses(ids, lemmas, guess, guess_p), fold_of.astype(np.int8), label_rank, label_p)
