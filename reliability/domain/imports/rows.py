"""One row of a log file: a dated event, an element's total, or a lifetime."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.formatting import format_significant
from fmeca.tabular.cells import Row, Value, number_of, text_of
from reliability.domain.imports.columns import Column
from reliability.domain.imports.values import VOCABULARY, hours_in, is_nothing, moment, time_of_day

_REPORTED_WITHIN = timedelta(days=31)
_HOUR = timedelta(hours=1)
LARGEST = 1e9


class BadRow(Exception):
    pass


@dataclass(slots=True)
class LogRow:
    sheet: str
    number: int
    #: Element, subset, failure mode, crew, description and external id.
    texts: dict[str, str]
    hours: float = 0
    count: int = 1
    cost: float | None = None
    start: datetime | None = None
    #: None where the file gives only a duration.
    end: datetime | None = None
    timed: bool = True
    planned: bool = False
    repair: float | None = None
    waiting: float | None = None
    failed: bool = True
    #: The time and number of the suspensions that share its line.
    suspended: tuple[float, int] | None = None
    remarks: list[str] = field(default_factory=list)


class RowReader:
    def __init__(self, columns: list[Column], order: str, units: dict[str, str]) -> None:
        self.columns = {column.meaning: column for column in reversed(columns)}
        self.described = [column.index for column in columns if column.meaning == "description"]
        self.order, self.units = order, units

    def value(self, row: Row, meaning: str) -> Value | None:
        value = row.get(self.columns[meaning].index) if meaning in self.columns else None
        return None if is_nothing(value) else value

    def _bad(self, row: Row, meaning: str, problem: str) -> BadRow:
        name = str(self.columns[meaning].heading) or meaning
        return BadRow(
            problem % {"name": name, "value": (text_of(value := self.value(row, meaning)) or str(value or ""))[:40]}
        )

    def _in_minutes(self, meaning: str) -> bool:
        return bool(re.search(r"(?i)(?<![h:])\bm+(in)?:s", self.columns[meaning].heading.text))

    def amount(self, row: Row, meaning: str) -> float | None:
        if (value := self.value(row, meaning)) is None:
            return None
        if meaning == "cost" and isinstance(value, str):
            value = value.strip("$€£ ")
        if meaning in self.units and isinstance(value, str) and value.count(":") == 1 and self._in_minutes(meaning):
            minutes = hours_in(value, "hours")
            value = timedelta(minutes=minutes) if minutes is not None else value
        found = hours_in(value, self.units[meaning]) if meaning in self.units else number_of(value)
        if found is None or not 0 <= found <= LARGEST:
            raise self._bad(row, meaning, _("“%(name)s” must be a number from 0 up, not “%(value)s”."))
        return found

    def _optional(self, found: LogRow, row: Row, meaning: str) -> float | None:
        try:
            return self.amount(row, meaning)
        except BadRow as problem:
            found.remarks.append(f"{problem} {_('It was left out.')}")
            return None

    def _count(self, row: Row, meaning: str = "count") -> int | None:
        count = self.amount(row, meaning)
        if count is not None and (count % 1 or count > 10**6):
            raise self._bad(row, meaning, _("“%(name)s” must be a whole number up to a million, not “%(value)s”."))
        return None if count is None else int(count)

    def begin(self, sheet: str, number: int, row: Row) -> LogRow:
        names = ("element", "subset", "failure_mode", "crew", "external_id")
        texts = {name: " ".join(text_of(self.value(row, name)).split())[: limits.NAME].strip() for name in names}
        texts["description"] = "\n".join(filter(None, (text_of(row.get(n)) for n in self.described)))[: limits.TEXT]
        return LogRow(sheet, number, texts)

    def _end(self, row: Row, start: datetime) -> tuple[datetime, bool] | None:
        day, clock = self.value(row, "end"), self.value(row, "end_time")
        if day is not None:
            return moment(day, clock, self.order)
        if (offset := time_of_day(clock)) is None:
            return None
        end = start.replace(hour=0, minute=0, second=0) + offset
        return end + timedelta(days=end < start), True  # with no date of its own, it may be past midnight

    def event(self, found: LogRow, row: Row) -> None:
        began = moment(self.value(row, "start"), self.value(row, "start_time"), self.order)
        if began is None:
            raise self._bad(row, "start", _("Its start, “%(value)s”, is not a date and time that can be read."))
        start, found.timed = began
        ended, duration = self._end(row, start), self._optional(found, row, "duration")
        found.start, found.repair, found.waiting = (
            start,
            *(self._optional(found, row, m) for m in ("repair", "waiting")),
        )
        if ended and ended[0] < start and (ended[1] or ended[0].date() < start.date()):
            raise BadRow(_("It ends before it starts."))
        if duration is None and found.repair is not None and not (ended and ended[1]):
            duration = found.repair + (found.waiting or 0)
        if ended and ended[0] >= start and (duration is None or found.timed or ended[1]):
            found.end, found.hours, found.timed = ended[0], (ended[0] - start) / _HOUR, found.timed or ended[1]
        elif duration is not None and duration <= 10**5:
            found.hours = duration
        elif self.columns.keys() & {"end", "end_time", "duration"}:
            found.remarks.append(_("It has no end or downtime that can be read, so it counts with no downtime."))
        if found.end and duration is not None and abs(duration - found.hours) > 0.051 + 0.02 * found.hours:
            words = {"typed": format_significant(duration, 4), "span": format_significant(found.hours, 4)}
            found.remarks.append(
                _("Its downtime is %(typed)s h, but from start to end is %(span)s h, which is used.") % words
            )
        reported = moment(self.value(row, "date"), None, self.order)
        if reported and abs(reported[0] - start) > _REPORTED_WITHIN:
            words = {"reported": str(reported[0].date()), "start": str(start.date())}
            found.remarks.append(_("It was reported on %(reported)s but starts on %(start)s, which is used.") % words)
        found.cost, found.planned = self._optional(found, row, "cost"), self._is_planned(row)

    def _is_planned(self, row: Row) -> bool:
        said, kind = text_of(self.value(row, "planned")), text_of(self.value(row, "work_type"))
        if said and not any(VOCABULARY.is_one_of(answer, said) for answer in ("yes", "no")):
            raise self._bad(row, "planned", _("“%(name)s” must be yes or no, not “%(value)s”."))
        if "planned" in self.columns and VOCABULARY.contains("unplanned", self.columns["planned"].heading.text):
            return not (said and VOCABULARY.is_one_of("yes", said))
        if said or not kind:
            return bool(said) and VOCABULARY.is_one_of("yes", said)
        return VOCABULARY.contains("planned", kind) and not VOCABULARY.contains("unplanned", kind)

    def total(self, found: LogRow, row: Row) -> None:
        hours, count = self.amount(row, "duration"), self._count(row)
        if hours is None and count is None:
            raise BadRow(_("It has neither downtime nor failures."))
        if count is None and "count" in self.columns:
            found.remarks.append(_("It has no number of failures, so it counts as one."))
        found.hours, found.count = hours or 0, 1 if count is None else count
        found.cost, found.planned = self._optional(found, row, "cost"), self._is_planned(row)

    def lifetime(self, found: LogRow, row: Row) -> None:
        hours, count, others = self.amount(row, "lifetime"), self._count(row), self.amount(row, "suspensions")
        counted = "count" in self.columns
        if hours is None and (others is None or counted):
            raise BadRow(_("It has no time."))
        if others:
            units = self._count(row, "suspensions") if counted else 1
            found.suspended = (hours or 0 if counted else others), units or 0
        implied = hours is not None and not (counted and "suspensions" in self.columns)
        found.hours, found.count = hours or 0, int(implied) if count is None else count
        if "status" not in self.columns:
            return
        status = text_of(self.value(row, "status"))
        kind = next(
            (k for k in ("failed", "suspended", "yes", "no") if status and VOCABULARY.is_one_of(k, status)), None
        )
        if kind is None:
            raise self._bad(row, "status", _("“%(name)s” must be F or S, not “%(value)s”."))
        yes = "no" if VOCABULARY.contains("censoring", self.columns["status"].heading.text) else "yes"
        found.failed = kind in ("failed", yes)
