"""Dates, times of day and durations, as logs write them."""

import re
from datetime import UTC, datetime, time, timedelta
from importlib.resources import files
from typing import NamedTuple

from fmeca.tabular.cells import Value
from fmeca.tabular.clocks import Clock, read_clock, without_weekday
from fmeca.tabular.date_numbers import DAY_ZERO, is_empty_date
from fmeca.tabular.dates import find_date
from fmeca.tabular.durations import UNIT_HOURS, hours_in_text, unit_called
from fmeca.tabular.numbers import narrow, read_number
from fmeca.tabular.spelling import tokens
from fmeca.tabular.vocabulary import Vocabulary, simplify
from reliability.domain.plant_time import from_plant_time, to_plant_time

VOCABULARY = Vocabulary(files(__package__) / "vocabulary.toml")
UNITS = UNIT_HOURS

_LEADING_DIGITS = set("123456789")
#: The French "d'" and the plural "(s)" would be taken for days and seconds.
_NOT_UNITS = re.compile(r"(?i)\bd['’]|\(s\)")
_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
#: "h.mm", "hh,mm" or "h.min". In "h, min" the units are only listed.
_HOURS_POINT_MINUTES = re.compile(r"(?i)(?<![^\W_])((hh?|hrs?|std)[.,](mm|mins?)|hh?mm)\b")
_WITHOUT_POINT = re.compile(r"(?i)hmm\b")
_IN_UNITS = re.compile(r"(?i)^(in|en|em|dalam) ")
#: These are also words for other things, such as a time of day or a paper jam. They are units only in brackets.
_UNITS_IN_BRACKETS_ONLY = {
    "u",
    "ora",
    "ore",
    "jam",
    "dag",
    "hari",
    "seg",
    "mnt",
    "時間",
    "时",
    "시간",
    "分",
    "日",
    "일",
}


class Moment(NamedTuple):
    #: Naive, on the plant's clocks. In the hour that they repeat, its `fold` says which time round it is.
    at: datetime
    #: False where the file gives only the date.
    timed: bool


class JoinedTime(timedelta):
    """It was a number of hours, perhaps with minutes in the next column."""


def is_blank(value: Value | None) -> bool:
    """Whether the cell is empty or has a word such as "n/a". A spreadsheet's error, such as #N/A, is not blank."""
    if isinstance(value, str) and value[:1] in _LEADING_DIGITS:  # Most cells are settled quickly.
        return False
    if value is None or is_empty_date(value):
        return True
    return isinstance(value, str) and VOCABULARY.is_one_of("nothing", value) and value[0] != "#"


def is_yes_or_no(text: str) -> bool:
    return VOCABULARY.is_one_of("yes", text) or VOCABULARY.is_one_of("no", text)


def says_open(value: Value | None) -> bool:
    """Whether a cell says that its stop has not ended."""
    return isinstance(value, str) and VOCABULARY.is_one_of("open", value)


def names_hours_point_minutes(heading: str) -> bool:
    """Whether the heading says that 1.30, or 0130, is an hour and a half."""
    return bool(_HOURS_POINT_MINUTES.search(heading))


def hours_point_minutes(number: float, heading: str) -> float | None:
    """In hours. A spreadsheet holds 1.30 as 1.3. None if its decimals are no minutes, as those of 1.75 are not."""
    digits = number if _WITHOUT_POINT.search(heading) else round(number * 100, 6)
    hours, minutes = divmod(digits, 100)
    if number < 0 or minutes >= 60 or not float(minutes).is_integer():
        return None
    return hours + minutes / 60


def unit_in(heading: str) -> str | None:
    """The one of the `UNITS` that a heading names: in brackets if it has one there, as "Loss per day (min)" has."""
    if names_hours_point_minutes(heading):
        return "hours"
    text = _NOT_UNITS.sub(" ", narrow(heading))
    in_brackets = {_IN_UNITS.sub("", inside.strip()) for inside in _IN_BRACKETS.findall(text)}
    anywhere = {*simplify(text).split(), *(word for word in tokens(text) if len(word) > 1)} - _UNITS_IN_BRACKETS_ONLY
    for words in (in_brackets, anywhere):
        named = set(map(unit_called, words))
        if unit := next((unit for unit in UNITS if unit in named), None):
            return unit
    return "seconds" if heading.endswith(" (s)") else None


def _is_excel_duration(value: datetime) -> bool:
    """Excel shows 24 hours or more, in a cell that is formatted as a date, as a day in 1900 or just before."""
    return value.year <= 1900


def _clock_in(value: Value | None) -> Clock | None:
    if isinstance(value, datetime):
        since_midnight = value - datetime.combine(value, time())
        if _is_excel_duration(value) and value.hour == 0:
            return Clock(since_midnight + timedelta(days=1))
        return Clock(since_midnight)
    if isinstance(value, timedelta):
        return Clock(value) if timedelta(0) <= value <= timedelta(days=1) else None
    return read_clock(value) if isinstance(value, str) else None


def time_of_day(value: Value | None) -> timedelta | None:
    """The time since midnight, or None if it cannot be read. 24:00 is the end of the day."""
    clock = _clock_in(value)
    return None if clock is None else clock.since_midnight


def _on_plant_clocks(midnight: datetime, clock: Clock) -> datetime:
    written = midnight + clock.since_midnight
    if clock.utc_offset is None:
        return written
    return to_plant_time((written - clock.utc_offset).replace(tzinfo=UTC))


def read_moment(date_cell: Value | None, time_cell: Value | None, date_order: str) -> Moment | None:
    """A date with the time of another cell, or else with its own. None if either cannot be read."""
    if isinstance(date_cell, datetime) and date_cell.tzinfo:
        return Moment(to_plant_time(date_cell), timed=True)
    day, text_beside_date = find_date(date_cell, date_order)
    if day is None:
        return None
    midnight = datetime.combine(day, time())

    if not is_blank(time_cell):
        clock_cell = time_cell
    elif isinstance(date_cell, datetime):
        clock_cell = date_cell
    else:
        clock_cell = without_weekday(text_beside_date)
    if clock_cell == "":
        return Moment(midnight, timed=False)

    clock = _clock_in(clock_cell)
    if clock is None:
        return None
    if isinstance(date_cell, datetime) and clock_cell is date_cell:
        # A spreadsheet holds a date with no time as that day's midnight.
        return Moment(datetime.combine(day, date_cell.time()), timed=bool(clock.since_midnight))
    return Moment(_on_plant_clocks(midnight, clock), timed=True)


def end_after(start: datetime, end: datetime) -> datetime | None:
    """The end, unless it is before the start. On the night that the clocks go back, 02:10 may follow 02:50."""
    for candidate in (end, end.replace(fold=1)):
        if from_plant_time(candidate) >= from_plant_time(start):
            return candidate
    return None


def format_clock(moment: datetime, timed: bool = True) -> str:
    """A naive time, as a preview shows it."""
    if not timed:
        return moment.date().isoformat()
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def hours_in(value: Value | None, unit: str, decimal: str | None = None) -> float | None:
    """A duration in hours. A bare number is in `unit`. Others name their own: 1:30, 1h30, 90 min, PT1H30M."""
    if isinstance(value, timedelta):
        return value.total_seconds() / 3600
    if isinstance(value, datetime):
        return (value - DAY_ZERO).total_seconds() / 3600 if _is_excel_duration(value) else None
    number = read_number(value, decimal)
    if number is not None:
        return number * UNITS[unit]
    return hours_in_text(value, decimal) if isinstance(value, str) else None
