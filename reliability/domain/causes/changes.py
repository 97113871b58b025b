"""Causes, their chains of "why?", and the links between failure modes."""

from collections import defaultdict
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import Conflict, invalid
from fmeca.domain.actions.changes import create_action
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed, save_new
from fmeca.domain.worksheet.ratings import check_active
from fmeca.models import Action, Element, FailureMode, System, User
from reliability.models import Cause, ModeLink

FIELDS = ("text", "family", "parent", "is_root")
_MOST = 200
Subject = System | Element | FailureMode


def subject_of(cause: Cause) -> Subject:
    return cause.failure_mode or cause.element or cause.system


def causes_of(subject: Subject) -> QuerySet[Cause]:
    if isinstance(subject, FailureMode):
        return Cause.objects.filter(failure_mode=subject)
    if isinstance(subject, Element):
        return Cause.objects.filter(element=subject)
    return Cause.objects.filter(system=subject, element=None, failure_mode=None)


def in_chains(causes: list[Cause], parent: int | None = None, depth: int = 0) -> list[tuple[Cause, int]]:
    """Each cause with its depth, followed by its answers to "why?"."""
    own = (cause for cause in causes if cause.parent_id == parent)
    return [line for cause in own for line in [(cause, depth), *in_chains(causes, cause.pk, depth + 1)]]


def _place(cause: Cause) -> list[Cause]:
    """Checks its place in its diagram, and gives it its parent's family. Gives the causes that lie below it."""
    parent = cause.parent
    if cause.element and cause.failure_mode:
        raise invalid("element", _("Give an element or a failure mode, not both."))
    others = list(causes_of(subject_of(cause)))
    below = [other for other, __ in in_chains(others, cause.pk)] if cause.pk else []
    if not cause.pk and len(others) >= _MOST:
        raise invalid("text", _("One diagram holds %(most)s causes at most.") % {"most": _MOST})
    if parent:
        if parent not in others:
            raise invalid("parent", _("That cause belongs to another diagram."))
        if parent in (cause, *below):
            raise invalid("parent", _("That would make a cycle: “%(name)s” would explain itself.") % {"name": cause})
        cause.family = parent.family
    return below


def add_cause(
    *,
    actor: User,
    system: System,
    element: Element | None = None,
    failure_mode: FailureMode | None = None,
    **values: Any,
) -> Cause:
    """With neither an element nor a failure mode, it goes in its parent's diagram, or else in the system's."""
    with changing(actor, system.pk) as change:
        cause = Cause(system=system, element=element, failure_mode=failure_mode)
        assign_fields(cause, values, FIELDS)
        if cause.parent and not (element or failure_mode):
            cause.element = cause.parent.element
            cause.failure_mode = cause.parent.failure_mode
        _place(cause)
        save_new(change, cause)
        return cause


def update_cause(*, actor: User, cause: Cause, version: int, **values: Any) -> Cause:
    with changing(actor, cause.system_id) as change:
        cause = change.fresh(cause)
        check_unchanged(cause, version, values)
        changes = assign_fields(cause, values, FIELDS)
        below = _place(cause)
        save_changed(change, cause, changes)
        Cause.objects.filter(pk__in=[other.pk for other in below]).update(family=cause.family)
        return cause


def remove_cause(*, actor: User, cause: Cause) -> None:
    with changing(actor, cause.system_id) as change:
        if cause.answers.exists():
            raise Conflict(_("Remove its answers to “why?” first."))
        change.log("cause.removed", cause, about=cause.failure_mode)
        cause.delete()


def act_on(*, actor: User, cause: Cause) -> Action:
    """The action serves the cause's failure mode, or those of its element or system."""
    with changing(actor, cause.system_id) as change:
        cause = change.fresh(cause)
        if cause.action and cause.action.status != Action.Status.CANCELLED:
            return cause.action
        if not cause.is_root:
            raise invalid("is_root", _("Mark it as a root cause first."))
        modes = (cause.element or change.system).failure_modes.filter(archived_at=None)
        served = [cause.failure_mode_id] if cause.failure_mode_id else list(modes.values_list("pk", flat=True))
        title = (_("Remove the root cause: %(text)s") % {"text": cause})[: limits.NAME]
        cause.action = create_action(change, {pk: {} for pk in served}, title=title, kind=Action.Kind.IMPROVEMENT.value)
        cause.save()
        return cause.action


def chain(mode: FailureMode, *, forwards: bool) -> list[tuple[ModeLink, int]]:
    """The links that follow from it, or lead to it, each with its number of steps away."""
    links = defaultdict(list)
    for link in ModeLink.objects.filter(system=mode.system_id).select_related("failure_mode", "leads_to"):
        links[link.failure_mode_id if forwards else link.leads_to_id].append(link)
    found, waiting = [], [(link, 0) for link in links.pop(mode.pk, [])[::-1]]
    while waiting:
        found.append(waiting.pop())
        link, depth = found[-1]
        waiting += [
            (more, depth + 1) for more in links.pop(link.leads_to_id if forwards else link.failure_mode_id, [])[::-1]
        ]
    return found


def link_modes(*, actor: User, mode: FailureMode, leads_to: FailureMode) -> ModeLink:
    with changing(actor, mode.system_id) as change:
        check_active(leads_to)
        if leads_to == mode or any(link.leads_to == mode for link, __ in chain(leads_to, forwards=True)):
            raise invalid("leads_to", _("That would make a cycle: %(ref)s would cause itself.") % {"ref": mode.ref})
        link, is_new = ModeLink.objects.get_or_create(system=change.system, failure_mode=mode, leads_to=leads_to)
        if is_new:
            change.log("modelink.created", link, about=mode)
        return link


def unlink_modes(*, actor: User, link: ModeLink) -> None:
    with changing(actor, link.system_id) as change:
        change.log("modelink.removed", link, about=link.failure_mode)
        link.delete()
