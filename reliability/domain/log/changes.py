"""Changing the log. Experts may add events. The rest takes a facilitator."""

from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import Conflict, invalid
from fmeca.core.formatting import format_significant
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_archived, save_changed, save_new
from fmeca.domain.permissions import Right, rights
from fmeca.models import Element, System, User
from reliability.domain.downtime.tasks import schedule_analysis
from reliability.domain.log import operating_calendar
from reliability.domain.positions import names_several_positions, position_key
from reliability.models import Event, Log
from reliability.models.log import WEEKDAYS

EVENT_FIELDS = (
    "element",
    "unit",
    "failure_mode",
    "start",
    "end",
    "length_known",
    "repair_hours",
    "waiting_hours",
    "cost",
    "crew",
    "description",
    "planned",
    "renews",
    "external_id",
)
OBSERVATION_FIELDS = ("observed_from", "observed_to", "hours_per_week", "shifts", "closed_dates")
#: The fields of an element that the log's figures depend on.
_ELEMENT_FIELDS_IN_USE = {"quantity", "in_service_since", "subset"}
_MAX_NAMES_LENGTH = 200
#: The clock of whoever reports a stop as it starts may be this far ahead of ours.
_CLOCK_TOLERANCE = timedelta(minutes=1)
#: Hours per week that are this near the sum of the shifts are that sum, rounded.
_HOURS_TOLERANCE = 0.05


def mark_log_changed(change: Change) -> None:
    """Asks for a new analysis. The change must also log something, or its revision is not kept."""
    system = change.system
    Log.objects.update_or_create(system=system, defaults={"changed_revision": change.revision})
    transaction.on_commit(lambda: schedule_analysis(system.pk), robust=True)


def positions_in_the_log(element: Element) -> list[str]:
    """Each once, whatever its case, spacing and leading zeros."""
    events = Event.objects.filter(element=element, archived_at=None).exclude(unit="")
    names = events.order_by("unit").values_list("unit", flat=True).distinct()
    return list({position_key(name): name for name in names}.values())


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


def _raise_quantity(change: Change, event: Event) -> None:
    """An element has at least as many units as its stops name."""
    if not event.unit:
        return
    element = change.fresh(event.element)
    count = len(positions_in_the_log(element))
    if count > limits.UNITS:
        raise invalid("unit", _("An element has at most %(most)s positions.") % {"most": limits.UNITS})
    if count > (element.quantity or 1):
        changes = assign_fields(element, {"quantity": count}, ["quantity"])
        save_changed(change, element, "element.changed", changes)


def _ending(event: Event, values: dict[str, Any]) -> dict[str, Any]:
    """The `end` and `length_known` that follow from the values. A stop of unknown length ends at its start."""
    start = values.get("start", event.start)
    end = values.get("end", event.end)
    has_new_end = end != event.end
    unknown_length = {"end": start, "length_known": False}

    if values.get("length_known") is False:
        if has_new_end and end not in (None, start):
            raise invalid("length_known", _("A stop that is given an end has a known length."))
        return unknown_length
    if event.pk is None and "end" not in values:
        raise invalid("end", _("Give its end, or say that it is still open or that its length is not known."))
    if event.length_known or has_new_end:
        return {"end": end, "length_known": True}
    if "length_known" not in values:
        return unknown_length
    if "end" not in values:
        raise invalid("end", _("Give its end, or say that it is still open or that its length is not known."))
    return {"end": end, "length_known": True}


def _renewal(event: Event, values: dict[str, Any]) -> dict[str, Any]:
    """Planned work that becomes a failure no longer says whether it renews."""
    if values.get("planned", event.planned):
        return {}
    if values.get("renews") not in (None, event.renews):
        raise invalid("renews", _("Only planned work can say whether it leaves the part as new."))
    return {"renews": None}


def _assign_event(change: Change, event: Event, values: dict[str, Any]) -> Differences:
    was_open = event.end is None
    changes = assign_fields(event, values | _ending(event, values) | _renewal(event, values), EVENT_FIELDS)
    if event.end and event.end < event.start:
        raise invalid("end", _("It ends before it starts."))
    if event.end is None and event.start > timezone.now() + _CLOCK_TOLERANCE:
        raise invalid("start", _("A stop that is still open cannot start in the future."))

    if "unit" in changes and names_several_positions(event.unit):
        raise invalid("unit", _("This names several positions. Log a stop for each, or leave the position empty."))

    is_reassigned = "element" in changes or "failure_mode" in changes
    mode = event.failure_mode
    if is_reassigned and mode and mode.element_id != event.element_id:
        raise invalid("failure_mode", _("This failure mode belongs to another element."))

    with_same_id = Event.objects.filter(system=change.system, external_id=event.external_id).exclude(pk=event.pk)
    if event.external_id and with_same_id.exists():
        raise invalid("external_id", _("Another event has this id."))

    if "start" in changes:  # a start that is typed in has a time of day
        event.timed = True
    if was_open and event.end and event.length_known:  # its end is a moment, and not a length from midnight
        event.timed = True
    if "element" in changes:
        event.element_named = True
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
        _raise_quantity(change, event)
        mark_log_changed(change)
        return event, True


def _edit_event(change: Change, event: Event, values: dict[str, Any]) -> Event:
    changes = _assign_event(change, event, values)
    save_changed(change, event, "event.changed", changes)
    if changes:
        _raise_quantity(change, event)
        mark_log_changed(change)
    return event


def update_event(*, actor: User, event: Event, version: int, **values: Any) -> Event:
    with changing(actor, event.system_id) as change:
        event = change.fresh(event)
        check_unchanged(event, version, values)
        return _edit_event(change, event, values)


def mark_still_open(*, actor: User, event: Event) -> Event:
    """Says that a stop of unknown length has not ended."""
    with changing(actor, event.system_id) as change:
        event = change.fresh(event)
        if event.end and event.length_known:
            raise Conflict(_("This stop already has an end."))
        return _edit_event(change, event, {"end": None})


def close_now(*, actor: User, event: Event) -> Event:
    with changing(actor, event.system_id) as change:
        event = change.fresh(event)
        if event.end:
            raise Conflict(_("This stop is no longer open."))
        return _edit_event(change, event, {"end": max(timezone.now().replace(microsecond=0), event.start)})


def set_archived(*, actor: User, event: Event, archived: bool) -> Event:
    with changing(actor, event.system_id) as change:
        event = change.fresh(event)
        if save_archived(change, event, archived, "event.archived" if archived else "event.restored"):
            _raise_quantity(change, event)
            mark_log_changed(change)
        return event


def _with_clean_calendar(log: Log, values: dict[str, Any]) -> dict[str, Any]:
    """With shifts, the hours per week are their sum."""
    values = dict(values)
    if "closed_dates" in values:
        values["closed_dates"] = operating_calendar.clean_closed_dates(values["closed_dates"])
    if "shifts" in values:
        values["shifts"] = operating_calendar.clean_shifts(values["shifts"])

    if shifts := values.get("shifts", log.shifts):
        hours = operating_calendar.weekly_hours(shifts)
        if not abs(values.get("hours_per_week", hours) - hours) <= _HOURS_TOLERANCE:
            text = _("The shifts add up to %(hours)s hours a week. Change or clear them to set other hours.")
            raise invalid("hours_per_week", text % {"hours": format_significant(hours, 5)})
        values["hours_per_week"] = hours
    return values


def _calendar_as_text(changes: Differences) -> Differences:
    """For the history: a line for each day whose shifts changed, and the closures that went and came."""
    lines = dict(changes)
    shifts_before, shifts_after = lines.pop("shifts", ({}, {}))
    for number, day in enumerate(WEEKDAYS, 1):
        before = operating_calendar.shifts_as_text(shifts_before.get(day, []))
        after = operating_calendar.shifts_as_text(shifts_after.get(day, []))
        if before != after:
            lines[f"shifts_{number}"] = (before, after)

    if "closed_dates" in lines:
        old, new = lines["closed_dates"]
        lines["closed_dates"] = (
            [operating_calendar.closure_as_text(closure) for closure in old if closure not in new],
            [operating_calendar.closure_as_text(closure) for closure in new if closure not in old],
        )
    return lines


def set_observation(*, actor: User, system: System, version: int, **values: Any) -> Log:
    with changing(actor, system.pk) as change:
        log = Log.objects.select_for_update().filter(system=system).first() or Log(system=change.system)
        check_unchanged(log, version, values)
        changes = assign_fields(log, _with_clean_calendar(log, values), OBSERVATION_FIELDS)
        if log.observed_from and log.observed_to and log.observed_to < log.observed_from:
            raise invalid("observed_to", _("It ends before it starts."))
        save_changed(change, log, "log.changed", _calendar_as_text(changes))
        if changes:
            mark_log_changed(change)
        return log
