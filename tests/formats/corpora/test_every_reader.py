"""What holds for every format of texts."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import formats
from formats import limits
from formats.corpora.words import WORD_DIVIDER
from formats.input import inputs
from models_engine.common.errors import InputError
from tests.formats.corpora.samples import WRITERS

pytestmark = pytest.mark.parametrize("write", WRITERS, ids=lambda write: write.__name__)

WORDS = st.tuples(
    st.sampled_from(["", "", "‘", "'", "«", "[", "<"]),
    st.sampled_from(["rex", "λόγ", "מֶלֶךְ", "ܡܠܟ̈ܐ", "قال", "ቤት", "l"]),
    st.lists(st.sampled_from([*"'’ʼ·[](){}<>&\".;፡׳", "ti", "ος", "l", "\u0323", "[..]"]), max_size=4).map("".join),
).map("".join)
SENTENCES = st.lists(st.lists(WORDS, min_size=1, max_size=5), min_size=1, max_size=4)


@settings(max_examples=30)
@given(sentences=SENTENCES, chunk=st.sampled_from([61, 2**16]))
def test_no_text_is_lost_or_doubled(files, write, sentences, chunk):
    files.corpus(write([["rex"]]))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(inputs, "CHUNK", chunk if write.__name__ not in ("macula", "alto") else 2**16)
        tokens = files.tokens(files.corpus(write(sentences), format=files.reading.format))
    kept = "".join(token.form + token.after * (token.after == WORD_DIVIDER) for token in tokens)
    assert kept == "".join(word for words in sentences for word in words)


def test_the_format_is_told_from_the_content_in_any_unicode_encoding(files, write):
    content = write([["λόγος", "ἦν"], ["καλός"]])
    expected = files.sentences(content)
    assert [text for _, text in expected] == ["λόγος ἦν", "καλός"]
    assert files.reading.format == {"alto": "pages", "page": "pages"}.get(write.__name__, write.__name__)
    assert files.sentences(content.replace("\n", "\r\n").encode("utf-16")) == expected


def test_an_endless_word_is_refused_with_its_line(files, write):
    with pytest.raises(InputError, match=r"sample, line \d+: A word is longer than"):
        files.corpus(write([["rex"], ["a" * (limits.TOKEN_CHARACTERS + 1)]]))


def test_a_long_file_is_read_as_a_stream(files, write, monkeypatch):
    monkeypatch.setattr(inputs, "CHUNK", 4096)
    reading = formats.read_corpus(files.save(write([["regina"] * 4] * 90 * (1 if write.__name__ == "morphgnt" else 9))))
    records = iter(reading)
    next(records), next(records)
    # Tiers, and the regions of a page, point at one another.
    assert (reading.fraction < 0.7) == (write.__name__ not in ("elan", "alto", "page"))


@settings(max_examples=25)
@given(st.integers(0, 600), st.integers(0, 6), st.text('<>/"&|!\t\n\\*1²a .', max_size=3))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(files, write, place, length, inserted):
    sample = write([["מֶלֶךְ", "λόγος"], ["rex"]])
    place %= len(sample)
    with contextlib.suppress(InputError):
        assert "\t" in files.written(files.corpus(sample[:place] + inserted + sample[place + length :]), "conllu")
