"""Rank the ways to cut each written word of a sentence.

Every stretch of letters is a possible piece, with a part of speech. A semi-Markov random field (Sarawagi and Cohen
2004) weighs the paths through them, across the whole sentence.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.data import Lexeme, Sentence
from models_engine.linking.estimator import Estimator, by_sentence, in_batches, passages
from models_engine.linking.lattice import Examples, Lattice, RandomField
from models_engine.linking.parts.pieces import Piece, letters, pieces
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, bounds, columns, distinct, mix, spans
from models_engine.linking.ranker.strings import MAX_LENGTH, Strings
from models_engine.linking.ranker.tables import Counts, Multimap

_CLITIC_HOSTS = 6
"""A piece that occurs in so many written forms is a kind of its own, whose neighbours are learned."""
_OPEN_CLASSES, _KINDS_OF_A_PIECE = 3, 5
_WELL_KNOWN = 4
"""A form linked so often is cut only where it has been before."""
_LONGEST_PIECE = 30
_MOST_WORDS = 80_000
"""The field learns from so many words, and the counts from all."""
_LEAST_P, _BEAM = 1e-3, 6
_PRIOR = np.array([2.0, 1.0, 1.5, 1.0, 1.0, 1.0, 0.0, -3.0, 2.0])
"""For the values of `_Memory.describe`."""
_RATE, _EPOCHS, _DROPOUT = 0.1, 4, 0.1
_IN_FORM, _FORM, _TOKENS, _HOSTS, _HEADWORD, _BEGINS, _KIND = range(1, 8)
"""What is counted, mixed into the hashes of one table."""


class Span(NamedTuple):
    start: int
    """Like `end`, an offset in the written word."""
    end: int
    forms: tuple[str, ...]
    """The words that it stands for: its own letters, or another spelling, or several."""


class Cut(NamedTuple):
    spans: tuple[Span, ...]
    p: float


class _Kind(NamedTuple):
    clitic: str
    pos: str
    forms: tuple[str, ...]
    """Empty if the piece stands for itself."""


@dataclass
class _Memory:
    counts: Counts
    kinds: Multimap
    open_kinds: Ints
    longest: int

    def spans(self, keys: Strings) -> tuple[Ints, Ints, Ints]:
        """Rows of form, start and end. The whole form is always one."""
        form, start = spans(np.zeros(len(keys), int), keys.lengths)
        room = keys.lengths[form] - start
        row, length = spans(
            np.ones(len(form), int), np.minimum(room, self.longest) + (start == 0) * (room > self.longest)
        )
        form, start = form[row], start[row]
        end = np.where(length > self.longest, keys.lengths[form], start + length)
        seen = self.counts[mix(keys.hashes[form], start, end, _IN_FORM)] > 0
        kept = seen | (end - start == keys.lengths[form]) | (self.counts[mix(keys.hashes, _FORM)] < _WELL_KNOWN)[form]
        return form[kept], start[kept], end[kept]

    def describe(self, keys: Strings, form: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints, Floats, Ints]:
        """Rows of a span, a kind that it may be, and their values. Then the observations of each span."""
        piece, counts = keys.part(form, start, end), self.counts
        known, kind, _ = self.kinds.find(piece)
        unknown = np.flatnonzero(self.kinds.total(piece) < _WELL_KNOWN)
        span = np.concatenate([known, np.repeat(unknown, len(self.open_kinds))])
        kind = np.concatenate([kind, np.tile(self.open_kinds, len(unknown))])
        first = distinct(span << 32 | kind)[0]
        span, kind = span[first], kind[first]
        place = (start == 0) + 2 * (end == keys.lengths[form])
        in_form = counts[mix(keys.hashes[form], start, end, _IN_FORM)]
        tokens, hosts = counts[mix(piece, _TOKENS)], counts[mix(piece, place, _HOSTS)]
        is_headword = counts[mix(piece, _HEADWORD)] > 0
        of_kind = counts[mix(piece[span], kind, _KIND)]
        values = [
            (in_form / (counts[mix(keys.hashes, _FORM)][form] + 0.5))[span],
            np.log1p(in_form[span]) / 3,
            of_kind / (tokens[span] + 0.5),
            np.log1p(of_kind) / 4,
            np.log1p(hosts[span]) / 3,
            is_headword[span] * np.minimum(end - start, 6)[span] / 3,
            (tokens > 0)[span] * np.minimum(end - start, 8)[span] / 4,
            np.ones(len(span)),
            (place == 3)[span],
        ]
        familiar = 2 * np.minimum(np.log2(tokens + 1).astype(int), 4) + is_headword
        return span, kind, columns(values), self._observations(keys, form, start, end, place, familiar)

    def _observations(self, keys: Strings, form: Ints, start: Ints, end: Ints, place: Ints, familiar: Ints) -> Ints:
        size, length, piece = keys.lengths[form], np.minimum(end - start, 12), keys.part(form, start, end)
        heads = [keys.part(form, start, np.minimum(start + n, end)) for n in range(5)]
        tails = [keys.part(form, np.maximum(end - n, start), end) for n in range(5)]
        before = [keys.part(form, np.maximum(start - n, 0), start) for n in range(5)]
        after = [keys.part(form, end, np.minimum(end + n, size)) for n in range(5)]
        # A new form of a known word is a known beginning with an ending, and perhaps a letter in front.
        begun, stem = np.zeros((2, len(form)), int), np.zeros(len(form), int)
        for n in range(1, min(self.longest, 10) + 1):
            for skipped in (0, 1):
                fits = np.flatnonzero(start + skipped + n <= end)
                beginning = keys.part(form[fits], start[fits] + skipped, start[fits] + skipped + n)
                begun[skipped, fits[self.counts[mix(beginning, _BEGINS)] > 0]] = n
                if not skipped:
                    whole = self.counts[mix(beginning, _TOKENS)] + self.counts[mix(beginning, _HEADWORD)] > 0
                    stem[fits[whole & (start[fits] + n < end[fits])]] = n
        is_new = familiar < 2
        seen = [
            mix(length, place),
            mix(piece, place),
            mix(familiar, length, place),
            mix(familiar, before[4], np.minimum(length, 4)),
            mix(familiar, heads[1], np.minimum(length, 4)),
            *(mix(heads[n], start == 0, is_new) for n in (1, 2, 3, 4)),
            *(mix(tails[n], end == size, is_new) for n in (1, 2, 3)),
            *(before[n] for n in (1, 2, 4)),
            *(after[n] for n in (1, 2, 4)),
            *(mix(before[n], heads[m]) for n, m in ((1, 1), (2, 2), (1, 3))),
            *(mix(tails[n], after[m]) for n, m in ((1, 1), (2, 2))),
            *(mix(piece, after[n]) for n in (1, 2, 3)),
            mix(piece, before[2]),
            mix(begun[0], length, is_new),
            mix(begun[1], heads[1], is_new),
            mix(keys.part(form, start + begun[0], end), np.minimum(begun[0], 4), is_new),
            mix(keys.part(form, start + stem, end), np.minimum(stem, 4), is_new),
        ]
        return columns([mix(column, number + 1) for number, column in enumerate(seen)], np.int32)


@dataclass
class _Learned:
    forms: list[list[str]]
    """For each kind, `_Kind.forms`."""
    traits: Ints
    memory: _Memory
    field: RandomField
    cuts_words: bool


class _Nodes(NamedTuple):
    lattice: Lattice
    word: Ints
    start: Ints
    """Like `end`, within the word."""
    end: Ints


class Cutter(Estimator):
    learned_class = _Learned
    _learned: _Learned

    def fit(self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = ()) -> Self:
        cuts_words = any(label and len(label.parts) > 1 for sentence in sentences for _, label in sentence)
        taught = [sentence for sentence in sentences if cuts_words and any(label for _, label in sentence)]
        links = _Links(taught, dictionary if cuts_words else (), self)
        sentence = np.repeat(np.arange(len(taught)), np.array([len(words) for words in taught], int))
        sampled, examples = sentence % (len(sentence) // _MOST_WORDS + 1) == 0, []
        for passage in passages(sentence):
            words = np.flatnonzero(passage & sampled)
            nodes = _nodes([links.keys[word] for word in words], sentence[words], links.memory(~passage), links.traits)
            examples.append(Examples(nodes.lattice, links.allow(words, nodes)))
        field = RandomField.fit(examples, _PRIOR, rate=_RATE, epochs=_EPOCHS, dropout=_DROPOUT)
        memory = links.memory(np.ones(len(sentence), bool))
        self._learned = _Learned([list(kind.forms) for kind in links.kinds], links.traits, memory, field, cuts_words)
        return self

    @property
    def cuts_words(self) -> bool:
        """Whether any link taught a cut."""
        return self._learned.cuts_words

    def rank(self, sentences: Sequence[Sentence]) -> list[list[list[Cut]]]:
        """For each word at least one cut, best first. Labels are no evidence."""
        if not self.cuts_words:
            return [[[uncut(form)] for form, _ in sentence] for sentence in sentences]
        return by_sentence((cuts for batch in in_batches(sentences) for cuts in self._ranked(batch)), sentences)

    def stands_for(self, piece: str) -> tuple[str, ...]:
        """The words that these letters most often are, as a piece of a word."""
        kind = self._learned.memory.kinds.first(Strings.of([letters(piece, self.folding).key]).hashes)[0]
        return (kind >= 0 and tuple(self._learned.forms[kind])) or (piece,)

    def _ranked(self, sentences: Sequence[Sentence]) -> Iterator[list[Cut]]:
        learned, forms = self._learned, [form for sentence in sentences for form, _ in sentence]
        sentence = np.repeat(np.arange(len(sentences)), [len(words) for words in sentences])
        nodes = _nodes([letters(form, self.folding).key for form in forms], sentence, learned.memory, learned.traits)
        p = learned.field.marginals(nodes.lattice)
        leaving: list[dict[int, dict[Span, float]]] = [defaultdict(lambda: defaultdict(float)) for _ in forms]
        rows = (column[p > _LEAST_P / 10].tolist() for column in (*nodes[1:], nodes.lattice.kind, p))
        for word, start, end, kind, share in zip(*rows, strict=True):
            form = forms[word]
            offsets = letters(form, self.folding).offsets
            start, end = offsets[start], offsets[end]
            leaving[word][start][Span(start, end, tuple(learned.forms[kind]) or (form[start:end],))] += share
        return (_best_cuts(form, steps) for form, steps in zip(forms, leaving, strict=True))


def uncut(form: str) -> Cut:
    return Cut((Span(0, len(form), (form,)),), 1.0)


def _best_cuts(form: str, leaving: dict[int, dict[Span, float]]) -> list[Cut]:
    """A beam search, which takes the piece after a cut to be independent of those before it."""
    reached: dict[int, list[Cut]] = defaultdict(list, {0: [Cut((), 1.0)]})
    for start, steps in sorted(leaving.items()):
        total = sum(steps.values())
        for cut in sorted(reached.pop(start, []), key=lambda cut: -cut.p)[:_BEAM]:
            for span, p in steps.items():
                reached[span.end].append(Cut((*cut.spans, span), cut.p * p / total))
    best, *others = sorted(reached[len(form)], key=lambda cut: -cut.p)[:_BEAM] or [uncut(form)]
    return [best, *(cut for cut in others if cut.p > _LEAST_P * best.p)]


def _nodes(keys: list[str], sentence: Ints, memory: _Memory, traits: Ints) -> _Nodes:
    numbers: dict[str, int] = {}
    form_of = np.array([numbers.setdefault(key, len(numbers)) for key in keys], int)
    forms = Strings.of(list(numbers))
    form, start, end = memory.spans(forms)
    span, kind, values, observations = memory.describe(forms, form, start, end)
    starts = bounds(form[span], len(forms))
    word, row = spans(starts[form_of], np.diff(starts)[form_of])
    place, lengths = span[row], forms.lengths[form_of]
    offset = (np.cumsum(lengths) - lengths)[word]
    sentences = bounds(np.unique(sentence, return_inverse=True)[1][word], 0)
    ends = offset + start[place], offset + end[place]
    lattice = Lattice(sentences, *ends, place, kind[row], values[row], observations, traits).compact()
    return _Nodes(lattice, word.astype(np.int32), start[place].astype(np.int16), end[place].astype(np.int16))


class _Links:
    """The pieces of the linked words, as a row each."""

    def __init__(self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme], cutter: Cutter) -> None:
        folding, words = cutter.folding, [word for sentence in sentences for word in sentence]
        self.keys = [letters(form, folding).key for form, _ in words]
        rows = [
            (number, piece, self.keys[number][piece.start : piece.end])
            for number, word in enumerate(words)
            if word.label and len(word.form) <= MAX_LENGTH
            for piece in pieces(word, folding)
        ]
        hosts = Counter(key for key, _ in {(key, self.keys[number]) for number, _, key in rows})
        entry_pos = {lexeme.id: lexeme.pos for lexeme in dictionary}

        def kind_of(piece: Piece, key: str) -> _Kind:
            pos = "+".join(label.pos or entry_pos.get(label.entry or "", "") for _, label in piece.parts if label)
            is_itself = len(piece.parts) == 1 and letters(piece.parts[0].form, folding).key == key
            forms = () if is_itself else tuple(form for form, _ in piece.parts)
            return _Kind(key if forms or hosts[key] >= _CLITIC_HOSTS else "", pos, forms)

        def headword(piece: Piece) -> str:
            label = piece.parts[0].label
            return letters(label.lemma, folding).key if label else ""

        self.kinds = {_Kind("", "", ()): 0}
        self._kind = np.array([self.kinds.setdefault(kind_of(*row[1:]), len(self.kinds)) for row in rows], int)
        pos = np.unique([kind.pos for kind in self.kinds], return_inverse=True)[1]
        self.traits = np.stack([np.arange(len(pos)) + pos.max() + 2, pos + 1, 0 * pos], axis=1)
        self._word, self._start, self._end = np.array([(n, *piece[:2]) for n, piece, _ in rows], int).reshape(-1, 3).T
        self._forms, self._pieces = Strings.of(self.keys), Strings.of([key for _, _, key in rows])
        self._lemmas = Strings.of([headword(piece) for _, piece, _ in rows])
        self._listed = Strings.of([letters(lexeme.headword, folding).key for lexeme in dictionary])
        is_plain = np.array([not kind.clitic for kind in self.kinds])[self._kind]
        rare = Counter(self._kind[is_plain & (Counts.of(self._pieces.hashes)[self._pieces.hashes] == 1)].tolist())
        self._open_kinds = np.array([kind for kind, _ in rare.most_common(_OPEN_CLASSES)] or [0])
        # The whole of a word is always a piece, so only the pieces of cut words need to fit.
        is_cut = self._pieces.lengths < self._forms.lengths[self._word]
        self._longest = min(int(self._pieces.lengths[is_cut].max(initial=0)) + 4, _LONGEST_PIECE)

    def memory(self, words: Flags) -> _Memory:
        rows = np.flatnonzero(words[self._word])
        word, start, end, kind = self._word[rows], self._start[rows], self._end[rows], self._kind[rows]
        piece, form = self._pieces.hashes[rows], self._forms.hashes[word]
        place = (start == 0) + 2 * (end == self._forms.lengths[word])
        lemmas = self._lemmas.take(rows[distinct(self._lemmas.hashes[rows])[0]]) + self._listed
        known = self._pieces.take(rows[distinct(piece)[0]]) + lemmas
        owner, length = spans(np.ones(len(known), int), known.lengths)
        counted = [
            mix(form, start, end, _IN_FORM),
            mix(form[start == 0], _FORM),
            mix(piece, _TOKENS),
            mix(piece, kind, _KIND),
            mix(piece, place, _HOSTS)[distinct(mix(form, start, end))[0]],
            mix(lemmas.hashes, _HEADWORD),
            mix(known.part(owner, 0, length), _BEGINS),
        ]
        kinds = Multimap.of(piece, kind, limit=_KINDS_OF_A_PIECE)
        return _Memory(Counts.of(np.concatenate(counted)), kinds, self._open_kinds, self._longest)

    def allow(self, words: Ints, nodes: _Nodes) -> Flags:
        """The nodes that agree with the links. A word whose own cut is not on offer says nothing."""
        span = mix(words[nodes.word], nodes.start, nodes.end)
        right_span = mix(self._word, self._start, self._end)
        is_right = np.isin(span, right_span)
        is_exact = np.isin(mix(span, nodes.lattice.kind), mix(right_span, self._kind))
        allowed = is_exact | (is_right & ~np.isin(span, span[is_exact]))
        first = np.flatnonzero(is_right)[distinct(span[is_right])[0]]
        covered = np.bincount(nodes.word[first], (nodes.end - nodes.start)[first], len(words))
        return np.where((covered == self._forms.lengths[words])[nodes.word], allowed, True)
