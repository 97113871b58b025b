"""Dates written as text."""

import re
from collections.abc import Iterable
from datetime import date, datetime

from fmeca.tabular.cells import Value
from fmeca.tabular.vocabulary import simplify

_ISO = re.compile(r"(?<!\d)(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?!\d)", re.ASCII)
_NUMERIC = re.compile(r"(?<![\d:])(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{2})(?![\d:])", re.ASCII)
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


def _make(year: str, month: int, day: int) -> date | None:
    try:
        found = date(int(year) + (0 if len(year) == 4 else 2000 if int(year) < 70 else 1900), month, day)
    except ValueError:
        return None
    return found if 1900 <= found.year <= 2199 else None


def find_date(value: Value | None, order: str) -> tuple[date | None, str]:
    """The date in a cell, and the rest of its text. `order` is "dmy" or "mdy"; empty, only a sure date is read."""
    if isinstance(value, datetime):
        return _make(f"{value.year:04}", value.month, value.day), ""
    text = value if isinstance(value, str) else ""
    found = None
    if match := _ISO.search(text):
        found = _make(match[1], int(match[2]), int(match[3]))
    elif match := _NUMERIC.search(text):
        first, second = int(match[1]), int(match[3])
        readings = {"dmy": _make(match[4], second, first), "mdy": _make(match[4], first, second)}
        possible = set(readings.values()) - {None}
        found = readings[order] if order else possible.pop() if len(possible) == 1 else None
    elif match := _NAMED.search(text):
        name = simplify(match[2] or match[3])
        month = next((number for number, starts in enumerate(_MONTHS, 1) if name.startswith(starts)), 0)
        found = _make(match[5], month, int(match[1] or match[4]))
    return (found, f"{text[: match.start()]} {text[match.end() :]}".strip()) if found and match else (None, text)


def date_order(values: Iterable[Value | None]) -> str | None:
    """The order that these dates show. Empty if none of them depends on it, and None if it cannot be told."""
    votes, matters = set(), False
    for match in filter(
        None, (_NUMERIC.search(value) for value in values if isinstance(value, str) and not _ISO.search(value))
    ):
        first, second = int(match[1]), int(match[3])
        matters = matters or first != second
        if (first > 12) != (second > 12):
            votes.add("dmy" if first > 12 else "mdy")
    return votes.pop() if len(votes) == 1 else None if matters else ""
