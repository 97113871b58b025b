"""Sorts a log's rows into failures, planned work and rows to ignore, by the mark that each value has.

A row is ignored if any of its values is. Otherwise the first of these that has something to say decides: a column of
yes and no, the reason beside the type, and the type.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Row, number_of, text_of
from fmeca.tabular.questions import Confidence, Question
from reliability.domain.imports import work_guesses
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import Mark, matching_key
from reliability.domain.imports.row_cells import RowCells
from reliability.domain.imports.values import VOCABULARY, is_yes_or_no
from reliability.domain.imports.work_context import TypeContext, context_of
from reliability.domain.imports.work_guesses import Guess
from reliability.domain.imports.work_values import MarkedColumn, MarkedValue
from reliability.domain.imports.work_words import (
    heads_planned_time,
    renewal_in,
    says_failure,
)

_DECIDING = (Mark.FAILURE, Mark.PLANNED, Mark.RENEWAL, Mark.IGNORE)
_OVERRULING = (Mark.KEEP, Mark.PLANNED, Mark.RENEWAL, Mark.IGNORE)
_FILTERING = (Mark.KEEP, Mark.IGNORE)
_FEWEST_ROWS_WITHOUT_A_STOP = 5
_LEAST_SHARE_WITHOUT_A_STOP = 0.2
#: With one of these, a row whose downtime is 0 is a failure that cost no time.
_SIGNS_OF_A_STOP = ("work_type", "reason", "failure_mode", "description", "external_id", "repair", "end")


class Work(NamedTuple):
    """Each is None where the marks do not say."""

    planned: bool | None
    renews: bool | None = None


UNSAID = Work(None)


def _work_of(value: MarkedValue) -> Work:
    if value.mark == Mark.RENEWAL:
        return Work(planned=True, renews=True)
    if value.mark == Mark.PLANNED and value.is_answered and renewal_in(value.subject, ""):
        return Work(planned=True, renews=False)  # "Overhaul" is planned, and on purpose no renewal
    return Work(planned=value.mark == Mark.PLANNED)


class IgnoredRow(Exception):
    """Its message says which of its values is marked to be ignored."""


class WorkSorter:
    """Call `work_of` once for each row, and then `questions`."""

    def __init__(self, cells: RowCells, marks: Mapping[str, str]) -> None:
        self._cells = cells
        self._marks = marks
        self._breakdown_flag = self._breakdown_meaning()
        self._has_planned_flag = "planned" in cells.columns and self._breakdown_flag != "planned"
        self._main_meaning = self._first_present("work_type", "reason")
        self._main = self._main_column()
        self._others = self._other_columns()
        self._no_downtime = self._no_downtime_column()
        #: The same column in the rows that a yes or no decides, where it can still have them ignored.
        self._decided = None
        if self._main_meaning:
            self._decided = self._column(self._main_meaning, _FILTERING, self._guess_decided)

    def _breakdown_meaning(self) -> str:
        """Under a heading such as "Unplanned", yes marks a failure even if the column is said to mean `planned`."""
        planned = self._cells.columns.get("planned")
        if planned and says_failure(planned.heading.text):
            return self._first_present("breakdown", "planned")
        return self._first_present("breakdown")

    def _first_present(self, *meanings: str) -> str:
        return next((meaning for meaning in meanings if meaning in self._cells.columns), "")

    def _column(self, meaning: str, offered: tuple[Mark, ...], guess: Callable[[str], Guess]) -> MarkedColumn:
        heading = str(self._cells.columns[meaning].heading) or meaning
        return MarkedColumn(meaning, heading, offered, guess, self._marks)

    def _main_column(self) -> MarkedColumn | None:
        if self._main_meaning:
            return self._column(self._main_meaning, _DECIDING, self._guess_main)
        if self._breakdown_flag:
            return self._column(
                self._breakdown_flag, _DECIDING, lambda text: work_guesses.guess_unflagged(self._context)
            )
        return None

    def _other_columns(self) -> list[MarkedColumn]:
        columns = []
        if "work_status" in self._cells.columns:
            columns.append(self._column("work_status", _FILTERING, work_guesses.guess_status))
        if self._main_meaning == "work_type" and "reason" in self._cells.columns:
            columns.append(self._column("reason", _OVERRULING, self._guess_reason))
        if self._main_meaning:
            for column in columns:
                column.taken_names = self._context.names

        if not self._main and not self._has_planned_flag:
            for meaning in ("failure_mode", "description"):
                if meaning in self._cells.columns:
                    columns.append(self._column(meaning, _OVERRULING, work_guesses.guess_text))
                    columns[-1].lists_every_value = False
        return columns

    @cached_property
    def _rows(self) -> list[Row]:
        return list(next(iter(self._cells.columns.values())).rows)

    @cached_property
    def _context(self) -> TypeContext:
        return context_of(self._cells, self._main_meaning or self._breakdown_flag, self._breakdown_flag)

    def _records_no_stop(self, row: Row) -> bool:
        if number_of(self._cells.value(row, "duration")) != 0:
            return False
        return not any(self._cells.value(row, meaning) for meaning in _SIGNS_OF_A_STOP)

    def _no_downtime_column(self) -> MarkedColumn | None:
        """A log with a row for each day or shift has many on which nothing stopped."""
        if "duration" not in self._cells.columns or "count" in self._cells.columns:
            return None
        count = sum(1 for row in self._rows if self._records_no_stop(row))
        if count < max(_FEWEST_ROWS_WITHOUT_A_STOP, len(self._rows) * _LEAST_SHARE_WITHOUT_A_STOP):
            return None
        return self._column("duration", _FILTERING, work_guesses.guess_no_downtime)

    @cached_property
    def _reasons_of_sure_failures(self) -> set[str]:
        pairs = {(self._cells.name(row, "work_type"), self._cells.name(row, "reason")) for row in self._rows}
        return {matching_key(reason) for work_type, reason in pairs if says_failure(work_type)}

    @cached_property
    def _planned_time_columns(self) -> list[Column]:
        """In a log with a row for each day, and a column for each kind of stop."""
        if self._main or "duration" not in self._cells.columns:
            return []
        columns = [column for column in self._cells.unused_columns if column.topics.has("stop")]
        return [column for column in columns if heads_planned_time(column.full_heading)]

    def _check_for_planned_time(self, row: Row) -> None:
        for column in self._planned_time_columns:
            if number_of(row.get(column.index)) and not self._cells.has_downtime(row):
                raise IgnoredRow(
                    _("It has time under “%(name)s”, and none in the downtime that is read.") % {"name": column.heading}
                )

    def _guess_main(self, text: str) -> Guess:
        if self._main_meaning == "reason":
            return work_guesses.guess_lone_reason(text, self._context)
        return work_guesses.guess_type(text, self._context)

    def _guess_reason(self, text: str) -> Guess:
        return work_guesses.guess_reason(text, matching_key(text) in self._reasons_of_sure_failures)

    def _guess_decided(self, text: str) -> Guess:
        guess = self._guess_main(text)
        return guess if guess.mark == Mark.IGNORE else Guess(Mark.KEEP, Confidence.SURE)

    def _yes_or_no(self, row: Row, meaning: str) -> bool | None:
        answer = text_of(self._cells.value(row, meaning))
        if not answer:
            return None
        if not is_yes_or_no(answer):
            raise self._cells.bad_value(row, meaning, _("“%(name)s” must be yes or no, not “%(value)s”."))
        return VOCABULARY.is_one_of("yes", answer)

    def _planned_by_flag(self, row: Row) -> bool | None:
        """That a row is not flagged as a breakdown does not show what it is."""
        if self._breakdown_flag and self._yes_or_no(row, self._breakdown_flag):
            return False
        return self._yes_or_no(row, "planned") if self._has_planned_flag else None

    def _count(self, row: Row, column: MarkedColumn) -> MarkedValue:
        value = column.count(self._cells.name(row, column.meaning))
        if value.mark == Mark.IGNORE:
            text = _("Its “%(name)s” is “%(value)s”, and such rows are ignored.")
            raise IgnoredRow(text % {"name": value.heading, "value": value.subject})
        return value

    def work_of(self, row: Row) -> Work:
        """Raises `IgnoredRow`, or `BadRow`."""
        self._check_for_planned_time(row)
        if self._no_downtime and self._records_no_stop(row):
            self._count(row, self._no_downtime)
        planned = self._planned_by_flag(row)
        main = self._main if planned is None else self._decided
        values = [self._count(row, column) for column in (*self._others, main) if column]
        if planned is not None:
            return Work(planned)
        return next((_work_of(value) for value in values if value.has_a_say), UNSAID)

    def questions(self) -> list[Question]:
        questions = self._main.questions() if self._main else []
        listed = {question.subject for question in questions}
        if self._decided:
            questions += [question for question in self._decided.questions() if question.subject not in listed]
        others = [column for column in (*self._others, self._no_downtime) if column]
        return questions + [question for column in others for question in column.questions()]

    def notes(self) -> list[str]:
        columns = [column for column in (self._main or self._decided, *self._others) if column]
        return [note for column in columns if (note := column.unlisted_note())]
