"""Reinflection (Nicolai 2017, chapter 7): find the form's lemma, then inflect that.

The thesis takes the one best lemma and ignores the source's tags. Here each likely lemma votes for its forms; the
source's tags are used when given, and otherwise the wanted tags say what kind of word it is.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from models_engine.common.tags import tag_parts
from models_engine.inflection.analyzer import Analyzer
from models_engine.inflection.hypotheses import Query
from models_engine.inflection.inflector import Form

_LEAST_SHARE = 0.1
"""Of the best lemma's probability; less likely lemmas are not inflected."""
_FORMS_OF_A_LEMMA = 3


class Reinflection(NamedTuple):
    form: str
    wanted_tags: str
    own_tags: str = ""


def reinflect(analyzer: Analyzer, requests: Iterable[Reinflection], n: int = 1) -> list[list[Form]]:
    """From one to `n` forms for each request, best first. Wholly unknown tags give the form itself, with `p` 0."""
    requests, inflector = list(requests), analyzer.inflector
    tables = inflector.tables
    queries = [
        Query(form, own if tag_parts(own) & tables.parts else "", tables.lexical(wanted))
        for form, wanted, own in requests
    ]
    likely = [
        {lemma: p for lemma, p in lemmas.items() if p >= _LEAST_SHARE * max(lemmas.values())}
        for lemmas in analyzer.lemmas(queries)
    ]
    cells = [(lemma, request.wanted_tags) for request, lemmas in zip(requests, likely, strict=True) for lemma in lemmas]
    forms = dict(zip(cells, inflector.predict(cells, max(n, _FORMS_OF_A_LEMMA)), strict=True))
    results = []
    for (form, wanted, own), lemmas in zip(requests, likely, strict=True):
        votes: defaultdict[str, float] = defaultdict(float)
        for lemma, p in lemmas.items():
            for candidate in forms[lemma, wanted]:
                votes[candidate.form] += p * candidate.p
        if own and tag_parts(own) == tag_parts(wanted):
            results.append([Form(form, 1.0)])
        elif not form or not any(votes.values()):
            results.append([Form(form, 0.0)])
        else:
            results.append([Form(*vote) for vote in sorted(votes.items(), key=lambda vote: -vote[1])[:n]])
    return results
