"""Changes to a system's team."""

from typing import Any

from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.permissions import team_of
from fmeca.domain.worksheet.ratings import reaggregate_system
from fmeca.models import Membership, Role, System, User

_FIELDS = ("role", "department", "weight")


def enrol(change: Change, user: User, **values: Any) -> Membership:
    """Puts someone on the team, or back on it."""
    system = change.system
    member = system.memberships.filter(user=user).first() or Membership(system=system, user=user)
    if member.pk and not member.removed_at:
        raise invalid("username", _("%(name)s is already on the team.") % {"name": user})
    returning = member.pk is not None
    changes = assign_fields(member, values, _FIELDS)
    member.removed_at = None
    member.save()
    change.log("membership.created", member, {name: (None, getattr(member, name)) for name in _FIELDS})
    if returning and "weight" in changes:
        reaggregate_system(change)
    return member


def add_member(*, actor: User, system: System, username: str, **values: Any) -> Membership:
    with changing(actor, system.pk) as change:
        user = User.objects.filter(username__iexact=username, is_active=True).first()
        if user is None:
            raise invalid("username", _("Nobody has the user name “%(name)s”.") % {"name": username})
        return enrol(change, user, **values)


def _check_a_facilitator_remains(change: Change, member: Membership) -> None:
    if team_of(change.system).filter(role=Role.FACILITATOR).exclude(pk=member.pk).exists():
        return
    # An administrator can facilitate any system, so may leave one without.
    if change.actor is None or not change.actor.is_administrator:
        raise invalid("role", _("A system needs a facilitator. Name another one first."))


def update_member(*, actor: User, member: Membership, **values: Any) -> Membership:
    """Changes a member of the team. A former member's weight can still be changed, since their ratings still count."""
    with changing(actor, member.system_id) as change:
        member = change.fresh(member)
        was_facilitator = member.role == Role.FACILITATOR
        changes = assign_fields(member, values, _FIELDS)
        if was_facilitator and "role" in changes:
            _check_a_facilitator_remains(change, member)
        if changes:
            member.save()
            change.log("membership.changed", member, changes)
        if "weight" in changes:
            reaggregate_system(change)
        return member


def remove_member(*, actor: User, member: Membership) -> None:
    with changing(actor, member.system_id) as change:
        member = change.fresh(member)
        if member.removed_at:
            raise Http404
        if member.role == Role.FACILITATOR:
            _check_a_facilitator_remains(change, member)
        member.removed_at = timezone.now()
        member.save()
        change.log("membership.removed", member)
