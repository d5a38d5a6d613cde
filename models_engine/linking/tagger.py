"""Rank the whole analyses of a word, given its entry and its sentence.

The analyses that went with similar words are the options, and a random field over the sentence chooses among them.
"""

from collections import ChainMap, Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from models_engine.common.parts_of_speech import contradicts
from models_engine.common.tags import Tags
from models_engine.linking.data import Label, Lexeme, Sentence
from models_engine.linking.estimator import Estimator, LinkedWords, by_sentence, in_batches, passages
from models_engine.linking.lattice import ABSENT, Examples, Lattice, RandomField
from models_engine.linking.ranker.alignment import align
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, bounds, columns, distinct, mix, ranks, spans
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Multimap

_OTHER = 0
"""The analysis that stands for all that are not offered. It keeps the probabilities of the rest honest."""
_PER_CLUE, _OPTIONS, _OPTIONS_IF_WELL_KNOWN, _WELL_KNOWN = 16, 14, 5, 8
_MOST_FEATURES = 12
_MOST_WORDS = 300_000
"""The field learns from so many words, and the counts from all."""
_TOKEN_CLUES = 2
"""For the first clues, which name the form, every link counts. As a guide to other forms, a form counts once."""
_SHARE_PRIOR = np.array([3.0, 1.5, 1.0, 1.5, 1.5, 1.0, 1.0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.3, 0.3])
_PRIOR = np.concatenate([_SHARE_PRIOR, _SHARE_PRIOR / 2, [0.5, 1.0, 0.0]])
_RATE, _EPOCHS, _DROPOUT = 0.07, 3, 0.1


class Analysis(NamedTuple):
    pos: str
    tags: str
    p: float


@dataclass
class _Learned:
    analyses: list[list[str]]
    """Pairs of part of speech and tags."""
    traits: Ints
    entry_pos: dict[str, str]
    by_clue: Multimap
    field: RandomField


class Tagger(Estimator):
    learned_class = _Learned
    _learned: _Learned

    def fit(self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = ()) -> Self:
        tagged = [words for words in sentences if any(label and (label.pos or label.tags) for _, label in words)]
        entry_pos = {lexeme.id: lexeme.pos for lexeme in dictionary if lexeme.pos}
        numbers = {("", ""): _OTHER}
        labels = (label or Label(None, "") for sentence in tagged for _, label in sentence)
        right = np.array([numbers.setdefault((label.pos, label.tags), len(numbers)) for label in labels], int)
        analyses = [list(pair) for pair in numbers]
        traits, text = _traits(analyses), _Text(tagged, self, entry_pos)

        def counted(words: Flags) -> Multimap:
            words = words & (right != _OTHER)
            pairs, tokens = np.unique(text.words.reading[words] << 32 | right[words], return_counts=True)
            weights = np.ones((len(pairs), text.clues.shape[1]))
            weights[:, :_TOKEN_CLUES] = tokens[:, None]
            analysis = np.repeat(pairs & 0xFFFFFFFF, text.clues.shape[1])
            return Multimap.of(text.clues[pairs >> 32].ravel(), analysis, weights.ravel(), _PER_CLUE)

        examples, fits = [], text.fits(analyses)
        sampled = text.words.sentence % (len(right) // _MOST_WORDS + 1) == 0
        for passage in passages(text.words.sentence):
            words = np.flatnonzero(passage & sampled)
            lattice = text.lattice(words, counted(~passage), traits, fits)
            wanted = right[words][lattice.place]
            is_offered = np.bincount(lattice.place, lattice.kind == wanted)[lattice.place] > 0
            is_open = (wanted == _OTHER) | ~fits[text.entry_pos[text.words.reading[words]][lattice.place], wanted]
            examples.append(Examples(lattice, is_open | (lattice.kind == np.where(is_offered, wanted, _OTHER))))
        field = RandomField.fit(examples, _PRIOR, rate=_RATE, epochs=_EPOCHS, dropout=_DROPOUT)
        self._learned = _Learned(analyses, traits, entry_pos, counted(np.ones(len(right), bool)), field)
        return self

    def rank(
        self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = (), limit: int = 5
    ) -> list[list[list[Analysis]]]:
        """For each word at least one analysis, best first, none of which contradicts its entry's part of speech.

        A word's label names the entry to assume; its own tags are no evidence. `dictionary` holds any entries that
        are new or have changed since `fit`.
        """
        changed = {lexeme.id: lexeme.pos for lexeme in dictionary}
        ranked = (word for batch in in_batches(sentences) for word in self._ranked(batch, changed, max(limit, 1)))
        return by_sentence(ranked, sentences)

    def _ranked(self, sentences: Sequence[Sentence], changed: dict[str, str], limit: int) -> list[list[Analysis]]:
        learned = self._learned
        text = _Text(sentences, self, ChainMap(changed, learned.entry_pos))
        reading = text.words.reading
        lattice = text.lattice(np.arange(len(reading)), learned.by_clue, learned.traits, text.fits(learned.analyses))
        p = learned.field.marginals(lattice)
        # Pruning leaves no probability, and the counts then give the order.
        rank = ranks(lattice.place, np.where(lattice.kind == _OTHER, -1, p + 1e-9 * (lattice.values @ _PRIOR)))
        rows = np.flatnonzero((rank < limit) & (lattice.kind != _OTHER))
        rows = rows[np.argsort(rank[rows], kind="stable")]
        found: list[list[Analysis]] = [[] for _ in reading]
        for word, kind, share in zip(*(c[rows].tolist() for c in (lattice.place, lattice.kind, p)), strict=True):
            pos, tags = learned.analyses[kind]
            found[word].append(Analysis(pos, tags, min(share, 1.0)))
        return [
            analyses or [Analysis(text.pos_names[pos], "", 0.0)]
            for analyses, pos in zip(found, text.entry_pos[reading].tolist(), strict=True)
        ]


class _Text:
    """Words with their entries, and what can be seen of each."""

    def __init__(self, sentences: Sequence[Sentence], tagger: Tagger, entry_pos: Mapping[str, str]) -> None:
        self.words = words = LinkedWords.of(sentences, tagger.folding)
        labels = [label or Label(None, "") for _, label in words.readings]
        names: dict[str, int] = {}
        numbers = [names.setdefault(entry_pos.get(label.entry or "", ""), len(names)) for label in labels]
        self.entry_pos, self.pos_names = np.array(numbers, int), list(names)
        self._pos = Strings.of(self.pos_names).hashes[self.entry_pos]
        self._each = np.arange(len(labels))
        self._headwords = Strings.of([tagger.folding(label.lemma) for label in labels])
        self._change = align(words.keys, self._each, self._headwords, self._each)
        self._tails = [words.keys.tail(self._each, length) for length in range(6)]
        self._capital = np.array([label.lemma[:1].isupper() for label in labels], int)

    @cached_property
    def clues(self) -> Ints:
        """For each reading, hashes of what it shares with others, from its form and entry down to its last letter."""
        words, change, tails, pos = self.words, self._change, self._tails, self._pos
        declension = mix(self._headwords.tail(self._each, 2), pos, self._capital)
        clues = [
            mix(words.forms.hashes, words.entries),
            mix(words.keys.hashes, words.entries),
            words.keys.hashes,
            mix(change.start, change.middle, change.end, tails[2], declension),
            mix(change.end, tails[3], declension),
            mix(change.start, change.end, tails[1], pos),
            mix(change.end, declension),
            mix(tails[4], pos),
            mix(tails[2], self._headwords.tail(self._each, 1), pos),
            mix(tails[2], pos),
            mix(tails[1], pos),
            np.where(words.entries, words.entries, words.keys.hashes),
            declension,
            pos,
        ]
        return columns([mix(clue, number) for number, clue in enumerate(clues)], np.int64)

    def fits(self, analyses: list[list[str]]) -> Flags:
        """A row for each of `pos_names`, and a column for each analysis."""
        names, place = np.unique([pos for pos, _ in analyses], return_inverse=True)
        table = [[not contradicts(pos, entry_pos) for pos in names.tolist()] for entry_pos in self.pos_names]
        return np.array(table, bool).reshape(-1, len(names))[:, place]

    def lattice(self, words: Ints, by_clue: Multimap, traits: Ints, fits: Flags) -> Lattice:
        """`words` are whole sentences."""
        used, reading = np.unique(self.words.reading[words], return_inverse=True)
        owner, analysis, values = self._options(used, by_clue, traits, fits)
        starts = bounds(owner, len(used))
        likeliest = np.zeros(len(self._each), int)
        first = ranks(owner, np.where(analysis == _OTHER, -1, values @ _PRIOR)) == 0
        likeliest[used] = analysis[first]
        word, row = spans(starts[reading], np.diff(starts)[reading])
        sentence = np.unique(self.words.sentence[words], return_inverse=True)[1]
        seen = self._observations(words, likeliest + 1, traits[likeliest, 1] + 1)
        return Lattice(bounds(sentence[word], 0), word, word + 1, word, analysis[row], values[row], seen, traits)

    def _options(self, used: Ints, by_clue: Multimap, traits: Ints, fits: Flags) -> tuple[Ints, Ints, Floats]:
        """Rows of a place in `used`, an analysis, and how often that went with each clue."""
        clues, each = self.clues[used], np.arange(len(used))
        width, totals = clues.shape[1], by_clue.total(clues)
        asked, analysis, count = by_clue.find(clues.ravel())
        owner, clue = np.divmod(asked, width)
        first, place = distinct(np.concatenate([owner << 32 | analysis, each << 32 | _OTHER]))
        values = np.zeros((len(first), len(_PRIOR)), np.float32)
        values[place[: len(clue)], clue] = np.sqrt(count / (totals[owner, clue] + 0.5))
        values[place[: len(clue)], width + clue] = np.log1p(count) / 3
        owner, analysis = np.concatenate([owner, each])[first], np.concatenate([analysis, 0 * each])[first]
        values[:, -3] = self._agreement(owner, traits[analysis, 1], values[:, width - 3] ** 2)
        values[:, -2:] = np.stack([np.ones(len(owner)), np.log1p(totals[owner, 1]) / 3], axis=1)
        values[analysis == _OTHER] = 0
        fitting = fits[self.entry_pos[used][owner], analysis]
        rank = ranks(owner, np.where(fitting, values @ _PRIOR, -1))
        wanted = np.where(totals[owner, 1] >= _WELL_KNOWN, _OPTIONS_IF_WELL_KNOWN, _OPTIONS)
        kept = (analysis == _OTHER) | (fitting & ((rank < wanted) | (values[:, 1] > 0)))
        return owner[kept], analysis[kept], values[kept]

    @staticmethod
    def _agreement(owner: Ints, pos: Ints, share_of_entry: Floats) -> Floats:
        """For each option, the share of its entry's forms that had its part of speech."""
        place = distinct(mix(owner, pos))[1]
        return 4 * np.bincount(place, share_of_entry)[place]

    def _observations(self, words: Ints, analysis: Ints, pos: Ints) -> Ints:
        """`analysis` and `pos` are the likeliest of each reading, out of context."""
        text, change, tails = self.words, self._change, self._tails
        key, entry = text.keys.hashes, text.entries
        own = [
            np.ones(len(key), int),
            text.forms.hashes,
            entry,
            *tails[1:],
            text.keys.head(self._each, 2),
            mix(change.start, self._pos),
            mix(change.middle, self._pos),
            mix(change.end, self._pos),
            mix(change.start, change.end),
            mix(self._headwords.tail(self._each, 2), self._capital),
            mix(self._headwords.tail(self._each, 3), tails[1]),
        ]

        def beside(of_reading: Ints, distance: int) -> Ints:
            return mix(text.neighbour(of_reading, distance, words), 1)

        around = [
            *(beside(key, distance) for distance in (-2, -1, 1, 2)),
            *(beside(entry, distance) for distance in (-1, 1)),
            *(beside(analysis, distance) for distance in (-3, -2, 2, 3)),
            *(beside(tails[2], distance) for distance in (-1, 1)),
            *(mix(beside(key, 0), beside(key, distance)) for distance in (-1, 1)),
            *(mix(beside(entry, 0), beside(pos, distance)) for distance in (-1, 1)),
            *(mix(beside(pos, step), beside(analysis, 2 * step)) for step in (-1, 1)),
        ]
        seen = [*(column[text.reading[words]] for column in own), *around]
        return columns([mix(column, number + 1) for number, column in enumerate(seen)], np.int32)


def _traits(analyses: list[list[str]]) -> Ints:
    """A column for the analysis, one for its part of speech, and one for each of the commonest features."""
    features = [dict(_named(tags)) for _, tags in analyses]
    names = [name for name, _ in Counter(name for each in features for name in each).most_common(_MOST_FEATURES)]
    numbers: dict[tuple[str, str], int] = {}
    rows = [
        [numbers.setdefault(("", pos), len(numbers))]
        + [numbers.setdefault((name, each[name]), len(numbers)) if name in each else ABSENT for name in names]
        for (pos, _), each in zip(analyses, features, strict=True)
    ]
    return np.array([[len(numbers) + number, *row] for number, row in enumerate(rows)], np.int32)


def _named(tags: str) -> Iterator[tuple[str, str]]:
    """A bare value goes by its place."""
    return ((feature.name or str(place), feature.value) for place, feature in enumerate(Tags.parse(tags)))
