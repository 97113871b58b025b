"""What each column of a log means, and which kind of log it is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Row, Value, number_of, text_of
from fmeca.tabular.dates import find_date
from fmeca.tabular.headers import Heading
from fmeca.tabular.vocabulary import STRONG
from reliability.domain.imports.values import VOCABULARY, hours_in, is_nothing, time_of_day

_AMOUNTS = ("duration", "repair", "waiting", "lifetime")


def meanings() -> dict[str, str]:
    return {
        "ignore": _("Leave out"),
        "element": _("Element"),
        "subset": _("Subset"),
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
        "external_id": _("Id in another program"),
        "count": _("Number of failures or units"),
        "lifetime": _("Time to failure, or between failures"),
        "suspensions": _("Suspensions: their times, or their number"),
        "status": _("Failure (F) or suspension (S)"),
    }


@dataclass
class Column:
    index: int
    heading: Heading
    examples: list[Value] = field(repr=False)
    meaning: str = "ignore"

    def mostly(self, flags: Sequence[object]) -> bool:
        return 2 * sum(flag is not None and flag is not False for flag in flags) > len(self.examples)

    @property
    def holds_dates(self) -> bool:
        days = [find_date(v, "dmy")[0] or find_date(v, "mdy")[0] for v in self.examples]
        return self.mostly([day is not None and day.year > 1900 for day in days])


def _by_values(column: Column, meaning: str) -> str | None:
    """The meaning that its values make of the heading's, if they allow it."""
    values = column.examples
    clocks = column.mostly([time_of_day(value) for value in values]) and not column.holds_dates
    if meaning in ("start", "end", "date"):
        return meaning if column.holds_dates else f"{meaning}_time" if clocks and meaning != "date" else None
    if meaning == "lifetime" and not column.mostly([number_of(value) for value in values]):
        return "start" if column.holds_dates else "start_time" if clocks else None
    if meaning in _AMOUNTS:
        return meaning if column.mostly([hours_in(value, "hours") for value in values]) else None
    if meaning == "count":
        fits = VOCABULARY.meanings(column.heading.text)
        numbers_rows = re.search("[°º#]", column.heading.text) or ("lifetime" in fits and fits.get("count", 0) < STRONG)
        return meaning if column.mostly([number_of(value) for value in values]) and not numbers_rows else None
    if meaning == "planned":
        answers = [any(VOCABULARY.is_one_of(k, text_of(value)) for k in ("yes", "no")) for value in values]
        return meaning if column.mostly(answers) else None
    return None if any(isinstance(value, datetime) for value in values) else meaning


def recognise(headings: Mapping[int, Heading], rows: Sequence[Row], chosen: Mapping[int, str]) -> list[Column]:
    sample = rows[:: len(rows) // 200 + 1]
    columns = [
        Column(
            n, headings.get(n, Heading()), [row[n] for row in sample if not is_nothing(row.get(n))], chosen.get(n, "")
        )
        for n in sorted({*headings, *chosen, *(index for row in sample for index in row)})
    ]
    claims = [
        (-fit, column.index, meaning, column)
        for column in columns
        if column.examples
        for named, fit in VOCABULARY.meanings(f"{' '.join(column.heading.groups)} {column.heading.text}").items()
        if (meaning := _by_values(column, named))
    ]
    taken = set(chosen.values())
    for *__, meaning, column in sorted(claims, key=lambda claim: claim[:2]):
        if not column.meaning and (meaning not in taken or meaning == "description"):
            column.meaning = meaning
            taken.add(meaning)
    for column in columns:
        is_start = column.meaning == "date" and "start" not in taken
        column.meaning = "start" if is_start else column.meaning or "ignore"
    _settle_bare_hours(columns, chosen)
    return columns


def _settle_bare_hours(columns: list[Column], chosen: Mapping[int, str]) -> None:
    """A column called only "Hours" is downtime beside dated stops, or beside elements that come once each."""
    found = {column.meaning: column for column in columns}
    hours, names = found.get("lifetime"), found["element"].examples if "element" in found else []
    if (
        not hours
        or hours.index in chosen
        or "duration" in found
        or not VOCABULARY.is_one_of("hours", hours.heading.text)
    ):
        return
    if "start" in found or (names and len(set(names)) == len(names) and "status" not in found):
        hours.meaning = "duration"


def as_lifetimes(columns: list[Column], chosen: Mapping[int, str]) -> None:
    """In a list of lives, the one column of numbers is the time whatever it is called, and F and S are the status."""
    free = [column for column in columns if column.index not in chosen and column.examples]
    for column in free:
        if column.meaning == "duration" and VOCABULARY.is_one_of("hours", column.heading.text):
            column.meaning = "lifetime"
    for column in free:
        is_flag = all(number_of(value) in (0, 1, None) for value in column.examples)
        if VOCABULARY.contains("censoring", column.heading.text) and not VOCABULARY.contains(
            "hours", column.heading.text
        ):
            column.meaning = "status" if is_flag else "suspensions"
    found = {column.meaning for column in columns}
    for column in free:  # the times of the failures beside those of the suspensions
        if column.meaning == "count" and "suspensions" in found and "lifetime" not in found:
            column.meaning = "lifetime"
    if "status" not in found:
        for column in free:
            known = [any(VOCABULARY.is_one_of(k, text_of(v)) for k in ("failed", "suspended")) for v in column.examples]
            if column.mostly(known) and column.meaning != "element":
                column.meaning = "status"
                break
    numbers = [
        c
        for c in free
        if c.meaning not in ("status", "count", "suspensions") and c.mostly([*map(number_of, c.examples)])
    ]
    if len(numbers) == 1 and all(column.meaning != "lifetime" for column in columns):
        numbers[0].meaning = "lifetime"


def kind_of(columns: list[Column]) -> str | None:
    found = {column.meaning for column in columns}
    if "start" in found:
        return "events"
    if "element" in found and ("duration" in found or ("count" in found and "lifetime" not in found)):
        return "totals"
    return "lifetimes" if "lifetime" in found else None


def is_log_header(headings: Mapping[int, Heading]) -> bool:
    found = {meaning for heading in headings.values() for meaning in VOCABULARY.meanings(heading.text)}
    return bool(found & {"start", "date", "duration", "lifetime", "count"})


def rival_times(columns: list[Column]) -> list[Column]:
    """Columns that were left out, but could be the time to failure just as well as the one that was taken."""
    fits = {column.index: VOCABULARY.meanings(column.heading.text).get("lifetime", 0) for column in columns}
    taken = max(fits[column.index] for column in columns if column.meaning == "lifetime")
    return [
        column
        for column in columns
        if column.meaning == "ignore"
        and fits[column.index] >= max(taken - 5, 1)
        and _by_values(column, "lifetime") == "lifetime"
    ]


def assumptions(columns: list[Column], rows: Sequence[Row], kind: str) -> list[str]:
    """What was taken for granted about the columns, so that a wrong guess is seen."""
    said, by_meaning = [], {column.meaning: column for column in columns}
    if unused := [f"“{c.heading}”" for c in columns if c.meaning == "ignore" and c.examples and str(c.heading)]:
        said.append(_("These columns were not used: %(names)s.") % {"names": ", ".join(unused)})
    if kind == "events" and not by_meaning.keys() & {"end", "end_time", "duration", "repair"}:
        said.append(_("No column gives an end or a downtime, so every stop counts as 0 hours."))
    if kind == "events" and (count := by_meaning.get("count")) and set(map(number_of, count.examples)) - {1}:
        said.append(_("Each dated row counts as one failure, whatever “%(name)s” says.") % {"name": count.heading})
    if kind == "lifetimes" and (status := by_meaning.get("status")) and {0, 1} & set(map(number_of, status.examples)):
        failed = int(not VOCABULARY.contains("censoring", status.heading.text))
        text = _("In “%(name)s”, %(failed)s was read as a failure and %(other)s as a suspension.")
        said.append(text % {"name": status.heading, "failed": failed, "other": 1 - failed})
    if types := by_meaning.get("work_type"):
        names = sorted({text_of(row.get(types.index)) for row in rows} - {""})
        if unknown := [
            name for name in names if not any(VOCABULARY.contains(k, name) for k in ("planned", "unplanned"))
        ]:
            said.append(
                _("These types of work were counted as failures: %(names)s.") % {"names": ", ".join(unknown[:12])}
            )
    return said
