"""Joins what a log splits over several columns: a year, a month and a day, or hours and minutes.

The joined value is written into the column of days or of hours, which is then recognised like any other.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import timedelta
from itertools import pairwise

from fmeca.tabular.cells import Row, Sheet, Value, number_of, text_of
from fmeca.tabular.dates import find_date
from fmeca.tabular.headers import Block, MergeFiller
from fmeca.tabular.questions import Confidence
from reliability.domain.imports.columns import Column, is_date
from reliability.domain.imports.topics import heading_words
from reliability.domain.imports.values import VOCABULARY, JoinedTime, hours_in, is_blank, unit_in

_DATE_PARTS = ("year", "month", "day")
_DATED = ("start", "end", "date", "scheduled")
#: It may be followed by its unit, as in "3월".
_PART_NUMBER = re.compile(r"(\d{1,4})(?:\.0)?\s*[年月日년월일]?")
_CENTURY = 2000
_MINUTES_IN_AN_HOUR = 60
_HOURS_IN_A_DAY = 24
#: A few rows may be slips.
_SHARE_THAT_FITS = 0.9


class _JoinedDate(str):
    """A table may be recognised twice, and must be joined once."""


def _part_number(value: Value | None) -> int | None:
    match = _PART_NUMBER.fullmatch(text_of(value))
    return int(match[1]) if match else None


def _joined_date(year: Value | None, month: Value | None, day: Value) -> _JoinedDate:
    """Parts that make no date are kept as they are, so that the row's warning can quote them."""
    if isinstance(day, _JoinedDate):
        return day
    if is_date(day):
        return _JoinedDate(text_of(day))
    year_number, month_number, day_number = map(_part_number, (year, month, day))
    if year_number is None or day_number is None:
        return _JoinedDate(" | ".join(text_of(part) or "?" for part in (year, month, day)))
    if year_number < 100:
        year_number += _CENTURY
    if month_number is None:
        return _JoinedDate(f"{day_number} {text_of(month) or '?'} {year_number}")
    return _JoinedDate(f"{year_number}-{month_number:02}-{day_number:02}")


def _date_part(column: Column) -> tuple[str | None, tuple[str, ...]]:
    """Which part of a date it has, and the rest of its heading: "Start year" is the year of "start"."""
    words = heading_words(column.full_heading)
    named = [(part, word) for part in _DATE_PARTS for word in words if VOCABULARY.is_one_of(part, word)]
    part, own_word = named[0] if len(named) == 1 else (None, "")
    rest = tuple(word for word in words if word != own_word) if part else ()
    if not column.chosen:
        return part, rest
    if column.meaning in _DATED:
        return "day", rest
    return (column.meaning if column.meaning in _DATE_PARTS else None), rest


def _makes_dates(year: Column, month: Column, day: Column) -> bool:
    rows = zip(year.values, month.values, day.values, strict=True)
    texts = [_joined_date(own_year, own_month, own_day) for own_year, own_month, own_day in rows if own_day]
    return sum(find_date(text, "dmy")[0] is not None for text in texts) > len(texts) / 2


def _holds_whole_dates(column: Column) -> bool:
    return column.holds_dates and not any(isinstance(value, _JoinedDate) for value in column.filled)


def _write_dates(sheet: Sheet, blocks: Sequence[Block], year: int, month: int, day: int) -> None:
    """A year or a month may be one cell that is merged over its rows."""
    filler = MergeFiller(sheet)
    for number in (number for block in blocks for number in block.rows):
        row = filler.row(number, blocks[0].bottom)
        if not is_blank(row.get(day)):
            sheet.rows[number][day] = _joined_date(row.get(year), row.get(month), row[day])


def _join_dates(columns: Sequence[Column], sheet: Sheet, blocks: Sequence[Block]) -> dict[int, str]:
    groups: dict[tuple[str, ...], dict[str, Column]] = defaultdict(dict)
    for column in columns:
        part, rest = _date_part(column)
        if part and column.filled:
            groups[rest].setdefault(part, column)

    meanings: dict[int, str] = {}
    for rest, parts in groups.items():
        if len(parts) < len(_DATE_PARTS):
            continue
        year, month, day = (parts[part] for part in _DATE_PARTS)
        # Beside a whole date, such columns are only there to filter by.
        others = [column for column in columns if not column.topics.has("other_date")]
        is_needed = day.chosen or not any(map(_holds_whole_dates, others))
        if not is_needed or _holds_whole_dates(day) or not _makes_dates(year, month, day):
            continue
        _write_dates(sheet, blocks, year.index, month.index, day.index)
        meanings |= {year.index: "year", month.index: "month"}
        if not rest and not any(column.meaning == "start" for column in columns):
            meanings[day.index] = "start"
    return meanings


def _without_unit(column: Column) -> list[str]:
    return [word for word in heading_words(column.full_heading) if not unit_in(f"({word})")]


def _are_named_as_a_pair(hours: Column, minutes: Column) -> bool:
    """As "Downtime (h)" is with "Downtime (min)", or with "Minutes"."""
    if (unit_in(hours.heading.text), unit_in(minutes.heading.text)) != ("hours", "minutes"):
        return False
    return _without_unit(minutes) in ([], _without_unit(hours))


def _hold_a_pair(hours: Column, minutes: Column) -> bool:
    """Whole hours, and what is left over. The same length in two units, as 1.5 and 90 are, is no pair."""
    if hours.holds_joined_times:
        return True
    numbers = [number for number in map(number_of, hours.filled) if number is not None]
    if len(numbers) < len(hours.filled) * _SHARE_THAT_FITS or not all(number.is_integer() for number in numbers):
        return False
    if not minutes.holds_numbers:
        return False
    rows = zip(map(number_of, hours.values), map(number_of, minutes.values), strict=True)
    long_rows = [
        (whole or 0, rest / _MINUTES_IN_AN_HOUR) for whole, rest in rows if rest and rest >= _MINUTES_IN_AN_HOUR
    ]
    repeats = sum(abs(whole - rest) < 1 for whole, rest in long_rows)
    return repeats <= len(long_rows) / 2


def _joined_time(hours: Value | None, minutes: Value | None) -> Value | None:
    if isinstance(hours, JoinedTime) or (is_blank(hours) and is_blank(minutes)):
        return hours
    whole = 0 if is_blank(hours) else hours_in(hours, "hours")
    rest = 0 if is_blank(minutes) else hours_in(minutes, "minutes")
    if whole is None or rest is None or min(whole, rest) < 0 or whole + rest > timedelta.max.days:
        # The row's warning quotes both, where the hours alone would pass for the whole.
        return hours if "|" in text_of(hours) else f"{text_of(hours) or '?'} | {text_of(minutes) or '?'}"
    return JoinedTime(seconds=round(timedelta(hours=whole + rest).total_seconds()))


def _join_times(columns: Sequence[Column], rows: Sequence[Row]) -> dict[int, str]:
    meanings = {}
    for hours, minutes in pairwise(columns):
        is_guessed = not minutes.chosen and _are_named_as_a_pair(hours, minutes) and _hold_a_pair(hours, minutes)
        is_left_out = hours.chosen and hours.meaning == "ignore"
        if is_left_out or not (is_guessed or minutes.meaning == "minutes"):
            continue
        for row in rows:
            if (joined := _joined_time(row.get(hours.index), row.get(minutes.index))) is not None:
                row[hours.index] = joined
        meanings[minutes.index] = "minutes"
    return meanings


def _hour_of_the_day(columns: Sequence[Column], meanings: Mapping[int, str]) -> Column | None:
    """After a date, "Hour" is when a stop began, and "Hours" how long it lasted."""
    for before, column in pairwise(columns):
        follows_split_date = meanings.get(before.index) in ("start", "year", "month")
        follows_date = follows_split_date or (meanings.get(column.index + 1) == "minutes" and before.holds_dates)
        if not follows_date or not column.is_called("hour_of_day") or not column.filled:
            continue
        lengths = [hours_in(value, "hours") for value in column.filled]
        is_meant = not column.chosen or column.meaning == "start_time"
        if is_meant and all(length is not None and 0 <= length <= _HOURS_IN_A_DAY for length in lengths):
            return column
    return None


def join_split_columns(sheet: Sheet, blocks: Sequence[Block], columns: Sequence[Column]) -> dict[int, str]:
    """Rewrites the sheet's cells. Gives the meanings that follow from it, by column index."""
    rows = [sheet.rows[number] for block in blocks for number in block.rows]
    meanings = _join_dates(columns, sheet, blocks) | _join_times(columns, rows)
    if hour := _hour_of_the_day(columns, meanings):
        meanings[hour.index] = "start_time"
        for row in rows:
            if (joined := _joined_time(row.get(hour.index), None)) is not None:
                row[hour.index] = joined
    return meanings


def settle_parts(columns: Sequence[Column]) -> None:
    """Once the meanings are known: the minutes of a column that is left out are left out too."""
    for before, column in pairwise(columns):
        if column.meaning == "minutes" and before.meaning == "ignore" and not column.chosen:
            column.settle("ignore")
        is_bare_hour = column.meaning == "start_time" and column.is_called("hour_of_day")
        if is_bare_hour and column.holds_joined_times and not column.chosen:
            column.confidence = Confidence.LIKELY
