"""OntoLex-Lemon in Turtle: lexical entries with their senses, and the bare forms of a lemma bank such as LiLa's."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import pyoxigraph as rdf

from formats import limits
from formats.dictionaries import genders, senses
from formats.dictionaries.article import Article, Node, joined, span
from formats.dictionaries.multimap import Multimap
from formats.dictionaries.records import About, EntryRecord, FormRecord, LeftOut, SenseRecord
from formats.dictionaries.tei import ids
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report

BASE = "urn:headword:dictionary"
"""Of our own exports, and of any file whose addresses are relative."""
_ENTRY_TYPES = {"LexicalEntry", "Word", "MultiwordExpression", "MultiWordExpression", "Affix"}
_CATALOGUE_TYPES = {"Lexicon", "LexicographicResource", "Dataset"}
_POINTERS = {"lemmaVariant": "Variant of", "isHypolemma": "A form of", "seeAlso": "See also"}


class _Value(NamedTuple):
    text: str
    language: str | None
    """None for a resource, whose address is the text."""


_Properties = defaultdict[str, list[_Value]]
"""By their local names, which tell them apart well enough across Lemon's versions and LexInfo's."""


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    return _Graph(file, report).entries()


def _local(address: str) -> str:
    return re.split(r"[/#:]", address.rstrip("/"))[-1]


class _Decoded(io.RawIOBase):
    """The file as UTF-8, whatever it was saved in."""

    def __init__(self, texts: Iterator[str]) -> None:
        self._texts, self._rest = texts, memoryview(b"")

    def readinto(self, buffer: Any) -> int:
        while not self._rest and (text := next(self._texts, None)) is not None:
            self._rest = memoryview(text.encode())
        count = min(len(buffer), len(self._rest))
        buffer[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


class _Graph:
    """Statements come in no order, so they wait on disk."""

    def __init__(self, file: Input, report: Report) -> None:
        self._file, self._report, self._about = file, report, About()
        self._catalogue = ""
        self._statements = Multimap(self._parsed())

    def _parsed(self) -> Iterator[tuple[str, list[str | None]]]:
        stream: Any = _Decoded(text_file.decoded(self._file, self._report))
        try:
            for quad in rdf.parse(stream, rdf.RdfFormat.TURTLE, base_iri=BASE, lenient=True):
                subject, name, value = quad.subject, _local(quad.predicate.value), quad.object
                if isinstance(subject, rdf.Triple) or isinstance(value, rdf.Triple):
                    continue
                is_text = isinstance(value, rdf.Literal)
                yield subject.value, [name, value.value, (getattr(value, "language", "") or "") if is_text else None]
                if not is_text and name in ("canonicalForm", "otherForm", "lexicalForm", "isSenseOf"):
                    yield value.value, [f"^{name}", subject.value, None]
                if name == "type" and _local(value.value) in _CATALOGUE_TYPES:
                    self._catalogue = self._catalogue or subject.value
        except SyntaxError as error:
            cause = re.sub(r"^Parser error (?:at|between) line .*?: ", "", str(error.msg)).rstrip(".")
            cure = "Mend it, or export the file again."
            raise self._file.error(f"The Turtle is not valid: {cause}.", cure, error.lineno) from error

    def _of(self, subject: str) -> _Properties:
        properties: _Properties = defaultdict(list)
        for name, text, language in self._statements[subject]:
            properties[name].append(_Value(text if language is None else text_file.clean(text), language))
        return properties

    def _take(self, properties: _Properties, *names: str) -> str:
        """The texts of the first of these properties that has any, in one language. They leave `properties`."""
        for name in names:
            if values := properties.get(name):
                languages = dict.fromkeys(value.language or "" for value in values)
                language = senses.choose_language(languages, self._report.options.language)
                properties[name] = [value for value in values if (value.language or "") != language]
                return "; ".join(self._words(value) for value in values if (value.language or "") == language)
        return ""

    def _words(self, value: _Value) -> str:
        if value.language is not None:
            return value.text
        own = self._of(value.text)
        texts = (
            each.text for name in ("value", "definition", "label") for each in own[name] if each.language is not None
        )
        return next(texts, _local(value.text).replace("_", " "))

    def entries(self) -> Iterator[tuple[int, EntryRecord]]:
        if self._catalogue:
            said = self._of(self._catalogue)
            licence = next((value.text for value in said["license"] + said["rights"]), "")
            is_export = self._catalogue == BASE and bool(said["generator"])
            self._about = About(
                self._take(said, "title", "label"), self._take(said, "creator"), licence, is_export=is_export
            )
        for subject in self._statements:
            own = self._of(subject)
            types = {_local(value.text) for value in own.pop("type", ())}
            is_free_form = own["writtenRep"] and not any(name.startswith("^") for name in own)
            if types & _ENTRY_TYPES or own["canonicalForm"] or is_free_form:
                if entry := self._entry(subject, own):
                    yield 0, entry
                else:
                    self._report.skip(self._file.name, None, f"<{subject}> has no written form or label.")

    def _entry(self, subject: str, own: _Properties) -> EntryRecord | None:
        lemmas = [value.text for value in own.pop("canonicalForm", ())]
        canonical = [self._of(lemma) for lemma in lemmas]
        written = own.pop("writtenRep", []) + [value for form in canonical for value in form.pop("writtenRep", ())]
        labels = own.pop("label", [])
        if not (spellings := list(dict.fromkeys(filter(None, (value.text for value in written + labels))))):
            return None
        headword = next((label.text for label in labels if label in written), spellings[0])
        for name, values in (item for form in canonical for item in form.items() if item[0] not in ("type", "label")):
            own[name] += values
        entry = EntryRecord(headword, self._take(own, "identifier") or self._id(subject), about=self._about)
        entry.forms = [FormRecord(other, kind="variant") for other in spellings if other != headword]
        entry.forms += (
            form for value in own.pop("otherForm", []) + own.pop("lexicalForm", []) for form in self._forms(value)
        )
        entry.pos, entry.root = self._take(own, "category", "partOfSpeech", "hasPOS"), self._take(own, "root")
        entry.homograph = senses.homograph_number(self._take(own, "homographNumber"))
        entry.tags = genders.tags(
            " ".join(_local(value.text) for name in ("gender", "hasGender") for value in own[name])
        )
        if main := own.pop("subentryOf", None) or own["isHypolemma"]:
            entry.parent = self._take(self._of(main[0].text), "identifier") or self._id(main[0].text)
        language = (written + labels)[0].language
        lemma = next((address for address in lemmas or [subject] if address.startswith("http")), "")
        entry.source = {key: value for key, value in (("language", language), ("lemma", lemma)) if value}
        said: dict[int, Article] = {}
        meanings = [value.text for name in ("sense", "^isSenseOf") for value in own.pop(name, ())]
        entry.senses = self._senses(meanings or [value.text for value in own.pop("evokes", ())], said, entry)
        entry.article = [*senses.as_spans(entry.senses, lambda sense: said[id(sense)]), *self._fields(own, entry)]
        return entry

    def _id(self, subject: str) -> str:
        """A blank node has none."""
        return ids.from_pointer(subject) if ":" in subject else ""

    def _forms(self, address: _Value) -> Iterator[FormRecord]:
        own = self._of(address.text)
        spellings, types = own.pop("writtenRep", []), [_local(value.text) for value in own.pop("type", ())]
        tags = ";".join(self._words(value) for name, values in own.items() if name[0] != "^" for value in values)
        return (FormRecord(value.text, tags, "variant" if "Variant" in types else "inflected") for value in spellings)

    def _senses(self, addresses: list[str], said: dict[int, Article], entry: EntryRecord) -> list[SenseRecord]:
        top: list[SenseRecord] = []
        found: dict[str, tuple[SenseRecord, int]] = {}
        for address in dict.fromkeys(addresses):
            own = self._of(address)
            gloss, definition = self._take(own, "label", "gloss"), self._take(own, "definition")
            if not (gloss or definition or self._about.is_export):
                definition = self._take(own, "isLexicalizedSenseOf", "reference", "comment") or _local(address)
            given_id = self._take(own, "identifier") or ("" if self._about.is_export else self._id(address))
            examples = [self._words(value) for name in ("usageExample", "example") for value in own.pop(name, ())]
            sense = SenseRecord(gloss, definition, self._take(own, "notation"), given_id, examples)
            above, depth = next((found[v.text] for v in own["broader"] if v.text in found), (None, 0))
            if above and depth < limits.SENSE_NESTING:
                del own["broader"]
            (above.senses if above and depth < limits.SENSE_NESTING else top).append(sense)
            found[address] = sense, depth + 1
            if not self._about.is_export:
                senses.fill_glosses([sense])
            said[id(sense)] = [*senses.plain_content(sense), *self._fields(own, entry)]
        return top

    def _fields(self, properties: _Properties, entry: EntryRecord) -> Iterator[Node]:
        for name, values in properties.items():
            if name[0] == "^" or name in ("type", "isSenseOf") or not values:
                continue
            if name in ("hasBase", "hasPrefix", "hasSuffix") and not any(self._statements[v.text] for v in values):
                entry.left_out += (LeftOut("links to what the file does not describe", value.text) for value in values)
                continue
            label = _POINTERS.get(name) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.removeprefix("has")).capitalize()
            yield span("field", *joined((self._node(name, value) for value in values), ", "), label=label)

    def _node(self, name: str, value: _Value) -> Node:
        if name in _POINTERS and value.language is None:
            is_described = bool(self._statements[value.text])
            return span("reference", self._words(value) if is_described else value.text, target=self._id(value.text))
        return self._words(value)
