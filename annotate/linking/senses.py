"""Rank the senses of one entry for some of its words, by a model fitted now to that entry's latest links."""

from collections import defaultdict
from collections.abc import Collection

from annotate.learning.labels import sense_of
from annotate.models import Link, Token
from annotate.models.texts import TRUSTED, WORD_STATES
from db.among import among
from lexicon.models import Entry
from models_engine.linking.data import Label, Lexeme, Word

_EXAMPLES_READ = 400


def ranked_senses(entry: Entry, tokens: Collection[int]) -> dict[int, list[tuple[int, float]]]:
    """By token, each sense with its probability, best first. With no links to learn from, the glosses decide."""
    from models_engine.linking.sense_model import SenseModel  # It brings in Numba.

    senses = tuple(map(sense_of, entry.senses.all()))
    if not (senses and tokens):
        return {}
    links = Link.objects.filter(sense__entry=entry, token__origin__in=TRUSTED).exclude(among("token", tokens))
    examples = dict(links.order_by("-pk").values_list("token", "sense")[:_EXAMPLES_READ])
    labels = {pk: Label(str(entry.pk), entry.headword, sense=str(examples.get(pk, ""))) for pk in (*examples, *tokens)}
    sentences, dictionary = _sentences(labels)
    dictionary[entry.pk] = Lexeme(str(entry.pk), entry.headword, senses=senses)
    taught = [list(words.values()) for words in sentences if not examples.keys().isdisjoint(words)]
    model = SenseModel(entry.dictionary.folding).fit(taught, list(dictionary.values()))
    wanted = set(tokens)
    asked = [words for words in sentences if not wanted.isdisjoint(words)]
    numbers = {pk: number for number, pk in enumerate(pk for words in asked for pk in words) if pk in wanted}
    questions = [(number, labels[pk]) for pk, number in numbers.items()]
    ranked = model.rank_for([list(words.values()) for words in asked], questions) if questions else []
    return {pk: [(int(sense), p) for sense, p in own] for pk, own in zip(numbers, ranked, strict=True)}


def _sentences(labels: dict[int, Label]) -> tuple[list[dict[int, Word]], dict[int, Lexeme]]:
    """The sentences of these tokens, each by token, and the entries that their other words are linked to."""
    own = Token.objects.filter(among("pk", labels)).values("sentence")
    words = Token.objects.filter(sentence__in=own, state__in=WORD_STATES).order_by("position", "links__position")
    columns = ("sentence", "pk", "form__text", "links__entry", "links__entry__headword", "links__entry__gloss")
    sentences: dict[int, dict[int, Word]] = defaultdict(dict)
    dictionary = {}
    for sentence, pk, form, entry, headword, gloss in words.values_list(*columns):
        sentences[sentence][pk] = Word(form, labels.get(pk) or (Label(str(entry), headword) if entry else None))
        if entry and entry not in dictionary:
            dictionary[entry] = Lexeme(str(entry), headword, gloss=gloss)
    return list(sentences.values()), dictionary
