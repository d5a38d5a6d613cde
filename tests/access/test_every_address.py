"""Walk every URL of the application as every kind of visitor.

The tables below say who gets in. They are written apart from the code on purpose: a new route, or a rule that is
loosened, fails here until someone has decided that it is right.
"""

import copy
import re
from typing import NamedTuple

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.urls import URLResolver, get_resolver
from rest_framework.test import APIClient

from annotate.access import Rule
from annotate.api.base import RulePermission
from tests.access.world import ROLES, rolled_back, signed_in

READ = {
    "anyone": "healthz home login logout first-account forgotten-password set-password invitation",
    "account": """account my-work api-docs api-schema api-projects api-account api-account-tokens api-account-token
        api-my-work""",
    "public": """sources passage api-sources api-article api-entry-articles api-spellings
        project reader dictionary entry search api-project api-documents api-tokens api-place api-entries
        api-entry api-entry-occurrences api-entry-profile api-entry-senses api-search api-search-csv project-font
        project-font-css api-grammar api-expressions api-entry-expressions
        vocabulary api-vocabulary api-vocabulary-csv""",
    "reader": """team members assignment open-assignment history action dashboard models api-actions api-bookmark
        api-members api-assignments api-assignment api-comparison api-history api-changes api-progress api-models
        api-uptake api-parts api-translations
        paradigm morphology inflectional-class form-groups roots analyse guidance api-paradigm api-morphology
        api-classes api-analyses api-inflections api-groups api-roots api-suggested-roots files api-settings
        api-exports api-export api-export-file""",
    "annotator": """review review-form review-sure review-doubts api-undo api-batch
        api-alike api-review api-review-forms
        review-senses review-entry-senses api-review-senses api-review-entry-senses
        api-review-form api-review-lines api-review-sure api-review-doubts""",
    "curator": "matches api-matches settle review-grammar api-contradictions",
    "manager": """colophon translations api-bin api-imports api-import
        settings upload api-invitations api-invitation api-password-resets api-tables api-tables-import
        api-font api-deletion api-uploads api-upload api-upload-import grammar-settings""",
    "admin": "new-project preparing open-sample api-new-project api-sample-project",
}
WRITE = {
    "annotator": "api-actions api-models",
    "manager": "api-translations",
}
"""Only where writing takes more than reading."""

NO_SUCH_THING = {"first-account", "api-account-token", "inflectional-class"}
"""The walk has no good address for these, so 404 is an answer from the inside."""

ADMITTED = {
    "anyone": {"stranger", "outsider", *ROLES, "admin"},
    "account": {"outsider", *ROLES, "admin"},
    "public": {*ROLES, "admin"},
    **{role: {*ROLES[index:], "admin"} for index, role in enumerate(ROLES)},
    "admin": {"admin"},
}
WRITING = ("post", "put", "patch", "delete")
PART = re.compile(r"<(?:\w+:)?(\w+)>")
FILLERS = {"maker": 0, "uidb64": "MQ", "token": "none"}


class Route(NamedTuple):
    name: str
    pattern: str
    view: object

    @property
    def api_class(self):
        return getattr(self.view, "cls", None)

    @property
    def methods(self):
        return [m for m in ("get", *WRITING) if hasattr(self.api_class, m)] if self.api_class else ["get", "post"]

    @property
    def parts(self):
        return PART.findall(self.pattern)

    def url(self, world, **parts):
        address = FILLERS | world.address | parts
        return f"/{PART.sub(lambda part: str(address[part[1]]), self.pattern)}?{world.query(self.name or '')}"

    def audience(self, method):
        tables = [READ] if method == "get" else [WRITE, READ]
        return next((who for table in tables for who, names in table.items() if self.name in names.split()), None)


def all_routes(patterns=None, prefix=""):
    for each in patterns or get_resolver().url_patterns:
        if isinstance(each, URLResolver):
            yield from all_routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield Route(each.name, prefix + str(each.pattern), each.callback)


def own_routes():
    return [route for route in all_routes() if not route.pattern.startswith("admin/")]


def visit(client, method, url):
    cookies = copy.deepcopy(client.cookies)
    with rolled_back():
        response = client.generic(method.upper(), url, "" if method == "get" else "{}", "application/json")
        response.body = response.getvalue()
    client.cookies = cookies
    return response


def user_of(client):
    return User.objects.filter(pk=client.session.get(SESSION_KEY)).values_list("username", flat=True).first()


def is_refusal(response):
    is_sent_to_sign_in = re.search(r"/login/\?next=", response.get("Location", ""))
    return response.status_code in (401, 403, 404) or bool(is_sent_to_sign_in)


def faults_of(world, route, method, visitors, admitted):
    for who, client in visitors.items():
        if method == "post" and who in admitted and not route.api_class:
            continue  # Most pages have no form, and would only be drawn once more.
        # An export is for its maker alone, so each visitor asks for one of their own.
        parts = {"export_id": world.export_by(user_of(client))} if "export_id" in route.parts else {}
        url = route.url(world, **parts)
        response = visit(client, method, url)
        is_inside = "slug" not in route.parts or hasattr(response.wsgi_request, "project")
        got_in = not is_refusal(response) or (response.status_code == 404 and route.name in NO_SUCH_THING and is_inside)
        is_guarded = re.match(r"default-src '(self|none)'(?!.*unsafe)", response["Content-Security-Policy"])
        if got_in != (who in admitted) or response.status_code >= 500 or not is_guarded:
            yield f"{method.upper()} {url} as {who}: {response.status_code}"


def test_every_route_states_its_rule():
    for route in own_routes():
        assert isinstance(getattr(route.api_class or route.view, "rule", None), Rule), route.pattern
        assert not route.api_class or list(route.api_class.permission_classes) == [RulePermission], route.pattern
    listed = sorted(name for names in READ.values() for name in names.split())
    assert sorted(route.name for route in own_routes()) == listed


def test_each_visitor_gets_in_only_where_they_belong(own, other):
    admin = signed_in(User.objects.create_superuser("admin"))
    visitors = {"stranger": APIClient(), "outsider": other.clients["manager"], **own.clients, "admin": admin}
    faults = [
        fault
        for route in own_routes()
        for method in route.methods
        for fault in faults_of(own, route, method, visitors, ADMITTED[route.audience(method)])
    ]
    assert faults == []


def test_a_public_project_opens_its_texts_and_dictionary_and_nothing_else(own, other):
    own.project.is_public = True
    own.project.save()
    visitors, faults = {"stranger": APIClient(), "outsider": other.clients["manager"]}, []
    for route in own_routes():
        for method in route.methods:
            audience, url = route.audience(method), route.url(own)
            if audience == "public" and method == "get":
                faults += faults_of(own, route, method, visitors, visitors)
                text = visit(visitors["stranger"], "get", url).body
                faults += [f"{url} tells {secret}" for secret in (b"own-annotator", b"A note.") if secret in text]
            elif audience in (*ROLES, "admin"):
                faults += faults_of(own, route, method, visitors, set())
    assert faults == []


def test_no_address_shows_anothers_blind_work(own):
    author, word = own.clients["curator"], own.ids["Rex"]
    own.act(author, "assign", document=own.document.pk, last="1:1", people=own.people, blind=True)
    action = own.act(author, "link", tokens=[word], entry=own.ids["amo"], tags="giveaway")
    own.act(author, "note", token=word, text="A giveaway.", is_flag=True)
    own.address |= {"entry_id": own.ids["amo"], "action_id": action["id"]}
    urls = [route.url(own) for route in own_routes() if "get" in route.methods]
    urls += [f"/api/v1/projects/own/{query}" for query in ("search/?form=Rex", f"history/?token={word}")]
    urls.remove("/api/schema/?")
    assert [url for url in urls if b"giveaway" in visit(own.clients["manager"], "get", url).body] == []
    assert b"giveaway" in visit(author, "get", urls[-1]).body


def test_another_projects_id_in_an_address_is_not_found(own, other):
    """Not even by someone who manages both."""
    manager = other.client(own.name("manager"), "manager")
    found = [
        (method, route.pattern, part)
        for route in own_routes()
        for part in route.parts
        if "slug" in route.parts and part.endswith("_id")
        for method in route.methods
        if visit(manager, method, route.url(own, **{part: other.address[part]})).status_code not in (404, 405)
    ]
    assert found == []


def test_an_export_is_served_only_to_its_maker_while_they_have_the_role(own):
    for export, statuses in [
        (own.export_by("own-curator"), [404, 404, 200, 404]),
        (own.export_by("own-curator", "backup"), [404, 404, 404, 404]),
    ]:
        url = f"/api/v1/projects/own/exports/{export}/file/"
        assert [visit(own.clients[role], "get", url).status_code for role in ROLES] == statuses


def test_an_id_beyond_all_bounds_is_not_found(own):
    for route in own_routes():
        for part in (part for part in route.parts if part.endswith("_id")):
            url = route.url(own, **{part: 10**30})
            assert visit(own.clients["manager"], route.methods[0], url).status_code == 404, url


def test_djangos_admin_is_for_admins_alone(own):
    routes = [route for route in all_routes() if re.fullmatch(r"admin/(?!login|logout)[\w/<>:]*", route.pattern)]
    assert len(routes) > 20
    for route in routes:
        url = route.url(own, **dict.fromkeys(route.parts, 1))
        assert all(is_refusal(visit(client, "get", url)) for client in (APIClient(), own.clients["manager"])), url


def test_no_other_site_can_write_with_a_browsers_session(own):
    client = signed_in(User.objects.create_superuser("admin"), enforce_csrf_checks=True)
    for route in own_routes():
        for method in set(route.methods) - {"get"}:
            response = visit(client, method, route.url(own))
            assert (response.status_code, "CSRF" in response.text) == (403, True), route.pattern
