import pytest


@pytest.fixture
def found(latin):
    client = latin.client()
    latin.link(client, "librum", "liber", 1, tags="Case=Acc")
    latin.link(client, "librum", "liber", 1, index=1, tags="Case=Acc")
    latin.link(client, "legit", "lego", sense=latin.entry("lego").senses.first().pk)
    latin.link(client, "legit", "lego", index=1, sense=latin.entry("lego").senses.last().pk)
    latin.link(client, "amat", "amo")
    latin.act(latin.client("manager"), "record", grammar=True)
    phrase = latin.add_entry("librum amare")
    latin.act(client, "link_expression", tokens=[latin.token("librum", 1).pk, latin.token("amat").pk], entry=phrase.pk)

    def search(**query):
        hits = client.get("/api/v1/projects/latin/search/", query).json()["results"]
        return [" ".join([hit["reference"], hit["form"], *hit["sequence"]]) for hit in hits]

    return search


def test_sequences_senses_and_expressions(found, latin):
    cases = [
        ({"tag": "Acc", "word2_headword": "lego"}, ["1:1 librum legit"]),
        ({"tag": "Acc", "word2_headword": "lego", "word2_within": 3}, ["1:1 librum legit"]),
        ({"tag": "Acc", "word2_headword": "lego", "word2_within": 4}, ["1:1 librum legit", "1:2 librum legit"]),
        ({"headword": "amo", "word2_tag": "Acc", "word2_side": "before"}, ["1:2 amat librum"]),
        ({"form": "re*", "word2_within": 1, "word3_tag": "verb"}, ["1:1 Rex librum legit", "1:2 Regina librum amat"]),
        ({"form": "legit", "word2_form": "*"}, []),
        ({"word2_entry": latin.entry("amo").pk}, ["1:2 librum amat"]),
        ({"tag": "acc."}, ["1:1 librum", "1:2 librum"]),
        ({"meaning": "GATH"}, ["1:2 legit"]),
        ({"sense": latin.entry("lego").senses.first().pk}, ["1:1 legit"]),
        ({"headword": "librum amare"}, ["1:2 librum"]),
        ({"state": "expression"}, ["1:2 librum", "1:2 amat"]),
        ({"state": "no_grammar"}, ["1:1 legit", "1:2 amat", "1:2 legit"]),
    ]
    assert [found(**query) for query, _ in cases] == [hits for _, hits in cases]


def test_linking_in_bulk_takes_a_sequences_first_words_and_never_an_expressions(found, latin):
    client, rex = latin.client(), latin.entry("rex").pk
    assert latin.act(client, "link_found", search={"headword": "librum amare"}, entry=rex, replace=True)["words"] == 0
    latin.act(client, "link_found", search={"form": "r*", "word2_form": "est"}, entry=rex)
    assert (latin.linked("regis"), latin.linked("Rex"), latin.linked("est", 1)) == (["rex"], [], [])
