"""Rank the senses of a word's entry by its sentence.

Each clue, such as the next word's entry, makes a sense likelier if its links have met that clue more than the entry's
others. A log-linear model learns how far to trust each kind of clue, which all entries share: one has too few links to
learn weights of its own. The words of a gloss get shared weights too, and a gloss is compared with those of the
neighbours (Lesk 1986). So a sense with no links can win.
"""

import math
import re
from collections import ChainMap, Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.data import Label, Lexeme, Sentence
from models_engine.linking.estimator import Estimator, LinkedWords, by_sentence, identity, passages
from models_engine.linking.lattice import ABSENT, Examples, Lattice, RandomField
from models_engine.linking.ranker.arrays import Floats, Ints, bounds, columns, mix, spans
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts

_WORD = re.compile(r"[^\W\d_]{3,}")
_FOLD = Folding()
_STEM = 6
"""Glosses are compared by so many letters of each word, which passes over most endings."""
_WINDOW, _REACH = 8, 4
"""So many words to each side give the subject, and so many are searched for the nearest content word."""
_FUNCTION_WORD, _FUNCTION_WORD_LINKS = 0.004, 10
"""An entry that makes up so much of the text, and has so many links, says little about its subject."""
_GLOSS_TRAITS = 3
_QUESTIONS_AT_ONCE = 20_000
_UNLINKED_SENSE = 0.3
"""Every sense starts from this much of a link."""
_CLUE_STRENGTH = 4.0
"""The senses that go with a clue start from those of the whole entry, as if from so many links."""
_CLOSE_CLUES = 25
_PRIOR = np.array([0.7, 0.0, 0.0, -0.3, 3.0, *[0.1] * _CLOSE_CLUES, 0.1])
"""For the values of `_Text.lattice`: links, none, one, place in the dictionary, gloss, close clues, and the window."""
_RATE, _EPOCHS, _DROPOUT = 0.035, 4, 0.4
"""Like `_CLUE_STRENGTH`, chosen by withholding each book of a training file in turn."""


class RankedSense(NamedTuple):
    sense: str
    p: float


@dataclass
class _Learned:
    glosses: dict[str, dict[str, str]]
    """For each entry, its senses in the dictionary's order. An entry that has none has its gloss under ""."""
    links: dict[str, dict[str, int]]
    uses: dict[str, int]
    """How many entries have each word in a gloss."""
    function_words: list[str]
    met: Counts
    """How often each clue has met each entry, and each sense."""
    field: RandomField


class SenseModel(Estimator):
    learned_class = _Learned
    _learned: _Learned

    def fit(self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = ()) -> Self:
        taught = [words for words in sentences if any(label and label.sense for _, label in words)]
        links = [(identity(label), label.sense if label else "") for words in taught for _, label in words]
        glosses = _glosses(dictionary)
        uses = Counter(word for senses in glosses.values() for word in _words(" ".join(senses.values())))
        tokens = Counter(entry for entry, _ in links)
        frequent = max(_FUNCTION_WORD * len(links), _FUNCTION_WORD_LINKS)
        function_words = [entry for entry, count in tokens.items() if count > frequent]
        untrained = RandomField.fit([], _PRIOR, rate=_RATE, epochs=1, dropout=0)
        unmet = Counts.of(np.zeros(0, np.int64))
        self._learned = learned = _Learned(glosses, _counted(links), dict(uses), function_words, unmet, untrained)
        asked = list(enumerate(label for words in taught for _, label in words))
        text, examples = _Text(taught, asked, self.folding, learned, {}), []
        has_sense = np.array([bool(sense) for _, sense in links], bool)
        linked = np.flatnonzero(has_sense & (text.sizes > 1))
        kind = np.array([text.kinds[links[word]] for word in linked.tolist()], int)
        met = text.meetings(text.observations(linked), kind)
        learned.met = Counts.of(met[met != 0])
        for passage in passages(text.words.sentence):
            others = met[~passage[linked]]
            elsewhere = _counted([links[word] for word in np.flatnonzero(~passage).tolist()])
            words, right = linked[passage[linked]], kind[passage[linked]]
            lattice = text.lattice(words, elsewhere, Counts.of(others[others != 0]))
            # With no dictionary to list it, a sense is not on offer before its first link.
            offered = np.bincount(lattice.place, lattice.kind == right[lattice.place]) > 0
            examples.append(Examples(lattice, (lattice.kind == right[lattice.place]) | ~offered[lattice.place]))
        learned.field = RandomField.fit(examples, _PRIOR, rate=_RATE, epochs=_EPOCHS, dropout=_DROPOUT)
        return self

    def rank(self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = ()) -> list[list[list[RankedSense]]]:
        """For each word, all the senses of the entry that its label names, best first. Its own sense is no evidence.

        `dictionary` holds any entries that are new or have changed since `fit`.
        """
        asked = list(enumerate(label for sentence in sentences for _, label in sentence))
        return by_sentence(self.rank_for(sentences, asked, dictionary), sentences)

    def rank_for(
        self,
        sentences: Sequence[Sentence],
        asked: Sequence[tuple[int, Label | None]],
        dictionary: Sequence[Lexeme] = (),
    ) -> list[list[RankedSense]]:
        """As `rank`, for pairs of a word's number in reading order and any entry that it might have."""
        learned, current = self._learned, _glosses(dictionary)
        text = _Text(sentences, asked, self.folding, learned, current)
        senses = [sense for _, sense in text.kinds]
        found: list[list[RankedSense]] = [[] for _ in asked]
        open_ = np.flatnonzero(text.sizes)
        for questions in np.array_split(open_, len(open_) // _QUESTIONS_AT_ONCE + 1):
            lattice = text.lattice(questions, learned.links, learned.met)
            p = learned.field.marginals(lattice) * text.on_offer[lattice.kind]
            order = np.lexsort((-(lattice.values @ _PRIOR), -p))
            rows = (column[order].tolist() for column in (questions[lattice.place], lattice.kind, p))
            for question, kind, share in zip(*rows, strict=True):
                found[question].append(RankedSense(senses[kind], min(share, 1.0)))
        return found


class _Text:
    """Sentences, and questions about them: a word, and an entry whose senses it may have."""

    def __init__(
        self,
        sentences: Sequence[Sentence],
        asked: Sequence[tuple[int, Label | None]],
        folding: Folding,
        learned: _Learned,
        current: dict[str, dict[str, str]],
    ) -> None:
        """Links may name senses that the dictionary does not list. Those of the `current` entries were deleted."""
        self.words = words = LinkedWords.of(sentences, folding)
        glosses = ChainMap(current, learned.glosses)
        self._glosses, self._uses, self._entries = glosses, learned.uses, len(learned.glosses)
        names: dict[str, int] = {}
        self._entry = np.array([names.setdefault(identity(label), len(names)) for _, label in words.readings], int)
        self._asked_entry = np.array([names.setdefault(identity(label), len(names)) for _, label in asked], int)
        self._asked_word = np.array([word for word, _ in asked], int)
        offered = [
            [s for s in glosses.get(name, {}) | ({} if name in current else learned.links.get(name, {})) if s]
            for name in names
        ]
        pairs = ((name, sense) for name, senses in zip(names, offered, strict=True) for sense in senses)
        self.kinds = {pair: number for number, pair in enumerate(pairs)}
        self._starts = np.cumsum([0, *map(len, offered)])
        self.sizes = np.diff(self._starts)[self._asked_entry]
        on_offer = [1 if any(glosses.get(name, ())) else _on_offer(learned.links.get(name, {})) for name in names]
        self.on_offer = np.repeat(on_offer, np.diff(self._starts))
        """For each kind, the probability that its entry's right sense is among those known."""
        self._gloss = [_words(glosses.get(name, {}).get(sense, "")) for name, sense in self.kinds]
        self._meaning = [_words(" ".join(glosses.get(name, {}).values())) for name in names]
        self._is_content = np.array([name not in learned.function_words for name in names], bool)[self._entry]
        usual = [max(links, key=links.__getitem__) for links in (learned.links.get(name, {"": 0}) for name in names)]
        self._usual_group = Strings.of([_group(sense) for sense in usual]).hashes[self._entry]
        lemmas = [label.lemma if label else "" for _, label in words.readings]
        # The last letter of a headword, and its capital, stand in for a part of speech.
        shapes = Strings.of([f"{lemma[:1].isupper()}{folding(lemma)[-1:]}" for lemma in lemmas]).hashes
        self._word_class = np.where(self._is_content, shapes, words.entries)
        # A gloss may quote examples in the language of the text.
        self._quoted = [_words(f"{form} {label.lemma if label else ''}") for form, label in words.readings]

    def meetings(self, seen: Ints, kind: Ints) -> Ints:
        """For each word, hashes of what is `seen` there with its entry, and with its sense `kind`; or 0."""
        senses = Strings.of([f"{entry} {sense}" for entry, sense in self.kinds])
        entries = Strings.of([entry for entry, _ in self.kinds])
        both = [mix(seen, names.hashes[kind, None], 1) * (seen != 0) for names in (entries, senses)]
        return np.stack(both, axis=1)

    def lattice(self, questions: Ints, links: Mapping[str, Mapping[str, int]], met: Counts) -> Lattice:
        """Each question is a sentence by itself."""
        words, entry = self._asked_word[questions], self._asked_entry[questions]
        word, kind = spans(self._starts[entry], np.diff(self._starts)[entry])
        counts = np.array([links.get(name, {}).get(sense, 0) for name, sense in self.kinds], float)
        listed = np.array([sense in self._glosses.get(name, {}) for name, sense in self.kinds], bool)
        known = listed[kind] | (counts[kind] > 0) | (np.bincount(word, counts[kind])[word] == 0)
        word, kind = word[known], kind[known]
        order = np.log1p(kind - self._starts[entry[word]]) * listed[kind]
        values = [np.log(counts[kind] + _UNLINKED_SENSE), counts[kind] == 0, counts[kind] == 1, order]
        values.append(self._overlap(words[word], kind))
        seen = self.observations(words)
        with_entry, with_sense = met[self.meetings(seen[word], kind)].transpose(1, 0, 2)
        started = counts[kind] + _UNLINKED_SENSE
        assumed = (_CLUE_STRENGTH * started / np.bincount(word, started)[word])[:, None]
        expected = with_entry * (counts[kind] / np.maximum(np.bincount(word, counts[kind]), 1)[word])[:, None]
        lift = np.log((with_sense + assumed) / (expected + assumed))
        values += [*lift[:, 1 : 1 + _CLOSE_CLUES].T, lift[:, 1 + _CLOSE_CLUES :].sum(axis=1) / 2]
        return Lattice(bounds(word, len(words)), word, word + 1, word, kind, columns(values), seen, self._traits())

    def _rarity(self, word: str) -> float:
        """From 0 for a word that is in every gloss to 1 for one that is in no other."""
        return 1 - math.log(max(self._uses.get(word, 0) - 1, 1)) / math.log(self._entries + 2)

    def _overlap(self, word: Ints, kind: Ints) -> Floats:
        """How much each sense's gloss has in common with the words around, and with their glosses."""
        overlap, rows = np.zeros(len(word)), np.flatnonzero(np.array([bool(g) for g in self._gloss], bool)[kind])
        numbers, distances = np.arange(len(self._entry)) + 1, [d for d in range(-_WINDOW, _WINDOW + 1) if d]
        asked, place = np.unique(word[rows], return_inverse=True)
        near = np.stack([self.words.neighbour(numbers, distance, asked) for distance in distances], axis=1) - 1
        near[self._entry[near] == self._entry[self.words.reading[asked], None]] = -1
        said = [quoted | self._meaning[entry] for quoted, entry in zip(self._quoted, self._entry.tolist(), strict=True)]
        around = [set().union(*(said[reading] for reading in readings if reading >= 0)) for readings in near.tolist()]
        for row, at, sense in zip(rows.tolist(), place.tolist(), kind[rows].tolist(), strict=True):
            gloss = self._gloss[sense]
            overlap[row] = math.fsum(self._rarity(shared) ** 2 for shared in gloss & around[at]) / len(gloss) ** 0.25
        return overlap

    def _traits(self) -> Ints:
        """The group that a sense's number puts it in ("2" for "2.1"), and its gloss's rarest words."""
        names = []
        for (_, sense), gloss in zip(self.kinds, self._gloss, strict=True):
            shared = sorted((w for w in gloss if self._uses.get(w, 0) > 1), key=lambda w: (self._uses[w], w))
            group = _group(sense)
            names += [group and f"{group}.", *(shared + [""] * _GLOSS_TRAITS)[:_GLOSS_TRAITS]]
        hashes = Strings.of(names).hashes.reshape(-1, 1 + _GLOSS_TRAITS)
        return np.where(hashes, mix(hashes, 0) >> 8 & 0xFFFFFF, ABSENT)

    def observations(self, words: Ints) -> Ints:
        """For each word a constant, the `_CLOSE_CLUES`, and the content words of its window."""
        text, each = self.words, np.arange(len(self._entry))
        key, entry = text.keys.hashes, np.where(text.entries, text.entries, text.keys.hashes)
        tail, word_class = text.keys.tail(each, 2), self._word_class

        def beside(of_reading: Ints, *distances: int) -> Ints:
            return mix(*(text.neighbour(of_reading, distance, words) for distance in distances), 1)

        def nearest(of_reading: Ints, step: int) -> Ints:
            """Of the nearest content word in one direction, past any articles and particles."""
            found = np.zeros(len(words), int)
            for distance in range(_REACH * step, 0, -step):
                value = text.neighbour(of_reading * self._is_content, distance, words)
                found = np.where(value, value, found)
            return found

        close = [
            np.ones(len(words), int),
            *(beside(key, distance) for distance in (-1, 0, 1)),
            *(beside(entry, distance) for distance in (-2, -1, 1, 2)),
            *(beside(entry, *distances) for distances in ((-2, -1), (-1, 1), (1, 2))),
            *(beside(tail, distance) for distance in (-1, 0, 1, 2)),
            beside(text.keys.tail(each, 1), 1),
            *(nearest(view, step) for view in (entry, self._usual_group) for step in (-1, 1)),
            *(beside(word_class, *distances) for distances in ((-1,), (1,), (-1, 1))),
            beside(text.forms.hashes, 0),
            beside(self._usual_group, 1),
            beside(self._usual_group, -1),
        ]
        content = entry * self._is_content
        bag = np.sort([text.neighbour(content, d, words) for d in range(-_WINDOW, _WINDOW + 1) if d], axis=0)
        bag[1:][bag[1:] == bag[:-1]] = 0
        return columns([*(mix(column, number + 1) for number, column in enumerate(close)), *bag], np.int32)


def _glosses(dictionary: Sequence[Lexeme]) -> dict[str, dict[str, str]]:
    return {lexeme.id: dict(lexeme.senses) or {"": lexeme.gloss} for lexeme in dictionary}


def _on_offer(links: Mapping[str, int]) -> float:
    """Where no dictionary lists the senses, the next is new about as often as one has been linked once (Good 1953)."""
    return 1 - sum(count == 1 for count in links.values()) / (sum(links.values()) + _CLUE_STRENGTH)


def _group(sense: str) -> str:
    return sense.rpartition(".")[0]


def _words(gloss: str) -> set[str]:
    return {word[:_STEM] for word in _WORD.findall(_FOLD(gloss))}


def _counted(links: Sequence[tuple[str, str]]) -> dict[str, dict[str, int]]:
    counts: dict[str, dict[str, int]] = defaultdict(dict)
    for (entry, sense), count in Counter(links).items():
        if sense:
            counts[entry][sense] = count
    return dict(counts)
