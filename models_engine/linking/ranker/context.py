"""What the words around say about a word's candidates."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, columns, mix, spans
from models_engine.linking.ranker.linear import Choices
from models_engine.linking.ranker.network import Inputs
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.surroundings import BAG, Surroundings
from models_engine.linking.ranker.tables import Counts

CONTEXT_PRIOR = np.array([4.0])
"""The one real feature is a quarter of the log probability by spelling, so untrained, context changes nothing."""
_CROSSINGS = [
    "form-1 form+1 entry-1 entry+1 entry-2 entry+2 pos-1 pos+1 tags-1 tags+1 head+1 entry-1+1 bag",
    "none form-1 form+1 pos-1 pos+1 pos-1+1 entry-2-1 entry+1+2",
    "form-1 form+1 entry-1 entry+1 tags-1 tags+1 pos-1+1 pos-2-1 pos+1+2 head+1",
    "none entry-1 entry+1 tags-1 tags+1 tail-1 tail+1 head+1 pos-1 pos+1",
    "pos-1 pos+1",
]
"""What gets a weight beside the entry; the form and entry; the part of speech; the tags; and the start of the form."""
_COMPANY = [
    names.split()
    for names in (
        "phrase-1 phrase+1 phrase-1+1 phrase-2-1 phrase+1+2 form-1 form+1 entry-1 entry+1 pos-1 pos+1 tags-1 tags+1 "
        "head+1 entry-1+1 entry-2-1 entry+1+2",
        "form-1 form+1 tags-1 tags+1 pos-1+1 pos-2-1 pos+1+2",
        "entry-1 entry+1 tags-1 tags+1",
    )
]
"""What is counted beside the entry; the part of speech; and the tags."""
_SIDES = sorted({name for names in _COMPANY for name in names})
_COMPANY_FEATURES = sum(1 + name.startswith("phrase") for names in _COMPANY for name in names) + 3
"""Two for a phrase and one for any other neighbour; then two for the bag, and a flag that these were counted."""
_HOPELESS, _CERTAIN = -7.0, -0.001
_BEYOND_CONTEXT = -8.5
"""Log probabilities by spelling. Neighbours are counted between the first two, and get weights above the third."""
_SMOOTHING = 0.5


def context_choices(around: Surroundings, words: Ints, form: Ints, shortlist: Shortlist, prune: bool = True) -> Choices:
    """A choice for each of `words` among the candidates of its `form`. To `prune` is to spare the hopeless ones."""
    starts, identity, pos = shortlist.starts, shortlist.identity, shortlist.pos
    keys = [identity, mix(identity, shortlist.key), pos, shortlist.analysis_tags, mix(pos, shortlist.start)]
    values = np.maximum(shortlist.log_p, -20)[:, None] / 4
    templates = around.templates(_CROSSINGS)
    hopeless = (shortlist.log_p < _BEYOND_CONTEXT) & prune
    sizes, context = np.diff(starts)[form], around.hashes[words]
    return Choices(starts[form], sizes, columns(keys, np.int32), values, context, templates, hopeless)


@dataclass
class Company:
    """The company that each entry, part of speech and set of tags keeps.

    The linear ranker learns from doubtful words alone. These counts learn from all: an entry's plain forms show
    where its ambiguous ones belong.
    """

    pairs: Counts
    singles: Counts
    links: float

    @classmethod
    def learn(cls, around: Surroundings, words: Ints, identity: Ints, pos: Ints, tags: Ints) -> Self:
        """From the linked `words` and their readings."""
        sides = around.sides(words, _SIDES)
        views = [mix(view, name) for name, view in enumerate((identity, pos, tags))]
        pairs = [mix(views[view], sides[name]) for view, names in enumerate(_COMPANY) for name in names]
        pairs += [mix(views[0], sides[name]) for name in BAG]
        singles = np.concatenate([*views, *sides.values()])
        return cls(Counts.of(np.concatenate(pairs)), Counts.of(singles), len(words))

    def values(self, around: Surroundings, words: Ints, choices: Choices, shortlist: Shortlist) -> Floats:
        """For each option: how much likelier it makes each neighbour, and how often it stood in the same phrase."""
        return self.of_options(around, words, *spans(choices.starts, choices.sizes), shortlist)

    def of_options(self, around: Surroundings, words: Ints, choice: Ints, row: Ints, shortlist: Shortlist) -> Floats:
        """`values` for some options only: each has its place in `words`, and its `row` of the shortlist."""
        values = np.zeros((len(row), _COMPANY_FEATURES), np.float32)
        # Nothing around a word will overturn what is all but certain.
        open_ = np.flatnonzero((shortlist.log_p[row] > _HOPELESS) & (shortlist.log_p[row] < _CERTAIN))
        row, (asked, choice) = row[open_], np.unique(choice[open_], return_inverse=True)
        sides = around.sides(words[asked], _SIDES)
        usual = {name: (self.singles[side] + 0.5) / (self.links + 1) for name, side in sides.items()}
        readings = (shortlist.identity, shortlist.analysis_pos, shortlist.analysis_tags)
        views = [mix(view[row], name) for name, view in enumerate(readings)]
        totals = [self.singles[view] for view in views]

        def lift(view: int, name: str) -> Floats:
            expected = totals[view] * usual[name][choice]
            lifted: Floats = np.log(
                (self.pairs[mix(views[view], sides[name][choice])] + _SMOOTHING) / (expected + _SMOOTHING)
            )
            return lifted

        found = []
        for view, names in enumerate(_COMPANY):
            for name in names:
                if name.startswith("phrase"):
                    counts = self.pairs[mix(views[view], sides[name][choice])]
                    found += [np.log1p(counts) / 2, counts / (self.singles[sides[name]][choice] + 0.5)]
                else:
                    found.append(lift(view, name) / 2)
        bag = np.array([lift(0, name) * (sides[name] != 0)[choice] for name in BAG])
        found += [bag.sum(axis=0) / 6, bag.max(axis=0) / 2, np.ones(len(row))]
        values[open_] = columns(found)
        return values


def capital_values(around: Surroundings, words: Ints, row: Ints, shortlist: Shortlist) -> Floats:
    """For options, each with its word and its `row`. A capital marks a name, except at the start of a sentence."""
    first = around.hashes[words, around.names.index("form-1")] == 0
    form, headword = shortlist.capitals[row].T
    return columns([first, form & ~first, headword, form & ~first & ~headword, form & first & headword])


def network_inputs(shortlist: Shortlist, choices: Choices, log_p: Floats, company: Floats) -> Floats:
    """For every candidate of every choice: its features, and the verdicts of the two linear stages."""
    return option_inputs(shortlist, spans(choices.starts, choices.sizes)[1], log_p, company)


def option_inputs(shortlist: Shortlist, row: Ints, log_p: Floats, *counted: Floats) -> Floats:
    """`network_inputs` for some options only, each with its `row` of the shortlist."""
    verdicts = columns([*_verdict(shortlist.log_p[row]), *_verdict(log_p)])
    return np.hstack([shortlist.values[row], verdicts, *counted], dtype=np.float32)


def shared_inputs(
    shortlist: Shortlist, rows: Ints, place: Ints, log_p: Floats, here: Floats, anywhere: Floats
) -> Inputs:
    """`option_inputs` for `rows[place]`, with what is counted `here` for each option and `anywhere` for each row."""
    own = np.hstack([columns(_verdict(log_p)), here])
    before = [shortlist.values[rows], columns(_verdict(shortlist.log_p[rows]))]
    shared = np.hstack([*before, np.zeros((len(rows), own.shape[1])), anywhere], dtype=np.float32)
    return Inputs(shared, place, own, sum(part.shape[1] for part in before))


def _verdict(log_p: Floats) -> list[Floats]:
    return [np.maximum(log_p, -15) / 5, np.exp(log_p)]
