import io
import re
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from annotate.models import ApiToken
from headword.accounts import first_account, throttle
from headword.accounts.models import Attempt
from models_engine.common.errors import InputError
from tests.fixtures import PASSWORD

pytestmark = pytest.mark.django_db

NEW = "quite another phrase"


def sign_in(name="anna", password=PASSWORD, path="/login/", **headers):
    return Client().post(path, {"username": name, "password": password}, **headers)


def follow_reset(url, password=NEW):
    """Whether the link set the password."""
    client = Client()
    form = client.get(url, follow=True).request["PATH_INFO"]
    return client.post(form, {"new_password1": password, "new_password2": password}).status_code == 302


def add_user(*arguments):
    output = io.StringIO()
    call_command("add_user", *arguments, stdout=output)
    return output.getvalue().splitlines()


def with_token(token):
    return APIClient(headers={"Authorization": f"Token {token}"})


@pytest.fixture
def anna():
    return User.objects.create_user("anna", "anna@example.org", PASSWORD)


def test_the_first_link_makes_one_admin(client):
    link = first_account.link_path()
    assert client.get("/welcome/guess/").status_code == 404
    form = {"username": "anna", "password1": PASSWORD, "password2": PASSWORD}
    assert client.post(link, form, follow=True).context["user"].is_superuser
    assert first_account.link_path() is None
    assert Client().post(link, form | {"username": "ben"}).status_code == 404
    assert User.objects.count() == 1


def test_signing_in_and_out(anna, client):
    response = client.post("/login/", {"username": "anna", "password": PASSWORD, "next": "https://example.org/"})
    assert response.url == "/"
    assert client.get("/account/").status_code == 200
    assert client.get("/logout/").status_code == 405
    client.post("/logout/")
    assert client.get("/account/").url == "/login/?next=/account/"


@pytest.mark.parametrize("path", ["/login/", "/admin/login/"])
def test_guessing_is_throttled_for_a_while(anna, path):
    assert [sign_in(password="guess", path=path).status_code for _ in range(6)] == [200] * 5 + [429]
    assert sign_in(path=path).status_code == 429
    assert sign_in(path=path, HTTP_X_FORWARDED_FOR="192.0.2.1").status_code == 429
    assert sign_in(path=path, REMOTE_ADDR="192.0.2.1").status_code == 302
    Attempt.objects.update(created=timezone.now() - timedelta(minutes=16))
    assert sign_in(path=path).status_code == 302


def test_many_names_from_one_network_and_one_name_from_many_are_throttled(anna, monkeypatch, settings):
    settings.HEADWORD_URL = "http://testserver"
    monkeypatch.setattr(throttle, "FROM_AN_ADDRESS", 2)
    monkeypatch.setattr(throttle, "FOR_A_NAME", 3)
    names = [sign_in(f"n{i}", HTTP_X_FORWARDED_FOR=f"192.0.2.{i}, 2001:db8::{i}").status_code for i in range(3)]
    assert names == [200, 200, 429]
    places = [sign_in(password="guess", HTTP_X_FORWARDED_FOR=f"192.0.2.{i}").status_code for i in range(4)]
    assert places == [200, 200, 200, 429]


def test_a_forgotten_password_is_reset_by_mail_once(anna, client, settings, mailoutbox):
    settings.EMAIL_ENABLED = True
    token = add_user("anna", "--token")[-1]
    answers = [client.post("/password/", {"email": f"{name}@example.org"}).url for name in ("nobody", "Anna")]
    assert answers == ["/login/", "/login/"]
    [message] = mailoutbox
    link = re.search(r"http://testserver(\S+)", message.body)[1]
    assert not follow_reset(link.replace("/0/", f"/{anna.pk}/"))
    assert follow_reset(link)
    assert not follow_reset(link, "yet a third phrase")
    assert sign_in(password=NEW).status_code == 302
    assert with_token(token).get("/api/v1/account/").status_code == 401


def test_a_token_is_stored_hashed_and_can_be_revoked_by_its_owner(anna, latin):
    own = latin.client("anna", "reader")
    made = own.post("/api/v1/account/tokens/", {"name": "notebook"}).json()
    assert made["token"] not in str(list(ApiToken.objects.values())) + own.get("/account/").text
    assert with_token(made["token"]).get("/api/v1/account/").json()["roles"] == {"latin": "reader"}
    assert latin.client("manager").delete(f"/api/v1/account/tokens/{made['id']}/").status_code == 404
    assert own.delete(f"/api/v1/account/tokens/{made['id']}/").status_code == 204
    assert with_token(made["token"]).get("/api/v1/account/").status_code == 401


def test_changing_the_account_takes_the_password(anna, latin):
    here, elsewhere = latin.client("anna", "reader"), latin.client("anna", "reader")
    assert here.post("/api/v1/account/", {"password": "guess", "email": "x@example.org"}).status_code == 400
    assert "too short" in here.post("/api/v1/account/", {"password": PASSWORD, "new_password": "x"}).json()["detail"]
    assert here.post("/api/v1/account/", {"password": PASSWORD, "new_password": NEW}).json()["email"] == anna.email
    assert [client.get("/api/v1/account/").status_code for client in (here, elsewhere)] == [200, 401]


def test_add_user_gives_a_role_a_password_link_and_a_token(latin):
    *_, link, _, token = add_user("ben", "--project", "latin", "--role", "curator", "--token")
    assert with_token(token).get("/api/v1/account/").json()["roles"] == {"latin": "curator"}
    assert follow_reset(link.removeprefix("http://127.0.0.1:8000"))
    assert add_user("ben", "--admin", "--project", "latin") == ["ben is curator in latin.", "ben is an admin."]


@pytest.mark.parametrize("arguments", [["a b"], ["Anna"], ["ben", "--project", "none"], ["ben", "--role", "reader"]])
def test_add_user_refuses_bad_input_and_makes_nothing(anna, arguments):
    with pytest.raises(InputError):
        add_user(*arguments)
    assert User.objects.count() == 1


def test_the_admin_shows_an_account_with_its_roles(admin_client, latin):
    member = latin.member("ben", "curator")
    assert "ben, curator of Latin" in admin_client.get(f"/admin/auth/user/{member.pk}/change/").text
    assert admin_client.get("/admin/auth/user/add/").status_code == 200
