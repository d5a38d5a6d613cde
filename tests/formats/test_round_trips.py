"""Exporting and importing again gives the same entries and links."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from formats.labels import EntryIndex
from formats.records import (
    DocumentRecord,
    EntryRecord,
    FormRecord,
    LinkRecord,
    SenseRecord,
    SentenceRecord,
    TokenRecord,
)

LETTERS = "abéλόܐܒשל"
SIGNS = "=+-@'\",;|%<>&\\[]#_.2 \u0308"
texts = st.text(LETTERS + SIGNS, min_size=1, max_size=8).map(lambda text: " ".join(text.split())).filter(bool)
optional = st.just("") | texts
spellings = st.builds(
    "{}{}{}".format, st.sampled_from(["", "=", "-", "'", '"', "<"]), st.sampled_from(LETTERS), optional
)
homographs = st.none() | st.integers(1, 12)

leaves = st.builds(SenseRecord, texts, optional, optional, examples=st.lists(texts, max_size=2))
senses = leaves | st.builds(SenseRecord, optional, optional, optional, senses=st.lists(leaves, min_size=1, max_size=2))


@st.composite
def dictionaries(draw):
    entries = []
    for id in draw(st.lists(texts, min_size=1, max_size=4, unique=True)):
        entry = EntryRecord(draw(texts), id, draw(homographs), draw(optional), draw(optional))
        entry.parent = draw(st.sampled_from(["", *(earlier.id for earlier in entries)]))
        entry.senses = draw(st.lists(senses, max_size=2))
        if entry.senses:
            entry.senses[0].id = draw(optional)
        for kind in ("variant", "inflected"):
            entry.forms += draw(st.lists(st.builds(FormRecord, texts, optional, st.just(kind)), max_size=2))
        entries.append(entry)
    return entries


@pytest.mark.parametrize("to", ["tsv", "xlsx", "tei", "lift", "ontolex"])
@settings(max_examples=30)
@given(entries=dictionaries())
def test_a_dictionary_comes_back(files, to, entries):
    again = files.dictionary(files.written_dictionary(entries, to))
    assert [replace(entry, source={}) for entry in again] == entries


links = st.builds(
    LinkRecord,
    spellings,
    texts,
    optional,
    pos=st.sampled_from(["", "NOUN", "VERB"]),
    tags=st.sampled_from(["", "Case=Nom|Number=Sing", "V;3;SG"]),
    prefix=optional,
    stem=optional,
)
spacing = st.sampled_from([" ", ""])
tokens = (
    st.builds(TokenRecord, spellings, spacing, links=st.lists(links, max_size=3))
    | st.builds(TokenRecord, spellings, spacing, unlinkable=st.just(True))
    | st.builds(TokenRecord, st.sampled_from('.,"-='), spacing, is_word=st.just(False))
)


@st.composite
def corpora(draw):
    records = []
    for title in draw(st.lists(texts, min_size=2, max_size=2, unique=True)):
        records.append(DocumentRecord(title))
        for _ in range(draw(st.integers(1, 2))):
            words = draw(st.lists(tokens, min_size=1, max_size=4))
            words[-1].after = " "
            records.append(SentenceRecord(words, draw(optional)))
    return records


def substance(records):
    return [
        record.title if isinstance(record, DocumentRecord) else (record.reference, record.tokens) for record in records
    ]


@pytest.mark.parametrize("to", ["conllu", "tei", "csv"])
@settings(max_examples=30)
@given(records=corpora())
def test_a_corpus_comes_back(files, to, records):
    again = files.corpus(files.written(records, to))
    for record in again:
        if isinstance(record, SentenceRecord):
            record.tokens[-1].after = " "
    assert substance(again) == substance(records)


@given(data=st.data(), lemmas=st.lists(st.tuples(st.text(LETTERS, min_size=2), homographs), min_size=1, unique=True))
def test_links_find_their_entries_again_through_pyrrha(files, data, lemmas):
    index = EntryIndex()
    for lemma, homograph in lemmas:
        index.add((lemma, homograph), lemma, homograph=homograph)
    chosen = data.draw(st.lists(st.lists(st.sampled_from(lemmas), max_size=2), min_size=1, max_size=5))
    words = [
        TokenRecord(data.draw(spellings), links=[LinkRecord(lemma, homograph=number) for lemma, number in keys])
        for keys in chosen
    ]
    again = files.tokens(files.corpus(files.written([DocumentRecord("a"), SentenceRecord(words)], "pyrrha")))
    assert [token.form for token in again] == [token.form for token in words]
    found = [[match.entries for link in token.links for match in index.resolve(link)] for token in again]
    assert found == [[(key,) for key in keys] for keys in chosen]


@settings(max_examples=20)
@given(entries=dictionaries())
def test_every_lemma_ref_resolves_in_the_exported_dictionary(files, entries):
    words = [TokenRecord("a", links=[LinkRecord(entry.headword, entry.id)]) for entry in entries]
    text = etree.fromstring(files.written([DocumentRecord("a"), SentenceRecord(words)], "tei").encode())
    dictionary = etree.fromstring(files.written_dictionary(entries, "tei"))
    targets = [dictionary.xpath("id($id)", id=ref.partition("#")[2])[0] for ref in text.xpath("//@lemmaRef")]
    assert [target.findtext("{*}form/{*}orth") for target in targets] == [entry.headword for entry in entries]


MARKUP = ["a", "bc", " ", " ", ". ", "&amp;", "&#955;", '<lb break="no"/>', "<lb/>", "<note>n</note>", "<!-- c -->"]
stretches = st.recursive(
    st.sampled_from(MARKUP),
    lambda inner: (
        st.lists(inner, min_size=2, max_size=4).map("".join)
        | inner.map("<supplied>{}</supplied>".format)
        | inner.map("<choice><orig>{}</orig><reg>z</reg></choice>".format)
    ),
    max_leaves=12,
)


@settings(max_examples=100)
@given(stretch=stretches, data=st.data(), has_tags=st.booleans())
def test_edited_and_linked_words_come_back_from_any_markup(files, stretch, data, has_tags):
    records = files.corpus(f"<TEI><text><body><p>ab {stretch}</p></body></text></TEI>")

    def link_all():
        for number, token in enumerate(files.tokens(records)):
            token.links = [LinkRecord("x", str(number))] * (1 + number % 2) * token.is_word

    if has_tags:
        link_all()
        records = files.corpus(files.written(records, "tei"))
    words = records[1].tokens
    place = data.draw(st.sampled_from([place for place, token in enumerate(words) if token.is_word]))
    form, edit = words[place].form, data.draw(st.sampled_from(["none", "respell", "split", "merge"]))
    if edit == "respell":
        words[place].form = form[1:] + "q"
    elif edit == "split" and len(form) > 1:
        words[place : place + 1] = [TokenRecord(form[0], ""), TokenRecord(form[1:], words[place].after)]
    elif edit == "merge" and place + 1 < len(words):
        words[place : place + 2] = [TokenRecord(form + words[place + 1].form, words[place + 1].after)]
    link_all()
    written = files.written(records, "tei")
    again = files.tokens(files.corpus(written))
    assert [(token.form, token.links) for token in again] == [
        (token.form, token.links) for token in files.tokens(records)
    ]
    for name in ("<supplied>", "<note>n</note>", "<reg>z</reg>", "<lb", "<!-- c -->"):
        assert written.count(name) == stretch.count(name)
