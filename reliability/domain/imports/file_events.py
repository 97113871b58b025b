"""A dated row of a file as an event, and the stored events that it is compared with."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from reliability.domain.imports.log_file import LogRow
from reliability.domain.imports.matching import ElementRef
from reliability.domain.plant_time import from_plant_time, to_plant_time

#: An event's values, by the names of its columns.
StoredEvent = Mapping[str, Any]


def _lines(*texts: str) -> str:
    return "\n".join(filter(None, texts))


def to_seconds(moment: datetime | None) -> int | None:
    """Times are compared to the second, because a workbook and the record for undoing keep little more."""
    return None if moment is None else round(moment.timestamp())


def is_same_day(first: datetime, second: datetime) -> bool:
    return to_plant_time(first).date() == to_plant_time(second).date()


def lacks_length(stored: StoredEvent) -> bool:
    """Whether it is open or of unknown length. The first release stored either as ending at its start."""
    return stored["end"] is None or stored["end"] == stored["start"]


@dataclass(frozen=True, slots=True, eq=False)
class FileEvent:
    row: LogRow
    element: ElementRef
    mode_id: int | None
    start: datetime
    end: datetime | None
    #: An id that is on several rows identifies none of them, so it moves into their descriptions.
    shares_id: bool
    #: What it is stored under: the row's own id, unless that is shared or another stop has it.
    external_id: str
    #: Someone has said that it replaces the stored stop that it resembles.
    replaces_stored: bool = False

    @classmethod
    def of(cls, row: LogRow, element: ElementRef, mode_id: int | None, shares_id: bool) -> "FileEvent":
        assert row.start
        start = from_plant_time(row.start)
        end = None if row.is_open else start + timedelta(hours=row.hours)
        external_id = "" if shares_id else row.external_id
        return cls(row, element, mode_id, start, end, shares_id, external_id)

    @property
    def has_length(self) -> bool:
        return self.row.length_known and not self.row.is_open

    @property
    def has_blank_element(self) -> bool:
        """Whether its file has a column of elements, and this row leaves it blank."""
        return bool(self.row.element) and not self.row.element_named

    @property
    def logged_mode(self) -> str:
        return "" if self.mode_id else self.row.failure_mode

    @property
    def description(self) -> str:
        shared_id = self.row.external_id if self.shares_id else ""
        return _lines(shared_id, self.logged_mode, self.row.description)

    @property
    def descriptions(self) -> list[str]:
        """Each description that this row may have been stored with, its present one first."""
        row = self.row
        forms = [_lines(id_, mode, row.description) for id_ in (row.external_id, "") for mode in (row.failure_mode, "")]
        return list(dict.fromkeys([self.description, *forms]))

    def values(self) -> dict[str, Any]:
        """Those of a new event."""
        row = self.row
        return {
            "failure_mode_id": self.mode_id,
            "logged_mode": self.logged_mode,
            "unit": row.unit,
            "element_named": row.element_named,
            "start": self.start,
            "end": self.end,
            "timed": row.timed,
            "length_known": row.length_known,
            "repair_hours": row.repair_hours,
            "waiting_hours": row.waiting_hours,
            "cost": row.cost,
            "planned": bool(row.planned),
            "renews": row.renews,
            "crew": row.crew,
            "description": self.description,
            "external_id": self.external_id,
        }
