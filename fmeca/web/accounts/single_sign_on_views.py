"""Optional sign-in through an OpenID Connect provider. Authlib speaks the protocol and checks the ID token."""

import logging
from collections.abc import Mapping
from functools import cache
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from joserfc.errors import JoseError

from fmeca.core import limits
from fmeca.core.errors import Conflict
from fmeca.core.http import absolute_link
from fmeca.domain.accounts import changes
from fmeca.domain.changes import history_entry
from fmeca.domain.teams import invitations
from fmeca.models import Invitation, User
from fmeca.web.pages import next_url, render_page

logger = logging.getLogger(__name__)
_ERRAND = "single_sign_on"
#: The errors of requests are OSErrors, and an answer that is not JSON is a ValueError.
_FAILURES = (AuthlibBaseError, JoseError, OSError, ValueError, KeyError)


def provider_name() -> str:
    """Empty when single sign-on is not set up."""
    return (settings.OIDC["name"] or _("single sign-on")) if settings.OIDC["issuer"] else ""


def link_key(request: HttpRequest) -> str:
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
    return _client(*(settings.OIDC[name] for name in ("issuer", "client_id", "client_secret")))


def _new_account(claims: Mapping[str, Any]) -> User:
    email = str(claims.get("email") or "")
    try:
        validate_email(email)
    except ValidationError:
        email = ""
    return changes.create_account(
        username=changes.free_username(str(claims.get("preferred_username") or email or claims["sub"])),
        password=None,
        full_name="".join(filter(str.isprintable, str(claims.get("name") or "")))[: limits.NAME],
        email=email,
    )


@transaction.atomic
def _account_for(claims: Mapping[str, Any], linking: User | None, invitation: Invitation | None) -> User:
    """Only the provider's subject says who it is. A matching name or email address proves nothing."""
    identity = f"{claims['iss']} {claims['sub']}"
    user = User.objects.filter(identity=identity).first()
    if user and linking and user != linking:
        raise Conflict(_("That identity is already linked to another account here."))
    if linking and linking.identity not in ("", identity):
        raise Conflict(_("This account is already linked to another identity. Unlink it first."))
    if user is None:
        if not (linking or invitation or settings.OIDC["new_accounts"]):
            raise Conflict(
                _(
                    "You have no account here yet. Ask for an invitation. If you have a password, sign in with "
                    "it and link single sign-on on your account page."
                )
            )
        user = linking or _new_account(claims)
        user.identity = identity
        user.save(update_fields=["identity"])
        history_entry(user, "user.identity_linked", user.username).save()
        if invitation:
            invitations.accept(invitation=invitation, user=user)
    elif not user.is_active:
        raise Conflict(_("This account may no longer sign in. Ask an administrator."))
    elif invitation and invitation.system:
        invitations.accept(invitation=invitation, user=user)
    return user


def _refused(request: HttpRequest, status: int, text: str) -> HttpResponse:
    return render_page(request, "error.html", status=status, title=_("Single sign-on did not work"), text=text)


@login_not_required
@require_safe
def start(request: HttpRequest) -> HttpResponse:
    provider = _provider()
    # Only the account page's own button links: a bookmark opened in somebody's session must not.
    is_linking = request.user.is_authenticated and constant_time_compare(request.GET.get("link", ""), link_key(request))
    request.session[_ERRAND] = {
        "next": next_url(request, reverse("home")),
        "invitation": request.GET.get("invitation", ""),
        "link": is_linking,
    }
    try:
        return provider.authorize_redirect(request, absolute_link(request, reverse("single-sign-on-done")))  # type: ignore[no-any-return]
    except _FAILURES as error:
        logger.error("The single sign-on provider cannot be used: %s", error)
        return _refused(request, 502, _("The provider does not answer. Try again, or sign in with a password."))


@login_not_required
@require_safe
def done(request: HttpRequest) -> HttpResponse:
    provider, errand = _provider(), request.session.pop(_ERRAND, {})
    try:
        claims = provider.authorize_access_token(request)["userinfo"]
    except _FAILURES as error:
        logger.warning("A single sign-on was refused: %r", error)
        return _refused(request, 400, _("It was cancelled, it took too long, or the provider refused it. Try again."))
    invitation = invitations.find(errand.get("invitation", ""))
    linking = request.user if isinstance(request.user, User) and errand.get("link") else None
    try:
        user = _account_for(claims, linking, None if invitation and invitation.is_first_start else invitation)
    except Conflict as conflict:
        return _refused(request, 403, conflict.message)
    login(request, user, "django.contrib.auth.backends.ModelBackend")
    return redirect(errand.get("next", "home"))
