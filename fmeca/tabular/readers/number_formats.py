"""Excel stores dates, durations and percentages as plain numbers. Only a cell's format tells which it is."""

import re
from datetime import datetime, timedelta

from fmeca.tabular.cells import Percent, Value

#: Quoted and escaped text, padding, and what is in brackets (a colour, a locale) unless it is elapsed time: [h].
_DECORATION = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]')
_SECONDS_IN_A_DAY = 86400
#: In days. A larger number stays a number, whatever its format.
_LATEST_DATE = 2_900_000
_LONGEST_DURATION = 1_000_000


def epoch_of(uses_1904_dates: bool) -> datetime:
    """The day that a workbook counts its dates from."""
    return datetime.fromisoformat("1904-01-01" if uses_1904_dates else "1899-12-30")


def apply_number_format(number: float, format_code: str, epoch: datetime) -> Value:
    code = _DECORATION.sub("", format_code.lower()).replace("general", "")
    if "%" in code:
        return Percent(number)

    shows_time = "h" in code or "s" in code
    shows_month = "m" in code and not shows_time  # Beside hours or seconds, m is minutes.
    if "d" in code or "y" in code or shows_month:
        return _date_or_time(number, epoch)
    if shows_time and abs(number) < _LONGEST_DURATION:
        return _duration(number)
    return number


def _duration(days: float) -> timedelta:
    return timedelta(seconds=round(days * _SECONDS_IN_A_DAY))


def _date_or_time(days: float, epoch: datetime) -> Value:
    """Below 1 it is a time of day."""
    if not 0 <= days < _LATEST_DATE:
        return days
    return _duration(days) if days < 1 else epoch + _duration(days)
