"""Which account a single sign-on leads to. It is here, above `accounts`, because it may use up an invitation."""

from collections.abc import Mapping

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict
from fmeca.domain.accounts import identities
from fmeca.domain.teams import invitations
from fmeca.models import Invitation, User


def _usable_invitation(secret: str) -> Invitation | None:
    """The first administrator is never created by single sign-on."""
    invitation = invitations.find(secret)
    if invitation is None or invitation.is_first_start:
        return None
    return invitation


def _new_account(claims: Mapping[str, object], invitation: Invitation | None) -> User:
    if invitation is None and not settings.OIDC["new_accounts"]:
        raise Conflict(
            _(
                "You have no account here yet. Ask for an invitation. If you have a password, sign in with "
                "it and link single sign-on on your account page."
            )
        )
    return identities.create_account_from_claims(claims)


@transaction.atomic
def account_to_sign_in(*, claims: Mapping[str, object], link_to: User | None, invitation_secret: str) -> User:
    """The account of that identity. An unknown identity is linked to `link_to`, or else gets a new account."""
    invitation = _usable_invitation(invitation_secret)
    identity = identities.identity_in(claims)
    user = User.objects.filter(identity=identity).first()
    if link_to:
        identities.check_may_link(link_to, identity, linked_to=user)

    if user is None:
        user = link_to or _new_account(claims, invitation)
        identities.link_identity(user, identity)
        if invitation:
            invitations.accept(invitation=invitation, user=user)
        return user

    if not user.is_active:
        raise Conflict(_("This account may no longer sign in. Ask an administrator."))
    # An invitation that only makes an account stays open, since they have one.
    if invitation and invitation.system:
        invitations.accept(invitation=invitation, user=user)
    return user
