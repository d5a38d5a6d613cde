"""Number an entry's senses, and rank them for a word from the words around it."""

from collections import defaultdict
from collections.abc import Sequence

from annotate.models import Link, Token
from annotate.models.texts import TRUSTED, WORD_STATES
from lexicon.content import SenseContent
from lexicon.models import Entry
from models_engine.linking.senses import Context, SenseRanker

_EXAMPLES_READ = 400


class NumberedSense(SenseContent):
    number: str
    """The dictionary's own label, or else its place: "2.1"."""


def numbered(senses: Sequence[SenseContent]) -> list[NumberedSense]:
    path: list[int] = []
    found: list[NumberedSense] = []
    for sense in senses:
        path = [*path, 0][: sense["depth"] + 1]
        path[-1] += 1
        found.append({**sense, "number": sense["label"] or ".".join(map(str, path))})
    return found


def rank_senses(entry: Entry, token: Token) -> list[tuple[int, float]]:
    """Each sense with its chance, best first. Nothing, until some other word has been linked to a sense."""
    links = Link.objects.filter(sense__entry=entry, token__origin__in=TRUSTED).exclude(token=token).order_by("-pk")
    examples = list(links.values_list("token", "token__sentence", "sense")[:_EXAMPLES_READ])
    if not examples:
        return []
    sentences = {token.sentence_id, *(sentence for _, sentence, _ in examples)}
    contexts = _contexts(sentences, {token.pk, *(pk for pk, _, _ in examples)})
    if token.pk not in contexts:
        return []
    ranker = SenseRanker(list(entry.senses.values_list("pk", flat=True)))
    return ranker.fit([(contexts[pk], sense) for pk, _, sense in examples if sense]).rank(contexts[token.pk])


def _contexts(sentences: set[int], tokens: set[int]) -> dict[int, Context]:
    """A linked neighbour stands for its entry, so that its other forms count too."""
    rows = Token.objects.filter(sentence__in=sentences, state__in=WORD_STATES).order_by("position")
    words: dict[int, dict[int, tuple[str, ...]]] = defaultdict(dict)
    for sentence, pk, key, entry in rows.values_list("sentence", "pk", "form__key", "links__entry"):
        words[sentence][pk] = (key, f"#{entry}") if entry else (key,)
    contexts = {}
    for by_token in words.values():
        ids, traits = list(by_token), list(by_token.values())
        for at, pk in enumerate(ids):
            if pk in tokens:
                contexts[pk] = Context(form=traits[at][0], before=traits[:at], after=traits[at + 1 :])
    return contexts
