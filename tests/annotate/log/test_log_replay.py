"""Whatever is done and undone, in whatever order, the links equal a replay of the log."""

from collections import Counter

import pytest
from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from annotate.linking.decisions import DECISIONS
from annotate.models import Action, Change, Link, Token

picks = st.integers(0, 10_000)
people = st.sampled_from(["anna", "ben"])


def pick(rows, number):
    rows = list(rows.order_by("pk"))
    return rows[number % len(rows)]


class Project(RuleBasedStateMachine):
    def __init__(self, latin, clients, outcomes):
        super().__init__()
        self.latin, self.clients, self.outcomes = latin, clients, outcomes
        self.start = transaction.savepoint()

    def teardown(self):
        transaction.savepoint_rollback(self.start)

    def post(self, person, kind, **fields):
        self.note(kind, self.latin.post(self.clients[person], kind, **fields))

    def note(self, kind, response):
        assert response.status_code in (201, 400, 409), response.json()
        self.outcomes[kind] += response.status_code == 201

    def word(self, number):
        return pick(Token.objects.of(self.latin.project).exclude(state="punctuation"), number)

    def entry(self, number, *, in_use=False):
        entries = self.latin.project.dictionary.entries.live()
        used = entries.filter(links__isnull=False).distinct()
        return pick(used if in_use and used else entries, number)

    @rule(person=people, word=picks, entry=picks, on_conflict=st.sampled_from(["refuse", "overwrite"]))
    def link(self, person, word, entry, on_conflict):
        target = self.entry(entry)
        sense = target.senses.last()
        fields = {"entry": target.pk, "sense": sense and sense.pk, "on_conflict": on_conflict}
        self.post(person, "link", tokens=[self.word(word).pk], **fields)

    @rule(person=people, words=st.lists(picks, min_size=2, max_size=8), entry=picks)
    def link_in_bulk(self, person, words, entry):
        tokens = [self.word(word).pk for word in words]
        self.post(person, "link", tokens=tokens, entry=self.entry(entry).pk, on_conflict="skip")

    @rule(person=people, source=picks, heir=picks)
    def merge(self, person, source, heir):
        self.post(person, "merge_entries", entry=self.entry(source, in_use=True).pk, into=self.entry(heir).pk)

    @rule(person=people, source=picks, with_sense=st.booleans())
    def split(self, person, source, with_sense):
        entry = self.entry(source, in_use=True)
        tokens = list(entry.links.order_by("pk").values_list("token", flat=True))[::2]
        senses = list(entry.senses.values_list("pk", flat=True))[-1:] if with_sense else []
        fields = {"tokens": tokens} if tokens else {}
        self.post(
            person, "split_entry", entry=entry.pk, senses=senses, new_entry={"headword": entry.headword}, **fields
        )

    @rule(person=people, word=picks)
    def split_word(self, person, word):
        self.post(person, "rewrite_token", token=self.word(word).pk, forms=["pars", "altera"])

    @rule(person=people, word=picks)
    def join_words(self, person, word):
        self.post(person, "merge_tokens", token=self.word(word).pk)

    @rule(person=people, back=st.integers(0, 5))
    def undo(self, person, back):
        if actions := list(Action.objects.order_by("-pk")[: back + 1]):
            self.note("undo", self.latin.undo(self.clients[person], {"id": actions[-1].pk}))

    @invariant()
    def links_equal_a_replay_of_the_log(self):
        replayed = {}
        for change in Change.objects.filter(subject=DECISIONS.name).order_by("action", "pk"):
            assert change.before["links"] == replayed.get(change.subject_id, [])
            replayed[change.subject_id] = change.after["links"]
        stored = DECISIONS.read(list(Token.objects.values_list("pk", flat=True)))
        assert {pk: each["links"] for pk, each in stored.items() if each["links"]} == {
            pk: links for pk, links in replayed.items() if links
        }

    @invariant()
    def no_link_is_stranded_and_the_counts_are_true(self):
        for link in Link.objects.select_related("entry", "sense", "token"):
            assert link.entry.is_live
            assert link.token.state == "linked" and link.token.position is not None
            assert link.sense is None or link.sense.entry_id == link.entry_id
        tokens = list(Token.objects.of(self.latin.project).order_by("position").values_list("position", "state"))
        document, states = self.latin.document, Counter(state for _, state in tokens)
        assert [position for position, _ in tokens] == list(range(document.token_count))
        assert (document.linked_count, document.open_count) == (states["linked"], states["open"])


@pytest.mark.django_db
def test_links_always_equal_a_replay_of_the_log(latin):
    clients, outcomes = {name: latin.client(name, "curator") for name in ("anna", "ben")}, Counter()
    run_state_machine_as_test(
        lambda: Project(latin, clients, outcomes), settings=settings(max_examples=10, stateful_step_count=25)
    )
    assert min(outcomes[kind] for kind in ("link", "merge_entries", "split_entry", "undo")) >= 5, outcomes
