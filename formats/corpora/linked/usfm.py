"""USFM, with the lemmas, Strong's numbers and grammar of its `\\w` attributes. Each book is a document."""

import re
from collections.abc import Iterator

from formats import limits
from formats.corpora import words
from formats.corpora.building import SentenceBuilder
from formats.corpora.linked import books, codes, hebrew
from formats.corpora.linked.originals import Originals
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, TokenRecord

_ITEM = re.compile(r"\\\+?(?P<marker>[a-z]+)\d?(?P<milestone>-[se])?(?:(?P<closes>\*)|\s?)|(?P<ends>\\\*)|[^\\]+|\\")
_ATTRIBUTE = re.compile(r'(?:x-)?([\w-]+)\s*=\s*"([^"]*)"')
_NUMBER = re.compile(r"\s*(\d\S*?)(?:\s|$|(?=[^\d\W]{2}))")
_BETWEEN_PARTS = re.compile("[\u2060\u200b]")
"""unfoldingWord's Hebrew Bible parts the morphemes of a word with a word joiner."""

# The markers of USFM 3, without the figure that gives their level. Any other only styles the text after it.
_ABOUT = (
    """ide usfm sts rem h toc toca cp restore imt is ip ipi im imi ipq imq ipr iq ib ili iot io iex imte ie periph"""
)
_HEADINGS = "mt mte ms mr s sr r sp sd qa cl cd"
_PARAGRAPHS = "p m po pr cls pmo pm pmc pmr pi mi nb pc ph b q qr qc qm qd d lh li lf lim lit tr th thr tc tcr c v"
_BLOCKS = {
    **dict.fromkeys(_ABOUT.split(), "about"),
    **dict.fromkeys(_HEADINGS.split(), "heading"),
    **dict.fromkeys(_PARAGRAPHS.split(), "text"),
    "id": "id",
}
_ASIDES = {"f", "fe", "ef", "x", "ex", "fig", "va", "vp", "ca", "rq", "fm", "cat", "esb"}
"""Notes, pictures and other numberings: all up to their closing marker is left out."""


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    reader = _Reader(file, report)
    for reader.builder.line, line in enumerate(text_file.lines(file, report), 1):
        for item in _ITEM.finditer(f"{line}\n"):
            reader.take(item)
        yield from reader.builder.take()
    reader.begin_block("text")
    reader.builder.finish()
    yield from reader.builder.take()


class _Reader:
    def __init__(self, file: Input, report: Report) -> None:
        self.builder = SentenceBuilder(file, report, words.sample_of(file, report))
        self._file, self._report, self._originals = file, report, Originals(file, report)
        self._block, self._content = "text", list[str]()
        self._has_document = False
        self._chapter = self._awaits_number = self._aside = ""
        self._word: str | None = None
        """What has been read of an open `\\w`."""
        self._in_attributes = False

    def take(self, item: re.Match[str]) -> None:
        marker = item["marker"]
        if marker in ("c", "v", "id") and (self._aside or self._word is not None):
            self._close_what_is_open()
        if self._aside:
            if (marker == self._aside and item["closes"]) or marker == "esbe":
                self._aside = ""
        elif not marker and not item["ends"]:
            self._text(item[0])
        elif marker == "w" and self._block == "text":
            self._end_word()
            self._word = None if item["closes"] else ""
        elif marker in _ASIDES and not item["closes"]:
            self._aside = marker
        elif marker in _BLOCKS and not item["closes"] and not item["milestone"]:
            self.begin_block(_BLOCKS[marker])
            self._awaits_number = marker if marker in ("c", "v") else ""
        else:
            self._in_attributes = bool(item["milestone"])

    def _close_what_is_open(self) -> None:
        self._report.warn(self._file.name, self.builder.line, f"\\{self._aside or 'w'} is not closed before this line.")
        self._aside = ""
        self._end_word()

    def begin_block(self, block: str) -> None:
        self._end_word()
        content, self._content = "".join(self._content), []
        if self._block == "id":
            self._open_document(books.name_of(next(iter(content.split()), "").upper()))
        elif self._block == "heading":
            self._open_document()
            self.builder.heading(content)
        self._block, self._in_attributes = block, False
        self.builder.write(" ")

    def _open_document(self, title: str = "") -> None:
        if title or not self._has_document:
            self.builder.document(DocumentRecord(title or self._file.title, "usfm"))
            self._has_document, self._chapter, self.builder.reference = True, "", ""

    def _text(self, text: str) -> None:
        if self._word is not None:
            self._word += text
            if len(self._word) > limits.LINE_CHARACTERS:
                raise self._file.error("A word's \\w is never closed.", "Close it with \\w*.", self.builder.line)
            return
        if self._in_attributes or self._block == "about":
            return
        if (bar := text.find("|")) >= 0 and _ATTRIBUTE.search(text, bar):
            text, self._in_attributes = text[:bar], True
        text = text.replace("~", "\u00a0").replace("//", " ")
        if self._block != "text":
            self._content.append(text)
        elif not text.isspace():
            self._open_document()
            self.builder.write(self._after_number(text))
        else:
            self.builder.write(text)

    def _after_number(self, text: str) -> str:
        awaited, self._awaits_number = self._awaits_number, ""
        if not awaited:
            return text
        if not (number := _NUMBER.match(text_file.without_stray_marks(text))):
            cure = f"Write it as \\{awaited} 1."
            raise self._file.error(f"\\{awaited} has no number.", cure, self.builder.line)
        self.builder.finish()
        if awaited == "c":
            self._chapter = self.builder.reference = number[1]
        else:
            self.builder.reference = f"{self._chapter}:{number[1]}" if self._chapter else number[1]
        return number.string[number.end() :]

    def _end_word(self) -> None:
        written, self._word = self._word, None
        if written is None:
            return
        self._open_document()
        text, _, attributes = written.partition("|")
        # An attribute that stands alone is the lemma.
        values = dict(_ATTRIBUTE.findall(attributes)) if "=" in attributes else {"lemma": attributes}
        parts = [text_file.clean(part) for part in _BETWEEN_PARTS.split(text)]
        form = "".join(parts)
        links = self._links(parts, values) if words.has_letter(form) else []
        if links:
            self.builder.add(TokenRecord(form, "", links=links))
        else:
            self.builder.write(text)

    def _links(self, parts: list[str], values: dict[str, str]) -> list[LinkRecord]:
        lemma, strong, morph = (text_file.clean(values.get(name, "")) for name in ("lemma", "strong", "morph"))
        if morph.startswith(("He,", "Ar,")):
            is_aramaic = morph.startswith("Ar,")
            return hebrew.links(parts, strong.split(":"), morph[3:].split(":"), is_aramaic=is_aramaic, lemma=lemma)
        entry = self._originals.entry_id(strong.rpartition(":")[2].partition(",")[0], "".join(parts))
        pos, tags = codes.cntr(morph[3:]) if morph.startswith("Gr,") else codes.robinson(morph.rpartition(":")[2])
        return [LinkRecord(lemma, entry, pos=pos, tags=tags)] if lemma or entry else []
