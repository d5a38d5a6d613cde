from datetime import timedelta

from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

ACCOUNT = "/api/v1/account/"


def test_a_session_of_djangos_own_making_holds_until_it_expires_or_the_account_is_closed(latin, settings):
    anna, earlier = latin.member("anna"), Client()
    ours = settings.SESSION_ENGINE
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.db"
    earlier.force_login(anna, "django.contrib.auth.backends.ModelBackend")
    settings.SESSION_ENGINE = ours

    def status():
        return Client(headers={"Cookie": f"sessionid={Session.objects.get().pk}"}).get(ACCOUNT).status_code

    assert status() == 200
    for is_active in (False, True):
        anna.is_active = is_active
        anna.save()
        assert status() == (200 if is_active else 401)
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    assert status() == 401
