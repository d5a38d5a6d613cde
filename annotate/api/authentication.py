"""Personal tokens: `Authorization: Token …`."""

import hashlib
import secrets

from django.contrib.auth.models import User
from rest_framework import authentication, exceptions

from annotate.models import ApiToken
from db.prepared import Prepared, Slot, columns_of, instance


def issue_token(user: User, name: str) -> tuple[ApiToken, str]:
    """The stored token and its secret, which cannot be had again."""
    secret = secrets.token_hex(24)
    return ApiToken.objects.create(user=user, name=name, digest=digest_of(secret)), secret


def digest_of(secret: str) -> str:
    # 192 random bits need no slow hash.
    return hashlib.sha256(secret.encode()).hexdigest()


_tokens = ApiToken.objects.filter(digest=Slot("digest"), user__is_active=True)
_token_and_user = Prepared(_tokens.values_list(*columns_of(ApiToken), *columns_of(User, "user")))


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        for cells in _token_and_user(digest=digest_of(key)):
            return instance(User, cells[len(columns_of(ApiToken)) :]), instance(ApiToken, cells)
        raise exceptions.AuthenticationFailed("This token is unknown or has been revoked.")
