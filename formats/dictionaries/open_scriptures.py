"""Brown-Driver-Briggs and Strong's two dictionaries, in the XML of Open Scriptures.

Strong's entries get the ids that tagged Bibles use, such as H1961 and G3972.
"""

import re
from collections.abc import Iterator

from formats import limits
from formats.dictionaries import genders, meanings, senses
from formats.dictionaries.article import Article, Kind, is_a, joined, lead, senses_in, span, spans, text_of
from formats.dictionaries.markup import content_of, trimmed
from formats.dictionaries.records import About, EntryRecord, FormRecord, LeftOut, SenseRecord
from formats.input import xml_file
from formats.input.inputs import Input
from formats.input.xml_file import XML_LANG, Element, line_of
from formats.reading import Report

_OSHB = "digitised by the Open Scriptures Hebrew Bible Project"
_BDB = About("Brown-Driver-Briggs", f"F. Brown, S. R. Driver and C. A. Briggs; {_OSHB}", "CC BY 4.0")
_STRONGS_HEBREW = About("Strong’s Hebrew", f"James Strong; {_OSHB}", "CC BY 4.0")
_STRONGS_GREEK = About("Strong’s Greek", "James Strong; as distributed by Open Scriptures", "Public domain")
_KINDS: dict[str, Kind] = {
    "def": "gloss",
    "pos": "grammar",
    "asp": "grammar",
    "stem": "bold",
    "em": "italic",
    "foreign": "word",
    "latin": "word",
    "note": "note",
    "source": "etymology",
    "strongs_derivation": "etymology",
}
_PARTS_OF_SPEECH = {
    "n": "noun",
    "n-pr": "proper noun",
    "np": "proper noun",
    "v": "verb",
    "vb": "verb",
    "a": "adjective",
    "adj": "adjective",
    "adv": "adverb",
    "subst": "noun",
    "conj": "conjunction",
    "prep": "preposition",
    "inj": "interjection",
    "interj": "interjection",
    "prt": "particle",
    "p": "pronoun",
    "pron": "pronoun",
    "d": "demonstrative",
}
_KJV = "King James Version"
_ACCENTS = re.compile("[\u0591-\u05af\u05bd]")
_QUALIFIER = re.compile(r"^(?:properly|literally|figuratively|probably|perhaps|specially|by \w+|i\.e\.),?\s*")


def read_bdb(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    """A section is a root's: its first entry of the type "root", then the words that derive from it."""
    root = ""
    language = "hbo"
    for element in xml_file.elements(file, report, {"entry"}, starts={"section", "part"}):
        if element.tag == "part":
            language = "arc" if element.get(XML_LANG) == "arc" else "hbo"
        elif element.tag == "section":
            root = ""
        elif entry := _entry(element, element.find("w"), _BDB, language, file, report):
            entry.homograph = senses.homograph_number(element.get("mod", ""))
            _read_grammar(entry, xml_file.text_of(element.find("pos")))
            if element.get("type") == "root":
                root = re.sub("[^א-ת\u05c1\u05c2]", "", entry.headword)
            # Pointers stand where the alphabet puts them, under any root.
            entry.root = "" if meanings.pointer_of(entry.article) else root
            # The meaning that heads an article holds for all the senses beneath it.
            if not senses_in(entry.article) or any(is_a(node, "gloss") for node in lead(entry.article)):
                entry.article = meanings.with_a_sense(entry.article)
            entry.senses = meanings.senses_of(entry.article)
            yield line_of(element), entry


def read_strongs_hebrew(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    for element in xml_file.elements(file, report, {"entry"}):
        head = element.find("w")
        language = "arc" if head is not None and head.get(XML_LANG) == "arc" else "hbo"
        if (entry := _entry(element, head, _STRONGS_HEBREW, language, file, report)) and head is not None:
            _read_grammar(entry, head.get("pos", ""))
            spellings = (xml_file.text_of(word) for word in element.iterfind("source/w") if word.get("pron"))
            entry.forms = [FormRecord(form, kind="variant") for form in spellings if form and form != entry.headword]
            _add_strongs_sense(entry)
            yield line_of(element), entry


def read_strongs_greek(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    for element in xml_file.elements(file, report, {"entry"}):
        if entry := _entry(element, element.find("greek"), _STRONGS_GREEK, "grc", file, report):
            entry.id = _number("GREEK", element.get("strongs", ""))
            _add_strongs_sense(entry)
            yield line_of(element), entry


def _number(language: str, figures: str) -> str:
    return f"{language[:1].upper()}{figures.strip().lstrip('0')}"


def _read_grammar(entry: EntryRecord, code: str) -> None:
    """From Strong's "n-pr-m" or BDB's "n.pr.m"."""
    parts = re.findall(r"[a-z]+", code)
    entry.pos = _PARTS_OF_SPEECH.get("-".join(parts[:2])) or _PARTS_OF_SPEECH.get("".join(parts[:1]), code)
    entry.tags = genders.tags(*(part for part in parts[1:] if part in ("m", "f"))) if parts[:1] == ["n"] else ""


def _entry(
    element: Element, head: "Element | None", about: About, language: str, file: Input, report: Report
) -> EntryRecord | None:
    written = "" if head is None else head.get("unicode") or xml_file.text_of(head)
    if not written:
        report.skip(file.name, line_of(element), "The entry has no headword.")
        return None
    source = {"xml": xml_file.markup_of(element), "language": language, "gloss_language": "en"}
    entry = EntryRecord(_ACCENTS.sub("", written), element.get("id", ""), source=source, about=about)

    def convert(child: Element) -> Article:
        if len(child) and sum(1 for _ in child.iterancestors()) > 2 * limits.SENSE_NESTING:
            return [xml_file.text_of(child)]
        match child.tag:
            case "status":
                entry.left_out.append(LeftOut("the digitisers’ record of their progress", xml_file.text_of(child)))
                return []
            case "see" | "page":  # Each repeats a reference in the text, or marks a page of the print.
                return list(content_of(child, convert))
            case "w" | "greek":
                return _word(child, content_of(child, convert), "headword" if child is head else "word", language)
            case "pronunciation":
                return [span("pronunciation", child.get("strongs", ""))]
            case "strongsref":
                number = _number(child.get("language", ""), child.get("strongs", ""))
                return [span("reference", number, target=number)]
            case "strongs":
                return [span("field", *content_of(child, convert), label="Strong’s number")]
            case "ref":
                return [span("citation", *content_of(child, convert), target=child.get("r", ""))]
            case "sense":
                label = child.get("n") or ""
                return [span("sense", *trimmed(content_of(child, convert)), label=label)]
            case "meaning" | "strongs_def":
                return [span("definition", *trimmed(content_of(child, convert))), " "]
            case "usage" | "kjv_def":
                first, *rest = content_of(child, convert) or [""]
                return [span("field", first.lstrip(":- ") if isinstance(first, str) else first, *rest, label=_KJV)]
        inner = content_of(child, convert)
        return [span(_KINDS[child.tag], *inner, lang=child.get(XML_LANG, ""))] if child.tag in _KINDS else inner

    entry.article = trimmed(content_of(element, convert))
    return entry


def _word(element: Element, content: Article, kind: Kind, language: str) -> Article:
    if target := element.get("src"):
        is_number = text_of(content).isdecimal()
        return [
            span("reference", *([target] if is_number else content), target=target, lang="" if is_number else language)
        ]
    spoken = (element.get(name, "") for name in ("xlit", "translit", "pron"))
    word = span(kind, element.get("unicode", ""), *content, lang="grc" if element.tag == "greek" else language)
    return joined(
        [word, span("pronunciation", ", ".join(filter(None, spoken))), span("grammar", element.get("pos", ""))]
    )


def _add_strongs_sense(entry: EntryRecord) -> None:
    """One sense: the definition, or where there is none, as for Aramaic words, the King James renderings."""
    places = [place for place, node in enumerate(entry.article) if is_a(node, "definition")]
    places = places or [place for place, node in enumerate(entry.article) if is_a(node, "field")]
    if not places:
        return
    meaning = entry.article[places[0]]
    assert not isinstance(meaning, str)
    definition = text_of(meaning["content"]).strip(" :;")
    marked = [text_of(node["content"]) for node in spans([meaning]) if node["kind"] == "gloss"]
    gloss = ", ".join(dict.fromkeys(marked)) or _first_meaning(definition)
    entry.senses = [SenseRecord(gloss, "" if definition == gloss else definition)]
    entry.article[places[0]] = span("sense", meaning)


def _first_meaning(definition: str) -> str:
    """Of "properly, a gift (of food), i.e. an alms", "a gift"."""
    bare = " ".join(re.sub(r"\([^()]*\)", "", definition).split()).replace(" ,", ",").lstrip(", ")
    # Now and then the derivation runs on into the definition.
    own = re.sub(r"^.*\)|^(?:and|or|compare)\b[^;]*\b[GH]\d+[^;]*;", "", bare).lstrip(" ;,")
    first = re.split(r";|:|,? i\.e\.", _QUALIFIER.sub("", own))[0]
    return senses.shortened(first.strip(" ,.") or definition)
