"""What people do all day takes a fixed number of queries, and none of them reads a large table from end to end."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annotate.learning.schedule import schedule_retraining
from tests.fixtures import LATIN

LARGE_TABLES = "annotate_(token|link|form|sentence|action|change)|lexicon_(entry|searchterm|entryform|sense)"
QUERIES = {
    "the reader's frame": 9,
    "a page of words": 30,
    "saving a link": 23,
    "searching the dictionary": 19,
    "searching the corpus": 15,
    "a concordance": 9,
}


def queries_of_each_step(latin, client, open_token):
    document, entry = latin.document.pk, latin.entry("rex").pk
    steps = {
        "the reader's frame": lambda: client.get(f"/p/latin/texts/{document}/"),
        "a page of words": lambda: client.get(f"/api/v1/documents/{document}/tokens/"),
        "saving a link": lambda: latin.post(client, "link", tokens=[open_token.pk], entry=entry),
        "searching the dictionary": lambda: client.get("/api/v1/projects/latin/entries/?q=liber"),
        "searching the corpus": lambda: client.get("/p/latin/search/?form=librum"),
        "a concordance": lambda: client.get(f"/api/v1/projects/latin/entries/{entry}/occurrences/"),
    }
    queries = {}
    for name, step in steps.items():
        with CaptureQueriesContext(connection) as captured:
            assert step().status_code in (200, 201)
        queries[name] = [query["sql"] for query in captured if "SAVEPOINT" not in query["sql"]]
    return queries


@pytest.mark.parametrize("copies", [8, 20])  # Both give a search more than one page, which takes a count.
def test_the_number_of_queries_does_not_grow_with_the_text(latin, run_jobs, copies):
    latin.project.documents.all().delete()
    for number in range(copies):
        latin.add_text(LATIN * copies, f"Fabula {number}")
    client = latin.client()
    latin.act(client, "link", tokens=[token.pk for token in latin.tokens("Rex")], entry=latin.entry("rex").pk)
    schedule_retraining(latin.project)
    run_jobs("linker")
    latin.link(client, "librum", "liber", 1)
    latin.read(client)  # Loads the model.

    queries = queries_of_each_step(latin, client, latin.token("regis"))
    assert {name: len(each) for name, each in queries.items()} == QUERIES

    if connection.vendor == "sqlite":  # PostgreSQL rightly scans tables as small as these.
        for sql in (sql for each in queries.values() for sql in each if sql.startswith(("SELECT", "UPDATE", "DELETE"))):
            plan = [row[-1] for row in connection.connection.execute(f"EXPLAIN QUERY PLAN {sql}")]
            assert not [step for step in plan if re.match(rf"SCAN ({LARGE_TABLES}|[TUV]\d+)\b", step)], sql
