"""The article of a TEI entry, whether it is structured as in Lex-0 or is the running prose of a printed lexicon."""

import re
from collections.abc import Callable

from lxml import etree

from formats import limits, transliteration
from formats.dictionaries import meanings, senses
from formats.dictionaries.article import Article, Kind, Node, Span, is_a, joined, nested, respell, senses_in, span
from formats.dictionaries.markup import content_of, squeezed, trimmed
from formats.dictionaries.records import LeftOut
from formats.dictionaries.tei import ids
from formats.dictionaries.tei.header import RUNNING_TEXT, language_tag
from formats.input.text_file import clean
from formats.input.xml_file import XML_ID, XML_LANG, Element, text_of

ENTRIES = frozenset({"entry", "entryFree", "re"})
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(
        ("pos", "gram", "gen", "number", "case", "per", "tns", "mood", "itype", "iType", "subc"), "grammar"
    ),
    **dict.fromkeys(("foreign", "mentioned", "oRef", "oVar", "hyph", "syll"), "word"),
    **dict.fromkeys(("gloss", "tr"), "gloss"),
    **dict.fromkeys(("quote", "q"), "quote"),
    **dict.fromkeys(("usg", "lbl", "colloc"), "usage"),
    **dict.fromkeys(("emph", "title"), "italic"),
    "orth": "headword",
    "pron": "pronunciation",
    "etym": "etymology",
    "eg": "example",
    "note": "note",
}
_RENDITIONS: dict[str, Kind] = {"sup": "raised", "sub": "lowered", "bol": "bold"}
_GROUPS = {"form", "gramGrp", "xr", "cit", "trans", "bibl", "sense", "hom", *ENTRIES}
"""Elements whose children need a space between them, and whose own white space at the ends is only layout."""
_SCHEMES_LANGUAGES: dict[object, set[str]] = {
    transliteration.from_beta_code: {"grc", "el"},
    transliteration.from_buckwalter: {"ar", "ara"},
    transliteration.from_sedra: {"syr", "syc"},
}
_NOTE_LABELS = {"occurrencesnt": "Occurrences in the NT"}
_QUANTITIES = str.maketrans("_^", "¯˘")
_DEEPEST_MARKUP = 2 * limits.SENSE_NESTING
"""What lies deeper is taken as text, well before Python's stack ends."""
_DEEPEST_LEVEL = 9
_LANES_DIVISION = re.compile(r"[\s―]*-([Ab])(\d+)-\s*")
_ABBREVIATION = re.compile(r"(?:[A-Za-z]{1,7}\.[\s,]*)+")
_LATIN_REFERENCE = re.compile(r"\b(?:v\.|cf\.|q\. v\.|=) (?:(\d)\. )?([^\W\d_]{3,})(?=[,;:)]|\.(?:\W|$)|\s*$)")


def language_of(element: Element) -> str:
    return element.get(XML_LANG) or element.get("lang") or ""


class ArticleBuilder:
    """Builds one entry's article. Subentries are articles of their own."""

    def __init__(self, entry: Element, scheme: transliteration.Scheme | None, *, is_ours: bool = False) -> None:
        self.left_out: list[LeftOut] = []
        self._entry, self._is_ours = entry, is_ours
        self._xml_id = entry.get(XML_ID) or entry.get("id") or ""
        self._scheme = scheme
        self._converted = _SCHEMES_LANGUAGES.get(scheme.convert) if scheme else None
        first = next(entry.iter("orth"), None)
        self._language = "" if first is None else language_of(first)
        self._depth = 0
        self._levels: dict[int, int] = {}
        # Lewis and Short, and Lane, mark a meaning by italics alone.
        self._italics_gloss = entry.tag == "entryFree" and next(entry.iter("tr", "gloss", "def"), None) is None

    def build(self) -> Article:
        article = self._with_levels(self._content(self._entry))
        if self._is_ours:
            return article
        if not senses_in(article):
            article = _divided_as_lane(meanings.with_a_sense(article))
        meanings.mark_references(article)
        if self._language == "la":
            _mark_latin_references(article)
        return article

    def _content(self, element: Element) -> Article:
        if self._depth >= _DEEPEST_MARKUP:
            return [text_of(element)]
        self._depth += 1
        nodes = content_of(element, self._convert)
        self._depth -= 1
        return _spaced(trimmed(nodes)) if element.tag in _GROUPS else nodes

    def _with_levels(self, nodes: Article) -> Article:
        """Perseus writes senses side by side, and gives their depth in `level`."""
        return nested((self._levels.get(id(node), 0), node) for node in nodes) if self._levels else nodes

    def _convert(self, element: Element) -> Article:
        tag = element.tag
        if handler := _HANDLERS.get(tag):
            return handler(self, element)
        if tag in ENTRIES:
            return []
        if kind := _KINDS.get(tag):
            return self._span(kind, element)
        return self._content(element)

    def _span(self, kind: Kind, element: Element, **attributes: str) -> list[Node]:
        content: Article = [squeezed(text)] if not len(element) and (text := element.text) else self._content(element)
        content = content or list(filter(None, [element.get("value") or element.get("norm") or ""]))
        if not content:
            return []
        made = span(kind, *content, **attributes) if attributes else Span(kind=kind, content=content)
        given = language_of(element)
        if language := language_tag(given):
            made["lang"] = language
        if convert := self._converter(kind, given, language):
            respell(made["content"], convert)
        return [made]

    def _converter(self, kind: Kind, given: str, language: str) -> Callable[[str], str] | None:
        if kind == "pronunciation" and not language and self._language == "greek":
            return lambda text: text if any(map(str.isalpha, text)) else text.translate(_QUANTITIES)
        if self._scheme:
            is_its_language = language in self._converted if self._converted else language.startswith("sa")
            if is_its_language or (not language and kind == "headword"):
                return self._scheme.convert
        # Perseus quotes Greek in Beta Code in its Latin and Arabic dictionaries too.
        if given == "greek" and self._language != "greek" and not self._is_ours:
            return lambda text: transliteration.from_beta_code(text) if text.isascii() else text
        return None

    def _sense(self, element: Element) -> Article:
        label = clean(element.get("n", ""))
        number = None if label else element.find("num")
        content = self._with_levels(self._content(element))
        if number is not None and (label := text_of(number)) and content and isinstance(content[0], str):
            content[0] = content[0].removeprefix(label)
        made = span("sense", *content, label=label)
        if sense_id := ids.decode_sense(self._xml_id, element.get(XML_ID) or element.get("id") or ""):
            made["id"] = sense_id
        if level := element.get("level"):
            self._levels[id(made)] = min(senses.homograph_number(level) or 0, _DEEPEST_LEVEL)
        return [made]

    def _orth(self, element: Element) -> Article:
        if element.text == "*" and not len(element):  # Perseus's place for a form that it has not worked out.
            return []
        return self._span("word" if element.get("type") == "arrow" else "headword", element)

    def _form(self, element: Element) -> Article:
        return self._content(element) if len(element) else self._span("headword", element)

    def _highlight(self, element: Element) -> Article:
        rendition = (element.get("rend") or element.get("rendition") or "").lstrip("#")
        kind = _RENDITIONS.get(rendition[:3], "italic")
        if kind == "italic" and self._italics_gloss and _is_in(element, "sense", "entryFree"):
            kind = "italic" if _ABBREVIATION.fullmatch(text := text_of(element)) and len(text) < 6 else "gloss"
        return self._span(kind, element)

    def _citation(self, element: Element) -> Article:
        content = _plain_citation(element) or self._content(element)
        return [span("citation", *content, target=element.get("n") or element.get("source") or "")] if content else []

    def _reference(self, element: Element) -> Article:
        target, kind = element.get("target", ""), element.get("type", "")
        if passage := element.get("osisRef") or element.get("cRef") or (target.startswith("urn:cts:") and target):
            return self._span("citation", element, target=passage)
        if kind in ("bibliography", "bibl"):
            return self._span("citation", element, target=target)
        if not (text_of(element) or element.get("value")):
            self.left_out += [LeftOut("pointers with no text", target)] if target else []
            return []
        if kind in ("oRef", "form"):
            return self._span("word", element)
        return self._span(
            "reference", element, target=ids.from_pointer(target.removeprefix("self:")), label=element.get("n", "")
        )

    def _cross_reference(self, element: Element) -> Article:
        if element.get("subtype") == "mainEntry":
            return []
        kind, content = element.get("type", ""), self._content(element)
        if not len(element):
            content = [span("reference", *content)]
        is_named = kind not in ("", "related", "see") and element.find("lbl") is None
        return joined([span("usage", kind if is_named and content else ""), *content[:1]]) + content[1:]

    def _quotation(self, element: Element) -> Article:
        kind, content = element.get("type", ""), self._content(element)
        if element.tag == "trans" or kind.startswith("trans"):
            in_example = _is_in(element, "cit", "eg")
            return _as_translation(content, "translation" if in_example else "gloss", language_of(element))
        if kind == "example":
            return [span("example", *content)]
        for node in content if kind else ():  # An etymon or cognate is no headword of this entry.
            if not isinstance(node, str) and node["kind"] == "headword":
                node["kind"] = "word"
        return content

    def _note(self, element: Element) -> Article:
        kind = element.get("type", "")
        if kind == "def":
            return self._span("definition", element)
        if kind in ("field", "sense") and self._is_ours:
            return [span("field" if kind == "field" else "sense", *self._content(element), label=element.get("n", ""))]
        if label := _NOTE_LABELS.get(kind.lower().replace("cst", "ces")):
            return self._span("field", element, label=label)
        return self._span("note", element)

    def _log(self, element: Element) -> Article:
        values = (each.get("value") or each.text or "" for each in element.iter())
        self.left_out.append(LeftOut("the editors’ log (<fs>)", clean(" ".join(values))))
        return []

    def _segment(self, element: Element) -> Article:
        kind = _OWN_SEGMENTS.get(element.get("type", "")) if self._is_ours else None
        return self._span(kind, element) if kind else self._content(element)

    def _scrap(self, element: Element) -> Article:
        """In our exports, one with a name holds another dictionary's article."""
        name = element.get("n", "") if self._is_ours else ""
        return [span("field", *self._content(element), label=name)] if name else self._content(element)

    def _definition(self, element: Element) -> Article:
        return self._content(element) if element.get("ana") == RUNNING_TEXT else self._span("definition", element)

    def _break(self, element: Element) -> Article:
        return [] if element.get("break") == "no" else [" "]


_OWN_SEGMENTS: dict[str, Kind] = {
    kind: kind
    for kind in (
        "headword",
        "word",
        "pronunciation",
        "grammar",
        "usage",
        "etymology",
        "definition",
        "example",
        "translation",
    )
}
_HANDLERS: dict[object, Callable[[ArticleBuilder, Element], Article]] = {
    "sense": ArticleBuilder._sense,
    "orth": ArticleBuilder._orth,
    "form": ArticleBuilder._form,
    "hi": ArticleBuilder._highlight,
    "bibl": ArticleBuilder._citation,
    "ref": ArticleBuilder._reference,
    "ptr": ArticleBuilder._reference,
    "xr": ArticleBuilder._cross_reference,
    "cit": ArticleBuilder._quotation,
    "trans": ArticleBuilder._quotation,
    "note": ArticleBuilder._note,
    "fs": ArticleBuilder._log,
    "seg": ArticleBuilder._segment,
    "dictScrap": ArticleBuilder._scrap,
    "def": ArticleBuilder._definition,
    "lb": ArticleBuilder._break,
}


def _plain_citation(element: Element) -> Article:
    """Author, title and place, read in one go: two fifths of LSJ's elements are these. Empty for any other."""
    title = ""
    for child in element:
        if (tag := child.tag) == "title":
            title = child.text or ""
        elif tag != "author" and tag != "biblScope":
            return []
    text = " ".join(etree.tostring(element, method="text", encoding=str, with_tail=False).split())
    before, found, after = text.rpartition(title) if title else ("", "", text)
    return [node for node in (before, found and Span(kind="italic", content=[found]), after) if node]


def _is_in(element: Element, *tags: str) -> bool:
    parent = element.getparent()
    return parent is not None and parent.tag in tags


def _spaced(nodes: Article) -> Article:
    """Structured TEI leaves it to a stylesheet to part its elements."""
    spaced: Article = []
    last: Span | None = None
    for node in nodes:
        if isinstance(node, str):
            last = last if node == " " else None
        else:
            if last and last["kind"] == node["kind"] == "gloss" and str(last["content"][-1])[-1] not in ",;:. ":
                spaced[-1:] = [", "] if spaced[-1] == " " else [last, ", "]
            elif last and spaced[-1] is last and node["kind"] not in ("raised", "lowered"):
                spaced.append(" ")
            last = node if node["content"] else None
        spaced.append(node)
    return spaced


def _as_translation(content: Article, kind: Kind, language: str) -> Article:
    parts = [node for node in content if not isinstance(node, str) and node["kind"] in ("quote", "headword", "gloss")]
    if not parts:
        return [span(kind, *content, lang=language)] if content else []
    for part in parts:
        part["kind"] = kind
        if language:
            part.setdefault("lang", language)
    return content


def _divided_as_lane(article: Article) -> Article:
    """Perseus's Lane marks a second meaning by -A2-, and a shade of one by -b2-. The first of each is unmarked."""
    whole = article[-1] if article else ""
    if isinstance(whole, str) or not any(isinstance(n, str) and _LANES_DIVISION.search(n) for n in whole["content"]):
        return article
    has_meanings = any(isinstance(node, str) and re.search(r"-A\d+-", node) for node in whole["content"])
    levelled: list[tuple[int, Node]] = [(1, span("sense", label="A1" if has_meanings else "1"))]
    for node in whole["content"]:
        first, *rest = _LANES_DIVISION.split(node) if isinstance(node, str) else [node]
        levelled.append((0, first))
        for mark, number, text in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            level = 2 if has_meanings and mark == "b" else 1
            levelled += [(level, span("sense", label=f"A{number}" if mark == "A" else str(number))), (0, text)]
    return [*article[:-1], *nested((level, node) for level, node in levelled if node)]


def _mark_latin_references(nodes: Article) -> None:
    """Lewis and Short name another entry in plain type: "v. 2. lego"."""
    marked: Article = []
    for node in nodes:
        if isinstance(node, str):
            done = 0
            for match in _LATIN_REFERENCE.finditer(node):
                marked += [node[done : match.start(2)], span("reference", match[2], label=match[1] or "", lang="la")]
                done = match.end()
            node = node[done:]
        elif is_a(node, "sense"):
            _mark_latin_references(node["content"])
        if node:
            marked.append(node)
    nodes[:] = marked
