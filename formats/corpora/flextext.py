"""FLEx interlinear texts. Each morpheme with a citation form is a link, so a word may have several."""

from collections.abc import Iterator

from formats.corpora import building, words
from formats.dictionaries import senses
from formats.input import xml_file
from formats.input.inputs import Input
from formats.input.xml_file import Element, line_of, text_of
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, SentenceRecord, TokenRecord


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    title, opened, texts = "", False, 0
    for element in xml_file.elements(file, report, {"item", "phrases"}, starts={"interlinear-text"}):
        if element.tag == "interlinear-text":
            title, opened, texts = "", False, texts + 1
        elif element.tag == "item":
            title = title or (text_of(element) if element.get("type") == "title" else "")
        else:
            if not opened:
                yield DocumentRecord(title or (file.title if texts < 2 else f"{file.title} ({texts})"), "flextext")
                opened = True
            # Some versions of FLEx call a phrase `word`.
            for phrase in element:
                if tokens := _tokens(phrase, file, report):
                    yield SentenceRecord(tokens, _item(phrase, "segnum"), translations=_translations(phrase))


def _translations(phrase: Element) -> dict[str, str]:
    items = (item for item in phrase.iterfind("item") if item.get("type") == "gls")
    return {item.get("lang", ""): text for item in items if (text := text_of(item))}


def _item(parent: Element, kind: str) -> str:
    return next((text for item in parent.iterfind("item") if item.get("type") == kind and (text := text_of(item))), "")


def _tokens(phrase: Element, file: Input, report: Report) -> list[TokenRecord]:
    tokens = []
    for word in phrase.iterfind("words/word"):
        morphs = word.findall("morphemes/morph")
        if sign := _item(word, "punct"):
            tokens.append(TokenRecord(sign, is_word=False))
        elif form := _item(word, "txt") or "".join(_item(morph, "txt").strip("-=") for morph in morphs):
            tokens.append(TokenRecord(form, links=_links(form, morphs)))
        else:
            report.skip(file.name, line_of(word), "The word has no text.")
    if not tokens:
        text = _item(phrase, "txt")
        tokens = [
            TokenRecord(text[start:end], is_word=is_word)
            for start, end, is_word in words.Tokeniser(report.options, text, report.questions).spans(text)
        ]
    for token in tokens:
        words.check_length(token.form, file, line_of(phrase))
    building.set_spacing(tokens)
    return tokens


def _links(form: str, morphs: list[Element]) -> list[LinkRecord]:
    spellings = [_item(morph, "txt").strip("-=") for morph in morphs]
    links = []
    for place, morph in enumerate(morphs):
        if lemma := _item(morph, "cf"):
            link = LinkRecord(lemma, homograph=senses.homograph_number(_item(morph, "hn")), pos=_item(morph, "msa"))
            if morph.get("type", "").endswith(("root", "stem")) and "".join(spellings) == form and len(morphs) > 1:
                link.prefix, link.suffix = "".join(spellings[:place]), "".join(spellings[place + 1 :])
                link.stem = spellings[place]
            links.append(link)
    return links
