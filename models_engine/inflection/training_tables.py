"""The training rows, indexed, and their split for training a reranker."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Self

from models_engine.common.errors import InputError
from models_engine.common.tables import Inflection
from models_engine.common.tags import tag_parts

_HELD_OUT_SHARE = 0.1
_MOST_HELD_OUT = 4000
_LEAST_HELD_OUT = 20


class Tables:
    """Distinct rows, the commonest first. Tags with the same parts in another order are one cell."""

    def __init__(self, rows: Iterable[Inflection]) -> None:
        self._spellings: dict[frozenset[str], str] = {}
        counts: Counter[Inflection] = Counter()
        for lemma, form, tags in rows:
            counts[Inflection(lemma, form, self._spellings.setdefault(tag_parts(tags), tags))] += 1
        self.rows = [row for row, _ in counts.most_common()]
        self.by_lemma: dict[str, dict[str, list[str]]] = {}
        self.by_tags: dict[str, dict[str, str]] = {}
        for lemma, form, tags in self.rows:
            self.by_lemma.setdefault(lemma, {}).setdefault(tags, []).append(form)
            self.by_tags.setdefault(tags, {}).setdefault(lemma, form)
        self.parts = frozenset[str]().union(*self._spellings)
        self._cells_beside: dict[str, list[str]] = {}

    @classmethod
    def for_training(cls, rows: Iterable[Inflection]) -> Self:
        tables = cls(row for row in rows if row[0] and row[1])
        if not tables.rows:
            raise InputError("The tables hold no inflected forms.", "Give at least one row: lemma, form and tags.")
        return tables

    def cell(self, tags: str) -> str:
        """These tags as the tables write them."""
        return self._spellings.get(tag_parts(tags), tags)

    def attested(self, lemma: str, cell: str) -> list[str]:
        return self.by_lemma.get(lemma, {}).get(cell, [])

    @cached_property
    def by_form(self) -> dict[str, list[Inflection]]:
        rows = defaultdict(list)
        for row in self.rows:
            rows[row.form].append(row)
        return dict(rows)

    def cells_beside(self, cell: str) -> list[str]:
        """The cells of the tables that have this one, commonest first."""
        if cell not in self._cells_beside:
            counts = Counter(other for lemma in self.by_tags.get(cell, ()) for other in self.by_lemma[lemma])
            self._cells_beside[cell] = [other for other, _ in counts.most_common()]
        return self._cells_beside[cell]

    def is_complete(self, lemma: str) -> bool:
        table = self.by_lemma[lemma]
        return len(table) >= 0.9 * len(self.cells_beside(next(iter(table))))

    @cached_property
    def lexical_parts(self) -> frozenset[str]:
        """The parts that belong to a word and not to one of its forms: a part of speech, a noun's gender."""
        agreeing: Counter[str] = Counter()
        compared: Counter[str] = Counter()
        for table in self.by_lemma.values():
            for part, count in Counter(part for cell in table for part in tag_parts(cell)).items():
                agreeing[part] += count * (count - 1)
                compared[part] += count * (len(table) - 1)
        return frozenset(part for part, pairs in compared.items() if pairs and agreeing[part] >= 0.85 * pairs)

    def lexical(self, tags: str) -> str:
        return ";".join(sorted(tag_parts(tags) & self.lexical_parts))

    def hold_out(self) -> "tuple[Tables, list[Inflection]] | None":
        """Rows to train on and rows to try on, or None if there are too few.

        The held-out rows resemble later requests: new words, and the gaps of incomplete tables.
        """
        share = min(_HELD_OUT_SHARE, _MOST_HELD_OUT / len(self.rows))
        complete = {lemma: self.is_complete(lemma) for lemma in self.by_lemma}
        has_gaps = sum(complete.values()) < 0.8 * len(complete)
        kept: list[Inflection] = []
        held_out: list[Inflection] = []
        for row in self.rows:
            if complete[row.lemma] and not has_gaps:
                chosen = _lot(row.lemma) < share
            else:
                chosen = _lot(row.lemma) < share / 4 or _lot(f"{row.lemma} {row.form}") < share * 3 / 4
            (held_out if chosen else kept).append(row)
        return (Tables(kept), held_out) if min(len(kept), len(held_out)) >= _LEAST_HELD_OUT else None


def _lot(text: str) -> float:
    """A number below 1 that looks random and is the same in every run."""
    return zlib.crc32(text.encode("utf-8", "surrogatepass")) * 2654435761 % 2**32 / 2**32
