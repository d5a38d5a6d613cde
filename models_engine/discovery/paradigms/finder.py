"""The public face of paradigm discovery."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from models_engine.common.errors import InputError
from models_engine.discovery.paradigms.affinity import LEAST_RELIABILITY, group_words
from models_engine.discovery.paradigms.alternations import Alternations, Indices, cuts_of
from models_engine.discovery.paradigms.pipeline import run_paramor
from models_engine.discovery.paradigms.prefixes import PrefixStripper
from models_engine.discovery.paradigms.seed import Seed
from models_engine.discovery.paradigms.spelling import shared_start

_FORMAT = 1


class FormGroup(NamedTuple):
    """Forms that look like one word."""

    label: str
    """The most typical form. No other group has this label."""
    stem: str
    forms: tuple[str, ...]
    """The most typical first, so that strays come last."""
    confidence: float
    """From 0 to 1: how reliably the alternations between these forms keep words together elsewhere."""


class ParadigmFinder:
    """Groups word types into the forms of one word.

    `method="paper"` is ParaMor with deep stems, whose rules come from the `seed` and, if asked, the `autoseed`.
    `"affinity"` is more accurate, and finds stem changes without rules. `prefixes` are those that only inflect.
    """

    def __init__(
        self,
        *,
        method: Literal["affinity", "paper"] = "affinity",
        seed: Seed | None = None,
        prefixes: Sequence[str] = (),
        autoseed: bool = True,
    ) -> None:
        if method not in ("affinity", "paper"):
            raise InputError(f"There is no method {method!r}.", "Choose affinity or paper.")
        self.method, self.seed, self.prefixes, self.autoseed = method, seed or Seed(), tuple(prefixes), autoseed
        self.found_seed = Seed()
        """The autoseed, after the paper's method has been fitted. `str` writes it in the seed's notation."""
        self._adopt([], {})

    def fit(self, words: Iterable[str]) -> Self:
        types = sorted(set(words))
        strip = PrefixStripper(self.prefixes, types)
        forms_of: dict[str, list[str]] = defaultdict(list)
        for word in sorted(types, key=len):
            forms_of[strip(word)].append(word)
        bases = sorted(forms_of)
        alternations = Alternations(bases, self.seed)
        group_of = self._group(bases, alternations)

        inside = group_of[alternations.first] == group_of[alternations.second]
        weights = alternations.reliability(group_of) * inside
        support = sum(np.bincount(side, weights, len(bases)) for side in (alternations.first, alternations.second))
        members: dict[int, list[tuple[float, str]]] = defaultdict(list)
        for number, total, base in zip(group_of.tolist(), np.asarray(support).tolist(), bases, strict=True):
            members[number].append((total, base))
        groups = [_describe(supported, forms_of) for supported in members.values()]
        groups.sort(key=lambda group: (-len(group.forms), group.label))
        self._adopt(groups, alternations.reliable_kinds(group_of, LEAST_RELIABILITY))
        return self

    def predict(self, words: Iterable[str]) -> list[str]:
        """Each word's group label. A new word joins the group that it fits best, or is its own label."""
        return [self._label_of.get(word) or self._label_for_new(word) for word in words]

    def groups(self) -> list[FormGroup]:
        """The groups of two forms or more, the largest first."""
        return [group for group in self._groups if len(group.forms) > 1]

    def to_json(self) -> dict[str, Any]:
        return {
            "format": _FORMAT,
            "method": self.method,
            "prefixes": list(self.prefixes),
            "groups": [[group.stem, list(group.forms), group.confidence] for group in self._groups],
            "alternations": self._alternations,
        }

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        if saved.get("format") != _FORMAT:
            raise InputError("These groups were saved by another release.", "Train them again.")
        finder = cls(method=saved["method"], prefixes=saved["prefixes"])
        groups = [FormGroup(forms[0], stem, tuple(forms), confidence) for stem, forms, confidence in saved["groups"]]
        finder._adopt(groups, saved["alternations"])
        return finder

    def _group(self, bases: list[str], alternations: Alternations) -> Indices:
        if self.method == "affinity":
            return group_words(alternations, len(bases))
        groups, self.found_seed = run_paramor(bases, self.seed, self.autoseed)
        numbers = {base: number for number, base in enumerate(bases)}
        group_of = np.arange(len(bases), dtype=np.int32)
        for group in groups:
            group_of[[numbers[base] for base in group]] = numbers[group[0]]
        return group_of

    def _adopt(self, groups: list[FormGroup], alternations: dict[str, dict[str, float]]) -> None:
        self._groups, self._alternations = groups, alternations
        self._label_of = {form: group.label for group in groups for form in group.forms}
        self._strip = PrefixStripper(self.prefixes, self._label_of)
        self._label_of_base = {self._strip(form): label for form, label in self._label_of.items()}
        self._sizes = Counter(self._label_of_base.values())

    def _label_for_new(self, word: str) -> str:
        base = self._strip(word)
        if base in self._label_of_base:
            return self._label_of_base[base]
        fit: dict[str, float] = defaultdict(float)
        for cut in cuts_of(base):
            for ending, reliability in self._alternations.get(base[cut:], {}).items():
                if label := self._label_of_base.get(base[:cut] + ending):
                    fit[label] += reliability / self._sizes[label]
        best = max(sorted(fit), key=fit.__getitem__, default=word)
        return best if fit[best] >= LEAST_RELIABILITY else word


def _describe(supported: list[tuple[float, str]], forms_of: Mapping[str, list[str]]) -> FormGroup:
    bases = [base for _, base in sorted(supported, key=lambda item: (-round(item[0], 6), len(item[1]), item[1]))]
    forms = tuple(form for base in bases for form in forms_of[base])
    pairs = len(bases) * (len(bases) - 1)
    confidence = sum(total for total, _ in supported) / pairs if pairs else 1.0
    return FormGroup(forms[0], shared_start(*bases), forms, round(confidence, 3))
