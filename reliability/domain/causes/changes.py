"""Adding, changing and removing causes, and acting on a root cause."""

from typing import Any

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import Conflict, invalid
from fmeca.domain.actions.changes import create_action
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed, save_new
from fmeca.models import Action, Element, FailureMode, System, User
from reliability.domain.causes.diagrams import causes_of, nest_causes, subject_of
from reliability.models import Cause

FIELDS = ("text", "family", "parent", "is_root")
_MAX_CAUSES_IN_A_DIAGRAM = 200


def _check_parent(cause: Cause, diagram: list[Cause], descendants: list[Cause]) -> None:
    if cause.parent is None:
        return
    if cause.parent not in diagram:
        raise invalid("parent", _("That cause belongs to another diagram."))
    if cause.parent == cause or cause.parent in descendants:
        raise invalid("parent", _("That would make a cycle: “%(name)s” would explain itself.") % {"name": cause})


def _diagram_of(cause: Cause) -> list[Cause]:
    """The saved causes that have the same subject."""
    if cause.element and cause.failure_mode:
        raise invalid("element", _("Give an element or a failure mode, not both."))
    return list(causes_of(subject_of(cause)))


def add_cause(
    *,
    actor: User,
    system: System,
    element: Element | None = None,
    failure_mode: FailureMode | None = None,
    **values: Any,
) -> Cause:
    """Adds a cause to a diagram.

    With neither an element nor a failure mode, it goes in its parent's diagram, or else in the system's.
    """
    with changing(actor, system.pk) as change:
        cause = Cause(system=system, element=element, failure_mode=failure_mode)
        assign_fields(cause, values, FIELDS)
        if cause.parent and not (element or failure_mode):
            cause.element = cause.parent.element
            cause.failure_mode = cause.parent.failure_mode

        diagram = _diagram_of(cause)
        if len(diagram) >= _MAX_CAUSES_IN_A_DIAGRAM:
            raise invalid("text", _("One diagram holds %(most)s causes at most.") % {"most": _MAX_CAUSES_IN_A_DIAGRAM})
        _check_parent(cause, diagram, descendants=[])

        if cause.parent:
            cause.family = cause.parent.family
        save_new(change, cause, "cause.created")
        return cause


def update_cause(*, actor: User, cause: Cause, version: int, **values: Any) -> Cause:
    with changing(actor, cause.system_id) as change:
        cause = change.fresh(cause)
        check_unchanged(cause, version, values)
        # A whole chain of "why?" lies on one bone, so an answer takes its parent's family.
        if parent := values.get("parent", cause.parent):
            values["family"] = parent.family
        changes = assign_fields(cause, values, FIELDS)

        diagram = _diagram_of(cause)
        descendants = [nested.cause for nested in nest_causes(diagram, cause.pk)]
        _check_parent(cause, diagram, descendants)

        save_changed(change, cause, "cause.changed", changes)
        for descendant in descendants:
            family_change = assign_fields(descendant, {"family": cause.family}, FIELDS)
            save_changed(change, descendant, "cause.changed", family_change)
        return cause


def remove_cause(*, actor: User, cause: Cause) -> None:
    with changing(actor, cause.system_id) as change:
        if cause.answers.exists():
            raise Conflict(_("Remove its answers to “why?” first."))
        change.log("cause.removed", cause, about=cause.failure_mode)
        cause.delete()


def _mode_ids_served(cause: Cause, system: System) -> list[int]:
    """The cause's failure mode, or else all those of its element or system."""
    if cause.failure_mode_id:
        return [cause.failure_mode_id]
    subject = cause.element or system
    return list(subject.failure_modes.filter(archived_at=None).values_list("pk", flat=True))


def act_on_root_cause(*, actor: User, cause: Cause) -> Action:
    """Plans an improvement to remove the root cause, unless it has one already."""
    with changing(actor, cause.system_id) as change:
        cause = change.fresh(cause)
        if cause.uncancelled_action:
            return cause.uncancelled_action
        if not cause.is_root:
            raise invalid("is_root", _("Mark it as a root cause first."))

        title = _("Remove the root cause: %(text)s") % {"text": cause}
        cause.action = create_action(
            change,
            {mode_id: {} for mode_id in _mode_ids_served(cause, change.system)},
            title=title[: limits.NAME],
            kind=Action.Kind.IMPROVEMENT.value,
        )
        cause.save()
        return cause.action
