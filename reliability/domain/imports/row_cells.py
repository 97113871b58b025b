"""The cells of a log's row, found by their column's meaning and read as names, amounts or counts."""

import re
from datetime import timedelta

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.tabular.cells import Row, Value, number_of, text_of
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogRow
from reliability.domain.imports.values import hours_in, is_blank

_MAX_AMOUNT = 1e9
_MAX_COUNT = 10**6
_MAX_QUOTED_LENGTH = 40
#: "mm:ss" or "min:sec" in a heading, but not "hh:mm:ss".
_MINUTES_AND_SECONDS = re.compile(r"(?i)(?<![h:])\bm+(in)?:s")


class BadRow(Exception):
    """Its message tells the user why the row cannot be read."""


class RowCells:
    def __init__(self, columns: list[Column], units: dict[str, str]) -> None:
        """`units` has the unit of each column of durations, by its meaning."""
        # Of two columns with one meaning, the first is read.
        self.columns = {column.meaning: column for column in reversed(columns)}
        self._units = units

    def value(self, row: Row, meaning: str) -> Value | None:
        """The row's cell in the column with that meaning. None if it is blank, or if there is no such column."""
        if meaning not in self.columns:
            return None
        value = row.get(self.columns[meaning].index)
        return None if is_blank(value) else value

    def bad_value(self, row: Row, meaning: str, message: str) -> BadRow:
        name = str(self.columns[meaning].heading) or meaning
        value = self.value(row, meaning)
        quoted = text_of(value) or str(value or "")
        return BadRow(message % {"name": name, "value": quoted[:_MAX_QUOTED_LENGTH]})

    def name(self, row: Row, meaning: str) -> str:
        on_one_line = " ".join(text_of(self.value(row, meaning)).split())
        return on_one_line[: limits.NAME].strip()

    def _hours(self, value: Value, meaning: str) -> float | None:
        has_one_colon = isinstance(value, str) and value.count(":") == 1
        if has_one_colon and _MINUTES_AND_SECONDS.search(self.columns[meaning].heading.text):
            # Read as hours and minutes, minutes and seconds give a number of minutes.
            minutes = hours_in(value, "hours")
            if minutes is not None:
                value = timedelta(minutes=minutes)
        return hours_in(value, self._units[meaning])

    def amount(self, row: Row, meaning: str) -> float | None:
        value = self.value(row, meaning)
        if value is None:
            return None

        if meaning in self._units:
            amount = self._hours(value, meaning)
        elif meaning == "cost" and isinstance(value, str):
            amount = number_of(value.strip("$€£ "))
        else:
            amount = number_of(value)

        if amount is None or not 0 <= amount <= _MAX_AMOUNT:
            raise self.bad_value(row, meaning, _("“%(name)s” must be a number from 0 up, not “%(value)s”."))
        return amount

    def optional_amount(self, entry: LogRow, row: Row, meaning: str) -> float | None:
        """A bad value is left out with a warning, and the row is kept."""
        try:
            return self.amount(row, meaning)
        except BadRow as problem:
            entry.warnings.append(f"{problem} {_('It was left out.')}")
            return None

    def count(self, row: Row, meaning: str) -> int | None:
        count = self.amount(row, meaning)
        if count is None:
            return None
        if count != int(count) or count > _MAX_COUNT:
            message = _("“%(name)s” must be a whole number up to a million, not “%(value)s”.")
            raise self.bad_value(row, meaning, message)
        return int(count)
