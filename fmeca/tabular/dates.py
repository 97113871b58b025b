"""Dates written as text."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from functools import lru_cache

from fmeca.core import limits
from fmeca.tabular.cells import Value
from fmeca.tabular.numbers import narrow
from fmeca.tabular.vocabulary import simplify

_DIGIT = re.compile(r"\d")
#: 2024-03-21, "2024. 3. 21.", 2024年3月21日 or 2024년 3월 21일. 20240321 may be any number, unless a time follows it.
_YEAR_FIRST = re.compile(
    r"(?<!\d)(\d{4})(?:"
    r"[-/.](\d{1,2})[-/.](\d{1,2})(?!\d)"
    r"|\. (\d{1,2})\. (\d{1,2})(?![\d:])\.?"
    r"| ?[年년] ?(\d{1,2}) ?[月월] ?(\d{1,2}) ?[日일号]"
    r"|(\d\d)(\d\d)(?=T\d{4}|[T ]\d\d?:\d\d| \d{6}$))",
    re.ASCII,
)
_NUMERIC = re.compile(r"(?<![\d:])(\d{1,2})([-/.]|\. )(\d{1,2})\2(\d{4}|\d{2})(?![\d:])", re.ASCII)
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th|er|º|°)?"
_MONTH = r"(?P<month>[^\W\d]{3,10})\.?"
_YEAR = r"(?P<year>\d{4}|\d{2})(?![\d:])"
_NAMED = (
    # 2024-Mar-21
    re.compile(rf"(?<![\d:])(?P<year>\d{{4}})[ /-]{_MONTH}[ /-]{_DAY}(?![\d:])"),
    # 21 March 2024, 21 de marzo de 2024, 21/Mar/24
    re.compile(rf"(?<![\d:]){_DAY}[ ./-]+(?:de |of )?{_MONTH}[ ,/-]+(?:del? )?{_YEAR}"),
    # March 21, 2024
    re.compile(rf"{_MONTH}[ /-]{_DAY}(?:, ?|[ /-]){_YEAR}"),
    # 21MAR2024, which SAS follows with a colon and the time
    re.compile(r"(?<!\w)(?P<day>\d\d?)(?P<month>[A-Za-z]{3})(?P<year>\d{4}|\d\d)(?!\w):?"),
    # Thu Mar 21 08:30:00 2024
    re.compile(rf"{_MONTH} {_DAY} (?P<time>\d\d:\d\d:\d\d(?: [A-Z]{{3,4}})?) (?P<year>\d{{4}})$"),
)
#: How each month starts, in the importer's languages. With $, where many other words start the same way.
_MONTHS = tuple(
    re.compile(pattern)
    for pattern in (
        "jan|ene|gen$|genn",
        "feb|fev|peb",
        "mar|mrz|mrt|maart",
        "apr|avr|abr",
        "may|mai|mei$|mag$|magg",
        "jun|juin|giu$|giug",
        "jul|juil|lug",
        "aug|aou|ago|agu|agt|ags",
        "sep|set",
        "oct|okt|out|ott$|ottob",
        "nov|nop",
        "dec|dez|dic|des$|desem",
    )
)
#: A year of two digits is in the 2000s below this, and otherwise in the 1900s.
_CENTURY_PIVOT = 70


def _full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 4:
        return year
    return 2000 + year if year < _CENTURY_PIVOT else 1900 + year


def _valid_date(year: int, month: int, day: int) -> date | None:
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        return None
    try:
        return date(year, month, day)
    except ValueError:
        return None


def _year_first_date(match: re.Match[str]) -> date | None:
    year, month, day = (int(digits) for digits in match.groups() if digits)
    return _valid_date(year, month, day)


def _numeric_date(match: re.Match[str], order: str) -> date | None:
    first, second, year = int(match[1]), int(match[3]), _full_year(match[4])
    if order == "ymd":
        return _valid_date(_full_year(match[1]), second, int(match[4])) if len(match[1]) == 2 else None
    by_order = {"dmy": _valid_date(year, second, first), "mdy": _valid_date(year, first, second)}
    if order:
        return by_order[order]
    possible_dates = set(by_order.values()) - {None}
    return possible_dates.pop() if len(possible_dates) == 1 else None


@lru_cache(1024)
def _month_called(name: str) -> int | None:
    plain_name = simplify(name)
    return next((month for month, start in enumerate(_MONTHS, 1) if start.match(plain_name)), None)


def _find_named_date(text: str) -> tuple[date | None, re.Match[str] | None]:
    for pattern in _NAMED:
        for match in pattern.finditer(text):
            if month := _month_called(match["month"]):
                return _valid_date(_full_year(match["year"]), month, int(match["day"])), match
    return None, None


def _find_numeric_date(text: str) -> re.Match[str] | None:
    """In "05-JAN-24 08.10.00", what looks like one is the time."""
    match = _NUMERIC.search(text)
    if match and match.start() and _find_named_date(text[: match.start()])[0]:
        return None
    return match


def find_date(value: Value | None, order: str) -> tuple[date | None, str]:
    """The date in a cell, and the rest of its text. For a date that is a bare number, see `date_numbers`.

    `order` is "dmy", "mdy" or "ymd". If it is empty, a date such as 3/4/2024, which reads both ways, is not read.
    """
    if isinstance(value, datetime):
        return _valid_date(value.year, value.month, value.day), ""
    if not isinstance(value, str):
        return None, ""
    if not _DIGIT.search(value):
        return None, value

    text = narrow(value)
    if match := _YEAR_FIRST.search(text):
        day = _year_first_date(match)
    elif match := _find_numeric_date(text):
        day = _numeric_date(match, order)
    else:
        day, match = _find_named_date(text)

    if day is None or match is None:
        return None, value
    time_inside = match.groupdict().get("time", "")
    # Narrowing keeps each character's place, so the rest can be given as it was written.
    return day, f"{value[: match.start()]} {time_inside}{value[match.end() :]}".strip()


def _numeric_dates(values: Iterable[Value | None]) -> Iterator[re.Match[str]]:
    texts = (narrow(value) for value in values if isinstance(value, str))
    for text in texts:
        if not _YEAR_FIRST.search(text) and (match := _find_numeric_date(text)):
            yield match


def dates_in_order(values: Iterable[Value | None], order: str) -> list[date | None]:
    """How that order reads each of the dates that depend on it."""
    return [_numeric_date(match, order) for match in _numeric_dates(values)]


def date_order(values: Iterable[Value | None]) -> str | None:
    """The order that these dates show: "dmy" or "mdy". Empty if none depends on it, and None if it cannot be told."""
    orders_seen = set()
    order_matters = False
    for match in _numeric_dates(values):
        first, second = int(match[1]), int(match[3])
        if first != second:
            order_matters = True
        if second <= 12 < first:
            orders_seen.add("dmy")
        elif first <= 12 < second:
            orders_seen.add("mdy")

    if len(orders_seen) == 1:
        return orders_seen.pop()
    return None if order_matters else ""
