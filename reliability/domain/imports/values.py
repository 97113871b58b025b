"""Dates, times of day and durations, as logs write them."""

import re
from datetime import datetime, time, timedelta
from importlib.resources import files
from typing import NamedTuple

from fmeca.tabular.cells import Value, number_of, text_of
from fmeca.tabular.dates import find_date
from fmeca.tabular.vocabulary import Vocabulary

VOCABULARY = Vocabulary(files(__package__) / "vocabulary.toml")
#: The length of each unit, in hours.
UNITS = {"hours": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600, "days": 24.0}

#: 8:30, 8h30, 8h, 26:15:30.5
_CLOCK = re.compile(r"(?P<hours>\d{1,5}) ?[:hH] ?(?P<minutes>\d\d)?(?::(?P<seconds>\d\d(?:[.,]\d{1,9})?))?", re.ASCII)
#: 8.30, 0830, 083000
_CLOCK_WITHOUT_COLONS = re.compile(r"(\d?\d)\.(\d\d)|(\d\d)(\d\d)(\d\d)?")
#: A clock with what may stand around it: "T08:30Z", "à 8h30", "8:30 p.m."
_TIME_OF_DAY = re.compile(r"[Tt,à@-]? ?(?P<clock>.*?) ?(?P<half>[ap])?(?(half)\.?m\.?) ?(?:Z|UTC)?", re.IGNORECASE)
#: "90 min", or the first part of "1 day, 3:00:00"
_NUMBER_AND_UNIT = re.compile(r"(?P<number>\d{1,9}(?:[.,]\d{1,9})?) ?(?P<unit>[^\W\d]+)\.?,? ?")
#: The French "d'" and the plural "(s)" would be taken for days and seconds.
_NOT_UNITS = re.compile(r"(?i)\bd['’]|\(s\)")
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001


class Moment(NamedTuple):
    #: Naive, as the file has it.
    at: datetime
    #: False where the file gives only the date.
    timed: bool


def is_blank(value: Value | None) -> bool:
    """Whether the cell is empty or has a word such as "n/a". A spreadsheet's error, such as #N/A, is not blank."""
    if value is None:
        return True
    return isinstance(value, str) and VOCABULARY.is_one_of("nothing", value) and value[0] != "#"


def is_yes_or_no(text: str) -> bool:
    return VOCABULARY.is_one_of("yes", text) or VOCABULARY.is_one_of("no", text)


def says_open(value: Value | None) -> bool:
    """Whether a cell says that its stop has not ended."""
    return isinstance(value, str) and VOCABULARY.is_one_of("open", value)


def unit_in(heading: str) -> str | None:
    """The first of the `UNITS` that a heading names."""
    words = _NOT_UNITS.sub(" ", heading)
    return next((unit for unit in UNITS if VOCABULARY.contains(unit, words)), None)


def _is_excel_duration(value: datetime) -> bool:
    """Excel shows 24 hours or more, in a cell that is formatted as a date, as a day in 1900 or just before."""
    return value.year <= 1900


def _clock_hours(text: str) -> float | None:
    match = _CLOCK.fullmatch(text)
    if match is None:
        return None
    minutes = int(match["minutes"] or 0)
    if minutes > 59:
        return None
    seconds = number_of(match["seconds"]) or 0
    return int(match["hours"]) + minutes / 60 + seconds / 3600


def _with_colons(value: Value | None) -> str:
    if isinstance(value, str) and (match := _CLOCK_WITHOUT_COLONS.fullmatch(value)):
        return ":".join(filter(None, match.groups()))
    return text_of(value)


def _hours_since_midnight(text: str) -> float | None:
    match = _TIME_OF_DAY.fullmatch(text)
    if match is None:
        return None
    hours = _clock_hours(match["clock"])
    if hours is None:
        return None
    if not match["half"]:
        return hours if hours <= 24 else None

    if hours > 13:  # a twelve-hour clock runs up to 12:59
        return None
    is_afternoon = match["half"].lower() == "p"
    return hours % 12 + 12 if is_afternoon else hours % 12


def time_of_day(value: Value | None) -> timedelta | None:
    """The time since midnight, or None if it cannot be read. 24:00 is the end of the day."""
    if isinstance(value, datetime):
        since_midnight = value - datetime.combine(value, time())
        if _is_excel_duration(value) and value.hour == 0:
            return since_midnight + timedelta(days=1)
        return since_midnight
    if isinstance(value, timedelta):
        return value if timedelta(0) <= value <= timedelta(days=1) else None

    hours = _hours_since_midnight(_with_colons(value))
    return None if hours is None else timedelta(seconds=round(3600 * hours))


def read_moment(date_cell: Value | None, time_cell: Value | None, date_order: str) -> Moment | None:
    """A date with the time of another cell, or else with its own. None if either cannot be read."""
    day, text_beside_date = find_date(date_cell, date_order)
    if day is None:
        return None
    midnight = datetime.combine(day, time())

    if not is_blank(time_cell):
        clock = time_cell
    elif isinstance(date_cell, datetime):
        clock = date_cell
    else:
        clock = text_beside_date
    if clock is None or clock == "":
        return Moment(midnight, timed=False)

    since_midnight = time_of_day(clock)
    if since_midnight is None:
        return None
    # A spreadsheet holds a date with no time as that day's midnight.
    is_date_alone = clock is date_cell and not since_midnight
    return Moment(midnight + since_midnight, timed=not is_date_alone)


def format_clock(moment: datetime, timed: bool = True) -> str:
    """A naive time, as a preview shows it."""
    if not timed:
        return moment.date().isoformat()
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def _hours_in_text(text: str) -> float | None:
    """Any number of parts such as "2 days", which may end in a clock."""
    total = 0.0
    while True:
        clock_hours = _clock_hours(text)
        if clock_hours is not None:
            return total + clock_hours

        part = _NUMBER_AND_UNIT.match(text)
        if part is None:
            return None
        unit = next((unit for unit in UNITS if VOCABULARY.is_one_of(unit, part["unit"])), None)
        if unit is None:
            return None
        total += (number_of(part["number"]) or 0) * UNITS[unit]

        text = text[part.end() :]
        if not text:
            return total


def hours_in(value: Value | None, unit: str) -> float | None:
    """A duration in hours. A bare number is in `unit`. Others name their own: 1:30, 1h30, 90 min, 2 days 03:00:00."""
    if isinstance(value, timedelta):
        return value.total_seconds() / 3600
    if isinstance(value, datetime):
        return (value - _EXCEL_DAY_ZERO).total_seconds() / 3600 if _is_excel_duration(value) else None
    number = number_of(value)
    if number is not None:
        return number * UNITS[unit]
    return _hours_in_text(text_of(value))
