"""How long stops lasted on a schedule's clock, within the period observed. Times are in hours."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliability.maths.distributions import Floats
from reliability.maths.schedule import Schedule, Span, union
from reliability.maths.stoppages import Stop, Stoppage

#: The id of a failure mode on the worksheet, or the name of one that only the log has.
ModeKey = int | str
#: Enough to tell any two moments of a log apart, and few enough to drop rounding errors.
_DECIMALS = 6


class Outage(NamedTuple):
    """A stop or a stoppage, as far as it lies within the period."""

    #: When it really started, which may be before the period.
    began: float
    #: What the schedule's clock showed at its start and at its end.
    start: float
    end: float
    elapsed: float
    repair: float
    waiting: float
    cost: float
    #: Whether it began within the period. Only then is it one of the period's failures.
    is_counted: bool
    length_known: bool

    @property
    def hours(self) -> float:
        return self.end - self.start


def _clip(start: float, end: float, period: Span) -> Span:
    first, last = period
    return min(max(start, first), last), min(max(end, first), last)


def _repair_and_waiting(stop: Stop, hours: float, share_inside: float) -> tuple[float, float]:
    """Those of a stop that lasted that many scheduled hours. One that is clipped keeps its share of each.

    repair time = as recorded, and at most its length; or else its length − waiting time

    A wait that is longer than the scheduled hours was counted round the clock, so it keeps its share of the stop.
    """
    waiting = stop.waiting * share_inside
    if waiting > hours:
        waiting = hours * stop.waiting / max(stop.end - stop.start, stop.waiting)
    if stop.repair is None:
        return hours - waiting, waiting
    return min(stop.repair * share_inside, hours), waiting


def measure_stops(stops: Sequence[Stop], schedule: Schedule, period: Span) -> dict[int, Outage]:
    """Each stop on its own, by its row."""
    starts = np.array([stop.start for stop in stops])
    ends = np.array([stop.end for stop in stops])
    inside = np.clip(ends, *period) - np.clip(starts, *period)
    shares = np.divide(inside, ends - starts, out=np.ones_like(inside), where=ends > starts)
    columns = (schedule.clock(starts), schedule.clock(ends), inside, shares)

    measured = {}
    for stop, start, end, elapsed, share in zip(stops, *(column.tolist() for column in columns), strict=True):
        repair, waiting = _repair_and_waiting(stop, end - start, share)
        is_counted = stop.start >= period[0]
        measured[stop.row] = Outage(
            began=stop.start,
            start=start,
            end=end,
            elapsed=end - start if stop.placed else elapsed,
            repair=repair,
            waiting=waiting,
            cost=stop.cost if is_counted else 0,
            is_counted=is_counted,
            length_known=stop.length_known,
        )
    return measured


def _length(spans: Iterable[Span]) -> float:
    return sum(end - start for start, end in union(spans))


def _work_within(hours: float, stops: Sequence[Stop], parts: Sequence[Outage]) -> tuple[float, float]:
    """The repair and waiting time of stops that together lasted that many hours."""
    repair = min(sum(part.repair for part in parts), hours)
    if any(stop.repair is None and stop.length_known for stop in stops):
        repair = min(repair, hours - max(part.waiting for part in parts))
    return max(repair, 0), min(sum(part.waiting for part in parts), hours - repair)


def outage_of(stops: Sequence[Stop], measured: Mapping[int, Outage], period: Span) -> Outage:
    """Stops of one stoppage, in order, taken as one. Its repair time is at most its length."""
    first = measured[stops[0].row]
    if len(stops) == 1:
        return first

    parts = [measured[stop.row] for stop in stops]
    hours = _length((part.start, part.end) for part in parts)
    repair, waiting = _work_within(hours, stops, parts)
    return first._replace(
        end=first.start + hours,
        elapsed=_length(_clip(stop.start, stop.end, period) for stop in stops),
        repair=repair,
        waiting=waiting,
        cost=sum(part.cost for part in parts),
        length_known=any(part.length_known for part in parts),
    )


def split_equally(spans_by_mode: Mapping[ModeKey, Iterable[Span]]) -> dict[ModeKey, float]:
    """Each failure mode's hours, when the time that several of them share is split equally between those."""
    steps: dict[float, Counter[ModeKey]] = defaultdict(Counter)
    for mode, spans in spans_by_mode.items():
        for start, end in union(spans):
            steps[start][mode] += 1
            steps[end][mode] -= 1

    hours = dict.fromkeys(spans_by_mode, 0.0)
    active: Counter[ModeKey] = Counter()
    previous = 0.0
    for time in sorted(steps):
        for mode in active:
            hours[mode] += (time - previous) / len(active)
        active += steps[time]
        previous = time
    return hours


def outages_by_mode(
    stops_by_mode: Mapping[ModeKey, Sequence[Stop]], measured: Mapping[int, Outage], period: Span
) -> dict[ModeKey, Outage]:
    """What falls to each failure mode that a stoppage names: one failure, and its own hours."""
    outages = {mode: outage_of(stops, measured, period) for mode, stops in stops_by_mode.items()}
    if len(outages) < 2:
        return outages

    on_the_clock, elapsing = {}, {}
    for mode, stops in stops_by_mode.items():
        on_the_clock[mode] = [(measured[stop.row].start, measured[stop.row].end) for stop in stops]
        elapsing[mode] = [_clip(stop.start, stop.end, period) for stop in stops]
    hours, elapsed = split_equally(on_the_clock), split_equally(elapsing)

    for mode, outage in outages.items():
        share = hours[mode] / outage.hours if outage.hours else 0
        outages[mode] = outage._replace(
            end=outage.start + hours[mode],
            elapsed=elapsed[mode],
            repair=outage.repair * share,
            waiting=outage.waiting * share,
        )
    return outages


def outages_of(stoppages: Iterable[Stoppage], measured: Mapping[int, Outage], period: Span) -> list[Outage]:
    return [outage_of(stoppage.stops, measured, period) for stoppage in stoppages]


@dataclass(frozen=True, eq=False)
class Downtime:
    """Spans of a schedule's clock. Where two overlap, as those of two units may, both count."""

    starts: Floats
    ends: Floats
    elapsed: float

    @classmethod
    def summing(cls, outages: Sequence[Outage]) -> "Downtime":
        starts = np.array([outage.start for outage in outages])
        ends = np.array([outage.end for outage in outages])
        return cls(starts, ends, sum(outage.elapsed for outage in outages))

    @classmethod
    def of(cls, stops: Iterable[Stop], units: int, schedule: Schedule, period: Span) -> "Downtime":
        """The time that a unit is down, summed over the units. Stops that are known to overlap on one count once."""
        by_unit: dict[str, list[Span]] = defaultdict(list)
        placed, spans = [], []
        for stop in stops:
            if stop.placed:
                placed.append((stop.start, stop.end))
            elif units > 1 and not stop.unit:
                spans.append((stop.start, stop.end))
            else:
                by_unit[stop.unit if units > 1 else ""].append((stop.start, stop.end))
        for unit_spans in by_unit.values():
            spans += union(unit_spans)

        times = np.clip(np.array(spans + placed, float).reshape(-1, 2), *period)
        readings = schedule.clock(times)
        elapsed = np.diff(times[: len(spans)]).sum() + np.diff(readings[len(spans) :]).sum()
        return cls(readings[:, 0], readings[:, 1], float(elapsed))

    @property
    def hours(self) -> float:
        return float((self.ends - self.starts).sum())

    def each_between(self, first: float, last: float) -> Floats:
        """The hours of each span between two readings of the clock."""
        return np.asarray(np.clip(self.ends, first, last) - np.clip(self.starts, first, last))

    def hours_between(self, first: float, last: float) -> float:
        return float(self.each_between(first, last).sum())

    def running_hours_at(self, readings: Floats, last: float) -> tuple[Floats, float]:
        """The hours that a system had run at each reading of the clock, and at the last.

        A reading at which it was already down is left out: all those of one long stop would fall on the same hour.
        """
        spans = union(zip(self.starts.tolist(), self.ends.tolist(), strict=True))
        starts, ends = np.array(spans, float).reshape(-1, 2).T
        is_down = np.searchsorted(starts, readings, side="left") > np.searchsorted(ends, readings, side="right")
        stopped = Schedule.of(spans)
        kept = readings[~is_down]
        return np.round(kept - stopped.clock(kept), _DECIMALS), round(last - stopped.hours, _DECIMALS)
