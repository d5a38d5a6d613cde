"""Read TEI dictionaries: structured entries as in Lex-0, and the running prose of a digitised lexicon."""

import re
from collections.abc import Iterator

from formats import transliteration
from formats.dictionaries import senses
from formats.dictionaries.tei import ids
from formats.input import xml_file
from formats.input.inputs import Input
from formats.input.text_file import clean
from formats.input.xml_file import XML_ID, XML_LANG, Element, line_of, text_of
from formats.labels import split_homograph
from formats.reading import Report
from formats.records import EntryRecord, FormRecord, SenseRecord
from models_engine.common.folding import Folding

APPLICATION = "Headword"
_ENTRIES = {"entry", "entryFree", "re"}
_NOT_ITS_OWN = {*_ENTRIES, "sense", "cit", "etym", "xr", "note", "eg", "trans"}
_GRAMMAR = {"gram", "gen", "number", "case", "per", "tns", "mood"}
_PARTS = ("part", "pref", "prefix", "suff", "suffix", "inf", "infix")
_TRANSLITERATED = {"greek", "grc", "gr", "arabic", "ar", "ara", "syriac", "syr", "syc"}
_fold = Folding()
_LETTER = re.compile(r"[^\W\d_]")


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    reader = _Reader(file, report)
    for element in xml_file.elements(file, report, {"entry", "entryFree", "application"}):
        if element.tag == "application":
            reader.is_ours = reader.is_ours or element.get("ident") == APPLICATION
        else:
            yield from reader.entries(element, None)


def _own(element: Element, *names: str) -> Iterator[Element]:
    """Descendants with these names, but not those of a sense, quotation or entry inside the element."""
    for child in element:
        if child.tag in names:
            yield child
        elif len(child) and child.tag not in _NOT_ITS_OWN:
            yield from _own(child, *names)


def _is_prose(element: Element) -> bool:
    """True if words stand between its children."""
    return any(_LETTER.search(text) for text in (element.text, *(child.tail for child in element)) if text)


def _language(element: Element) -> str:
    return element.get(XML_LANG) or element.get("lang") or ""


def _value(element: Element) -> str:
    return text_of(element) or element.get("value") or element.get("norm") or ""


def _subentries(element: Element) -> Iterator[Element]:
    for child in element:
        yield from [child] if child.tag in _ENTRIES else _subentries(child)


class _Reader:
    def __init__(self, file: Input, report: Report) -> None:
        self.file, self.report = file, report
        self.scheme = transliteration.scheme(report.options.transliteration)
        self.is_ours = False
        """Our own export says exactly what it means, and is not tidied."""

    def entries(self, element: Element, parent: EntryRecord | None) -> Iterator[tuple[int, EntryRecord]]:
        xml_id = element.get(XML_ID) or element.get("id") or ""
        entry = EntryRecord("", ids.decode(xml_id), parent=parent.id if parent else "")
        self._read_forms(element, entry)
        inner = list(_subentries(element))
        entry.headword = entry.headword or (parent.headword if parent else self._implied_headword(element))
        if not entry.headword:
            self.report.skip(self.file.name, line_of(element), "The entry has no headword.")
        if entry.headword:
            self._read_grammar(element, entry)
            entry.senses = self._senses(element, xml_id) or self._unmarked_sense(element)
            if not self.is_ours:
                senses.fill_glosses(entry.senses)
                entry.source = {"tei": xml_file.markup_of(element)}
            if language := _language(element) or next(filter(None, map(_language, element.iter("form", "orth"))), ""):
                entry.source |= {"language": language} if language != "und" else {}
            for reference in element.iterfind("xr[@subtype='mainEntry']/ref"):
                entry.parent = ids.from_pointer(reference.get("target", ""))
            if inner:
                entry.id = entry.id or senses.made_up_id(entry)
        # The caller may respell the entry, and subentries inherit the headword as it was written.
        as_parent = EntryRecord(entry.headword, entry.id) if entry.headword else parent
        if entry.headword:
            yield line_of(element), entry
        for subentry in inner:
            yield from self.entries(subentry, as_parent)

    def _read_forms(self, element: Element, entry: EntryRecord) -> None:
        headwords: list[str] = []
        is_exact = False
        for orth in _own(element, "orth"):
            form = orth.getparent()
            assert form is not None
            kind, text = form.get("type") or orth.get("type") or "", orth.get("expand") or text_of(orth)
            if not text or (headwords and orth.get("extent") in _PARTS and not orth.get("expand")):
                continue
            if kind in ("inflected", "infl", "paradigm") or (kind == "variant" and headwords):
                grammar = filter(None, (_value(gram) for gram in _own(form, *_GRAMMAR)))
                tags = ";".join(grammar) or ";".join(form.get("ana", "").replace("#", "").split())
                entry.forms.append(FormRecord(text, tags, "variant" if kind == "variant" else "inflected"))
            elif kind == "lemma" and not is_exact:
                headwords, is_exact = [text, *headwords], True
            elif not headwords or not _is_prose(form):
                headwords += self._listed(text)
        # The attribute `n` is a homograph number, or the lemma with perhaps its number in a concordance: ἀγάπη|G26.
        label, _, number = clean(element.get("n", "")).partition("|")
        entry.homograph = senses.homograph_number(label) if len(label) < 3 or self.is_ours else None
        entry.id = entry.id or number
        if element.tag == "entryFree" and (key := clean(element.get("key", ""))):
            key, homograph = split_homograph(re.sub(r"[_^]", "", key))
            entry.headword, entry.homograph = key or "".join(headwords[:1]), homograph or entry.homograph
            return
        spelled = [word for word in headwords if label and _fold(word.replace("-", "")) == _fold(label)]
        if _LETTER.search(label) and not entry.homograph and (spelled or number or not headwords):
            headwords = [label, *(word for word in headwords if word not in spelled)]
        if not headwords:
            headwords = [
                text for form in element.findall("form")[:1] if not len(form) for text in self._listed(text_of(form))
            ]
        entry.headword = headwords[0] if headwords else ""
        others = (other for other in dict.fromkeys(headwords) if other != entry.headword and other[0] != "-")
        entry.forms[:0] = [FormRecord(other, kind="variant") for other in others]

    def _implied_headword(self, element: Element) -> str:
        """An entry that only groups others has the headword of the first; else a reference to it may spell it out."""
        for subentry in _subentries(element):
            self._read_forms(subentry, first := EntryRecord(""))
            if first.headword:
                return first.headword
        return next((clean(ref.get("value", "")) for ref in element.iterfind(".//ref[@scope='currentEntry']")), "")

    def _listed(self, text: str) -> list[str]:
        """ "ἀγαθός, -ή, -όν" is a headword and its endings; a phrase with a comma is one headword."""
        parts = [part.strip() for part in text.split(",")]
        return [part for part in parts if part] if " " not in parts[0] else [text]

    def _read_grammar(self, element: Element, entry: EntryRecord) -> None:
        for holder in (element, *_own(element, "sense")):
            for item in _own(holder, "pos", "gram", "form"):
                for gram in _own(item, "pos", "gram") if item.tag == "form" else [item]:
                    kind = "pos" if gram.tag == "pos" else gram.get("type", "")
                    if kind in ("pos", "root") and not getattr(entry, kind) and (_value(gram) != "-" or self.is_ours):
                        setattr(entry, kind, _value(gram))

    def _senses(self, element: Element, xml_id: str) -> list[SenseRecord]:
        top: list[SenseRecord] = []
        # Perseus writes senses side by side, and gives their depth in `level`.
        above: list[tuple[int, SenseRecord]] = []
        for child in _own(element, "sense"):
            sense = self._sense(child)
            sense.id = ids.decode_sense(xml_id, child.get(XML_ID) or child.get("id") or "")
            sense.label = clean(child.get("n", "")) or text_of(child.find("num"))
            sense.senses = self._senses(child, xml_id)
            level = min(senses.homograph_number(child.get("level", "")) or 0, 9)
            while above and above[-1][0] >= level:
                above.pop()
            (above[-1][1].senses if above else top).append(sense)
            above.append((level, sense))
        return top

    def _unmarked_sense(self, element: Element) -> list[SenseRecord]:
        """An entry with one meaning often has no <sense>."""
        sense = self._sense(element)
        return [] if senses.is_empty(sense) else [sense]

    def _sense(self, element: Element) -> SenseRecord:
        glosses: dict[str, list[str]] = {}
        definitions: dict[str, list[str]] = {}
        examples, references = [], []
        for item in _own(element, "gloss", "tr", "trans", "cit", "def", "eg", "xr", "form", "note"):
            kind = item.get("type", "")
            if item.tag == "def" or (item.tag == "note" and kind == "def"):
                definitions.setdefault(_language(item), []).append(text_of(item))
            elif item.tag == "xr":
                references += [] if item.get("subtype") == "mainEntry" else [text_of(item)]
            elif item.tag == "eg" or (item.tag == "cit" and kind == "example"):
                examples += [self._prose(quote) for quote in _own(item, "quote", "q")] or [text_of(item)]
            elif item.tag not in ("form", "note") and (item.tag != "cit" or kind.startswith("trans")):
                for part in list(_own(item, "quote", "orth", "tr")) or [item]:
                    text = text_of(part) if self.is_ours else text_of(part).strip(" ,;:")
                    glosses.setdefault(_language(part) or _language(item), []).append(text)
        wanted = self.report.options.language
        gloss, definition = (
            "; ".join(dict.fromkeys(filter(None, texts.get(senses.choose_language(texts, wanted), []))))
            for texts in (glosses, definitions)
        )
        if _is_prose(element) or (element.tag == "entryFree" and not definition):
            prose = self._prose(element).strip(" ,;:")
            return SenseRecord("; ".join(gloss.split("; ")[:4]) or senses.shortened(definition), prose)
        if not (gloss or definition) and any(references):
            definition = "→ " + "; ".join(filter(None, references))
        return SenseRecord(gloss, definition, examples=list(filter(None, examples)))

    def _prose(self, element: Element) -> str:
        def text(node: Element) -> str:
            inner = (node.text or "") + "".join(
                ("" if child.tag in _ENTRIES or child.tag == "sense" else text(child)) + (child.tail or "")
                for child in node
            )

            return self.scheme.convert(inner) if self.scheme and _language(node) in _TRANSLITERATED else inner

        return clean(text(element))
