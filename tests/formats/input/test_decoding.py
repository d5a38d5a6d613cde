import gzip
import io
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.input import inputs, text_file
from formats.transliteration import from_beta_code, from_buckwalter, from_sedra
from models_engine.common.errors import InputError

SYRIAC = "ܟܬܒܐ ܚܕܬܐ\nܡܠܟܐ\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_is_read_however_it_was_saved(files, encoding, line_end):
    path = files.save(SYRIAC.replace("\n", line_end).encode(encoding))
    assert list(text_file.read_lines(path)) == ["ܟܬܒܐ ܚܕܬܐ", "ܡܠܟܐ"]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Le café de l’église était fermé"),
        ("cp1252", "Bücher größer"),
        ("mac-roman", "Die Bücher sind größer als die Häuser"),
        ("cp1250", "Příliš žluťoučký kůň úpěl ďábelské ódy"),
        ("cp1251", "старая книга лежит на столе у окна"),
        ("cp1253", "το παλιό βιβλίο είναι στο τραπέζι"),
        ("cp1253", "λόγος θεός καλός"),
        ("cp1254", "ağaç ışığın altında duruyor"),
        ("cp1255", "הספר הישן מונח על השולחן ליד החלון"),
        ("cp1256", "الكتاب القديم على الطاولة بجانب النافذة"),
    ],
)
def test_a_code_page_is_guessed_aloud(files, encoding, text):
    words = files.tokens(files.corpus(text.encode(encoding)))
    assert "".join(word.form + word.after for word in words).strip() == text
    assert files.reading.other_encodings
    assert encoding in files.reading.warnings[0].message


def test_the_only_odd_byte_may_be_the_last(files):
    entries = files.dictionary(b"headword\tgloss\n" + b"a\tb\n" * 20_000 + b"caf\xe9\tcoffee\n")
    assert entries[-1].headword == "café"
    assert files.reading.warnings[0].line == 20_002


def test_a_chosen_encoding_is_no_guess(files):
    assert files.sentences("שלום".encode("cp1255"), encoding="cp1255") == [("", "שלום")]
    assert not files.reading.warnings


def test_damaged_utf8_is_not_taken_for_a_code_page(files):
    with pytest.raises(InputError, match="sample, line 3: The bytes here are not valid utf-8"):
        files.corpus(SYRIAC.encode() + b"\xdc \n")


@pytest.mark.parametrize("name", ["klingon", "hex", "unicode_escape"])
def test_an_unknown_encoding_is_named(files, name):
    with pytest.raises(InputError, match=f"no encoding called “{name}”"):
        files.corpus("a", encoding=name)


def test_only_line_ends_end_lines(files):
    assert list(text_file.read_lines(files.save("a\x1cb\u2028c\n\n\u200fd"))) == ["a\x1cb\u2028c", "", "d"]


def test_standard_input_and_gzip(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(SYRIAC.encode()))))
    assert list(text_file.read_lines("-")) == SYRIAC.splitlines()


@given(lines=st.lists(st.text("aܐ𐌰 ", min_size=1), min_size=1), size=st.integers(4, 9))
def test_chunks_may_end_anywhere(files, lines, size):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(inputs, "CHUNK", size)
        assert list(text_file.read_lines(files.save("\r\n".join(lines)))) == lines


@pytest.mark.parametrize(
    ("convert", "letters", "script"),
    [
        (from_beta_code, "lo/gos", "λόγος"),
        (from_beta_code, "*)AQH=NAI", "Ἀθῆναι"),
        (from_beta_code, "tw=| w)|dh=|", "τῷ ᾠδῇ"),
        (from_beta_code, "proi+e/nai", "προϊέναι"),
        (from_beta_code, "r(h/twr d'", "ῥήτωρ δ’"),
        (from_buckwalter, "kitAb", "كِتاب"),
        (from_sedra, "M;A", "ܡܝܐ"),
    ],
)
def test_transliterations(convert, letters, script):
    assert convert(letters) == script


def test_signs_that_are_letters_do_not_cut_a_transliterated_word(files):
    assert files.sentences("o( lo/gos, kai\\ h(mei=s.", transliteration="betacode") == [("", "ὁ λόγος , καὶ ἡμεῖς .")]
