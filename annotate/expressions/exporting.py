"""Stored expressions as the records that the writers of `formats` take."""

from collections.abc import Collection, Mapping

from annotate.expressions.finding import words_of
from annotate.expressions.models import Expression
from annotate.models import Document
from formats.records import ExpressionRecord, LinkRecord
from lexicon.selectors import surviving_entries


class TextExpressions:
    def __init__(self, document: Document) -> None:
        expressions = Expression.objects.filter(document=document)
        entry_of = dict(expressions.order_by("pk").values_list("pk", "entry"))
        entries, words = (surviving_entries(set(entry_of.values())), words_of(expressions)) if entry_of else ({}, {})
        self._by_first_word: dict[int, list[tuple[list[int], LinkRecord]]] = {}
        for pk, own in sorted(words.items()):
            if entry := entries.get(entry_of[pk]):
                link = LinkRecord(entry.headword, entry.source_id, homograph=entry.homograph)
                self._by_first_word.setdefault(own[0].token, []).append(([word.token for word in own], link))

    def among(self, tokens: Collection[int]) -> list[ExpressionRecord]:
        """`tokens` are a sentence's, in order. Words that have since come to be in another sentence are left out."""
        places: Mapping[int, int] = {pk: place for place, pk in enumerate(tokens)} if self._by_first_word else {}
        found = (
            ExpressionRecord([places[word] for word in words if word in places], link)
            for first in places
            for words, link in self._by_first_word.get(first, ())
        )
        return [expression for expression in found if len(expression.words) > 1]
