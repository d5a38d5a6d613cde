"""Choose the pattern letters empirically (Eskander et al., section 5.2).

The paper scores each set on a development corpus. Here a third of the attested cells of a sample of lemmas are hidden
and predicted, and a ranking is left once `_PATIENCE` more letters have brought nothing.
"""

import random
from collections import Counter
from collections.abc import Callable, Sequence

from models_engine.classes.class_model import ClassModel
from models_engine.classes.segmentation import Cuts
from models_engine.classes.templates import SLOT, RootShape, StemModel
from models_engine.common.alignment import shared_runs

_SAMPLE_CELLS = 1500
_HIDDEN_SHARE = 1 / 3
_PATIENCE = 3

Learner = Callable[[Cuts, StemModel], ClassModel]


def rank_changing_letters(cuts: Cuts, citation: str) -> tuple[str, str]:
    """The letters that change in stems: by how often each does when it occurs, and by its share of all changes."""
    changes: Counter[str] = Counter()
    occurrences: Counter[str] = Counter()
    for table in cuts.values():
        base = table[citation].stem
        for tags, cut in table.items():
            if tags != citation:
                letters = Counter(base + cut.stem)
                occurrences.update(letters)
                kept = "".join(base[run.source : run.source + run.length] for run in shared_runs(base, cut.stem))
                changes.update(letters - Counter(kept * 2))
    del changes[SLOT]  # In a text it marks a lost letter.
    return (
        "".join(sorted(changes, key=lambda letter: (-changes[letter] / occurrences[letter], letter))),
        "".join(sorted(changes, key=lambda letter: (-changes[letter], letter))),
    )


def choose_stem_model(
    cuts: Cuts, citation: str, learn: Learner, letters: str | None, shapes: Sequence[RootShape]
) -> StemModel:
    """The stem model that best predicts hidden cells, among those with these `letters` (None: any) and `shapes`."""
    if letters == "" or (letters and len(shapes) == 1):
        return StemModel(letters, shapes[0])
    shown, hidden = _hide_cells(cuts, citation)
    scores: dict[StemModel, int] = {}

    def score(candidate: str, shape: RootShape) -> int:
        stems = StemModel("".join(sorted(set(candidate))), shape if candidate else shapes[0])
        if stems not in scores:
            model = learn(shown, stems)
            scores[stems] = sum(model.inflect(lemma, tags) == form for lemma, tags, form in hidden)
        return scores[stems]

    rankings = () if letters else rank_changing_letters(cuts, citation)
    for shape in shapes:
        start = score(letters or "", shape)
        for ranking in rankings:
            best, best_size = start, 0
            for size in range(1, len(ranking) + 1):
                if size - best_size > _PATIENCE:
                    break
                if (right := score(ranking[:size], shape)) > best:
                    best, best_size = right, size
    return max(scores, key=lambda stems: (scores[stems], -len(stems.pattern_letters)))


def _hide_cells(cuts: Cuts, citation: str) -> tuple[Cuts, list[tuple[str, str, str]]]:
    generator = random.Random(0)
    shown, hidden, size = {}, [], 0
    for lemma in generator.sample(list(cuts), len(cuts)):
        table = dict(cuts[lemma])
        size += len(table) - 1
        for tags in list(table):
            if tags != citation and generator.random() < _HIDDEN_SHARE:
                hidden.append((lemma, tags, table.pop(tags).form))
        shown[lemma] = table
        if size > _SAMPLE_CELLS:
            break
    return shown, hidden
