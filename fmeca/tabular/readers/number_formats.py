"""Excel stores dates, durations and percentages as plain numbers. Only a cell's format tells which it is."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from fmeca.tabular.cells import Percent, Value

#: Quoted and escaped text, padding, and what is in brackets (a colour, a locale) unless it is elapsed time: [h].
_DECORATION = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]')
#: By id, the formats that a file need not spell out. From 27 to 58 they are Chinese, Japanese and Korean, and from 59
#: Thai. 34, 35, 55 and 56 are times in Chinese and dates in the others: as dates, values below 1 are still times.
BUILT_IN_FORMATS = {
    **dict.fromkeys([9, 10, 67, 68], "0%"),
    **dict.fromkeys([14, 15, 16, 17, 22, *range(27, 32), 34, 35, 36, *range(50, 59), 71, 72, 73, 74, 77, 81], "d"),
    **dict.fromkeys([18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80], "h:mm"),
    **dict.fromkeys([46, 79], "[h]:mm"),
}
_SECONDS_IN_A_DAY = 86400
#: In days. A larger number stays a number, whatever its format.
_LATEST_DATE = 2_900_000
_LONGEST_DURATION = 1_000_000
#: Excel's own limit.
_LONGEST_CODE = 255


def epoch_of(uses_1904_dates: bool) -> datetime:
    """The day that a workbook counts its dates from."""
    return datetime.fromisoformat("1904-01-01" if uses_1904_dates else "1899-12-30")


@lru_cache(256)
def _bare_code(format_code: str) -> str:
    return _DECORATION.sub("", format_code[:_LONGEST_CODE].lower()).replace("general", "")


def apply_number_format(number: float, format_code: str, epoch: datetime) -> Value:
    code = _bare_code(format_code)
    if "%" in code:
        return Percent(number)

    shows_time = "h" in code or "s" in code or "[m" in code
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
