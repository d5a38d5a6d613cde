"""Possible analyses of a form, each with the evidence for it (Nicolai 2017, sections 6.1 and 6.1.1).

The thesis's transducer writes the tag as a last symbol, so its n best must hold every syncretic tag of every lemma.
Here the transducer proposes lemmas, and the affixes that each lemma implies propose its tags.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from models_engine.common.tags import tag_parts
from models_engine.inflection.affixes import AffixIndex
from models_engine.inflection.inflector import Inflector
from models_engine.inflection.reranker import Features
from models_engine.inflection.training_tables import Tables
from models_engine.inflection.word_list import WordList
from models_engine.transduction.transducer import Settings, Source, Transducer

STARTING_WEIGHTS = {
    "transducer": 0.7,
    "first": 0.0,
    "in word list": 1.0,
    "like the word list": 0.0,
    "like the lemmas": 0.0,
    "length": 0.0,
    "unchanged": 0.0,
    "in the tables": 2.0,
    "in the dictionary": 3.0,
    "another kind of word": -2.0,
    "cell has another form": -3.0,
    "share of the affix": 0.2,
    "affix match": 0.5,
    "no affix match, first": 0.0,
    "mirror score": 0.4,
    "mirrored": 1.5,
    "not mirrored, first": 0.0,
}
_FREE_LEMMAS, _LISTED_LEMMAS = 5, 3
"""How many lemmas are proposed: of any spelling, and from the dictionary."""
# A depth is how far below the best log probability a search still looks.
_FREE_DEPTH, _LISTED_DEPTH = 6.0, 14.0
"""A lemma that is in the dictionary is worth considering from much further behind."""
_MIRROR_DEPTH = 7.0
_LONG_SHOT, _KNOWN_HEAD_START = 3.0, 5.0
"""A lemma so far behind the best gets few tags; a known one may be this much further behind."""
_UNMIRRORED = -10.0
"""The log probability of a form that its supposed lemma and tags do not give back."""


class Query(NamedTuple):
    """A form, with its own tags if they are known, or else what is known of the word (see `Tables.lexical`)."""

    form: str
    tags: str = ""
    lexical: str = ""


class Hypothesis(NamedTuple):
    lemma: str
    tags: str
    features: Features


def train_lemmatizer(tables: Tables, settings: Settings) -> Transducer:
    """One model for every kind of `Query`: each pair is seen with its tags, and again with only some or none."""
    examples: dict[tuple[Source, str], None] = {}
    turns: dict[tuple[str, str], int] = {}
    for lemma, form, tags in tables.rows:
        turn = turns.setdefault((form, lemma), len(turns))
        examples[Source(form, tables.lexical(tags) if turn % 3 else ""), lemma] = None
        if turn % 3 != 1:
            examples[Source(form, tags), lemma] = None
    return Transducer(settings).fit([source for source, _ in examples], [lemma for _, lemma in examples])


class Proposer:
    def __init__(self, inflector: Inflector, lemmatizer: Transducer, headwords: Iterable[str]) -> None:
        self.inflector, self.lemmatizer, self.headwords = inflector, lemmatizer, dict.fromkeys(headwords)
        self._tables = inflector.tables
        self._lemmas = WordList([*self._tables.by_lemma, *self.headwords])
        self._lexicon = lemmatizer.lexicon([*self._tables.by_lemma, *self.headwords])
        self._affixes = AffixIndex(self._tables.rows)
        self._lexical_tags = {cell: self._tables.lexical(cell) for cell in self._tables.by_tags}

    def lemmas(self, queries: Sequence[Query]) -> list[dict[str, float]]:
        """At least one lemma for each query, with its score, best first."""
        sources = [Source(query.form, query.tags or query.lexical) for query in queries]
        free = self.lemmatizer.predict(sources, _FREE_LEMMAS, depth=_FREE_DEPTH)
        listed = self.lemmatizer.predict(sources, _LISTED_LEMMAS, within=self._lexicon, depth=8)
        results = []
        for query, anything, known in zip(queries, free, listed, strict=True):
            floor = anything[0].score - _LISTED_DEPTH
            scores = {
                output.text: output.score for output in (*known, *anything) if output.text and output.score > floor
            }
            results.append(dict(sorted(scores.items(), key=lambda item: -item[1])) or {query.form: 0.0})
        return results

    def hypotheses(
        self, queries: Sequence[Query], lemmas: Sequence[dict[str, float]], most_tags: int
    ) -> list[list[Hypothesis]]:
        proposals = [
            {lemma: self._tags(query, lemma, self._tag_budget(lemma, scores, most_tags)) for lemma in scores}
            for query, scores in zip(queries, lemmas, strict=True)
        ]
        cells = list(dict.fromkeys(Source(lemma, tags) for p in proposals for lemma in p for tags, _ in p[lemma]))
        mirrors = dict(zip(cells, self.inflector.transducer.predict(cells, 3, depth=_MIRROR_DEPTH), strict=True))
        results = []
        for query, scores, proposal in zip(queries, lemmas, proposals, strict=True):
            form, found = query.form, []
            for rank, (lemma, score) in enumerate(scores.items()):
                about_lemma = self._lemma_features(form, lemma, score, rank)
                table = self._tables.by_lemma.get(lemma, {})
                lexical_tags = {self._lexical_tags[cell] for cell in table}
                for tags, share in proposal[lemma]:
                    outputs = mirrors[Source(lemma, tags)]
                    matched, mirrored = self._affixes.matches(lemma, form, tags), outputs[0].text == form
                    about_tags = [
                        bool(table) and self._tables.lexical(tags) not in lexical_tags,
                        tags in table and form not in table[tags],
                        math.log(share),
                        matched,
                        rank == 0 and not matched,
                        next((max(o.score, _UNMIRRORED) for o in outputs if o.text == form), _UNMIRRORED),
                        mirrored,
                        rank == 0 and not mirrored,
                    ]
                    found.append(Hypothesis(lemma, tags, about_lemma + about_tags))
            results.append(found)
        return results

    def _tag_budget(self, lemma: str, scores: dict[str, float], most: int) -> int:
        """Each tag costs a decoding, which a long shot does not repay."""
        known = lemma in self._tables.by_lemma or lemma in self.headwords
        return most if scores[lemma] + known * _KNOWN_HEAD_START > max(scores.values()) - _LONG_SHOT else min(most, 2)

    def _tags(self, query: Query, lemma: str, most: int) -> list[tuple[str, float]]:
        if query.tags:
            return [(self._tables.cell(query.tags), 1.0)]
        proposed, wanted = self._affixes.propose(lemma, query.form), tag_parts(query.lexical)
        fitting = list(islice((item for item in proposed if wanted <= tag_parts(item[0])), most)) or proposed[:1]
        return [(tags, share) for tags, share in fitting if share >= fitting[0][1] / 50]

    def _lemma_features(self, form: str, lemma: str, score: float, rank: int) -> list[float]:
        words = self.inflector.words
        return [
            score,
            rank == 0,
            lemma in words,
            words.mean_log_likelihood(lemma),
            self._lemmas.log_likelihood(lemma),
            len(lemma),
            lemma == form,
            lemma in self._tables.by_lemma,
            lemma in self.headwords,
        ]
