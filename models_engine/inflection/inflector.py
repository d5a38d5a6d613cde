"""Inflection (Nicolai 2017, chapter 4): the transducer's n-best forms, reranked.

Every tag stands both before and after the lemma, so circumfixes need no list; most prefixes are learned to be empty.
Where the examples are few, an ensemble of neural transducers proposes forms too, and has most of the say.
"""

import math
import random
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from statistics import fmean
from typing import Any, NamedTuple, Self

from models_engine.common.storage import Arrays, nest, unnest
from models_engine.common.tables import Inflection
from models_engine.common.tags import tag_parts
from models_engine.inflection.base import State, TableModel
from models_engine.inflection.paradigm_evidence import ParadigmEvidence, analogy, novelty
from models_engine.inflection.reranker import Features, Reranker, Trial
from models_engine.inflection.training_tables import Tables
from models_engine.inflection.word_list import WordList
from models_engine.transduction.neural.ensemble import Ensemble
from models_engine.transduction.transducer import FULL, Output, Settings, Source, Transducer

_CANDIDATES = 8
"""The length of the n-best list that is reranked."""
NETWORKS = 5
_FEWEST_ROWS_FOR_NETWORKS, _MOST_ROWS_FOR_NETWORKS = 50, 4000
"""Fewer teach a network too little. From more, the transducer does well alone, in a fraction of the time."""
_REGULAR = 0.95
"""If the transducer gets this share of held-out rows right, networks have little to add."""
_NETWORK_CANDIDATES = 5
_NETWORK_SHARE = 0.65
"""The power of the networks' probability in a geometric mean with the transducer's."""
_BEHIND_THE_LAST = 2.0
"""A form that the networks do not list is taken to be so far below the log probability of the last that they do."""
_DEPTH = 14.0
"""A form that only the networks list is no further below the transducer's best, so the transducer has no veto."""
_KNOWN_CELLS, _GUESSED_CELLS = 10, 5
"""How many other cells of the lemma a candidate is compared with. Each guessed one costs a decoding."""
_LEAST_SUPPORT = 10
"""Two cells say something of each other once so many tables have both."""
_AGREEMENTS = ("stem", "affix", "form", "affix pair")
_STARTING_WEIGHTS = {
    "transducer": 0.8,
    "first": 0.0,
    "in word list": 3.0,
    "like the word list": 0.0,
    "like the tables": 0.0,
    "length": 0.0,
    "rhyme vote": 0.5,
    "longest rhyme": 0.5,
    "head of compound": 0.5,
    "novelty": 0.0,
    **{f"known {name}": 0.3 for name in _AGREEMENTS},
    **{f"guessed {name}": 0.0 for name in _AGREEMENTS},
}


class Form(NamedTuple):
    form: str
    p: float
    attested: bool = False
    """The tables give this form for this cell."""


class Inflector(TableModel):
    kind = "inflector"

    def __init__(self, settings: Settings = FULL, *, rerank: bool = True, networks: int = NETWORKS) -> None:
        """Without `rerank` no draft is trained, which saves a third of the time; the reranker keeps fixed weights."""
        self.settings, self.rerank, self.networks = settings, rerank, networks
        self._ensemble = Ensemble(0)

    def fit(self, rows: Iterable[Inflection], words: Iterable[str] = ()) -> Self:
        """The tables may be incomplete. `words` is any list of the language's words, for the reranker."""
        tables = Tables.for_training(rows)
        self.fit_with_draft(tables, WordList(words), tables.hold_out() if self.rerank else None)
        return self

    def fit_with_draft(
        self, tables: Tables, words: WordList, split: tuple[Tables, list[Inflection]] | None
    ) -> "Inflector | None":
        """Fit, and hand back the draft that never saw the held-out rows, on which the reranker was trained."""
        reranker, draft = Reranker(_STARTING_WEIGHTS), None
        if split:
            kept, held_out = split
            draft = Inflector(draft_settings(self.settings))
            draft._assemble(kept, words, _train(kept, draft.settings), reranker)
            requests = [(row.lemma, row.tags) for row in held_out]
            reranker = reranker.fit(
                Trial(request[0], features, [output.text in tables.attested(*request) for output in outputs])
                for request, (outputs, features) in zip(requests, draft._candidates(requests), strict=True)
                if features
            )
        self._assemble(tables, words, _train(tables, self.settings), reranker)
        self._ensemble = Ensemble(self.networks)
        if self.networks and _needs_networks(tables, self.settings):
            self._ensemble.fit([Source(row.lemma, row.tags) for row in tables.rows], [row.form for row in tables.rows])
        return draft

    def predict(self, requests: Iterable[tuple[str, str]], n: int = 1) -> list[list[Form]]:
        """From one to `n` forms for each lemma and tags, best first. Forms that the tables give come first.

        Tags never seen whole are read by their parts. If no part is known, the answer is the lemma with `p` 0.
        """
        cells = [(lemma, self.tables.cell(tags)) for lemma, tags in requests]
        answers: dict[tuple[str, str], list[Form]] = {}
        for lemma, cell in cells:
            if attested := self.tables.attested(lemma, cell):
                answers[lemma, cell] = [Form(form, 1 / len(attested), True) for form in attested[:n]]
            elif not lemma or not (cell in self.tables.by_tags or tag_parts(cell) & self.tables.parts):
                answers[lemma, cell] = [Form(lemma, 0.0)]
        open_cells = [request for request in dict.fromkeys(cells) if request not in answers]
        voted = self._ensemble.predict([Source(*request) for request in open_cells], max(n, _NETWORK_CANDIDATES))
        candidates = self._candidates(open_cells, n, voted)
        for request, (outputs, features), votes in zip(open_cells, candidates, voted, strict=True):
            # What the n-best list leaves out keeps its share of the doubt.
            listed = min(1.0, sum(math.exp(output.score) for output in outputs))
            probabilities = self._reranker.probabilities(features) if features else [1.0]
            forms = [
                Form(output.text, listed * probability)
                for output, probability in zip(outputs, probabilities, strict=True)
            ]
            answers[request] = sorted(self._with_votes(forms, votes), key=lambda form: -form.p)[:n]
        return [list(answers[request]) for request in cells]

    def cells(self, lemma: str = "", like: str = "") -> list[str]:
        """The tags of a paradigm: those found beside the lemma's own, or else all whose parts include `like`'s."""
        if own := self.tables.by_lemma.get(lemma):
            lexical = {self.tables.lexical(cell) for cell in own}
            beside = {other for cell in own for other in self.tables.cells_beside(cell)}
            return [cell for cell in self.tables.by_tags if cell in beside and self.tables.lexical(cell) in lexical]
        return [cell for cell in self.tables.by_tags if tag_parts(like) <= tag_parts(cell)]

    def unknown_parts(self, tags: str) -> list[str]:
        return sorted(tag_parts(tags) - self.tables.parts)

    def _assemble(self, tables: Tables, words: WordList, transducer: Transducer, reranker: Reranker) -> None:
        self.tables, self.words, self.transducer, self._reranker = tables, words, transducer, reranker
        self._forms = WordList(row.form for row in tables.rows)
        self._evidence = ParadigmEvidence(tables)

    def _with_votes(self, forms: list[Form], votes: Mapping[str, float]) -> list[Form]:
        """The geometric mean is not normalised again, so where the two disagree, every form is doubtful."""
        if not votes:
            return forms
        unlisted, bonus = min(votes.values()) - _BEHIND_THE_LAST, self._reranker.weights["in word list"]
        masses = [math.exp(votes.get(form.form, unlisted) + bonus * (form.form in self.words)) for form in forms]
        scale = sum(map(math.exp, votes.values())) / sum(masses)
        return [
            form._replace(p=(scale * mass) ** _NETWORK_SHARE * form.p ** (1 - _NETWORK_SHARE))
            for form, mass in zip(forms, masses, strict=True)
        ]

    def _add_proposals(
        self, requests: Sequence[tuple[str, str]], found: list[list[Output]], proposed: Sequence[Iterable[str]]
    ) -> None:
        new = [
            (at, form)
            for at, forms in enumerate(proposed)
            for form in forms
            if form and all(form != output.text for output in found[at])
        ]
        scores = self.transducer.score([Source(*requests[at]) for at, _ in new], [form for _, form in new])
        for (at, form), score in zip(new, scores, strict=True):
            found[at].append(Output(form, max(score, found[at][0].score - _DEPTH)))

    def _candidates(
        self, requests: Sequence[tuple[str, str]], n: int = 1, proposed: Sequence[Iterable[str]] = ()
    ) -> list[tuple[list[Output], list[Features]]]:
        """Each request's outputs and `proposed` forms, with their features if there is more than one."""
        found = self.transducer.predict([Source(*request) for request in requests], max(n, _CANDIDATES))
        found = [
            [output for output in outputs if output.text] or [Output(lemma, -math.inf)]
            for (lemma, _), outputs in zip(requests, found, strict=True)
        ]
        self._add_proposals(requests, found, proposed)
        doubtful = [request for request, outputs in zip(requests, found, strict=True) if len(outputs) > 1]
        neighbours = {cell: self._cells_to_guess(cell) for cell in dict.fromkeys(cell for _, cell in doubtful)}
        guesses = {request: outputs[0].text for request, outputs in zip(requests, found, strict=True)}
        wanted = dict.fromkeys((lemma, other) for lemma, cell in doubtful for other in neighbours[cell])
        missing = [request for request in wanted if request not in guesses]
        for request, outputs in zip(
            missing, self.transducer.predict([Source(*r) for r in missing], depth=2), strict=True
        ):
            guesses[request] = outputs[0].text
        return [
            (
                outputs,
                self._features(lemma, cell, outputs, {other: guesses[lemma, other] for other in neighbours[cell]}),
            )
            if len(outputs) > 1
            else (outputs, [])
            for (lemma, cell), outputs in zip(requests, found, strict=True)
        ]

    def _cells_to_guess(self, cell: str) -> list[str]:
        others = [other for other in self.tables.cells_beside(cell) if other != cell] if self.rerank else []
        spread = others[:: max(1, len(others) // _GUESSED_CELLS)][:_GUESSED_CELLS]
        return [other for other in spread if self._evidence.support(cell, other) >= _LEAST_SUPPORT]

    def _features(self, lemma: str, cell: str, outputs: Sequence[Output], guessed: dict[str, str]) -> list[Features]:
        table = self.tables.by_lemma.get(lemma, {})
        known = {other: forms[0] for other, forms in islice(table.items(), _KNOWN_CELLS)}
        relatives = " ".join([lemma, *(forms[0] for forms in table.values())])
        rhymes = self._evidence.rhymes(lemma, cell)
        return [
            [
                score,
                rank == 0,
                form in self.words,
                self.words.mean_log_likelihood(form),
                self._forms.log_likelihood(form),
                len(form),
                *analogy(lemma, form, rhymes),
                novelty(form, relatives) if table else 0,
                *self._evidence.agreement(lemma, cell, form, known),
                *self._evidence.agreement(lemma, cell, form, guessed),
            ]
            for rank, (form, score, _, _) in enumerate(outputs)
        ]

    def _state(self) -> State:
        transducer, arrays = self.transducer.state()
        ensemble, ensemble_arrays = self._ensemble.state()
        return {
            "transducer": transducer,
            "ensemble": ensemble,
            "rerank": self.rerank,
            "weights": self._reranker.weights,
            "rows": self.tables.rows,
            "words": self.words.to_json(),
        }, arrays | nest("ensemble", ensemble_arrays)

    @classmethod
    def _restore(cls, meta: dict[str, Any], arrays: Arrays) -> Self:
        transducer = Transducer.restore(meta["transducer"], arrays)
        self = cls(transducer.settings, rerank=meta["rerank"])
        self._assemble(Tables(meta["rows"]), WordList(meta["words"]), transducer, Reranker(meta["weights"]))
        if "ensemble" in meta:
            self._ensemble = Ensemble.restore(meta["ensemble"], unnest("ensemble", arrays))
        return self


def draft_settings(settings: Settings) -> Settings:
    """A draft only has to make the same kinds of mistake as the real model."""
    return replace(settings, passes=(settings.passes + 1) // 2, mira_passes=0)


def _needs_networks(tables: Tables, settings: Settings) -> bool:
    if not _FEWEST_ROWS_FOR_NETWORKS <= len(tables.rows) <= _MOST_ROWS_FOR_NETWORKS:
        return False
    rows = random.Random(0).sample(tables.rows, len(tables.rows))
    held_out, kept = rows[: len(rows) // 5], rows[len(rows) // 5 :]
    found = _train(Tables(kept), draft_settings(settings)).predict([Source(row.lemma, row.tags) for row in held_out])
    return fmean(best.text == row.form for (best, *_), row in zip(found, held_out, strict=True)) < _REGULAR


def _train(tables: Tables, settings: Settings) -> Transducer:
    return Transducer(settings).fit([Source(row.lemma, row.tags) for row in tables.rows], [r.form for r in tables.rows])
