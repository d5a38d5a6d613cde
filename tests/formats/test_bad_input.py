import contextlib
import gzip
import socket

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formats import limits
from models_engine.common.errors import InputError

CONLLU = "1\trex\trex" + "\t_" * 7 + "\n"
LIFT = '<lift><entry id="a"><lexical-unit><form lang="la"><text>rex</text></form></lexical-unit></entry></lift>'


def tei(text, subset=""):
    return f"<!DOCTYPE TEI [{subset}]>\n<TEI><text><body><p>{text}</p></body></text></TEI>"


@pytest.mark.parametrize("kind", ["corpus", "dictionary"])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "The file is empty"),
        (b"\xef\xbb\xbf \r\n", "The file is empty"),
        (b"\x89PNG\r\n\x1a\n", "This is a picture"),
        (b"%PDF-1.7", "This is a PDF"),
        (bytes(range(256)), "not a text file"),
        (b"headword\trex\0\nlex\tlaw\n", "NUL character"),
        (b'[\n {"word": "rex"}]', "one JSON array"),
        (b"PK\x03\x04 and no more", "damaged or cut short"),
        (gzip.compress(b"rex " * 50)[:-12], "damaged or cut short"),
        (b"<!DOCTYPE html><html></html>", "This is a web page"),
        (b"<?xml version='1.0'?><svg/>", "root <svg>"),
    ],
)
def test_what_cannot_be_read_is_named(files, kind, content, message):
    with pytest.raises(InputError, match=message) as caught:
        getattr(files, kind)(content)
    assert caught.value.file == "sample"
    assert caught.value.cure


def test_a_text_is_not_taken_for_a_dictionary_nor_the_reverse(files):
    with pytest.raises(InputError, match="This is a text"):
        files.dictionary(CONLLU)
    with pytest.raises(InputError, match="looks like running text"):
        files.dictionary("Agricola agrum arat et filius eius boues ducit.\n")
    with pytest.raises(InputError, match="This is a dictionary"):
        files.corpus(LIFT)


def test_the_files_own_entities_resolve(files):
    assert files.sentences(tei("&a;", '<!ENTITY b "<hi>r</hi>ex"><!ENTITY a "&b; &amp;">')) == [("", "rex &")]


def test_no_local_file_is_read(files):
    secret = files.save("arcanum")
    with pytest.raises(InputError, match="line 2: The entity &a; stands for another file"):
        files.corpus(tei("&a;", f'<!ENTITY a SYSTEM "{secret.as_uri()}">'))
    declarations = files.save('<!ENTITY a "arcanum">')
    records = files.corpus(tei("rex &a;", f'<!ENTITY % d SYSTEM "{declarations.as_uri()}">%d;'))
    assert "arcanum" not in files.written(records, "tei")
    assert "&a; is not defined" in files.reading.warnings[0].message


def test_nothing_is_fetched(files):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        address = f"http://127.0.0.1:{server.getsockname()[1]}/lift.dtd"
        assert files.dictionary(f'<!DOCTYPE lift SYSTEM "{address}" [<!ENTITY % a SYSTEM "{address}">%a;]>{LIFT}')
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(
    "subset",
    ['<!ENTITY e9 "&e9;">', '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))],
)
def test_entities_that_explode_are_refused(files, subset):
    with pytest.raises(InputError, match="expands without end"):
        files.corpus(tei("&e9;", subset))


@pytest.mark.parametrize("depth", [limits.XML_NESTING + 1, 5000])
def test_deep_nesting_is_refused(files, depth):
    nested = "<hi>" * depth + "a" + "</hi>" * depth
    with pytest.raises(InputError, match="nested more than"):
        files.corpus(tei(nested))
    with pytest.raises(InputError, match="nested more than"):
        files.dictionary(LIFT.replace("rex", nested))


@pytest.mark.parametrize(
    "text", ["rex\n{}", tei("{}"), CONLLU + CONLLU.replace("1\trex", "2\t{}"), "form\tlemma\n{}\ta"]
)
def test_an_endless_word_is_refused(files, text):
    with pytest.raises(InputError, match="line 2: A word is longer than 10,000"):
        files.corpus(text.format("a" * 20_000))


def test_a_bomb_is_refused(files, monkeypatch):
    monkeypatch.setattr(limits, "PACKING_RATIO_FROM_BYTES", 2**18)
    layers = {f"{number}.gz": gzip.compress(b"a " * 100_000) for number in range(9)}
    for packed in (files.zipped({"a.txt": "a " * 2**20}), gzip.compress(b"a " * 2**20), files.zipped(layers)):
        with pytest.raises(InputError, match="unpacks to more than 400 times"):
            files.corpus(packed)


def test_deep_senses_and_long_lemmas_are_refused(files):
    with pytest.raises(InputError, match="Senses are nested more than 30"):
        files.dictionary(f"<TEI><entry><form><orth>a</orth></form>{'<sense>' * 31}{'</sense>' * 31}</entry></TEI>")
    with pytest.raises(InputError, match="The lemma of “rex” is longer"):
        files.corpus(f"form\tlemma\nrex\t{'a' * 20_000}")


def test_zips_within_zips_are_refused(files):
    with pytest.raises(InputError, match="inside one another"):
        files.corpus(files.zipped({"a.zip": files.zipped({"b.zip": files.zipped({"c.txt": "rex"})})}))


SAMPLES = [
    CONLLU,
    LIFT,
    tei('<w lemma="a" part="I">r</w><choice><w>e</w></choice><lb break="no"/>x &amp;'),
    "<TEI><entry n='1'><form><orth>a, b</orth></form><sense level='1'>x</sense></entry></TEI>",
    'id,headword,senses\n1,"rex",[{}]\n',
    "form\tlemma\tlinks\nrex\ta+b\t2\n",
    "\\lx rex\n\\se a\n\\hm 1\n",
    '{"word": "rex", "senses": [{"glosses": ["a"]}]}',
    "Mark 1\n1 rex 2 lex\n2 a",
]


@settings(max_examples=250)
@given(st.sampled_from(SAMPLES), st.integers(0, 120), st.integers(0, 4), st.text('<>/"&;,\t\n\\1²a \0', max_size=3))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(files, sample, place, length, inserted):
    place %= len(sample)
    damaged = sample[:place] + inserted + sample[place + length :]
    with contextlib.suppress(InputError):
        assert files.written(files.corpus(damaged), "tei")
    with contextlib.suppress(InputError):
        assert files.written_dictionary(files.dictionary(damaged), "tsv")
