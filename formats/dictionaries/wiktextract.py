"""Wiktextract's JSON Lines, as kaikki.org gives them out."""

import json
import re
from collections.abc import Iterator
from typing import Any

from formats import limits
from formats.dictionaries import genders, senses
from formats.dictionaries.article import Article, Node, joined, span, text_of
from formats.dictionaries.records import About, LeftOut
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import EntryRecord, FormRecord, SenseRecord
from models_engine.common.folding import Folding

_NOT_FORMS = {"table-tags", "inflection-template", "class", "romanization", "transliteration", "auxiliary", "canonical"}
_VARIANTS = {"alternative", "variant", "abbreviation"}
_ABOUT = About("Wiktionary", "Wiktionary’s contributors, through Wiktextract (Tatu Ylonen)", "CC BY-SA 4.0")
_RELATIONS = ("synonyms", "antonyms", "hypernyms", "hyponyms", "derived", "related", "form_of", "alt_of")
_WORD = re.compile(r"\w+")
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_fold = Folding()


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    languages: set[str] = set()
    for line, text in enumerate(text_file.lines(file, report), 1):
        if not text.strip():
            continue
        try:
            record = json.loads(text)
        except (ValueError, RecursionError) as error:
            cure = "Give one whole JSON object on each line, and check that the download is complete."
            raise file.error("The line is not valid JSON.", cure, line) from error
        if not isinstance(record, dict) or not _text(record.get("word")):
            report.skip(file.name, line, "The record has no word.")
            continue
        language = _text(record.get("lang_code"))
        if report.options.language not in ("", language):
            continue
        if language not in languages and len(languages) == 1:
            report.warn(file.name, line, "The file holds several languages. Choose one by its code (--language).")
        languages.add(language)
        entry = _entry(record)
        meanings = _objects(record.get("senses"))
        # A participle is a form too, but has a table of its own.
        if meanings and all(sense.get("form_of") for sense in meanings) and len(entry.forms) < 4:
            report.skip(file.name, line, f"“{entry.headword}” is only an inflected form of another word.")
        else:
            yield line, entry


def _text(value: object) -> str:
    return text_file.clean(_UNSTORABLE.sub("\ufffd", value)) if isinstance(value, str) else ""


def _texts(value: object) -> list[str]:
    return list(filter(None, map(_text, value))) if isinstance(value, list) else []


def _objects(value: object) -> list[dict[str, Any]]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def _entry(record: dict[str, Any]) -> EntryRecord:
    word = _text(record["word"])
    listed = [(_text(item.get("form")), _texts(item.get("tags"))) for item in _objects(record.get("forms"))]
    # The canonical form has the macrons or vowels that the page's title lacks, but is sometimes a stray remark.
    headword = next((form for form, tags in listed if "canonical" in tags and _fold(form) == _fold(word)), word)
    forms = {(word, "", "variant"): None} if headword != word else {}
    for form, tags in listed:
        if form.strip("-–—") and _NOT_FORMS.isdisjoint(tags):
            forms[form, ";".join(tags), "inflected" if _VARIANTS.isdisjoint(tags) else "variant"] = None
    kept = {"language": _text(record.get("lang_code")), "etymology": _text(record.get("etymology_text"))}
    said: dict[int, Article] = {}
    entry = EntryRecord(
        headword,
        homograph=senses.homograph_number(str(record.get("etymology_number", ""))),
        pos=_text(record.get("pos")),
        senses=_senses(_objects(record.get("senses")), said),
        forms=[FormRecord(*form) for form in forms],
        source={key: value for key, value in kept.items() if value},
        about=_ABOUT,
    )
    heads = (_text(template.get("expansion")) for template in _objects(record.get("head_templates")))
    sounds = dict.fromkeys(_text(sound.get("ipa")) for sound in _objects(record.get("sounds")))
    head = joined(
        [span("grammar", "; ".join(filter(None, heads))), span("pronunciation", ", ".join(filter(None, sounds)))]
    )
    etymology = span("etymology", kept["etymology"] or " ".join(_texts(record.get("etymology_texts"))))
    entry.article = joined([*head, etymology]) + senses.as_spans(entry.senses, lambda sense: said[id(sense)])
    entry.article += _relations(record)
    if entry.pos in ("noun", "name"):
        labels = (label for item in (record, *_objects(record.get("senses"))[:1]) for label in _texts(item.get("tags")))
        entry.tags = genders.tags(" ".join(labels))
    entry.left_out = _left_out(record, entry)
    return entry


def _relations(item: dict[str, Any]) -> Iterator[Node]:
    for key in _RELATIONS:
        words = dict.fromkeys(_text(other.get("word")) for other in _objects(item.get(key)))
        if references := joined((span("reference", word) for word in words), ", "):
            yield span("field", *references, label=key.replace("_", " ").capitalize())


def _left_out(record: dict[str, Any], entry: EntryRecord) -> list[LeftOut]:
    """A record has many more keys than an article has room for: translations, categories, templates."""
    shown = set(_WORD.findall(text_of(entry.article)))
    held = {entry.pos, *entry.source.values(), *(sense.id for sense in senses.walk(entry.senses)), entry.headword}
    held.update(text for form in entry.forms for text in (form.form, *form.tags.split(";")))
    inner = [(key, value) for sense in _objects(record.get("senses")) for key, value in sense.items()]
    found = []
    for key, value in [*(item for item in record.items() if item[0] != "senses"), *inner]:
        if missing := [t for t in dict.fromkeys(_strings(value)) if t not in held and set(_WORD.findall(t)) - shown]:
            found.append(LeftOut(f"some or all of “{_text(key)}”", "; ".join(missing)))
    return found


def _strings(value: object) -> Iterator[str]:
    waiting = [value]
    while waiting:
        if isinstance(value := waiting.pop(), dict | list):
            waiting += reversed(value.values() if isinstance(value, dict) else value)
        elif text := _text(value):
            yield text


def _senses(items: list[dict[str, Any]], said: dict[int, Article]) -> list[SenseRecord]:
    """A subsense repeats the glosses of the senses above it before its own. `said` gains each one's text."""
    top: list[SenseRecord] = []
    for item in items:
        siblings, sense = top, None
        for gloss in _texts(item.get("glosses"))[: limits.SENSE_NESTING]:
            if not siblings or siblings[-1].definition != gloss:
                siblings.append(SenseRecord(definition=gloss))
                said[id(siblings[-1])] = [span("gloss" if senses.shortened(gloss) == gloss else "definition", gloss)]
            sense = siblings[-1]
            siblings = sense.senses
        if sense:
            sense.id = sense.id or _text(item.get("id"))
            sense.examples += filter(None, (_text(example.get("text")) for example in _objects(item.get("examples"))))
            labels = ", ".join(label for key in ("tags", "raw_tags", "topics") for label in _texts(item.get(key)))
            said[id(sense)][:0] = [span("usage", f"({labels})"), " "] if labels else []
            said[id(sense)] += [*map(_example, _objects(item.get("examples"))), *_relations(item)]
    senses.fill_glosses(top)
    return top


def _example(item: dict[str, Any]) -> Node:
    meaning = span("translation", _text(item.get("english") or item.get("translation")))
    return span(
        "example", *joined([span("quote", _text(item.get("text"))), meaning, span("citation", _text(item.get("ref")))])
    )
