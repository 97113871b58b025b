"""Who may do what in a system. Pages, the API and the change functions all ask here."""

from enum import Enum
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from fmeca.models import Membership, Role, System, User

M = TypeVar("M", bound=Model)


class Right(Enum):
    VIEW = "view"
    #: Give one's own ratings. That takes a place on the team, even for an administrator.
    RATE = "rate"
    FACILITATE = "facilitate"


_GRANTS: dict[str, set[Right]] = {
    Role.FACILITATOR: {Right.VIEW, Right.RATE, Right.FACILITATE},
    Role.EXPERT: {Right.VIEW, Right.RATE},
    Role.VIEWER: {Right.VIEW},
}


def team_of(system: System) -> QuerySet[Membership]:
    return Membership.objects.filter(system=system, removed_at=None)


def rights(user: User, system: System) -> set[Right]:
    role = team_of(system).filter(user=user).values_list("role", flat=True).first()
    return rights_of_role(user, role)


def rights_of_role(user: User, role: str | None) -> set[Right]:
    if not user.is_active:
        return set()
    granted = set(_GRANTS.get(role or "", ()))
    if user.is_administrator:
        granted |= {Right.VIEW, Right.FACILITATE}
    return granted


def require(user: User, system: System, right: Right) -> None:
    """Someone who may not see the system is told that it does not exist."""
    user_rights = rights(user, system)
    if Right.VIEW not in user_rights:
        raise Http404
    if right in user_rights:
        return
    if right is Right.RATE:
        raise PermissionDenied(_("Only this system's experts and facilitators can rate."))
    raise PermissionDenied(_("Only a facilitator of this system can do that."))


def require_administrator(user: User) -> None:
    if not (user.is_active and user.is_administrator):
        raise PermissionDenied(_("Only an administrator can do that."))


def visible_systems(user: User) -> QuerySet[System]:
    if user.is_administrator:
        return System.objects.all()
    return System.objects.filter(pk__in=Membership.objects.filter(user=user, removed_at=None).values("system"))


def get_system(user: User, pk: int, right: Right = Right.VIEW) -> System:
    system = get_object_or_404(
        System.objects.select_related("rulebase_version__rulebase").defer("rulebase_version__content"), pk=pk
    )
    require(user, system, right)
    return system


def get_in_system(user: User, model: type[M], pk: int, right: Right = Right.VIEW) -> M:
    """Anything that has a `system`, if the user holds the right there."""
    instance = get_object_or_404(model._default_manager.filter(system__isnull=False).select_related("system"), pk=pk)
    require(user, instance.system, right)  # type: ignore[attr-defined]
    return instance


def facilitated_systems(user: User) -> QuerySet[System]:
    led = Membership.objects.filter(user=user, removed_at=None, role=Role.FACILITATOR).values("system")
    systems = System.objects.filter(archived_at=None)
    return systems if user.is_administrator else systems.filter(pk__in=led)
