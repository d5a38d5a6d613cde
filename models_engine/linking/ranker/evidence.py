"""What one set of links says about forms and entries. Training builds it once for each fold, and once from all."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.ranker.alignment import Differences
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct, mix, spans
from models_engine.linking.ranker.changes import Changes
from models_engine.linking.ranker.letters import LetterModel
from models_engine.linking.ranker.lexicon import Links, Material
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts, Multimap

_LONGEST_AFFIX = 12
_LETTER_MODEL_WORDS = 8000
"""A sample of so many headwords shows what one looks like."""
_MANY_FORMS_DISCOUNT = 0.3


@dataclass
class Affixes:
    """The prefixes and suffixes of the segmented links, counted by form."""

    prefixes: Counts
    suffixes: Counts
    total: float

    def splits(self, keys: Strings) -> tuple[Ints, Ints, Ints, Floats]:
        """Each way to take a seen prefix and suffix off each key: its row, their lengths, and their probability."""
        row, length = spans(np.zeros(len(keys), np.int64), np.clip(keys.lengths, 1, _LONGEST_AFFIX))
        before = (self.prefixes[keys.head(row, length)] + (length == 0)) / (self.total + 1)
        after = (self.suffixes[keys.tail(row, length)] + (length == 0)) / (self.total + 1)
        prefixes, suffixes = np.flatnonzero(before), np.flatnonzero(after)
        sizes = np.bincount(row[suffixes], minlength=len(keys))
        owner, place = spans((np.cumsum(sizes) - sizes)[row[prefixes]], sizes[row[prefixes]])
        prefix, suffix = prefixes[owner], suffixes[place]
        fits = length[prefix] + length[suffix] < np.maximum(keys.lengths[row[prefix]], 1)
        prefix, suffix = prefix[fits], suffix[fits]
        return row[prefix], length[prefix], length[suffix], before[prefix] * after[suffix]


@dataclass
class Evidence:
    """Counts, indexes and models of spelling."""

    available: Flags
    """For each entry: the dictionary has it, or these links name it."""
    entry_links: Floats
    entry_forms: Floats
    known: Flags
    """Like `linked`, `stems` and `listed`, a value for each row of `Spellings`."""
    linked: Floats
    stems: Floats
    listed: Flags
    by_form: Multimap
    listed_forms: Counts
    root_links: Counts
    affixes: Affixes
    raw_changes: Changes
    folded_changes: Changes
    to_headword: Differences
    to_sibling: Differences
    """Between a form and the nearest other spelling of its entry."""
    to_root: Differences
    letters: LetterModel

    @classmethod
    def gather(cls, material: Material, counts: Floats, unread: Ints) -> Self:
        """`counts` gives the occurrences of each row of the links. The headwords of `unread` teach no spelling."""
        lexicon, links = material.lexicon, material.links
        spellings, entries = lexicon.spellings, len(lexicon.inventory)
        used, segmented = counts > 0, (counts > 0) & (links.cut[:, 0] >= 0)
        entry_links = np.bincount(links.entry, counts, entries)
        available = (entry_links > 0) | (np.arange(entries) < lexicon.inventory.listed)

        rows = len(spellings.entry)
        linked = np.bincount(links.spelling, counts, rows)
        stems = np.bincount(links.stem_spelling, counts * segmented, rows)
        listed = np.bincount(links.spelling[links.listed], minlength=rows) > 0
        known = (linked > 0) | (stems > 0) | listed | (lexicon.is_headword & available[spellings.entry])

        pairs = mix(links.forms.raw.hashes, links.entry)
        taught = Counts.of(pairs[used | links.listed])[pairs[links.example]] > 0
        example = links.example[taught]
        keys, entry, pos = links.forms.keys, links.entry[example], lexicon.pos[links.entry[example]]
        sibling = spellings.nearest(keys, example, entry, known)[0]
        near, rooted = sibling >= 0, lexicon.roots.lengths[entry] > 0
        # Rare entries are the best guide to the forms not seen yet, so those with many forms count for less.
        entry_forms = np.bincount(links.entry[used][distinct(pairs[used])[0]], minlength=entries)
        weights = (
            taught * (1 + np.bincount(entry, minlength=entries)[links.entry[links.example]]) ** -_MANY_FORMS_DISCOUNT
        )

        cut, cut_rows = links.cut[segmented], np.flatnonzero(segmented)
        readable = np.setdiff1d(np.flatnonzero(available), unread)
        return cls(
            available,
            entry_links,
            entry_forms,
            known,
            linked,
            stems,
            listed,
            _by_form(links, counts),
            Counts.of(pairs[links.listed]),
            Counts.of(lexicon.roots.hashes, entry_forms * (lexicon.roots.lengths > 0)),
            Affixes(Counts.of(keys.head(cut_rows, cut[:, 0])), Counts.of(keys.tail(cut_rows, cut[:, 1])), len(cut)),
            material.raw_examples.changes(weights),
            material.folded_examples.changes(weights),
            Differences.learn(keys, example, lexicon.headwords.keys, entry, pos),
            Differences.learn(keys, example[near], spellings.keys, sibling[near], pos[near]),
            Differences.learn(keys, example[rooted], lexicon.roots, entry[rooted], pos[rooted]),
            LetterModel.learn(lexicon.headwords.raw.take(readable[:: len(readable) // _LETTER_MODEL_WORDS + 1])),
        )


def _by_form(links: Links, counts: Floats) -> Multimap:
    """An accented link also stands for the form without its accents, unless that was linked itself."""
    rows = np.flatnonzero(counts > 0)
    forms = links.forms.raw.hashes[rows]
    if links.bare is not None:
        others = rows[~np.isin(links.bare[rows], forms)]
        rows, forms = np.concatenate([rows, others]), np.concatenate([forms, links.bare[others]])
    return Multimap.of(forms, links.entry[rows], counts[rows])
