"""A meeting's guests have no account: they show a token or a cookie."""

from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.utils.translation import gettext as _
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.views import APIView

from fmeca.api.authentication import BearerAuthentication, BearerScheme, IsUserWithinTokenScope, bearer_secret
from fmeca.core.http import guest_cookie
from fmeca.domain.meetings.seats import GUEST_PREFIX, find_guest
from fmeca.models import Participant


class GuestOrUserToken(BearerAuthentication):
    def authenticate(self, request: Request) -> Any:
        secret = bearer_secret(request) or ""
        if not secret.startswith(GUEST_PREFIX):
            return super().authenticate(request)
        if guest := find_guest(secret):
            return AnonymousUser(), guest
        raise AuthenticationFailed(_("This token is unknown or has been revoked."))


class _GuestScheme(BearerScheme):  # type: ignore[no-untyped-call]
    target_class = GuestOrUserToken
    name = "userOrGuestToken"


class GuestOrSignedIn(IsUserWithinTokenScope):
    def has_permission(self, request: Request, view: APIView) -> bool:
        if request.user.is_authenticated:
            return super().has_permission(request, view)
        # A guest's cookie needs no CSRF token: all it can write is a PUT, which no other site can send.
        return isinstance(request.auth, Participant) or guest_cookie(view.kwargs["id"]) in request.COOKIES
