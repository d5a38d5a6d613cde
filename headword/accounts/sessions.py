"""Django's sessions and sign-in, with prepared queries: its own two would take two fifths of a save's time."""

from typing import Any

from django.contrib.auth import BACKEND_SESSION_KEY, backends
from django.contrib.auth.models import User
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from db.prepared import Prepared, Slot, columns_of, instance

_now = Slot("now", Session._meta.get_field("expire_date"))
_session_data = Prepared(Session.objects.filter(pk=Slot("key"), expire_date__gt=_now).values_list("session_data"))
_active_user = Prepared(User.objects.filter(pk=Slot("pk"), is_active=True).values_list(*columns_of(User)))


class ModelBackend(backends.ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        return next((instance(User, cells) for cells in _active_user(pk=user_id)), None)


class SessionStore(db.SessionStore):
    """Its name salts the signature of a session, so it must stay."""

    def load(self) -> dict[str, Any]:
        rows = _session_data(key=self.session_key, now=timezone.now())
        data: dict[str, Any] = self.decode(rows[0][0]) if rows else super().load()
        # Whoever signed in under an earlier release stays signed in.
        if data.get(BACKEND_SESSION_KEY) == "django.contrib.auth.backends.ModelBackend":
            data[BACKEND_SESSION_KEY] = f"{__name__}.{ModelBackend.__name__}"
        return data
