"""Each reader accounts for all the text of its source, and the Lex-0 export keeps it and passes the schema."""

import csv
import io
import json
import re
import shlex
import zipfile
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import formats
from formats.dictionaries import senses
from formats.dictionaries.article import spans, text_of
from tests.support import dictionaries as samples

SHARED = Path(__file__).parents[4] / "shared" / "formats"
TABLE = (SHARED / "expected.tsv").read_text(encoding="utf-8") if SHARED.is_dir() else "file\tto\toptions\n-\ttsv\t"
CASES = {
    case["file"]: shlex.split(case["options"] or "")
    for case in csv.DictReader(TABLE.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
    if case["to"] == "tsv" and not (case.get("count") or "").endswith("refused")
} | {"../data/sedra3": []}
SAMPLES = ["GREEK", "ARABIC", "BDB", "STRONGS_HEBREW", "STRONGS_GREEK", "ONTOLEX", "CLDF"]
ENTRIES_VALIDATED = 150
"""From each file, spread evenly: the validator takes some milliseconds for an entry."""


@cache
def shared_entries(name):
    """In the file's own letters, so that they can be compared with it."""
    given = dict(zip(CASES[name][::2], CASES[name][1::2], strict=True))
    columns = {given["--column"].partition("=")[2]: "headword"} if "--column" in given else {}
    return list(
        formats.read_dictionary(
            SHARED / name, formats.ReadOptions(encoding=given.get("--encoding", ""), columns=columns)
        )
    )


def words(text):
    return re.findall(r"[^\W\d_]+", text.casefold())


def accounted_for(entry):
    fields = [entry.id, entry.headword, entry.pos, entry.root, entry.parent, entry.source.get("language", "")]
    fields += [f"{form.form} {form.tags}" for form in entry.forms] + [sense.id for sense in senses.walk(entry.senses)]
    article = senses.article_of(entry)
    targets = [node.get("target", "") for node in spans(article)]
    return " ".join([text_of(article), *fields, *targets, *(text for _, text in entry.left_out)])


def pieces_of(entry):
    """The runs of text in the record that an entry was read from, found without the reader's help."""
    if markup := entry.source.get("tei") or entry.source.get("xml") or entry.source.get("lift"):
        element = etree.fromstring(markup)
        etree.strip_elements(element, "{*}entry", "{*}re", with_tail=False)
        return [re.sub(r"-[Ab]\d+-", "\0", text) for text in element.itertext()]
    if record := entry.source.get("cologne"):
        return re.split(r"<[^<>]*>|\{[@%]|[@%]\}|\[Page.*?\]|¦", record.partition("\n")[2])
    fields = (line.partition(" ")[2] for line in entry.source["toolbox"].split("\n"))
    return [re.sub(r"\|\w+\{|\b(?:f[vsenrl]|u[cbi]|sc):", "\0", field) for field in fields]


def lost(entries, content):
    letters = lambda text: "".join(words(text))  # noqa: E731
    if {"tei", "xml", "lift", "cologne", "toolbox"} & entries[0].source.keys():
        for entry in entries:
            kept = letters(accounted_for(entry))
            pieces = Counter(letters(part) for piece in pieces_of(entry) for part in piece.split("\0"))
            yield from (
                (entry.headword, piece) for piece, times in pieces.items() if piece and kept.count(piece) < times
            )
    else:
        yield from set(words(values_in(content))) - set(words(" ".join(map(accounted_for, entries))))


def values_in(content):
    """For formats that scatter an entry: all the text of the file, less its headers, keys and markup."""
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        tables = [
            archive.read(n).decode() for n in archive.namelist() if re.search("(entries|lemmas|senses|examples).csv", n)
        ]
        rows = (row for table in tables for row in csv.DictReader(io.StringIO(table)))
        return " ".join(
            cell.replace("\\t", " ") for row in rows for name, cell in row.items() if not name.endswith("ID")
        )
    text = content.decode()
    if text.startswith("@prefix"):
        return " ".join(literal for literal in text.split('"')[1::2] if not literal.startswith("Base"))
    if text.startswith("{"):
        strings = []
        for record in map(json.loads, text.splitlines()):
            if not all(sense.get("form_of") for sense in record["senses"]):
                strings += re.findall(r'"((?:[^"\\]|\\.)*)"(:?)', json.dumps(record, ensure_ascii=False))
        return " ".join(json.loads(f'"{string}"') for string, is_key in strings if not is_key).replace("\u2060", "")
    return text.partition("\n")[2]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_reader_accounts_for_all_of_a_sample(files, name):
    content = files.zipped(samples.CLDF) if name == "CLDF" else getattr(samples, name).encode()
    assert not list(lost(files.dictionary(content), content))


def test_a_loss_would_be_noticed(files):
    entries = files.dictionary(samples.GREEK)
    del entries[0].article[-1]["content"][-2:]
    assert list(lost(entries, b"")) == [("λόγος", "".join(words("ῥῆμα")))]


@pytest.mark.parametrize("name", [name for name in CASES if not name.endswith((".xlsx", "sedra3"))])
def test_a_reader_accounts_for_all_of_a_real_dictionary(shared, name):
    assert not list(lost(shared_entries(name), (SHARED / name).read_bytes()))


@pytest.fixture(scope="module")
def schema(shared):
    return etree.RelaxNG(etree.parse(shared / "formats/schemas/TEILex0.rng"))


@pytest.mark.parametrize("name", CASES)
def test_the_export_of_a_real_dictionary_is_valid_lex0_and_comes_back(files, schema, name):
    entries = shared_entries(name)
    entries = entries[:: len(entries) // ENTRIES_VALIDATED + 1]
    written = files.written_dictionary(entries, "tei")
    assert schema.validate(etree.fromstring(written)), schema.error_log
    for entry, again in zip(entries, files.dictionary(written), strict=True):
        assert (again.headword, again.senses, again.tags) == (entry.headword, entry.senses, entry.tags)
        assert set(words(text_of(senses.article_of(entry)))) <= set(words(text_of(again.article)))


def test_the_export_keeps_the_structure(files):
    for entry in files.dictionary(samples.LATIN) + files.dictionary(samples.GREEK):
        (again,) = files.dictionary(files.written_dictionary([entry], "tei"))
        marks = [[(n["kind"], n.get("target"), n.get("label")) for n in spans(e.article)] for e in (entry, again)]
        assert marks[0] == marks[1]
        assert again.about[:3] == entry.about[:3]


TAGS = [
    "sense",
    'sense n="1" level="2"',
    'hi rend="ital"',
    "tr",
    "def",
    "bibl",
    "title",
    "etym",
    "note",
    "xr",
    "ref",
    "num",
]
TAGS += [
    "form",
    "orth",
    "quote",
    'cit type="example"',
    'cit type="translation"',
    'foreign xml:lang="not a tag"',
    "unknown",
]
markup = st.recursive(
    st.sampled_from(["", " ", "word", "see ", ", ", "(a)", "or", "&lt;b&gt;", "<lb/>"]),
    lambda inner: (
        st.lists(inner, max_size=4).map("".join)
        | st.builds(lambda tag, content: f"<{tag}>{content}</{tag.split()[0]}>", st.sampled_from(TAGS), inner)
    ),
    max_leaves=14,
)


@settings(max_examples=150)
@given(content=markup)
def test_any_markup_is_read_whole_and_exported_valid(files, schema, content):
    (entry,) = files.dictionary(f'<TEI><entryFree key="a"><orth>a</orth> {content}</entryFree></TEI>')
    assert not list(lost([entry], b""))
    assert schema.validate(etree.fromstring(files.written_dictionary([entry], "tei"))), schema.error_log


@pytest.mark.parametrize("sample", [samples.GREEK.replace("often", "{}"), samples.BDB.replace("of a people", "{}")])
def test_markup_nested_very_deep_is_still_read(files, sample):
    entries = files.dictionary(sample.format("<note>" * 180 + "deep" + "</note>" * 180))
    assert b"deep" in files.written_dictionary(entries, "tei")
