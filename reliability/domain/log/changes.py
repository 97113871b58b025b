"""Changing the log. Experts may add events. The rest takes a facilitator."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_archived, save_changed, save_new
from fmeca.domain.permissions import Right, rights
from fmeca.domain.worksheet.structure import name_key
from fmeca.models import Element, System, User
from reliability.domain.downtime.tasks import schedule_analysis
from reliability.models import Event, Log

EVENT_FIELDS = (
    "element",
    "failure_mode",
    "start",
    "end",
    "repair_hours",
    "waiting_hours",
    "cost",
    "crew",
    "description",
    "planned",
    "external_id",
)
OBSERVATION_FIELDS = ("observed_from", "observed_to", "hours_per_week")
#: The fields of an element that the log's figures depend on.
_ELEMENT_FIELDS_IN_USE = {"quantity", "in_service_since", "subset"}
_MAX_NAMES_LENGTH = 200


def mark_log_changed(change: Change) -> None:
    """Asks for a new analysis. The change must also log something, or its revision is not kept."""
    system = change.system
    Log.objects.update_or_create(system=system, defaults={"changed_revision": change.revision})
    transaction.on_commit(lambda: schedule_analysis(system.pk), robust=True)


def positions_in_the_log(element: Element) -> list[str]:
    """Each once, whatever its case and spacing."""
    events = Event.objects.filter(element=element, archived_at=None).exclude(unit="")
    names = events.order_by("unit").values_list("unit", flat=True).distinct()
    return list({name_key(name): name for name in names}.values())


def _check_quantity(element: Element) -> None:
    positions = positions_in_the_log(element)
    if len(positions) > (element.quantity or 1):
        text = _("The log names %(count)s positions of “%(element)s”, so its quantity cannot be lower: %(names)s")
        names = Truncator(", ".join(positions)).chars(_MAX_NAMES_LENGTH)
        raise invalid("quantity", text % {"count": len(positions), "element": element, "names": names})


def follow_element_change(change: Change, element: Element, changes: Differences) -> None:
    if "quantity" in changes:
        _check_quantity(element)
    if changes.keys() & _ELEMENT_FIELDS_IN_USE and Log.objects.filter(system=change.system).exists():
        mark_log_changed(change)


def require_right_to_log(user: User, system: System) -> None:
    if not rights(user, system) & {Right.RATE, Right.FACILITATE}:
        raise PermissionDenied(_("Only this system's experts and facilitators can add to its log."))


def _assign_event(change: Change, event: Event, values: dict[str, Any]) -> Differences:
    changes = assign_fields(event, values, EVENT_FIELDS)
    if event.end and event.end < event.start:
        raise invalid("end", _("It ends before it starts."))

    is_reassigned = "element" in changes or "failure_mode" in changes
    mode = event.failure_mode
    if is_reassigned and mode and mode.element_id != event.element_id:
        raise invalid("failure_mode", _("This failure mode belongs to another element."))

    with_same_id = Event.objects.filter(system=change.system, external_id=event.external_id).exclude(pk=event.pk)
    if event.external_id and with_same_id.exists():
        raise invalid("external_id", _("Another event has this id."))

    if "start" in changes:  # a start that is typed in has a time of day
        event.timed = True
    return changes


def add_event(*, actor: User, system: System, **values: Any) -> tuple[Event, bool]:
    """Logs a stop. Gives the event and whether it is new: an external id that is already there changes nothing."""
    with changing(actor, system.pk, Right.VIEW) as change:
        require_right_to_log(actor, change.system)
        with_ids = Event.objects.filter(system=system).exclude(external_id="")
        if existing := with_ids.filter(external_id=values.get("external_id")).first():
            return existing, False
        event = Event(system=change.system)
        _assign_event(change, event, values)
        save_new(change, event, "event.created")
        mark_log_changed(change)
        return event, True


def update_event(*, actor: User, event: Event, version: int, **values: Any) -> Event:
    with changing(actor, event.system_id) as change:
        event = change.fresh(event)
        check_unchanged(event, version, values)
        changes = _assign_event(change, event, values)
        save_changed(change, event, "event.changed", changes)
        if changes:
            mark_log_changed(change)
        return event


def set_archived(*, actor: User, event: Event, archived: bool) -> Event:
    with changing(actor, event.system_id) as change:
        event = change.fresh(event)
        if save_archived(change, event, archived, "event.archived" if archived else "event.restored"):
            mark_log_changed(change)
        return event


def set_observation(*, actor: User, system: System, version: int, **values: Any) -> Log:
    with changing(actor, system.pk) as change:
        log = Log.objects.select_for_update().filter(system=system).first() or Log(system=change.system)
        check_unchanged(log, version, values)
        changes = assign_fields(log, values, OBSERVATION_FIELDS)
        if log.observed_from and log.observed_to and log.observed_to < log.observed_from:
            raise invalid("observed_to", _("It ends before it starts."))
        save_changed(change, log, "log.changed", changes)
        if changes:
            mark_log_changed(change)
        return log
