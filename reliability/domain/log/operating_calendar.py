"""Checks weekly shifts and closed dates, and writes them as short text."""

import re
from datetime import date, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

from django.utils.dates import WEEKDAYS as WEEKDAY_NAMES
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import invalid
from reliability.domain.period import shift_span
from reliability.models.log import WEEKDAYS

#: A start and an end, such as ["06:00", "22:00"], or a first and a last date.
Pair = list[str]
Shifts = dict[str, list[Pair]]

DAY_NAMES = {day: WEEKDAY_NAMES[number] for number, day in enumerate(WEEKDAYS)}
MAX_SHIFTS_A_DAY = 12
MAX_CLOSURES = 1000
_TIME = re.compile(r"([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_QUOTED_LENGTH = 40
_WEEK = timedelta(weeks=1)


class _WeeklyShift(NamedTuple):
    #: Since Monday began.
    start: timedelta
    end: timedelta
    day: str
    times: Pair

    def __str__(self) -> str:
        return f"{DAY_NAMES[self.day]} {shifts_as_text([self.times])}"


def shifts_as_text(shifts: list[Pair]) -> str:
    """Those of one day."""
    return ", ".join(f"{start}–{end}" for start, end in shifts)


def closure_as_text(closure: Pair) -> str:
    first, last = closure
    return first if first == last else f"{first} – {last}"


def quoted(value: object) -> str:
    """Bad input, fit to go in an error. JSON can hold characters that UTF-8 cannot."""
    return Truncator(str(value).encode(errors="replace").decode()).chars(_QUOTED_LENGTH)


def _clean_shift(day: str, shift: object) -> Pair:
    if not isinstance(shift, list | tuple) or len(shift) != 2:
        text = _("On %(day)s, “%(shift)s” is not a start and an end.")
        raise invalid("shifts", text % {"day": DAY_NAMES[day], "shift": quoted(shift)})
    for time in shift:
        if not isinstance(time, str) or not _TIME.fullmatch(time):
            text = _("On %(day)s, “%(time)s” is not a time from 00:00 to 24:00.")
            raise invalid("shifts", text % {"day": DAY_NAMES[day], "time": quoted(time)})
    if shift[0] == "24:00":
        text = _("On %(day)s, a shift starts at 24:00. Start it at 00:00 on the next day.")
        raise invalid("shifts", text % {"day": DAY_NAMES[day]})
    return [time.zfill(5) for time in shift]


def _clean_day(day: str, shifts: object) -> list[Pair]:
    if not isinstance(shifts, list | tuple) or len(shifts) > MAX_SHIFTS_A_DAY:
        text = _("%(day)s takes a list of at most %(most)s shifts.")
        raise invalid("shifts", text % {"day": DAY_NAMES[day], "most": MAX_SHIFTS_A_DAY})
    return sorted(_clean_shift(day, shift) for shift in shifts)


def _through_the_week(shifts: Shifts) -> list[_WeeklyShift]:
    week = []
    for number, day in enumerate(WEEKDAYS):
        midnight = timedelta(days=number)
        for times in shifts.get(day, ()):
            start, end = shift_span(*times)
            week.append(_WeeklyShift(midnight + start, midnight + end, day, times))
    return week


def _check_no_overlap(shifts: Shifts) -> None:
    week = _through_the_week(shifts)
    first_of_next_week = [shift._replace(start=shift.start + _WEEK) for shift in week[:1]]
    for earlier, later in pairwise(week + first_of_next_week):
        if later.start < earlier.end:
            text = _("These shifts overlap: %(earlier)s and %(later)s.")
            raise invalid("shifts", text % {"earlier": earlier, "later": later})


def clean_shifts(shifts: object) -> Shifts:
    """As `Log.shifts` stores them: in order, and without the days that have none."""
    if shifts is None:
        return {}
    if not isinstance(shifts, dict):
        raise invalid("shifts", _("Give each day's shifts under its name: %(days)s.") % {"days": ", ".join(WEEKDAYS)})
    for day in shifts:
        if day not in WEEKDAYS:
            text = _("“%(day)s” is not one of the days: %(days)s.")
            raise invalid("shifts", text % {"day": quoted(day), "days": ", ".join(WEEKDAYS)})

    by_day = {day: _clean_day(day, shifts.get(day, [])) for day in WEEKDAYS}
    _check_no_overlap(by_day)
    return {day: day_shifts for day, day_shifts in by_day.items() if day_shifts}


def weekly_hours(shifts: Shifts) -> float:
    return sum((shift.end - shift.start for shift in _through_the_week(shifts)), timedelta()) / timedelta(hours=1)


def is_date(text: object) -> bool:
    if not isinstance(text, str) or not _DATE.fullmatch(text):
        return False
    try:
        return limits.FIRST_YEAR <= date.fromisoformat(text).year <= limits.LAST_YEAR
    except ValueError:
        return False


def _clean_closure(closure: object) -> Pair:
    days: list[Any] = [closure, closure]
    if isinstance(closure, list | tuple) and len(closure) == 2:
        days = list(closure)
    for day in days:
        if not is_date(day):
            raise invalid("closed_dates", _("“%(text)s” is not a date such as 2025-08-04.") % {"text": quoted(day)})
    first, last = days
    if last < first:
        text = _("The closure from %(first)s to %(last)s ends before it starts.")
        raise invalid("closed_dates", text % {"first": first, "last": last})
    return [first, last]


def clean_closed_dates(closures: object) -> list[Pair]:
    """As `Log.closed_dates` stores them. Each is given as a date, or as a first and a last date."""
    if closures is None:
        return []
    if not isinstance(closures, list | tuple) or len(closures) > MAX_CLOSURES:
        raise invalid("closed_dates", _("Give a list of at most %(most)s closures.") % {"most": MAX_CLOSURES})
    distinct = {tuple(_clean_closure(closure)) for closure in closures}
    return [list(closure) for closure in sorted(distinct)]
