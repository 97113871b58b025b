"""Changes to accounts. An actor of None is the console."""

import re
from datetime import timedelta
from typing import Any

from axes.utils import reset as lift_lockout
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import history_entry
from fmeca.domain.edits import assign_fields
from fmeca.domain.permissions import require_administrator
from fmeca.models import HistoryEntry, User

_PROFILE = ("full_name", "email", "language", "time_zone")
_ACCESS = ("is_administrator", "is_active")
_RESET_MAIL_INTERVAL = timedelta(minutes=5)
#: A user name holds 150 characters. This leaves room for a number after it.
_USERNAME_STEM_LENGTH = 140


def administrators() -> QuerySet[User]:
    return User.objects.filter(is_administrator=True, is_active=True)


def _check_password(password: str, user: User) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"password": error.messages}) from error


@transaction.atomic
def create_account(*, username: str, password: str | None, is_administrator: bool = False, **profile: str) -> User:
    """Creates an account. The caller has authorised this: by an invitation, by single sign-on, or at the console."""
    user = User(is_administrator=is_administrator)
    assign_fields(user, {"username": User.normalize_username(username), **profile}, ("username", *_PROFILE))
    if User.objects.filter(username__iexact=user.username).exists():
        raise invalid("username", _("The user name “%(name)s” is taken.") % {"name": user.username})
    if password is not None:
        _check_password(password, user)
    user.set_password(password)
    user.save()
    details = {"is_administrator": (None, True)} if is_administrator else {}
    history_entry(user, "user.created", user.username, details).save()
    return user


@transaction.atomic
def update_account(*, actor: User, user: User, single_sign_on: bool | None = None, **values: Any) -> User:
    """Changes an account. Anyone may change their own profile. Anything else takes an administrator."""
    is_own_profile = actor == user and all(name in _PROFILE for name in values)
    if not is_own_profile:
        require_administrator(actor)
    # Locking them all stops two administrators from demoting each other at once.
    other_administrators = [other for other in administrators().select_for_update(no_key=True) if other != user]
    user = User.objects.get(pk=user.pk)
    if single_sign_on is not None and single_sign_on != user.single_sign_on:
        _unlink_identity(actor, user)
    changes = assign_fields(user, values, (*_PROFILE, *_ACCESS))
    for name in _ACCESS:
        is_switched_off = changes.get(name) == (True, False)
        if is_switched_off and not other_administrators:
            raise invalid(name, _("This is the only administrator. Name another one first."))
    if changes:
        user.save(update_fields=list(changes))
        history_entry(actor, "user.changed", user.username, changes).save()
    return user


def _unlink_identity(actor: User, user: User) -> None:
    """Single sign-on can be switched off this way, but not on."""
    if not user.identity:
        raise invalid("single_sign_on", _("It can be linked only by its owner, on their account page."))
    if actor == user and not user.has_usable_password():
        raise invalid("single_sign_on", _("You have no password, so you could no longer sign in."))
    user.identity = ""
    user.save(update_fields=["identity"])
    history_entry(actor, "user.identity_unlinked", user.username).save()


def note_new_password(user: User) -> None:
    history_entry(user, "user.password_changed", user.username).save()
    lift_lockout(username=user.username.casefold())


@transaction.atomic
def claim_reset_mail(user: User) -> bool:
    """Says whether a password link may be mailed now, and if so records that it was.

    One mail in five minutes, so that the form cannot be used to flood somebody's inbox.
    """
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    recent = HistoryEntry.objects.filter(system=None, at__gt=timezone.now() - _RESET_MAIL_INTERVAL)
    if recent.filter(action="user.reset_mail", subject=user.username).exists():
        return False
    history_entry(None, "user.reset_mail", user.username).save()
    return True


def make_reset_link(*, actor: User | None, user: User) -> str:
    """The path of a page that sets a new password. It works once, for three days."""
    if actor is not None:
        require_administrator(actor)
    history_entry(actor, "user.reset_link", user.username).save()
    uid = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("password_reset_confirm", args=[uid, default_token_generator.make_token(user)])


def free_username(wanted: str) -> str:
    """A valid user name like the wanted one, with a number after it if it is taken."""
    valid = re.sub(r"[^\w.@+-]+", "-", User.normalize_username(wanted))
    stem = valid[:_USERNAME_STEM_LENGTH] or "user"
    username = stem
    number = 1
    while User.objects.filter(username__iexact=username).exists():
        number += 1
        username = f"{stem}-{number}"
    return username
