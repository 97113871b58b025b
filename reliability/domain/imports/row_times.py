"""When the stop in a log's row started, and how long it lasted."""

from datetime import datetime, time, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from fmeca.tabular.cells import Row, Value
from fmeca.tabular.numbers import read_number
from reliability.domain.imports.log_file import LogRow
from reliability.domain.imports.row_cells import BadRow, RowCells
from reliability.domain.imports.values import Moment, end_after, read_moment, says_open, time_of_day
from reliability.domain.plant_time import from_plant_time

_MAX_STOP_HOURS = 10**5
_HOUR = timedelta(hours=1)
#: A stop that was reported further than this from its start may have a mistyped date.
_REPORTED_WITHIN = timedelta(days=31)
#: A typed downtime agrees with the start and end within a rounding to one decimal, plus this share of the stop.
_ROUNDING_HOURS = 0.051
_DOWNTIME_TOLERANCE = 0.02


def _following(start: Moment, end: Moment) -> Moment:
    """The end, or `BadRow` if it is before the start. An end with no time of day may be any time on its date."""
    if not end.timed and end.at.date() >= start.at.date():
        return end
    at = end_after(start.at, end.at)
    if at is None:
        raise BadRow(_("It ends before it starts."))
    return Moment(at, end.timed)


def _gives_length(start: Moment, end: Moment) -> bool:
    """An end with no time of day, on the day of the start, says nothing of how long the stop was."""
    return end.timed or end.at > start.at


def _has_time_of_day(value: Value) -> bool:
    return isinstance(value, datetime) and value.time() != time()


def _hours_between(start: datetime, end: datetime) -> float:
    """The hours that passed between two readings of the plant's clocks, which may have been changed meanwhile."""
    return max((from_plant_time(end) - from_plant_time(start)) / _HOUR, 0)


def _compare_downtime(entry: LogRow, typed_hours: float) -> None:
    if abs(typed_hours - entry.hours) > _ROUNDING_HOURS + _DOWNTIME_TOLERANCE * entry.hours:
        text = _("Its downtime is %(typed)s h, but from start to end is %(span)s h, which is used.")
        figures = {"typed": format_significant(typed_hours, 4), "span": format_significant(entry.hours, 4)}
        entry.warnings.append(text % figures)


class TimesReader:
    def __init__(self, cells: RowCells, date_order: str) -> None:
        self._cells = cells
        self._date_order = date_order
        self._starts_are_timed = "start" in cells.columns and cells.columns["start"].mostly(_has_time_of_day)

    def read(self, entry: LogRow, row: Row) -> None:
        """Fills in the entry's start, end and durations, or raises `BadRow`."""
        is_dated_otherwise = self._cells.value(row, "start") is None
        start = self._other_date(entry, row) if is_dated_otherwise else self._start(row)
        end = None if is_dated_otherwise else self._end(row, start.at)
        if end:
            end = _following(start, end)

        entry.start = start.at
        entry.timed = start.timed
        entry.is_open = says_open(self._cells.value(row, "end")) or says_open(self._cells.value(row, "end_time"))
        if entry.is_open and from_plant_time(start.at) > timezone.now():
            raise BadRow(_("It is still open, but it starts in the future."))

        self._read_downtime(entry, row, start, end)
        entry.timed = entry.timed or self._starts_at_midnight(entry, row, end)
        self._compare_date_reported(entry, row, start.at)

    def _start(self, row: Row) -> Moment:
        start = read_moment(self._cells.value(row, "start"), self._cells.value(row, "start_time"), self._date_order)
        if start is not None:
            return start
        has_good_date = read_moment(self._cells.value(row, "start"), None, self._date_order) is not None
        raise self._bad_start(row, "start_time" if has_good_date else "start")

    def _bad_start(self, row: Row, meaning: str) -> BadRow:
        return self._cells.bad_value(
            row, meaning, _("Its start, “%(value)s”, is not a date and time that can be read.")
        )

    def _other_date(self, entry: LogRow, row: Row) -> Moment:
        """For a row with no start. That date is no moment from which to count its downtime."""
        for meaning in ("date", "scheduled"):
            if moment := read_moment(self._cells.value(row, meaning), None, self._date_order):
                text = _("It has no start, so it is dated by “%(name)s”.")
                entry.warnings.append(text % {"name": self._cells.columns[meaning].heading})
                return Moment(datetime.combine(moment.at, time()), timed=False)
        raise self._bad_start(row, "start")

    def _end(self, row: Row, start: datetime) -> Moment | None:
        date_cell = self._cells.value(row, "end")
        time_cell = self._cells.value(row, "end_time")
        if date_cell is not None:
            end = read_moment(date_cell, time_cell, self._date_order)
            if end and end.at < start and time_of_day(time_cell) == timedelta(0):
                return Moment(end.at, timed=False)  # SAP writes 00:00:00 for a time that nobody entered.
            return end
        if time_cell is None or self._has_zeros_for_end(row):
            return None

        end = read_moment(self._cells.value(row, "start"), time_cell, self._date_order)
        if end and not end_after(start, end.at):  # with no date of its own, it is past midnight
            return Moment(end.at + timedelta(days=1), timed=True)
        return end

    def _has_zeros_for_end(self, row: Row) -> bool:
        """As SAP writes a stop with no end: no date, a time of 00:00:00 and a downtime of 0."""
        if self._cells.value(row, "end") is not None or time_of_day(self._cells.value(row, "end_time")) != timedelta(0):
            return False
        return "end" in self._cells.columns or read_number(self._cells.value(row, "duration")) == 0

    def _read_downtime(self, entry: LogRow, row: Row, start: Moment, end: Moment | None) -> None:
        """From the start to the end. A typed downtime is used where there is no end, or only two bare dates."""
        typed_hours = self._cells.optional_amount(entry, row, "duration")
        entry.repair_hours = self._cells.optional_amount(entry, row, "repair")
        entry.waiting_hours = self._cells.optional_amount(entry, row, "waiting")

        if typed_hours == 0 and self._has_zeros_for_end(row):
            typed_hours = None

        end_is_timed = end is not None and end.timed
        if typed_hours is None and entry.repair_hours is not None and not end_is_timed:
            typed_hours = entry.repair_hours + (entry.waiting_hours or 0)

        has_time_of_day = start.timed or end_is_timed
        if entry.is_open:
            return
        if end and _gives_length(start, end) and (has_time_of_day or typed_hours is None):
            entry.end = end.at
            entry.hours = _hours_between(start.at, end.at)
            entry.timed = has_time_of_day
            if typed_hours is not None:
                _compare_downtime(entry, typed_hours)
        elif typed_hours is not None and typed_hours <= _MAX_STOP_HOURS:
            entry.hours = typed_hours
        else:
            entry.length_known = False
            end_cell = self._cells.value(row, "end")
            if end_cell is not None and not read_moment(end_cell, self._cells.value(row, "end_time"), self._date_order):
                message = _("Its end, “%(value)s”, is not a date and time that can be read.")
                entry.warnings.append(str(self._cells.bad_value(row, "end", message)))

    def _starts_at_midnight(self, entry: LogRow, row: Row, end: Moment | None) -> bool:
        """A spreadsheet holds a bare date and 00:00 alike. Among times of day it is 00:00, unless the end is bare."""
        if not self._starts_are_timed or not isinstance(self._cells.value(row, "start"), datetime):
            return False
        assert entry.start
        if not entry.hours:
            return False
        return end is None or entry.hours == _hours_between(entry.start, end.at)

    def _compare_date_reported(self, entry: LogRow, row: Row, start: datetime) -> None:
        reported = read_moment(self._cells.value(row, "date"), None, self._date_order)
        if reported and abs(reported.at - start) > _REPORTED_WITHIN:
            text = _("It was reported on %(reported)s but starts on %(start)s, which is used.")
            entry.warnings.append(text % {"reported": str(reported.at.date()), "start": str(start.date())})
