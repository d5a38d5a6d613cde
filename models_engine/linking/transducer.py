"""DirecTL+-L of Black et al. (2014, section 4.2): transduce each word to its headword, in the light of its neighbours.

The paper joins a sentence into one string, so its context is the nearest few letters of the neighbours. Here the
neighbours are whole-word features. The paper stops at a spelling; here the homographs of that spelling share its
probability by how often each was linked, and a search within the known headwords joins the free one.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Self

from models_engine.common.storage import Arrays
from models_engine.linking.base import NEW_HEADWORD, Linker, State
from models_engine.linking.data import Candidate, Lexeme, Sentence, Survey, Word
from models_engine.linking.inventory import Inventory
from models_engine.linking.memory import MemoryLinker
from models_engine.transduction.transducer import FULL, Output, Source, Transducer

_SETTINGS = replace(FULL, max_source=3, passes=5, mira_passes=1)
_NEIGHBOURS = (-2, -1, 1, 2)
_LONGEST_WORD = 80
"""The transducer learns nothing from longer words, so memory answers for them."""


class TransducerLinker(Linker):
    name = "transducer"

    def fit(
        self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = (), documents: Sequence[str] = ()
    ) -> Self:
        self._inventory = inventory = Inventory.collect(sentences, dictionary)
        words = (word for sentence in sentences for word in sentence)
        links = [
            (source, number)
            for source, word in zip(self._sources(sentences), words, strict=True)
            if word.label is not None and (number := inventory.number(word.label)) is not None
        ]
        headwords = [inventory.headwords[number] for _, number in links]
        self._transducer = Transducer(_SETTINGS).fit([source for source, _ in links], headwords)
        self._headwords = self._transducer.lexicon(inventory.headwords)
        self._memory = MemoryLinker(self.folding).fit(sentences, dictionary)
        counts = Counter(number for _, number in links)
        self._link_counts = [counts[number] for number in range(len(inventory))]
        self._links = len(links)
        # Good-Turing: a form seen once whose entry was linked once stands for an unseen form of an unknown word.
        forms = Counter(source.text for source, _ in links)
        rare = [number for source, number in links if forms[source.text] == 1]
        unknown = sum(counts[number] == 1 and number >= inventory.listed for number in rare)
        odds = (unknown + 1) / (len(rare) - unknown + 1)
        self._weight_of_unknown = min(1.0, odds)
        return self

    def rank(
        self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None
    ) -> list[list[list[Candidate]]]:
        sources = list(self._sources(sentences))
        distinct = list(dict.fromkeys(sources))
        free = self._transducer.predict(distinct, max(limit, 5), depth=9)
        listed = self._transducer.predict(distinct, max(limit, 5), within=self._headwords, depth=9)
        ranked = {
            source: self._candidates(source.text, [*anything, *known])[:limit]
            for source, anything, known in zip(distinct, free, listed, strict=True)
        }
        for source in distinct:
            if len(source.text) > _LONGEST_WORD:
                [[ranked[source]]] = self._memory.rank([[Word(source.text)]], limit)
        in_order = iter(sources)
        return [[ranked[next(in_order)] for _ in sentence] for sentence in sentences]

    def _sources(self, sentences: Sequence[Sentence]) -> Iterator[Source]:
        keys = {form: self.folding(form) for form in {word.form for sentence in sentences for word in sentence}}
        for sentence in sentences:
            around = {place: keys[word.form] for place, word in enumerate(sentence)}
            for place, word in enumerate(sentence):
                yield Source(word.form, context=tuple(f"{step} {around.get(place + step, '')}" for step in _NEIGHBOURS))

    def _candidates(self, form: str, outputs: Sequence[Output]) -> list[Candidate]:
        inventory = self._inventory
        remembered = {(reading.entry, reading.lemma): reading for reading in self._memory.recall(form)}
        candidates = []
        for headword, score in {output.text or form: output.score for output in reversed(outputs)}.items():
            probability, numbers = math.exp(score), inventory.homographs(headword)
            if not numbers:
                candidates.append(Candidate(None, headword, probability * self._weight_of_unknown, NEW_HEADWORD))
            readings = [
                remembered.get((inventory.ids[number], headword))
                or Candidate(inventory.ids[number], headword, 0.0, "changes like other words", inventory.pos[number])
                for number in numbers
            ]
            links = [self._link_counts[number] + 1 for number in numbers]
            shares = [reading.seen + count / sum(links) for reading, count in zip(readings, links, strict=True)]
            candidates += [
                replace(reading, p=probability * share / sum(shares))
                for reading, share in zip(readings, shares, strict=True)
            ]
        # What the search did not list is taken to be unknown headwords; a model with no links is sure of nothing.
        unlisted = max(0.0, 1 - sum(math.exp(score) for score in {o.text: o.score for o in outputs}.values()))
        doubt = 1 / (1 + self._links)
        total = sum(candidate.p for candidate in candidates) + unlisted * self._weight_of_unknown
        scale = 1 / (total * (1 + doubt))
        return sorted((replace(c, p=c.p * scale) for c in candidates), key=lambda candidate: -candidate.p)

    def _state(self) -> State:
        transducer, arrays = self._transducer.state()
        return {
            "inventory": self._inventory.to_json(),
            "transducer": transducer,
            "memory": self._memory._state()[0],
            "link_counts": self._link_counts,
            "weight_of_unknown": self._weight_of_unknown,
        }, arrays

    def _restore(self, meta: dict[str, Any], arrays: Arrays) -> None:
        self._inventory = Inventory.from_json(meta["inventory"])
        self._transducer = Transducer.restore(meta["transducer"], arrays)
        self._headwords = self._transducer.lexicon(self._inventory.headwords)
        self._memory = MemoryLinker(self.folding)
        self._memory._restore(meta["memory"], {})
        self._link_counts, self._weight_of_unknown = meta["link_counts"], meta["weight_of_unknown"]
        self._links = sum(self._link_counts)
