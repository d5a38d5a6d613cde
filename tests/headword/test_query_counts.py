"""What people do all day takes a fixed number of queries, and none of them reads a large table from end to end."""

import re

from django.db import connection
from django.test.utils import CaptureQueriesContext

from annotate.learning.schedule import schedule_retraining
from tests.fixtures import LATIN

LARGE_TABLES = "annotate_(token|link|form|sentence|action|change)|lexicon_(entry|searchterm|entryform|sense)"
MOST_QUERIES = {
    "the reader's frame": 10,
    "a page of words": 34,
    "asking what has changed": 10,
    "saving a link": 14,  # On PostgreSQL, one of them takes the lock.
    "searching the dictionary": 20,
    "searching the corpus": 16,
    "a concordance": 10,
}


def queries_of_each_step(latin, client, open_token):
    document, entry = latin.document.pk, latin.entry("rex").pk
    since = latin.read(client)["last_action"]  # This also loads the model.
    steps = {
        "the reader's frame": lambda: client.get(f"/p/latin/texts/{document}/"),
        "a page of words": lambda: client.get(f"/api/v1/documents/{document}/tokens/"),
        "asking what has changed": lambda: client.get(f"/api/v1/documents/{document}/tokens/?since={since}"),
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


def test_the_number_of_queries_does_not_grow_with_the_text(latin, run_jobs):
    latin.project.documents.all().delete()
    latin.add_text(LATIN * 30, "Fabula")  # Enough to give a search more than one page, which takes a count.
    client = latin.client()
    latin.act(client, "link", tokens=[token.pk for token in latin.tokens("Rex")], entry=latin.entry("rex").pk)
    schedule_retraining(latin.project)
    run_jobs("linker")
    latin.link(client, "librum", "liber", 1)

    small = queries_of_each_step(latin, client, latin.token("regis"))
    for number in range(10):
        latin.add_text(LATIN * 30, f"Fabula {number}")
    queries = queries_of_each_step(latin, client, latin.token("regis", 1))
    counts = {name: (len(small[name]), len(each), MOST_QUERIES[name]) for name, each in queries.items()}
    assert {name: (few, many) for name, (few, many, most) in counts.items() if not many <= few <= most} == {}

    if connection.vendor == "sqlite":  # PostgreSQL rightly scans tables as small as these.
        for sql in (sql for each in queries.values() for sql in each if sql.startswith(("SELECT", "UPDATE", "DELETE"))):
            plan = [row[-1] for row in connection.connection.execute(f"EXPLAIN QUERY PLAN {sql}")]
            assert not [step for step in plan if re.match(rf"SCAN ({LARGE_TABLES}|[TUV]\d+)\b", step)], sql
