"""Split the training text so that each part can be ranked as if it were new."""

from dataclasses import dataclass

import numpy as np

from models_engine.linking.ranker.arrays import Flags, Floats, Ints, bounds, distinct, mix
from models_engine.linking.ranker.lexicon import Material
from models_engine.linking.ranker.linear import FOLDS

_LONGEST_PASSAGE = 200
"""In links: about a page."""
_SHARES_LACKING = np.array([0.0, 0.04, 0.06, 0.09])
"""The scenarios that training imagines: the dictionary lacks none of a new work's words, or up to one in eleven."""
_NEAR_DISCOUNT = 0.12
"""A work that is partly linked has shown most of its gaps already."""
_HIGHEST_GAP_RATE = 0.95
"""Even a poor dictionary has some entries that no link has named."""
_NEW_FORMS_WANTED = 0.5
"""Where all unlinked words are new forms, this share of the linked forms is made new to the other folds."""
_MOVED_FORM_WEIGHT = 2
"""A form that was moved into one fold counts as so many words at most, as a form that is really new would."""


def passage_length(material: Material, passages: int) -> int:
    """In links, so that there are at least so many `passages`."""
    return max(min(_LONGEST_PASSAGE, int(np.count_nonzero(material.links.of_word >= 0)) // passages), 1)


def passage_starts(material: Material, length: int) -> Ints:
    """For each word, the first word of its sentence. A text with no sentence ends is cut every `length` words.

    A repeated sentence goes with its first copy, or no word of it would ever be new.
    """
    text = material.text
    if not len(text):
        return text.form
    starts = np.unique(bounds(text.sentence, 0))
    sizes = np.diff(starts)
    place = np.arange(len(text)) - np.repeat(starts[:-1], sizes)
    originals, copy = distinct(np.add.reduceat(mix(text.form + 1, place, 0), starts[:-1]))
    first: Ints = np.repeat(starts[originals[copy]], sizes) + place // length * length
    return first


def assign_folds(material: Material, folds: int = FOLDS) -> Ints:
    """The fold of each word, with passages dealt out in turn."""
    linked, length = material.links.of_word >= 0, passage_length(material, folds)
    before: Ints = np.cumsum(linked) - linked
    fold: Ints = before[passage_starts(material, length)] // length % folds
    return fold


def gather_forms(material: Material, folds: Ints) -> Floats:
    """Move whole forms into single folds if too few are new to the other folds. Gives each word's weight.

    Review by form links every occurrence of the commonest forms and nothing else. What remains to be linked is then
    all new forms, of which such links would give no example.
    """
    text, linked = material.text, material.links.of_word >= 0
    counts = np.bincount(text.form[linked], minlength=len(text.forms))
    spread = np.bincount(np.unique(text.form[linked] * FOLDS + folds[linked]) // FOLDS, minlength=len(counts))
    waiting = counts[text.form[~linked]]
    wanted = int(_NEW_FORMS_WANTED * np.count_nonzero(counts) * (waiting == 0).sum() / max(len(waiting), 1))
    movable = np.flatnonzero(spread > 1)
    moved = movable[np.argsort(counts[movable], kind="stable")][: max(wanted - np.count_nonzero(spread == 1), 0)]
    home = np.full(len(counts), -1)
    home[moved] = np.arange(len(moved)) % FOLDS
    words = linked & (home[text.form] >= 0)
    folds[words] = home[text.form[words]]
    return np.where(words, _MOVED_FORM_WEIGHT / np.maximum(counts[text.form], _MOVED_FORM_WEIGHT), 1)


@dataclass
class Questions:
    """The words of one fold. Those whose entry is new to the other folds come again, with that entry hidden."""

    words: Ints
    asked: Ints
    """For each of `words`, its place in `form` and `hidden`."""
    weight: Floats
    """A word's weight is shared with its repeat, by the probability that the dictionary lacks its entry."""
    entry: Ints
    """For each of `words`, the right entry, or -1."""
    real: int
    """So many of `words` come before the repeats."""
    form: Ints
    hidden: Ints
    scenarios: Ints
    """A row for each imagined dictionary, which gives each real word's place in `words`: its own, or its repeat's.

    The first row is the dictionary as it was imported, without the entries that only this fold made necessary.
    """

    @classmethod
    def of(cls, material: Material, folds: Ints, weights: Floats, fold: int, homes: Ints | None = None) -> "Questions":
        """The words whose home is `fold` are withheld too, though other folds may be asked about them."""
        links, lexicon = material.links, material.lexicon
        homes = folds if homes is None else homes
        words = np.flatnonzero(folds == fold)
        entry = np.where(links.of_word[words] >= 0, links.entry[links.of_word[words]], -1)
        entries = len(lexicon.inventory)
        elsewhere = np.bincount(links.entry, links.counts((folds != fold) & (homes != fold)) + links.listed, entries)
        newcomer = (elsewhere == 0) & (np.arange(entries) < lexicon.inventory.listed)
        if not lexicon.has_dictionary:
            # Only the headword is in question then, and that of a hidden homograph cannot be proposed as new.
            newcomer &= lexicon.by_headword.total(lexicon.headwords.raw.hashes) == 1
        repeated = (entry >= 0) & newcomer[entry]

        rates, far = np.zeros((len(_SHARES_LACKING), len(words))), homes[words] == fold
        for part, shares in ((far, _SHARES_LACKING), (~far, _SHARES_LACKING * _NEAR_DISCOUNT)):
            rates[:, part] = _gap_rates(material, entry[part], repeated[part], shares)[:, None]
        rates = np.where(lexicon.added[entry], 1, rates) * repeated
        lacking = np.random.default_rng(fold).random((len(rates), entries))[:, entry] < rates
        scenarios = np.where(lacking, len(words) + np.cumsum(repeated) - 1, np.arange(len(words)))

        missing = rates.mean(axis=0)
        weight = np.concatenate([(entry >= 0) * (1 - missing), missing[repeated]])
        hidden = np.concatenate([np.full(len(words), -1), entry[repeated]])
        real, words = len(words), np.concatenate([words, words[repeated]])
        form = material.text.form[words]
        # Numbered in a scattered order, so that the first so many are a fair sample.
        first, asked = distinct(mix(form, hidden, 0))
        entry, weight = np.concatenate([entry, entry[repeated]]), (weight * weights[words]).astype(np.float32)
        return cls(words, asked, weight, entry, real, form[first], hidden[first], scenarios)


def _gap_rates(material: Material, entry: Ints, is_newcomer: Flags, shares: Floats) -> Floats:
    """For each share of words that the dictionary is to lack: the probability that it lacks a newcomer's entry."""
    imagined = np.minimum(shares * np.count_nonzero(entry >= 0) / max(is_newcomer.sum(), 1), _HIGHEST_GAP_RATE)
    # A dictionary that grew from the links has every linked entry and few others, and so will lack the next ones.
    spare = len(material.lexicon.inventory) - len(np.unique(material.links.entry))
    rates: Floats = np.maximum(imagined, (1 - spare / max(len(np.unique(entry[is_newcomer])), 1)) * (shares > 0))
    return rates
