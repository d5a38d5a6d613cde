"""Write a dictionary as TEI Lex-0, with the structure of its articles.

Lex-0 allows no loose text in an entry or a sense. So what a printed lexicon says before its first sense goes in a
`dictScrap`, and the running text of a sense in its `def`.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, count, groupby, islice
from typing import IO

from formats.dictionaries import senses
from formats.dictionaries.article import Article, Kind, Node, Span, is_a, lead, senses_in, text_of
from formats.dictionaries.meanings import definition_in
from formats.dictionaries.records import EntryRecord, SenseRecord
from formats.dictionaries.tei import ids
from formats.dictionaries.tei.header import APPLICATION, RUNNING_TEXT, UNTITLED, language_tag
from formats.input.xml_file import attribute, escape

_DEEPEST_SUBENTRY = 20
_TAGS: dict[Kind, str] = {
    "gloss": 'gloss type="other"',
    "quote": "quote",
    "citation": "bibl",
    "reference": 'ref type="entry"',
    "note": "note",
    "field": 'note type="field"',
    "sense": 'note type="sense"',
    "italic": 'hi rend="italic"',
    "bold": 'hi rend="bold"',
    "raised": 'hi rend="sup"',
    "lowered": 'hi rend="sub"',
}
"""Any other kind is a `seg` of that type, which Lex-0 allows wherever it allows text."""
_GENDERS = {"Masc": "masculine", "Fem": "feminine", "Neut": "neuter", "Com": "common"}


def write(entries: Iterable[EntryRecord], stream: IO[bytes]) -> None:
    """A subentry that follows its main entry is nested in it; any other points to it."""
    entries = iter(entries)
    first = list(islice(entries, 1))
    stream.write(_opening(first[0] if first else EntryRecord("")).encode())
    open_ids: list[str] = []
    for number, entry in enumerate(chain(first, entries), 1):
        lines = []
        while open_ids and (not entry.parent or open_ids[-1] != entry.parent or len(open_ids) > _DEEPEST_SUBENTRY):
            open_ids.pop()
            lines.append("  " * len(open_ids) + "</entry>")
        xml_id = ids.encode(entry.id) if entry.id else ids.for_entry_without_id(number)
        lines += ("  " * len(open_ids) + line for line in _Entry(entry, xml_id).lines(is_nested=bool(open_ids)))
        open_ids.append(entry.id)
        stream.write(("\n".join(lines) + "\n").encode())
    stream.write(b"</entry>\n" * len(open_ids) + b"<p/>" * (not first) + b"</body></text>\n</TEI>\n")


def _opening(entry: EntryRecord) -> str:
    about = entry.about
    author = f"<author>{escape(about.credit)}</author>" if about.credit else ""
    status = "restricted" if about.is_restricted else "unknown"
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="{ids.NAMESPACE}" type="lex-0">
<teiHeader>
  <fileDesc>
    <titleStmt><title>{escape(about.title or UNTITLED)}</title>{author}</titleStmt>
    <publicationStmt>
      <publisher/><availability status="{status}"><p>{escape(about.licence)}</p></availability>
    </publicationStmt>
  </fileDesc>
  <encodingDesc><p n="{APPLICATION}">Exported from {APPLICATION}.</p></encodingDesc>
  <profileDesc>
    <langUsage><language ident="{_language(entry, "language")}" role="objectLanguage"/></langUsage>
  </profileDesc>
</teiHeader>
<text><body>
"""


def _language(entry: EntryRecord, key: str) -> str:
    return language_tag(entry.source.get(key) or "") or "und"


def _grammar(**values: str) -> str:
    grams = "".join(f'<gram type="{kind}">{escape(value)}</gram>' for kind, value in values.items() if value)
    return f"<gramGrp>{grams}</gramGrp>" if grams else ""


def _kind_apart(node: Node) -> str:
    return node["kind"] if not isinstance(node, str) and node["kind"] in ("sense", "etymology") else ""


def _has_shape(nodes: Article, records: list[SenseRecord]) -> bool:
    spans = senses_in(nodes)
    return len(spans) == len(records) and all(
        _has_shape(s["content"], r.senses) for s, r in zip(spans, records, strict=True)
    )


class _Entry:
    def __init__(self, entry: EntryRecord, xml_id: str) -> None:
        self._entry, self._xml_id = entry, xml_id
        self._language = attribute("xml:lang", _language(entry, "gloss_language"))
        self._numbers, self._used_ids = count(1), set[str]()

    def lines(self, *, is_nested: bool) -> Iterator[str]:
        entry = self._entry
        kind = "relatedEntry" if entry.parent else "mainEntry"
        language = _language(entry, "language")
        yield f'<entry xml:id="{self._xml_id}" xml:lang="{language}" type="{kind}"{attribute("n", entry.homograph)}>'
        yield f'  <form type="lemma"><orth>{escape(entry.headword)}</orth></form>'
        for form in entry.forms:
            tags = _grammar(inflectionType=form.tags)
            yield f"  <form{attribute('type', form.kind)}><orth>{escape(form.form)}</orth>{tags}</form>"
        gender = ", ".join(word for tag, word in _GENDERS.items() if tag in entry.tags)
        if grammar := _grammar(pos=entry.pos, gender=gender, root=entry.root):
            yield f"  {grammar}"
        if entry.short_gloss:
            yield f'  <note type="shortGloss">{escape(entry.short_gloss)}</note>'
        if entry.parent and not is_nested:
            target = ids.encode(entry.parent)
            yield f'  <xr type="related" subtype="mainEntry"><ref type="entry" target="#{target}"/></xr>'
        article, others = senses.article_of(entry), entry.other_articles
        if not _has_shape(article, entry.senses):
            article, others = senses.as_spans(entry.senses), [(entry.about, article), *others]
        yield from self._outside_senses(article)
        for about, other in others:
            yield f"  <dictScrap{attribute('n', about.title or UNTITLED)}>{self._inline(other)}</dictScrap>"

    def _outside_senses(self, article: Article) -> Iterator[str]:
        records = iter(self._entry.senses)
        for kind, run in groupby(article, _kind_apart):
            nodes = list(run)
            if kind == "sense":
                yield from (line for node in senses_in(nodes) for line in self._sense(node, next(records), "  "))
            elif kind == "etymology":
                yield f"  <etym>{self._inline(n for e in nodes if not isinstance(e, str) for n in e['content'])}</etym>"
            elif text_of(nodes):
                yield f"  <dictScrap>{self._inline(nodes)}</dictScrap>"

    def _sense(self, node: Span, sense: SenseRecord, indent: str) -> Iterator[str]:
        name = ids.encode_sense(self._xml_id, "" if sense.id in self._used_ids else sense.id, next(self._numbers))
        self._used_ids.add(sense.id)
        yield f'{indent}<sense xml:id="{name}"{attribute("n", sense.label)}>'
        own = lead(node["content"])
        yield from (f"{indent}  {line}" for line in self._meaning(own, sense) if line)
        records = iter(sense.senses)
        for is_sense, run in groupby(node["content"][len(own) :], lambda each: is_a(each, "sense")):
            if is_sense:
                yield from (line for each in senses_in(run) for line in self._sense(each, next(records), indent + "  "))
            elif (rest := self._inline(run)).strip():
                yield f"{indent}  <seg>{rest}</seg>"
        yield f"{indent}</sense>"

    def _meaning(self, nodes: Article, sense: SenseRecord) -> Iterator[str]:
        """The gloss, definition and examples, and whatever the article has besides."""
        is_marked_up = nodes != senses.plain_content(sense) and not sense.examples
        is_prose = is_marked_up and bool(sense.definition) and definition_in(nodes) == sense.definition
        repeats = is_prose or senses.gloss_opens_definition(sense)
        if sense.gloss:
            yield f"<gloss{attribute('type', 'short' * repeats)}{self._language}>{escape(sense.gloss)}</gloss>"
        if is_prose:
            yield f'<def ana="{RUNNING_TEXT}"{self._language}>{self._inline(nodes).strip()}</def>'
            return
        if sense.definition:
            yield f"<def{self._language}>{escape(sense.definition)}</def>"
        examples = {
            text_of(each["content"][:1]): each
            for each in nodes
            if not isinstance(each, str) and each["kind"] == "example"
        }
        written = []
        for example in sense.examples:
            written.append(found := examples.get(example))
            beside = self._beside(found["content"][1:]) if found else ""
            yield f'<cit type="example"><quote>{escape(example)}</quote>{beside}</cit>'
        said = _parts(f"{sense.gloss};{sense.definition}")
        rest = [
            n
            for n in nodes
            if n not in written and not (is_a(n, "gloss", "definition") and _parts(text_of([n])) <= said)
        ]
        if any(map(str.isalnum, text_of(rest))):
            yield f"<seg>{self._inline(rest).lstrip(' ;,·')}</seg>"

    def _beside(self, nodes: Article) -> str:
        """What follows an example's words."""
        parts = []
        for node in nodes:
            if not isinstance(node, str) and node["kind"] == "translation":
                language = attribute("xml:lang", language_tag(node.get("lang", ""))) or self._language
                parts.append(f'<cit type="translation"{language}><quote>{self._inline(node["content"])}</quote></cit>')
            elif text_of([node]):
                parts.append(f"<seg>{self._inline([node])}</seg>")
        return "".join(parts)

    def _inline(self, nodes: Iterable[Node]) -> str:
        return "".join(escape(node) if isinstance(node, str) else self._element(node) for node in nodes)

    def _element(self, node: Span) -> str:
        kind, target = node["kind"], node.get("target", "")
        tag = _TAGS.get(kind, f'seg type="{kind}"')
        attributes = attribute("n", target if kind == "citation" else node.get("label"))
        attributes += attribute("xml:lang", language_tag(node.get("lang", ""))) or self._language * (kind == "gloss")
        attributes += attribute("target", f"#{ids.encode(target)}") if kind == "reference" and target else ""
        content = self._inline(node["content"])
        # Neither of these may hold all that a `seg` may.
        if kind in ("gloss", "citation") and any(is_a(each, "citation", "gloss") for each in node["content"]):
            content = f"<seg>{content}</seg>"
        return f"<{tag}{attributes}>{content}</{tag.partition(' ')[0]}>"


def _parts(meanings: str) -> set[str]:
    return {part.strip(" ,:.") for part in meanings.split(";")}
