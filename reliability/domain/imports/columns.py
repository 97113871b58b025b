"""A column of a log, the meanings that it can have, and the tests of its values."""

from collections.abc import Sequence
from functools import cached_property

from django.utils.translation import gettext as _

from fmeca.tabular import columns as base
from fmeca.tabular.cells import Value, number_of, text_of
from fmeca.tabular.dates import find_date
from reliability.domain.imports.topics import Topics, topics_of
from reliability.domain.imports.values import VOCABULARY, JoinedTime, hours_in, is_blank, is_yes_or_no, time_of_day

#: Descriptions are joined, and costs added up. A start and an end may each be split into parts.
#: Any other meaning goes to one column, unless someone chooses several downtimes to add up.
REPEATABLE = ("description", "cost", "year", "month", "minutes")

_USED_IN_ALL = {"ignore", "element", "location", "subset", "failure_mode", "description", "count", "minutes"}
_USED_IN_TOTALS = {"duration", "cost", "work_type", "reason", "work_status", "planned", "breakdown"}
_USED_ONLY_IN_LIFETIMES = {"lifetime", "suspensions", "status"}


def meanings() -> dict[str, str]:
    return {
        "ignore": _("Leave out"),
        "element": _("Element"),
        "location": _("Location, where no element is named"),
        "subset": _("Subset"),
        "unit": _("Position"),
        "failure_mode": _("Failure mode"),
        "start": _("Start: date, or date and time"),
        "start_time": _("Start: time of day"),
        "end": _("End: date, or date and time"),
        "end_time": _("End: time of day"),
        "date": _("Date reported"),
        "scheduled": _("Date scheduled"),
        "year": _("Year, beside a month and a day"),
        "month": _("Month, beside a year and a day"),
        "duration": _("Downtime"),
        "duration_part": _("Downtime, added to the columns like it"),
        "minutes": _("Minutes to add to the hours on its left"),
        "repair": _("Repair time"),
        "waiting": _("Waiting time"),
        "cost": _("Cost"),
        "crew": _("Crew"),
        "description": _("Description"),
        "work_type": _("Type of work"),
        "reason": _("Reason for the stop"),
        "work_status": _("Status of the work"),
        "breakdown": _("Breakdown: yes or no"),
        "planned": _("Planned: yes or no"),
        "renews": _("Renews: yes or no"),
        "external_id": _("Id in another program"),
        "count": _("Number of failures or units"),
        "lifetime": _("Time to failure, or between failures"),
        "suspensions": _("Suspensions: their times, or their number"),
        "status": _("Failure (F) or suspension (S)"),
    }


def is_used_in(meaning: str, kind: str) -> bool:
    """Whether that kind of log reads a column with this meaning."""
    if kind == "events":
        return meaning not in _USED_ONLY_IN_LIFETIMES
    if kind == "totals":
        return meaning in _USED_IN_ALL | _USED_IN_TOTALS
    return meaning in _USED_IN_ALL | _USED_ONLY_IN_LIFETIMES


def is_date(value: Value) -> bool:
    """A day in 1900 is how Excel shows a time or a duration."""
    day, __ = find_date(value, "dmy")
    if day is None:
        day, __ = find_date(value, "mdy")
    return day is not None and day.year > 1900


class Column(base.Column):
    @cached_property
    def filled(self) -> list[Value]:
        """A word such as "n/a" counts as nothing, and a spreadsheet's error as something."""
        return [value for value in self.values if value is not None and not is_blank(value)]

    @property
    def is_free(self) -> bool:
        """Whether it has no meaning yet, and nobody has said to leave it out."""
        return self.meaning == "ignore" and not self.chosen

    @cached_property
    def full_heading(self) -> str:
        return " ".join([*self.heading.groups, self.heading.text])

    @cached_property
    def topics(self) -> Topics:
        return topics_of(self.full_heading)

    @cached_property
    def has_gaps(self) -> bool:
        return any(is_blank(row.get(self.index)) for row in self.rows)

    @cached_property
    def holds_flags(self) -> bool:
        return all(is_yes_or_no(text_of(value)) for value in self.filled)

    @cached_property
    def holds_dates(self) -> bool:
        return self.mostly(is_date)

    @cached_property
    def holds_times_of_day(self) -> bool:
        return self.mostly(lambda value: time_of_day(value) is not None)

    @cached_property
    def holds_joined_times(self) -> bool:
        return any(isinstance(value, JoinedTime) for value in self.filled)

    @cached_property
    def holds_numbers(self) -> bool:
        return self.mostly(lambda value: number_of(value) is not None)

    @cached_property
    def holds_durations(self) -> bool:
        return self.mostly(lambda value: hours_in(value, "hours") is not None)

    def is_called(self, word_list: str) -> bool:
        """Whether its whole heading is in that list of the vocabulary."""
        return VOCABULARY.is_one_of(word_list, self.heading.text)

    def heading_has(self, word_list: str) -> bool:
        """Whether its heading holds a word from that list of the vocabulary."""
        return VOCABULARY.contains(word_list, self.heading.text)


def column_meaning(columns: Sequence[Column], meaning: str) -> Column | None:
    """The first that has it."""
    return next((column for column in columns if column.meaning == meaning), None)
