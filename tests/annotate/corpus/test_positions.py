"""An edit in a long text renumbers the rest in short steps, between which others can work."""

from contextlib import contextmanager

import pytest
from django.db import connection

from annotate.corpus import positions
from annotate.models import Token

pytestmark = pytest.mark.django_db(transaction=True)

STEP = 10
WORDS = [f"w{number}" for number in range(60)]


class Text:
    def __init__(self, latin, monkeypatch):
        self.latin, self.client, self.between_steps = latin, latin.client(), []
        self.document = latin.add_text([" ".join(WORDS[at : at + 4]) for at in range(0, 60, 4)])
        turn = positions._turn

        @contextmanager
        def watched_turn(project):
            with turn(project):
                yield
            if self.between_steps:
                self.between_steps.pop(0)()

        monkeypatch.setattr(positions, "TOKENS_IN_A_STEP", STEP)
        monkeypatch.setattr(positions, "_turn", watched_turn)

    def split(self, form, **fields):
        return self.latin.post(
            self.client, "rewrite_token", token=self.latin.token(form).pk, forms=["a", "b"], **fields
        )

    def join(self, form):
        return self.latin.act(self.client, "merge_tokens", token=self.latin.token(form).pk)

    def words(self, *, at_rest=True):
        tokens = Token.objects.filter(document=self.document, position__isnull=False).order_by("position")
        found = dict(tokens.values_list("position", "form__text"))
        assert len(found) == tokens.count()
        if at_rest:
            assert list(found) == list(range(len(found)))
        return " ".join(found.values())


@pytest.fixture
def text(latin, monkeypatch):
    return Text(latin, monkeypatch)


def wording(**edits):
    return " ".join(filter(None, (edits.get(word, word) for word in WORDS)))


def test_no_statement_renumbers_more_than_a_step_and_the_order_always_holds(text):
    renumbered, seen = [], set()

    def watch(execute, sql, *rest):
        result = execute(sql, *rest)
        if sql.startswith('UPDATE "annotate_token"'):
            renumbered.append(rest[-1]["cursor"].rowcount)
        return result

    text.between_steps = [lambda: seen.add(text.words(at_rest=False))] * 100
    with connection.execute_wrapper(watch):
        done = [text.split("w1").json(), text.join("w4")]
        assert text.words() == wording(w1="a b", w4="w4w5", w5="")
        for action in done:
            text.latin.undo(text.client, action)
    assert text.words() == wording() and max(renumbered) == STEP
    assert seen == {wording(), wording(w1="a b"), wording(w1="a b", w4="w4w5", w5=""), wording(w4="w4w5", w5="")}


@pytest.mark.parametrize("other", [0, 28, 48])
@pytest.mark.parametrize(("first", "second"), [("split", "split"), ("split", "join"), ("join", "split")])
def test_another_edit_may_come_between_the_steps(text, first, second, other):
    text.between_steps = [lambda: None, lambda: getattr(text, second)(f"w{other}")]
    getattr(text, first)("w8")
    edits = {}
    for kind, at in ((first, 8), (second, other)):
        edits |= {f"w{at}": "a b"} if kind == "split" else {f"w{at}": f"w{at}w{at + 1}", f"w{at + 1}": ""}
    assert text.words() == wording(**edits)


def test_a_gap_that_a_crash_leaves_is_closed_by_a_job(text, run_jobs):
    text.between_steps = [lambda: 1 / 0]
    with pytest.raises(ZeroDivisionError):
        text.split("w1")
    assert text.document.tokens.filter(position=60).exists()
    run_jobs("imports")
    assert text.words() == wording()
