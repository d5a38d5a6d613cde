"""Morfette, as Black et al. (2014, section 4.1) describe it: a maximum entropy classifier picks an edit script.

The features are those of their table 2, in a conditional Markov model of order 2 with a beam of 5. It departs from
theirs in training by AdaGrad, and in weighing for each form only its own scripts and the commonest that apply.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np
from rapidfuzz.distance import Indel

from models_engine.common.storage import Arrays
from models_engine.linking.base import NEW_HEADWORD, Linker, State
from models_engine.linking.data import Candidate, Lexeme, Sentence, Survey
from models_engine.linking.inventory import Inventory
from models_engine.linking.memory import MemoryLinker
from models_engine.linking.ranker.arrays import Floats, Ints, bounds, columns, log_softmax, mix, ranks, spans
from models_engine.linking.ranker.linear import FOLDS, Answers, Choices, Linear
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.text import Text

_SCRIPTS_PER_FORM = 80
_CHARACTERS = 10
_BEAM = 5
_SENTENCES_AT_ONCE = 1000
_NO_VALUES = np.zeros(0)


class Edit(NamedTuple):
    place: int
    """Counted from the end of the word."""
    letter: str
    inserts: bool


Script = tuple[Edit, ...]


def edit_script(form: str, lemma: str) -> Script:
    """The fewest insertions and deletions. For mlk and mlk': insert ' at 0."""
    source, target = form[::-1], lemma[::-1]
    return tuple(
        Edit(edit.src_pos, target[edit.dest_pos], True)
        if edit.tag == "insert"
        else Edit(edit.src_pos, source[edit.src_pos], False)
        for edit in Indel.editops(source, target)
    )


def apply_script(script: Script, form: str) -> str:
    letters = list(form[::-1])
    for place, letter, inserts in reversed(script):
        letters[place : place + (not inserts)] = [letter] * inserts
    return "".join(reversed(letters))


class EditScriptLinker(Linker):
    name = "edit-script"

    def fit(
        self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = (), documents: Sequence[str] = ()
    ) -> Self:
        self._memory = MemoryLinker(self.folding).fit(sentences, dictionary)
        self._inventory = Inventory.collect(sentences, dictionary)
        text = Text.of(sentences, self.folding)
        words = np.flatnonzero(text.label >= 0)
        pairs = [(text.spelled[text.form[word]], text.labels[text.label[word]].lemma) for word in words]
        scripts = {pair: edit_script(*pair) for pair in dict.fromkeys(pairs)}
        self._scripts: list[Script] = list(dict.fromkeys([(), *dict(Counter(scripts.values()).most_common())]))
        numbers = {script: number for number, script in enumerate(self._scripts)}
        self._own: dict[str, list[int]] = defaultdict(list)
        for (form, _), script in scripts.items():
            self._own[form].append(numbers[script])

        lemmas = Strings.of([*(label.lemma for label in text.labels), ""]).hashes[text.label]
        options = _Options(text, self._scripts, self._own)
        choices = options.choices(words, text.neighbour(lemmas, -1)[words], text.neighbour(lemmas, -2)[words])
        wanted = text.form[words] << 32 | np.array([numbers[scripts[pair]] for pair in pairs], np.int64)
        right = np.searchsorted(options.form << 32 | options.script, wanted) - choices.starts
        # A form counts for about as much as a few of its occurrences, or the commonest would teach all.
        weight = (np.bincount(text.form)[text.form[words]] ** -0.3).astype(np.float32)
        self._linear = Linear.fit([Answers(choices, right, weight, FOLDS + 1)], _NO_VALUES, rate=0.3, epochs=3).final()
        return self

    def rank(
        self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None
    ) -> list[list[list[Candidate]]]:
        ranked = []
        for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
            part = sentences[start : start + _SENTENCES_AT_ONCE]
            words = iter(self._rank(Text.of(part, self.folding), limit) if any(part) else ())
            ranked += [[next(words) for _ in sentence] for sentence in part]
        return ranked

    def _rank(self, text: Text, limit: int) -> list[list[Candidate]]:
        options = _Options(text, self._scripts, self._own)
        history = self._decode(text, options)
        choices = options.choices(np.arange(len(text)), text.neighbour(history, -1), text.neighbour(history, -2))
        word, row, log_p = self._likeliest(choices, 2 * limit)
        lemmas: list[dict[str, float]] = [defaultdict(float) for _ in range(len(text))]
        for place, option, p in zip(word.tolist(), row.tolist(), np.exp(log_p).tolist(), strict=True):
            lemmas[place][options.lemma(option)] += p
        readings, ranked = cache(self._readings), []
        for form, probabilities in zip(text.form.tolist(), lemmas, strict=True):
            found = [(p * c.p, c) for lemma, p in probabilities.items() for c in readings(text.spelled[form], lemma)]
            found.sort(key=lambda pair: -pair[0])
            ranked.append([replace(candidate, p=min(p, 1.0)) for p, candidate in found[:limit]])
        return ranked

    def _decode(self, text: Text, options: "_Options") -> Ints:
        """The hash of each word's lemma on its sentence's best path. All sentences advance a word at a time."""
        word = np.unique(bounds(text.sentence, 0))[:-1]
        score, last, before = np.zeros(len(word)), np.zeros_like(word), np.zeros_like(word)
        origin, steps = np.arange(len(word)), []
        while len(word):
            path, row, log_p = self._likeliest(options.choices(word, last, before), _BEAM)
            rank = ranks(word[path], score[path] + log_p)
            path, row, log_p, rank = (column[rank < _BEAM] for column in (path, row, log_p, rank))
            word, score, before = word[path], score[path] + log_p, last[path]
            last = Strings.of([options.lemma(option) for option in row.tolist()]).hashes
            goes_on = options.remaining[word] > 0
            steps.append((word, last, origin[path], (rank == 0) & ~goes_on))
            origin = np.flatnonzero(goes_on)
            word, score, last, before = word[origin] + 1, score[origin], last[origin], before[origin]
        history, on_path = np.zeros(len(text), np.int64), np.zeros(0, np.int64)
        for word, lemma, origin, ends_best in reversed(steps):
            on_path = np.concatenate([on_path, np.flatnonzero(ends_best)])
            history[word[on_path]] = lemma[on_path]
            on_path = origin[on_path]
        return history

    def _likeliest(self, choices: Choices, count: int) -> tuple[Ints, Ints, Floats]:
        log_p = log_softmax(self._linear.scores(choices), choices.bounds)
        choice, row = spans(choices.starts, choices.sizes)
        kept = ranks(choice, log_p) < count
        return choice[kept], row[kept], log_p[kept]

    def _readings(self, form: str, lemma: str) -> list[Candidate]:
        """Morfette stops at a spelling. Homographs share its probability by how often the form was linked to each."""
        inventory = self._inventory
        remembered = {reading.entry: reading for reading in self._memory.recall(form) if reading.lemma == lemma}
        readings = [
            remembered.get(inventory.ids[number])
            or Candidate(inventory.ids[number], lemma, 0.0, "changes like other words", inventory.pos[number])
            for number in inventory.homographs(lemma)
        ] or [Candidate(None, lemma, 0.0, NEW_HEADWORD)]
        total = sum(reading.seen + 0.1 for reading in readings)
        return [replace(reading, p=(reading.seen + 0.1) / total) for reading in readings]

    def _state(self) -> State:
        state = {"memory": self._memory._state()[0], "scripts": self._scripts, "own": self._own}
        return state, {"hashed": self._linear.hashed, "weights": self._linear.weights}

    def _restore(self, meta: dict[str, Any], arrays: Arrays) -> None:
        self._memory = MemoryLinker(self.folding)
        self._memory._restore(meta["memory"], {})
        self._inventory = Inventory.from_json(meta["memory"]["inventory"])
        self._scripts = [tuple(Edit(*edit) for edit in script) for script in meta["scripts"]]
        self._own, self._linear = meta["own"], Linear(arrays["hashed"], arrays["weights"])


class _Options:
    """The scripts that each form of a text may take, and the features of table 2."""

    def __init__(self, text: Text, scripts: list[Script], own: dict[str, list[int]]) -> None:
        self._text, self._scripts = text, scripts
        forms, each = Strings.of(text.spelled), np.arange(len(text.spelled))
        pairs = [form << 32 | number for form, spelled in enumerate(text.spelled) for number in own.get(spelled, ())]
        found = np.unique(np.concatenate([np.array(pairs, np.int64), *_applicable(forms, scripts)]))
        self.form, self.script = found >> 32, found & 0xFFFFFFFF
        self._starts = bounds(self.form, len(forms))
        self.remaining = bounds(text.sentence, 0)[text.sentence + 1] - np.arange(len(text)) - 1
        self.lemma = cache(self._lemma)
        letters = [sorted(set(form))[:_CHARACTERS] for form in text.spelled]
        characters = [[ord(word[n]) if n < len(word) else -n for word in letters] for n in range(_CHARACTERS)]
        edges = [*(forms.head(each, n) for n in range(1, 6)), *(forms.tail(each, n) for n in range(1, 11))]
        self._features = columns([*characters, np.zeros_like(each), forms.hashes, forms.lengths, *edges], np.int32)

    def choices(self, words: Ints, last: Ints, before: Ints) -> Choices:
        """`last` and `before` are hashes of the two lemmas before each word."""
        form = self._text.form[words]
        local = columns([np.minimum(self.remaining[words], 2), last, mix(last, before)], np.int32)
        context = np.hstack([self._features[form], local])
        templates = np.array([(0, column, column * (column >= _CHARACTERS)) for column in range(context.shape[1])])
        keys, values = self.script.astype(np.int32).reshape(-1, 1), np.zeros((len(self.script), 0), np.float32)
        return Choices(self._starts[form], np.diff(self._starts)[form], keys, values, context, templates)

    def _lemma(self, option: int) -> str:
        form = self._text.spelled[self.form[option]]
        return apply_script(self._scripts[self.script[option]], form) or form


def _applicable(forms: Strings, scripts: list[Script]) -> list[Ints]:
    """Pairs of form and script, in one integer each. A script applies if the letters that it deletes are there."""

    @cache
    def having(place: int, letter: str) -> Ints:
        long_enough = np.flatnonzero(forms.lengths > place)
        rows: Ints = long_enough[forms.codes[forms.starts[long_enough + 1] - 1 - place] == ord(letter)]
        return rows

    taken, found = np.zeros(len(forms), np.int64), []
    for number, script in enumerate(scripts):
        deletions = [having(place, letter) for place, letter, inserts in script if not inserts]
        rows = deletions[0] if deletions else np.arange(len(forms))
        for others in deletions[1:]:
            rows = np.intersect1d(rows, others, assume_unique=True)
        rows = rows[(taken[rows] < _SCRIPTS_PER_FORM) & (forms.lengths[rows] >= (script[-1].place if script else 0))]
        taken[rows] += 1
        found.append(rows << 32 | number)
    return found
