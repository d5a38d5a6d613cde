"""A tagset: the features and values that each part of speech takes, their order, and how a grammar prints them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypedDict

from rapidfuzz import fuzz

from models_engine.common.parts_of_speech import broad, universal
from models_engine.common.tags import Feature, Tags

_NEAREST_OFFERED = 3
ALTERNATIVES = ","
"""Parts the values of a form that could be either: `Gender=Fem,Masc`."""


class ValueContent(TypedDict):
    value: str
    label: str
    """As a grammar prints it: "nom.". An empty one is not printed."""
    formerly: list[str]
    """Its earlier names, which a model still gives until it is retrained."""


class FeatureContent(TypedDict):
    name: str
    label: str
    bare: bool
    """Its values are written without its name, as UniMorph writes `NOM`."""
    values: list[ValueContent]


class Takes(TypedDict):
    feature: str
    values: list[str]


class PartOfSpeechContent(ValueContent):
    takes: list[Takes]
    """In the order in which they are shown."""


class TagsetContent(TypedDict):
    parts_of_speech: list[PartOfSpeechContent]
    features: list[FeatureContent]
    """In the order in which they are written."""
    separator: str


class Fault(NamedTuple):
    """Something in an analysis that a tagset does not allow."""

    written: str
    problem: str
    nearest: list[str]

    def __str__(self) -> str:
        nearest = f" The nearest: {', '.join(self.nearest)}." if self.nearest else ""
        return f"{self.problem}{nearest}"


class Tagset:
    def __init__(self, content: TagsetContent) -> None:
        self.content = content
        self._parts = {part["value"]: part for part in content["parts_of_speech"]}
        self._features = {feature["name"]: feature for feature in content["features"]}
        self._labels = {
            Feature(feature["name"], value["value"]): value["label"]
            for feature in content["features"]
            for value in feature["values"]
        }
        self._bare = {known.value: known.name for known in self._labels if self._features[known.name]["bare"]}
        self._renamed = {
            self._written(Feature(feature["name"], old)): value["value"]
            for feature in content["features"]
            for value in feature["values"]
            for old in value["formerly"]
        }

    def pos_label(self, pos: str) -> str:
        return self._parts[pos]["label"] if pos in self._parts else pos

    def label(self, pos: str, tags: str) -> str:
        """As a grammar would print these tags: "nom. sg. fem.". The twin of `label` in `static/grammar/tagset.js`."""
        order = [takes["feature"] for takes in self._parts[pos]["takes"]] if pos in self._parts else []
        order += self._features
        features = sorted(
            self.features(pos, tags), key=lambda f: order.index(f.name) if f.name in order else len(order)
        )
        return _run_together(
            "/".join(self._labels.get(one, str(self._written(one))) for one in _alternatives(feature))
            for feature in features
        )

    def faults(self, pos: str, tags: str) -> list[Fault]:
        if pos and pos not in self._parts:
            known = {value: part["label"] for value, part in self._parts.items()}
            return [Fault(pos, f"The tagset has no part of speech “{pos}”.", _nearest(pos, known))]
        taken = self._taken(pos)
        given = [one for feature in self.features(pos, tags) for one in _alternatives(feature)]
        return [self._fault(pos, feature, taken) for feature in given if feature not in taken]

    def fitted(self, pos: str, tags: str) -> str:
        """The tags without those that this part of speech does not take."""
        taken = self._taken(pos)
        kept = (feature for feature in self.features(pos, tags) if set(_alternatives(feature)) <= set(taken))
        return self.content["separator"].join(str(self._written(feature)) for feature in kept)

    def pos_for(self, entry_pos: str) -> str:
        """The tagset's name for a dictionary's part of speech, or "" if it has none or several."""
        for simplified in (str.casefold, universal, broad):
            wanted = simplified(entry_pos)
            if wanted and (found := [pos for pos in self._parts if simplified(pos) == wanted]):
                return found[0] if len(found) == 1 else ""
        return ""

    def up_to_date(self, pos: str, tags: str) -> tuple[str, str]:
        """An analysis with today's names for the values that have been renamed."""
        if pos not in self._parts:
            pos = next((new for new, part in self._parts.items() if pos in part["formerly"]), pos)
        for old, new in self._renamed.items():
            if old.value in tags and Feature(old.name or self._bare.get(old.value, ""), old.value) not in self._labels:
                tags = with_value_renamed(tags, old, new)
        return pos, tags

    def features(self, pos: str, tags: str) -> list[Feature]:
        """Bare values get their feature's name. UniMorph repeats the part of speech among the tags."""
        return [
            feature if feature.name else Feature(self._bare.get(feature.value, ""), feature.value)
            for feature in Tags.parse(tags)
            if feature != Feature("", pos)
        ]

    def rank(self, feature: Feature) -> int | None:
        """The place of a value among those of its feature, or None if the tagset lacks it."""
        siblings = [known for known in self._labels if known.name == feature.name]
        return siblings.index(feature) if feature in siblings else None

    def _written(self, feature: Feature) -> Feature:
        is_bare = feature.name in self._features and self._features[feature.name]["bare"]
        return Feature("", feature.value) if is_bare else feature

    def _taken(self, pos: str) -> Mapping[Feature, str]:
        if pos not in self._parts:
            return self._labels
        taken = (Feature(takes["feature"], value) for takes in self._parts[pos]["takes"] for value in takes["values"])
        return {feature: self._labels[feature] for feature in taken}

    def _fault(self, pos: str, feature: Feature, taken: Mapping[Feature, str]) -> Fault:
        written = str(self._written(feature))
        siblings = {other: label for other, label in taken.items() if other.name == feature.name}
        known = {str(self._written(other)): label for other, label in (siblings or taken).items()}
        if feature in self._labels:
            problem = f"The part of speech “{self.pos_label(pos)}” does not take “{written}”."
        else:
            problem = f"The tagset has no “{written}”."
        return Fault(written, problem, _nearest(written, known))


def with_value_renamed(tags: str, old: Feature, new: str) -> str:
    """`old` is as it is written. Tags without it come back untouched, and the rest keep their order and separator."""
    features = Tags.parse(tags)
    if not any(old in _alternatives(feature) for feature in features):
        return tags

    def renamed(feature: Feature) -> Feature:
        values = (new if one == old else one.value for one in _alternatives(feature))
        return Feature(feature.name, ALTERNATIVES.join(dict.fromkeys(values)))

    return Tags(dict.fromkeys(map(renamed, features))).joined("|" if "|" in tags else ";")


def _alternatives(feature: Feature) -> list[Feature]:
    return [Feature(feature.name, value) for value in feature.value.split(ALTERNATIVES)]


def _run_together(labels: Iterable[str]) -> str:
    """Neighbours that begin with the same word say it once: "suff. 3" and "suff. masc." give "suff. 3 masc."."""
    words: list[str] = []
    heading = ""
    for label in filter(str.strip, labels):
        first, *rest = label.split()
        words += rest if rest and first == heading else [first, *rest]
        heading = first
    return " ".join(words)


def _nearest(written: str, labels: Mapping[str, str]) -> list[str]:
    """The known names that are most like `written`, by their own spelling or by their label's."""

    def likeness(name: str) -> float:
        value = Feature.parse(written).value.casefold()
        return max(fuzz.ratio(written.casefold(), name.casefold()), fuzz.ratio(value, labels[name].casefold()))

    return sorted(labels, key=likeness, reverse=True)[:_NEAREST_OFFERED]
