"""PROIEL XML, as the PROIEL, TOROT and ISWOC treebanks have it. Each <source> is a document."""

from collections.abc import Iterator
from functools import lru_cache

from formats.corpora import link_fields
from formats.corpora.building import SentenceBuilder
from formats.corpora.linked import codes
from formats.corpora.linked.codes import Analysis, table
from formats.input import text_file, xml_file
from formats.input.inputs import Input
from formats.input.xml_file import Element
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, TokenRecord

_PARTS_OF_SPEECH = table(
    "A- ADJ; C- CCONJ; G- SCONJ; F- X; X- X; I- INTJ; N- PART; R- ADP; S- DET|PronType=Art; V- VERB; Nb NOUN; Ne PROPN;"
    "Df ADV; Du ADV|PronType=Int; Dq ADV|PronType=Rel; Ma NUM; Mo ADJ|NumType=Ord; Py DET;"
    "Pd PRON|PronType=Dem; Px PRON|PronType=Ind; Pi PRON|PronType=Int; Pr PRON|PronType=Rel; Pc PRON|PronType=Rcp;"
    "Pp PRON|PronType=Prs; Pk PRON|PronType=Prs|Reflex=Yes; Ps PRON|PronType=Prs|Poss=Yes;"
    "Pt PRON|PronType=Prs|Poss=Yes|Reflex=Yes"
)
_FIELDS = {
    "person": codes.PERSON,
    "number": codes.NUMBER,
    "tense": codes.TENSE | table("s Result; u Past", "Tense"),
    "mood": codes.MOOD | table("e Ind,Sub; f Imp,Ind; h Imp,Sub; t VerbForm=Fin", "Mood"),
    "voice": codes.VOICE,
    "gender": codes.GENDER | table("p Fem,Masc; o Masc,Neut; r Fem,Neut; q Fem,Masc,Neut", "Gender"),
    "case": codes.CASE | table("o Obl; c Dat,Gen; e Acc,Dat", "Case"),
    "degree": codes.DEGREE,
    "strength": table("w Weak; s Strong; t Strong,Weak", "Strength"),
}
"""In their usual order. A file's <morphology> gives its own."""


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    builder, fields = SentenceBuilder(file, report), tuple(_FIELDS)
    document: DocumentRecord | None = None
    in_header = False
    for element in xml_file.elements(file, report, {"morphology", "title", "sentence"}, starts={"source", "div"}):
        if element.tag == "morphology":
            fields = tuple(field.get("tag", "") for field in element)
        elif element.tag == "source":
            document, in_header = DocumentRecord(element.get("id") or file.title, "proiel"), True
        elif element.tag == "title" and document and in_header:
            document.title = xml_file.text_of(element) or document.title
        elif document:
            if in_header:
                builder.document(document)
            in_header = False
            if element.tag == "sentence":  # A division's title only repeats the references.
                _write_sentence(element, fields, builder)
            yield from builder.take()


def _write_sentence(sentence: Element, fields: tuple[str, ...], builder: SentenceBuilder) -> None:
    """A token with no form is a node of the tree, such as a subject that is left unsaid."""
    tokens = [token for token in sentence.iter("token") if text_file.clean(token.get("form", ""))]
    builder.reference = text_file.clean(tokens[0].get("citation-part", "")) if tokens else ""
    builder.write_unlinked(sentence.get("presentation-before", ""))
    for token in tokens:
        builder.line = xml_file.line_of(token)
        analysis = _analysis(token.get("part-of-speech", ""), token.get("morphology", ""), fields)
        links = link_fields.numbered_lemma(text_file.clean(token.get("lemma", "")), *analysis)
        builder.write_unlinked(token.get("presentation-before", ""))
        builder.add(TokenRecord(text_file.clean(token.get("form", "")), "", links=links))
        builder.write_unlinked(token.get("presentation-after", ""))
    builder.write_unlinked(sentence.get("presentation-after", ""))
    builder.finish()


@lru_cache(maxsize=8192)
def _analysis(pos: str, morphology: str, fields: tuple[str, ...]) -> Analysis:
    tables = [_FIELDS.get(field, {}) for field in fields]
    return Analysis.of([_PARTS_OF_SPEECH.get(pos, pos), *codes.by_place(morphology, tables)])
