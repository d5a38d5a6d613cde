import numpy as np
import pytest

from annotate.learning.labels import training_data
from annotate.models import Token
from annotate.review import sure
from annotate.review.models import Sheet
from tests.support.chronicle import Chronicle


def preview(chronicle, client, **scope):
    return chronicle.get(client, "review/sure/", threshold=0.9, **scope)


def accept(chronicle, client, **scope):
    return chronicle.act(client, "accept_sure", threshold=0.9, **scope)


def unseen(form=None):
    tokens = Token.objects.filter(origin="unseen")
    return list((tokens.filter(form__text=form) if form else tokens).values_list("pk", flat=True))


def test_accepting_does_what_the_preview_said_and_one_undo_takes_it_back(chronicle):
    client = chronicle.client()
    before = preview(chronicle, client)
    assert 50 < before["words"] <= 110 and 0 < before["expected_wrong"] < 0.1 * before["words"]
    assert [level["words"] for level in before["levels"]] == sorted(level["words"] for level in before["levels"])
    action = accept(chronicle, client)
    assert action["words"] == len(unseen()) == before["words"]
    assert chronicle.entries_of(unseen()) == [chronicle.right[pk] for pk in unseen()]
    assert Token.objects.get(pk=unseen()[0]).links.get().tags == ""
    assert sum(word.label is not None for words in training_data(chronicle.project).sentences for word in words) == 540
    assert preview(chronicle, client)["words"] == 0
    chronicle.undo(client, action)
    assert (unseen(), preview(chronicle, client)) == ([], before)


def test_the_error_to_expect_leans_on_held_out_links_as_they_grow():
    covered = np.array([(1000, 1.0), *[(2000, 4.0)] * 6])
    unmeasured = sure.levels(covered, np.zeros((7, 2)))
    assert [level["expected_wrong"] for level in unmeasured[:3]] == [1, 4, 4]
    measured = sure.levels(covered, np.array([(100_000, 500)] * 7))
    assert [round(level["expected_wrong"]) for level in measured[:3]] == [5, 8, 8]


def test_the_sample_is_random_and_repeatable(chronicle):
    client = chronicle.client()
    one, same, other = (
        [each["line"]["token"] for each in preview(chronicle, client, seed=seed)["sample"]] for seed in (1, 1, 2)
    )
    assert one == same and set(one) != set(other) and len(set(one)) == 50


def test_what_has_happened_since_the_scoring_is_respected(chronicle):
    client, curator = chronicle.client(), chronicle.client("curator")
    corrected, confirmed, reworded = (chronicle.in_text(chronicle.fresh, form) for form in ("amat", "legit", "urbem"))
    chronicle.act(client, "link", tokens=corrected[:1], entry=chronicle.entry("rex").pk)
    chronicle.act(client, "link", tokens=confirmed[:1], entry=chronicle.entry("lego").pk)
    chronicle.act(curator, "rewrite_token", token=reworded[0], forms=["orbem"])
    chronicle.act(curator, "merge_entries", entry=chronicle.entry("et").pk, into=chronicle.entry("rex").pk)
    accept(chronicle, client, except_forms=[chronicle.form_id("regem")])
    assert [unseen(form) for form in ("amat", "orbem", "et", "regem")] == [[]] * 4
    assert (sorted(unseen("legit")), sorted(unseen("urbem"))) == (confirmed[1:], reworded[1:])


def test_it_keeps_to_one_text_and_out_of_blind_passages(chronicle):
    client = chronicle.client("anna", "annotator")
    assert preview(chronicle, client, document=chronicle.gold.pk)["words"] == 0
    chronicle.member("ben")
    passage = {"document": chronicle.fresh.pk, "first": "1:1", "last": "1:10"}
    chronicle.act(chronicle.client("curator"), "assign", **passage, people=["anna", "ben"], blind=True)
    assert preview(chronicle, client)["words"] == accept(chronicle, client, document=chronicle.fresh.pk)["words"] > 0
    assert min(Token.objects.filter(origin="unseen").values_list("position", flat=True)) >= 60


def test_a_large_corpus_is_accepted_in_several_actions(db, run_jobs, monkeypatch):
    monkeypatch.setattr(Sheet, "TOKENS", 25)
    monkeypatch.setattr(sure, "MOST_WORDS", 50)
    chronicle = Chronicle()
    run_jobs("linker")
    client, counts = chronicle.client(), []
    total = preview(chronicle, client)["levels"][5]["words"]
    while (found := preview(chronicle, client))["words"]:
        assert found["levels"][5]["words"] == total - sum(counts)
        counts.append(accept(chronicle, client)["words"])
    assert (len(counts), sum(counts)) == (3, total) and max(counts) <= 50


@pytest.mark.parametrize("query", ["threshold=0.5", "threshold=nan", "seed=-1", "document=999999", "except_forms=%00"])
def test_bad_input_is_refused(latin, query):
    client = latin.client()
    assert client.get(f"/api/v1/projects/latin/review/sure/?{query}").status_code == 400
    assert client.get(f"/p/latin/review/sure/?{query}").url == "/p/latin/review/sure/"
