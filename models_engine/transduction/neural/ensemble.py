"""Several neural edit transducers, trained from different seeds, that vote on each letter.

As in the best system of the CoNLL-SIGMORPHON 2018 shared task (Makarov and Clematide), each has an action that copies,
so that a hundred examples are enough to learn where a word changes. They trained by imitation along one alignment; here
the likelihood is summed over all alignments, which needs neither an aligner nor decoding.
"""

import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np
from threadpoolctl import threadpool_limits

from models_engine.common.storage import Arrays, nest, unnest
from models_engine.transduction.alphabet import is_composed
from models_engine.transduction.neural.network import Weights
from models_engine.transduction.neural.search import search
from models_engine.transduction.neural.training import train
from models_engine.transduction.neural.vocabulary import Vocabulary
from models_engine.transduction.transducer import Source

_LONGEST_WORD = 60
"""The lattice grows with the square of a word's length."""
_WORDS_AT_ONCE = 64


class Ensemble:
    """Deterministic, and safe to call from several threads once fitted. Until then it has no outputs."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._vocabulary, self._decomposes, self._most_added = Vocabulary("", "", []), False, 0
        self._networks: list[Weights] = []

    def fit(self, sources: Sequence[Source], targets: Sequence[str]) -> Self:
        self._decomposes = is_composed([*(source.text for source in sources), *targets])
        pairs = ((self._split(s.text), s.tags, self._split(target)) for s, target in zip(sources, targets, strict=True))
        examples = [
            (text, tags, target) for text, tags, target in pairs if max(len(text), len(target)) <= _LONGEST_WORD
        ]
        self._networks = []
        if not examples:
            return self
        texts, tags, outputs = zip(*examples, strict=True)
        vocabulary = self._vocabulary = Vocabulary.learn([*texts, *outputs], tags)
        self._most_added = 2 * max(1, *(len(output) - len(text) for text, _, output in examples))
        encoded = vocabulary.encode(texts), vocabulary.encode_tags(tags), vocabulary.encode(outputs)
        # The matrices are so small that more threads would only wait for each other.
        with threadpool_limits(1, "blas"):
            for seed in range(self.size):
                # Rounded as they will be stored, so that a model answers the same before and after saving.
                trained = train(vocabulary, *encoded, seed)
                self._networks.append({name: w.astype(np.float16).astype(np.float32) for name, w in trained.items()})
        return self

    def predict(self, sources: Sequence[Source], n: int = 1) -> list[dict[str, float]]:
        """Up to `n` outputs for each source with their log probabilities, best first. A very long word has none."""
        texts = [self._split(source.text) for source in sources]
        usable = [at for at, text in enumerate(texts) if self._networks and len(text) <= _LONGEST_WORD]
        usable.sort(key=lambda at: len(texts[at]))
        results: list[dict[str, float]] = [{} for _ in sources]
        for start in range(0, len(usable), _WORDS_AT_ONCE):
            chunk = usable[start : start + _WORDS_AT_ONCE]
            vocabulary = self._vocabulary.with_letters_of(texts[at] for at in chunk)
            words = vocabulary.encode([texts[at] for at in chunk])
            tags = vocabulary.encode_tags([sources[at].tags for at in chunk])
            for at, found in zip(
                chunk, search(self._networks, vocabulary, words, tags, n, self._most_added), strict=True
            ):
                for text, score in found.items():
                    results[at].setdefault(self._join(text), score)
        return results

    def state(self) -> tuple[dict[str, Any], Arrays]:
        """JSON and arrays for `storage.write_model`."""
        vocabulary = self._vocabulary
        arrays: Arrays = {}
        for number, weights in enumerate(self._networks):
            arrays |= nest(str(number), {name: values.astype(np.float16) for name, values in weights.items()})
        return {
            "size": len(self._networks),
            "vocabulary": [vocabulary.letters, vocabulary.vowels, vocabulary.parts],
            "decomposes": self._decomposes,
            "most_added": self._most_added,
        }, arrays

    @classmethod
    def restore(cls, meta: Mapping[str, Any], arrays: Arrays) -> Self:
        self = cls(meta["size"])
        self._vocabulary = Vocabulary(*meta["vocabulary"])
        self._decomposes, self._most_added = meta["decomposes"], meta["most_added"]
        self._networks = [
            {name: values.astype(np.float32) for name, values in unnest(str(number), arrays).items()}
            for number in range(self.size)
        ]
        return self

    def _split(self, text: str) -> str:
        return unicodedata.normalize("NFD", text) if self._decomposes else text

    def _join(self, text: str) -> str:
        return unicodedata.normalize("NFC", text) if self._decomposes else text
