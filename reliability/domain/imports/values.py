"""Dates, times of day and durations, as logs write them."""

import re
from datetime import UTC, datetime, time, timedelta
from functools import lru_cache
from importlib.resources import files
from typing import NamedTuple

from fmeca.tabular.cells import Value
from fmeca.tabular.clocks import Clock, clock_hours, read_clock, without_weekday
from fmeca.tabular.date_numbers import DAY_ZERO, is_empty_date
from fmeca.tabular.dates import find_date
from fmeca.tabular.numbers import narrow, read_number
from fmeca.tabular.vocabulary import Vocabulary
from reliability.domain.plant_time import from_plant_time, to_plant_time

VOCABULARY = Vocabulary(files(__package__) / "vocabulary.toml")
#: The length of each unit, in hours.
UNITS = {"hours": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600, "days": 24.0}

_LONGEST_DURATION = 80
#: "90 min", or the first part of "1 day, 3:00:00" or of "1 hour and 5 minutes"
_NUMBER_AND_UNIT = re.compile(
    r"(?P<number>[.,]?\d(?:[\d.,']|\ (?=\d{3}))*) ?(?P<unit>[^\W\d]+)(?:\(s\))?\.?[,:]? ?(?:(?:and|et|und|y|e|en) )?"
)
#: P1DT6H30M. Years and months have no fixed length, so they must be zero.
_ISO_DURATION = re.compile(
    r"P(?=.*\d)(?:0+Y)?(?:0+M)?(?:(?P<weeks>#)W)?(?:(?P<days>#)D)?"
    r"(?:T(?:(?P<hours>#)H)?(?:(?P<minutes>#)M)?(?:(?P<seconds>#)S)?)?".replace("#", r"\d{1,9}(?:[.,]\d{1,9})?"),
    re.ASCII,
)
_ISO_UNITS = UNITS | {"weeks": 168.0}
#: 1.02:30:00 or "1 02:30:00", as databases write a day and two and a half hours.
_DAYS_AND_CLOCK = re.compile(r"(?P<days>\d{1,4})[. ](?P<clock>\d\d:\d\d:\d\d(?:\.\d{1,9})?)", re.ASCII)
#: The end of "1:30 h".
_UNIT_AFTER_CLOCK = re.compile(r"(?i)(?<=\d:\d\d) ?(?:h|hrs?|std)\.?$")
#: The French "d'" and the plural "(s)" would be taken for days and seconds.
_NOT_UNITS = re.compile(r"(?i)\bd['’]|\(s\)")


class Moment(NamedTuple):
    #: Naive, on the plant's clocks. In the hour that they repeat, its `fold` says which time round it is.
    at: datetime
    #: False where the file gives only the date.
    timed: bool


def is_blank(value: Value | None) -> bool:
    """Whether the cell is empty or has a word such as "n/a". A spreadsheet's error, such as #N/A, is not blank."""
    if value is None or is_empty_date(value):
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
    # A spreadsheet holds a date with no time as that day's midnight.
    is_date_alone = clock_cell is date_cell and not clock.since_midnight
    return Moment(_on_plant_clocks(midnight, clock), timed=not is_date_alone)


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


@lru_cache(1024)
def _unit_called(word: str) -> str | None:
    return next((unit for unit in UNITS if VOCABULARY.is_one_of(unit, word)), None)


def _hours_in_parts(text: str, decimal: str | None) -> float | None:
    """Any number of parts such as "2 days", which may end in a clock."""
    total = 0.0
    while True:
        hours = clock_hours(text)
        if hours is not None:
            return total + hours

        part = _NUMBER_AND_UNIT.match(text)
        if part is None:
            return None
        unit = _unit_called(part["unit"])
        number = read_number(part["number"], decimal)
        if unit is None or number is None:
            return None
        total += number * UNITS[unit]

        text = text[part.end() :]
        if not text:
            return total


def _hours_in_text(text: str, decimal: str | None) -> float | None:
    if iso := _ISO_DURATION.fullmatch(text):
        return sum((read_number(number) or 0) * _ISO_UNITS[unit] for unit, number in iso.groupdict().items())
    if span := _DAYS_AND_CLOCK.fullmatch(text):
        hours = clock_hours(span["clock"])
        return None if hours is None else int(span["days"]) * UNITS["days"] + hours
    return _hours_in_parts(_UNIT_AFTER_CLOCK.sub("", text), decimal)


def figure_in_duration(value: Value | None) -> Value | None:
    """The part of a duration that depends on the decimal mark: 1,440 in "1,440 min"."""
    if isinstance(value, str) and (part := _NUMBER_AND_UNIT.match(narrow(value))) and _unit_called(part["unit"]):
        return part["number"]
    return value


def hours_in(value: Value | None, unit: str, decimal: str | None = None) -> float | None:
    """A duration in hours. A bare number is in `unit`. Others name their own: 1:30, 1h30, 90 min, PT1H30M."""
    if isinstance(value, timedelta):
        return value.total_seconds() / 3600
    if isinstance(value, datetime):
        return (value - DAY_ZERO).total_seconds() / 3600 if _is_excel_duration(value) else None
    number = read_number(value, decimal)
    if number is not None:
        return number * UNITS[unit]
    if not isinstance(value, str) or len(value) > _LONGEST_DURATION:
        return None
    return _hours_in_text(narrow(value), decimal)
