"""Works out the figures of a system's log, from its dated stops, its totals and its lists of times."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import chain

from reliability.domain.downtime.figures import (
    AnalysedPeriod,
    ElementFigures,
    Figures,
    LogAnalysis,
    MonthFigures,
    TimelineStop,
)
from reliability.domain.period import Period, period_of
from reliability.domain.plant_time import from_epoch_hours, to_epoch_hours
from reliability.domain.stops import stops_by_element
from reliability.maths.availability import Availability
from reliability.maths.bounds import mtbf_bounds
from reliability.maths.schedule import Schedule
from reliability.maths.stops import Stop, merge_stops
from reliability.models import Event, LifeStudy, Lifetime, Log, Total

#: Only the latest are kept.
_MAX_TIMELINE_STOPS = 1500
_MAX_MONTHS = 120


@dataclass
class _Tally:
    """The running sums of a system, a month, an element or a failure mode."""

    failures: int = 0
    downtime: float = 0
    cost: float = 0
    repair_hours: float = 0
    waiting_hours: float = 0
    #: From a list of times.
    listed_hours: float = 0
    listed_failures: int = 0
    has_suspensions: bool = False
    #: From the repairs that the team typed into a life study.
    typed_mttr: float | None = None

    def add_stop(self, stop: Stop, failures: int = 1) -> None:
        self.failures += failures
        self.downtime += stop.hours
        self.cost += stop.cost
        self.repair_hours += stop.repair_hours
        self.waiting_hours += stop.waiting

    def add_lifetime(self, hours: float, failed: bool, count: int) -> None:
        self.listed_hours += hours * count
        if failed:
            self.listed_failures += count
        elif count:
            self.has_suspensions = True

    def _mttr(self) -> float | None:
        if self.typed_mttr:
            return self.typed_mttr
        if self.failures and self.repair_hours:
            return self.repair_hours / self.failures
        return None

    def figures(self, operating_hours: float | None) -> Figures:
        """The figures that follow from these totals.

        A list of times, where there is one, takes the place of the operating hours and failures in the MTBF.

        MTBF = operating hours / failures
        MTTR = repair hours / failures, unless it was typed in
        logistic delay = waiting hours / failures
        MDT = downtime / failures
        """
        mtbf_failures = self.failures
        ends_on_failure = False
        if self.listed_hours:
            operating_hours = self.listed_hours
            mtbf_failures = self.listed_failures
            ends_on_failure = not self.has_suspensions

        mtbf = operating_hours / mtbf_failures if operating_hours and mtbf_failures else None
        mttr = self._mttr()
        logistic = self.waiting_hours / self.failures if self.failures else 0
        availability = Availability(mtbf, mttr, logistic) if mtbf and mttr else None
        return Figures(
            failures=self.failures,
            hours=round(self.downtime, 6),
            cost=round(self.cost, 6),
            operating_hours=operating_hours,
            listed_failures=self.listed_failures if self.listed_hours else None,
            mtbf=mtbf,
            mtbf_bounds=mtbf_bounds(operating_hours, mtbf_failures, ends_on_failure) if operating_hours else None,
            mttr=mttr,
            logistic=logistic,
            mdt=self.downtime / self.failures if self.failures else None,
            inherent_availability=availability.inherent if availability else None,
            operational_availability=availability.operational if availability else None,
        )


@dataclass
class _ElementTally:
    """Whatever names a failure mode counts both for that mode and for the element as a whole."""

    whole: _Tally = field(default_factory=_Tally)
    modes: dict[int, _Tally] = field(default_factory=lambda: defaultdict(_Tally))

    def add_stop(self, stop: Stop, failures: int = 1) -> None:
        self.whole.add_stop(stop, failures)
        if stop.mode_id:
            self.modes[stop.mode_id].add_stop(stop, failures)

    def add_lifetime(self, mode_id: int | None, hours: float, failed: bool, count: int) -> None:
        self.whole.add_lifetime(hours, failed, count)
        if mode_id:
            self.modes[mode_id].add_lifetime(hours, failed, count)

    def set_typed_mttr(self, mode_id: int | None, mttr: float) -> None:
        tally = self.modes[mode_id] if mode_id else self.whole
        tally.typed_mttr = mttr

    def _with_suspensions(self, mode: _Tally) -> _Tally:
        """The listed lives that another failure mode ended are suspensions for this one."""
        if 0 < mode.listed_hours < self.whole.listed_hours:
            return replace(mode, listed_hours=self.whole.listed_hours, has_suspensions=True)
        return mode

    def figures(self, period: Period | None) -> ElementFigures:
        """The figures of the element and of each of its failure modes.

        Every failure mode has the operating hours of its element.
        """
        operating_hours = period.operating_hours(self.whole.downtime) if period else None
        return ElementFigures.extending(
            self.whole.figures(operating_hours),
            unnamed=self.whole.failures - sum(mode.failures for mode in self.modes.values()),
            modes={pk: self._with_suspensions(mode).figures(operating_hours) for pk, mode in self.modes.items()},
        )


def _total_as_stop(total: Total) -> Stop:
    """A total has no dates, so only the length of this stop means anything."""
    return Stop(start=0, end=total.hours, cost=total.cost, mode_id=total.failure_mode_id)


def _system_figures(system_stops: list[Stop], totals: list[Total], period: Period | None) -> Figures:
    tally = _Tally()
    for stop in system_stops:
        tally.add_stop(stop)
    for total in totals:
        tally.add_stop(_total_as_stop(total), total.failures)
    return tally.figures(period.operating_hours(tally.downtime) if period else None)


def _element_figures(
    log: Log, element_stops: dict[int, list[Stop]], totals: list[Total], period: Period | None
) -> dict[int, ElementFigures]:
    tallies: dict[int, _ElementTally] = defaultdict(_ElementTally)
    for element_id, stops in element_stops.items():
        for stop in stops:
            tallies[element_id].add_stop(stop)

    for total in totals:
        tallies[total.element_id].add_stop(_total_as_stop(total), total.failures)

    lifetimes = Lifetime.objects.filter(system=log.system_id)
    rows = lifetimes.values_list("element", "failure_mode", "hours", "failed", "count")
    for element_id, mode_id, hours, failed, count in rows:
        tallies[element_id].add_lifetime(mode_id, hours, failed, count)

    for study in LifeStudy.objects.filter(system=log.system_id, repairs__gt=0):
        assert study.repairs
        tallies[study.element_id].set_typed_mttr(study.failure_mode_id, (study.repair_hours or 0) / study.repairs)

    return {element_id: tally.figures(period) for element_id, tally in tallies.items()}


def _in_plant_zone(moment: datetime) -> datetime:
    """To the nearest second."""
    return from_epoch_hours(to_epoch_hours(moment))


def _month_name(moment: datetime) -> str:
    return f"{moment.year}-{moment.month:02}"


def _monthly_figures(system_stops: list[Stop], period: Period) -> list[MonthFigures]:
    """The latest months of the period, oldest first. A stop counts wholly in the month that it starts in."""
    tallies: dict[str, _Tally] = defaultdict(_Tally)
    for stop in system_stops:
        tallies[_month_name(from_epoch_hours(stop.start))].add_stop(stop)

    months: list[MonthFigures] = []
    month_end = _in_plant_zone(period.end)
    while month_end > period.start and len(months) < _MAX_MONTHS:
        month_start = (month_end - timedelta(seconds=1)).replace(day=1, hour=0, minute=0, second=0)
        span = (to_epoch_hours(max(month_start, period.start)), to_epoch_hours(month_end))
        observed = replace(period, schedule=Schedule.of([span]))
        name = _month_name(month_start)
        tally = tallies[name]
        figures = tally.figures(observed.operating_hours(tally.downtime))
        months.append(MonthFigures(name, figures.failures, figures.hours, figures.mtbf, figures.mttr))
        month_end = month_start
    return months[::-1]


def _timeline(element_stops: dict[int, list[Stop]]) -> list[TimelineStop]:
    points = []
    for element_id, stops in element_stops.items():
        points += [(stop.start, stop.hours, element_id) for stop in stops]
    return [
        TimelineStop(f"{from_epoch_hours(start):%Y-%m-%d %H:%M}", round(hours, 2), element_id)
        for start, hours, element_id in sorted(points)[-_MAX_TIMELINE_STOPS:]
    ]


def _failures_outside_period(log: Log, system_stops: list[Stop]) -> int:
    logged = Event.objects.filter(system=log.system_id, archived_at=None, planned=False).count()
    return logged - sum(len(stop.rows) for stop in system_stops)


def analyse_log(log: Log) -> LogAnalysis:
    period = period_of(log)
    element_stops = stops_by_element(log)
    # Stops of several elements that overlap are one stop of the system.
    system_stops = merge_stops(chain.from_iterable(element_stops.values()))
    totals = list(Total.objects.filter(system=log.system_id))

    return LogAnalysis(
        period=AnalysedPeriod(_in_plant_zone(period.start), _in_plant_zone(period.end)) if period else None,
        outside_period=_failures_outside_period(log, system_stops),
        system=_system_figures(system_stops, totals, period),
        elements=_element_figures(log, element_stops, totals, period),
        months=_monthly_figures(system_stops, period) if period and system_stops else [],
        timeline=_timeline(element_stops),
    )
