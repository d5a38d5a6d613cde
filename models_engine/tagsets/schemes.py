"""Where a tagset comes from: a project's own links, Universal Dependencies, or UniMorph."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from models_engine.common.tags import Feature, Tags
from models_engine.tagsets import terms
from models_engine.tagsets.tagset import (
    ALTERNATIVES,
    FeatureContent,
    PartOfSpeechContent,
    TagsetContent,
    Takes,
    ValueContent,
)

Analysis = tuple[str, str]
"""A part of speech and its tags."""

_NOMINAL = "Case Number Gender Animacy Definite"
_PRONOMINAL = f"PronType Poss Reflex Person {_NOMINAL}"
_VERBAL = f"Tense Aspect Mood VerbForm Voice Person {_NOMINAL} Degree Polarity"
_CATEGORIES_TAKEN = {
    **{"NOUN": _NOMINAL, "PROPN": _NOMINAL, "ADJ": f"NumType {_NOMINAL} Degree", "NUM": f"NumType {_NOMINAL}"},
    **{"PRON": _PRONOMINAL, "DET": _PRONOMINAL, "VERB": _VERBAL, "AUX": _VERBAL},
    **{"ADV": "PronType NumType Degree Polarity", "PART": "Polarity", "INTJ": "Polarity"},
}
_UNIMORPH_PARTS = {"NOUN": "N", "VERB": "V", "CCONJ": "CONJ", "SCONJ": "COMP", "SYM": "", "X": ""}


def universal_dependencies() -> TagsetContent:
    """The universal parts of speech, with the features and values that the older languages mostly need."""
    tagset = learned(
        (pos, f"{term.category}={term.universal}" if term else "")
        for pos in terms.PARTS_OF_SPEECH
        for term in (None, *_terms_taken(pos))
        if term is None or term.universal
    )
    tagset["features"].sort(key=lambda feature: feature["name"].casefold())
    return tagset


def unimorph() -> TagsetContent:
    names = {pos: name for pos in terms.PARTS_OF_SPEECH if (name := _UNIMORPH_PARTS.get(pos, pos))}
    tagset = learned(
        (name, term.unimorph if term else "") for pos, name in names.items() for term in (None, *_terms_taken(pos))
    )
    labels = {name: terms.PARTS_OF_SPEECH[pos] for pos, name in names.items()}
    for part in tagset["parts_of_speech"]:
        part["label"] = labels[part["value"]]
    return tagset


def unimorph_pos(tags: str) -> str:
    """The part of speech that UniMorph names among the tags, or ""."""
    names = {_UNIMORPH_PARTS.get(pos, pos) for pos in terms.PARTS_OF_SPEECH}
    heads = (feature.value.partition(".")[0] for feature in Tags.parse(tags) if not feature.name)
    return next((head for head in heads if head and head in names), "")


def _terms_taken(pos: str) -> list[terms.Term]:
    return [term for term in terms.TERMS if term.category in _CATEGORIES_TAKEN.get(pos, "").split()]


def learned(analyses: Iterable[Analysis]) -> TagsetContent:
    """The least tagset that allows these analyses, and writes its tags as they do."""
    distinct = list(dict.fromkeys(analyses))
    parsed = [(pos, [f for f in Tags.parse(tags) if f != Feature("", pos)]) for pos, tags in distinct]
    bare = _features_of_bare_values([[f.value for f in features if not f.name] for _, features in parsed])
    values: dict[str, set[str]] = defaultdict(set)
    taken: dict[str, dict[str, set[str]]] = {pos: defaultdict(set) for pos, _ in distinct}
    orders = []
    for pos, features in parsed:
        orders.append([feature.name or bare[feature.value] for feature in features])
        for name, feature in zip(orders[-1], features, strict=True):
            values[name].update(feature.value.split(ALTERNATIVES))
            taken[pos][name].update(feature.value.split(ALTERNATIVES))
    contents = {name: _feature(name, values[name], is_bare=name in bare.values()) for name in _written_order(orders)}
    has_semicolons = any(";" in tags for _, tags in distinct)
    has_bars = any("|" in tags or "=" in tags for _, tags in distinct)
    return TagsetContent(
        parts_of_speech=[
            _part_of_speech(pos, taken[pos], contents) for pos in sorted(taken, key=terms.pos_order) if pos
        ],
        features=list(contents.values()),
        separator=";" if has_semicolons or (bare and not has_bars) else "|",
    )


def _feature(name: str, values: set[str], *, is_bare: bool) -> FeatureContent:
    labels = terms.value_labels(name, values)
    if is_bare and not terms.category_of(name):
        labels = {value: value for value in labels}
    return FeatureContent(
        name=name,
        label=terms.feature_label(name),
        bare=is_bare,
        values=[ValueContent(value=value, label=label, formerly=[]) for value, label in labels.items()],
    )


def _part_of_speech(
    pos: str, taken: Mapping[str, set[str]], features: Mapping[str, FeatureContent]
) -> PartOfSpeechContent:
    def takes(name: str) -> Takes:
        takes_any = terms.category_of(name) in terms.AGREEMENT
        values = [each["value"] for each in features[name]["values"] if takes_any or each["value"] in taken[name]]
        return Takes(feature=name, values=values)

    shown = sorted((name for name in features if name in taken), key=terms.feature_order)
    return PartOfSpeechContent(value=pos, label=terms.pos_label(pos), formerly=[], takes=list(map(takes, shown)))


def _features_of_bare_values(tags: list[list[str]]) -> dict[str, str]:
    """A value goes to its category if that is known, and else to a feature with no value that it ever stands beside."""
    beside: dict[str, set[str]] = defaultdict(set)
    for values in tags:
        for value in values:
            beside[value].update(set(values) - {value})
    features: dict[str, str] = {}
    for value, neighbours in beside.items():
        term = terms.term_for(value)
        names = [*([term.category] if term else []), *(f"Tag {n}" for n in range(1, len(neighbours) + 2))]
        used = {features.get(neighbour) for neighbour in neighbours}
        features[value] = next(name for name in names if name not in used)
    return features


def _written_order(orders: list[list[str]]) -> list[str]:
    """Alphabetical if every tag is, as in UD. Otherwise, next comes the feature that least often follows the rest."""
    left = sorted({name for order in orders for name in order}, key=str.casefold)
    if any(len(order) > 1 for order in orders) and all(order == sorted(order, key=str.casefold) for order in orders):
        return left
    follows = Counter((name, earlier) for order in orders for at, name in enumerate(order) for earlier in order[:at])
    written: list[str] = []
    while left:
        written.append(min(left, key=lambda n: (sum(follows[n, other] for other in left), terms.feature_order(n))))
        left.remove(written[-1])
    return written
