"""Dates that are bare numbers. Costs and order numbers look the same, so only a heading makes a column of them."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from enum import Enum, auto

from fmeca.tabular.cells import Value
from fmeca.tabular.numbers import read_number

#: The day that spreadsheets count from.
DAY_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001
#: From 1970 to 2060.
_FIRST_SERIAL, _LAST_SERIAL = 25_569, 58_441
#: From 1995 to 2040.
_FIRST_TIMESTAMP, _LAST_TIMESTAMP = 788_918_400, 2_208_988_800
_DIGITS = re.compile(r"(19[5-9]\d|20\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:(\d\d)(\d\d)(\d\d)?)?")
#: SAP and some databases write an empty date as zeros.
_ZEROS = re.compile(r"(0{8}|00[-/.]00[-/.]0000|0000[-/.]00[-/.]00)([ T]00:00(:00)?)?")
_SECONDS_A_DAY = 86_400
_CLEAR_SHARE = 0.8


class DateNumbers(Enum):
    #: Days as a spreadsheet counts them: 45322.5.
    SERIALS = auto()
    #: 20240131, or 20240131120000.
    DIGITS = auto()
    #: Unix time, in seconds or milliseconds.
    TIMESTAMPS = auto()


def is_empty_date(value: Value | None) -> bool:
    return isinstance(value, str) and bool(_ZEROS.fullmatch(value))


def _from_serial(number: float) -> datetime | None:
    if not _FIRST_SERIAL <= number <= _LAST_SERIAL:
        return None
    return DAY_ZERO + timedelta(seconds=round(number * _SECONDS_A_DAY))


def _from_digits(number: float) -> datetime | None:
    match = _DIGITS.fullmatch(f"{number:.15g}")
    if match is None:
        return None
    year, month, day, hour, minute, second = (int(digits or 0) for digits in match.groups())
    try:
        return datetime(year, month, day, hour, minute, second)  # noqa: DTZ001
    except ValueError:
        return None


def _from_timestamp(number: float) -> datetime | None:
    for seconds in (number, number / 1000):
        if _FIRST_TIMESTAMP <= seconds <= _LAST_TIMESTAMP:
            return datetime.fromtimestamp(round(seconds), UTC)
    return None


_READERS = {
    DateNumbers.SERIALS: _from_serial,
    DateNumbers.DIGITS: _from_digits,
    DateNumbers.TIMESTAMPS: _from_timestamp,
}


def date_from_number(value: Value | None, kind: DateNumbers) -> datetime | None:
    """It is naive, except that Unix time is in UTC."""
    number = read_number(value)
    return None if number is None else _READERS[kind](number)


def kind_of_date_numbers(values: Iterable[Value | None]) -> DateNumbers | None:
    """The kind of date that nearly all of a column's numbers are, if there is one. A zero is an empty date."""
    numbers = [number for value in values if (number := read_number(value))]
    counts = Counter(kind for number in numbers for kind, read in _READERS.items() if read(number))
    return next((kind for kind, count in counts.items() if count >= _CLEAR_SHARE * len(numbers)), None)
