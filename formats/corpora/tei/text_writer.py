"""Write texts as TEI: one document as <TEI>, several as a <teiCorpus>."""

import re
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import IO

from formats.corpora import expressions, words
from formats.corpora.tei import markup, relinking
from formats.dictionaries.tei import ids
from formats.input import xml_file
from formats.input.xml_file import attribute, escape
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def write(records: Iterable[CorpusRecord], stream: IO[bytes]) -> None:
    """Only the end tells whether there is one root or several, so the body waits on disk."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n") as body:
        roots, prolog = _write_body(records, body)
        body.seek(0)
        if roots == 1:
            stream.write(_in_utf8(prolog).encode())
        else:
            stream.write(f'{_DECLARATION}<teiCorpus xmlns="{ids.NAMESPACE}">\n{_header("Texts")}\n'.encode())
        keeps_doctype = roots == 1 and "<!DOCTYPE" in prolog
        while lines := "".join(body.readlines(2**16)):
            stream.write((lines if keeps_doctype else xml_file.with_entities_as_text(lines)).encode())
        if roots != 1:
            stream.write(b"</teiCorpus>\n")


def _write_body(records: Iterable[CorpusRecord], body: IO[str]) -> tuple[int, str]:
    """Returns the number of root elements, and the prolog of the last."""
    roots, prolog, closing = 0, "", ""
    corpora: list[str] = []
    marked = (expressions.with_marks(each) if isinstance(each, SentenceRecord) else each for each in records)
    for record in _in_their_own_sentences(marked):
        if isinstance(record, SentenceRecord):
            body.write(relinking.relinked(record) if "tei" in record.source else _sentence(record))
            continue
        body.write(closing)
        is_given_back = "prolog" in record.source
        wanted = record.source["corpora"] if is_given_back else []
        while corpora != wanted[: len(corpora)]:
            body.write(_end_tag(corpora.pop()))
        roots += not corpora
        body.write("".join(wanted[len(corpora) :]))
        corpora = list(wanted)
        prolog = record.source["prolog"] if is_given_back else _DECLARATION
        closing = "" if is_given_back else "</ab></body></text>\n</TEI>\n"
        if not is_given_back:
            body.write(_opening(record))
    body.write(closing + "".join(map(_end_tag, reversed(corpora))))
    return roots, prolog


def _in_their_own_sentences(records: Iterable[CorpusRecord]) -> Iterator[CorpusRecord]:
    """The words of a sentence that was split off or added go back to the markup of the one before."""
    held: SentenceRecord | None = None
    for record in records:
        if held and isinstance(record, SentenceRecord) and "tei" not in record.source:
            held = replace(held, tokens=held.tokens + record.tokens)
            continue
        if held:
            yield held
        held = record if isinstance(record, SentenceRecord) and "tei" in record.source else None
        if not held:
            yield record
    if held:
        yield held


def _in_utf8(prolog: str) -> str:
    return re.sub(
        r"""\A(<\?xml[^>]*?encoding\s*=\s*["'])(?!(?i:utf-8)["'])[^"']*""",
        r"\1UTF-8",
        prolog.lstrip() if prolog.lstrip().startswith("<?xml ") else prolog,
    )


def _end_tag(opening: str) -> str:
    start_tag = next(item[0] for item in markup.ITEM.finditer(opening) if item.lastgroup == "tag")
    return f"\n</{markup.qualified_name(start_tag)}>\n"


def _header(title: str) -> str:
    return (
        f"<teiHeader><fileDesc><titleStmt><title>{escape(title)}</title></titleStmt>"
        "<publicationStmt><p>Exported from Headword.</p></publicationStmt>"
        f"<sourceDesc><p>Each lemmaRef points into the project's dictionary, exported as {ids.DICTIONARY_FILE}.</p>"
        "</sourceDesc></fileDesc></teiHeader>"
    )


def _opening(document: DocumentRecord) -> str:
    return f'<TEI xmlns="{ids.NAMESPACE}">\n{_header(document.title)}\n<text><body><ab>\n'


def _sentence(sentence: SentenceRecord) -> str:
    parts = []
    for token, following in zip(sentence.tokens, [*sentence.tokens[1:], None], strict=False):
        if token.is_word:
            join = "right" if following and following.is_word and not token.after else ""
            tag = markup.with_attributes("<w>", markup.link_attributes(token, {}) | {"join": join})
            parts.append(f"{tag}{escape(token.form)}{markup.inner_words(token, 'w')}</w>")
        else:
            parts.append(f"<pc>{escape(token.form)}</pc>")
        parts.append(words.written_gap(token.after) if following else "")
    notice = "\n".join(sentence.source.get("notice", ()))
    note = f'<note type="notice">{escape(notice)}</note>\n' if notice else ""
    return f"<s{attribute('n', sentence.reference)}>{''.join(parts)}</s>\n{note}" if parts else ""
