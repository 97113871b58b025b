"""Dates the rows of a sheet that has each day's date only on its first row."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from django.utils.translation import ngettext

from fmeca.tabular.cells import Row, Value
from fmeca.tabular.dates import find_date
from reliability.domain.imports.row_cells import RowCells
from reliability.domain.imports.values import time_of_day

#: A few dates may be slips, or late entries.
_SHARE_IN_ORDER = 0.9
_OTHER_DATES = ("date", "scheduled", "end")


def _run_in_order(days: Sequence[date]) -> bool:
    """Oldest first or newest first."""
    rises = [later > earlier for earlier, later in pairwise(days) if later != earlier]
    return max(rises.count(True), rises.count(False)) >= len(rises) * _SHARE_IN_ORDER


class DateFiller:
    """It must be given the table's rows in order."""

    def __init__(self, cells: RowCells, date_order: str) -> None:
        self._cells = cells
        self._date_order = date_order
        self._applies = self._has_dates_in_order()
        self._above: Value | None = None
        self._rows_filled = 0

    def _day(self, value: Value | None) -> date | None:
        return find_date(value, self._date_order)[0]

    def _has_dates_in_order(self) -> bool:
        start = self._cells.columns.get("start")
        if start is None or "start_time" not in self._cells.columns or not start.has_gaps:
            return False
        return _run_in_order([day for value in start.filled if (day := self._day(value))])

    def _has_only_a_time(self, row: Row) -> bool:
        if any(self._cells.value(row, meaning) is not None for meaning in _OTHER_DATES):
            return False
        return time_of_day(self._cells.value(row, "start_time")) is not None

    def filled(self, row: Row) -> Row:
        if not self._applies:
            return row
        own = self._cells.value(row, "start")
        if own is not None:
            # The rows under a date that cannot be read are not of the day before it.
            self._above = own if self._day(own) else None
            return row
        if self._above is None or not self._has_only_a_time(row):
            return row
        self._rows_filled += 1
        return row | {self._cells.columns["start"].index: self._above}

    def notes(self) -> list[str]:
        if not self._rows_filled:
            return []
        text = ngettext(
            "%(count)s row has a time but no date, and was given the date above it.",
            "%(count)s rows have a time but no date, and were given the date above them.",
            self._rows_filled,
        )
        return [text % {"count": self._rows_filled}]
