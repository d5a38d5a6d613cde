"""Write a dictionary as TEI Lex-0."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import IO

from formats.dictionaries.tei import ids
from formats.dictionaries.tei.dictionary_reader import APPLICATION
from formats.input.xml_file import attribute, escape
from formats.records import EntryRecord, SenseRecord

_OPENING = f"""<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="{ids.NAMESPACE}" type="lex-0">
<teiHeader>
  <fileDesc>
    <titleStmt><title>Dictionary</title></titleStmt>
    <publicationStmt><publisher/><availability status="unknown"><p/></availability></publicationStmt>
  </fileDesc>
  <encodingDesc>
    <appInfo><application ident="{APPLICATION}" version="1"><label>{APPLICATION}</label></application></appInfo>
  </encodingDesc>
  <profileDesc><langUsage><language ident="und" role="objectLanguage"/></langUsage></profileDesc>
</teiHeader>
<text><body>
"""
_DEEPEST_SUBENTRY = 20


def write(entries: Iterable[EntryRecord], stream: IO[bytes]) -> None:
    """A subentry that follows its main entry is nested in it; any other points to it."""
    stream.write(_OPENING.encode())
    open_ids: list[str] = []
    for number, entry in enumerate(entries, 1):
        lines = []
        while open_ids and (not entry.parent or open_ids[-1] != entry.parent or len(open_ids) > _DEEPEST_SUBENTRY):
            open_ids.pop()
            lines.append("  " * len(open_ids) + "</entry>")
        xml_id = ids.encode(entry.id) if entry.id else ids.for_entry_without_id(number)
        lines += ("  " * len(open_ids) + line for line in _entry(entry, xml_id, is_nested=bool(open_ids)))
        open_ids.append(entry.id)
        stream.write(("\n".join(lines) + "\n").encode())
    stream.write(b"</entry>\n" * len(open_ids) + b"</body></text>\n</TEI>\n")


def _grammar(**values: str) -> str:
    grams = "".join(f'<gram type="{kind}">{escape(value)}</gram>' for kind, value in values.items() if value)
    return f"<gramGrp>{grams}</gramGrp>" if grams else ""


def _entry(entry: EntryRecord, xml_id: str, is_nested: bool) -> Iterator[str]:
    language = attribute("xml:lang", entry.source.get("language") or "und")
    kind = "relatedEntry" if entry.parent else "mainEntry"
    yield f'<entry xml:id="{xml_id}"{language} type="{kind}"{attribute("n", entry.homograph)}>'
    yield f'  <form type="lemma"><orth>{escape(entry.headword)}</orth></form>'
    for form in entry.forms:
        tags = _grammar(inflectionType=form.tags)
        yield f"  <form{attribute('type', form.kind)}><orth>{escape(form.form)}</orth>{tags}</form>"
    if grammar := _grammar(pos=entry.pos, root=entry.root):
        yield f"  {grammar}"
    if entry.parent and not is_nested:
        yield f'  <xr type="related" subtype="mainEntry"><ref type="entry" target="#{ids.encode(entry.parent)}"/></xr>'
    numbers, used = count(1), set[str]()
    language = attribute("xml:lang", entry.source.get("gloss_language"))

    def senses(siblings: list[SenseRecord], indent: str) -> Iterator[str]:
        for sense in siblings:
            sense_id = ids.encode_sense(xml_id, "" if sense.id in used else sense.id, next(numbers))
            used.add(sense.id)
            yield f'{indent}<sense xml:id="{sense_id}"{attribute("n", sense.label)}>'
            if sense.gloss:
                yield f"{indent}  <gloss{language}>{escape(sense.gloss)}</gloss>"
            if sense.definition:
                yield f"{indent}  <def{language}>{escape(sense.definition)}</def>"
            for example in sense.examples:
                yield f'{indent}  <cit type="example"><quote>{escape(example)}</quote></cit>'
            yield from senses(sense.senses, indent + "  ")
            yield f"{indent}</sense>"

    yield from senses(entry.senses, "  ")
