"""Stemming as transduction (Nicolai 2017, section 5.1): learn to write boundary marks into a word.

The basic stemmer learns from cuts found in the tables, and the supervised one from cuts that it is given. The joint
one also turns the stem into the lemma's stem, the stemma, and names the tag. In the thesis the tag replaces the
suffix; here it is the mark before it, so the cut can be read from the output.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple, Self

from models_engine.common.errors import InputError
from models_engine.common.storage import Arrays
from models_engine.common.tables import Inflection
from models_engine.inflection.base import State, TableModel
from models_engine.inflection.table_alignment import align_tables
from models_engine.inflection.training_tables import Tables
from models_engine.inflection.word_list import WordList
from models_engine.linking.data import Segmentation
from models_engine.transduction.transducer import FULL, Settings, Source, Transducer

Method = Literal["basic", "joint", "supervised"]

# Noncharacters, which Unicode keeps for a program's own use. Private-use letters do occur in scholars' texts.
_AFTER_PREFIX, _BEFORE_SUFFIX, *_TAG_MARKS = map(chr, range(0xFDD0, 0xFDF0))
_MARKED = re.compile("(?:([^\ufdd0-\ufdef]*)\ufdd0)?([^\ufdd0-\ufdef]+)(?:[\ufdd1-\ufdef]([^\ufdd0-\ufdef]*))?")
_CANDIDATES = 6
_LIKENESS_WEIGHT = 0.3
"""For how much a candidate looks like the stems seen in training."""


class Stem(NamedTuple):
    """`stemma` is the stem itself, unless the joint method found it; `score` is a log probability."""

    cut: Segmentation
    stemma: str
    score: float


class Stemmer(TableModel):
    kind = "stemmer"

    def __init__(self, method: Method = "joint", settings: Settings = FULL) -> None:
        # Decomposing could put a cut between a letter and its accent.
        self.method, self.settings = method, replace(settings, decompose=False)

    def fit(self, rows: Iterable[Inflection]) -> Self:
        """For the basic and joint methods."""
        if self.method == "supervised":
            raise ValueError("The supervised stemmer learns from cuts: call fit_cuts.")
        distinct = Tables.for_training(rows).rows
        return self.fit_aligned(distinct, *align_tables(distinct))

    def fit_aligned(self, rows: Sequence[Inflection], cuts: Sequence[Segmentation], stemmas: dict[str, str]) -> Self:
        """`fit`, for a caller that has run `align_tables` itself."""
        if self.method != "joint":
            return self.fit_cuts(cuts)
        marks = _tag_marks(rows, cuts)
        return self._train(
            (row.form, _write(cut._replace(stem=stemmas[row.lemma]), marks.get(cut.suffix, _BEFORE_SUFFIX)))
            for row, cut in zip(rows, cuts, strict=True)
        )

    def fit_cuts(self, cuts: Iterable[Segmentation]) -> Self:
        pairs = [("".join(cut), _write(cut, _BEFORE_SUFFIX)) for cut in cuts if cut.stem]
        if not pairs:
            raise InputError("There are no cut words to learn from.", "Write each form as prefix+stem+suffix.")
        return self._train(pairs)

    def predict(self, forms: Iterable[str]) -> list[Segmentation]:
        """The three parts always spell the form."""
        return [stems[0].cut for stems in self.rank(list(forms))]

    def rank(self, forms: Sequence[str]) -> list[list[Stem]]:
        """At least one stem for each form, best first."""
        results = []
        for form, outputs in zip(forms, self._transducer.predict([Source(f) for f in forms], _CANDIDATES), strict=True):
            stems = [stem for output in outputs if (stem := _read(form, output.text, output.score))]
            stems.sort(key=self._merit, reverse=True)
            results.append(stems or [Stem(Segmentation("", form, ""), form, 0.0)])
        return results

    def _merit(self, stem: Stem) -> tuple[bool, float]:
        likeness = self._stemmas.log_likelihood(stem.stemma)
        return stem.cut.prefix in self._prefixes, stem.score + _LIKENESS_WEIGHT * likeness

    def _train(self, pairs: Iterable[tuple[str, str]]) -> Self:
        distinct = dict.fromkeys(pairs)
        self._transducer = Transducer(self.settings).fit([Source(f) for f, _ in distinct], [t for _, t in distinct])
        stems = [stem for form, marked in distinct if (stem := _read(form, marked, 0.0))]
        self._stemmas, self._prefixes = WordList(stem.stemma for stem in stems), {"", *(s.cut.prefix for s in stems)}
        return self

    def _state(self) -> State:
        transducer, arrays = self._transducer.state()
        return {
            "method": self.method,
            "transducer": transducer,
            "stemmas": self._stemmas.to_json(),
            "prefixes": sorted(self._prefixes),
        }, arrays

    @classmethod
    def _restore(cls, meta: dict[str, Any], arrays: Arrays) -> Self:
        transducer = Transducer.restore(meta["transducer"], arrays)
        self = cls(meta["method"], transducer.settings)
        self._transducer, self._stemmas = transducer, WordList(meta["stemmas"])
        self._prefixes = set(meta["prefixes"])
        return self


def _tag_marks(rows: Sequence[Inflection], cuts: Sequence[Segmentation]) -> dict[str, str]:
    """For each suffix, the mark of its commonest tag. Rare tags go without."""
    tags_of: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for row, cut in zip(rows, cuts, strict=True):
        tags_of[cut.suffix][row.tags] += 1
    usual = {suffix: counts.most_common(1)[0][0] for suffix, counts in tags_of.items()}
    commonest = Counter(usual[cut.suffix] for cut in cuts).most_common()
    marks = {tags: mark for (tags, _), mark in zip(commonest, _TAG_MARKS, strict=False)}
    return {suffix: marks[tags] for suffix, tags in usual.items() if tags in marks}


def _write(cut: Segmentation, mark: str) -> str:
    return (cut.prefix and cut.prefix + _AFTER_PREFIX) + cut.stem + (cut.suffix and mark + cut.suffix)


def _read(form: str, marked: str, score: float) -> Stem | None:
    if not (match := _MARKED.fullmatch(marked)):
        return None
    prefix, stemma, suffix = match.groups("")
    stem = form[len(prefix) : len(form) - len(suffix)]
    return Stem(Segmentation(prefix, stem, suffix), stemma, score) if stem and prefix + stem + suffix == form else None
