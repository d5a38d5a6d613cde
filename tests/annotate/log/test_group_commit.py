"""Saves that wait for one project's lock are stored together, and each is answered as if it had come alone."""

import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import OperationalError, connection, transaction

from annotate.linking import short_way
from annotate.log.recorder import lock_project
from annotate.models import Action
from tests.support import wait_until

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def commits(monkeypatch):
    """How many links the short way has stored in each of its transactions."""
    sizes, insert = [], short_way.insert_in_order
    monkeypatch.setattr(short_way, "insert_in_order", lambda actions: sizes.append(len(actions)) or insert(actions))
    return sizes


def send_together(latin, requests):
    """Each is a person, a word, a headword and further fields. They queue up in this order, behind another writer."""
    clients = [latin.client(person, "annotator") for person, *_ in requests]

    def send(client, form, headword, fields):
        client.raise_request_exception = False  # It would raise other threads' errors too.
        try:
            return latin.post(client, "link", tokens=[latin.token(form).pk], entry=latin.entry(headword).pk, **fields)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(requests)) as pool, transaction.atomic():
        lock_project(latin.project)
        sent = []
        for client, (_, *request) in zip(clients, requests, strict=True):
            sent.append(pool.submit(send, client, *request))
            wait_until(lambda: len(short_way._together._waiting[latin.project.pk]) == len(sent))
    return sent


def test_one_commit_stores_them_all_and_leaves_out_a_clash_and_a_retry(latin, commits):
    key = {"key": str(uuid.uuid4())}
    requests = [
        ("anna", "amat", "amo", key),
        ("ben", "legit", "lego", {}),
        ("cara", "legit", "amo", {}),
        ("anna", "amat", "amo", key),
        ("cara", "regis", "rex", {}),
    ]
    first, second, clash, retry, last = (each.result() for each in send_together(latin, requests))
    assert commits == [3]
    assert [each.status_code for each in (first, second, clash, retry, last)] == [201, 201, 409, 201, 201]
    assert retry.json() == first.json()
    for response, (person, form, headword, _) in [(first, requests[0]), (second, requests[1]), (last, requests[4])]:
        token = latin.token(form)
        assert (token.action_id, token.author.username) == (response.json()["id"], person)
        assert token.links.get().entry.headword == headword
    latin.undo(latin.client("ben", "annotator"), second.json())
    assert [latin.token(form).state for form in ("amat", "legit", "regis")] == ["linked", "open", "linked"]


def test_when_a_commit_fails_no_one_is_told_that_it_stood(latin, commits, monkeypatch):
    def fail(project):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr(short_way, "ask_for_retraining", fail)
    leader, follower = send_together(latin, [("anna", "amat", "amo", {}), ("ben", "legit", "lego", {})])
    assert commits == [2]
    assert leader.result().status_code == 503
    assert latin.token("amat").state == "open"
    # The other request has gone the general way, by itself.
    assert follower.result().json()["id"] == latin.token("legit").action_id == Action.objects.get(kind="link").pk
