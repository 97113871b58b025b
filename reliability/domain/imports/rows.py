"""Reads one row of a log file: a dated event, an element's total, or a lifetime."""

import re
from datetime import datetime, time, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.formatting import format_significant
from fmeca.tabular.cells import Row, Value, number_of, text_of
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogRow, Suspensions
from reliability.domain.imports.values import (
    VOCABULARY,
    Moment,
    hours_in,
    is_blank,
    is_yes_or_no,
    read_moment,
    says_open,
    time_of_day,
)
from reliability.domain.imports.work import is_planned_type, lists_trades, renewal_in
from reliability.domain.plant_time import from_plant_time
from reliability.domain.positions import names_several_positions

_MAX_AMOUNT = 1e9
_MAX_COUNT = 10**6
_MAX_STOP_HOURS = 10**5
_MAX_QUOTED_LENGTH = 40
_HOUR = timedelta(hours=1)
#: A stop that was reported further than this from its start may have a mistyped date.
_REPORTED_WITHIN = timedelta(days=31)
#: A typed downtime agrees with the start and end within a rounding to one decimal, plus this share of the stop.
_ROUNDING_HOURS = 0.051
_DOWNTIME_TOLERANCE = 0.02
#: "mm:ss" or "min:sec" in a heading, but not "hh:mm:ss".
_MINUTES_AND_SECONDS = re.compile(r"(?i)(?<![h:])\bm+(in)?:s")
#: Some programs write position 3 as 3.0.
_WHOLE_NUMBER = re.compile(r"^(\d+)[.,]0$")


class BadRow(Exception):
    """Its message tells the user why the row cannot be read."""


def _ends_before_start(start: Moment, end: Moment) -> bool:
    """An end with no time of day may be any time on its date."""
    if end.timed:
        return end.at < start.at
    return end.at.date() < start.at.date()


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


class RowReader:
    """`read_event`, `read_total` and `read_lifetime` each give a `LogRow`, or raise `BadRow`."""

    def __init__(self, columns: list[Column], date_order: str, units: dict[str, str], element: str = "") -> None:
        """`units` has the unit of each column of durations, by its meaning. `element` is for a file that names none."""
        # Of two columns with one meaning, the first is read.
        self.columns = {column.meaning: column for column in reversed(columns)}
        self._description_indexes = [column.index for column in columns if column.meaning == "description"]
        self._date_order = date_order
        self._units = units
        self._default_element = element
        self._starts_are_timed = "start" in self.columns and self.columns["start"].mostly(_has_time_of_day)
        self._types_are_trades = "work_type" in self.columns and lists_trades(self.columns["work_type"].filled)

    def read_event(self, row: Row) -> LogRow:
        start = read_moment(self.value(row, "start"), self.value(row, "start_time"), self._date_order)
        if start is None:
            raise self._bad_value(row, "start", _("Its start, “%(value)s”, is not a date and time that can be read."))
        end = self._end(row, start.at)
        if end and _ends_before_start(start, end):
            raise BadRow(_("It ends before it starts."))

        entry = self._read_texts(row)
        entry.start = start.at
        entry.timed = start.timed
        entry.unit = self._position(entry, row)
        entry.element_named = bool(entry.element)
        entry.is_open = says_open(self.value(row, "end")) or says_open(self.value(row, "end_time"))
        if entry.is_open and from_plant_time(start.at) > timezone.now():
            raise BadRow(_("It is still open, but it starts in the future."))

        self._read_downtime(entry, row, start, end)
        entry.timed = entry.timed or self._starts_at_midnight(entry, row, end)
        self._compare_date_reported(entry, row, start.at)
        entry.cost = self._optional_amount(entry, row, "cost")
        entry.planned = self._is_planned(row)
        if entry.planned:
            entry.renews = self._renews(entry, row)
        return entry

    def read_total(self, row: Row) -> LogRow:
        hours = self._amount(row, "duration")
        failures = self._count(row, "count")
        if hours is None and failures is None:
            raise BadRow(_("It has neither downtime nor failures."))

        entry = self._read_texts(row)
        entry.hours = hours or 0
        if failures is not None:
            entry.count = failures
        elif "count" in self.columns:
            entry.warnings.append(_("It has no number of failures, so it counts as one."))
        entry.cost = self._optional_amount(entry, row, "cost")
        entry.planned = self._is_planned(row)
        return entry

    def read_lifetime(self, row: Row) -> LogRow:
        """Reads one row of a list of times.

        Beside a column of counts, a column of suspensions has their number. Otherwise it has their times.
        """
        hours = self._amount(row, "lifetime")
        count = self._count(row, "count")
        suspensions = self._amount(row, "suspensions")
        has_counts = "count" in self.columns
        if hours is None and (suspensions is None or has_counts):
            raise BadRow(_("It has no time."))

        entry = self._read_texts(row)
        entry.hours = hours or 0
        if count is not None:
            entry.count = count
        elif hours is None or (has_counts and "suspensions" in self.columns):
            entry.count = 0  # the row gives only suspensions

        if suspensions and has_counts:
            entry.suspensions = Suspensions(entry.hours, units=self._count(row, "suspensions") or 0)
        elif suspensions:
            entry.suspensions = Suspensions(suspensions, units=1)

        if "status" in self.columns:
            entry.failed = self._has_failed(row)
        return entry

    def value(self, row: Row, meaning: str) -> Value | None:
        """The row's cell in the column with that meaning. None if it is blank, or if there is no such column."""
        if meaning not in self.columns:
            return None
        value = row.get(self.columns[meaning].index)
        return None if is_blank(value) else value

    def _bad_value(self, row: Row, meaning: str, message: str) -> BadRow:
        name = str(self.columns[meaning].heading) or meaning
        value = self.value(row, meaning)
        quoted = text_of(value) or str(value or "")
        return BadRow(message % {"name": name, "value": quoted[:_MAX_QUOTED_LENGTH]})

    def _name(self, row: Row, meaning: str) -> str:
        on_one_line = " ".join(text_of(self.value(row, meaning)).split())
        return on_one_line[: limits.NAME].strip()

    def _position(self, entry: LogRow, row: Row) -> str:
        name = _WHOLE_NUMBER.sub(r"\1", self._name(row, "unit"))
        if not names_several_positions(name):
            return name
        text = _("“%(value)s” names several positions, so the stop gets none. Give each position a row of its own.")
        entry.warnings.append(str(self._bad_value(row, "unit", text)))
        return ""

    def _read_texts(self, row: Row) -> LogRow:
        descriptions = [text_of(row.get(index)) for index in self._description_indexes]
        return LogRow(
            element=self._name(row, "element"),
            subset=self._name(row, "subset"),
            failure_mode=self._name(row, "failure_mode"),
            crew=self._name(row, "crew"),
            work_type=self._name(row, "work_type"),
            external_id=self._name(row, "external_id"),
            description="\n".join(filter(None, descriptions))[: limits.TEXT],
        )

    def _hours(self, value: Value, meaning: str) -> float | None:
        has_one_colon = isinstance(value, str) and value.count(":") == 1
        if has_one_colon and _MINUTES_AND_SECONDS.search(self.columns[meaning].heading.text):
            # Read as hours and minutes, minutes and seconds give a number of minutes.
            minutes = hours_in(value, "hours")
            if minutes is not None:
                value = timedelta(minutes=minutes)
        return hours_in(value, self._units[meaning])

    def _amount(self, row: Row, meaning: str) -> float | None:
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
            raise self._bad_value(row, meaning, _("“%(name)s” must be a number from 0 up, not “%(value)s”."))
        return amount

    def _optional_amount(self, entry: LogRow, row: Row, meaning: str) -> float | None:
        """A bad value is left out with a warning, and the row is kept."""
        try:
            return self._amount(row, meaning)
        except BadRow as problem:
            entry.warnings.append(f"{problem} {_('It was left out.')}")
            return None

    def _count(self, row: Row, meaning: str) -> int | None:
        count = self._amount(row, meaning)
        if count is None:
            return None
        if count != int(count) or count > _MAX_COUNT:
            message = _("“%(name)s” must be a whole number up to a million, not “%(value)s”.")
            raise self._bad_value(row, meaning, message)
        return int(count)

    def _end(self, row: Row, start: datetime) -> Moment | None:
        date_cell = self.value(row, "end")
        time_cell = self.value(row, "end_time")
        if date_cell is not None:
            return read_moment(date_cell, time_cell, self._date_order)

        since_midnight = time_of_day(time_cell)
        if since_midnight is None:
            return None
        end = start.replace(hour=0, minute=0, second=0) + since_midnight
        if end < start:  # with no date of its own, it is past midnight
            end += timedelta(days=1)
        return Moment(end, timed=True)

    def _read_downtime(self, entry: LogRow, row: Row, start: Moment, end: Moment | None) -> None:
        """From the start to the end. A typed downtime is used where there is no end, or only two bare dates."""
        typed_hours = self._optional_amount(entry, row, "duration")
        entry.repair_hours = self._optional_amount(entry, row, "repair")
        entry.waiting_hours = self._optional_amount(entry, row, "waiting")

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
            if end is None and self.value(row, "end") is not None:
                message = _("Its end, “%(value)s”, is not a date and time that can be read.")
                entry.warnings.append(str(self._bad_value(row, "end", message)))

    def _starts_at_midnight(self, entry: LogRow, row: Row, end: Moment | None) -> bool:
        """A spreadsheet holds a bare date and 00:00 alike. Among times of day it is 00:00, unless the end is bare."""
        if not self._starts_are_timed or not isinstance(self.value(row, "start"), datetime):
            return False
        assert entry.start
        if not entry.hours:
            return False
        return end is None or entry.hours == _hours_between(entry.start, end.at)

    def _compare_date_reported(self, entry: LogRow, row: Row, start: datetime) -> None:
        reported = read_moment(self.value(row, "date"), None, self._date_order)
        if reported and abs(reported.at - start) > _REPORTED_WITHIN:
            text = _("It was reported on %(reported)s but starts on %(start)s, which is used.")
            entry.warnings.append(text % {"reported": str(reported.at.date()), "start": str(start.date())})

    def _is_planned(self, row: Row) -> bool | None:
        """A column of yes and no decides. Without an answer there, the type of work does."""
        answer = text_of(self.value(row, "planned"))
        if answer and not is_yes_or_no(answer):
            raise self._bad_value(row, "planned", _("“%(name)s” must be yes or no, not “%(value)s”."))
        is_yes = bool(answer) and VOCABULARY.is_one_of("yes", answer)

        # Under a heading such as "Breakdown", yes marks a failure, and every other row is planned work.
        if "planned" in self.columns and self.columns["planned"].heading_has("unplanned"):
            return not is_yes
        if answer:
            return is_yes

        work_type = text_of(self.value(row, "work_type"))
        if not work_type:
            return None
        return is_planned_type(work_type, among_trades=self._types_are_trades)

    def _renews(self, entry: LogRow, row: Row) -> bool | None:
        """A column of yes and no decides. Without an answer there, the type of work does, and then the description."""
        answer = text_of(self.value(row, "renews"))
        if answer and is_yes_or_no(answer):
            return VOCABULARY.is_one_of("yes", answer)
        if answer:
            if not VOCABULARY.is_one_of("not_said", answer):
                problem = self._bad_value(row, "renews", _("“%(name)s” must be yes or no, not “%(value)s”."))
                entry.warnings.append(f"{problem} {_('It was left out.')}")
            return None

        name = f"{entry.element or self._default_element} {entry.unit}"
        by_type = renewal_in(entry.work_type, name)
        return renewal_in(entry.description, name) if by_type is None else by_type

    def _has_failed(self, row: Row) -> bool:
        status = text_of(self.value(row, "status"))
        if VOCABULARY.is_one_of("failed", status):
            return True
        if VOCABULARY.is_one_of("suspended", status):
            return False
        if not status or not is_yes_or_no(status):
            raise self._bad_value(row, "status", _("“%(name)s” must be F or S, not “%(value)s”."))

        is_yes = VOCABULARY.is_one_of("yes", status)
        # Under a heading such as "Censored", yes marks a suspension.
        return not is_yes if self.columns["status"].heading_has("censoring") else is_yes
