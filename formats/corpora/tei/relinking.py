"""Put a sentence's current words and links into the markup that it came with."""

import re
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import groupby, pairwise
from typing import NamedTuple

from formats.corpora import alignment
from formats.corpora.tei import markup
from formats.corpora.tei.markup import Span, qualified_name
from formats.corpora.tei.running_text import NOT_TEXT
from formats.input.xml_file import escape
from formats.records import SentenceRecord, TokenRecord


class _Place(NamedTuple):
    """Where a token is written."""

    text: list[Span]
    tags: list[Span]

    @property
    def start(self) -> int:
        return min(self.text + self.tags)[0]

    @property
    def end(self) -> int:
        return max(self.text + self.tags)[1]


@dataclass
class _Cell:
    """A character of the text, or a stretch of markup between characters."""

    written: str
    character: str = ""
    token: int | None = None


def relinked(sentence: SentenceRecord) -> str:
    source: str = sentence.source["tei"]
    places = [_Place(_pairs(text), _pairs(tags)) for _, text, tags in sentence.source["words"]]
    original = [
        _original(form, place, source) for (form, _, _), place in zip(sentence.source["words"], places, strict=True)
    ]
    forms = [token.form for token in original]
    written, position = [], 0
    for old, new in alignment.aligned(original, sentence):
        tokens = sentence.tokens[new.start : new.stop]
        here = places[old.start : old.stop]
        same_form = len(old) == len(new) == 1 and forms[old.start] == tokens[0].form
        if same_form and not alignment.is_relinked(original[old.start], tokens[0]):
            if tokens[0].expression_marks == original[old.start].expression_marks:
                continue
            tokens = [replace(tokens[0], links=original[old.start].links, unlinkable=original[old.start].unlinkable)]
        if not here:
            at = max(position, places[old.start - 1].end) if old.start else places[0].start
            added = " ".join(_wrapped(escape(token.form), token, "<w>") for token in tokens)
            written += [source[position:at], f" {added}" if old.start else f"{added} "]
            position = at
        elif same_form and here[0].tags:
            written += [source[position : here[0].start], _retagged(source, here[0], tokens[0])]
            position = here[0].end
        else:
            limit = places[old.stop].start if old.stop < len(places) else len(source)
            floor = max(position, places[old.start - 1].end if old.start else 0)
            start, end = _balanced(source, (here[0].start, here[-1].end), floor, limit)
            written += [source[position:start], _rewritten(source, (start, end), here, tokens, _joins(sentence, new))]
            position = end
    return "".join([*written, source[position:]])


def _pairs(offsets: list[int]) -> list[Span]:
    return list(zip(offsets[::2], offsets[1::2], strict=True))


def _joins(sentence: SentenceRecord, positions: range) -> list[str]:
    """A word that touches the next says so, as words set tag against tag are otherwise read as apart."""
    tokens = sentence.tokens
    return [
        "right" if not tokens[at].after and at + 1 < len(tokens) and tokens[at + 1].is_word else "" for at in positions
    ]


def _is_inner_word(written: str) -> bool:
    return written.endswith("/>") or ("</" in written and not written.startswith("</"))


def _original(form: str, place: _Place, source: str) -> TokenRecord:
    tags = [source[start:end] for start, end in place.tags]
    return markup.token_of(form, [tags[0], *filter(_is_inner_word, tags[1:])]) if tags else TokenRecord(form)


def _retagged(source: str, place: _Place, token: TokenRecord) -> str:
    """Changes the attributes of a word that has its <w>."""
    (start, position), *others = place.tags
    tag = source[start:position]
    parts = [markup.with_attributes(tag, markup.link_attributes(token, markup.attributes(tag)))]
    inner = markup.inner_words(token, qualified_name(tag))
    for start, end in others:
        parts.append(source[position:start])
        if not _is_inner_word(source[start:end]):
            parts += [inner, source[start:end]]
            inner = ""
        position = end
    return "".join(parts)


def _wrapped(content: str, token: TokenRecord, tag: str, **more: str) -> str:
    name = qualified_name(tag)
    if more.get("part") in ("M", "F"):
        return f"{markup.with_attributes(f'<{name}>', more)}{content}</{name}>"
    values = markup.link_attributes(token, markup.attributes(tag)) if token.is_word else {}
    tag = markup.with_attributes(tag, values | {key: value for key, value in more.items() if value or key == "part"})
    return f"{tag}{content}{markup.inner_words(token, name)}</{name}>"


def _unmatched(stretch: str) -> tuple[list[str], list[str]]:
    """The names of the elements that a stretch closes without opening, and opens without closing."""
    closed: list[str] = []
    opened: list[str] = []
    for item in markup.ITEM.finditer(stretch):
        if item.lastgroup == "tag" and not item[0].endswith("/>"):
            if not item["closes"]:
                opened.append(item["name"])
            elif opened:
                opened.pop()
            else:
                closed.append(item["name"])
    return closed, opened


def _balanced(source: str, span: Span, floor: int, limit: int) -> Span:
    """Widens `kalend<ex>arii` over its end tag, if that takes in no other word."""
    start, end = span
    if "<" not in source[start:end]:
        return span
    closed, opened = _unmatched(source[start:end])
    if not markup.BLOCKS.isdisjoint(closed + opened):
        return span
    if opened:
        ends = (item.end() for item in markup.ITEM.finditer(source, end, limit) if item["closes"])
        end = next((after for after in ends if len(_unmatched(source[end:after])[0]) == len(opened)), end)
    if closed:
        starts = [item.start() for item in markup.ITEM.finditer(source, floor, start) if item.lastgroup == "tag"]
        start = next((at for at in reversed(starts) if len(_unmatched(source[at:start])[1]) == len(closed)), start)
    return start, end


def _in_cdata(source: str, offset: int) -> bool:
    return source.rfind("<![CDATA[", 0, offset) > source.rfind("]]>", 0, offset)


def _cells(source: str, span: Span, places: list[_Place]) -> list[_Cell]:
    """The old <w> tags are left out, as the words are about to get new ones."""
    cells: list[_Cell] = []
    position = span[0]
    marked = sorted(
        [(piece, True) for place in places for piece in place.text]
        + [(tag, False) for place in places for tag in place.tags]
    )
    for (start, end), is_text in [*marked, ((span[1], span[1]), False)]:
        if any(earlier.end <= position and start <= later.start for earlier, later in pairwise(places)):
            cells += _gap(source[position:start])
        elif start > position:
            cells.append(_Cell(source[position:start]))
        if is_text:
            found = re.findall(r"&[^;\s]*;|\s+|.", source[start:end])
            cells += (_Cell(item, " " if item.isspace() else markup.unescape(item)[0]) for item in found)
        position = end
    return cells


def _gap(stretch: str) -> list[_Cell]:
    """Between two words white space is text, unless it lies inside something such as a note."""
    cells = [
        _Cell(item[0], " " if item[0].isspace() and NOT_TEXT.isdisjoint(_unmatched(stretch[: item.start()])[1]) else "")
        for item in markup.ITEM.finditer(stretch)
    ]
    return cells if "".join(cell.written for cell in cells) == stretch else [_Cell(stretch)]


def _respelled(cells: list[_Cell], tokens: list[TokenRecord]) -> list[_Cell]:
    """Gives each character to its token, changing only those that differ, so that markup stays on its letters."""
    wanted = [
        _Cell(escape(character), character, number if place < len(token.form) else None)
        for number, token in enumerate(tokens)
        for place, character in enumerate(token.form + " " * (bool(token.after) and number + 1 < len(tokens)))
    ]
    letters = [place for place, cell in enumerate(cells) if cell.character]
    slots = [[cell] for cell in cells]
    matcher = SequenceMatcher(None, [cells[at].character for at in letters], [cell.character for cell in wanted], False)
    for change, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        old, new = letters[old_start:old_end], wanted[new_start:new_end]
        if change == "equal":
            for at, cell in zip(old, new, strict=True):
                cells[at].token = cell.token
        elif old:
            for step, at in enumerate(old):
                slots[at] = new[step : step + 1 if step + 1 < len(old) else None]
        elif old_start:
            slots[letters[old_start - 1]] += new
        else:
            slots[letters[0]][:0] = new
    return [cell for slot in slots for cell in slot]


def _rewritten(source: str, span: Span, places: list[_Place], tokens: list[TokenRecord], joins: list[str]) -> str:
    if _in_cdata(source, span[0]) or _in_cdata(source, span[1]):
        return _out_of_cdata(source, span, tokens)
    old_tags = [source[slice(*place.tags[0])] for place in places if place.tags]
    name = qualified_name(old_tags[0]).removesuffix("pc").removesuffix("w") + "w" if old_tags else "w"
    if (
        len(places) == len(tokens) == 1
        and not old_tags
        and not (tokens[0].links or tokens[0].unlinkable or tokens[0].expression_marks)
    ):
        return "".join(cell.written for cell in _respelled(_cells(source, span, places), tokens))
    if len(tokens) == 1 and source[slice(*span)] == tokens[0].form:
        return _wrapped(tokens[0].form, tokens[0], "<w>", join=joins[0])
    cells = _respelled(_cells(source, span, places), tokens)
    for number, token in enumerate(tokens):
        fresh = f"<{name}>" if token.is_word else f"<{name.removesuffix('w')}pc>"
        tag = old_tags[0] if old_tags and not number else fresh
        own = [place for place, cell in enumerate(cells) if cell.token == number]
        # Try the whole stretch that was balanced for this word, then the word alone.
        for first, last in [(0, len(cells) - 1)] * (len(tokens) == 1) + [(own[0], own[-1])]:
            content = "".join(cell.written for cell in cells[first : last + 1])
            if _unmatched(content) == ([], []):
                cells[first : last + 1] = [_Cell(_wrapped(content, token, tag, join=joins[number], part=""))]
                break
        else:
            cells = _in_parts(cells, number, token, tag, joins[number])
    return "".join(cell.written for cell in cells)


def _in_parts(cells: list[_Cell], number: int, token: TokenRecord, tag: str, join: str) -> list[_Cell]:
    """A word that overlaps other markup is written as TEI provides: in an initial, medial and final part."""
    groups = [(is_own, list(group)) for is_own, group in groupby(cells, lambda cell: cell.token == number)]
    parts = iter("I" + "M" * (sum(is_own for is_own, _ in groups) - 2) + "F")
    result: list[_Cell] = []
    for is_own, group in groups:
        if is_own:
            part, content = next(parts), "".join(cell.written for cell in group)
            group = [_Cell(_wrapped(content, token, tag, part=part, join=join if part == "F" else ""))]
        result += group
    return result


def _out_of_cdata(source: str, span: Span, tokens: list[TokenRecord]) -> str:
    """Tags cannot stand inside a CDATA section, so it is closed around the words."""
    content = " ".join(_wrapped(escape(token.form), token, "<w>") for token in tokens)
    return "]]>" * _in_cdata(source, span[0]) + content + "<![CDATA[" * _in_cdata(source, span[1])
