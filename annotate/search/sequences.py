"""Tell whether the words that a search asks for next stand near enough, within the sentence."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from django.db.models import QuerySet

from annotate.models import Token
from annotate.models.texts import WORD_STATES
from annotate.search.query import Side, Step
from db.among import among


def sequences(firsts: Collection[int], steps: Sequence[tuple[Step, QuerySet[Token]]]) -> dict[int, list[int]]:
    """For each of `firsts` that begins a sequence, the nearest tokens that complete it. Each step has its matches."""
    sentences = set(Token.objects.filter(among("pk", firsts)).values_list("sentence", flat=True)) if firsts else ()
    if not (sentences and steps):
        return {}
    here, words = among("sentence", sentences), defaultdict(list)
    for sentence, pk in (
        Token.objects.filter(here, state__in=WORD_STATES).order_by("position").values_list("sentence", "pk")
    ):
        words[sentence].append(pk)
    matches = [(step, set(tokens.filter(here).values_list("pk", flat=True))) for step, tokens in steps]
    wanted = set(firsts)
    return {
        pk: [sentence[at] for at in path[1:]]
        for sentence in words.values()
        for place, pk in enumerate(sentence)
        if pk in wanted and (path := _completed(sentence, [place], matches))
    }


def _completed(sentence: list[int], path: list[int], steps: Sequence[tuple[Step, set[int]]]) -> list[int] | None:
    """Distance counts words from the last step's. No word serves twice."""
    if not steps:
        return path
    (step, matches), *rest = steps
    directions = {Side.AFTER: (1,), Side.BEFORE: (-1,), Side.EITHER: (1, -1)}[Side(step.side)]
    for at in (path[-1] + direction * distance for distance in range(1, step.within + 1) for direction in directions):
        is_match = 0 <= at < len(sentence) and at not in path and sentence[at] in matches
        if is_match and (whole := _completed(sentence, [*path, at], rest)):
            return whole
    return None
