"""What reading a log file is asked, and what it gives."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from fmeca.tabular.options import FileOptions
from fmeca.tabular.reading import Reading
from fmeca.tabular.vocabulary import simplify


class Mark(StrEnum):
    """What the rows with one type of work, reason or status can be marked as."""

    FAILURE = "failure"
    PLANNED = "planned"
    #: Planned work that leaves the part as new.
    RENEWAL = "renewal"
    IGNORE = "ignore"
    #: For a status, or a reason beside a type: the row's other columns decide.
    KEEP = "keep"


WORK_MARKS = tuple(mark.value for mark in Mark)


@dataclass(frozen=True, kw_only=True)
class LogOptions(FileOptions):
    #: For durations whose heading names no unit.
    duration_unit: str | None = None
    #: Whether to read a list of times from a table that could also be another kind of log.
    prefer_lifetimes: bool = False
    #: The element of a file that names none.
    element: str = ""
    #: A value of the column of types, reasons or statuses → one of `WORK_MARKS`.
    work_types: Mapping[str, str] = field(default_factory=dict)


class Suspensions(NamedTuple):
    hours: float
    units: int


@dataclass(slots=True)
class LogRow:
    """A dated event, an element's total, or a lifetime."""

    #: Where it is in the file. The sheet's name is empty in a file that has only one.
    sheet: str = ""
    number: int = 0

    element: str = ""
    subset: str = ""
    #: The position, on an element with several units.
    unit: str = ""
    failure_mode: str = ""
    crew: str = ""
    description: str = ""
    external_id: str = ""

    #: The downtime or, in the file's own unit, the lifetime.
    hours: float = 0
    #: The failures of a total, or the units that share a lifetime.
    count: int = 1
    cost: float | None = None
    #: None where the file does not say, which counts as a failure.
    planned: bool | None = None
    #: As the file words it.
    work_type: str = ""

    #: Of an event. The end is None where the file gives only a duration.
    start: datetime | None = None
    end: datetime | None = None
    timed: bool = True
    #: With neither an end nor a duration, a stop is of unknown length, unless the file says that it is still open.
    length_known: bool = True
    is_open: bool = False
    element_named: bool = True
    #: Whether planned work leaves the part as new. None where the file does not say.
    renews: bool | None = None
    repair_hours: float | None = None
    waiting_hours: float | None = None

    #: Of a lifetime. A row may give suspensions beside its failures.
    failed: bool = True
    suspensions: Suspensions | None = None

    warnings: list[str] = field(default_factory=list)


@dataclass
class LogFile(Reading):
    #: "events", "totals" or "lifetimes". Empty if no log was found.
    kind: str = ""
    rows: list[LogRow] = field(default_factory=list)
    #: The sheet and number of each row that could not be read. A warning says why.
    left_out: list[tuple[str, int]] = field(default_factory=list)
    #: The rows that are marked to be ignored, and have an id.
    ignored: list[LogRow] = field(default_factory=list)
    #: Empty for hours. Otherwise another unit of time, or the heading of a column that counts cycles or the like.
    lifetime_unit: str = ""

    @property
    def needs_element(self) -> bool:
        """Whether the user must say which element it is about."""
        return any(not row.element for row in self.rows)

    def sort_warnings(self) -> None:
        self.warnings.sort(key=lambda note: (note.sheet, note.row))

    def by_element(self) -> list[list[LogRow]]:
        groups = defaultdict(list)
        for row in self.rows:
            groups[matching_key(row.subset), matching_key(row.element)].append(row)
        return list(groups.values())


def matching_key(name: str) -> str:
    """A key that is the same for spellings that differ only in case, accents, punctuation and spacing."""
    return simplify(name) or name
