"""What all folds share: the entries, and the links and listed forms from which each fold takes its part."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.data import Label, Lexeme
from models_engine.linking.inventory import Inventory
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct, mix
from models_engine.linking.ranker.changes import Examples
from models_engine.linking.ranker.glosses import Glosses
from models_engine.linking.ranker.points import points_are_optional, share_pointed, without_points
from models_engine.linking.ranker.spellings import Spellings
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts, Multimap
from models_engine.linking.ranker.text import Forms, Text

NEW_IDENTITY, NOTHING_IDENTITY, _FIRST_ENTRY_IDENTITY = 1, 2, 3
"""An *identity* is what features know a candidate by. 0 is left for the place beyond the end of a sentence."""

_LISTED_EXAMPLES = 10_000
"""Inflection tables may list millions of forms. So many show how the language inflects."""
_NORMAL_FORMS: tuple[Literal["NFC"], Literal["NFD"]] = ("NFC", "NFD")


def identity_of(entry: Ints) -> Ints:
    identity: Ints = entry + _FIRST_ENTRY_IDENTITY
    return identity


@dataclass
class Lexicon:
    """The entries as arrays, with every known spelling of each."""

    inventory: Inventory
    headwords: Forms
    homograph: Ints
    added: Flags
    glosses: Glosses
    roots: Strings
    by_headword: Multimap
    spellings: Spellings
    examples: Strings
    """For each row of `spellings`, a word as it was written."""
    is_headword: Flags
    is_root: Flags
    """Like `is_headword`, for each row of `spellings`."""
    analyses: list[tuple[str, str]]
    """The pairs of part of speech and tags that occur. The first is empty."""
    composed: bool
    """Whether headwords are mostly written with composed letters, as new ones then are."""
    ignores_points: bool = False
    """Whether forms are read without their points, as the headwords or the links have none."""
    refuses_respellings: bool = False
    """Whether a new headword must differ from the dictionary's in more than its points and capitals."""
    pointed_headwords: bool = False
    """Whether most headwords are written with points or accents."""

    @cached_property
    def has_dictionary(self) -> bool:
        """Without one, every new word needs an entry, and only its headword is in question."""
        return not self.added.all()

    @cached_property
    def pos(self) -> Ints:
        """For each entry, a hash of its part of speech, or where it has none, of the shape of its headword."""
        given, keys = Strings.of(self.inventory.pos), self.headwords.keys
        return np.where(
            given.lengths, given.hashes, mix(keys.tail(np.arange(len(keys)), 1), np.minimum(keys.lengths, 5))
        )

    def grammar(self, analysis: Ints, pos: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints]:
        """Hashes of a part of speech and of tags. Without an analysis, the changes to the headword stand for tags."""
        named, tagged = (hashes[analysis] for hashes in self.analysis_hashes)
        return np.where(named, named, pos), np.where(tagged != mix(named, 0), tagged, mix(start, end, pos))

    @cached_property
    def family(self) -> Floats:
        """For each entry, how many share its root. Common words have large families."""
        return Counts.of(self.roots.hashes)[self.roots.hashes] * (self.roots.lengths > 0)

    @cached_property
    def proposable(self) -> Ints:
        """Objects: each headword as it would be spelled if it were proposed as new, and then None."""
        way = _NORMAL_FORMS[0 if self.composed else 1]
        words = (self.headwords.raw[entry] for entry in range(len(self.headwords)))
        return np.array([*(unicodedata.normalize(way, word) for word in words), None], object)

    @cached_property
    def analysis_hashes(self) -> tuple[Ints, Ints]:
        pos, tags = (Strings.of([analysis[part] for analysis in self.analyses]).hashes for part in (0, 1))
        return pos, mix(pos, tags)


@dataclass
class Links:
    """A row for each distinct pair of form and label, then one for each form that the dictionary lists."""

    forms: Forms
    entry: Ints
    analysis: Ints
    listed: Flags
    cut: Ints
    """The lengths of the folded prefix and suffix, or -1 twice."""
    spelling: Ints
    """Like `stem_spelling`, a row of `Spellings`."""
    stem_spelling: Ints
    of_word: Ints
    """For each word of the text, its row, or -1."""
    bare: Ints | None = None
    """Where accents are read as spelling and are usual, the hash of each form without them."""

    @cached_property
    def example(self) -> Ints:
        """A row for each distinct form of each entry, to learn spelling from; of long lists, a sample."""
        rows = distinct(mix(self.forms.raw.hashes, self.entry))[0]
        return np.concatenate([rows[~self.listed[rows]], rows[self.listed[rows]][:_LISTED_EXAMPLES]])

    def counts(self, words: Flags) -> Floats:
        """How often each row occurs among the chosen words."""
        return np.bincount(self.of_word[words & (self.of_word >= 0)], minlength=len(self.entry)).astype(np.float64)


class Written(NamedTuple):
    text: Strings
    links: Strings
    headwords: Strings


@dataclass
class Material:
    """All that training draws on."""

    text: Text
    lexicon: Lexicon
    links: Links
    raw_examples: Examples
    folded_examples: Examples
    written: Written | None = None
    """Where words are read without their points, the same with them."""


def prepare(text: Text, inventory: Inventory, dictionary: Sequence[Lexeme], folding: Folding) -> Material:
    """The links and the dictionary as arrays."""
    labelled = np.flatnonzero(text.label >= 0)
    first, place = distinct(text.label[labelled] * len(text.forms) + text.form[labelled])
    of_word = np.full(len(text), -1)
    of_word[labelled] = place
    form = text.form[labelled[first]]
    labels = [text.labels[number] for number in text.label[labelled[first]]]
    listed = [(number, listed) for number, lexeme in enumerate(dictionary) for listed in lexeme.forms if listed.form]

    forms = text.forms.take(form) + Forms.of([row.form for _, row in listed], folding)
    entry = np.array([inventory.number(label) for label in labels] + [number for number, _ in listed], np.int64)
    analyses = {("", ""): 0}
    named = [(label.pos, label.tags) for label in labels] + [(inventory.pos[n], row.tags) for n, row in listed]
    analysis = np.array([analyses.setdefault(pair, len(analyses)) for pair in named], np.int64)
    cut = np.full((len(entry), 2), -1)
    for row, label in enumerate(labels):
        cut[row] = _cut(label, text.spelled[form[row]], forms.keys.lengths[row], folding)

    headwords = Forms.of(inventory.headwords, folding)
    has_dictionary, written = not all(lexeme.added for lexeme in dictionary), None
    pointed_headwords = share_pointed(headwords.raw, folding) > 0.5
    if points_are_optional(headwords.raw, forms.raw.take(np.arange(len(labels))), folding, has_dictionary):
        written = Written(text.forms.raw, forms.raw, headwords.raw)
        text, forms = replace(text, forms=unpointed(text.forms, folding)), unpointed(forms, folding)
        headwords = unpointed(headwords, folding) if has_dictionary else headwords
    whole = np.maximum(cut, 0)
    stems = forms.keys.take(np.arange(len(entry)), whole[:, 0], forms.keys.lengths - whole[:, 1])
    entries = np.arange(len(inventory))
    unlisted = len(inventory) - len(dictionary)
    roots = Strings.of([folding(lexeme.root) for lexeme in dictionary] + [""] * unlisted)
    rooted = np.flatnonzero(roots.lengths)
    owners = [entries, rooted, entry, entry]
    spellings, rows = Spellings.collect(
        headwords.keys + roots.take(rooted) + stems + forms.keys, np.concatenate(owners), len(entries)
    )
    headword_rows, root_rows, stem_rows, form_rows = np.split(rows, np.cumsum([len(part) for part in owners[:-1]]))
    links = Links(forms, entry, analysis, np.arange(len(entry)) >= len(labels), cut, form_rows, stem_rows, of_word)
    if pointed_headwords and not written:
        links.bare = without_points(forms.raw, folding).hashes
    lexicon = Lexicon(
        inventory,
        headwords,
        np.array([lexeme.homograph or 0 for lexeme in dictionary] + [0] * unlisted, np.int64),
        np.array([lexeme.added for lexeme in dictionary] + [True] * unlisted, bool),
        Glosses.of([lexeme.gloss for lexeme in dictionary] + [""] * unlisted),
        roots,
        Multimap.of(headwords.raw.hashes, entries),
        spellings,
        (headwords.raw + roots.take(rooted) + forms.raw + forms.raw).take(distinct(rows)[0]),
        np.bincount(headword_rows, minlength=len(spellings.entry)) > 0,
        np.bincount(root_rows, minlength=len(spellings.entry)) > 0,
        list(analyses),
        _mostly_composed(inventory.headwords),
        ignores_points=written is not None,
        refuses_respellings=has_dictionary,
        pointed_headwords=pointed_headwords,
    )
    sources, targets = forms.take(links.example), headwords.take(entry[links.example])
    examples = Examples(sources.raw, targets.raw), Examples(sources.keys, targets.keys)
    return Material(text, lexicon, links, *examples, written)


def unpointed(forms: Forms, folding: Folding) -> Forms:
    return Forms(without_points(forms.raw, folding), forms.keys)


def _cut(label: Label, form: str, key_length: int, folding: Folding) -> tuple[int, int]:
    if label.segmentation is None or "".join(label.segmentation) != form:
        return -1, -1
    prefix, _, suffix = label.segmentation
    lengths = len(folding(prefix)), len(folding(suffix))
    return lengths if sum(lengths) < key_length else (-1, -1)


def _mostly_composed(headwords: Sequence[str]) -> bool:
    composed, decomposed = (sum(unicodedata.is_normalized(way, word) for word in headwords) for way in _NORMAL_FORMS)
    return composed >= decomposed
