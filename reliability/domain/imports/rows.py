"""Reads one row of a log file: a dated event, an element's total, or a lifetime."""

import re
from contextlib import suppress

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.tabular.cells import Row, text_of
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogRow, Suspensions
from reliability.domain.imports.row_cells import BadRow, Notation, RowCells
from reliability.domain.imports.row_times import TimesReader
from reliability.domain.imports.values import (
    VOCABULARY,
    is_yes_or_no,
)
from reliability.domain.imports.work_sorting import UNSAID, Work
from reliability.domain.imports.work_words import renewal_in
from reliability.domain.positions import names_several_positions

#: Some programs write position 3 as 3.0.
_WHOLE_NUMBER = re.compile(r"^(\d+)[.,]0$")
_DESCRIBING = ("description", "reason")


class RowReader:
    """`read_event`, `read_total` and `read_lifetime` each give a `LogRow`, or raise `BadRow`."""

    def __init__(self, columns: list[Column], notation: Notation, element: str = "") -> None:
        """`element` is for a file that names none."""
        self.cells = RowCells(columns, notation)
        self.date_order = notation.date_order
        self._times = TimesReader(self.cells, notation.date_order)
        self._description_indexes = [column.index for column in columns if column.meaning in _DESCRIBING]
        self._default_element = element

    def read_event(self, row: Row, work: Work = UNSAID) -> LogRow:
        entry = self._read_texts(row)
        entry.unit = self._position(entry, row)
        entry.element_named = bool(entry.element)
        self._times.read(entry, row)
        entry.cost = self.cells.optional_amount(entry, row, "cost")
        entry.planned = work.planned
        if entry.planned:
            entry.renews = self._renews(entry, row, work)
        return entry

    def read_ignored(self, row: Row) -> LogRow:
        """Enough to find its stop, if that was imported before. Its start is None if it cannot be read."""
        entry = self._read_texts(row)
        if "start" in self.cells.columns:
            with suppress(BadRow):
                self._times.read(entry, row)
        return entry

    def read_total(self, row: Row, work: Work) -> LogRow:
        hours = self.cells.amount(row, "duration")
        failures = self.cells.count(row, "count")
        if hours is None and failures is None:
            raise BadRow(_("It has neither downtime nor failures."))

        entry = self._read_texts(row)
        entry.hours = hours or 0
        if failures is not None:
            entry.count = failures
        elif "count" in self.cells.columns:
            entry.warnings.append(_("It has no number of failures, so it counts as one."))
        entry.cost = self.cells.optional_amount(entry, row, "cost")
        entry.planned = work.planned
        return entry

    def read_lifetime(self, row: Row) -> LogRow:
        """Reads one row of a list of times.

        Beside a column of counts, a column of suspensions has their number. Otherwise it has their times.
        """
        hours = self.cells.amount(row, "lifetime")
        count = self.cells.count(row, "count")
        suspensions = self.cells.amount(row, "suspensions")
        has_counts = "count" in self.cells.columns
        if hours is None and (suspensions is None or has_counts):
            raise BadRow(_("It has no time."))

        entry = self._read_texts(row)
        entry.hours = hours or 0
        if count is not None:
            entry.count = count
        elif hours is None or (has_counts and "suspensions" in self.cells.columns):
            entry.count = 0  # the row gives only suspensions

        if suspensions and has_counts:
            entry.suspensions = Suspensions(entry.hours, units=self.cells.count(row, "suspensions") or 0)
        elif suspensions:
            entry.suspensions = Suspensions(suspensions, units=1)

        if "status" in self.cells.columns:
            entry.failed = self._has_failed(row)
        return entry

    def _position(self, entry: LogRow, row: Row) -> str:
        name = _WHOLE_NUMBER.sub(r"\1", self.cells.name(row, "unit"))
        if not names_several_positions(name):
            return name
        text = _("“%(value)s” names several positions, so the stop gets none. Give each position a row of its own.")
        entry.warnings.append(str(self.cells.bad_value(row, "unit", text)))
        return ""

    def _read_texts(self, row: Row) -> LogRow:
        descriptions = [text_of(row.get(index)) for index in self._description_indexes]
        return LogRow(
            element=self.cells.name(row, "element") or self.cells.name(row, "location"),
            subset=self.cells.name(row, "subset"),
            failure_mode=self.cells.name(row, "failure_mode"),
            crew=self.cells.name(row, "crew"),
            work_type=self.cells.name(row, "work_type"),
            external_id=self.cells.name(row, "external_id"),
            description="\n".join(filter(None, descriptions))[: limits.TEXT],
        )

    def _renews(self, entry: LogRow, row: Row, work: Work) -> bool | None:
        """A column of yes and no decides. Without an answer there, the type of work does, and then the description."""
        answer = text_of(self.cells.value(row, "renews"))
        if answer and is_yes_or_no(answer):
            return VOCABULARY.is_one_of("yes", answer)
        if answer:
            if not VOCABULARY.is_one_of("not_said", answer):
                problem = self.cells.bad_value(row, "renews", _("“%(name)s” must be yes or no, not “%(value)s”."))
                entry.warnings.append(f"{problem} {_('It was left out.')}")
            return None

        if work.renews is not None:
            return work.renews
        name = f"{entry.element or self._default_element} {entry.unit}"
        by_type = renewal_in(entry.work_type, name)
        return renewal_in(entry.description, name) if by_type is None else by_type

    def _has_failed(self, row: Row) -> bool:
        status = text_of(self.cells.value(row, "status"))
        if VOCABULARY.is_one_of("failed", status):
            return True
        if VOCABULARY.is_one_of("suspended", status):
            return False
        if not status or not is_yes_or_no(status):
            raise self.cells.bad_value(row, "status", _("“%(name)s” must be F or S, not “%(value)s”."))

        is_yes = VOCABULARY.is_one_of("yes", status)
        # Under a heading such as "Censored", yes marks a suspension.
        return not is_yes if self.cells.columns["status"].heading_has("censoring") else is_yes
