"""The default linker: the hybrid that Black et al. (2014, section 7) leave as future work.

Memory, learned edits, a transducer and the dictionary propose candidates for each form. A log-linear ranker orders
them by spelling, a second by context. Small networks and boosted trees then weigh all the evidence, that of the whole
document too, into probabilities. `ranker/` has the parts.
"""

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import compress
from typing import Any, Self

import numpy as np

from models_engine.common.errors import InputError
from models_engine.common.folding import Folding
from models_engine.common.storage import Arrays
from models_engine.common.tags import Tags
from models_engine.linking.base import NEW_HEADWORD, Linker, State, linked_so
from models_engine.linking.cold.advice import cold_start
from models_engine.linking.data import Candidate, Guesses, Lexeme, Ranking, Segmentation, Sentence, Survey
from models_engine.linking.inventory import Inventory
from models_engine.linking.ranker.advisers import ADVISERS
from models_engine.linking.ranker.analysis import Readings
from models_engine.linking.ranker.arrays import Ints
from models_engine.linking.ranker.lexicon import prepare
from models_engine.linking.ranker.model import Document, Model, Verdict, batches
from models_engine.linking.ranker.packing import pack, unpack
from models_engine.linking.ranker.points import repointed
from models_engine.linking.ranker.recall import Shortlists
from models_engine.linking.ranker.shortlist import SOURCES, Shortlist
from models_engine.linking.ranker.text import Forms, Text
from models_engine.linking.ranker.training import Trainer
from models_engine.linking.ranker.works import work_of

_WORDS_AT_ONCE, _READINGS_AT_ONCE = 500_000, 20_000
"""These bound the memory that a whole corpus takes."""
_DOCUMENT_LAYOUT: dict[str, Any] = {"support": {"index": {}, "inflections": {"index": {}}}}
"""What `pack` gives for any `Document`, since one holds only arrays."""


class HybridLinker(Linker):
    """Ranks the dictionary's entries, and new headwords, by spelling, context and the rest of the document."""

    name = "hybrid"

    def __init__(self, folding: Folding | None = None, advisers: Collection[str] = ("transducer",)) -> None:
        """`advisers` names other models to ask about new forms: any of `ADVISERS`."""
        super().__init__(folding)
        if unknown := set(advisers) - set(ADVISERS):
            raise InputError(f"There is no adviser {min(unknown)!r}.", f"Choose among {', '.join(ADVISERS)}.")
        self.advisers = advisers

    def fit(
        self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = (), documents: Sequence[str] = ()
    ) -> Self:
        taught = np.array([any(word.label for word in sentence) for sentence in sentences], bool)
        linked = [sentence for sentence, has_links in zip(sentences, taught, strict=True) if has_links]
        material = prepare(
            Text.of(linked, self.folding), Inventory.collect(linked, dictionary), dictionary, self.folding
        )
        cold = cold_start(sentences, material.lexicon, self.folding)
        trainer = Trainer(material, self.folding, self.advisers, list(compress(documents, taught)), cold)
        self._model, out_of_fold = trainer.train()
        self._shortlists = Shortlists(self._model, self.folding)
        self.out_of_fold = self.withheld = None
        if out_of_fold:
            words = np.repeat(taught, [len(sentence) for sentence in sentences])
            self.out_of_fold, self.withheld = out_of_fold.spread(words), np.zeros(len(words), np.int8)
            self.withheld[words] = trainer.holdout.withheld
        return self

    def survey(self, forms: Mapping[str, int], document: str | None = None) -> Survey:
        counts = {form: count for form, count in forms.items() if count > 0}
        if not counts or not self._model.finish:
            return Survey()
        shortlist = self._shortlists.of(list(counts), remember=True)
        arrays: Arrays = {}
        pack(self._model.survey(shortlist, np.array(list(counts.values())), work_of(document)), arrays)
        return Survey(arrays)

    def _weigh(self, text: Text, limit: int, survey: Survey | None) -> Verdict:
        document = unpack(Document, _DOCUMENT_LAYOUT, survey.arrays) if survey and survey.arrays else None
        shortlist = self._shortlists.of(text.spelled, remember=bool(document))
        return self._model.weigh(text, self.folding, limit, document, shortlist)

    def rank(
        self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None
    ) -> list[list[list[Candidate]]]:
        words = self.ranking(sentences, limit, survey).candidates()
        return [[next(words) for _ in sentence] for sentence in sentences]

    def ranking(self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None) -> Ranking:
        text = Text.of(sentences, self.folding)
        if not len(text):
            return Ranking([], np.zeros((0, limit), np.int32), np.zeros((0, limit), np.float32))
        verdict = self._weigh(text, max(limit, 1), survey)
        text = replace(text, forms=self._model.as_read(text.forms, self.folding))
        analysis = verdict.shortlist.analysis[verdict.rows]
        analysis[:, 0] = self._model.tag(text, verdict)
        offered, choice = verdict.rows >= 0, np.full(verdict.rows.shape, -1, np.int32)
        pairs, choice[offered] = np.unique(
            (verdict.rows.astype(np.int64) << 32 | analysis)[offered], return_inverse=True
        )
        readings = [
            reading
            for part in batches(len(pairs), _READINGS_AT_ONCE)
            for reading in self._readings(text, verdict, pairs[part] >> 32, pairs[part] & 0xFFFFFFFF)
        ]
        return Ranking(readings, choice, verdict.p)

    def best(self, sentences: Sequence[Sentence], survey: Survey | None = None) -> Guesses:
        inventory = self._model.lexicon.inventory
        new: dict[str, int] = {}
        choices, probabilities = [np.zeros(0, np.int32)], [np.zeros(0, np.float32)]
        parts = list(_parts(sentences))
        if len(parts) > 1 and not survey:
            survey = self.survey(Counter(word.form for sentence in sentences for word in sentence))
        for part in parts:
            text = Text.of(part, self.folding)
            verdict = self._weigh(text, 1, survey)
            shortlist, first = verdict.shortlist, verdict.rows[:, 0]
            entry = shortlist.entry.astype(np.int32)
            for row in np.unique(first[entry[first] >= len(inventory)]).tolist():
                headword = self._new_headword(shortlist.headword[row], text.spelled[shortlist.form[row]])
                entry[row] = len(inventory) + new.setdefault(headword, len(new))
            choices.append(entry[first])
            probabilities.append(verdict.p[:, 0])
        ids, lemmas = [*inventory.ids, *[None] * len(new)], [*inventory.headwords, *new]
        return Guesses(ids, lemmas, np.concatenate(choices), np.concatenate(probabilities))

    def _readings(self, text: Text, verdict: Verdict, rows: Ints, analyses: Ints) -> Iterator[Candidate]:
        lexicon, shortlist = self._model.lexicon, verdict.shortlist
        inventory = lexicon.inventory
        entries, forms = shortlist.entry[rows].tolist(), [text.spelled[form] for form in shortlist.form[rows].tolist()]
        lemmas = [
            inventory.headwords[entry] if new is None else self._new_headword(new, form)
            for entry, new, form in zip(entries, shortlist.headword[rows], forms, strict=True)
        ]
        cuts = self._segmentations(text, shortlist, rows, forms, lemmas)
        columns = (shortlist.seen[rows].astype(int), shortlist.source[rows], shortlist.sibling[rows], analyses)
        for entry, lemma, cut, seen, source, sibling, analysis in zip(
            entries, lemmas, cuts, *(column.tolist() for column in columns), strict=True
        ):
            pos, tags = lexicon.analyses[analysis]
            if entry >= len(inventory):
                yield Candidate(None, lemma, 0.0, NEW_HEADWORD, pos, tags, cut)
            else:
                reason = linked_so(seen) if seen else self._reason(source, sibling, lemma, tags)
                yield Candidate(inventory.ids[entry], lemma, 0.0, reason, pos or inventory.pos[entry], tags, cut, seen)

    def _new_headword(self, headword: str, form: str) -> str:
        lexicon = self._model.lexicon
        if lexicon.ignores_points and lexicon.pointed_headwords and lexicon.has_dictionary:
            headword = unicodedata.normalize("NFC" if lexicon.composed else "NFD", repointed(headword, form))
        return _as_written(headword, form)

    def _reason(self, source: int, sibling: int, lemma: str, tags: str) -> str:
        lexicon = self._model.lexicon
        match SOURCES[source] if source < len(SOURCES) else "":
            case "key":
                return "linked so in another spelling"
            case "listed":
                return f"listed as {_brief(tags)}" if tags else "listed in the dictionary"
            case "headword":
                return "same as the headword"
            case "stem":
                return "its stem was linked so"
            case "predicted" | "change":
                return f"predicted {_brief(tags) or 'form'} of {lemma}"
            case "cluster":
                return "in one cluster with a form of this entry"
            case "root":
                return "shares a root with this entry"
            case "cold":
                return "guessed from the unlinked text"
        if sibling < 0 or lexicon.is_headword[sibling]:
            return "spelled like the headword"
        return f"spelled like {unicodedata.normalize('NFC', lexicon.examples[sibling])}"

    def _segmentations(
        self, text: Text, shortlist: Shortlist, rows: Ints, forms: list[str], lemmas: list[str]
    ) -> Sequence[Segmentation | None]:
        if not self._model.memory.evidence.affixes.total:
            return [None] * len(rows)
        distinct = {lemma: place for place, lemma in enumerate(dict.fromkeys(lemmas))}
        headwords = Forms.of(list(distinct), self.folding).take(np.array([distinct[lemma] for lemma in lemmas]))
        readings = Readings(
            text.forms.take(shortlist.form[rows]), headwords, shortlist.identity[rows], shortlist.pos[rows]
        )
        cuts, lengths = self._model.cut(readings).tolist(), readings.forms.keys.lengths.tolist()
        segment = cache(self._segment)
        return [segment(form, length, *cut) for form, length, cut in zip(forms, lengths, cuts, strict=True)]

    def _segment(self, form: str, key_length: int, prefix: int, suffix: int) -> Segmentation:
        """Carry a cut from the folded key back to the form. Marks stay with their letter."""
        start, end = prefix, len(form) - suffix
        if len(form) != key_length and (prefix or suffix):
            letters = [place for place in range(len(form)) if not unicodedata.combining(form[place])]
            start = next((at for at in letters if len(self.folding(form[:at])) >= prefix), 0) if prefix else 0
            end = (
                next((at for at in letters[::-1] if len(self.folding(form[at:])) >= suffix), 0) if suffix else len(form)
            )
            if start >= end:
                return Segmentation("", form, "")
        return Segmentation(form[:start], form[start:end], form[end:])

    def _state(self) -> State:
        arrays: Arrays = {}
        return pack(self._model, arrays), arrays

    def _restore(self, meta: dict[str, Any], arrays: Arrays) -> None:
        self._model = unpack(Model, meta, arrays)
        self._shortlists = Shortlists(self._model, self.folding)


@lru_cache(maxsize=4096)
def _brief(tags: str) -> str:
    """The values alone: "Plur 3" for Number=Plur|Person=3."""
    return " ".join(Tags.parse(tags).values)


def _as_written(headword: str, form: str) -> str:
    """Normalising reorders Hebrew points, so a form that is its own headword keeps its spelling."""
    return form if unicodedata.normalize("NFD", form) == unicodedata.normalize("NFD", headword) else headword


def _parts(sentences: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    start = words = 0
    for end, sentence in enumerate(sentences, 1):
        words += len(sentence)
        if words >= _WORDS_AT_ONCE or (words and end == len(sentences)):
            yield sentences[start:end]
            start, words = end, 0
