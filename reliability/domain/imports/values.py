"""Moments and durations, as logs write them."""

import re
from datetime import datetime, time, timedelta
from importlib.resources import files

from fmeca.tabular.cells import Value, number_of, text_of
from fmeca.tabular.dates import find_date
from fmeca.tabular.vocabulary import Vocabulary

VOCABULARY = Vocabulary(files(__package__) / "vocabulary.toml")
#: In hours.
UNITS = {"hours": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600, "days": 24.0}
_CLOCK = re.compile(r"(\d{1,5}) ?[:hH] ?(\d\d)?(?::(\d\d(?:[.,]\d{1,9})?))?", re.ASCII)
_OF_DAY = re.compile(r"[Tt,à@-]? ?(.*?) ?([ap])?(?(2)\.?m\.?) ?(?:Z|UTC)?", re.IGNORECASE)
_AMOUNT = re.compile(r"(\d{1,9}(?:[.,]\d{1,9})?) ?([^\W\d]+)\.?,? ?")


def is_nothing(value: Value | None) -> bool:
    return value is None or (isinstance(value, str) and VOCABULARY.is_one_of("nothing", value) and value[0] != "#")


def unit_in(heading: str) -> str | None:
    """Days come last, since "d" is also the French d'."""
    words = re.sub(r"(?i)\bd['’]|\(s\)", " ", heading)
    return next((unit for unit in UNITS if VOCABULARY.contains(unit, words)), None)


def _clock(text: str) -> float | None:
    match = _CLOCK.fullmatch(text)
    if not match or int(match[2] or 0) > 59:
        return None
    return int(match[1]) + int(match[2] or 0) / 60 + (number_of(match[3]) or 0) / 3600


def time_of_day(value: Value | None) -> timedelta | None:
    """Also 8.30 and 0830. 24:00 is the end of the day."""
    if isinstance(value, datetime):
        return value - datetime.combine(value, time()) + timedelta(days=value.year < 1901 and value.hour == 0)
    if isinstance(value, timedelta):
        return value if timedelta(0) <= value <= timedelta(days=1) else None
    compact = re.fullmatch(r"(\d?\d)\.(\d\d)|(\d\d)(\d\d)(\d\d)?", value) if isinstance(value, str) else None
    match = _OF_DAY.fullmatch(":".join(filter(None, compact.groups())) if compact else text_of(value))
    hours = _clock(match[1]) if match else None
    if match is None or hours is None or hours > (13 if match[2] else 24):
        return None
    return timedelta(seconds=round(3600 * (hours % 12 + 12 * (match[2].lower() == "p") if match[2] else hours)))


def moment(day: Value | None, clock: Value | None, order: str) -> tuple[datetime, bool] | None:
    """A date with its own time, or with that of another cell, and whether it has one. None if it cannot be read."""
    found, rest = find_date(day, order)
    if found is None:
        return None
    given = clock if not is_nothing(clock) else day if isinstance(day, datetime) else rest
    offset = time_of_day(given) if given else timedelta(0)
    if offset is None:
        return None
    return datetime.combine(found, time()) + offset, bool(offset or (given and given is not day))


def hours_in(value: Value | None, unit: str) -> float | None:
    """A bare number is in `unit`. Anything else says its own: 1:30, 1h30, 90 min, 2 days 03:00:00."""
    if isinstance(value, timedelta):
        return value.total_seconds() / 3600
    if isinstance(value, datetime):  # an Excel time of over 24 hours, formatted as a date
        return (value - datetime(1899, 12, 30)).total_seconds() / 3600 if value.year < 1901 else None  # noqa: DTZ001
    if (number := number_of(value)) is not None:
        return number * UNITS[unit]
    text, total = text_of(value), 0.0
    while (rest := _clock(text)) is None:
        match = _AMOUNT.match(text)
        named = match and next((name for name in UNITS if VOCABULARY.is_one_of(name, match[2])), None)
        if not (match and named):
            return None
        total += (number_of(match[1]) or 0) * UNITS[named]
        if not (text := text[match.end() :]):
            return total
    return total + rest
