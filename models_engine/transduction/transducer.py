"""DirecTL+ (Nicolai 2017, chapter 2; Black et al. 2014, section 4.2): learn to turn one string into another.

    model = Transducer().fit([Source("geben", "V;PST;3")], ["gab"])
    model.predict([Source("lesen", "V;PST;3")], n=5)

The parts, each of which says where it departs from the papers: `aligner`, `features`, `kernels` and `training`.
"""

import math
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from itertools import accumulate
from typing import Any, NamedTuple, Self

import numpy as np

from models_engine.common.storage import Arrays
from models_engine.transduction import kernels as k
from models_engine.transduction.aligner import Limits, align
from models_engine.transduction.alphabet import Alphabet, is_composed
from models_engine.transduction.arrays import Ints, Longs, pack, unpack
from models_engine.transduction.features import attribute_groups, template_table
from models_engine.transduction.operations import gather_operations
from models_engine.transduction.structures import Batch, Model, new_beam
from models_engine.transduction.training import FULL, LIGHT, Settings, train

__all__ = ["FULL", "IMPOSSIBLE", "LIGHT", "Lexicon", "Output", "Settings", "Source", "Transducer", "warm_up"]

IMPOSSIBLE = -40.0
"""The score of an output that the model cannot reach."""
_LONGEST_TRAINING_WORD = 80
_WORDS_AT_ONCE = 512


class Source(NamedTuple):
    """A string to transduce. Features read its tags, whole and in parts, and any strings in `context`."""

    text: str
    tags: str = ""
    context: tuple[str, ...] = ()


class Output(NamedTuple):
    """`score` is a log probability. The affixes are what was written before and after the source's own letters."""

    text: str
    score: float
    prefix: str = ""
    suffix: str = ""


class Lexicon(NamedTuple):
    """A set of words to which outputs can be restricted. `Transducer.lexicon` makes one."""

    table: Longs


_UNRESTRICTED = Lexicon(np.zeros(0, np.int64))


class Transducer:
    """Deterministic, and safe to call from several threads once fitted. Until then it copies its input."""

    def __init__(self, settings: Settings = FULL) -> None:
        self.settings = settings
        self.fit([], [])

    def fit(self, sources: Sequence[Source], targets: Sequence[str]) -> Self:
        """Repeated pairs count as often as they stand. Pairs too long to align are passed over."""
        settings = self.settings
        self._decomposes = settings.decompose and is_composed([*(source.text for source in sources), *targets])
        examples = [
            (source, (self._split(source.text), self._split(target)))
            for source, target in zip(sources, targets, strict=True)
            if max(len(source.text), len(target)) <= _LONGEST_TRAINING_WORD
        ]
        limits = Limits(settings.max_source, settings.max_target, settings.max_affix)
        distinct = list(dict.fromkeys((pair, source.tags) for source, pair in examples))
        found = align([pair for pair, _ in distinct], [tags for _, tags in distinct], limits) if distinct else []
        alignment_of = dict(zip(distinct, found, strict=True))
        aligned = [(source, pair[1], a) for source, pair in examples if (a := alignment_of[pair, source.tags])]
        alignments = [alignment for _, _, alignment in aligned]

        self._alphabet = Alphabet.learn([word for pair, _ in distinct for word in pair])
        operations = gather_operations(alignments, self._alphabet, limits)
        longest_affix = max((max(len(a.prefix), len(a.suffix)) for a in alignments), default=0)
        bits = min(settings.max_bits, (len(distinct) * 2000).bit_length())
        self._assemble(operations.table, operations.choices, operations.choice_starts, bits, longest_affix + 2)
        if aligned:
            batch = self._encode([source for source, _, _ in aligned])
            train(self._model, batch, operations, [target for _, target, _ in aligned], settings)
            # Rounded as they will be stored, so that a model answers the same before and after saving.
            self._model.weights[:] = self._model.weights.astype(np.float16)
        return self

    def predict(
        self, sources: Sequence[Source], n: int = 1, *, within: Lexicon | None = None, depth: float = 7.0
    ) -> list[list[Output]]:
        """Up to `n` outputs for each source, best first, leaving out those that score `depth` below the best.

        There is always at least one, unless `within` is given and none of its words can be reached.
        """
        width = max(n + 2, 12 if within else 4)
        return self._decode(sources, n, width, depth, within or _UNRESTRICTED, np.ones(len(sources), np.int64))

    def score(self, sources: Sequence[Source], targets: Sequence[str]) -> list[float]:
        """The log probability of each target given its source, and no lower than `IMPOSSIBLE`."""
        seeds = np.arange(1, len(sources) + 1) << 32
        outputs = self._decode(sources, 1, 4, 12.0, self._index(targets, seeds), seeds)
        return [max(found[0].score, IMPOSSIBLE) if found else IMPOSSIBLE for found in outputs]

    def lexicon(self, words: Iterable[str]) -> Lexicon:
        """Build it once, after fitting, and pass it to `predict`."""
        listed = list(words)
        return self._index(listed, np.ones(len(listed), np.int64))

    def state(self) -> tuple[dict[str, Any], Arrays]:
        """JSON and arrays for `storage.write_model`."""
        model = self._model
        used = model.weights != 0
        meta = {
            "settings": asdict(self.settings),
            "alphabet": asdict(self._alphabet),
            "decomposes": self._decomposes,
            "bits": model.mask.bit_length(),
            "max_affix": model.max_affix,
        }
        return meta, {
            "used": np.packbits(used),
            "weights": model.weights[used].astype(np.float16),
            "operations": model.operations,
            "choices": model.choices,
            "choice_starts": model.choice_starts,
            "templates": model.templates,
            "template_starts": model.template_starts,
        }

    @classmethod
    def restore(cls, meta: Mapping[str, Any], arrays: Arrays) -> Self:
        self = cls(Settings(**meta["settings"]))
        self._alphabet, self._decomposes = Alphabet(**meta["alphabet"]), meta["decomposes"]
        self._assemble(
            arrays["operations"], arrays["choices"], arrays["choice_starts"], meta["bits"], meta["max_affix"]
        )
        self._model = self._model._replace(templates=arrays["templates"], template_starts=arrays["template_starts"])
        weights = self._model.weights
        weights[np.unpackbits(arrays["used"], count=len(weights)).view(bool)] = arrays["weights"]
        return self

    def _assemble(self, operations: Ints, choices: Ints, choice_starts: Longs, bits: int, max_affix: int) -> None:
        self._model = Model(
            np.zeros((1 << bits) + len(operations), np.float32),
            (1 << bits) - 1,
            self._alphabet.table(),
            operations,
            1 + self.settings.max_source,
            choices,
            choice_starts,
            *template_table(self.settings.features),
            max_affix,
        )

    def _split(self, text: str) -> str:
        return unicodedata.normalize("NFD", text) if self._decomposes else text

    def _join(self, text: str) -> str:
        return unicodedata.normalize("NFC", text) if self._decomposes else text

    def _index(self, words: Sequence[str], seeds: Longs) -> Lexicon:
        letters, starts = pack([self._split(word) for word in words])
        table = np.zeros(2 << (len(letters) + 2 * len(words)).bit_length(), np.int64)
        k.index_words(letters, starts, seeds, table)
        return Lexicon(table)

    def _encode(self, sources: Sequence[Source]) -> Batch:
        letters, starts = pack([f" {self._split(source.text)} " for source in sources])
        letters[starts[:-1]], letters[starts[1:] - 1] = k.START, k.END
        numbers: dict[tuple[str, tuple[str, ...]], int] = {}
        bundles = [numbers.setdefault((source.tags, source.context), len(numbers)) * k.GROUPS for source in sources]
        groups = [group for tags, context in numbers for group in attribute_groups(tags, context)]
        attributes = np.fromiter((attribute for group in groups for attribute in group), np.int64)
        attribute_starts = np.fromiter(accumulate(map(len, groups), initial=0), np.int64)
        return Batch(letters, starts, np.array(bundles, np.int64), attributes, attribute_starts)

    def _decode(
        self, sources: Sequence[Source], n: int, width: int, depth: float, allowed: Lexicon, seeds: Longs
    ) -> list[list[Output]]:
        model, results = self._model, []
        for first in range(0, len(sources), _WORDS_AT_ONCE):
            chunk = slice(first, first + _WORDS_AT_ONCE)
            batch = self._encode(sources[chunk])
            words = len(batch.bundles)
            scores, cuts = np.full((words, n), -np.inf), np.zeros((words, n, 4), np.int64)
            room = n * (len(batch.letters) * self.settings.max_target + 2 * words * model.max_affix)
            letters, beam = np.empty(room, np.int32), new_beam(model, batch, width)
            written = k.decode(model, batch, beam, allowed.table, seeds[chunk], float(depth), scores, cuts, letters)
            text = unpack(letters[:written])
            outputs: list[list[Output]] = [[] for _ in range(words)]
            kept = scores > -math.inf
            rows = zip(np.nonzero(kept)[0].tolist(), scores[kept].tolist(), cuts[kept].tolist(), strict=True)
            for word, score, (start, stem, suffix, end) in rows:
                whole = self._join(text[start:end])
                outputs[word].append(
                    Output(whole, min(score, 0.0), self._join(text[start:stem]), self._join(text[suffix:end]))
                )
            results += outputs
        return results


def warm_up() -> None:
    """Compile the inner loops, or load them from the disk cache, so that no later call waits for the compiler."""
    sources = [Source("ab", "x"), Source("ab", "x")]
    Transducer().fit(sources, ["abc", "b"]).score(sources, ["abc", "b"])
