"""From an element's stops to its lives. Each unit has a clock for each failure mode.

Moments are in hours since any origin. Ages are in operating hours, so a clock stands still outside the schedule and
while its unit is stopped.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.distributions import Floats
from reliability.maths.exposure import mean_running_hours
from reliability.maths.samples import SAME_DAY_GAP, Sample
from reliability.maths.schedule import Schedule, Span, union
from reliability.maths.stoppages import Stop, Stoppage, stoppages_of

#: A failure mode's id, or the log's name for one that the worksheet does not have.
ModeKey = int | str
#: A gap in a log that touches no more than this share of the failures does not stop the advice.
MINOR_SHARE = 0.1
#: Moments are large numbers, so their differences hold noise beyond this many decimals.
_DECIMALS = 6
_HOURS_IN_A_DAY = 24


class Ending(StrEnum):
    FAILURE = "failure"
    #: Planned work renewed it, or a new unit took its place.
    RENEWAL = "renewal"
    #: Another mode failed, and that repair replaced the whole unit.
    OTHER_REPAIR = "other_repair"
    #: It had not failed by the end of the period.
    RUNNING = "running"


class Life(NamedTuple):
    #: The position. Empty for an element's only unit, and for those that the log never names.
    unit: str
    start: float
    end: float
    hours: float
    ending: Ending
    #: False for what came before the first failure or renewal, since its age at the start is not known.
    from_new: bool
    #: The units that the log never names all have the same lives.
    units: int = 1
    #: It began and failed on one date, and the log has no times of day. Its hours are the mean of such lives.
    is_within_a_day: bool = False

    @property
    def failed(self) -> bool:
        return self.ending == Ending.FAILURE

    @property
    def is_fitted(self) -> bool:
        return self.from_new and self.hours > 0


@dataclass(frozen=True)
class Observation:
    """How an element was observed."""

    span: Span
    schedule: Schedule
    operating_share: float = 1
    quantity: int = 1
    #: When its units were put in service, new.
    in_service: float | None = None

    @property
    def day_length(self) -> float:
        """The operating hours in an average day."""
        first, last = self.span
        return _HOURS_IN_A_DAY * self.schedule.hours * self.operating_share / (last - first)


@dataclass(frozen=True)
class Rules:
    """Which clock to follow, and what sets it back to zero."""

    #: None for the element as a whole, where any failure ends a life.
    mode: ModeKey | None = None
    #: For the planned work that does not say.
    planned_work_renews: bool = False
    repair_renews_element: bool = False
    #: Whether a planned renewal that names no position renews each of several units, or none.
    renewals_cover_all_units: bool = True

    def is_renewal(self, planned_stop: Stop) -> bool:
        return self.planned_work_renews if planned_stop.renews is None else planned_stop.renews


@dataclass(frozen=True, eq=False)
class History:
    """The failures and lives of one failure mode, or of a whole element."""

    #: What was observed: the period, or its part since the date in service.
    span: Span
    quantity: int
    #: By unit, and then in order of time.
    lives: list[Life]
    #: The planned work on it that renewed nothing.
    other_work: list[Stop]
    #: When each failure came, and on which unit.
    failure_moments: Floats
    failure_units: list[str]
    #: The same moments, in operating hours since the start of the span, and the whole span on that clock.
    #: With several units, it is the clock of the average one.
    failure_hours: Floats
    operating_hours: float
    #: The operating hours of all its units together.
    unit_hours: float
    #: The failures that name no position, on an element with several units. They are in no life.
    unplaced: int
    #: As in `Sample`: above 0 if most of its failures have a date and no time of day.
    day_length: float

    @property
    def failures(self) -> int:
        return len(self.failure_moments)

    @property
    def is_mixed(self) -> bool:
        """Whether too many failures name no position for any unit's lives to be known."""
        return self.unplaced > MINOR_SHARE * self.failures

    @property
    def starts_new(self) -> bool:
        first, __ = self.span
        return any(life.from_new and life.start == first for life in self.lives)

    @property
    def may_be_mostly_first_failures(self) -> bool:
        """Whether over half of a fleet's failures may each be a unit's first, at an age that is not known."""
        if self.quantity == 1 or self.starts_new:
            return False
        placed = sum(life.failed and not life.from_new for life in self.lives)
        return 2 * min(placed + self.unplaced, self.quantity) > self.failures

    @property
    def has_only_first_failures(self) -> bool:
        """Whether every failure is that of a unit in its first life, in a fleet that was new together."""
        if self.quantity == 1 or self.is_mixed or not self.starts_new:
            return False
        first, __ = self.span
        return all(life.start == first for life in self.lives if life.failed)

    def sample(self) -> Sample:
        """The lives of known age. A failure at age zero is kept, so that it can be named."""
        known = (life for life in self.lives if life.from_new and (life.failed or life.hours))
        sample = Sample.of((life.hours, life.failed, life.units) for life in known)
        return replace(sample, day_length=self.day_length)


def mode_of(stop: Stop) -> ModeKey | None:
    return stop.mode_id or stop.logged_mode or None


class _Reset(NamedTuple):
    """A life ends at `start`, and the next begins at `end`."""

    start: float
    end: float
    ending: Ending
    #: False for a failure that has a date, but no time of day.
    timed: bool = True


class _UpClock:
    """The operating hours of one unit."""

    def __init__(self, stops: Sequence[Stop], observation: Observation) -> None:
        self.observation = observation
        starts = observation.schedule.clock([stop.start for stop in stops])
        ends = observation.schedule.clock([stop.end for stop in stops])
        self._downtime = Schedule.of(zip(starts.tolist(), ends.tolist(), strict=True))

    def at(self, moments: ArrayLike) -> Floats:
        scheduled = self.observation.schedule.clock(moments)
        return (scheduled - self._downtime.clock(scheduled)) * self.observation.operating_share


def _is_of_mode(stoppage: Stoppage, mode: ModeKey | None) -> bool:
    return mode is None or any(mode_of(stop) == mode for stop in stoppage.stops)


def planned_work_on(stops: Sequence[Stop], mode: ModeKey | None) -> list[Stop]:
    """The planned work that could renew this clock: it names this failure mode, or none.

    For the element as a whole, work on one mode counts only if no failure names another.
    """
    if mode is None:
        failing = {mode_of(stop) for stop in stops if not stop.planned} - {None}
        return [stop for stop in stops if stop.planned and (not mode_of(stop) or failing <= {mode_of(stop)})]
    return [stop for stop in stops if stop.planned and mode_of(stop) in (None, mode)]


def _resets(stoppages: Sequence[Stoppage], renewals: Sequence[Stop], rules: Rules) -> list[_Reset]:
    """Planned work counts at its end, so that a failure found during it belongs to the old part."""
    resets = [_Reset(stop.end, stop.end, Ending.RENEWAL) for stop in renewals]
    for stoppage in stoppages:
        if _is_of_mode(stoppage, rules.mode):
            resets.append(_Reset(stoppage.start, stoppage.end, Ending.FAILURE, stoppage.stops[0].timed))
        elif rules.repair_renews_element:
            resets.append(_Reset(stoppage.start, stoppage.end, Ending.OTHER_REPAIR))
    return resets


def _lives(unit: str, units: int, resets: list[_Reset], clock: _UpClock, span: Span) -> Iterator[Life]:
    first, last = span
    resets = sorted(reset for reset in resets if reset.start <= last)
    resets.append(_Reset(last, last, Ending.RUNNING))
    readings = clock.at([first, *(max(reset.start, first) for reset in resets)])
    ages = np.diff(readings).round(_DECIMALS).tolist()

    start = first
    from_new = False
    for reset, hours in zip(resets, ages, strict=True):
        is_before_the_span = reset.start < first or (reset.start == first and not from_new)
        is_empty_suspension = not hours and reset.ending in (Ending.RENEWAL, Ending.OTHER_REPAIR)
        if not is_before_the_span and not is_empty_suspension:
            life = Life(unit, min(start, reset.start), reset.start, hours, reset.ending, from_new, units)
            if from_new and not hours and not reset.timed:
                life = life._replace(hours=SAME_DAY_GAP * clock.observation.day_length, is_within_a_day=True)
            yield life
        start = max(start, reset.end)
        from_new = True


def _observed_span(stops: Sequence[Stop], observation: Observation) -> Span:
    """An element that came into service within the period, with no stop before, was observed from then on."""
    first, last = observation.span
    in_service = observation.in_service
    if in_service is not None and first < in_service < last and all(stop.start >= in_service for stop in stops):
        return in_service, last
    return first, last


def _units(stops: Sequence[Stop], quantity: int) -> dict[str, int]:
    """Each position, with how many units it stands for. The empty one stands for those that no stop names."""
    if quantity == 1:
        return {"": 1}
    units = dict.fromkeys(sorted({stop.unit for stop in stops if stop.unit}, key=lambda name: (len(name), name)), 1)
    if len(units) < quantity:
        units[""] = quantity - len(units)
    return units


def _by_unit(stops: Sequence[Stop], units: dict[str, int], quantity: int) -> dict[str, list[Stop]]:
    """Planned work that names no position was done on every unit. Such a failure is on none that is known."""
    if quantity == 1:
        return {"": list(stops)}
    placed: dict[str, list[Stop]] = defaultdict(list)
    for stop in stops:
        if stop.unit:
            placed[stop.unit].append(stop)
    on_every_unit = [stop for stop in stops if stop.planned and not stop.unit]
    return {unit: placed[unit] + on_every_unit for unit in units}


def _outages(stops: Sequence[Stop], stoppages: Sequence[Stoppage], quantity: int) -> list[tuple[Span, int]]:
    """When some of several units were stopped, and how many.

    Planned work that names no position stops them all. It can find each failed once, so more failures than that
    during it show that the others ran on.
    """
    failure_starts = [stoppage.start for stoppage in stoppages]
    outages = [((stoppage.start, stoppage.end), 1) for stoppage in stoppages if not stoppage.unit]
    by_unit: dict[str, list[Span]] = defaultdict(list)
    for stop in stops:
        span = (stop.start, stop.end)
        if stop.unit:
            by_unit[stop.unit].append(span)
        elif stop.planned:
            failures = bisect_left(failure_starts, stop.end) - bisect_left(failure_starts, stop.start)
            outages.append((span, quantity if failures <= quantity else 1))
    return outages + [(span, 1) for spans in by_unit.values() for span in union(spans)]


def _running_hours(
    moments: ArrayLike, stops: Sequence[Stop], stoppages: Sequence[Stoppage], observation: Observation
) -> Floats:
    """The operating hours of the only unit, or of the average one, by each moment."""
    quantity = observation.quantity
    if quantity == 1:
        return _UpClock(stops, observation).at(moments)
    outages = _outages(stops, stoppages, quantity)
    return mean_running_hours(moments, observation.schedule, outages, quantity) * observation.operating_share


def history_of(stops: Sequence[Stop], observation: Observation, rules: Rules) -> History:
    """`stops` are all of one element's that reach into the period."""
    quantity = observation.quantity
    span = _observed_span(stops, observation)
    first, last = span
    units = _units(stops, quantity)
    planned_work = planned_work_on(stops, rules.mode)
    renewals = {stop for stop in planned_work if rules.is_renewal(stop)}
    if quantity > 1 and not rules.renewals_cover_all_units:
        renewals = {stop for stop in renewals if stop.unit}

    lives: list[Life] = []
    for unit, own_stops in _by_unit(stops, units, quantity).items():
        own_renewals = [stop for stop in own_stops if stop in renewals]
        resets = _resets(stoppages_of(own_stops), own_renewals, rules)
        if observation.in_service is not None and first <= observation.in_service:
            resets.append(_Reset(observation.in_service, observation.in_service, Ending.RENEWAL))
        lives += _lives(unit, units[unit], resets, _UpClock(own_stops, observation), span)

    stoppages = stoppages_of(stops, quantity)
    failures = [stoppage for stoppage in stoppages if stoppage.start >= first and _is_of_mode(stoppage, rules.mode)]
    moments = np.array([stoppage.start for stoppage in failures], float)
    readings = _running_hours([first, *moments, last], stops, stoppages, observation)
    hours = (readings - readings[0]).round(_DECIMALS)

    unplaced = [stoppage for stoppage in stoppages if quantity > 1 and not stoppage.unit]
    scheduled_downtime = sum(observation.schedule.hours_between(each.start, each.end) for each in unplaced)
    unplaced_downtime = scheduled_downtime * observation.operating_share
    measured_hours = sum(life.hours * life.units for life in lives if not life.is_within_a_day)
    untimed = sum(not stoppage.stops[0].timed for stoppage in failures)
    return History(
        span=span,
        quantity=quantity,
        lives=lives,
        other_work=[stop for stop in planned_work if stop not in renewals],
        failure_moments=moments,
        failure_units=[stoppage.unit for stoppage in failures],
        failure_hours=hours[1:-1],
        operating_hours=float(hours[-1]),
        unit_hours=max(measured_hours - unplaced_downtime, 0),
        unplaced=sum(not stoppage.unit for stoppage in failures) if quantity > 1 else 0,
        day_length=observation.day_length if 2 * untimed > len(failures) else 0,
    )
