"""Read TEI dictionaries: structured entries as in Lex-0, and the running prose of a digitised lexicon."""

import re
import unicodedata
from collections.abc import Iterator

from formats import transliteration
from formats.dictionaries import genders, meanings, senses
from formats.dictionaries.records import About, EntryRecord, FormRecord, SenseRecord
from formats.dictionaries.tei import header, ids
from formats.dictionaries.tei.articles import ENTRIES, ArticleBuilder, language_of
from formats.input import xml_file
from formats.input.inputs import Input
from formats.input.text_file import clean
from formats.input.xml_file import XML_ID, Element, line_of, text_of
from formats.labels import split_homograph
from formats.reading import Report
from models_engine.common.folding import Folding

APPLICATION = header.APPLICATION
_NOT_ITS_OWN = {*ENTRIES, "sense", "cit", "etym", "xr", "note", "eg", "trans", "bibl"}
_GRAMMAR = {"gram", "gen", "number", "case", "per", "tns", "mood"}
_PARTS = ("part", "pref", "prefix", "suff", "suffix", "inf", "infix")
_GREEK_ARTICLES = {"ο", "η", "το", "οι", "αι", "τα"}
_fold = Folding()
_LETTER = re.compile(r"[^\W\d_]")


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    reader = _Reader(file, report)
    for element in xml_file.elements(file, report, {"entry", "entryFree", "teiHeader"}, starts={"div1", "div2"}):
        if element.tag == "teiHeader":
            reader.about = header.about(element)
        elif element.tag in ENTRIES:
            yield from reader.entries(element, None)
        else:
            reader.root = clean(element.get("n", "")) if element.get("type") == "root" else ""


def read_entry(element: Element, file: Input, report: Report, inherited: str = "") -> EntryRecord | None:
    """One entry on its own, without its subentries. `inherited` is the headword of one that names none."""
    found = _Reader(file, report).entries(element, EntryRecord(inherited) if inherited else None)
    return next((entry for _, entry in found), None)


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


def _value(element: Element) -> str:
    return text_of(element) or element.get("value") or element.get("norm") or ""


def _subentries(element: Element) -> Iterator[Element]:
    if next(element.iterdescendants(*ENTRIES), None) is not None:
        for child in element:
            yield from [child] if child.tag in ENTRIES else _subentries(child)


class _Reader:
    def __init__(self, file: Input, report: Report) -> None:
        self.file, self.report = file, report
        self.scheme = transliteration.scheme(report.options.transliteration)
        self.about = About()
        self.root = ""
        """Of the division that is being read, as Lane is ordered."""
        self._has_warned = False

    @property
    def is_ours(self) -> bool:
        """Our own export says exactly what it means, and is not tidied."""
        return self.about.is_export

    def entries(self, element: Element, parent: EntryRecord | None) -> Iterator[tuple[int, EntryRecord]]:
        xml_id = element.get(XML_ID) or element.get("id") or ""
        entry = EntryRecord("", ids.decode(xml_id), parent=parent.id if parent else "")
        self._read_forms(element, entry)
        inner = list(_subentries(element))
        entry.headword = entry.headword or (parent.headword if parent else self._implied_headword(element))
        if not entry.headword:
            self.report.skip(self.file.name, line_of(element), "The entry has no headword.")
        else:
            self._read_grammar(element, entry)
            self._read_article(element, entry, xml_id)
            if inner:
                entry.id = entry.id or senses.made_up_id(entry)
        # Subentries inherit the headword as it was written.
        as_parent = EntryRecord(entry.headword, entry.id) if entry.headword else parent
        if entry.headword:
            self._convert_letters(element, entry)
            yield line_of(element), entry
        for subentry in inner:
            yield from self.entries(subentry, as_parent)

    def _read_article(self, element: Element, entry: EntryRecord, xml_id: str) -> None:
        entry.about, entry.root = self.about, entry.root or self.root
        if not self.is_ours:
            entry.source = {"tei": xml_file.markup_of(element)}
        language = language_of(element) or next(filter(None, map(language_of, element.iter("form", "orth"))), "")
        if language not in ("", "und"):
            entry.source["language"] = language
        if self.is_ours:
            for reference in element.iterfind("xr[@subtype='mainEntry']/ref"):
                entry.parent = ids.from_pointer(reference.get("target", ""))
            entry.senses, entry.short_gloss = (
                _exported_senses(element, xml_id),
                text_of(element.find("note[@type='shortGloss']")),
            )
            if (gloss := element.find("sense//gloss")) is not None and language_of(gloss) not in ("", "und"):
                entry.source["gloss_language"] = language_of(gloss)
            _drop_repetitions(element)
        builder = ArticleBuilder(element, self.scheme, is_ours=self.is_ours)
        entry.article, entry.left_out = builder.build(), builder.left_out
        if not self.is_ours:
            entry.senses = meanings.senses_of(entry.article, self.report.options.language)

    def _convert_letters(self, element: Element, entry: EntryRecord) -> None:
        language = entry.source.get("language")
        if self.scheme and language not in ("la", "lat"):
            transliteration.convert_headwords(entry, self.scheme)
        elif language in ("greek", "ar") and entry.headword.isascii() and not self._has_warned:
            self._has_warned = True
            name = "betacode" if language == "greek" else "buckwalter"
            label = transliteration.TRANSLITERATIONS[name].label
            message = f"The headwords seem to be in {label}. Convert from it (--transliteration {name})."
            self.report.warn(self.file.name, line_of(element), message)

    def _read_forms(self, element: Element, entry: EntryRecord) -> None:
        has_key = element.tag == "entryFree" and self._read_key(element, entry)
        if has_key and element.find("form") is None:
            return
        headwords: list[str] = []
        is_exact = False
        for orth in _own(element, "orth"):
            form = orth.getparent()
            assert form is not None
            kind, text = form.get("type") or orth.get("type") or "", orth.get("expand") or text_of(orth)
            if (
                not text
                or (text == "*" and not self.is_ours)
                or (headwords and orth.get("extent") in _PARTS and not orth.get("expand"))
            ):
                continue
            if kind in ("inflected", "infl", "paradigm") or (kind == "variant" and headwords):
                grammar = filter(None, (_value(gram) for gram in _own(form, *_GRAMMAR)))
                tags = ";".join(grammar) or ";".join(form.get("ana", "").replace("#", "").split())
                entry.forms.append(FormRecord(text, tags, "variant" if kind == "variant" else "inflected"))
            elif kind == "lemma" and not is_exact:
                headwords, is_exact = [text, *headwords], True
            elif not headwords or not _is_prose(form):
                headwords += self._listed(text)
        if has_key:
            return
        # The attribute `n` is a homograph number, or the lemma with perhaps its number in a concordance: ἀγάπη|G26.
        label, _, number = clean(element.get("n", "")).partition("|")
        entry.homograph = senses.homograph_number(label) if len(label) < 3 or self.is_ours else None
        entry.id = entry.id or number
        spelled = [word for word in headwords if label and _fold(word.replace("-", "")) == _fold(label)]
        if _LETTER.search(label) and not entry.homograph and (spelled or number or not headwords):
            headwords = [label, *(word for word in headwords if word not in spelled)]
        if not headwords:
            headwords = [
                text for form in element.findall("form")[:1] if not len(form) for text in self._listed(text_of(form))
            ]
        entry.headword = headwords[0] if headwords else ""
        others = (other for other in dict.fromkeys(headwords) if other != entry.headword and not _is_ending(other))
        entry.forms[:0] = [FormRecord(other, kind="variant") for other in others]

    def _read_key(self, element: Element, entry: EntryRecord) -> bool:
        """Perseus gives the headword to look up, with its homograph number, in an attribute."""
        key = clean(element.get("key", ""))
        # In Greek and Latin keys these signs mark quantity; in Arabic ones they are parts of letters.
        if ("^" in key or "_" in key) and all(language_of(orth) != "ar" for orth in element.iter("orth")):
            key = re.sub(r"[_^]", "", key)
        entry.headword, homograph = split_homograph(key)
        label = element.get("n", "")
        entry.homograph = homograph or (senses.homograph_number(label) if 0 < len(label) < 3 else None)
        return bool(entry.headword)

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
        entry.tags = genders.tags(*_printed_genders(element))
        if entry.tags and element.tag == "entryFree":  # Any part of speech in its text is another word's.
            entry.pos = "noun"
        says_more = next(element.iter("pos", "gram"), None) is not None
        for holder in (element, *_own(element, "sense")) if says_more else ():
            for item in _own(holder, "pos", "gram", "form"):
                for gram in _own(item, "pos", "gram") if item.tag == "form" else [item]:
                    kind = "pos" if gram.tag == "pos" else gram.get("type", "")
                    if kind in ("pos", "root") and not getattr(entry, kind) and (_value(gram) != "-" or self.is_ours):
                        setattr(entry, kind, _value(gram))


def _printed_genders(element: Element) -> Iterator[str]:
    """Those of the headword, before any sense. Abbott-Smith gives the article as the last of its endings."""
    for child in element:
        if child.tag == "sense":
            return
        if child.tag == "gen" or (child.tag == "gram" and child.get("type") in ("gen", "gender")):
            yield _value(child)
        elif child.tag == "orth" and "," in (child.text or "") and _is_ending(last := text_of(child).split()[-1]):
            yield unicodedata.normalize("NFC", last) if last[0] != "-" else ""
        elif child.tag == "gramGrp" or (child.tag == "form" and child.get("type", "lemma") == "lemma"):
            yield from _printed_genders(child)


def _is_ending(form: str) -> bool:
    """An ending or article, as a lexicon prints them after the headword."""
    return form[0] == "-" or _fold(form.strip(".")) in _GREEK_ARTICLES


def _exported_senses(element: Element, xml_id: str) -> list[SenseRecord]:
    return [
        SenseRecord(
            text_of(next((gloss for gloss in sense.iterfind("gloss") if gloss.get("type") != "other"), None)),
            _exported_definition(sense.find("def")),
            clean(sense.get("n", "")),
            ids.decode_sense(xml_id, sense.get(XML_ID, "")),
            [text_of(quote) for quote in sense.iterfind("cit[@type='example']/quote")],
            _exported_senses(sense, xml_id),
        )
        for sense in element.iterfind("sense")
    ]


def _exported_definition(element: "Element | None") -> str:
    if element is None or element.get("ana") != header.RUNNING_TEXT:
        return text_of(element)
    return meanings.definition_in(ArticleBuilder(element, None, is_ours=True).build())


def _drop_repetitions(entry: Element) -> None:
    """Our export gives the headword, grammar and glosses as fields, beside the article that they were taken from."""
    for path in ("form", "gramGrp", "note[@type='shortGloss']", ".//gloss[@type='short']"):
        for repeated in entry.findall(path):
            if (parent := repeated.getparent()) is not None and next(repeated.iterancestors("entry")) is entry:
                parent.remove(repeated)
