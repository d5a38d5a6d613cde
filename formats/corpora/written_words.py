"""The words of a sentence as they are written, where a file has cut them into several tokens."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from formats.records import SentenceRecord

_RANGE = re.compile(r"^([0-9]{1,9})-([0-9]{1,9})\t([^\t]*)", re.M)


class WrittenWord(NamedTuple):
    form: str
    tokens: range


def written_words(sentence: SentenceRecord, *, unspaced: bool = False) -> Iterator[WrittenWord]:
    """A range line of CoNLL-U is one. With `unspaced`, so is a run of words with no space between them."""
    tokens, source = sentence.tokens, sentence.source
    ranges = {int(first) - 1: (int(last), form) for first, last, form in _RANGE.findall(source.get("conllu", ""))}
    start = 0
    while start < len(tokens):
        end, form = ranges.get(start, (0, ""))
        if not start + 1 < end <= len(tokens):
            end = start + 1
            while unspaced and end < len(tokens) and end not in ranges and _are_joined(sentence, end):
                end += 1
            form = ""
        if not form or "transliteration" in source:
            form = "".join(token.form for token in tokens[start:end])
        yield WrittenWord(form, range(start, end))
        start = end


def _are_joined(sentence: SentenceRecord, second: int) -> bool:
    before, after = sentence.tokens[second - 1 : second + 1]
    return before.is_word and after.is_word and not before.after
