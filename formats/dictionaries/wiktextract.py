"""Wiktextract's JSON Lines, as kaikki.org gives them out."""

import json
import re
from collections.abc import Iterator
from typing import Any

from formats import limits
from formats.dictionaries import senses
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import EntryRecord, FormRecord, SenseRecord
from models_engine.common.folding import Folding

_NOT_FORMS = {"table-tags", "inflection-template", "class", "romanization", "transliteration", "auxiliary", "canonical"}
_VARIANTS = {"alternative", "variant", "abbreviation"}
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
    return EntryRecord(
        headword,
        homograph=senses.homograph_number(str(record.get("etymology_number", ""))),
        pos=_text(record.get("pos")),
        senses=_senses(_objects(record.get("senses"))),
        forms=[FormRecord(*form) for form in forms],
        source={key: value for key, value in kept.items() if value},
    )


def _senses(items: list[dict[str, Any]]) -> list[SenseRecord]:
    """A subsense repeats the glosses of the senses above it before its own."""
    top: list[SenseRecord] = []
    for item in items:
        siblings, sense = top, None
        for gloss in _texts(item.get("glosses"))[: limits.SENSE_NESTING]:
            if not siblings or siblings[-1].definition != gloss:
                siblings.append(SenseRecord(definition=gloss))
            sense = siblings[-1]
            siblings = sense.senses
        if sense:
            sense.id = sense.id or _text(item.get("id"))
            sense.examples += filter(None, (_text(example.get("text")) for example in _objects(item.get("examples"))))
    senses.fill_glosses(top)
    return top
