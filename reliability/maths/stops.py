"""From the rows of a log to failures, and the times between them. Times are in hours."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

_SECOND = 1 / 3600


@dataclass(slots=True)
class Stop:
    start: float
    end: float
    #: Without a time of day, two stops of one date cannot be said to overlap.
    timed: bool = True
    repair: float | None = None
    waiting: float = 0
    cost: float = 0
    mode: int | None = None
    #: Whatever names the rows that it is made of.
    rows: list[int] = field(default_factory=list)

    @property
    def hours(self) -> float:
        return self.end - self.start

    @property
    def repair_hours(self) -> float:
        return max(self.hours - self.waiting, 0) if self.repair is None else self.repair


def merged(stops: Iterable[Stop]) -> list[Stop]:
    """In order, with those that touch or overlap made one. It takes the first failure mode that is named."""
    found: list[Stop] = []
    last = None
    for stop in sorted(stops, key=lambda stop: (stop.start, stop.end)):
        if last and stop.timed and stop.start <= last.end + _SECOND / 2:
            last.end = max(last.end, stop.end)
            last.repair = None if last.repair is None or stop.repair is None else last.repair + stop.repair
            last.waiting, last.cost = min(last.waiting + stop.waiting, last.hours), last.cost + stop.cost
            last.mode = last.mode or stop.mode
            last.rows += stop.rows
        else:
            own = Stop(stop.start, stop.end, stop.timed, stop.repair, stop.waiting, stop.cost, stop.mode, [*stop.rows])
            found.append(own)
            last = own if own.timed else last
    return found


def intervals(stops: Sequence[Stop], until: float, share: float, mode: int | None) -> list[tuple[float, bool, int]]:
    """Operating times between merged stops. With a mode, those that end in another are suspensions."""
    rows = [(max(b.start - a.end, 0) * share, mode in (None, b.mode), 1) for a, b in pairwise(stops)]
    return rows + ([((until - stops[-1].end) * share, False, 1)] if stops and until > stops[-1].end else [])
