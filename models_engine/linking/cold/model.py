"""Guess the entries of forms from a dictionary and unlinked text alone.

No link is read, so one model serves every fold of the ranker's training. Its guesses are evidence, and never links.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.cold.commonness import Commonness
from models_engine.linking.cold.derivations import Headwords
from models_engine.linking.cold.neighbours import Likeness, likeness
from models_engine.linking.cold.spelling import Speller
from models_engine.linking.cold.weighing import Candidates, Usage, Votes, Weigher
from models_engine.linking.ranker.arrays import Ints, distinct, ranks
from models_engine.linking.ranker.lexicon import Lexicon
from models_engine.linking.ranker.tables import Multimap
from models_engine.linking.ranker.text import Forms, Text

PASSES = 4
"""Each pass weighs a form against what the last made of the others: τοῦ joins ὁ once τόν has."""
_MOST_FORMS = 25_000
"""The commonest are learned from, which bounds the time. The others are judged as new."""
_VOTES, _LEAST_P = 8, 1e-4
_MOST_P = 0.98
"""Nothing that no link has borne out is sure enough to be accepted unseen."""


@dataclass
class ColdStart:
    speller: Speller
    usage: Usage
    known: Multimap
    """The votes for each form that was learned from."""

    @classmethod
    def learn(cls, text: Text, lexicon: Lexicon) -> Self:
        """The text has words, and the lexicon listed entries."""
        study = Study(text, lexicon)
        for _ in range(PASSES):
            study.votes = study.candidates().votes()
        form, entry, p = _likeliest(study.votes)
        return cls(study.speller, study.usage, Multimap.of(study.forms.raw.hashes[form], entry, p))

    def votes(self, forms: Forms, lexicon: Lexicon) -> Votes:
        """A few entries for each form. What their probabilities leave of 1 is for all others, and for a new entry."""
        known = Votes(*self.known.find(forms.raw.hashes))
        new = np.flatnonzero(self.known.total(forms.raw.hashes) == 0)
        if not len(new):
            return known
        asked, headwords, none = forms.take(new), Headwords.of(lexicon), np.zeros(0, np.int64)
        weigher = Weigher(
            asked, np.ones(len(new)), self.speller.derive(asked, headwords), headwords, self.speller.commonness
        )
        guessed = _likeliest(
            weigher.candidates(self.usage, Votes(none, none, none), Likeness(none, none, none)).votes()
        )
        return Votes.of(*map(np.concatenate, zip(known, guessed._replace(form=new[guessed.form]), strict=True)))


class Study:
    """A text's commonest forms, and the `votes` that they have so far."""

    def __init__(self, text: Text, lexicon: Lexicon) -> None:
        first, spelling = distinct(text.forms.raw.hashes)
        counts = np.bincount(spelling[text.form], minlength=len(first))
        kept = np.argsort(-counts, kind="stable")[: min(np.count_nonzero(counts), _MOST_FORMS)]
        number = np.full(len(first), -1)
        number[kept] = np.arange(len(kept))
        self.form: Ints = number[spelling[text.form]]
        """For each word of the text, its place in `forms`, or -1."""
        self.forms, counts, headwords = text.forms.take(first[kept]), counts[kept].astype(float), Headwords.of(lexicon)
        # A word that is left out parts its neighbours, as the end of a sentence does.
        self._words = self.form[self.form >= 0], (text.sentence + np.cumsum(self.form < 0))[self.form >= 0]
        self.speller, derived, shares, _ = Speller.learn(self.forms, counts, headwords, Commonness(lexicon))
        self._weigher = Weigher(self.forms, counts, derived, headwords, self.speller.commonness)
        self.votes = Votes.of(derived.pairs.form.word, derived.pairs.headword.word, shares)

    @property
    def usage(self) -> Usage:
        return Usage.of(self.votes, self._weigher.counts, len(self._weigher.headwords))

    def candidates(self) -> Candidates:
        return self._weigher.candidates(self.usage, self.votes, likeness(*self._words, *self.votes))


def _likeliest(votes: Votes) -> Votes:
    kept = (ranks(votes.form, votes.p) < _VOTES) & (votes.p > _LEAST_P)
    return Votes(votes.form[kept], votes.entry[kept], np.minimum(votes.p[kept], _MOST_P))
