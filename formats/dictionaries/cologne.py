"""The Cologne Digital Sanskrit Dictionaries: records from `<L>` to `<LEND>`, with Sanskrit in SLP1.

The markup looks like XML but is not: tags need not close, and braces mark bold, italics and Sanskrit.
"""

import html
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from formats import limits, transliteration
from formats.dictionaries import genders, meanings, senses
from formats.dictionaries.article import Article, Kind, Node, Span, is_a, lead, nested, senses_in, span, spans, text_of
from formats.dictionaries.markup import squeezed, trimmed
from formats.dictionaries.records import About, EntryRecord
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report

_ABOUT = About(credit="Cologne Digital Sanskrit Dictionaries, University of Cologne")
_KEY = re.compile(r"<(\w+)>([^<]*)")
_PAGE = re.compile(r"\[Page[^\]]*\]")
_MARK = re.compile(r"(\{[@%#]|[@%#]\}|</?[A-Za-z][\w:]*(?:\s[^<>]*)?/?>)")
_ATTRIBUTE = re.compile(r'(\w+)="([^"]*)"')
_KINDS: dict[str, Kind] = {
    "@": "bold",
    "%": "italic",
    "#": "word",
    "s": "word",
    "etym": "word",
    "gk": "word",
    "lang": "word",
    "ls": "citation",
    "lex": "grammar",
    "i": "italic",
    "b": "bold",
    "bot": "italic",
    "bio": "italic",
    "sup": "raised",
    "F": "note",
}
_IN_SLP1 = ("#", "s")
_LANGUAGES = {"greek": "grc", "arabic": "ar", "persian": "fa", "hebrew": "he", "russian": "ru"}
_PARTS_OF_SPEECH = {
    **dict.fromkeys(("m", "f", "n"), "noun"),
    **dict.fromkeys(("a", "adj", "mfn", "mf", "ppl", "grdv"), "adjective"),
    "adv": "adverb",
    "ind": "indeclinable",
    "pron": "pronoun",
    "prep": "preposition",
    "num": "numeral",
    "pcl": "particle",
}
_SENSE_NUMBER = re.compile(r"[\s—–-]*(\d{1,2}|[a-z](?=[.)〉])|[IVX]+(?=[.)〉]))[.)〉]?\s*")
_PLAIN_WORDS = re.compile(r"\b[^\W\d_][^;:.]*[^\W\d_]\b(?!\.\s*[a-z(,])")
"""Up to a stop, but not up to that of an abbreviation."""
_RECORDS_SAMPLED = 300
_ITALIC_SHARE = 0.35
"""Of an English dictionary's text, much less is in italics."""


class _Record(NamedTuple):
    line: int
    keys: dict[str, str]
    body: str
    whole: str


def read(file: Input, report: Report) -> Iterator[tuple[int, EntryRecord]]:
    scheme = transliteration.scheme(report.options.transliteration) or transliteration.TRANSLITERATIONS["iast"]
    records = _records(file, report)
    start = list(islice(records, _RECORDS_SAMPLED))
    is_from_sanskrit, italic_glosses = not _has_english_headwords(start), _has_italic_glosses(start)
    pending: tuple[int, EntryRecord] | None = None
    for record in chain(start, records):
        if not (key := record.keys.get("k1")):
            report.skip(file.name, record.line, "The record has no <k1>.")
            continue
        headword = scheme.convert(key) if is_from_sanskrit else key
        article = _article(record.body, scheme.convert, italic_glosses=italic_glosses)
        if pending and pending[1].headword == headword and record.keys.get("e", "").endswith(("A", "B", "E")):
            _continue(pending[1], article, record)
            continue
        if pending:
            yield _finished(pending)
        source = {"cologne": record.whole, "language": "sa" if is_from_sanskrit else "en"}
        homograph = senses.homograph_number(record.keys.get("h", ""))
        entry = EntryRecord(headword, record.keys["L"], homograph, source=source, article=article, about=_ABOUT)
        _read_grammar(entry, record.body)
        pending = record.line, entry
    if pending:
        yield _finished(pending)


def _finished(pending: tuple[int, EntryRecord]) -> tuple[int, EntryRecord]:
    pending[1].senses = meanings.senses_of(pending[1].article)
    return pending


def _continue(entry: EntryRecord, article: Article, record: _Record) -> None:
    """Monier-Williams has a record for each further meaning (A), gender (B) and etymology (E) of one printed entry."""
    entry.source["cologne"] += f"\n{record.whole}"
    said = [*lead(article), *(node for sense in senses_in(article) for node in sense["content"])]
    entry.article.append(span("etymology" if record.keys["e"].endswith("E") else "sense", *said))


def _records(file: Input, report: Report) -> Iterator[_Record]:
    lines: list[str] = []
    start = size = 0
    for number, line in enumerate(text_file.lines(file, report), 1):
        line = text_file.without_stray_marks(line).strip()
        if line.startswith("<L>") and lines:
            raise file.error("The record has no <LEND>.", "Add that line after it.", start)
        if line.startswith("<LEND>") and lines:
            keys = {name: value.strip() for name, value in _KEY.findall(lines[0])}
            yield _Record(start, keys, _unwrapped(lines[1:]), "\n".join([*lines, "<LEND>"]))
            if line != "<LEND>":
                report.skip(
                    file.name, number, f"“{line.removeprefix('<LEND>')[:40]}” stands after the end of a record."
                )
            lines = []
        elif lines or line.startswith("<L>"):
            start, size = (start, size + len(line)) if lines else (number, 0)
            lines.append(line)
            if size > limits.ENTRY_CHARACTERS:
                raise file.error("The record is too long.", "End each record with <LEND>.", start)
        elif _PAGE.sub("", line).strip():
            report.skip(file.name, number, "The line stands outside every record.")
    if lines:
        raise file.error("The last record has no <LEND>.", "Check that the file is whole.", start)


def _unwrapped(lines: list[str]) -> str:
    return "".join(line if line.endswith("-") else f"{line} " for line in lines)


def _has_english_headwords(records: list[_Record]) -> bool:
    """The English-Sanskrit dictionaries print <k1> as it is, where reading it as SLP1 would change it."""
    telling = [r for r in records if transliteration.slp1_to_iast(r.keys.get("k1", "")) != r.keys.get("k1", "")]
    heads = (re.sub(r"\{#.*?#\}|<s>.*?</s>", "", record.body.partition("¦")[0]).lower() for record in telling)
    return (
        sum(record.keys["k1"].lower() in head for record, head in zip(telling, heads, strict=True)) > len(telling) / 2
    )


def _read_grammar(entry: EntryRecord, body: str) -> None:
    head, _, rest = body.rpartition("¦")
    label = re.search(r"<lex>([^<]*)", body) or re.match(r"[\s,]*(?:\{%)?(?:<ab>)?([A-Za-z]+\.)", rest)
    name = re.split(r"\W", label[1].lower())[0] if label else ""
    is_root = "√" in head or "<info verb=" in body
    entry.pos = "verb" if is_root else _PARTS_OF_SPEECH.get(name, "")
    entry.tags = genders.tags(name) if entry.pos == "noun" else ""


def _has_italic_glosses(records: list[_Record]) -> bool:
    """The German dictionaries set meanings in italics, and the English ones their remarks."""
    bodies = (re.sub(r"\{([#@]).*?\1\}|<(ab|ls|lex|s)\b.*?</\2>|<[^<>]*>", "", record.body) for record in records)
    italic = plain = 0
    for body in bodies:
        italic += sum(map(len, re.findall(r"\{%.*?%\}", body)))
        plain += len(body)
    return italic > plain * _ITALIC_SHARE


def _article(body: str, convert: Callable[[str], str], *, italic_glosses: bool) -> Article:
    head, _, rest = _PAGE.sub(" ", body).partition("¦") if "¦" in body else ("", "", _PAGE.sub(" ", body))
    opening = [node for _, node in _nodes(head, convert, divides=False)]
    for node in opening:
        if not isinstance(node, str) and node["kind"] in ("bold", "word"):
            node["kind"] = "headword"
    levelled = list(_nodes(rest, convert, divides=True))
    # What stands before the first division is a sense of its own if it gives a meaning.
    first = next((place for place, (_, node) in enumerate(levelled) if is_a(node, "sense")), len(levelled))
    leading = _with_etymologies([node for _, node in levelled[:first]])
    divided = nested(levelled[first:])
    for sense in (node for node in spans(divided) if node["kind"] == "sense"):
        sense["content"] = _with_etymologies(sense["content"])
        _take_number(sense["content"], sense)
    article = [*trimmed(opening), " ", *leading]
    says = re.sub(r"\([^()]*\)", "", text_of(leading, without=("grammar", "etymology", "italic", "word", "citation")))
    if not divided or re.search(r"[^\W\d_]{3}", says):
        article = meanings.with_a_sense(article)
    article += divided
    meanings.mark_references(article)
    for sense in () if meanings.pointer_of(article) and not italic_glosses else senses_in(spans(article)):
        (_mark_italic_glosses if italic_glosses else _mark_gloss)(sense["content"])
    return trimmed(article)


def _nodes(text: str, convert: Callable[[str], str], *, divides: bool) -> Iterator[tuple[int, Node]]:
    """Those at the top, each with its level if it opens a sense. A tag that is never closed ends with the record."""
    top: Article = []
    levels: dict[int, int] = {}
    opened: list[tuple[str, Article]] = []
    for place, piece in enumerate(_MARK.split(text)):
        content = opened[-1][1] if opened else top
        if not place % 2:
            plain = squeezed(html.unescape(piece) if "&" in piece else piece) if piece else ""
            plain = convert(plain) if any(name in _IN_SLP1 for name, _ in opened) else plain
            if content and isinstance(content[-1], str):
                content[-1] += plain
            elif plain:
                content.append(plain)
            continue
        name = piece.strip("{}") if piece[0] != "<" else re.split(r"[\s/>]", piece.lstrip("</"))[0]
        attributes = dict(_ATTRIBUTE.findall(piece))
        if piece.startswith("</") or piece.endswith("}"):
            if name in (names := [each for each, _ in opened]):
                del opened[len(names) - 1 - names[::-1].index(name) :]
        elif name in ("div", "P") and divides and attributes.get("n") != "lb":
            opened.clear()
            top.append(division := span("sense"))
            depth = attributes.get("n", "")
            levels[id(division)] = int(depth) if depth.isdecimal() and len(depth) == 1 else 0
        elif name in _KINDS and not piece.endswith("/>") and len(opened) < limits.SENSE_NESTING:
            language = "sa" if name in _IN_SLP1 else _LANGUAGES.get(attributes.get("n", "").lower(), "")
            content.append(made := span(_KINDS[name], lang=language, target=attributes.get("n", "") * (name == "ls")))
            opened.append((name, made["content"]))
    for node in top:
        if not isinstance(node, str):
            _tell_type_apart(node)
        yield levels.get(id(node), 0), node


def _tell_type_apart(node: Span) -> None:
    """Lanman sets Sanskrit in bold and grammar in italics."""
    text = text_of(node["content"])
    if node["kind"] == "bold" and not _SENSE_NUMBER.fullmatch(text):
        node["kind"] = "word"
    elif node["kind"] == "italic" and text.lower().rstrip(".") in _PARTS_OF_SPEECH and text.endswith("."):
        node["kind"] = "grammar"


def _take_number(content: Article, sense: Span) -> None:
    trimmed(content)
    first = content[0] if content else ""
    if isinstance(first, str):
        if number := _SENSE_NUMBER.match(first):
            sense["label"], content[0] = number[1], first[number.end() :]
    elif first["kind"] == "bold" and (number := _SENSE_NUMBER.fullmatch(text_of([first]))):
        sense["label"] = number[1]
        del content[0]


def _with_etymologies(nodes: Article) -> Article:
    """Square brackets that close a sense hold its derivation."""
    end = next((place for place, node in enumerate(nodes) if is_a(node, "sense")), len(nodes))
    own = trimmed(nodes[:end])
    opens = [place for place, node in enumerate(own) if isinstance(node, str) and re.search(r"(?:^|\s)\[", node)]
    if not opens or not text_of(own).rstrip(".").endswith("]"):
        return [*own, *nodes[end:]]
    before, _, after = str(own[opens[-1]]).rpartition("[")
    etymology = span("etymology", f"[{after}", *own[opens[-1] + 1 :])
    return [*own[: opens[-1]], *filter(None, [before]), etymology, *nodes[end:]]


def _mark_gloss(content: Article) -> None:
    """No gloss is marked. It is the first run of plain words outside brackets."""
    depth = 0
    for place, node in enumerate(content):
        if not isinstance(node, str):
            if node["kind"] == "sense":
                break
            continue
        for run in re.finditer(r"[()\[\]]|[^()\[\]]+", node):
            depth = max(0, depth + (run[0] in "([") - (run[0] in ")]"))
            if not depth and (words := _PLAIN_WORDS.search(run[0])):
                start, end = run.start() + words.start(), run.start() + words.end()
                content[place : place + 1] = filter(None, [node[:start], span("gloss", node[start:end]), node[end:]])
                return


def _mark_italic_glosses(content: Article) -> None:
    for node in content:
        if not isinstance(node, str) and node["kind"] == "italic":
            node["kind"] = "gloss"
