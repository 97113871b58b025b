"""Invitations by link. They need no mail server: whoever makes one passes it on."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict
from fmeca.domain.accounts.changes import administrators, create_account
from fmeca.domain.accounts.credentials import digest, new_secret
from fmeca.domain.changes import changing, changing_as, history_entry
from fmeca.domain.edits import assign_fields
from fmeca.domain.permissions import Right, require_administrator, rights, team_of
from fmeca.domain.teams.members import enrol
from fmeca.models import Invitation, System, User

_LIFETIME = timedelta(days=14)


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(closed_at=None, expires_at__gt=timezone.now())


def _issue(actor: User | None, system: System | None, **values: Any) -> tuple[Invitation, str]:
    secret = new_secret()
    invitation = Invitation(
        digest=digest(secret), system=system, created_by=actor, expires_at=timezone.now() + _LIFETIME
    )
    assign_fields(invitation, values, ("label", "role", "department", "weight"))
    invitation.save()
    return invitation, reverse("invitation", args=[secret])


def invite_to_team(*, actor: User, system: System, **values: Any) -> tuple[Invitation, str]:
    """Creates an invitation. Gives it with the path of its link, which cannot be shown again."""
    with changing(actor, system.pk) as change:
        invitation, path = _issue(actor, system, **values)
        change.log("invitation.created", invitation.label, {"role": (None, invitation.role)})
        return invitation, path


@transaction.atomic
def invite_to_installation(*, actor: User, label: str = "") -> tuple[Invitation, str]:
    require_administrator(actor)
    history_entry(actor, "invitation.created", label).save()
    return _issue(actor, system=None, label=label)


@transaction.atomic
def first_start_link() -> str | None:
    """A new link that creates the first administrator, or None if there is one. Older links stop working."""
    open_invitations().filter(created_by=None).update(closed_at=timezone.now())
    if administrators().exists():
        return None
    _invitation, path = _issue(actor=None, system=None)
    return path


@transaction.atomic
def withdraw(*, actor: User, invitation_id: int) -> Invitation:
    invitation = get_object_or_404(Invitation, pk=invitation_id)
    if invitation.system_id:
        with changing(actor, invitation.system_id) as change:
            change.log("invitation.withdrawn", invitation.label)
    else:
        require_administrator(actor)
        history_entry(actor, "invitation.withdrawn", invitation.label).save()
    open_invitations().filter(pk=invitation.pk).update(closed_at=timezone.now())
    return invitation


def _is_still_authorised(invitation: Invitation) -> bool:
    """Whether whoever made it could still make it."""
    if invitation.created_by is None:
        return not administrators().exists()
    if invitation.system is None:
        return administrators().filter(pk=invitation.created_by.pk).exists()
    return Right.FACILITATE in rights(invitation.created_by, invitation.system)


def find(secret: str) -> Invitation | None:
    """The invitation of that link, if it can still be used."""
    invitation = open_invitations().filter(digest=digest(secret)).first()
    if invitation is None or not _is_still_authorised(invitation):
        return None
    return invitation


@transaction.atomic
def accept(*, invitation: Invitation, user: User) -> None:
    if invitation.system and team_of(invitation.system).filter(user=user).exists():
        return  # left open for the person it was meant for
    # One statement both checks and closes it, so two people cannot use it at once.
    closed_count = open_invitations().filter(pk=invitation.pk).update(closed_at=timezone.now())
    if closed_count == 0:
        raise Conflict(_("This link has already been used."))
    if invitation.system_id:
        with changing_as(user, invitation.system_id) as change:
            enrol(change, user, role=invitation.role, department=invitation.department, weight=invitation.weight)


@transaction.atomic
def accept_with_new_account(*, invitation: Invitation, username: str, password: str, **profile: str) -> User:
    user = create_account(username=username, password=password, is_administrator=invitation.is_first_start, **profile)
    accept(invitation=invitation, user=user)
    return user
