"""Read a TEI text, with or without `<w>`."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import NamedTuple

import regex

from formats import limits
from formats.corpora import hyphenation, words
from formats.corpora.tei import markup
from formats.corpora.tei.markup import Span
from formats.corpora.tei.running_text import ALTERNATIVES, OpenElement, Selection
from formats.corpora.tei.sentences import Sentences
from formats.input import text_file, xml_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, TokenRecord

_CORPORA = ("teiCorpus", "teiCorpus.2")
_BREAKS = ("lb", "pb", "cb", "milestone")
_NO_TEXT_OF_THEIR_OWN = {*ALTERNATIVES, "subst"}
_RUN_PIECES = 2000
_INDENTATION = re.compile(r"\A\s*\n\s*|\n\s*\Z")
_MARKED_BREAK = re.compile(r"(?<=\S)[¬\u00ad][ \t]*\n")
_COPTIC = regex.compile(r"\p{Coptic}")
_TEXT_LANGUAGE = re.compile(r"""<(?:text|body|div)\s[^>]*?xml:lang=["']([\w-]+)""")
_CTS_URN = re.compile(r"""<(?:text|body|div|title)\s[^>]*?["'](urn:cts:[^"'\s]+)""")
_ANCIENT_HEADINGS = ("rubric", "incipit", "explicit", "colophon")
_SPACE_BETWEEN_WORDS = re.compile(r"(?<=\S)\s+(?=\S)")


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    document = xml_file.Document(file, report)
    reader = _Reader(document)
    for piece, events in document.events():
        for event, element in events:
            if event == "end":
                xml_file.discard(element)
        reader.take(piece)
        yield from reader.sentences.take_records()
    reader.sentences.end_document(reader.offset)
    yield from reader.sentences.take_records()


class _Piece(NamedTuple):
    """Running text and where it is written. Only a character reference is longer there than here."""

    text: str
    start: int
    end: int
    reference: str


@dataclass
class _Word:
    """A `<w>` or `<pc>` that is open."""

    values: dict[str, str]
    tags: list[Span]
    link_tags: list[str]
    is_sign: bool
    pieces: list[_Piece] = field(default_factory=list)
    has_inner_words: bool = False


class _Reader:
    def __init__(self, document: xml_file.Document) -> None:
        self.document, self.file = document, document.file
        self.selection = Selection(self.file, document.report)
        report = document.report
        self.opening = text_file.opening(self.file, report.options.encoding)
        named = _TEXT_LANGUAGE.search(self.opening)
        options = replace(report.options, language=report.options.language or (named[1] if named else ""))
        self.tokeniser = words.Tokeniser(options, words.sample_of(self.file, report), report.questions)
        self.sentences = Sentences(self.file)
        self.offset = 0
        self.stack: list[OpenElement] = []
        self.left_out_from: int | None = None
        """The depth of the element, if we are inside one, that is not running text."""
        self.corpora: list[str] = []
        """For each <teiCorpus> around us, its start tag and header."""
        self.documents = 0
        self.title: list[str] | None = None
        self.reference = ""
        self.run: list[_Piece] = []
        self.open_words: list[_Word] = []
        self.joins_next = False
        self.unfinished_word = False
        self.after_word_tag = False
        self.after_indentation = False
        self.last_gap = 0
        self.last_group: OpenElement | None = None
        """The <phr> that the last word stood in."""

    def take(self, piece: str) -> None:
        base = self.offset
        if not base:
            self.sentences.line += self.document.prolog.count("\n")
        self.sentences.markup += piece
        self.offset += len(piece)
        for item in markup.ITEM.finditer(piece):
            kind = item.lastgroup
            if kind == "tag":
                span = (base + item.start(), base + item.end())
                if not item["closes"]:
                    self._open(item["name"], item[0], span)
                # The parser may name a stray end tag only later.
                if self.stack and (item["closes"] or item[0].endswith("/>")):
                    self._close(span if item["closes"] else (span[1], span[1]))
            elif kind and self.stack:
                text = markup.unescape(item[0]) if kind == "reference" else item[kind]
                if self.left_out_from is None:
                    self._text(text, base + item.start(kind), base + item.end(kind), kind)
                elif self.title is not None:
                    self.title.append(text)
        if len(self.sentences.markup) > 4 * limits.ENTRY_CHARACTERS:
            problem = f"More than {4 * limits.ENTRY_CHARACTERS:,} characters pass without a sentence."
            raise self.file.error(
                problem, "Check that this is a text, and that its notes are closed.", self.sentences.line
            )

    def _open(self, name: str, tag: str, span: Span) -> None:
        parent = self.stack[-1] if self.stack else None
        # Of a word's attributes only these two are wanted here, and most elements are words.
        has_values = "part" in tag or "join" in tag if name == "w" else "=" in tag
        element = OpenElement(name, markup.attributes(tag) if has_values and self.left_out_from is None else {})
        self.stack.append(element)
        if len(self.stack) > limits.XML_NESTING:
            raise self.document.too_deep(
                self.sentences.line + self.sentences.markup.count("\n", 0, span[0] - self.sentences.start)
            )
        if self.left_out_from is not None:
            if name == "title" and self.sentences.opening and not self.sentences.opening.title:
                self.title = []
        elif parent is None or (parent.name in _CORPORA and name.startswith(("TEI", "teiCorpus"))):
            self._open_document(name, span[0])
        elif self.selection.leaves_out(element, parent) or parent.name in _CORPORA:
            self.left_out_from = len(self.stack)
            if name in ("gap", "space") and not self.open_words:
                self._separate(span[0])
                self.unfinished_word = False
            elif name in ("front", "back") and not tag.endswith("/>"):
                self.document.report.warn(self.file.name, None, f"The {name} matter is kept, but not read as text.")
        elif name == "w" or (name == "pc" and not _is_weak(element)):
            self._flush()
            self.open_words.append(_Word(element.values, [span], [tag], name == "pc"))
        elif name in _BREAKS or element.is_block:
            is_line_end = name in _BREAKS and (name != "milestone" or element.values.get("unit") == "line")
            breaks = element.values.get("break")
            if breaks == "no" or (is_line_end and not breaks and (self.joins_next or self._ends_in_a_hyphen())):
                self._join()
            elif not self.open_words and (is_line_end or element.is_block):
                self._separate(span[0])
            if (self.selection.passes(element) or element.is_block) and not self.open_words and not self.joins_next:
                self._end_sentence(span[0])
            self.reference = self.selection.reference(self.stack)

    def _close(self, span: Span) -> None:
        element = self.stack[-1]
        if self.left_out_from is not None:
            if element.name == "title" and self.title is not None and self.sentences.opening:
                self.sentences.opening.title = text_file.clean("".join(self.title))[:300]
                self.title = None
            if self.left_out_from == len(self.stack):
                self.left_out_from = None
                self._name_document()
        elif element.name in ("w", "pc") and self.open_words and not _is_weak(element):
            self._close_word(self.open_words.pop(), span)
        elif (
            (element.is_block or len(self.stack) == len(self.corpora) + 1)
            and not self.open_words
            and not self.joins_next
        ):
            self._separate(span[0])
            self._end_sentence(span[0])
        self.stack.pop()
        if element.is_block:
            self.reference = self.selection.reference(self.stack)
        if self.corpora and len(self.stack) <= len(self.corpora) and element.name.startswith(("TEI", "teiCorpus")):
            self._flush()
            self.sentences.end_document(span[1])
            del self.corpora[len(self.stack) :]
        elif not self.stack:
            self._flush()

    def _open_document(self, name: str, start: int) -> None:
        if self.corpora and not self.corpora[-1]:
            self.corpora[-1] = self.sentences.cut(start)
        if name in _CORPORA:
            self.corpora.append("")
            return
        self.documents += 1
        self.selection.start_document()
        source = {"prolog": self.document.prolog, "corpora": list(self.corpora)}
        if not self.corpora and (urn := _CTS_URN.search(self.opening)):
            source["urn"] = urn[1]
        self.sentences.opening = DocumentRecord(f"{self.file.title} ({self.documents})", "tei", source)
        # A file's name is surer to be its own than a title: Perseus gives one title to a dozen poems.
        self.sentences.opening.title = "" if self.corpora else self.file.title

    def _name_document(self) -> None:
        if self.sentences.opening and not self.sentences.opening.title:
            self.sentences.opening.title = f"{self.file.title} ({self.documents})"

    def _text(self, text: str, start: int, end: int, kind: str) -> None:
        """A hyphen that only breaks a line joins its word even where no <lb> follows."""
        position = 0
        for broken in _MARKED_BREAK.finditer(text) if "¬" in text or "\u00ad" in text else ():
            self._unbroken_text(text[position : broken.start()], start + position, start + broken.start(), kind)
            position, self.joins_next = broken.end(), True
        self._unbroken_text(text[position:], start + position, end, kind)

    def _unbroken_text(self, text: str, start: int, end: int, kind: str) -> None:
        if self.stack[-1].name in _NO_TEXT_OF_THEIR_OWN and text.isspace():
            return
        if self.joins_next:
            stripped = text.lstrip()
            if not stripped:
                return
            text, start, self.joins_next = stripped, start + len(text) - len(stripped), False
        if kind == "reference" and text.startswith("&") and len(text) > 1:
            text = "\ufffd"  # An unknown entity is no word.
        if self.open_words:
            if "\n" in text and _INDENTATION.search(text):  # Around the tags inside a word, it is only layout.
                start += len(text) - len(text.lstrip())
                text = text.strip()
                end = start + len(text)
            if text:
                self.open_words[-1].pieces.append(_Piece(text, start, end, self.reference))
            return
        if (len(self.run) > _RUN_PIECES or len(text) > 10_000) and (space := _SPACE_BETWEEN_WORDS.search(text)):
            self.run.append(_Piece(text[: space.end()], start, start + space.end(), self.reference))
            self._flush()
            text, start = text[space.end() :], start + space.end()
        self.run.append(_Piece(text, start, end, self.reference))

    def _separate(self, offset: int) -> None:
        self.joins_next = False
        self.run.append(_Piece(" ", offset, offset, self.reference))

    def _ends_in_a_hyphen(self) -> bool:
        pieces = self.open_words[-1].pieces if self.open_words else self.run
        return hyphenation.is_broken("".join(piece.text for piece in pieces[-4:]).rstrip())

    def _join(self) -> None:
        """A word goes on across this break: the white space around it, and a hyphen before it, are not text."""
        pieces = self.open_words[-1].pieces if self.open_words else self.run
        while pieces and not pieces[-1].text.strip():
            pieces.pop()
        if pieces:
            last = pieces.pop()
            text = last.text.rstrip()
            if text := text[:-1] if text[-1] in hyphenation.HYPHENS else text:
                pieces.append(last._replace(text=text, end=last.end - len(last.text) + len(text)))
        self.joins_next = True

    def _end_sentence(self, offset: int) -> None:
        self._flush()
        self.sentences.ended, self.last_gap = True, offset

    def _flush(self) -> None:
        """Cuts the text that stands outside any <w> into words."""
        run, self.run = self.run, []
        text = "".join(piece.text for piece in run)
        self.after_indentation = text.isspace() and "\n" in text
        if not text:
            return
        offsets = [0, *accumulate(len(piece.text) for piece in run)]
        position, is_heading = 0, not text.isspace() and self._is_unlinked_heading(text)
        for start, end, is_word in () if text.isspace() else self.tokeniser.spans(text):
            if start > position:
                self._space(_spans(run, offsets, start - 1, start)[0][1], text[position:start])
            token = TokenRecord(text_file.without_stray_marks(text[start:end]), "", is_word and not is_heading)
            self._add(token, _spans(run, offsets, start, end), [], run[bisect_right(offsets, start) - 1].reference)
            self.unfinished_word = self.after_word_tag = False
            position = end
        if position < len(text):
            self._space(run[-1].end)

    def _is_unlinked_heading(self, text: str) -> bool:
        """Asked only of text outside any <w>: words that a file has marked are the text's."""
        heading = next((element for element in self.stack if element.name == "head"), None)
        if heading is None or heading.values.get("type") in _ANCIENT_HEADINGS or not words.has_letter(text):
            return False
        return not self.document.report.links_heading(text_file.clean(text))

    def _space(self, offset: int, gap: str = " ") -> None:
        self.last_gap = offset
        if self.sentences.tokens:
            self.sentences.tokens[-1].after = words.written_gap(gap)

    def _add(self, token: TokenRecord, text: list[Span], tags: list[Span], reference: str) -> None:
        at_stops = not any(element.name in ("s", "l", "seg") for element in self.stack)
        self.sentences.add(token, text, tags, reference, self.last_gap, at_stops)

    def _close_word(self, word: _Word, end_tag: Span) -> None:
        self.joins_next = False
        outer = self.open_words[-1] if self.open_words else None
        pieces = _trimmed(word.pieces)
        form = text_file.clean("".join(piece.text for piece in pieces))
        if outer and (word.is_sign or _trimmed(outer.pieces)) and form:
            outer.pieces += word.pieces
            return
        if not form:
            if outer and not word.has_inner_words:
                outer.link_tags += word.link_tags
                outer.tags.append((word.tags[0][0], end_tag[1]))
            return
        text = _merged([(piece.start, piece.end) for piece in pieces])
        part, join = word.values.get("part"), word.values.get("join")
        tokens = self.sentences.tokens
        if part in ("M", "F") and self.unfinished_word and tokens:
            tokens[-1].form += form
            tokens[-1].after = ""
            words.check_length(tokens[-1].form, self.file, self.sentences.line)
            self.sentences.places[-1][0].extend(text)
            self.sentences.places[-1][1].extend([*word.tags, end_tag])
            self.sentences.ended = False
        else:
            token = markup.token_of(form, word.link_tags)
            is_bound = self._is_bound(token)
            if tokens and (is_bound or join in ("left", "both") or (self.after_indentation and form in ",.;:!?)")):
                tokens[-1].after = ""
            elif tokens and self.after_word_tag and token.is_word and not (outer and outer.has_inner_words):
                tokens[-1].after = " "  # Words set tag against tag are still apart.
            self._add(token, text, [*word.tags, end_tag], pieces[0].reference)
            self._take_translation()
        self.after_word_tag = join not in ("right", "both") and self.sentences.tokens[-1].is_word
        self.unfinished_word = part in ("I", "M")
        if outer:
            outer.has_inner_words = True

    def _is_bound(self, token: TokenRecord) -> bool:
        """In Coptic Scriptorium a <phr> is a group of words that are written as one. Elsewhere it is a phrase."""
        group = None if token.form.isascii() or not _COPTIC.search(token.form) else self._around("phr")
        is_bound, self.last_group = group is not None and group is self.last_group, group
        return is_bound

    def _take_translation(self) -> None:
        """Coptic Scriptorium keeps it in the sentence's @style."""
        if self.last_group and (sentence := self._around("s")):
            translation = text_file.clean(sentence.values.get("style", ""))
            if words.has_letter(translation):
                self.sentences.translations["en"] = translation

    def _around(self, name: str) -> OpenElement | None:
        return next((element for element in self.stack if element.name == name), None)


def _is_weak(element: OpenElement) -> bool:
    """A <pc> that divides no words is read as the text around it."""
    values = element.values
    return element.name == "pc" and (values.get("force") == "weak" or values.get("type") == "hyphen")


def _spans(run: list[_Piece], offsets: list[int], start: int, end: int) -> list[Span]:
    """Where these characters of a run's text are written."""
    spans = []
    place = bisect_right(offsets, start) - 1
    while place < len(run) and offsets[place] < end:
        piece, first = run[place], offsets[place]
        if piece.end - piece.start == len(piece.text):
            spans.append((piece.start + max(start - first, 0), min(piece.start + end - first, piece.end)))
        else:
            spans.append((piece.start, piece.end))
        place += 1
    return _merged(spans)


def _merged(spans: list[Span]) -> list[Span]:
    merged = spans[:1]
    for start, end in spans[1:]:
        if start == merged[-1][1]:
            merged[-1] = (merged[-1][0], end)
        else:
            merged.append((start, end))
    return merged


def _trimmed(pieces: list[_Piece]) -> list[_Piece]:
    if len(pieces) == 1 and pieces[0].text.isalpha():
        return pieces
    filled = [place for place, piece in enumerate(pieces) if piece.text.strip()]
    if not filled:
        return []
    pieces = pieces[filled[0] : filled[-1] + 1]
    first = pieces[0]
    pieces[0] = first._replace(text=first.text.lstrip(), start=first.start + len(first.text) - len(first.text.lstrip()))
    last = pieces[-1]
    pieces[-1] = last._replace(text=last.text.rstrip(), end=last.end - len(last.text) + len(last.text.rstrip()))
    return pieces
