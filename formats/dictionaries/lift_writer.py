"""Write LIFT 0.13. An entry that came from LIFT and has not been edited goes back whole, with all its own fields."""

from collections.abc import Iterable
from typing import IO

from formats.dictionaries import lift, senses
from formats.dictionaries.article import text_of
from formats.input import xml_file
from formats.input.xml_file import attribute, escape
from formats.records import EntryRecord, SenseRecord


def write(entries: Iterable[EntryRecord], stream: IO[bytes]) -> None:
    stream.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<lift version="0.13" producer="{lift.PRODUCER}">\n'.encode())
    for entry in entries:
        stream.write(f"{entry.source['lift'] if _is_unedited(entry) else _entry(entry)}\n".encode())
    stream.write(b"</lift>\n")


def _is_unedited(entry: EntryRecord) -> bool:
    if "lift" not in entry.source:
        return False
    element = xml_file.parse(entry.source["lift"])
    original = lift.entry_of(element, entry.source["language"], entry.source["gloss_language"])
    if element.get("guid"):
        senses.fill_glosses(original.senses)
    return _substance(original) == _substance(entry)


def _substance(entry: EntryRecord) -> tuple[object, ...]:
    tree = [
        (sense.id, sense.gloss, sense.definition, sense.examples, len(sense.senses))
        for sense in senses.walk(entry.senses)
    ]
    forms = sorted((form.form, form.tags, form.kind) for form in entry.forms)
    return entry.id, entry.headword, entry.homograph, entry.pos, entry.root, entry.parent, tree, forms


def _form(text: str, language: str, name: str = "form") -> str:
    return f"<{name}{attribute('lang', language)}><text>{escape(text)}</text></{name}>"


def _trait(name: str, value: str) -> str:
    empty = ' value=""'
    return f'<trait name="{name}"{attribute("value", value) or empty}/>'


def _entry(entry: EntryRecord) -> str:
    vernacular, language = entry.source.get("language") or "und", entry.source.get("gloss_language") or "en"
    # FLEx knows an entry by its guid, and would otherwise import an edited one as new.
    guid = xml_file.parse(entry.source["lift"]).get("guid") if "lift" in entry.source else ""
    lines = [f"<lexical-unit>{_form(entry.headword, vernacular)}</lexical-unit>"]
    for form in entry.forms:
        trait = (
            _trait("paradigm", form.tags) if form.kind == "inflected" else _trait("tags", form.tags) * bool(form.tags)
        )
        lines.append(f"<variant>{_form(form.form, vernacular)}{trait}</variant>")
    if entry.root:
        lines.append(f'<field type="root">{_form(entry.root, vernacular)}</field>')
    if entry.parent:
        lines.append(f'<relation type="{lift.MAIN_ENTRY}"{attribute("ref", entry.parent)}/>')
    if entry.pos and not entry.senses:
        lines.append(_trait("part-of-speech", entry.pos))
    lines += (_sense(sense, "sense", entry.pos, vernacular, language) for sense in entry.senses)
    if "lift" not in entry.source and (
        beside_the_senses := text_of(entry.article, without=("sense", "headword"))
    ).strip(" ,.;"):
        lines.append(f'<note type="article">{_form(beside_the_senses, language)}</note>')
    attributes = attribute("id", entry.id) + attribute("guid", guid) + attribute("order", entry.homograph)
    return f"<entry{attributes}>\n  " + "\n  ".join(lines) + "\n</entry>"


def _sense(sense: SenseRecord, name: str, pos: str, vernacular: str, language: str) -> str:
    parts = [f"<grammatical-info{attribute('value', pos)}/>"] if pos else []
    if sense.gloss:
        parts.append(_form(sense.gloss, language, "gloss"))
    if sense.definition:
        parts.append(f"<definition>{_form(sense.definition, language)}</definition>")
    parts += (f"<example>{_form(example, vernacular)}</example>" for example in sense.examples)
    if sense.label:
        parts.append(_trait("label", sense.label))
    parts += (_sense(subsense, "subsense", pos, vernacular, language) for subsense in sense.senses)
    return f"<{name}{attribute('id', sense.id)}>{''.join(parts)}</{name}>"
