"""Describe each candidate of a form, out of context.

The divisors only bring each feature to about the range from 0 to 1, where one learning rate suits all. Stored weights
depend on them, and on the order of the features.
"""

from dataclasses import dataclass

import numpy as np

from models_engine.linking.cold.advice import cold_values
from models_engine.linking.ranker.alignment import align
from models_engine.linking.ranker.arrays import Floats, Ints, columns, group_max, group_sum, mix
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.lexicon import NEW_IDENTITY, NOTHING_IDENTITY, Lexicon, identity_of
from models_engine.linking.ranker.proposals import NOTHING, Proposals
from models_engine.linking.ranker.text import Forms

_ROOT_VALUES = ("similarity", "added", "added_cost", "dropped_cost", "start", "middle", "end", "script")
PRIOR = {
    "form_seen": 1.5,
    "form_share": 2.0,
    "form_count": 3.0,
    "key_share": 1.5,
    "listed": 5.0,
    "listed_exactly": 1.0,
    "is_headword": 1.5,
    "stem_share": 1.5,
    "change": 1.5,
    "raw_change": 1.0,
    "entry_links": 1.5,
    "meanings": 0.8,
    "plainness": 0.5,
    "head_similarity": 5.0,
    "head_core": 1.0,
    "head_dropped": -1.0,
    "head_added": -1.0,
    "raw_similarity": 2.0,
    "near_similarity": 1.0,
    "is_new": -4.5,
    "is_nothing": 4.0,
}
"""The weights before any training, which are all that a project with no links has."""


@dataclass
class Features:
    """A row for each row of `Proposals`."""

    names: list[str]
    values: Floats
    keys: Ints
    """Hashed features, a row for each candidate."""
    pos: Ints
    identity: Ints
    """A hash of the entry, the same for all new headwords."""
    start: Ints
    """Like `end`, the change from the form to the headword."""
    end: Ints
    sibling: Ints
    """The entry's nearest row of `Spellings`, or -1."""


def describe(forms: Forms, proposals: Proposals, lexicon: Lexicon, evidence: Evidence) -> Features:
    form, entry = proposals.form, proposals.entry
    entries = len(lexicon.inventory)
    is_new, is_nothing = entry >= entries, entry == NOTHING
    old, new = np.flatnonzero(~is_new & ~is_nothing), np.flatnonzero(is_new)

    def of_entries(values: Ints) -> Ints:
        column = np.zeros(len(entry), values.dtype)
        column[old] = values
        return column

    # Only the headwords in play are copied, as a page has few and the dictionary may have very many.
    used, place = np.unique(entry[old], return_inverse=True)
    heads = lexicon.headwords.take(used) + proposals.new_forms + Forms.empty()
    head = np.full(len(entry), len(heads) - 1)
    head[old], head[new] = place, entry[new] - entries + len(used)
    no_entry = NEW_IDENTITY * is_new + NOTHING_IDENTITY * is_nothing
    pos, identity = (of_entries(column) + no_entry for column in (lexicon.pos[entry[old]], identity_of(entry[old])))

    to_head, head_values = evidence.to_headword.describe(forms.keys, form, heads.keys, head, pos)
    raw = align(forms.raw, form, heads.raw, head)
    sibling, crowd = lexicon.spellings.nearest(forms.keys, form[old], entry[old], evidence.known)
    near = old[sibling >= 0]
    to_near, near_values = evidence.to_sibling.describe(
        forms.keys, form[near], lexicon.spellings.keys, sibling[sibling >= 0], pos[near]
    )

    def of_siblings(values: Ints) -> Ints:
        column = np.zeros(len(entry), values.dtype)
        column[near] = values
        return column

    rooted = old[lexicon.roots.lengths[entry[old]] > 0]
    to_root, root_values = evidence.to_root.describe(
        forms.keys, form[rooted], lexicon.roots, entry[rooted], pos[rooted]
    )

    def of_roots(values: Ints) -> Ints:
        column = np.zeros(len(entry), values.dtype)
        column[rooted] = values
        return column

    entry_forms = evidence.entry_forms[entry[old]]
    letters = np.zeros(len(entry))
    letters[new] = evidence.letters.log_p(proposals.new_forms.raw)[entry[new] - entries]
    likeliest = group_max(np.where(is_new, letters, -1e9), proposals.starts)
    values = _vote_values(proposals) | {
        "is_new": is_new,
        "is_nothing": is_nothing,
        "length": np.minimum(forms.keys.lengths[form], 16) / 8,
        "listed_exactly": of_entries(evidence.listed_forms[mix(forms.raw.hashes[form[old]], entry[old])] > 0),
        "entry_links": of_entries(np.log1p(evidence.entry_links[entry[old]]) / 4),
        "entry_forms": of_entries(np.log1p(entry_forms) / 3),
        "entry_unlinked": of_entries(entry_forms == 0),
        "entry_novelty": of_entries(entry_forms / (evidence.entry_links[entry[old]] + 1)),
        "homograph": of_entries(np.minimum(lexicon.homograph[entry[old]], 4) / 2),
        "meanings": of_entries(lexicon.glosses.meanings[entry[old]]),
        "plainness": of_entries(lexicon.glosses.plainness[entry[old]] / 2),
        "root_family": of_entries(np.log1p(lexicon.family[entry[old]]) / 2),
        "root_links": of_roots(
            np.log1p(evidence.root_links[lexicon.roots.hashes[entry[rooted]]] - evidence.entry_forms[entry[rooted]]) / 3
        ),
        "raw_similarity": 2 * raw.matched / np.maximum(forms.raw.lengths[form] + heads.raw.lengths[head], 1),
        "raw_same": forms.raw.hashes[form] == heads.raw.hashes[head],
        "letters": letters / (heads.raw.lengths[head] + 1) / 2,
        "letters_behind": np.maximum(letters - likeliest, -20) * is_new / 6,
        "new_is_a_form": is_new & (evidence.by_form.total(heads.raw.hashes[head]) > 0),
        "new_is_a_key": is_new & (lexicon.spellings.count_known(heads.keys.hashes, evidence.known)[head] > 0),
        "crowd": of_entries(np.log1p(4 * crowd) / 2),
    }
    values |= {f"head_{name}": column * ~is_nothing for name, column in head_values.items()}
    values |= {f"near_{name}": of_siblings(column) for name, column in near_values.items()}

    values |= {f"root_{name}": of_roots(root_values[name]) for name in _ROOT_VALUES}

    near_start, near_middle, near_end = (of_siblings(column + 1) for column in to_near[:3])
    made = np.zeros((len(entry), 2), np.int64)
    made[new] = proposals.new_changes[entry[new] - entries]
    # An entry is known by its difference from the form, and a new headword by the changes that made it.
    start, end = np.where(made[:, 0], made[:, 0], to_head.start), np.where(made[:, 1], made[:, 1], to_head.end)
    each = np.arange(len(forms))
    tails, firsts = ([edge(each, n)[form] for n in (1, 2, 3, 4)] for edge in (forms.keys.tail, forms.keys.head))
    endings = [heads.raw.tail(np.arange(len(heads)), n)[head] for n in (2, 3, 5)]
    keys = [
        identity,
        mix(pos, of_entries(np.minimum(entry_forms, 2))),
        *(mix(change, no_entry) for change in (start, to_head.middle, end, to_head.before_core, to_head.after_core)),
        *(mix(change, pos) for change in (start, to_head.middle, end)),
        mix(start, end, pos),
        mix(start, to_head.middle, end, no_entry),
        mix(start, to_head.middle, no_entry),
        mix(end, to_head.middle, no_entry),
        mix(raw.start, no_entry),
        mix(raw.end, raw.middle, no_entry),
        mix(identity, start),
        mix(identity, end),
        *(mix(change, no_entry) for change in (to_head.dropped_start, to_head.added_start)),
        *(mix(change, pos) for change in (to_head.dropped_end, to_head.added_end)),
        *(mix(of_roots(change + 1), pos) for change in to_root[:3]),
        near_start,
        near_middle,
        near_end,
        mix(near_start, near_middle, near_end),
        mix(near_start, pos),
        mix(near_end, pos),
        *(mix(edge, pos) for edge in (*tails[:3], *firsts[:3])),
        *(mix(end, tail, no_entry) for tail in tails[1:]),
        mix(start, firsts[1], no_entry),
        mix(start, firsts[2], no_entry),
        mix(end, firsts[0], no_entry),
        mix(end, np.minimum(forms.keys.lengths[form], 10), no_entry),
        *(mix(ending, no_entry) for ending in endings),
        mix(endings[1], tails[1], no_entry),
    ]
    siblings = of_siblings(sibling[sibling >= 0] + 1) - 1
    matrix = columns(list(values.values()))
    return Features(list(values), matrix, columns(keys, np.int32), pos, identity, to_head.start, to_head.end, siblings)


def _vote_values(proposals: Proposals) -> dict[str, Floats]:
    votes, starts = proposals.votes, proposals.starts
    values: dict[str, Floats] = {}
    for source in ("form", "key"):
        total = group_sum(votes[source], starts)
        values |= {
            f"{source}_seen": votes[source] > 0,
            f"{source}_count": np.log1p(votes[source]) / 3,
            f"{source}_share": votes[source] / (total + 0.5),
            f"{source}_total": np.log1p(total) / 3,
        }
    probabilities = {
        "stem": votes["stem"],
        "change": votes["change"],
        "sibling": votes["sibling"],
        "raw_change": votes["raw_change"] + votes["new"],
    }
    probabilities["transducer"] = votes["transducer"] + votes["transducer_new"]
    probabilities |= {source: votes[source] for source in ("predicted", "cluster", "root") if source in votes}
    for source, p in probabilities.items():
        values[source] = np.log1p(p * 1e5) / 8
        values[f"{source}_share"] = p / (group_sum(p, starts) + 1e-5)
    if "cold" in votes:
        values |= cold_values(votes, proposals.entry == NOTHING, starts)
    return values | {"listed": votes["listed"], "is_headword": votes["headword"]}
