import pytest


@pytest.fixture
def listed(latin):
    client = latin.client()
    for form, headword in [("Rex", "rex"), ("regis", "rex"), ("amat", "amo"), ("Regina", "regina")]:
        latin.link(client, form, headword)
    latin.link(client, "legit", "lego", sense=latin.entry("lego").senses.last().pk)
    latin.link(client, "legit", "lego", index=1)
    phrase = latin.add_entry("=et puer", "phrase", "the boy too")
    latin.act(client, "link_expression", tokens=[latin.token("et").pk, latin.token("puer").pk], entry=phrase.pk)
    return lambda route="", **query: client.get(
        f"/api/v1/projects/latin/vocabulary/{route}", {"document": latin.document.pk, **query}
    )


def test_a_passage_gives_its_entries_with_counts_and_the_senses_used(listed):
    found = listed(**{"from": "1:1", "to": "1.2", "order": "text"}).json()
    rows = [(item["headword"], item["count"], item["first"], item["senses"]) for item in found["items"]]
    assert rows[:2] == [("rex", 1, "1:1", []), ("lego", 2, "1:1", ["gather"])]
    assert [row[0] for row in rows[2:]] == ["regina", "amo", "=et puer"]
    assert (found["words"], found["unlinked"]) == (9, 4)
    assert [item["headword"] for item in listed(**{"from": "1:1"}).json()["items"]] == ["lego", "rex"]
    assert {item["headword"] for item in listed(rarer_than=2).json()["items"]} == {"=et puer", "amo", "regina"}
    assert "\n'=et puer,,phrase,,the boy too,,1,1:2,et puer," in listed("csv/").text


@pytest.mark.parametrize("query", [{"from": "7:7"}, {"from": "1:3", "to": "1:1"}, {"order": "x"}])
def test_a_passage_that_is_not_there_is_refused(listed, query):
    assert listed(**query).status_code == 400
