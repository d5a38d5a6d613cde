import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotate.corpus.spellings import form_ids
from annotate.models import Form
from annotate.search import finding, linking
from annotate.search.wildcards import matching, parse

ROUTE = "/api/v1/projects/latin/search/"


@pytest.fixture
def anna(latin):
    """A client who has linked a few words, as has ben. Another project has the same words."""
    from tests.fixtures import LATIN, Workshop

    Workshop("other").add_text(LATIN)
    anna, ben = latin.client("anna", "annotator"), latin.client("Ben", "annotator")
    latin.add_text(["Rēx legit ."], "Second")
    latin.add_entry("rego", "verb", "rule", root="r-e-g")
    latin.link(anna, "librum", "liber", 1, pos="NOUN", tags="Case=Acc|Number=Sing", stem="libr", suffix="um")
    latin.link(anna, "legit", "lego", tags="V;PRS;3")
    latin.link(ben, "liber", "liber", 2, also=[{"entry": latin.entry("liber", 1).pk}])
    latin.link(ben, "regis", "rego")
    latin.act(ben, "skip", tokens=[latin.token("et").pk])
    latin.act(ben, "note", token=latin.token("amat").pk, is_flag=True)
    latin.act(ben, "note", token=latin.token("Puer").pk, text="=1+1")
    return anna


def found(client, **query):
    response = client.get(ROUTE, query)
    assert response.status_code == 200, response.json()
    return " ".join(hit["form"] for hit in response.json()["results"])


SEARCHES = [
    ({"form": "REX"}, "Rex Rēx"),
    ({"form": "Rēx", "exact": "on"}, "Rēx"),
    ({"form": "L?b*", "exact": "on"}, "Liber"),
    ({"form": "lib*"}, "librum librum liber Liber"),
    ({"form": "*t", "state": "open"}, "amat legit est est legit"),
    ({"form": "l?git", "state": "linked"}, "legit"),
    ({"form": "%"}, ""),
    ({"form": "."}, ""),
    ({"headword": "liber"}, "librum liber"),
    ({"headword": "l*", "annotator": "anna"}, "librum legit"),
    ({"root": "reg"}, "regis"),
    ({"root": "r.?.g"}, "regis"),
    ({"root": "*"}, "regis"),
    ({"tag": "acc"}, "librum"),
    ({"tag": "Number=S* noun"}, "librum"),
    ({"tag": "verb"}, "legit regis"),
    ({"tag": "PRS", "form": "legit"}, "legit"),
    ({"tag": "ac"}, ""),
    ({"state": "skipped"}, "et"),
    ({"state": "person"}, "librum legit liber regis"),
    ({"state": "unseen"}, ""),
    ({"state": "flagged"}, "amat"),
    ({"state": "noted"}, "Puer"),
    ({"annotator": "b*"}, "et liber regis"),
    ({"annotator": "nobody"}, ""),
]


def test_each_kind_of_condition(anna, latin, monkeypatch):
    for most in (500, 0):
        monkeypatch.setattr(finding, "_IDS_SPELLED_OUT", most)
        assert [(query, found(anna, **query)) for query, _ in SEARCHES] == SEARCHES
    assert found(anna, entry=latin.entry("liber", 2).pk) == "liber"
    assert found(anna, document=latin.project.documents.last().pk) == "Rēx legit"
    assert found(anna, document=latin.document.pk, tag="verb") == "legit regis"


@pytest.mark.parametrize("query", [{}, {"form": "*"}, {"headword": "*"}, {"state": "open"}])
def test_pages_give_every_hit_once(anna, query):
    page, forms = {"next": f"{ROUTE}?limit=2&" + "&".join(f"{name}={value}" for name, value in query.items())}, []
    while page["next"]:
        page = anna.get(page["next"]).json()
        forms += [hit["form"] for hit in page["results"]]
    assert " ".join(forms) == found(anna, **query) != ""


def test_wildcards_mean_the_same_on_every_database(latin):
    texts = ["a", "A", "ab", "a*", "a?", "a%", "a_", "[a]", "a\\", "ܐ", "ܐܒ", "aba"]
    forms = Form.objects.filter(pk__in=form_ids(latin.project, texts).values())

    @given(
        st.lists(st.sampled_from(["a", "b", "A", "*", "?", r"\*", r"\?", "%", "_", "[", "]", "\\\\", "ܐ"]), max_size=3)
    )
    def check(pieces):
        expression = "".join({"*": ".*", "?": "."}.get(piece) or re.escape(piece[-1]) for piece in pieces)
        matches = forms.filter(matching("text", parse("".join(pieces)))).values_list("text", flat=True)
        assert set(matches) == {text for text in texts if re.fullmatch(expression, text)}

    check()


def test_the_page_counts_and_pages(anna, latin):
    latin.add_text(["et"] * 60, "Many")
    for query in ("form=et&state=open", f"document={latin.project.documents.last().pk}"):
        page = anna.get(f"/p/latin/search/?{query}").context
        rest = anna.get(f"/p/latin/search/?{query}&after={page['next_after']}").context
        assert (page["count"], len(page["hits"]), rest["count"], len(rest["hits"])) == (60, 50, 60, 10)


def test_a_sentence_end_is_shown_where_no_punctuation_shows_it(latin):
    latin.add_text(["unus duo .", "tres quattuor", "quinque"], "Numbers")
    [hit] = latin.client().get(ROUTE, {"form": "tres"}).json()["results"]
    assert (hit["before"], hit["after"]) == ("unus duo. ", " quattuor ‖ quinque")


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


def test_csv_has_every_hit_and_no_formula(anna):
    rows = {row["form"]: row for row in rows_of(anna.get(ROUTE + "csv/", headers={"Accept": "text/csv"}))}
    assert (rows["Puer"]["notes"], rows["amat"]["flagged"], rows["regis"]["annotator"]) == ("'=1+1", "yes", "Ben")
    assert [rows["liber"][name] for name in ("before", "headword", "homograph")] == [
        "librum amat et puer legit. Puer",
        "liber + liber",
        "2 + 1",
    ]


def test_the_public_sees_no_names_or_notes(anna, latin, client):
    latin.project.is_public = True
    latin.project.save()
    for address in (ROUTE, ROUTE + "csv/", "/p/latin/search/?form=*"):
        text = client.get(address).getvalue().decode()
        assert "regis" in text and not re.search(r"\b(anna|Ben)\b|1\+1", text)
    for query in ("annotator=anna", "state=flagged", "state=noted"):
        assert {
            client.get(f"{address}?{query}").status_code for address in (ROUTE, ROUTE + "csv/", "/p/latin/search/")
        } == {400}


def test_bad_input_gets_a_message(latin):
    client = latin.client()
    for query in ("form=%00", f"form={'a' * 300}", f"entry={10**30}", "after=x", "state=lost", f"tag={'a+' * 20}"):
        assert {client.get(f"{address}?{query}").status_code for address in (ROUTE, "/p/latin/search/")} == {400}


def test_linking_what_is_found_spares_other_decisions_unless_asked(anna, latin):
    request = {"search": {"form": "lib*"}, "entry": latin.entry("rex").pk}
    preview = latin.act(anna, "link_found", **request, preview=True)
    assert (preview["words"], preview["result"]["found"]["kept"], latin.linked("Liber")) == (2, 2, [])
    assert latin.post(anna, "link_found", **request, replace=True, expected=2).status_code == 409
    action = latin.act(anna, "link_found", **request, replace=True, expected=4)
    link = latin.token("librum").links.get()
    assert (latin.linked("liber"), str(link.entry), link.stem, link.tags) == (
        ["rex"],
        "rex",
        "libr",
        "Case=Acc|Number=Sing",
    )
    latin.undo(anna, action)
    assert (latin.linked("liber"), latin.linked("Liber")) == (["liber²", "liber¹"], [])


def test_tags_go_when_the_part_of_speech_changes_and_an_equal_link_is_left_alone(anna, latin):
    tokens = [latin.token(form).pk for form in ("librum", "liber")]
    action = latin.act(anna, "link_found", tokens=tokens, entry=latin.entry("liber", 2).pk, replace=True)
    link = latin.token("librum").links.get()
    assert (link.stem, link.tags, action["words"], latin.token("liber").author.username) == ("libr", "", 1, "Ben")


def test_a_search_that_is_too_wide_is_not_linked(anna, latin, monkeypatch):
    monkeypatch.setattr(linking, "MOST_TOKENS", 3)
    for request in ({}, {"search": {}}, {"search": {"form": "*"}}):
        assert latin.post(anna, "link_found", entry=latin.entry("rex").pk, **request).status_code == 400
