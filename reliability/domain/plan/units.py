"""The units of a task's times, in calendar hours."""

from reliability.models import Log, Task
from reliability.models.log import HOURS_IN_A_WEEK

HOURS_IN_A_DAY = 24
HOURS_IN_A_YEAR = 8760
_CALENDAR_HOURS: dict[str, float] = {
    Task.Unit.HOURS: 1,
    Task.Unit.DAYS: HOURS_IN_A_DAY,
    Task.Unit.WEEKS: HOURS_IN_A_WEEK,
    Task.Unit.MONTHS: HOURS_IN_A_YEAR // 12,
    Task.Unit.YEARS: HOURS_IN_A_YEAR,
}


def calendar_hours_in(unit: str, log: Log) -> float:
    """The calendar hours in one such unit. A running hour takes 168 / (operating hours per week) of them."""
    if unit == Task.Unit.RUNNING:
        return HOURS_IN_A_WEEK / log.hours_per_week
    return _CALENDAR_HOURS[unit]
