"""The short way for linking open words stores, and answers, exactly what the general way does."""

import uuid
from collections import Counter

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from annotate.api import actions
from annotate.models import Action, Change, Document, Form, Link, Token
from jobs.models import Job

ODD_VALUES = [None, "", " a", "7", 0, True, 1.0, 2**63, [], [[]], {}, "x" * 2001, "a\0", "skip"]
FIELDS = ["key", "tab", "tokens", "entry", "sense", "pos", "stem", "also", "suggested", "replaces", "preview", "other"]


def stored(before):
    """All that an action may touch. PostgreSQL gives no id back on a rollback, so new ones count from 0."""
    new = {
        pk: -n for n, pk in enumerate(Action.objects.filter(pk__gt=before).order_by("pk").values_list("pk", flat=True))
    }

    def plain(value):
        if isinstance(value, dict):
            return {k: new.get(v, v) if k == "action" else plain(v) for k, v in value.items() if k != "id"}
        return value

    tables = [
        Action.objects.values("author", "key", "tab", "kind", "summary", "words", "accepted", "result", "undoes"),
        Change.objects.values("action", "subject", "subject_id", "before", "after"),
        Token.objects.values("state", "origin", "author", "action"),
        *(model.objects.values() for model in (Link, Form, Document)),
        Job.objects.values("kind", "scope", "state"),
    ]
    return [list(map(plain, rows.order_by("pk"))) for rows in tables]


@pytest.fixture
def requests(latin, syriac):
    """Requests that are mostly sound, in a project with every kind of word and entry that would make one unsound."""
    anna, manager = latin.client("anna", "annotator"), latin.client("manager")
    used = str(uuid.uuid4())
    latin.undo(anna, latin.link(anna, "amat", "amo", key=used))
    latin.link(manager, "Rex", "rex")
    latin.act(manager, "assign", document=latin.document.pk, first="1:4", people=["anna", "manager"], blind=True)
    gone = [latin.entry(headword).pk for headword in ("sum", "et")]
    latin.act(manager, "merge_entries", entry=gone[0], into=latin.entry("rex").pk)
    latin.act(manager, "remove_entry", entry=gone[1])
    binned = latin.add_text(["Rex amat"], "Alia")
    latin.act(manager, "delete_text", document=binned.pk)
    latin.act(manager, "record", grammar=True)
    Job.objects.all().delete()

    def mostly(usual, unusual):
        return st.sampled_from(list(usual) * (6 * len(unusual) // len(usual) + 1) + list(unusual))

    open_words = [token.pk for form in ("librum", "legit", "amat") for token in latin.tokens(form)]
    others = [latin.token(form).pk for form in ("Rex", ".", "regis")] + [binned.tokens.first().pk, 10**9]
    lego, liber = latin.entry("lego"), latin.entry("liber", 2)
    details = [{}, {"sense": None, "pos": ""}, {"pos": "VERB", "tags": "Mood=Ind"}]
    unusual = [{"sense": lego.senses.last().pk}, {"stem": "leg", "suffix": "it"}, {"tags": "Mood=Cross"}]
    link = st.builds(
        lambda entry, fields: {"entry": entry, **fields},
        mostly([lego.pk, liber.pk], [*gone, syriac.entry("ܟܬܒ").pk]),
        st.sampled_from(details + unusual),
    )
    rest = st.fixed_dictionaries(
        {
            "key": mostly([str(uuid.uuid4()), uuid.uuid4().hex], [used]),
            "tokens": st.lists(mostly(open_words, [*others, syriac.token("ܟܬܒ").pk]), min_size=1, max_size=3),
        },
        optional={"also": st.lists(link, max_size=2), "suggested": st.booleans(), "tab": st.just("a1")},
    )
    fault = mostly([{}], [{name: value} for name in FIELDS for value in ODD_VALUES])
    return anna, st.builds(lambda *parts: {"kind": "link", **parts[0], **parts[1], **parts[2]}, link, rest, fault)


def test_both_ways_are_equal(latin, requests, monkeypatch):
    client, bodies = requests
    before, short_way, taken = Action.objects.latest("pk").pk, actions.link_open_words, Counter()

    def outcome(body, way):
        monkeypatch.setattr(actions, "link_open_words", way)
        with transaction.atomic():
            response = client.post("/api/v1/projects/latin/actions/", body)
            found = response.status_code, response.json() | {"id": 0, "created": 0}, stored(before)
            transaction.set_rollback(True)
        return found

    @settings(max_examples=200)
    @given(bodies)
    def compare(body):
        results = []
        short = outcome(body, lambda *request: results.append(short_way(*request)) or results[0])
        taken[any(results)] += 1
        if any(results):  # Otherwise that was the general way already.
            assert short == outcome(body, lambda *request: None)

    compare()
    assert min(taken[True], taken[False]) >= 40, taken


def test_a_batch_taken_at_once_is_equal_to_its_actions_in_turn(latin, requests, monkeypatch):
    client, bodies = requests
    before, short_way, sizes = Action.objects.latest("pk").pk, actions.link_open_words, Counter()
    words = [token.pk for form in ("librum", "legit", "amat") for token in latin.tokens(form) if token.state == "open"]

    def counting(project, author, asked):
        done = short_way(project, author, asked)
        sizes[len(done or ())] += 1
        return done

    def outcome(batch, way):
        monkeypatch.setattr(actions, "link_open_words", way)
        with transaction.atomic():
            results = client.post("/api/v1/projects/latin/actions/batch/", {"actions": batch}).json()["results"]
            found = [(each["status"], each["body"] | {"id": 0, "created": 0}) for each in results], stored(before)
            transaction.set_rollback(True)
        return found

    # Few enough words and keys that two of a batch often share one.
    sound = st.fixed_dictionaries(
        {
            "kind": st.just("link"),
            "key": st.sampled_from([str(uuid.UUID(int=number)) for number in range(12)]),
            "tokens": st.lists(st.sampled_from(words), min_size=1, max_size=1),
            "entry": st.sampled_from([latin.entry(headword).pk for headword in ("lego", "amo")]),
            "suggested": st.booleans(),
        }
    )

    @settings(max_examples=60)
    @given(st.lists(sound, min_size=2, max_size=3), st.lists(bodies, max_size=1))
    def compare(batch, more):
        assert outcome(batch + more, counting) == outcome(batch + more, lambda *request: None)

    compare()
    assert sizes[0] and sizes[2] + sizes[3], sizes


@pytest.mark.parametrize("name", FIELDS)
def test_a_value_that_would_be_converted_or_refused_is_left_to_the_general_way(name):
    sound = {"kind": "link", "tokens": [1], "entry": 1}
    taken = [value for value in ODD_VALUES if actions.plain_link(sound | {name: value})]
    expected = {"sense": [None], "also": [[]], "replaces": [[]], "suggested": [True], "tab": ["7"]}
    assert taken == (["", "7", "skip"] if name in ("pos", "stem") else expected.get(name, []))
