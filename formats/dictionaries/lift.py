"""Read LIFT, the lexicon format of FLEx, WeSay and The Combine."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from formats.dictionaries import genders, senses
from formats.dictionaries.article import Article, Kind, Node, joined, span
from formats.dictionaries.records import About, LeftOut
from formats.input import xml_file
from formats.input.inputs import Input
from formats.input.xml_file import Element, line_of, text_of
from formats.reading import Report
from formats.records import EntryRecord, FormRecord, SenseRecord

PRODUCER = "Headword"
MAIN_ENTRY = "subentry-of"
_MEDIA = "pictures and sound files"
_KINDS: dict[str, Kind] = {
    "lexical-unit": "headword",
    "citation": "headword",
    "variant": "word",
    "etymology": "word",
    "pronunciation": "pronunciation",
    "gloss": "gloss",
    "definition": "definition",
    "example": "quote",
    "translation": "translation",
}


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    vernaculars: Counter[str] = Counter()
    is_ours = False
    for element in xml_file.elements(file, report, {"entry"}, starts={"lift"}):
        if element.tag == "lift":
            is_ours = element.get("producer") == PRODUCER
            continue
        if element.get("dateDeleted"):
            report.skip(file.name, line_of(element), "The entry is marked as deleted.")
            continue
        # A lexical unit may be given in several writing systems, the gloss language among them.
        languages = list(_by_language(element.iterfind("lexical-unit/form")))
        vernaculars.update(languages)
        glossed_in = {gloss.get("lang") for gloss in element.iterfind("sense/gloss")}
        vernacular = max(languages, key=lambda name: (name not in glossed_in, vernaculars[name]), default="")
        entry = entry_of(element, vernacular, report.options.language)
        if not entry.headword:
            report.skip(file.name, line_of(element), "The entry has no lexical unit or citation form.")
            continue
        if not is_ours or element.get("guid"):
            senses.fill_glosses(entry.senses)
        gloss_languages = _by_language([*element.iterfind(".//gloss"), *element.iterfind(".//definition/form")])
        entry.source = {
            "lift": xml_file.markup_of(element),
            "language": vernacular,
            "gloss_language": senses.choose_language(gloss_languages, report.options.language),
        }
        entry.about = About(is_export=is_ours)
        add_article(entry, element)
        yield line_of(element), entry


def entry_of(element: Element, vernacular: str, language: str) -> EntryRecord:
    """The headword is the citation form; the lexical unit, often a bare stem, is then a variant."""
    unit = _text(element.iterfind("lexical-unit/form"), vernacular)
    headword = _text(element.iterfind("citation/form"), vernacular) or unit
    forms = [FormRecord(unit, kind="variant")] if unit and unit != headword else []
    for variant in element.iterfind("variant"):
        tags = _trait(variant, "paradigm")
        if form := _text(variant.iterfind("form"), vernacular):
            forms.append(
                FormRecord(form, tags or _trait(variant, "tags") or "", "variant" if tags is None else "inflected")
            )
    root = ""
    for field in element.iterfind("field"):
        kind, text = field.get("type", field.get("name", "")).lower(), _text(field.iterfind("form"), vernacular)
        if kind == "root":
            root = text
        elif kind in ("plural", "singular") and text:
            forms.append(FormRecord(text, kind))
    parts_of_speech = (info.get("value", "").strip() for info in element.iterfind(".//grammatical-info"))
    return EntryRecord(
        headword,
        element.get("id") or element.get("guid") or "",
        senses.homograph_number(element.get("order", "")),
        next(filter(None, parts_of_speech), _trait(element, "part-of-speech") or ""),
        root,
        next((link.get("ref", "") for link in element.iterfind("relation") if link.get("type") == MAIN_ENTRY), ""),
        [_sense(sense, vernacular, language) for sense in element.iterfind("sense")],
        forms,
    )


def _sense(element: Element, vernacular: str, language: str) -> SenseRecord:
    glosses = _by_language(element.iterfind("gloss"))
    examples = (_text(example.iterfind("form"), vernacular) for example in element.iterfind("example"))
    return SenseRecord(
        "; ".join(glosses.get(senses.choose_language(glosses, language), [])),
        _text(element.iterfind("definition/form"), language),
        _trait(element, "label") or "",
        element.get("id", ""),
        list(filter(None, examples)),
        [_sense(subsense, vernacular, language) for subsense in element.iterfind("subsense")],
    )


def add_article(entry: EntryRecord, element: Element) -> None:
    """Every form of every field, in all its writing systems."""

    def texts(holder: Element, kind: Kind) -> Article:
        found: Article = []
        for form in [holder] if holder.tag == "gloss" else holder.iterfind("form"):
            language, text = form.get("lang", ""), text_of(form)
            if "audio" in language.lower().split("-"):
                entry.left_out.append(LeftOut(_MEDIA, text))
            else:
                found.append(span(kind, text, lang=language))
        return joined(found, " · ")

    def parts(holder: Element) -> Article:
        found: Article = []
        for child in holder:
            if child.tag not in ("form", "trait") and (node := part(child)):
                glosses_meet = (
                    child.tag == "gloss" and (before := child.getprevious()) is not None and before.tag == "gloss"
                )
                found += ["; " if glosses_meet else " ", *node] if found else node
        return found

    def part(child: Element) -> list[Node]:
        tag, name = str(child.tag), child.get("type") or child.get("name") or ""
        if tag in ("sense", "subsense"):
            return [span("sense", *parts(child), label=_trait(child, "label") or "")]
        if tag in ("illustration", "media"):
            entry.left_out.append(LeftOut(_MEDIA, child.get("href", "")))
            return parts(child)
        if tag == "grammatical-info":
            return joined([span("grammar", child.get("value", ""))])
        if tag == "relation":
            # FLEx makes an id of the headword, its homograph number and a guid.
            word = re.sub(r"\d*_?[0-9a-f]{8}-[0-9a-f-]{27}$", "", child.get("ref", ""))
            named = [span("reference", word or "→", target=child.get("ref", "")), *parts(child)]
            return [span("field", *named, label=_label(name))] if child.get("ref") else []
        own = texts(child, _KINDS.get(tag, "note"))
        content = [*own, *[" "] * bool(own), *inner] if (inner := parts(child)) else own
        if tag in ("example", "etymology"):
            source = [child.get("source", ""), " "] if child.get("source") else []
            return (
                [span("example", *content) if tag == "example" else span("etymology", *source, *content)]
                if content
                else []
            )
        if tag in _KINDS and tag != "variant":
            return content
        return [span("field", *content, label=_label(name or tag))] if content else []

    entry.article = parts(element)
    features = (trait.get("value", "") for trait in element.iterfind(".//grammatical-info/trait"))
    entry.tags = genders.tags(*(gender for value in features for gender in re.findall(r"gen\w*:(\w+)", value, re.I)))


def _label(name: str) -> str:
    return name.strip("_").replace("-", " ").capitalize()


def _trait(element: Element, name: str) -> str | None:
    return next((trait.get("value", "") for trait in element.iterfind("trait") if trait.get("name") == name), None)


def _by_language(forms: Iterable[Element]) -> dict[str, list[str]]:
    """An audio writing system holds the names of sound files."""
    texts: dict[str, list[str]] = {}
    for form in forms:
        language, inner = form.get("lang", ""), form.find("text")
        if "audio" not in language.lower().split("-") and (text := text_of(form if inner is None else inner)):
            texts.setdefault(language, []).append(text)
    return texts


def _text(forms: Iterable[Element], language: str) -> str:
    texts = _by_language(forms)
    return texts[senses.choose_language(texts, language)][0] if texts else ""
