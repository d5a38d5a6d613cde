"""Write a dictionary as OntoLex-Lemon in Turtle."""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from typing import IO

import pyoxigraph as rdf

from formats.dictionaries import senses
from formats.dictionaries.article import text_of
from formats.dictionaries.ontolex import BASE
from formats.dictionaries.records import About, EntryRecord, SenseRecord
from formats.dictionaries.tei import ids
from formats.dictionaries.tei.header import APPLICATION, language_tag
from models_engine.common.parts_of_speech import universal

_PREFIXES = {
    "": f"{BASE}#",
    "ontolex": "http://www.w3.org/ns/lemon/ontolex#",
    "lime": "http://www.w3.org/ns/lemon/lime#",
    "lexinfo": "http://www.lexinfo.net/ontology/3.0/lexinfo#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "dct": "http://purl.org/dc/terms/",
    "hw": "urn:headword:terms#",
}
"""The last is for what Lemon has no word for: a root, a homograph number, the dictionary's own part of speech."""
_LEXINFO = {
    "ADJ": "adjective",
    "ADP": "adposition",
    "ADV": "adverb",
    "CCONJ": "conjunction",
    "DET": "determiner",
    "INTJ": "interjection",
    "NOUN": "noun",
    "NUM": "numeral",
    "PART": "particle",
    "PRON": "pronoun",
    "PROPN": "properNoun",
    "VERB": "verb",
}
_GENDERS = {"Masc": "masculine", "Fem": "feminine", "Neut": "neuter", "Com": "commonGender"}
_Statement = tuple[str, "rdf.NamedNode | rdf.Literal | None"]


def write(entries: Iterable[EntryRecord], stream: IO[bytes]) -> None:
    rdf.serialize(_triples(entries), stream, rdf.RdfFormat.TURTLE, prefixes=_PREFIXES)


def _node(name: str) -> rdf.NamedNode:
    prefix, _, local = name.partition(":")
    return rdf.NamedNode(_PREFIXES[prefix] + local)


def _text(text: object, language: str = "") -> rdf.Literal | None:
    if not text:
        return None
    try:
        return rdf.Literal(str(text), language=language or None)
    except ValueError:  # RDF is stricter with language tags than most dictionaries are.
        return rdf.Literal(str(text))


def _about(subject: rdf.NamedNode, *statements: _Statement) -> Iterator[rdf.Triple]:
    return (rdf.Triple(subject, _node(name), value) for name, value in statements if value is not None)


def _triples(entries: Iterable[EntryRecord]) -> Iterator[rdf.Triple]:
    lexicon = rdf.NamedNode(BASE)
    for number, entry in enumerate(entries, 1):
        if number == 1:
            yield from _lexicon(lexicon, entry.about)
        name = f":{ids.encode(entry.id) if entry.id else ids.for_entry_without_id(number)}"
        yield from _about(lexicon, ("lime:entry", _node(name)))
        yield from _entry(entry, name)


def _lexicon(lexicon: rdf.NamedNode, about: About) -> Iterator[rdf.Triple]:
    return _about(
        lexicon,
        ("rdf:type", _node("lime:Lexicon")),
        ("dct:title", _text(about.title)),
        ("dct:creator", _text(about.credit)),
        ("dct:rights", _text(about.licence)),
        ("hw:generator", _text(APPLICATION)),
    )


def _entry(entry: EntryRecord, name: str) -> Iterator[rdf.Triple]:
    language, gloss_language = (language_tag(entry.source.get(key, "")) for key in ("language", "gloss_language"))
    # A lemma of a lemma bank keeps its address, which is what makes the export linked data.
    is_address = re.fullmatch(r"https?://[\w.-]+/[\w./~#-]*", entry.source.get("lemma", ""), re.A)
    lemma = rdf.NamedNode(entry.source["lemma"]) if is_address else _node(f"{name}.n.lemma")
    forms = [(_node(f"{name}.n.form{number}"), form) for number, form in enumerate(entry.forms, 1)]
    meanings = list(_numbered(entry.senses, None, (_node(f"{name}.n.{number}") for number in count(1))))
    known_pos = _LEXINFO.get(universal(entry.pos))
    own_article = text_of(entry.article) if entry.article != senses.as_spans(entry.senses) else ""
    articles = [own_article, *(f"{about.title}: {text_of(article)}" for about, article in entry.other_articles)]
    yield from _about(
        _node(name),
        ("rdf:type", _node("ontolex:LexicalEntry")),
        ("dct:identifier", _text(entry.id)),
        ("rdfs:label", _text(entry.headword, language)),
        ("ontolex:canonicalForm", lemma),
        ("hw:homographNumber", _text(entry.homograph)),
        ("lexinfo:partOfSpeech", _node(f"lexinfo:{known_pos}") if known_pos else None),
        ("hw:category", _text(entry.pos) if entry.pos != known_pos else None),
        *(("lexinfo:gender", _node(f"lexinfo:{word}")) for tag, word in _GENDERS.items() if tag in entry.tags),
        ("hw:root", _text(entry.root)),
        ("hw:subentryOf", _node(f":{ids.encode(entry.parent)}") if entry.parent else None),
        *(("ontolex:otherForm", node) for node, _ in forms),
        *(("ontolex:sense", node) for node, _, _ in meanings),
        *(("rdfs:comment", _text(article)) for article in articles),
    )
    form_type = ("rdf:type", _node("ontolex:Form"))
    yield from _about(lemma, form_type, ("ontolex:writtenRep", _text(entry.headword, language)))
    for node, form in forms:
        variant = ("rdf:type", _node("hw:Variant") if form.kind == "variant" else None)
        written = ("ontolex:writtenRep", _text(form.form, language))
        yield from _about(node, form_type, variant, written, ("hw:tags", _text(form.tags)))
    for node, sense, above in meanings:
        yield from _about(
            node,
            ("rdf:type", _node("ontolex:LexicalSense")),
            ("dct:identifier", _text(sense.id)),
            ("skos:notation", _text(sense.label)),
            ("rdfs:label", _text(sense.gloss, gloss_language)),
            ("skos:definition", _text(sense.definition, gloss_language)),
            ("skos:broader", above),
            *(("skos:example", _text(example, language)) for example in sense.examples),
        )


def _numbered(
    siblings: list[SenseRecord], above: rdf.NamedNode | None, nodes: Iterator[rdf.NamedNode]
) -> Iterator[tuple[rdf.NamedNode, SenseRecord, rdf.NamedNode | None]]:
    for sense in siblings:
        yield (node := next(nodes)), sense, above
        yield from _numbered(sense.senses, node, nodes)
