"""An invented language: verbs with a circumfix, a syncretic pair of cells and an ablaut class, and nouns."""

import random

import pytest

from models_engine.common.tables import Inflection


def verb(stem):
    past = stem[:-3] + "ang" if stem.endswith("ing") else stem + "te"
    forms = {"INF": stem + "en", "PRS;1": stem + "e", "PRS;2": stem + "st", "PRS;PL": stem + "en", "PST": past}
    forms["PTCP"] = f"ge{stem}t"
    return [Inflection(stem + "en", form, f"V;{tags}") for tags, form in forms.items()]


def noun(stem):
    return [Inflection(stem + "o", stem + "o", "N;SG"), Inflection(stem + "o", stem + "ir", "N;PL")]


def stems(count, seed):
    pick = random.Random(seed).choice
    return [
        pick("bdfklmpr") + pick("aiou") + pick("bdfklmpr") + pick(["ing", "al", "uk", "om", "ap"]) for _ in range(count)
    ]


@pytest.fixture(scope="session")
def tables():
    return [row for stem in stems(90, 0) for row in verb(stem)] + [row for stem in stems(30, 1) for row in noun(stem)]


@pytest.fixture(scope="session")
def new_tables(tables):
    known = {row.lemma for row in tables}
    return [row for stem in stems(15, 2) for row in verb(stem) if row.lemma not in known]
