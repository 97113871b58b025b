"""The rows of a log, and the stoppages that they make. Times are in hours."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

#: Stops touch when no more than half a second lies between them.
_TOUCHING_GAP = 1 / 3600 / 2


class Stop(NamedTuple):
    """One row of a log: a failure, or planned work."""

    start: float
    #: A stop of unknown length ends at its start. One that is still open ends with the period.
    end: float
    #: The id of a stored event, or the number of a file's row.
    row: int = 0
    #: The position, on an element with several units. Empty where the log does not say.
    unit: str = ""
    mode_id: int | None = None
    #: A failure mode that the log names, and the worksheet does not have.
    logged_mode: str = ""
    planned: bool = False
    #: Whether planned work leaves the part as new. None where the log does not say.
    renews: bool | None = None
    #: Whether it has a time of day. Without one, two stops of one date cannot be said to overlap.
    timed: bool = True
    length_known: bool = True
    is_open: bool = False
    #: False where a file did not say which element stopped.
    element_named: bool = True
    #: None where the repair time was not recorded.
    repair: float | None = None
    waiting: float = 0
    cost: float = 0
    #: Only its date and its length are known, so its times are made up, and it overlaps no other stop.
    placed: bool = False


@dataclass(slots=True)
class Stoppage:
    """Failures of one unit that touch or overlap. They count as one failure of that unit."""

    start: float
    end: float
    #: In order of their starts.
    stops: list[Stop]

    @property
    def unit(self) -> str:
        return self.stops[0].unit


def stoppages_of(stops: Iterable[Stop], quantity: int = 1) -> list[Stoppage]:
    """The stoppages among the stops of an element with that many units, in order. Planned work is left out.

    Stops are merged only when they are known to be of one unit.
    """
    stoppages: list[Stoppage] = []
    latest_by_unit: dict[str, Stoppage] = {}
    failures = (stop for stop in stops if not stop.planned)
    for stop in sorted(failures, key=lambda stop: (stop.start, stop.end)):
        unit = stop.unit if quantity > 1 else ""
        may_merge = stop.timed and stop.element_named and (quantity == 1 or bool(unit))
        latest = latest_by_unit.get(unit) if may_merge else None
        if latest and stop.start <= latest.end + _TOUCHING_GAP:
            latest.end = max(latest.end, stop.end)
            latest.stops.append(stop)
            continue

        stoppages.append(Stoppage(stop.start, stop.end, [stop]))
        if may_merge:
            latest_by_unit[unit] = stoppages[-1]
    return stoppages
