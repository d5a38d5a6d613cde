"""Expressions, written on their words in the manner of PARSEME's corpora.

Each has a number within its sentence. Its first word says `1:res publica:E17`, with the lemma, the entry's id and
perhaps a homograph number, and its other words say `1`. A word of several has them parted by commas.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from formats.corpora import link_fields
from formats.records import ExpressionRecord, LinkRecord, SentenceRecord, TokenRecord

_RESERVED = "|,:;= \t\n\r"
_LONGEST_HOMOGRAPH = 4


def from_marks(tokens: Sequence[TokenRecord]) -> list[ExpressionRecord]:
    """What does not come to two words and a lemma or id is no expression."""
    found: list[ExpressionRecord] = []
    opened: dict[str, ExpressionRecord] = {}
    for place, token in enumerate(tokens):
        for mark in dict.fromkeys(token.expression_marks.split(",")) if token.expression_marks else ():
            number, lemma, entry, homograph = (*map(link_fields.unescape, mark.split(":")), "", "", "")[:4]
            if lemma.strip() or entry:
                is_number = homograph.isdecimal() and len(homograph) <= _LONGEST_HOMOGRAPH
                link = LinkRecord(lemma.strip(), entry, homograph=int(homograph) if is_number else None)
                opened[number] = ExpressionRecord([], link)
                found.append(opened[number])
            if number in opened and token.is_word and place not in opened[number].words:
                opened[number].words.append(place)
    return [expression for expression in found if len(expression.words) > 1]


def with_marks(sentence: SentenceRecord) -> SentenceRecord:
    """The sentence as a writer needs it: each word says which of its expressions it is in."""
    if not (sentence.expressions or any(token.expression_marks for token in sentence.tokens)):
        return sentence
    marks: dict[int, list[str]] = defaultdict(list)
    for number, expression in enumerate(sorted(sentence.expressions, key=lambda each: sorted(each.words)), 1):
        (first, *others), link = sorted(expression.words), expression.link
        fields = [str(number), link.lemma, link.entry, "" if link.entry else str(link.homograph or "")]
        marks[first].append(":".join(link_fields.escape(field, _RESERVED) for field in fields).rstrip(":"))
        for place in others:
            marks[place].append(str(number))
    tokens = [replace(token, expression_marks=",".join(marks[place])) for place, token in enumerate(sentence.tokens)]
    return replace(sentence, tokens=tokens)
