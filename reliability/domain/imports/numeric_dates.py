"""Dates that a log gives as bare numbers, or that a spreadsheet has misread."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.tabular.cells import Row, Sheet, Value, text_of
from fmeca.tabular.column_questions import column_label, meaning_answer
from fmeca.tabular.date_numbers import DateNumbers, date_from_number, kind_of_date_numbers
from fmeca.tabular.dates import dates_in_order
from fmeca.tabular.headers import Block
from fmeca.tabular.numbers import read_number
from fmeca.tabular.questions import Confidence, Question
from fmeca.tabular.vocabulary import STRONG, simplify
from reliability.domain.imports.columns import Column, meanings
from reliability.domain.imports.topics import topics_of
from reliability.domain.imports.values import VOCABULARY
from reliability.domain.plant_time import to_plant_time

_DATED = ("start", "end", "date", "scheduled")
#: A heading that speaks of one of these is over a quantity, whatever else it says: "Hours to date".
_QUANTITIES = ("time_unit", "span", "life", "usage", "reading", "cost", "id")
#: A list of lives may have this many columns, and be headed "Data", which is also a word for a date.
_LIST_COLUMNS = 2
_SAMPLED_ROWS = 400
_FIRST_RECENT_YEAR = 2000
_EMPTY_DATE = "00000000"
_FEWEST_SWAPPED = 3


class _SerialDate(datetime):
    """It was a spreadsheet's count of days."""


class _UnixTime(datetime):
    """It was a count of seconds since 1970, and is now on the plant's clocks."""


def _names_date(heading: str, sheet: Sheet) -> bool:
    if len(sheet.columns) <= _LIST_COLUMNS and simplify(heading) == "data":
        return False
    fits = VOCABULARY.meanings(heading)
    if any(fits.get(meaning, 0) >= STRONG for meaning in ("lifetime", "duration", "cost", "count", "external_id")):
        return False
    if any(fits.get(meaning, 0) >= STRONG for meaning in _DATED):
        return True
    topics = topics_of(heading)
    is_a_moment = topics.has("date") or (topics.has("start", "end", "created") and topics.has("time", "created"))
    return is_a_moment and not topics.has(*_QUANTITIES)


def _kind_of_recent_dates(values: Sequence[Value]) -> DateNumbers | None:
    """A start and an end may be readings of an hour meter, so their numbers must be likely dates for a log."""
    kind = kind_of_date_numbers(values)
    if kind is None:
        return None
    years = [moment.year for value in values if (moment := date_from_number(value, kind))]
    return kind if min(years) >= _FIRST_RECENT_YEAR and max(years) <= timezone.now().year + 1 else None


def _as_cell(moment: datetime, kind: DateNumbers) -> datetime:
    if kind is DateNumbers.TIMESTAMPS:
        local = to_plant_time(moment)
        return _UnixTime.combine(local.date(), local.time())
    if kind is DateNumbers.SERIALS:
        return _SerialDate.combine(moment.date(), moment.time())
    return moment


def _convert_dates(rows: Sequence[Row], index: int, kind: DateNumbers) -> None:
    for row in rows:
        if moment := date_from_number(row[index], kind):
            row[index] = _as_cell(moment, kind)
        elif read_number(row[index]) == 0:
            row[index] = _EMPTY_DATE


def _convert_day_fractions(rows: Sequence[Row], index: int) -> None:
    """Where a spreadsheet's dates have lost their format, so have its times of day: 0.25 is 06:00."""
    numbers = [read_number(row[index]) for row in rows]
    if all(number is None or 0 <= number <= 1 for number in numbers):
        for row, number in zip(rows, numbers, strict=True):
            if number is not None:
                row[index] = timedelta(seconds=round(timedelta(days=number).total_seconds()))


def convert_numeric_dates(sheet: Sheet, blocks: Sequence[Block], chosen: Mapping[int, str]) -> None:
    """Rewrites them as dates, in the columns that a heading or the user calls dates."""
    named = {index for index, heading in blocks[0].headings.items() if _names_date(heading.text, sheet)}
    indexes = (named - chosen.keys()) | {index for index, meaning in chosen.items() if meaning.startswith(_DATED)}
    rows = [sheet.rows[number] for block in blocks for number in block.rows]

    filled = {index: [row for row in rows if index in row] for index in indexes}
    kinds = {}
    for index, own_rows in filled.items():
        sample = [row[index] for row in own_rows[:: len(own_rows) // _SAMPLED_ROWS + 1]]
        is_called_date = index in chosen or topics_of(blocks[0].headings[index].text).has("date")
        kinds[index] = kind_of_date_numbers(sample) if is_called_date else _kind_of_recent_dates(sample)
    for index, kind in kinds.items():
        if kind:
            _convert_dates(filled[index], index, kind)
        elif DateNumbers.SERIALS in kinds.values():
            _convert_day_fractions(filled[index], index)


def _numeric_date_question(column: Column, sheet_name: str) -> Question | None:
    example = next((value for value in column.filled if isinstance(value, _SerialDate | _UnixTime)), None)
    if example is None:
        return None
    if isinstance(example, _SerialDate):
        text = _("%(column)s holds numbers. They were read as a spreadsheet's serial dates, such as “%(date)s”.")
    else:
        text = _("%(column)s holds numbers. They were read as Unix times, such as “%(date)s”.")
    answers = [meaning_answer(meanings()[name], column, name, sheet_name) for name in (column.meaning, "ignore")]
    words = {"column": column_label(column), "date": text_of(example)}
    return Question(text % words, answers, Confidence.LIKELY, taken=column.meaning)


def numeric_date_questions(columns: Sequence[Column], sheet_name: str) -> list[Question]:
    """Says which of these columns were read from numbers that do not look like dates."""
    guessed = [column for column in columns if not column.chosen]
    return [question for column in guessed if (question := _numeric_date_question(column, sheet_name))]


def swapped_dates_warning(column: Column) -> str | None:
    """A spreadsheet that expects the other order makes a wrong date of 03/04, and leaves 23/04 as text."""
    cells = [value for value in column.filled if isinstance(value, datetime)]
    if len(cells) < _FEWEST_SWAPPED or any(cell.day > 12 for cell in cells):
        return None
    readings = list(zip(dates_in_order(column.filled, "dmy"), dates_in_order(column.filled, "mdy"), strict=True))
    if len(readings) < _FEWEST_SWAPPED or any(day_first and month_first for day_first, month_first in readings):
        return None
    text = _(
        "In %(column)s, the dates after the 12th are text and the others are not. "
        "A spreadsheet may have swapped the day and month of those others: check them, or use the original export."
    )
    return text % {"column": column_label(column)}
