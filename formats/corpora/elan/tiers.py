"""Tell what each tier of an ELAN file holds, from its name, its place and its annotations."""

import re

from formats.corpora.elan.annotations import Annotations, Tier
from formats.input import columns
from formats.input.inputs import Input
from formats.reading import Report

FIELDS = ("text", "translation", "reference", "word", "lemma", "pos")

# By the words in a tier's name: Toolbox's markers, FLEx's item types, and plain English. The first that fits counts.
_NAMES = {
    "other": "note notes nt comment comments com lit literal graid gesture gestures title",
    "translation": "translation translations transl ft fte ftn fe fn free tf tl gls english eng en",
    "reference": "ref reference id segnum",
    "lemma": "lemma lemmas lem lexeme lx cf",
    "pos": "pos ps upos msa",
    "gloss": "gloss glosses ge gl",
    "text": "text tx txt utterance utterances transcription transcript trs orth orthography ortho",
    "word": "word words wd wrd token tokens",
}
_LANGUAGE = re.compile(r"(?:gls|translation|transl|ft)[-_]([a-z]{2,3})\b|\b(en)(?:g|glish)?\b|\bft(e)\b", re.I)


def _named(tier: Tier) -> str:
    for name in (tier.name.partition("@")[0], tier.type):
        parts = set(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))
        # FLEx ends every name with a language: phrase-txt-en is English text, and no translation.
        parts -= {"en", "eng"} if parts & {"txt", "segnum", "cf", "msa", "pos"} else set()
        if field := next((field for field, names in _NAMES.items() if parts & set(names.split())), ""):
            return field
    return ""


def language_of(tier: Tier) -> str:
    named = _LANGUAGE.search(tier.name.partition("@")[0].replace("_", "-"))
    return tier.language or (named and (named[1] or "en").lower()) or ""


def _holds_ids(tier: Tier) -> bool:
    return all(" " not in value and value[-1].isdecimal() for value in tier.sample)


def _holds_words(tier: Tier, annotations: Annotations) -> bool:
    is_divided = any(each.divides for each in annotations.ancestors(tier))
    return is_divided and sum(" " in value for value in tier.sample) < len(tier.sample) / 5


def assign(annotations: Annotations, file: Input, report: Report) -> dict[str, str]:
    """The field of each tier, or "". `--column` overrules, and a name without its `@speaker` names every speaker's."""
    tiers = annotations.tiers
    fields = dict.fromkeys(tiers, "")
    named = {name: _named(tier) for name, tier in tiers.items() if tier.sample}
    families: dict[str, list[str]] = {}
    for name in named:
        families.setdefault(annotations.ancestors(tiers[name])[-1].name, []).append(name)
    for family in families.values():
        fields |= _guess(family, named, annotations)
    report.fields, report.columns = FIELDS, fields
    chosen: dict[str, str] = {}
    for name, field in report.options.columns.items():
        if field and field not in FIELDS:
            raise file.error(f"There is no field called “{field}”.", f"Choose one of: {', '.join(FIELDS)}.")
        if not (meant := [tier for tier in tiers if name in (tier, tier.partition("@")[0])]):
            raise file.error(f"There is no tier “{name}”.", f"Choose one of: {columns.listing(list(tiers))}.")
        chosen |= dict.fromkeys(meant, field)
    report.columns = {
        name: chosen.get(name, "" if field in chosen.values() else field) for name, field in fields.items()
    }
    return report.columns


def _guess(family: list[str], named: dict[str, str], annotations: Annotations) -> dict[str, str]:
    """For the tiers that hang on one independent tier, which are usually one speaker's."""
    tiers, fields = annotations.tiers, {}
    of_words = [name for name in family if _holds_words(tiers[name], annotations)]
    of_utterances = [name for name in family if name not in of_words]
    for name in of_utterances:
        if _holds_ids(tiers[name]):
            fields[name] = "reference"
        elif named[name] == "translation":
            fields[name] = "translation"
    possible = [
        name for name in of_utterances if name not in fields and named[name] in ("text", "word", "reference", "")
    ]
    # Where one speaker's tier says that it is the text, an independent tier that does not is something else.
    is_bystander = "text" in named.values() and len(family) == 1 and not tiers[family[0]].speaker
    texts = [name for name in possible if named[name] == "text"] or ([] if is_bystander else possible)
    fields |= dict.fromkeys(texts[:1], "text")
    fields |= dict.fromkeys([name for name in of_words if named[name] in ("word", "text", "")][:1], "word")
    for field in ("lemma", "pos"):
        fields |= dict.fromkeys([name for name in of_words if named[name] == field][:1], field)
    return fields
