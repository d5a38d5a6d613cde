"""The Perseus treebanks of Greek and Latin, and those made with Arethusa."""

import re
from collections.abc import Iterator

from formats.corpora import building, link_fields, words
from formats.corpora.linked import codes
from formats.input import text_file, xml_file
from formats.input.inputs import Input
from formats.input.xml_file import Element
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord, TokenRecord

_UNWRITTEN = re.compile(r"\[\d+\]")
_NO_LEMMA = re.compile(r"(?:other|unknown|undefined|punc)\d?|-+|\?+")


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    document = DocumentRecord(file.title, "perseus")
    yield document
    for sentence in xml_file.elements(file, report, {"sentence"}):
        if urn := re.search(r"urn:cts:\S+", sentence.get("document_id", "")):
            document.source.setdefault("urn", urn[0])
        if tokens := _tokens(sentence, file):
            yield SentenceRecord(tokens, text_file.clean(sentence.get("subdoc") or sentence.get("id", "")))


def _tokens(sentence: Element, file: Input) -> list[TokenRecord]:
    """A word that is cut in two has a hyphen at the cut: virum -que, κ- ἀγώ."""
    tokens: list[TokenRecord] = []
    for word in sentence.iter("word"):
        form = text_file.clean(word.get("form", ""))
        # These stand for words that the author left unsaid.
        if not form or word.get("artificial") or word.get("insertion_id") or _UNWRITTEN.fullmatch(form):
            continue
        words.check_length(form, file, xml_file.line_of(word))
        if not words.has_letter(form):
            tokens.append(TokenRecord(form, is_word=False))
            continue
        if form.startswith("-") and tokens and tokens[-1].is_word:
            tokens[-1].after = ""
        lemma, analysis = text_file.clean(word.get("lemma", "")), codes.perseus(word.get("postag", ""))
        links = [] if _NO_LEMMA.fullmatch(lemma) else link_fields.numbered_lemma(lemma, *analysis)
        tokens.append(TokenRecord(form.strip("-"), "" if form.endswith("-") else " ", links=links))
    building.set_spacing(tokens)
    return tokens
