import pytest

from annotate.dictionary import browsing
from lexicon.indexing import reindex
from tests.fixtures import Workshop


@pytest.fixture
def books(latin):
    latin.add_text(["Rex librum amat .", "Puer uvas legit ."], "Altera")
    client = latin.client()
    for forms, entry in [(["librum", "Liber"], latin.entry("liber", 1)), (["Rex"], latin.entry("rex"))]:
        latin.act(client, "link", tokens=[token.pk for form in forms for token in latin.tokens(form)], entry=entry.pk)
    return lambda path, entry, **query: client.get(f"/api/v1/projects/latin/entries/{entry.pk}/{path}/", query).json()


def test_the_concordance_sorts_by_either_side_and_filters(latin, books):
    def lines(**query):
        found = books("occurrences", latin.entry("liber", 1), **query)["results"]
        return [" ".join([*line["before"].split()[-1:], line["form"], line["after"].split()[0]]) for line in found]

    assert lines() == ["Rex librum legit.", "Regina librum amat", "est. Liber regis", "Rex librum amat."]
    assert lines(order="before") == ["est. Liber regis", "Regina librum amat", "Rex librum legit.", "Rex librum amat."]
    assert lines(order="after") == ["Rex librum amat.", "Regina librum amat", "Rex librum legit.", "est. Liber regis"]
    assert lines(form=latin.token("Liber").form_id) == ["est. Liber regis"]
    assert lines(document=latin.project.documents.last().pk) == ["Rex librum amat."]
    assert lines(sense=latin.entry("liber", 1).senses.get().pk) == []


def test_the_profile_counts_forms_texts_and_collocates(latin, books):
    profile = books("profile", latin.entry("liber", 1))
    assert [(form["form"], form["count"]) for form in profile["forms"]] == [("librum", 3), ("Liber", 1)]
    assert [(text["title"], text["per_thousand"]) for text in profile["spread"]] == [
        ("Fabula", 200),
        ("Altera", 1000 / 6),
    ]
    # logDice: 14 + log2(2 × 2 / (4 + 2))
    assert [(c["entry"]["headword"], c["count"], c["log_dice"]) for c in profile["collocates"]] == [("rex", 2, 13.4)]


def test_senses_are_ranked_by_context_once_there_are_examples(latin, books):
    lego, client = latin.entry("lego"), latin.client()
    read, gather = lego.senses.values_list("pk", flat=True)
    latin.add_text(["Regina uvas legit .", "Regina librum legit ."])
    grapes, book = latin.tokens("legit")[-2:]
    assert max(each["p"] for each in books("senses", lego, token=grapes.pk)["results"]) < 0.7
    latin.link(client, "legit", "lego", index=0, sense=read)
    latin.link(client, "legit", "lego", index=2, sense=gather)
    assert [each["sense"] for each in books("senses", lego, token=grapes.pk)["results"]] == [gather, read]
    assert [each["sense"] for each in books("senses", lego, token=book.pk)["results"]] == [read, gather]


def test_leafing_passes_every_entry_once_in_the_projects_order(db, monkeypatch):
    monkeypatch.setattr(browsing, "ENTRIES_ON_A_PAGE", 2)
    czech = Workshop("czech")
    for headword, homograph in [("chata", None), ("had", 2), ("had", None), ("had", 1), ("cena", None), ("čas", None)]:
        czech.add_entry(headword, homograph=homograph)
    dictionary = czech.project.dictionary
    dictionary.letters = "a c č d e h ch n s t"
    reindex(dictionary)
    entries = dictionary.entries.live()
    leaves = [browsing.leaf(entries)]
    while leaves[-1].has_later:
        leaves.append(browsing.leaf(entries, after=leaves[-1].entries[-1]))
    assert [str(entry) for leaf in leaves for entry in leaf.entries] == ["cena", "čas", "had", "had¹", "had²", "chata"]
    assert browsing.leaf(entries, before=leaves[2].entries[0]) == leaves[1]
