"""The addresses within an edition. They come from titles, references and the dictionary's ids, and not from the
database, so they stay the same in the next edition and after a restore.

    text-ruth.html#1:5      a verse; the page sends the reader on to text-ruth-1.html, where it stands
    text-ruth.html#1:5/3    its third word or stop
    entry-h7327.html
"""

import re
import zlib
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple
from urllib.parse import quote

from django.db.models import Max, Min

from annotate.models import Document, Token

TOKENS_ON_A_PAGE = 2000
_LONGEST_NAME = 40
_FEWEST_SENTENCES_IN_A_CHAPTER = 2
"""On average. With fewer, the references do not name chapters."""
_VERSE = re.compile(r"[:.][^:.]*$")


def file_stems(prefix: str, names: Iterable[str]) -> Iterator[str]:
    """Safe on every file system. What cannot be spelled there is told apart by a checksum, and doubles by a number."""
    taken: Counter[str] = Counter()
    for name in names:
        plain = "_".join(re.findall("[a-z0-9]+", name.lower()))[:_LONGEST_NAME]
        if plain != re.sub("[ .:-]+", "_", name.lower()):
            plain = f"{plain}_{zlib.crc32(name.encode()):08x}".lstrip("_")
        taken[plain] += 1
        yield f"{prefix}-{plain}" + (f"~{taken[plain]}" if taken[plain] > 1 else "")


class Passage(NamedTuple):
    """A sentence: its tokens are those from `first` to `last`."""

    first: int
    last: int
    sentence: int
    reference: str
    anchor: str


class Page(NamedTuple):
    file: str
    label: str
    passages: Sequence[Passage]


class Text:
    """A text, divided into pages at its chapters."""

    def __init__(self, document: Document, stem: str) -> None:
        self.document, self.stem, self.file = document, stem, f"{stem}.html"
        passages = _passages(document)
        divided = list(_divide(passages)) or [("", [])]
        self.pages = [
            Page(f"{stem}-{number}.html" if len(divided) > 1 else self.file, label, own)
            for number, (label, own) in enumerate(divided, 1)
        ]
        self._firsts = [passage.first for passage in passages]
        self._places = [(page.file, passage) for page in self.pages for passage in page.passages]
        self._sentences = {passage.sentence: at for at, passage in enumerate(passages)}

    def word_address(self, position: int) -> str:
        file, passage = self._places[bisect_right(self._firsts, position) - 1]
        return f"{file}#{_in_address(word_anchor(passage, position))}"

    def sentence_address(self, sentence: int) -> str:
        """Empty for a sentence of another text."""
        if sentence not in self._sentences:
            return ""
        file, passage = self._places[self._sentences[sentence]]
        return f"{file}#{_in_address(passage.anchor)}"


def word_anchor(passage: Passage, position: int) -> str:
    return f"{passage.anchor}/{position - passage.first + 1}"


def _in_address(anchor: str) -> str:
    return quote(anchor, safe=":/")


def _passages(document: Document) -> list[Passage]:
    tokens = Token.objects.filter(document=document, position__isnull=False)
    rows = tokens.values_list("sentence", "sentence__reference").annotate(first=Min("position"), last=Max("position"))
    passages, taken = [], Counter[str]()
    for number, (sentence, reference, first, last) in enumerate(rows.order_by("first"), 1):
        anchor = re.sub(r"[\s/~]+", "_", reference) or f"s{number}"
        taken[anchor] += 1
        anchor += f"~{taken[anchor]}" if taken[anchor] > 1 else ""
        passages.append(Passage(first, last, sentence, reference, anchor))
    return passages


def _divide(passages: list[Passage]) -> Iterator[tuple[str, list[Passage]]]:
    """A heading, which has no reference, goes with the chapter after it."""
    chapter_of, following = {}, ""
    for passage in reversed(passages):
        if passage.reference:
            following = _VERSE.sub("", passage.reference) if _VERSE.search(passage.reference) else ""
        chapter_of[passage.sentence] = following
    chapters = [(name, list(own)) for name, own in groupby(passages, lambda passage: chapter_of[passage.sentence])]
    if len(passages) < _FEWEST_SENTENCES_IN_A_CHAPTER * len(chapters):
        chapters = [("", passages)]
    for name, own in chapters:
        parts = [list(part) for _, part in groupby(own, lambda p: (p.first - own[0].first) // TOKENS_ON_A_PAGE)]  # noqa: B023
        for part in parts:
            start = next((passage.reference for passage in part if passage.reference), part[0].anchor)
            yield (name if name and part is parts[0] else start), part
