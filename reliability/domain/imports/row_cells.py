"""The cells of a log's row, found by their column's meaning and read as names, amounts or counts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.formatting import format_number
from fmeca.tabular.cells import Row, Value, text_of
from fmeca.tabular.durations import unit_called
from fmeca.tabular.numbers import read_money, read_number
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogRow
from reliability.domain.imports.values import UNITS, hours_in, hours_point_minutes, is_blank, names_hours_point_minutes

_MAX_AMOUNT = 1e9
#: Lives may be counted in cycles or milliseconds, and costs in rupiah.
_MAX_AMOUNTS = {"lifetime": 1e15, "suspensions": 1e15, "cost": 1e12}
_MAX_COUNT = 10**6
_MAX_QUOTED_LENGTH = 40
#: "mm:ss" or "min:sec" in a heading, but not "hh:mm:ss".
_MINUTES_AND_SECONDS = re.compile(r"(?i)(?<![h:])\bm+(in)?:s")


class BadRow(Exception):
    """Its message tells the user why the row cannot be read."""


@dataclass(frozen=True)
class Notation:
    """How a table writes its dates, numbers and durations. The mappings are by column index."""

    date_order: str
    decimal_marks: Mapping[int, str | None] = field(default_factory=dict)
    #: The unit of the bare numbers in each column of durations or lifetimes.
    units: Mapping[int, str] = field(default_factory=dict)
    #: For such a column, the one that names a unit in each row.
    unit_columns: Mapping[int, Column] = field(default_factory=dict)


def _value_in(row: Row, column: Column) -> Value | None:
    value = row.get(column.index)
    return None if is_blank(value) else value


def _bad_cell(row: Row, column: Column, message: str) -> BadRow:
    value = _value_in(row, column)
    quoted = text_of(value) or str(value or "")
    return BadRow(message % {"name": str(column.heading) or column.meaning, "value": quoted[:_MAX_QUOTED_LENGTH]})


def _leave_out(entry: LogRow, problem: BadRow) -> None:
    entry.warnings.append(f"{problem} {_('It was left out.')}")


class RowCells:
    def __init__(self, columns: Sequence[Column], notation: Notation) -> None:
        # Of two columns with one meaning, the first is read. Only costs and downtimes add up.
        self.columns = {column.meaning: column for column in reversed(columns)}
        self._cost_columns = [column for column in columns if column.meaning == "cost"]
        self._downtime_columns = [column for column in columns if column.meaning == "duration"]
        self.unused_columns = [column for column in columns if column.meaning == "ignore"]
        self._notation = notation

    def has_downtime(self, row: Row) -> bool:
        values = [_value_in(row, column) for column in self._downtime_columns]
        return any(value is not None and hours_in(value, "hours") != 0 for value in values)

    def value(self, row: Row, meaning: str) -> Value | None:
        """The row's cell in the column with that meaning. None if it is blank, or if there is no such column."""
        return _value_in(row, self.columns[meaning]) if meaning in self.columns else None

    def bad_value(self, row: Row, meaning: str, message: str) -> BadRow:
        return _bad_cell(row, self.columns[meaning], message)

    def name(self, row: Row, meaning: str) -> str:
        on_one_line = " ".join(text_of(self.value(row, meaning)).split())
        return on_one_line[: limits.NAME].strip()

    def _unit(self, row: Row, column: Column) -> str:
        unit_column = self._notation.unit_columns.get(column.index)
        if unit_column is None or _value_in(row, unit_column) is None:
            return self._notation.units[column.index]
        unit = unit_called(text_of(row[unit_column.index]))
        if unit is None:
            raise _bad_cell(row, unit_column, _("The unit “%(value)s” is not hours, minutes, seconds or days."))
        return unit

    def _hours(self, row: Row, column: Column) -> float | None:
        value = row[column.index]
        mark = self._notation.decimal_marks.get(column.index)
        if names_hours_point_minutes(column.full_heading) and (number := read_number(value, mark)) is not None:
            hours = hours_point_minutes(number, column.full_heading)
            if hours is None:
                message = _("“%(name)s” must be hours and minutes, such as 1.30, not “%(value)s”.")
                raise _bad_cell(row, column, message)
            return hours

        has_one_colon = isinstance(value, str) and value.count(":") == 1
        if has_one_colon and _MINUTES_AND_SECONDS.search(column.heading.text):
            # Read as hours and minutes, minutes and seconds give a number of minutes.
            minutes = hours_in(value, "hours")
            if minutes is not None:
                value = timedelta(minutes=minutes)
        return hours_in(value, self._unit(row, column), mark)

    def _lifetime(self, row: Row, column: Column) -> float | None:
        """It stays in its column's unit until it is imported."""
        unit = self._notation.units[column.index]
        number = read_number(row[column.index], self._notation.decimal_marks.get(column.index))
        if (
            number is not None
            and self._unit(row, column) == unit
            and not names_hours_point_minutes(column.full_heading)
        ):
            return number
        hours = self._hours(row, column)
        return None if hours is None else hours / UNITS[unit]

    def _signed_amount(self, row: Row, column: Column) -> float | None:
        if _value_in(row, column) is None:
            return None

        mark = self._notation.decimal_marks.get(column.index)
        if column.meaning == "lifetime":
            amount = self._lifetime(row, column)
        elif column.index in self._notation.units:
            amount = self._hours(row, column)
        elif column.meaning == "cost":
            amount = read_money(row[column.index], mark)
        else:
            amount = read_number(row[column.index], mark)

        if amount is None:
            raise _bad_cell(row, column, _("“%(name)s” must be a number from 0 up, not “%(value)s”."))
        most = _MAX_AMOUNTS.get(column.meaning, _MAX_AMOUNT)
        if amount > most:
            problem = _bad_cell(row, column, _("“%(name)s” is too large: “%(value)s”."))
            raise BadRow(f"{problem} {_('The most is %(most)s.') % {'most': format_number(most)}}")
        return amount

    def _amount(self, row: Row, column: Column) -> float | None:
        amount = self._signed_amount(row, column)
        if amount is not None and amount < 0:
            raise _bad_cell(row, column, _("“%(name)s” must be a number from 0 up, not “%(value)s”."))
        return amount

    def _downtime(self, row: Row) -> float | None:
        """The sum of its columns. If one cannot be read, the others must not pass for the whole."""
        parts = [hours for column in self._downtime_columns if (hours := self._amount(row, column)) is not None]
        return sum(parts) if parts else None

    def amount(self, row: Row, meaning: str) -> float | None:
        if meaning == "duration":
            return self._downtime(row)
        return self._amount(row, self.columns[meaning]) if meaning in self.columns else None

    def _cost(self, entry: LogRow, row: Row) -> float | None:
        """The sum of the columns of costs. A credit in one is set against the others."""
        amounts = {}
        for column in self._cost_columns:
            try:
                amount = self._signed_amount(row, column)
            except BadRow as problem:
                _leave_out(entry, problem)
                continue
            if amount is not None:
                amounts[column] = amount

        total = sum(amounts.values())
        if total < 0:
            credit = min(amounts, key=amounts.__getitem__)
            raise _bad_cell(row, credit, _("“%(name)s” must be a number from 0 up, not “%(value)s”."))
        return total if amounts else None

    def optional_amount(self, entry: LogRow, row: Row, meaning: str) -> float | None:
        """A bad value is left out with a warning, and the row is kept."""
        try:
            return self._cost(entry, row) if meaning == "cost" else self.amount(row, meaning)
        except BadRow as problem:
            _leave_out(entry, problem)
            return None

    def count(self, row: Row, meaning: str) -> int | None:
        count = self.amount(row, meaning)
        if count is None:
            return None
        if count != int(count) or count > _MAX_COUNT:
            message = _("“%(name)s” must be a whole number up to a million, not “%(value)s”.")
            raise self.bad_value(row, meaning, message)
        return int(count)
