"""What `link` suggests for the words of a document, and how that reads as links or as lines of JSON."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np
import orjson
from numpy.typing import NDArray

from formats.corpora.written_words import WrittenWord, written_words
from formats.records import LinkRecord, SentenceRecord, TokenRecord
from models_engine.linking.data import Candidate, Ranking, Sentence, Word
from models_engine.linking.parts.cutter import Cut, Span
from models_engine.linking.parts.splitter import Reading
from models_engine.linking.pipeline import Pipeline

_ANALYSES = _READINGS = 3
_DIGITS = 6
_WORDS_AT_ONCE = 500
_quoted = json.JSONEncoder(ensure_ascii=False).encode


class Suggestions:
    """Words are numbered in reading order."""

    def __init__(self, pipeline: Pipeline, sentences: Sequence[Sentence], ranking: Ranking) -> None:
        self._forms, self._ranking = [form for sentence in sentences for form, _ in sentence], ranking
        self._analyses, self._senses = pipeline.details(sentences, ranking, _ANALYSES)
        self._openings: dict[tuple[str, int], str] = {}

    def link(self, word: int) -> LinkRecord:
        choice = int(self._ranking.choice[word, 0])
        first, senses = self._ranking.readings[choice], self._senses.get((word, choice))
        sense = senses[0].sense if senses else ""
        return LinkRecord(
            first.lemma, first.entry or "", sense, None, *self._grammar(word, first), *first.segmentation or ()
        )

    def lines(self) -> Iterator[bytes]:
        """A line of JSON for each word. Those of one form with the same candidates share a template."""
        choice, p = np.ascontiguousarray(self._ranking.choice), self._ranking.p
        rows = choice.view(f"V{choice.shape[1] * choice.itemsize}").ravel()
        known: dict[tuple[str, bytes], bytes] = {}
        for start in range(0, len(choice), _WORDS_AT_ONCE):
            part = slice(start, start + _WORDS_AT_ONCE)
            keys = enumerate(zip(self._forms[part], rows[part].tolist(), strict=True), start)
            if self._analyses or self._senses:
                templates = [self._template(word) for word, _ in keys]
            else:
                templates = [known.get(key) or known.setdefault(key, self._template(word)) for word, key in keys]
            yield from (b"\n".join(templates) % _numbers(p[part][choice[part] >= 0])).split(b"\n")

    def _template(self, word: int) -> bytes:
        """The word's line, with a `%` format for each candidate's probability."""
        choices = [choice for choice in self._ranking.choice[word].tolist() if choice >= 0]
        form, first = self._forms[word], self._ranking.readings[choices[0]]
        if (opening := self._openings.get((form, choices[0]))) is None:
            opening = self._openings[form, choices[0]] = _opening(form, first)
        pos, tags = self._grammar(word, first)
        grammar = f'"pos": {_quoted(pos)}, "tags": {_quoted(tags)}'
        if self._analyses:
            analyses = (
                f'{{"pos": {_quoted(a.pos)}, "tags": {_quoted(a.tags)}, "p": {a.p:.6g}}}' for a in self._analyses[word]
            )
            grammar += f', "analyses": [{", ".join(analyses)}]'
        # JSON never holds a raw NUL, so that can mark the places while the text's own % signs are escaped.
        candidates = (
            f"{self._candidates[choice]}\0{self._senses_json(word, choice) if self._senses else ''}}}"
            for choice in choices
        )
        line = f'{opening}, {grammar}, "candidates": [{", ".join(candidates)}]}}'
        return line.replace("%", "%%").replace("\0", "%b").encode()

    def _grammar(self, word: int, first: Candidate) -> tuple[str, str]:
        chosen = self._analyses[word][0] if self._analyses else first
        return chosen.pos, chosen.tags

    def _senses_json(self, word: int, choice: int) -> str:
        senses = (f'{{"sense": {_quoted(sense)}, "p": {p:.6g}}}' for sense, p in self._senses[word, choice])
        return f', "senses": [{", ".join(senses)}]'

    @cached_property
    def _candidates(self) -> list[str]:
        return [
            f'{{"lemma": {_quoted(c.lemma)}, "entry": {_quoted(c.entry)}, "reason": {_quoted(c.reason)}, "p": '
            for c in self._ranking.readings
        ]


def _numbers(p: NDArray[np.floating]) -> tuple[bytes, ...]:
    """As JSON, to `_DIGITS` significant digits. Python's formatting takes several times as long."""
    scale = 10 ** (_DIGITS - np.ceil(np.log10(np.maximum(p, np.finfo(np.float32).tiny), dtype=float)))
    rounded = (np.round(p * scale) / scale).astype(np.float32)
    return tuple(orjson.dumps(rounded, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].split(b","))


def _opening(form: str, first: Candidate) -> str:
    prefix, stem, suffix = first.segmentation or ("", form, "")
    return _quoted({"form": form, "prefix": prefix, "stem": stem, "suffix": suffix})[:-1]


@lru_cache(maxsize=256)
def _punctuation(form: str) -> bytes:
    candidate = {"lemma": form, "entry": None, "reason": "punctuation", "p": 1.0}
    opening = _opening(form, Candidate(None, form, 1.0))
    return f'{opening}, "pos": "PUNCT", "tags": "", "candidates": [{_quoted(candidate)}]}}'.encode()


class WholeWords:
    """Each token of the file is one word."""

    def __init__(self, pipeline: Pipeline, records: list[SentenceRecord], title: str | None, limit: int) -> None:
        self._tokens = [token for record in records for token in record.tokens]
        counts = Counter(token.form for token in self._tokens if token.is_word)
        words = {form: Word(form) for form in counts}
        sentences = [[words[token.form] for token in record.tokens if token.is_word] for record in records]
        linker = pipeline.linker
        self._found = Suggestions(pipeline, sentences, linker.ranking(sentences, limit, linker.survey(counts, title)))

    def links(self) -> Iterator[tuple[TokenRecord, list[LinkRecord]]]:
        words = (token for token in self._tokens if token.is_word)
        return ((token, [self._found.link(word)]) for word, token in enumerate(words))

    def lines(self, with_punctuation: bool) -> Iterator[bytes]:
        lines = self._found.lines()
        for token in self._tokens:
            if token.is_word:
                yield next(lines)
            elif with_punctuation:
                yield _punctuation(token.form)


class _Written(NamedTuple):
    form: str
    tokens: list[TokenRecord]

    @classmethod
    def of(cls, record: SentenceRecord, word: WrittenWord) -> "_Written":
        tokens = [record.tokens[place] for place in word.tokens]
        return cls(word.form, [token for token in tokens if token.is_word])


class SplitWords:
    """Each written word is cut into its parts. One that the file has cut already, by a range line, keeps that cut."""

    def __init__(self, pipeline: Pipeline, records: list[SentenceRecord], title: str | None, limit: int) -> None:
        written = [[_Written.of(record, word) for word in written_words(record)] for record in records]
        self._written = [word for sentence in written for word in sentence]
        words = [[word for word in sentence if word.tokens] for sentence in written]
        splitter = pipeline.splitter
        cuts = splitter.cutter.rank([[Word(word.form) for word in sentence] for sentence in words])
        for sentence, ranked in zip(words, cuts, strict=True):
            for position, (form, tokens) in enumerate(sentence):
                if len(tokens) > 1:
                    ranked[position] = [Cut((Span(0, len(form), tuple(token.form for token in tokens)),), 1.0)]
        readings = splitter.read(cuts, _READINGS, limit, title)
        self._readings = [word for sentence in readings for word in sentence]
        parts = [[part for word in sentence for part in word[0].parts] for sentence in readings]
        ranking = _as_ranking([part.candidates for sentence in parts for part in sentence], limit)
        self._found = Suggestions(pipeline, [[Word(part.form) for part in sentence] for sentence in parts], ranking)

    def links(self) -> Iterator[tuple[TokenRecord, list[LinkRecord]]]:
        for (_, tokens), readings, numbers in self._each():
            links = [self._found.link(number) for number in numbers]
            if len(links) == len(tokens):
                yield from ((token, [link]) for token, link in zip(tokens, links, strict=True))
            elif tokens:
                for link, part in zip(links, readings[0].parts, strict=True):
                    link.prefix, link.stem, link.suffix = "", part.form, ""
                yield tokens[0], links

    def lines(self, with_punctuation: bool) -> Iterator[bytes]:
        lines = self._found.lines()
        for (form, tokens), readings, numbers in self._each():
            if tokens or with_punctuation:
                parts = (b", ".join(islice(lines, len(numbers))) or _punctuation(form)).decode()
                listed = _quoted([_brief(reading) for reading in readings])
                p = readings[0].p if readings else 1
                yield f'{{"form": {_quoted(form)}, "p": {p:.6g}, "parts": [{parts}], "readings": {listed}}}'.encode()

    def _each(self) -> Iterator[tuple[_Written, list[Reading], range]]:
        """With the numbers of the parts of its best reading. Punctuation has neither."""
        ranked, first = iter(self._readings), 0
        for word in self._written:
            readings = next(ranked) if word.tokens else []
            last = first + (len(readings[0].parts) if readings else 0)
            yield word, readings, range(first, last)
            first = last


def _brief(reading: Reading) -> dict[str, object]:
    parts = [{"form": p.form, "lemma": p.candidates[0].lemma, "entry": p.candidates[0].entry} for p in reading.parts]
    return {"parts": parts, "p": float(f"{reading.p:.6g}")}


def _as_ranking(words: list[list[Candidate]], limit: int) -> Ranking:
    readings = [candidate for candidates in words for candidate in candidates]
    offered = np.arange(limit) < np.array([len(candidates) for candidates in words], int)[:, None]
    choice, p = np.full(offered.shape, -1, np.int32), np.zeros(offered.shape, np.float32)
    choice[offered], p[offered] = np.arange(len(readings)), [candidate.p for candidate in readings]
    return Ranking(readings, choice, p)
