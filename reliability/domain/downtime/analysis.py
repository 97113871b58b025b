"""Works out the figures of a system's log, from its dated stops, its totals and its lists of times."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import lru_cache
from itertools import chain
from typing import TypeVar

from django.db.models import Min, QuerySet

from fmeca.core import limits
from reliability.domain.downtime.elements import ElementTally
from reliability.domain.downtime.figures import (
    AnalysedPeriod,
    Figures,
    Findings,
    LogAnalysis,
    NamedStop,
    SetAsideTotals,
    TimelineStop,
    stored_analysis,
)
from reliability.domain.downtime.record import Record
from reliability.domain.period import Period, period_of
from reliability.domain.plant_time import from_epoch_hours, start_of, to_epoch_hours
from reliability.domain.stale_stops import MAX_NOTICES, NamedStaleStop, worst_first
from reliability.domain.stops import load_stops, unit_count
from reliability.maths.downtime import Outage, measure_stops
from reliability.maths.schedule import Schedule
from reliability.maths.stale_stops import stale_stops
from reliability.maths.stoppages import Stop
from reliability.models import Event, LifeStudy, Lifetime, Log, Total
from reliability.models.log import HOURS_IN_A_WEEK, OfElement

#: Only the latest are kept.
_MAX_TIMELINE_STOPS = 1500
_MAX_NAMED_STOPS = 100
#: Shared among the elements. A column of free text could otherwise give each row a failure mode of its own.
_MAX_LOGGED_MODES = 2000
_BEFORE_ANY_STOP = date(limits.FIRST_YEAR - 1, 1, 1)

_Row = TypeVar("_Row", bound=OfElement)
_StopsByElement = Mapping[int, list[Stop]]


@dataclass(frozen=True)
class _Scope:
    """A log, or the part of it that is about some elements."""

    log: Log
    element_ids: Collection[int] | None

    def rows(self, model: type[_Row]) -> QuerySet[_Row]:
        rows = model._default_manager.filter(system=self.log.system_id)
        return rows if self.element_ids is None else rows.filter(element__in=self.element_ids)

    def events(self) -> QuerySet[Event]:
        return self.rows(Event).filter(archived_at=None).order_by()


def _instant(log: Log) -> Period:
    """Stands in for a period of no length. The failures of that one moment still count."""
    failures = Event.objects.filter(system=log.system_id, archived_at=None, planned=False)
    if log.observed_from:
        failures = failures.filter(start__gte=start_of(log.observed_from))
    moment = failures.aggregate(first=Min("start"))["first"] or start_of(_BEFORE_ANY_STOP)
    return Period(moment, moment, Schedule.of([]), operating_share=1)


def _running_share(log: Log, period: Period) -> float:
    """The share of calendar time that the system is meant to run."""
    if period.schedule.hours:
        return period.schedule.hours * period.operating_share / period.hours
    return log.hours_per_week / HOURS_IN_A_WEEK


def _later_starts(scope: _Scope, period: Period) -> dict[int, float]:
    """When each element came into service, if that is within the period and it has no stop before."""
    first, last = period.span
    dates = scope.log.system.elements.exclude(in_service_since=None).values_list("pk", "in_service_since")
    starts = {element_id: to_epoch_hours(start_of(day)) for element_id, day in dates if day}
    starts = {element_id: start for element_id, start in starts.items() if first < start < last}
    if starts:
        for element_id, first_stop in scope.events().values_list("element").annotate(Min("start")):
            if to_epoch_hours(first_stop) < starts.get(element_id, first):
                starts.pop(element_id, None)
    return starts


def _sort_totals(scope: _Scope) -> tuple[list[Total], list[SetAsideTotals]]:
    """The totals that count, and those set aside because their element's dated failures may be the same ones."""
    with_failures = set(scope.events().filter(planned=False).values_list("element", flat=True).distinct())
    counted = []
    set_aside = defaultdict(list)
    for total in scope.rows(Total):
        if total.element_id in with_failures and not total.other_period:
            set_aside[total.element_id].append(total)
        else:
            counted.append(total)
    return counted, [
        SetAsideTotals(element_id, sum(total.failures for total in own), sum(total.hours for total in own))
        for element_id, own in set_aside.items()
    ]


def _excess_totals_hours(log: Log, period: Period) -> float:
    """The downtime of the whole system's totals if, for one unit of each element, it exceeds the scheduled time."""
    totals = Total.objects.filter(system=log.system_id, other_period=False)
    failures = Event.objects.filter(system=log.system_id, archived_at=None, planned=False)
    rows = totals.exclude(element__in=failures.values("element")).values_list("hours", "element__quantity")
    if period.hours and sum(hours / (quantity or 1) for hours, quantity in rows) > period.schedule.hours:
        return sum(hours for hours, __ in rows)
    return 0


def _element_tallies(
    scope: _Scope, period: Period, stops: _StopsByElement, measured: Mapping[int, Outage], totals: list[Total]
) -> dict[int, ElementTally]:
    lifetimes = list(scope.rows(Lifetime).values_list("element", "failure_mode", "hours", "failed", "count"))
    studies = list(scope.rows(LifeStudy).filter(repairs__gt=0))
    element_ids = {*stops, *(row[0] for row in lifetimes), *(row.element_id for row in (*totals, *studies))}
    quantities = dict(scope.log.system.elements.exclude(quantity=None).values_list("pk", "quantity"))
    starts = _later_starts(scope, period)

    tallies = {}
    for element_id in sorted(element_ids):
        own = stops.get(element_id, [])
        units = unit_count(quantities.get(element_id), own)
        record = Record.of(own, measured, period, units=units, start=starts.get(element_id))
        tallies[element_id] = ElementTally.of(record, measured)

    for total in totals:
        tallies[total.element_id].add_total(total)
    for element_id, mode_id, hours, failed, count in lifetimes:
        tallies[element_id].add_lifetime(mode_id, hours, failed, count)
    for study in studies:
        assert study.repairs
        tallies[study.element_id].set_typed_mttr(study.failure_mode_id, (study.repair_hours or 0) / study.repairs)
    return tallies


def _system_figures(record: Record, totals: list[Total], totals_fit: bool) -> Figures:
    tally = record.tally()
    for total in totals:
        tally.add_total(total)
    return tally.figures(record.time(sum(total.hours for total in totals if not total.other_period), totals_fit))


def _as_text(hours: float) -> str:
    return f"{from_epoch_hours(hours):%Y-%m-%d %H:%M}"


def _timeline(tallies: Mapping[int, ElementTally], period: Period) -> list[TimelineStop]:
    """A stop that began before the period is drawn at its start."""
    first = period.span[0]
    points = [
        (max(outage.began, first), element_id, outage.hours, outage.length_known)
        for element_id, tally in tallies.items()
        for outage in tally.record.outages
        if outage.is_counted or outage.hours
    ]
    return [
        TimelineStop(_as_text(start), round(hours, 2) if length_known else None, element_id)
        for start, element_id, hours, length_known in sorted(points)[-_MAX_TIMELINE_STOPS:]
    ]


def _latest(stops: Iterable[tuple[int, Stop]]) -> list[NamedStop]:
    ordered = sorted(stops, key=lambda pair: (pair[1].start, pair[1].row), reverse=True)
    return [NamedStop(stop.row, element_id, _as_text(stop.start)) for element_id, stop in ordered[:_MAX_NAMED_STOPS]]


def _findings(
    stops: _StopsByElement, record: Record, set_aside: list[SetAsideTotals], trend_shape: float | None
) -> Findings:
    still_open, unknown_length, planned_unknown = [], [], []
    for element_id, own in stops.items():
        still_open += [(element_id, stop) for stop in own if stop.is_open]
        unknown_length += [(element_id, stop) for stop in own if not stop.length_known and not stop.planned]
        planned_unknown += [(element_id, stop) for stop in own if not stop.length_known and stop.planned]
    return Findings(
        open_count=len(still_open),
        open_stops=_latest(still_open),
        unknown_length_count=len(unknown_length),
        unknown_length_stops=_latest(unknown_length),
        hours_carried_in=round(sum(outage.hours for outage in record.outages if not outage.is_counted), 6),
        totals_set_aside=set_aside,
        trend_shape=trend_shape,
        planned_unknown_count=len(planned_unknown),
        planned_unknown_stops=_latest(planned_unknown),
    )


def _with_stale_stops(findings: Findings, stops: _StopsByElement, tallies: Mapping[int, ElementTally]) -> Findings:
    named = [
        NamedStaleStop.of(element_id, stale)
        for element_id, own in stops.items()
        for stale in stale_stops(own, tallies[element_id].record.units)
    ]
    return replace(findings, stale_count=len(named), stale_stops=worst_first(named)[:MAX_NOTICES])


def _with_totals(findings: Findings, totals: list[Total], figures: Figures, excess_hours: float) -> Findings:
    """Totals may also be too long only beside the dated stops, or only where the units count as one system."""
    in_period = [total for total in totals if not total.other_period]
    hours = round(sum(total.hours for total in in_period), 6)
    has_no_time_left = bool(figures.observed_hours) and figures.operating_hours is None
    return replace(
        findings,
        undated_failures=sum(total.failures for total in in_period),
        undated_hours=hours,
        excess_totals_hours=max(excess_hours, hours) if hours and has_no_time_left else 0,
    )


def _failures_outside(scope: _Scope, period: Period, stops: Iterable[Stop]) -> int:
    first = period.span[0]
    inside = sum(1 for stop in stops if not stop.planned and (stop.start >= first or stop.end > first))
    return scope.events().filter(planned=False).count() - inside


def _in_plant_zone(period: Period) -> AnalysedPeriod:
    """To the nearest second."""
    start, end = period.span
    return AnalysedPeriod(from_epoch_hours(start), from_epoch_hours(end))


def _analyse(scope: _Scope, now: datetime | None, element_id: int | None = None) -> LogAnalysis:
    """The scope counts as one system, unless it is that one element, which keeps its units."""
    period = period_of(scope.log, now) or _instant(scope.log)
    stops = load_stops(scope.log, period, scope.element_ids)
    all_stops = list(chain.from_iterable(stops.values()))
    measured = measure_stops([stop for stop in all_stops if not stop.planned], period.schedule, period.span)
    totals, set_aside = _sort_totals(scope)
    excess_hours = _excess_totals_hours(scope.log, period)
    totals_fit = not excess_hours
    tallies = _element_tallies(scope, period, stops, measured, totals)
    running_share = _running_share(scope.log, period)
    most_logged_modes = _MAX_LOGGED_MODES // max(len(tallies), 1)
    elements = {pk: tally.figures(running_share, most_logged_modes, totals_fit) for pk, tally in tallies.items()}

    if element_id and element_id in tallies:
        record = tallies[element_id].record
        trend_shape = None  # its life data tests for one, and knows the ages of its units
        figures: Figures = elements[element_id]
    else:
        record = Record.of(all_stops, measured, period, is_system=True)
        trend_shape = record.trend_shape()
        figures = _system_figures(record, totals, totals_fit)

    findings = _with_stale_stops(_findings(stops, record, set_aside, trend_shape), stops, tallies)
    return LogAnalysis(
        period=_in_plant_zone(period) if period.hours else None,
        outside_period=_failures_outside(scope, period, all_stops),
        system=figures,
        elements=elements,
        months=record.months() if all_stops else [],
        timeline=_timeline(tallies, period),
        findings=_with_totals(findings, totals, figures, excess_hours),
    )


def analyse_log(log: Log, now: datetime | None = None) -> LogAnalysis:
    return _analyse(_Scope(log, element_ids=None), now)


@lru_cache(16)
def _analyse_part(log: Log, state: str, subset_id: int | None, element_id: int | None) -> LogAnalysis:
    """`state` is only a key for the cache. An open stop runs to the same moment as in the stored figures."""
    elements = log.system.elements.all()
    if subset_id is not None:
        elements = elements.filter(subset=subset_id)
    if element_id is not None:
        elements = elements.filter(pk=element_id)
    scope = _Scope(log, list(elements.values_list("pk", flat=True)))
    return _analyse(scope, None if log.stale else log.analysed_as_of, element_id)


def analysis_within(log: Log, subset_id: int | None = None, element_id: int | None = None) -> LogAnalysis | None:
    """The analysis of a subset or an element, over the system's period. With neither, the stored one of the whole.

    Its `system` holds the figures of that part. It is None until the log has been analysed.
    """
    if not log.analysis or (subset_id is None and element_id is None):
        return stored_analysis(log)
    return _analyse_part(log, log.state, subset_id, element_id)
