"""Linking accounts to identities at the single sign-on provider.

`claims` are those of an ID token that has been checked. Only the provider's subject says who someone is: a
matching name or email address proves nothing.
"""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import Conflict
from fmeca.domain.accounts.changes import create_account, free_username
from fmeca.domain.changes import history_entry
from fmeca.models import User


def identity_in(claims: Mapping[str, object]) -> str:
    """The issuer and the subject that the claims name, in the form of `User.identity`."""
    return f"{claims['iss']} {claims['sub']}"


def check_may_link(user: User, identity: str, *, linked_to: User | None) -> None:
    """Refuses to give an identity two accounts, or an account two identities.

    `linked_to` is the identity's account now.
    """
    if linked_to and linked_to != user:
        raise Conflict(_("That identity is already linked to another account here."))
    if user.identity and user.identity != identity:
        raise Conflict(_("This account is already linked to another identity. Unlink it first."))


def link_identity(user: User, identity: str) -> None:
    user.identity = identity
    user.save(update_fields=["identity"])
    history_entry(user, "user.identity_linked", user.username).save()


def _valid_email(claims: Mapping[str, object]) -> str:
    email = str(claims.get("email") or "")
    try:
        validate_email(email)
    except ValidationError:
        return ""
    return email


def create_account_from_claims(claims: Mapping[str, object]) -> User:
    """Creates an account with no password, which is not linked to the identity yet."""
    email = _valid_email(claims)
    wanted_username = str(claims.get("preferred_username") or email or claims["sub"])
    name = str(claims.get("name") or "")
    printable_name = "".join(character for character in name if character.isprintable())
    return create_account(
        username=free_username(wanted_username), password=None, full_name=printable_name[: limits.NAME], email=email
    )
