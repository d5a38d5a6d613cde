"""Read an ELAN file: each utterance is a sentence, in the order in which it was spoken, with its translations."""

import heapq
import re
from collections.abc import Iterator
from typing import NamedTuple

from formats.corpora import link_fields, words
from formats.corpora.building import SentenceBuilder
from formats.corpora.elan import tiers
from formats.corpora.elan.annotations import Annotation, Annotations, Tier
from formats.input import columns
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, TokenRecord

_REMARK = re.compile(r"(\A\[[^\[\]]* [^\[\]]*\]\.?\Z|\(\([^()]*\)\))")
"""The transcriber's own words: a whole utterance in square brackets, or anything in double round ones."""
_PUNCTUATION = ',.;!?"“”'
_LENGTH_MARK = re.compile(r"[^\W\d]:[^\W\d]")


class _Utterance(NamedTuple):
    start: int
    root: Annotation
    """What it hangs on in an independent tier."""
    annotation: Annotation
    """The highest annotation that covers this utterance and no other."""


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    annotations = Annotations(file, report)
    reader = _Reader(annotations, tiers.assign(annotations, file, report))
    spoken = reader.spoken_tiers()
    if not spoken and any(tier.sample for tier in annotations.tiers.values()):
        cure = f"Choose it (--column text=NAME): {columns.listing(list(annotations.tiers))}."
        raise file.error("No tier is known to hold the text.", cure)
    sample = " ".join(value for tier in spoken for value in tier.sample)
    # Field linguists type a colon for the length mark.
    signs = ":" * (len(_LENGTH_MARK.findall(sample)) > 1)
    builder = SentenceBuilder(file, report, sample, word_signs=signs)
    yield DocumentRecord(file.title, "elan")
    for utterance in heapq.merge(*map(reader.utterances, spoken), key=lambda utterance: utterance.start):
        reader.write(utterance, builder, names_speaker=len(spoken) > 1)
        yield from builder.take()


class _Reader:
    def __init__(self, annotations: Annotations, fields: dict[str, str]) -> None:
        self._annotations = annotations
        self._tiers = {
            field: [annotations.tiers[name] for name in fields if fields[name] == field] for field in tiers.FIELDS
        }

    def spoken_tiers(self) -> list[Tier]:
        """Those of the text, and those of words that belong to none of them."""
        roots = [self._annotations.ancestors(tier)[-1] for tier in self._tiers["text"]]
        alone = [tier for tier in self._tiers["word"] if self._annotations.ancestors(tier)[-1] not in roots]
        return self._tiers["text"] + alone

    def utterances(self, tier: Tier) -> Iterator[_Utterance]:
        path = self._annotations.ancestors(tier)
        if tier in self._tiers["word"]:
            path = path[next((place + 1 for place, each in enumerate(path[:-1]) if each.divides), 0) :]
        own = next((each for each in path if each.divides), path[-1])
        for root in self._annotations.of_tier(path[-1].name):
            for annotation in self._annotations.under(root, own):
                yield _Utterance(annotation.start or root.start or 0, root, annotation)

    def write(self, utterance: _Utterance, builder: SentenceBuilder, *, names_speaker: bool) -> None:
        annotation = utterance.annotation
        tier = self._annotations.tiers[annotation.tier]
        minutes, seconds = divmod(utterance.start // 1000, 60)
        time = f"{minutes}:{seconds:02}" + f" {tier.speaker or tier.name}" * names_speaker
        builder.line, builder.reference = annotation.line, self._value(annotation, "reference") or time
        cut = [(word.value, self._links(word)) for word in self._under(annotation, "word")]
        text = self._value(annotation, "text")
        if text and not any(links for _, links in cut):
            for place, stretch in enumerate(_REMARK.split(text)):
                (builder.write_unlinked if place % 2 else builder.write)(stretch)
        else:
            _write_words(cut, text, builder)
        builder.finish({language: said for language, said in self._translations(utterance).items() if said != text})

    def _under(self, annotation: Annotation, field: str) -> list[Annotation]:
        return [each for tier in self._tiers[field] for each in self._annotations.under(annotation, tier) if each.value]

    def _value(self, annotation: Annotation, field: str) -> str:
        return " ".join(each.value for each in self._under(annotation, field))

    def _links(self, word: Annotation) -> list[LinkRecord]:
        """A word that is cut into morphemes has a link for each."""
        lemmas, parts = ([each.value for each in self._under(word, field)] for field in ("lemma", "pos"))
        parts = parts if len(parts) == len(lemmas) else [""] * len(lemmas)
        if link_fields.NO_LEMMA.intersection(lemmas) or "***" in lemmas:  # Toolbox's mark of a failed parse.
            return []
        return [LinkRecord(lemma, pos=pos) for lemma, pos in zip(lemmas, parts, strict=True)]

    def _translations(self, utterance: _Utterance) -> dict[str, str]:
        found: dict[str, str] = {}
        speaker = self._annotations.tiers[utterance.root.tier].speaker
        for tier in self._tiers["translation"]:
            own = self._annotations.under(utterance.annotation, tier)
            if not tier.parent and tier.speaker in ("", speaker):
                own = own or self._annotations.during(utterance.root, tier)
            if text := " ".join(each.value for each in own).strip():
                language = tiers.language_of(tier)
                found[language] = f"{found[language]} / {text}" if language in found else text
        return found


def _write_words(cut: list[tuple[str, list[LinkRecord]]], text: str, builder: SentenceBuilder) -> None:
    """The utterance's own spacing and punctuation stay, if it has all the words in order."""
    linked = [(value.strip(_PUNCTUATION), links) for value, links in cut if words.has_letter(value)]
    if (starts := _starts(text, [form for form, _ in linked])) is None:
        text = " ".join(value for value, _ in cut)
        starts = _starts(text, [form for form, _ in linked]) or []
    position = 0
    for start, (form, links) in zip(starts, linked, strict=True):
        if links:
            builder.write(text[position:start])
            builder.add(TokenRecord(form, "", links=links))
            position = start + len(form)
    builder.write(text[position:])


def _starts(text: str, forms: list[str]) -> list[int] | None:
    starts, position = [], 0
    for form in forms:
        if (start := text.find(form, position)) < 0:
            return None
        starts.append(start)
        position = start + len(form)
    return starts
