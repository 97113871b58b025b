"""What each column of a log means, and which kind of log it is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property

from django.utils.translation import gettext as _

from fmeca.tabular import columns as base
from fmeca.tabular.assignment import Claim, assign_meanings
from fmeca.tabular.cells import Row, Value, number_of, text_of
from fmeca.tabular.dates import find_date
from fmeca.tabular.headers import Heading
from fmeca.tabular.vocabulary import STRONG
from reliability.domain.imports.values import VOCABULARY, hours_in, is_blank, is_yes_or_no, says_open, time_of_day

#: A heading that fits within this many points of the best one is its rival.
_RIVAL_MARGIN = 5


def meanings() -> dict[str, str]:
    return {
        "ignore": _("Leave out"),
        "element": _("Element"),
        "subset": _("Subset"),
        "unit": _("Position"),
        "failure_mode": _("Failure mode"),
        "start": _("Start: date, or date and time"),
        "start_time": _("Start: time of day"),
        "end": _("End: date, or date and time"),
        "end_time": _("End: time of day"),
        "date": _("Date reported"),
        "duration": _("Downtime"),
        "repair": _("Repair time"),
        "waiting": _("Waiting time"),
        "cost": _("Cost"),
        "crew": _("Crew"),
        "description": _("Description"),
        "work_type": _("Type of work"),
        "planned": _("Planned: yes or no"),
        "renews": _("Renews: yes or no"),
        "external_id": _("Id in another program"),
        "count": _("Number of failures or units"),
        "lifetime": _("Time to failure, or between failures"),
        "suspensions": _("Suspensions: their times, or their number"),
        "status": _("Failure (F) or suspension (S)"),
    }


def is_date(value: Value) -> bool:
    """A day in 1900 is how Excel shows a time or a duration."""
    day, __ = find_date(value, "dmy")
    if day is None:
        day, __ = find_date(value, "mdy")
    return day is not None and day.year > 1900


def _is_status(value: Value) -> bool:
    return VOCABULARY.is_one_of("failed", text_of(value)) or VOCABULARY.is_one_of("suspended", text_of(value))


class Column(base.Column):
    @cached_property
    def filled(self) -> list[Value]:
        """A word such as "n/a" counts as nothing, and a spreadsheet's error as something."""
        return [value for value in self.values if value is not None and not is_blank(value)]

    @property
    def holds_dates(self) -> bool:
        return self.mostly(is_date)

    @property
    def holds_times_of_day(self) -> bool:
        return self.mostly(lambda value: time_of_day(value) is not None)

    @property
    def holds_numbers(self) -> bool:
        return self.mostly(lambda value: number_of(value) is not None)

    @property
    def holds_durations(self) -> bool:
        return self.mostly(lambda value: hours_in(value, "hours") is not None)

    def is_called(self, word_list: str) -> bool:
        """Whether its whole heading is in that list of the vocabulary."""
        return VOCABULARY.is_one_of(word_list, self.heading.text)

    def heading_has(self, word_list: str) -> bool:
        """Whether its heading holds a word from that list of the vocabulary."""
        return VOCABULARY.contains(word_list, self.heading.text)


def _meanings_in(columns: list[Column]) -> set[str]:
    return {column.meaning for column in columns}


def _only_numbers_the_rows(column: Column) -> bool:
    """For a heading such as "N°" or "Failure number", which looks like that of a count."""
    if re.search("[°º#]", column.heading.text):
        return True
    fits = VOCABULARY.meanings(column.heading.text)
    return "lifetime" in fits and fits.get("count", 0) < STRONG


def _date_or_time(column: Column, if_dates: str, if_times: str) -> str | None:
    if column.holds_dates:
        return if_dates
    return if_times if column.holds_times_of_day else None


def _meaning_by_values(column: Column, meaning: str) -> str | None:
    """A meaning that the heading suggests, as the column's values correct it. None if they rule it out."""
    if meaning == "end":
        ended = replace(column, values=[value for value in column.filled if not says_open(value)])
        return _date_or_time(ended, "end", "end_time") if ended.filled else "end"
    if meaning == "start":
        return _date_or_time(column, "start", "start_time")
    if meaning == "lifetime" and not column.holds_numbers:  # such as "Time" or "Failure time"
        return _date_or_time(column, "start", "start_time")

    if meaning == "date":
        values_agree = column.holds_dates
    elif meaning in ("duration", "repair", "waiting", "lifetime"):
        values_agree = column.holds_durations
    elif meaning == "count":
        values_agree = column.holds_numbers and not _only_numbers_the_rows(column)
    elif meaning == "planned":
        values_agree = column.mostly(lambda value: is_yes_or_no(text_of(value)))
    else:
        values_agree = not any(isinstance(value, datetime) for value in column.filled)
    return meaning if values_agree else None


def _claims(columns: list[Column]) -> list[Claim]:
    """Every meaning that a column may have."""
    claims = []
    for column in columns:
        if not column.filled:
            continue
        full_heading = f"{' '.join(column.heading.groups)} {column.heading.text}"
        for suggested, fit in VOCABULARY.meanings(full_heading).items():
            if meaning := _meaning_by_values(column, suggested):
                claims.append(Claim(column, meaning, fit))
    return claims


def _settle_bare_hours(columns: list[Column], chosen: Mapping[int, str]) -> None:
    """A column called only "Hours" is downtime beside dated stops, or beside elements that come once each."""
    by_meaning = {column.meaning: column for column in columns}
    hours = by_meaning.get("lifetime")
    if hours is None or not hours.is_called("hours") or hours.index in chosen or "duration" in by_meaning:
        return

    names = by_meaning["element"].filled if "element" in by_meaning else []
    each_element_once = bool(names) and len(set(names)) == len(names)
    if "start" in by_meaning or (each_element_once and "status" not in by_meaning):
        hours.meaning = "duration"


def recognise_columns(headings: Mapping[int, Heading], rows: Sequence[Row], chosen: Mapping[int, str]) -> list[Column]:
    """The table's columns, each with its meaning. `chosen` has the meanings that the user gave, by column.

    A meaning goes to the one column that fits it best. Only a description may come from several.
    """
    columns = Column.all_in(headings, rows, chosen, unassigned="ignore")
    assign_meanings(columns, _claims(columns), may_repeat=lambda claim: claim.meaning == "description")

    has_start = "start" in _meanings_in(columns)
    for column in columns:
        if column.meaning == "date" and not has_start:
            column.meaning = "start"

    _settle_bare_hours(columns, chosen)
    return columns


def recognise_as_lifetimes(columns: list[Column], chosen: Mapping[int, str]) -> None:
    """Revises the meanings that the user did not give, for a table that is taken to be a list of times."""
    guessed = [column for column in columns if column.index not in chosen and column.filled]

    for column in guessed:
        if column.meaning == "duration" and column.is_called("hours"):
            column.meaning = "lifetime"
        if column.heading_has("censoring") and not column.heading_has("hours"):
            holds_flags = all(number_of(value) in (0, 1, None) for value in column.filled)
            column.meaning = "status" if holds_flags else "suspensions"

    # Beside "Suspensions", a column called "Failures" has their times, unless another column does.
    present = _meanings_in(columns)
    if "suspensions" in present and "lifetime" not in present:
        for column in guessed:
            if column.meaning == "count":
                column.meaning = "lifetime"

    # A column of F and S is the status, whatever it is called.
    if "status" not in present:
        for column in guessed:
            if column.meaning != "element" and column.mostly(_is_status):
                column.meaning = "status"
                break

    # If just one column of numbers is left, it has the times.
    if "lifetime" not in _meanings_in(columns):
        remaining = [column for column in guessed if column.meaning not in ("status", "count", "suspensions")]
        numeric = [column for column in remaining if column.holds_numbers]
        if len(numeric) == 1:
            numeric[0].meaning = "lifetime"


def kind_of_log(columns: list[Column]) -> str | None:
    """What these columns make: "events", "totals" or "lifetimes". None if they make no log."""
    present = _meanings_in(columns)
    if "start" in present:
        return "events"
    if {"element", "duration"} <= present:
        return "totals"
    if "lifetime" in present:
        return "lifetimes"
    if {"element", "count"} <= present:
        return "totals"
    return None


def is_log_header(headings: Mapping[int, Heading]) -> bool:
    telling = {"start", "date", "duration", "lifetime", "count"}
    return any(telling & VOCABULARY.meanings(heading.text).keys() for heading in headings.values())


def rival_lifetime_columns(columns: list[Column]) -> list[Column]:
    """Columns that were left out, but could be the time to failure just as well as the one that was taken."""
    fits = {column.index: VOCABULARY.meanings(column.heading.text).get("lifetime", 0) for column in columns}
    best_fit = max(fits[column.index] for column in columns if column.meaning == "lifetime")
    least_fit = max(best_fit - _RIVAL_MARGIN, 1)

    left_out = [column for column in columns if column.meaning == "ignore"]
    return [
        column
        for column in left_out
        if fits[column.index] >= least_fit and _meaning_by_values(column, "lifetime") == "lifetime"
    ]
