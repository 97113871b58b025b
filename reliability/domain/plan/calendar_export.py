"""The maintenance plan as an iCalendar file, with one repeating event for each task."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from fmeca.core.calendars import calendar_file
from fmeca.models import System
from reliability.domain.plan.programme import ROUNDING_MARGIN, PlannedTask, whole_plan
from reliability.domain.plan.units import HOURS_IN_A_DAY
from reliability.models.log import HOURS_IN_A_WEEK

#: For an event with a time of day: when it first starts, and its length if the task gives none.
_FIRST_START = time(8)
_DEFAULT_HOURS = 0.25
_DAYS_IN_THE_SHORTEST_MONTH = 28
_ALL_DAY = timedelta(days=1)


@dataclass(frozen=True)
class _Recurrence:
    #: A date for an all-day event, and otherwise a datetime.
    start: date
    duration: timedelta
    #: iCalendar's RRULE.
    rule: dict[str, str | int]


def as_calendar(system: System, host: str) -> bytes:
    events = []
    for planned in whole_plan(system):
        if planned.interval_hours and planned.task.first_due:
            recurrence = _recurrence(planned, planned.task.first_due, planned.interval_hours)
            events.append(_event(planned, recurrence, host))
    return calendar_file(events)


def _recurrence(planned: PlannedTask, first_due: date, hours: float) -> _Recurrence:
    """The interval is rounded down: to whole days, or if it is short to whole hours or minutes."""
    if planned.whole_months:
        rule: dict[str, str | int] = {"freq": "monthly", "interval": planned.whole_months}
        if first_due.day > _DAYS_IN_THE_SHORTEST_MONTH:
            rule["bymonthday"] = -1  # the last day, since a rule on the 31st would skip the shorter months
        return _Recurrence(first_due, _ALL_DAY, rule)

    is_whole_days = hours % HOURS_IN_A_DAY == 0
    if is_whole_days or hours >= HOURS_IN_A_WEEK:
        days = int(hours / HOURS_IN_A_DAY + ROUNDING_MARGIN)
        return _Recurrence(first_due, _ALL_DAY, {"freq": "daily", "interval": days})

    start = datetime.combine(first_due, _FIRST_START)
    duration = timedelta(hours=min(planned.duration or _DEFAULT_HOURS, hours))
    if hours < 1:
        return _Recurrence(start, duration, {"freq": "minutely", "interval": int(60 * hours)})
    return _Recurrence(start, duration, {"freq": "hourly", "interval": int(hours)})


def _event(planned: PlannedTask, recurrence: _Recurrence, host: str) -> dict[str, object]:
    task = planned.task
    details = [planned.frequency, task.trade, str(task.failure_mode), task.parts, *planned.warnings]
    return {
        "uid": f"task-{task.pk}@{host}",
        "sequence": task.version,
        "dtstart": recurrence.start,
        "duration": recurrence.duration,
        "rrule": recurrence.rule,
        "summary": f"{task} ({task.failure_mode.element})",
        "description": "\n".join(detail for detail in details if detail),
    }
