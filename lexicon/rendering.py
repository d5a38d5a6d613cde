"""Set an article as HTML. Every tag is written here, and all of the article's own text is escaped.

Style it with `static/dictionary/article.css`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html import escape
from itertools import count

from django.utils.safestring import SafeString, mark_safe

from formats.dictionaries import meanings, senses
from formats.dictionaries.article import Article, Span, lead, senses_in, text_of
from formats.dictionaries.records import SenseRecord

LONG_ARTICLE = 1500
"""In characters. A longer one opens as an outline."""
_SHORT_SENSE = 140
"""One that is no longer is shown whole even in an outline."""
_TAGS = {
    "headword": "bdi",
    "word": "bdi",
    "quote": "bdi",
    "pronunciation": "bdi",
    "gloss": "b",
    "bold": "b",
    "italic": "i",
    "raised": "sup",
    "lowered": "sub",
    "citation": "cite",
    "reference": "bdi",
}
_PLAIN_KINDS = {"grammar", "usage", "etymology", "definition", "example", "translation", "note"}
HEAD = -1
"""The number of what stands before the first sense. Senses are numbered from 0 in reading order."""


def _nowhere(span: Span) -> str:
    return ""


def _never(span: Span) -> bool:
    return False


@dataclass
class Setting:
    address_of: Callable[[Span], str] = _nowhere
    """Where a reference or citation leads, or ""."""
    is_in_view: Callable[[Span], bool] = _never
    """Whether a citation is of the passage that the reader is looking at."""
    title_of: Callable[[Span], str] = _nowhere
    """What to show beside a reference that is only a number, such as the headword."""
    opened: frozenset[int] = frozenset()
    """The senses that an outline shows whole."""
    omits_closed: bool = False
    """Leave the text of an outline's closed senses out, for a script to fetch with `part_html`."""


def is_long(article: Article) -> bool:
    return len(text_of(article)) > LONG_ARTICLE


def article_html(article: Article, setting: Setting | None = None) -> SafeString:
    return mark_safe("".join(_Compositor(setting or Setting(), is_long(article)).article(article)))


def part_html(article: Article, number: int, setting: Setting) -> SafeString:
    """The text of one sense, or of the head."""
    parts = dict(enumerate([lead(article), *(lead(sense["content"]) for sense in _in_order(article))], HEAD))
    return mark_safe(_Compositor(setting, is_outline=False).inline(parts.get(number, [])))


def _in_order(nodes: Article) -> Iterator[Span]:
    for sense in senses_in(nodes):
        yield sense
        yield from _in_order(sense["content"])


class _Compositor:
    def __init__(self, setting: Setting, is_outline: bool) -> None:
        self._setting, self._is_outline = setting, is_outline
        self._numbers = count()
        self._records: list[SenseRecord] = []
        self._has_labels = False

    def article(self, nodes: Article) -> Iterator[str]:
        self._records = list(senses.walk(meanings.senses_of(nodes))) if self._is_outline else []
        self._has_labels = any("label" in sense for sense in _in_order(nodes))
        head = lead(nodes)
        yield f'<div class="article{" outline" * self._is_outline}" dir="ltr">'
        if text_of(head):
            yield f'<div class="lex-head">{self._text(head, HEAD, 3 * _SHORT_SENSE)}</div>'
        yield from self._body(nodes, len(head))
        yield "</div>"

    def _body(self, nodes: Article, start: int) -> Iterator[str]:
        siblings = len(senses_in(nodes))
        places = count(1)
        for node in nodes[start:]:
            if isinstance(node, str) or node["kind"] != "sense":
                yield self.inline([node])
                continue
            number, own = next(self._numbers), lead(node["content"])
            place = next(places)
            label = node.get("label") or ("" if siblings == 1 else "•" if self._has_labels else str(place))
            yield f'<div class="lex-sense{" numbered" * bool(label)}" data-number="{number}">'
            yield f'<span class="lex-label">{escape(label)}</span>' if label else ""
            yield f'<div class="lex-body">{self._text(own, number, _SHORT_SENSE)}'
            yield from self._body(node["content"], len(own))
            yield "</div></div>"

    def _text(self, nodes: Article, number: int, room: int) -> str:
        if not self._is_outline or len(text := text_of(nodes)) <= room:
            return self.inline(nodes)
        gloss = self._records[number].gloss if number != HEAD else ""
        summary = (
            f'<b class="lex-gloss">{escape(senses.shortened(gloss))}</b>' if gloss else escape(senses.shortened(text))
        )
        is_open = number in self._setting.opened
        content = self.inline(nodes) if is_open or not self._setting.omits_closed else ""
        opening = f'<details data-part="{number}"{" open" * is_open}>'
        return f"{opening}<summary>{summary}</summary><div>{content}</div></details>"

    def inline(self, nodes: Article) -> str:
        return "".join(escape(node) if isinstance(node, str) else self._span(node) for node in nodes)

    def _span(self, node: Span) -> str:
        kind, content = node["kind"], self.inline(node["content"])
        if kind in ("field", "sense"):
            label = f'<span class="lex-field-name">{escape(node["label"])}</span> ' if "label" in node else ""
            return f'<span class="lex-field">{label}{content}</span>'
        if kind not in _TAGS and kind not in _PLAIN_KINDS:
            return content
        tag, language = _TAGS.get(kind, "span"), f' lang="{escape(node["lang"])}"' if "lang" in node else ""
        is_in_view = kind == "citation" and self._setting.is_in_view(node)
        html = f'<{tag} class="lex-{kind}{" in-view" * is_in_view}"{language}>{content}</{tag}>'
        if kind in ("reference", "citation") and (address := self._setting.address_of(node)):
            title = self._setting.title_of(node)
            beside = f' <bdi class="lex-word">{escape(title)}</bdi>' if title else ""
            return f'<a href="{escape(address)}">{html}{beside}</a>'
        return html
