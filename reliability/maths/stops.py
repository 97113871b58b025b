"""From the rows of a log to failures, and the times between them. Times are in hours."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

#: Stops touch when no more than half a second lies between them.
_TOUCHING_GAP = 1 / 3600 / 2


@dataclass(slots=True)
class Stop:
    start: float
    end: float
    #: Whether it has a time of day. Without one, two stops of one date cannot be said to overlap.
    timed: bool = True
    #: None where the repair time was not recorded.
    repair: float | None = None
    waiting: float = 0
    cost: float = 0
    mode_id: int | None = None
    #: What it is made of: the ids of stored events, or the numbers of a file's rows.
    rows: list[int] = field(default_factory=list)

    @property
    def hours(self) -> float:
        return self.end - self.start

    @property
    def repair_hours(self) -> float:
        """As recorded, or else the stop's length less the waiting time."""
        if self.repair is None:
            return max(self.hours - self.waiting, 0)
        return self.repair

    def copy(self) -> "Stop":
        # `dataclasses.replace` is several times slower, and this runs for every event of a log.
        return Stop(self.start, self.end, self.timed, self.repair, self.waiting, self.cost, self.mode_id, [*self.rows])

    def absorb(self, later: "Stop") -> None:
        """Takes in a stop that touches or overlaps this one. The first failure mode that is named stays."""
        self.end = max(self.end, later.end)
        if self.repair is None or later.repair is None:
            self.repair = None
        else:
            self.repair += later.repair
        self.waiting = min(self.waiting + later.waiting, self.hours)
        self.cost += later.cost
        self.mode_id = self.mode_id or later.mode_id
        self.rows += later.rows


def merge_stops(stops: Iterable[Stop]) -> list[Stop]:
    """Copies of the stops in order of time, with those that touch or overlap made one."""
    merged: list[Stop] = []
    last_timed = None
    for stop in sorted(stops, key=lambda stop: (stop.start, stop.end)):
        if stop.timed and last_timed and stop.start <= last_timed.end + _TOUCHING_GAP:
            last_timed.absorb(stop)
            continue
        merged.append(stop.copy())
        if stop.timed:
            last_timed = merged[-1]
    return merged


def times_between_failures(
    stops: Sequence[Stop], until: float, operating_share: float, mode_id: int | None
) -> list[tuple[float, bool, int]]:
    """The operating times between merged stops, as the rows of a `Sample`: hours, whether it failed, and a count of 1.

    time = (start of a stop − end of the one before) × operating share

    The time from the last stop to `until` is a suspension. Given a failure mode, so is a time that ends in any other.
    """
    times = []
    for earlier, later in pairwise(stops):
        hours = max(later.start - earlier.end, 0) * operating_share
        failed = mode_id is None or later.mode_id == mode_id
        times.append((hours, failed, 1))

    if stops and until > stops[-1].end:
        times.append(((until - stops[-1].end) * operating_share, False, 1))
    return times
