"""Replay a corpus with the workbench: a queue of forms, review by form, and accepting the sure ones unseen."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from models_engine.evaluation.annotator import SHOWN, Annotator, Effort, stored
from models_engine.evaluation.measure import is_right
from models_engine.evaluation.replay import Replay
from models_engine.linking import Linker
from models_engine.linking.data import Candidate, Label, Lexeme, Sentence, Word

_FIRST_FORMS = 20
"""Forms reviewed before the first model. The number trebles with each model after it."""
_SCREEN = 20
_PATIENCE = 40
"""After so many right lines in a row, the annotator accepts the rest of a group unread."""
_SAMPLE, _TOLERATED, _WORTH_A_SAMPLE = 50, 1, 250
_DIALOGUE_KEYS = 3


def link_with_tools(
    new_linker: Callable[[], Linker],
    sentences: Sequence[Sentence],
    dictionary: Sequence[Lexeme] = (),
    sure: float = 0.99,
    on_training: Callable[[int], None] = lambda links: None,
    replay: Replay | None = None,
) -> Effort:
    replay = replay or Replay()
    bench, forms = _Workbench(sentences, replay.dictionary(dictionary), replay), _FIRST_FORMS
    while bench.open_words():
        on_training(replay.earlier_links + len(bench.links))
        bench.retrain(new_linker())
        bench.accept_sure(sure)
        for words in bench.queue()[:forms]:
            bench.review(words)
        forms *= 3
    return bench.finish()


class _Workbench:
    def __init__(self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme], replay: Replay) -> None:
        self._sentences, self._replay = sentences, replay
        self._words = [word for sentence in sentences for word in sentence]
        self._gold = {place: word.label for place, word in enumerate(self._words) if word.label}
        self._annotator, self._effort = Annotator(dictionary), Effort(words=len(self._gold))
        self._random = random.Random(0)
        self._ranked: list[list[Candidate]] = []
        self.links: dict[int, Label] = {}
        self._unseen: dict[int, Candidate] = {}
        """Accepted by confidence. These never train a model."""

    def open_words(self) -> list[int]:
        return [place for place in self._gold if place not in self.links and place not in self._unseen]

    def retrain(self, linker: Linker) -> None:
        places = iter(range(len(self._words)))
        text = [[Word(word.form, self.links.get(next(places))) for word in words] for words in self._sentences]
        self._replay.fit(linker, text, self._annotator.dictionary)
        self._ranked = [candidates for sentence in self._replay.rank(linker, text, SHOWN) for candidates in sentence]
        self._unseen = {place: old for place, old in self._unseen.items() if old.entry == self._ranked[place][0].entry}

    def accept_sure(self, threshold: float) -> None:
        firsts = {place: self._ranked[place][0] for place in self.open_words()}
        sure = {place: first for place, first in firsts.items() if first.p >= threshold and first.entry}
        if len(sure) < _WORTH_A_SAMPLE:
            return
        sample = self._random.sample(list(sure), _SAMPLE)
        self._effort.keystrokes += _DIALOGUE_KEYS
        self._effort.read += len(sample)
        errors = sum(not is_right(sure.pop(place), self._gold[place]) for place in sample)
        for place in sample:
            self._decide([place], self._gold[place])
        if errors <= _TOLERATED:
            self._unseen |= sure

    def queue(self) -> list[list[int]]:
        """The open words of each form, the form with most first."""
        by_form = defaultdict(list)
        for place in self.open_words():
            by_form[self._words[place].form].append(place)
        return sorted(by_form.values(), key=len, reverse=True)

    def review(self, words: list[int]) -> None:
        groups = defaultdict(list)
        for place in sorted(words, key=lambda place: self._ranked[place][0].p):
            groups[self._ranked[place][0].entry or self._ranked[place][0].lemma].append(place)
        self._effort.keystrokes += 1
        for group in groups.values():
            self._review_group(group)

    def _review_group(self, group: list[int]) -> None:
        readings = [stored(self._gold[place]).entry for place in group]
        usual = Counter(readings[:_PATIENCE]).most_common(1)[0][0]
        exceptions, read, run = [], 0, 0
        while read < len(group) and run < _PATIENCE:
            run = run + 1 if readings[read] == usual else 0
            if not run:
                exceptions.append(group[read])
            read += 1
        self._effort.read += read
        # A key for each further screen; and for each exception, one to reach it and one to pull it out.
        self._effort.keystrokes += (read - 1) // _SCREEN + 2 * len(exceptions)
        pulled_out = defaultdict(list)
        for place in exceptions:
            pulled_out[stored(self._gold[place]).entry].append(place)
        for alike in pulled_out.values():
            self._decide(alike, self._gold[alike[0]])
        self._decide([place for place in group if place not in self.links], self._gold[group[readings.index(usual)]])

    def _decide(self, words: list[int], label: Label) -> None:
        """One decision gives all the words one entry, and the tags and segmentation of the first."""
        self._annotator.choose(label, self._ranked[words[0]], self._effort)
        self.links |= dict.fromkeys(words, stored(label))

    def finish(self) -> Effort:
        self._effort.wrong = sum(label.entry != stored(self._gold[place]).entry for place, label in self.links.items())
        self._effort.wrong += sum(not is_right(first, self._gold[place]) for place, first in self._unseen.items())
        return self._effort
