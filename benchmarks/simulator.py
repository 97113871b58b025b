"""Made-up plants whose laws are known: the log that each would keep, and the truth behind it.

It is the check on the product's lives and calendar, so it imports nothing from the product. A moment is a whole number
of minutes since the observation period began.
"""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from random import Random
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

ZONE = ZoneInfo("Europe/Paris")
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
CORRECTIVE = "Corrective"

#: True or false for each minute of the period.
Minutes = NDArray[np.bool_]

_DAY = 24 * 60
_WEEK = 7 * _DAY
_HOURS_IN_A_YEAR = 8760


def _minute_of_day(clock: str) -> int:
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time(), ZONE).astimezone(UTC)


@dataclass(frozen=True)
class Calendar:
    first_day: date
    last_day: date
    #: By weekday, the start and end of each shift. One that ends before it starts runs into the next day.
    #: With none, the plant runs day and night.
    shifts: Mapping[str, Sequence[tuple[str, str]]] = field(default_factory=dict)
    #: The first and last day of each closure, which runs from midnight to midnight.
    closed_dates: Sequence[tuple[date, date]] = ()

    @cached_property
    def _origin(self) -> datetime:
        return _midnight(self.first_day)

    def start_of(self, day: date) -> int:
        return (_midnight(day) - self._origin) // timedelta(minutes=1)

    def clock_at(self, moment: int) -> datetime:
        return (self._origin + timedelta(minutes=moment)).astimezone(ZONE)

    @cached_property
    def end(self) -> int:
        return self.start_of(self.last_day + timedelta(days=1))

    @cached_property
    def _clocks(self) -> list[datetime]:
        """What the plant's clocks show as each hour of the period begins."""
        return [self.clock_at(moment) for moment in range(0, self.end, 60)]

    @cached_property
    def _week(self) -> NDArray[np.bool_]:
        """Whether each minute on the clock, from Monday at midnight, is in a shift."""
        week = np.full(_WEEK, not self.shifts)
        for weekday, shifts in self.shifts.items():
            for start, end in shifts:
                first = WEEKDAYS.index(weekday) * _DAY + _minute_of_day(start)
                length = (_minute_of_day(end) - _minute_of_day(start)) % _DAY or _DAY
                week[np.arange(first, first + length) % _WEEK] = True
        return week

    @cached_property
    def scheduled(self) -> Minutes:
        hour_starts = np.array([clock.weekday() * _DAY + clock.hour * 60 for clock in self._clocks])
        scheduled: Minutes = self._week[np.add.outer(hour_starts, np.arange(60)).ravel()]
        for first, last in self.closed_dates:
            closure = slice(max(self.start_of(first), 0), max(self.start_of(last + timedelta(days=1)), 0))
            scheduled[closure] = False
        return scheduled

    @property
    def scheduled_hours(self) -> float:
        return int(self.scheduled.sum()) / 60

    def months(self) -> Iterator[tuple[str, Minutes]]:
        """Each month's name, such as "2024-03", and its minutes."""
        names = np.array([f"{clock:%Y-%m}" for clock in self._clocks])
        for name in np.unique(names):
            yield str(name), np.repeat(names == name, 60)

    @cached_property
    def _scheduled_moments(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.scheduled)

    @cached_property
    def _scheduled_so_far(self) -> NDArray[np.intp]:
        return np.concatenate([[0], np.cumsum(self.scheduled)])

    def scheduled_before(self, moment: int) -> int:
        """The scheduled minutes from the period's start. Before the period, the plant ran day and night."""
        if moment < 0:
            return moment
        return int(self._scheduled_so_far[min(moment, self.end)])

    def after_running(self, moment: int, minutes: int) -> int:
        """When a unit that starts at that moment has run for so long, or the period's end if that comes first."""
        count = self.scheduled_before(moment) + minutes
        if count < 0:
            return count
        if count >= len(self._scheduled_moments):
            return self.end
        return int(self._scheduled_moments[count])

    @cached_property
    def _repeated_hours(self) -> set[int]:
        hours = range(-_HOURS_IN_A_YEAR, self.end // 60 + _HOURS_IN_A_YEAR)
        second_passes = [hour for hour in hours if self.clock_at(60 * hour).fold]
        return {*second_passes, *(hour - 1 for hour in second_passes)}

    def unambiguous(self, moment: int) -> int:
        """The first moment from this one that a log can name: when the clocks go back, they show one hour twice."""
        while moment // 60 in self._repeated_hours:
            moment += 1
        return moment

    def observation(self) -> dict[str, object]:
        """As a system's settings take it."""
        return {
            "observed_from": self.first_day,
            "observed_to": self.last_day,
            "shifts": {weekday: [list(shift) for shift in shifts] for weekday, shifts in self.shifts.items()},
            "closed_dates": [[str(first), str(last)] for first, last in self.closed_dates],
        }


@dataclass(frozen=True)
class Mode:
    """A failure mode whose hazard is Weibull's, in the hours that its unit has run."""

    name: str
    beta: float
    eta: float
    #: If false, a repair leaves it as old as it was, and its failures are a power-law process of shape β.
    repair_renews: bool = True

    def draw_failure_age(self, age: int, chance: Random) -> int:
        """In minutes, given that it has reached that age."""
        scale = 60 * self.eta
        cumulative_hazard = (age / scale) ** self.beta + chance.expovariate(1)
        minutes: float = scale * cumulative_hazard ** (1 / self.beta)
        return round(minutes)


@dataclass(frozen=True)
class Replacement:
    """Planned work that renews one failure mode, or else all of them, when the oldest reaches an age."""

    age_hours: int
    logged_as: str = "Planned replacement"
    mode: str = ""


@dataclass(frozen=True)
class Inspection:
    """Planned work that renews nothing."""

    every_hours: int
    logged_as: str = "Inspection"


@dataclass(frozen=True)
class Element:
    name: str
    modes: Sequence[Mode]
    subset: str = "Line"
    quantity: int = 1
    #: Whether the log says which of several units stopped.
    logs_positions: bool = True
    #: With no date, its units have been running for a long time when the period begins.
    new_on: date | None = None
    repair_renews_element: bool = False
    replacement: Replacement | None = None
    inspection: Inspection | None = None
    #: The mean length of a stop, in elapsed hours.
    stop_hours: float = 3
    #: The share of failures that get two work orders, which overlap or touch.
    duplicate_share: float = 0


class Stop(NamedTuple):
    unit: int
    mode: str
    start: int
    end: int
    logged_as: str


class Life(NamedTuple):
    mode: str
    hours: float
    #: If false, it is a suspension.
    failed: bool


@dataclass(frozen=True)
class History:
    """What really happened to an element."""

    element: Element
    calendar: Calendar
    #: Those that lie in the period, wholly or partly.
    stops: Sequence[Stop]
    #: Those that began in the period. A log cannot show the age of the others.
    lives: Sequence[Life]

    def failures(self, mode: str) -> int:
        """How many start in the period."""
        return sum(stop.logged_as == CORRECTIVE and stop.mode == mode and stop.start >= 0 for stop in self.stops)

    def down(self, *, failures_only: bool = False) -> NDArray[np.bool_]:
        """A row for each unit, of the scheduled minutes in which it was down."""
        down = np.zeros((self.element.quantity, self.calendar.end), bool)
        for stop in self.stops:
            if stop.logged_as == CORRECTIVE or not failures_only:
                down[stop.unit, max(stop.start, 0) : stop.end] = True
        return down & self.calendar.scheduled


@dataclass
class _Clock:
    """One failure mode on one unit. Ages are in minutes."""

    mode: Mode
    renewed_at: int
    fails_at_age: int
    age: int = 0


class _Unit:
    def __init__(self, element: Element, number: int, calendar: Calendar, chance: Random) -> None:
        self.element = element
        self.number = number
        self.calendar = calendar
        self.chance = chance
        self.now = self._first_moment()
        self.clocks = [_Clock(mode, self.now, mode.draw_failure_age(0, chance)) for mode in element.modes]
        self.since_inspection = 0
        self.stops: list[Stop] = []
        self.lives: list[Life] = []

    def _first_moment(self) -> int:
        if self.element.new_on:
            return self.calendar.start_of(self.element.new_on)
        longest_scale = 60 * max(mode.eta for mode in self.element.modes)
        return -round(longest_scale * self.chance.uniform(10, 20))

    def live_through_the_period(self) -> None:
        while self.now < self.calendar.end:
            self._run_to_the_next_stop()
        for clock in self.clocks:
            self._end_life(clock, failed=False)

    def _run_to_the_next_stop(self) -> None:
        weakest = min(self.clocks, key=lambda clock: clock.fails_at_age - clock.age)
        to_failure = weakest.fails_at_age - weakest.age
        replacement = self.element.replacement
        inspection = self.element.inspection
        to_replacement = to_inspection = to_failure
        if replacement:
            to_replacement = 60 * replacement.age_hours - max(clock.age for clock in self._renewed_by(replacement))
        if inspection:
            to_inspection = 60 * inspection.every_hours - self.since_inspection

        minutes = min(to_failure, to_replacement, to_inspection)
        # Two stops that touched would be one stoppage.
        self._run(max(minutes, 1))
        if self.now >= self.calendar.end:
            return
        if minutes == to_failure:
            self._fail(weakest)
        elif replacement and minutes == to_replacement:
            self._replace(replacement)
        elif inspection:
            self._stop("", inspection.logged_as)
            self.since_inspection = 0

    def _run(self, minutes: int) -> None:
        until = self.calendar.unambiguous(self.calendar.after_running(self.now, minutes))
        minutes_run = self.calendar.scheduled_before(until) - self.calendar.scheduled_before(self.now)
        for clock in self.clocks:
            clock.age += minutes_run
        self.since_inspection += minutes_run
        self.now = until

    def _stop(self, mode: str, logged_as: str) -> None:
        minutes = round(60 * self.element.stop_hours * self.chance.uniform(0.2, 1.8))
        end = self.calendar.unambiguous(self.now + minutes)
        if end > 0:
            self.stops.append(Stop(self.number, mode, self.now, end, logged_as))
        self.now = end

    def _fail(self, failed: _Clock) -> None:
        self._stop(failed.mode.name, CORRECTIVE)
        if failed.mode.repair_renews:
            self._renew(failed, failed=True)
        else:
            failed.fails_at_age = failed.mode.draw_failure_age(failed.age, self.chance)
        if self.element.repair_renews_element:
            for clock in self.clocks:
                if clock is not failed:
                    self._renew(clock, failed=False)

    def _replace(self, replacement: Replacement) -> None:
        self._stop(replacement.mode, replacement.logged_as)
        for clock in self._renewed_by(replacement):
            self._renew(clock, failed=False)

    def _renewed_by(self, replacement: Replacement) -> list[_Clock]:
        return [clock for clock in self.clocks if replacement.mode in ("", clock.mode.name)]

    def _renew(self, clock: _Clock, *, failed: bool) -> None:
        self._end_life(clock, failed=failed)
        clock.renewed_at = self.now
        clock.age = 0
        clock.fails_at_age = clock.mode.draw_failure_age(0, self.chance)

    def _end_life(self, clock: _Clock, *, failed: bool) -> None:
        if clock.renewed_at >= 0 and clock.age > 0:
            self.lives.append(Life(clock.mode.name, clock.age / 60, failed))


def simulate(element: Element, calendar: Calendar, chance: Random) -> History:
    units = [_Unit(element, number, calendar, chance) for number in range(element.quantity)]
    for unit in units:
        unit.live_through_the_period()
    stops = [stop for unit in units for stop in unit.stops]
    lives = [life for unit in units for life in unit.lives]
    return History(element, calendar, stops, lives)


def _work_orders(history: History, stop: Stop, chance: Random) -> list[tuple[int, int]]:
    """The start and end of each row that the stop gets in the log. Together they cover it exactly."""
    if stop.logged_as != CORRECTIVE or chance.random() >= history.element.duplicate_share:
        return [(stop.start, stop.end)]
    second_start = history.calendar.unambiguous(chance.randrange(stop.start + 1, stop.end))
    middle = history.calendar.unambiguous(chance.randint(second_start, stop.end))
    overlapping = [(stop.start, middle), (second_start, stop.end)]
    touching = [(stop.start, second_start), (second_start, stop.end)]
    nested = [(stop.start, stop.end), (second_start, middle)]
    return chance.choice([overlapping, touching, nested])


def _log_rows(history: History, chance: Random) -> Iterator[list[str]]:
    element = history.element
    has_positions = element.quantity > 1 and element.logs_positions
    for stop in history.stops:
        position = f"P{stop.unit + 1}" if has_positions else ""
        for work_order in _work_orders(history, stop, chance):
            start, end = (f"{history.calendar.clock_at(moment):%Y-%m-%d %H:%M}" for moment in work_order)
            yield [element.name, position, stop.mode, start, end, stop.logged_as]


def _csv(rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def log_file(histories: Iterable[History], chance: Random) -> bytes:
    headings = ["Element", "Position", "Failure mode", "Start", "End", "Type"]
    rows = [row for history in histories for row in _log_rows(history, chance)]
    rows.sort(key=lambda row: row[headings.index("Start")])
    return _csv([headings, *rows])


def worksheet_file(elements: Iterable[Element]) -> bytes:
    """A log's failure modes are matched only if they are on the worksheet before it is imported."""
    rows = [[element.subset, element.name, mode.name, "5", "5", "5"] for element in elements for mode in element.modes]
    return _csv([["Subset", "Element", "Failure mode", "Severity", "Occurrence", "Detection"], *rows])
