"""Stops that were left open, although later failures show that their unit ran again. Times are in hours."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from reliability.maths.stoppages import Stop, stoppages_of

#: Work orders that are raised this soon after a stop began are often about the same breakdown.
_SAME_BREAKDOWN_HOURS = 24


class StaleStop(NamedTuple):
    stop: Stop
    #: How many failures would follow it on its unit, if it were closed.
    later_failures: int
    #: Whether they are merged into it. Otherwise they still count, and only their running time is lost.
    hides_them: bool


def stale_stops(stops: Sequence[Stop], quantity: int) -> list[StaleStop]:
    """Among the stops of an element with that many units, in order. A stop whose unit is not known is never one."""
    if not any(stop.is_open for stop in stops):
        return []
    by_unit = defaultdict(list)
    for stop in stops:
        if stop.element_named and (quantity == 1 or stop.unit):
            by_unit[stop.unit if quantity > 1 else ""].append(stop)
    found = [stale for own in by_unit.values() for stale in _of_one_unit(own)]
    return sorted(found, key=lambda stale: stale.stop.start)


def _of_one_unit(stops: Sequence[Stop]) -> list[StaleStop]:
    if_closed = stoppages_of(stop._replace(end=stop.start) if stop.is_open else stop for stop in stops)
    starts = [stoppage.start for stoppage in if_closed]
    untimed_starts = [stoppage.start for stoppage in if_closed if not stoppage.stops[0].timed]
    found = []
    for stop in stops:
        if stop.is_open and starts and starts[-1] > stop.start + _SAME_BREAKDOWN_HOURS:
            all_later_are_timed = not untimed_starts or untimed_starts[-1] <= stop.start
            hides_them = stop.timed and not stop.planned and all_later_are_timed
            found.append(StaleStop(stop, len(starts) - bisect_right(starts, stop.start), hides_them))
    return found
