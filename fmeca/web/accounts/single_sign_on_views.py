"""Optional sign-in through an OpenID Connect provider. Authlib speaks the protocol and checks the ID token."""

import logging
from functools import cache
from typing import Any
from urllib.parse import quote, urlencode

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from joserfc.errors import JoseError

from fmeca.core.errors import Conflict
from fmeca.core.http import absolute_link
from fmeca.domain.teams.single_sign_on import account_to_sign_in
from fmeca.models import User
from fmeca.web.pages import next_url, render_page

logger = logging.getLogger(__name__)
#: Where the session keeps what to do when the person comes back from the provider.
_SESSION_KEY = "single_sign_on"
#: The errors of the `requests` library are OSErrors, and an answer that is not JSON is a ValueError.
_PROVIDER_ERRORS = (AuthlibBaseError, JoseError, OSError, ValueError, KeyError)


def provider_button_context(*, next_path: str, link: str = "", invitation_secret: str = "") -> dict[str, Any]:
    """For accounts/_provider.html. Empty when single sign-on is not set up."""
    if not settings.OIDC["issuer"]:
        return {}
    query = {"next": next_path}
    if link:
        query["link"] = link
    if invitation_secret:
        query["invitation"] = invitation_secret
    return {
        "provider": settings.OIDC["name"] or _("single sign-on"),
        "provider_url": f"{reverse('single-sign-on')}?{urlencode(query, quote_via=quote)}",
    }


def link_key(request: HttpRequest) -> str:
    """Proves that a request to link the account came from this session's own account page."""
    return salted_hmac("fmeca.single_sign_on.link", request.session.session_key or "", algorithm="sha256").hexdigest()


@cache
def _client(issuer: str, client_id: str, secret: str) -> Any:
    return OAuth().register(
        "provider",
        client_id=client_id,
        client_secret=secret or None,
        server_metadata_url=f"{issuer}/.well-known/openid-configuration",
        client_kwargs={"scope": "openid profile email", "code_challenge_method": "S256", "default_timeout": 10},
    )


def _provider() -> Any:
    if not settings.OIDC["issuer"]:
        raise Http404
    return _client(settings.OIDC["issuer"], settings.OIDC["client_id"], settings.OIDC["client_secret"])


def _refused(request: HttpRequest, status: int, text: str) -> HttpResponse:
    return render_page(request, "error.html", status=status, title=_("Single sign-on did not work"), text=text)


@login_not_required
@require_safe
def start(request: HttpRequest) -> HttpResponse:
    provider = _provider()
    # Only the account page's own button links: a bookmark opened in somebody's session must not.
    is_linking = request.user.is_authenticated and constant_time_compare(request.GET.get("link", ""), link_key(request))
    request.session[_SESSION_KEY] = {
        "next": next_url(request, reverse("home")),
        "invitation": request.GET.get("invitation", ""),
        "link": is_linking,
    }
    callback_url = absolute_link(request, reverse("single-sign-on-done"))
    try:
        return provider.authorize_redirect(request, callback_url)  # type: ignore[no-any-return]
    except _PROVIDER_ERRORS as error:
        logger.error("The single sign-on provider cannot be used: %s", error)
        return _refused(request, 502, _("The provider does not answer. Try again, or sign in with a password."))


@login_not_required
@require_safe
def done(request: HttpRequest) -> HttpResponse:
    provider = _provider()
    pending = request.session.pop(_SESSION_KEY, {})
    try:
        claims = provider.authorize_access_token(request)["userinfo"]
    except _PROVIDER_ERRORS as error:
        logger.warning("A single sign-on was refused: %r", error)
        return _refused(request, 400, _("It was cancelled, it took too long, or the provider refused it. Try again."))

    link_to = None
    if pending.get("link") and isinstance(request.user, User):
        link_to = request.user
    try:
        user = account_to_sign_in(claims=claims, link_to=link_to, invitation_secret=pending.get("invitation", ""))
    except Conflict as conflict:
        return _refused(request, 403, conflict.message)
    login(request, user, "django.contrib.auth.backends.ModelBackend")
    return redirect(pending.get("next", "home"))
