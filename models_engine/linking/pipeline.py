"""A linker with the models that say the rest about a word: its grammar, its sense and its parts."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

from models_engine.common.storage import ModelFileError
from models_engine.linking.base import Linker
from models_engine.linking.data import Label, Lexeme, Ranking, Sentence, Word
from models_engine.linking.estimator import Estimator
from models_engine.linking.parts.cutter import Cutter
from models_engine.linking.parts.pieces import in_parts
from models_engine.linking.parts.splitter import Splitter
from models_engine.linking.sense_model import RankedSense, SenseModel
from models_engine.linking.tagger import Analysis, Tagger

_Model = TypeVar("_Model", bound=Estimator)
_GRAMMAR, _SENSES, _CUTS, _PARTS = "grammar", "senses", "cuts", "parts"


class Details(NamedTuple):
    """Each part is empty if no link taught it. Words are numbered in reading order."""

    analyses: list[list[Analysis]]
    """For each word, given its first candidate."""
    senses: dict[tuple[int, int], list[RankedSense]]
    """By word, and by the candidate's place in `Ranking.readings`."""


class Pipeline:
    """The models are kept in the linker's `attachments`, and so are saved and loaded with it.

    One that was not fitted still answers, as well as it can with no links.
    """

    def __init__(self, linker: Linker) -> None:
        """`linker` has been fitted, or loaded."""
        self.linker = linker

    def fit(
        self,
        sentences: Sequence[Sentence],
        dictionary: Sequence[Lexeme] = (),
        documents: Sequence[str] = (),
        *,
        written: Sequence[Sentence] = (),
        grammar: bool = True,
        senses: bool = True,
        parts: bool = True,
    ) -> Self:
        """Takes what the linker was given. If that was cut into parts already, `written` has it as it was written."""
        folding, attachments = self.linker.folding, self.linker.attachments
        attachments.clear()
        for name in ("tagger", "senses", "splitter"):
            vars(self).pop(name, None)
        words = in_parts(sentences, folding)
        labels = {label for sentence in words for _, label in sentence if label}
        if grammar and any(label.pos or label.tags for label in labels):
            attachments[_GRAMMAR] = Tagger(folding).fit(words, dictionary).state()
        if senses and any(label.sense for label in labels):
            attachments[_SENSES] = SenseModel(folding).fit(words, dictionary).state()
        if parts and any(label and label.parts for sentence in written or sentences for _, label in sentence):
            attachments[_CUTS] = Cutter(folding).fit(written or sentences, dictionary).state()
            # The linker took each word of several links for one entry, so their parts need a linker of their own.
            if joined := {label.entry for sentence in sentences for _, label in sentence if label and label.parts}:
                entries = [lexeme for lexeme in dictionary if lexeme.id not in joined]
                attachments[_PARTS] = type(self.linker)(folding).fit(words, entries, documents)._state()
        return self

    @property
    def has_grammar(self) -> bool:
        """Like `has_senses`: whether links taught any."""
        return _GRAMMAR in self.linker.attachments

    @property
    def has_senses(self) -> bool:
        return _SENSES in self.linker.attachments

    def details(self, sentences: Sequence[Sentence], ranking: Ranking, analyses: int = 1) -> Details:
        """What else can be said of the words, given the `ranking` of their entries. Neighbours take their first."""
        if not self.has_grammar and not self.has_senses:
            return Details([], {})
        labels = [Label(candidate.entry, candidate.lemma) for candidate in ranking.readings]
        firsts = iter(ranking.choice[:, 0].tolist())
        guessed = [[Word(form, labels[next(firsts)]) for form, _ in sentence] for sentence in sentences]
        tagged = self.tagger.rank(guessed, limit=analyses) if self.has_grammar else []
        senses = {}
        if self.has_senses:
            offered = ranking.choice >= 0
            asked = list(zip(offered.nonzero()[0].tolist(), ranking.choice[offered].tolist(), strict=True))
            ranked = self.senses.rank_for(guessed, [(word, labels[reading]) for word, reading in asked])
            senses = dict(zip(asked, ranked, strict=True))
        return Details([word for sentence in tagged for word in sentence], senses)

    @cached_property
    def tagger(self) -> Tagger:
        return self._restored(Tagger, _GRAMMAR)

    @cached_property
    def senses(self) -> SenseModel:
        return self._restored(SenseModel, _SENSES)

    @cached_property
    def splitter(self) -> Splitter:
        linker = self.linker
        if _PARTS in linker.attachments:
            linker = type(linker)(linker.folding)
            linker._restore(*self.linker.attachments[_PARTS])
        return Splitter(self._restored(Cutter, _CUTS), linker)

    def _restored(self, kind: type[_Model], name: str) -> _Model:
        model = kind(self.linker.folding)
        if name not in self.linker.attachments:
            return model.fit([])
        try:
            return model.restore(*self.linker.attachments[name])
        except (KeyError, TypeError, ValueError) as error:
            raise ModelFileError("This model is incomplete.", name) from error
