"""Dates written as text."""

import re
from collections.abc import Iterable
from datetime import date, datetime

from fmeca.core import limits
from fmeca.tabular.cells import Value
from fmeca.tabular.vocabulary import simplify

_ISO = re.compile(r"(?<!\d)(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?!\d)", re.ASCII)
_NUMERIC = re.compile(r"(?<![\d:])(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{2})(?![\d:])", re.ASCII)
#: Such as "21 March 2024", "21 de marzo de 2024" or "March 21, 2024".
_NAMED = re.compile(
    r"(?:(\d{1,2})(?:st|nd|rd|th|er)?[ .-]+(?:de )?([^\W\d]{3,10})\.?[ ,-]+(?:de )?"
    r"|([^\W\d]{3,10})\.? (\d{1,2}),? )(\d{4}|\d{2})(?![\d:])"
)
#: How each month starts, in the five languages. June and July need four letters in French.
_MONTHS = (
    ("jan", "ene"),
    ("feb", "fev"),
    ("mar", "mrz"),
    ("apr", "avr", "abr"),
    ("may", "mai"),
    ("jun", "juin"),
    ("jul", "juil"),
    ("aug", "aou", "ago"),
    ("sep", "set"),
    ("oct", "okt", "out"),
    ("nov",),
    ("dec", "dez", "dic"),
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


def _numeric_date(match: re.Match[str], order: str) -> date | None:
    first, second, year = int(match[1]), int(match[3]), _full_year(match[4])
    by_order = {"dmy": _valid_date(year, second, first), "mdy": _valid_date(year, first, second)}
    if order:
        return by_order[order]
    possible_dates = set(by_order.values()) - {None}
    return possible_dates.pop() if len(possible_dates) == 1 else None


def _named_date(match: re.Match[str]) -> date | None:
    month_name = simplify(match[2] or match[3])
    for month, prefixes in enumerate(_MONTHS, 1):
        if month_name.startswith(prefixes):
            return _valid_date(_full_year(match[5]), month, int(match[1] or match[4]))
    return None


def find_date(value: Value | None, order: str) -> tuple[date | None, str]:
    """The date in a cell, and the rest of its text.

    `order` is "dmy" or "mdy". If it is empty, a date such as 3/4/2024, which reads both ways, is not read.
    """
    if isinstance(value, datetime):
        return _valid_date(value.year, value.month, value.day), ""
    if not isinstance(value, str):
        return None, ""

    if match := _ISO.search(value):
        day = _valid_date(int(match[1]), int(match[2]), int(match[3]))
    elif match := _NUMERIC.search(value):
        day = _numeric_date(match, order)
    elif match := _NAMED.search(value):
        day = _named_date(match)
    else:
        return None, value

    if day is None:
        return None, value
    return day, f"{value[: match.start()]} {value[match.end() :]}".strip()


def date_order(values: Iterable[Value | None]) -> str | None:
    """The order that these dates show: "dmy" or "mdy". Empty if none depends on it, and None if it cannot be told."""
    orders_seen = set()
    order_matters = False
    for value in values:
        if not isinstance(value, str) or _ISO.search(value):
            continue
        match = _NUMERIC.search(value)
        if not match:
            continue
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
