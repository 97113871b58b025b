"""What the analysis of a log gives, and how it is stored in `Log.analysis` and read back.

It names elements and failure modes by id, so that renaming one does not make it stale. The fields that have a
default are missing from what the first release stored.
"""

from dataclasses import dataclass, field, fields
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple, Self

from fmeca.models import Element
from reliability.domain.stale_stops import NamedStaleStop
from reliability.maths.bounds import MtbfBounds
from reliability.models import Log


@dataclass(frozen=True, kw_only=True)
class Figures:
    """Of a system, an element or a failure mode. Times are in hours, and None is a figure that the log cannot give."""

    #: The failures, downtime and cost of dated stops and of totals. The downtime is in scheduled hours.
    failures: int
    hours: float
    cost: float
    #: The time that the MTBF rests on, summed over the units.
    operating_hours: float | None
    #: The failures in a list of times, if there is such a list. The MTBF then rests on it.
    listed_failures: int | None
    mtbf: float | None
    #: At 90% confidence.
    mtbf_bounds: MtbfBounds | None
    mttr: float | None
    #: The mean wait for people, parts and permits.
    logistic: float
    #: The mean down time.
    mdt: float | None
    inherent_availability: float | None
    operational_availability: float | None
    #: With several, the MTBF and the availabilities are those of one.
    units: int = 1
    #: The length of the time observed, and the hours of it that are left by shifts and closed dates.
    observed_hours: float | None = None
    scheduled_hours: float | None = None
    #: How long the downtime lasted round the clock.
    elapsed_hours: float | None = None
    #: The downtime of planned work, where there was no failure at the same time.
    planned_hours: float = 0
    #: How many of the failures are of unknown length.
    unknown_length: int = 0
    #: Totals that are for another period. Only the Pareto counts them.
    other_period_failures: int = 0
    other_period_hours: float = 0
    other_period_cost: float = 0

    @property
    def mut(self) -> float | None:
        """The mean up time. The MTBF counts only operating time, so the two are equal."""
        return self.mtbf

    @property
    def has_other_period(self) -> bool:
        return bool(self.other_period_failures or self.other_period_hours)

    @property
    def is_empty(self) -> bool:
        return not (self.failures or self.hours or self.planned_hours or self.has_other_period)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        values = dict(stored)
        values.pop("mut", None)
        bounds = values.pop("mtbf_bounds")
        return cls(**values, mtbf_bounds=MtbfBounds(*bounds) if bounds else None)

    def to_json(self) -> dict[str, object]:
        values = {name: getattr(self, name) for name in _FIGURE_NAMES}
        return values | {"mtbf_bounds": list(self.mtbf_bounds) if self.mtbf_bounds else None, "mut": self.mut}


_FIGURE_NAMES = [figure.name for figure in fields(Figures)]


@dataclass(frozen=True, kw_only=True)
class ElementFigures(Figures):
    #: How many of its failures name no failure mode of the worksheet.
    unnamed: int
    #: How many name none at all, in the totals of another period too.
    unexplained: int
    #: The calendar time over which its failures were counted.
    calendar_hours: float | None = None
    #: By the failure mode's id.
    modes: dict[int, Figures]
    #: By name, the failure modes that the log names and the worksheet does not have.
    logged_modes: dict[str, Figures]

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        values = {"unexplained": stored["unnamed"], **stored}
        values["modes"] = {int(mode_id): Figures.from_json(figures) for mode_id, figures in stored["modes"].items()}
        values["logged_modes"] = {name: Figures.from_json(figures) for name, figures in stored.get("logged_modes", [])}
        return super().from_json(values)

    def to_json(self) -> dict[str, object]:
        """The figures without those of the failure modes, as the API and reports give them."""
        return super().to_json() | {"unnamed": self.unnamed}

    def to_stored_json(self) -> dict[str, object]:
        return self.to_json() | {
            "unexplained": self.unexplained,
            "calendar_hours": self.calendar_hours,
            "modes": {str(mode_id): figures.to_json() for mode_id, figures in self.modes.items()},
            "logged_modes": [[name, figures.to_json()] for name, figures in self.logged_modes.items()],
        }


@dataclass(frozen=True)
class MonthFigures:
    #: Such as "2024-03".
    month: str
    failures: int
    hours: float
    mtbf: float | None
    mttr: float | None
    scheduled_hours: float | None = None
    planned_hours: float = 0
    operational_availability: float | None = None

    @classmethod
    def of(cls, month: str, figures: Figures) -> Self:
        availability = figures.operational_availability
        if figures.is_empty and figures.operating_hours:
            availability = 1
        return cls(
            month=month,
            failures=figures.failures,
            hours=figures.hours,
            mtbf=figures.mtbf,
            mttr=figures.mttr,
            scheduled_hours=figures.scheduled_hours,
            planned_hours=figures.planned_hours,
            operational_availability=availability,
        )

    def to_json(self) -> dict[str, object]:
        return dict(vars(self))


class TimelineStop(NamedTuple):
    #: In the plant's time, such as "2024-03-01 08:00".
    start: str
    #: None if its length is not known.
    hours: float | None
    element_id: int

    def to_json(self) -> dict[str, object]:
        return {"start": self.start, "hours": self.hours, "element": self.element_id}


class NamedStop(NamedTuple):
    event_id: int
    element_id: int
    #: As on the timeline.
    start: str

    def to_json(self) -> dict[str, object]:
        return {"id": self.event_id, "element": self.element_id, "start": self.start}


class SetAsideTotals(NamedTuple):
    element_id: int
    failures: int
    hours: float

    def to_json(self) -> dict[str, object]:
        return {"element": self.element_id, "failures": self.failures, "hours": self.hours}


@dataclass(frozen=True)
class Findings:
    """What the figures leave out, or take on trust. The lists of stops hold only the latest."""

    open_count: int = 0
    open_stops: list[NamedStop] = field(default_factory=list)
    unknown_length_count: int = 0
    unknown_length_stops: list[NamedStop] = field(default_factory=list)
    #: The downtime of stops that began before the period.
    hours_carried_in: float = 0
    #: The totals of the elements that also have dated failures.
    totals_set_aside: list[SetAsideTotals] = field(default_factory=list)
    #: The Crow-AMSAA shape of a system's or a subset's failures, if they have a trend.
    trend_shape: float | None = None
    #: Planned work of unknown length.
    planned_unknown_count: int = 0
    planned_unknown_stops: list[NamedStop] = field(default_factory=list)
    #: The totals that the figures count, and that the months cannot.
    undated_failures: int = 0
    undated_hours: float = 0
    #: The downtime of the system's totals, if it does not fit in the period. Otherwise 0.
    excess_totals_hours: float = 0
    #: Open stops after which their unit failed again. Those with the most such failures are kept.
    stale_count: int = 0
    stale_stops: list[NamedStaleStop] = field(default_factory=list)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(
            open_count=stored["open_count"],
            open_stops=[NamedStop(*stop) for stop in stored["open_stops"]],
            unknown_length_count=stored["unknown_length_count"],
            unknown_length_stops=[NamedStop(*stop) for stop in stored["unknown_length_stops"]],
            hours_carried_in=stored["hours_carried_in"],
            totals_set_aside=[SetAsideTotals(*totals) for totals in stored["totals_set_aside"]],
            trend_shape=stored["trend_shape"],
            planned_unknown_count=stored.get("planned_unknown_count", 0),
            planned_unknown_stops=[NamedStop(*stop) for stop in stored.get("planned_unknown_stops", [])],
            undated_failures=stored.get("undated_failures", 0),
            undated_hours=stored.get("undated_hours", 0),
            excess_totals_hours=stored.get("excess_totals_hours", 0),
            stale_count=stored.get("stale_count", 0),
            stale_stops=[NamedStaleStop(*stop) for stop in stored.get("stale_stops", [])],
        )

    def to_json(self) -> dict[str, object]:
        return vars(self) | {
            "open_stops": [list(stop) for stop in self.open_stops],
            "unknown_length_stops": [list(stop) for stop in self.unknown_length_stops],
            "planned_unknown_stops": [list(stop) for stop in self.planned_unknown_stops],
            "stale_stops": [list(stop) for stop in self.stale_stops],
            "totals_set_aside": [list(totals) for totals in self.totals_set_aside],
        }


@dataclass(frozen=True)
class AnalysedPeriod:
    """The observation period as it was when the log was analysed, in the plant's time."""

    start: datetime
    end: datetime

    @classmethod
    def from_json(cls, stored: list[str]) -> Self:
        start, end = stored
        return cls(datetime.fromisoformat(start), datetime.fromisoformat(end))

    def to_json(self) -> list[str]:
        return [self.start.isoformat(), self.end.isoformat()]


@dataclass(frozen=True)
class LogAnalysis:
    period: AnalysedPeriod | None
    #: How many failures lie wholly outside the observation period, and so are left out.
    outside_period: int
    system: Figures
    #: By the element's id.
    elements: dict[int, ElementFigures]
    months: list[MonthFigures]
    #: The latest stops, oldest first.
    timeline: list[TimelineStop]
    findings: Findings

    @property
    def with_other_period(self) -> list[int]:
        """The ids of the elements that have totals for another period."""
        return [element_id for element_id, figures in self.elements.items() if figures.has_other_period]

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(
            period=AnalysedPeriod.from_json(stored["period"]) if stored["period"] else None,
            outside_period=stored["outside_period"],
            system=Figures.from_json(stored["system"]),
            elements=_elements_from_json(stored["elements"]),
            months=[MonthFigures(**month) for month in stored["months"]],
            timeline=[TimelineStop(*stop) for stop in stored["timeline"]],
            findings=Findings.from_json(stored["findings"]) if "findings" in stored else Findings(),
        )

    def to_json(self) -> dict[str, object]:
        return {
            "period": self.period.to_json() if self.period else None,
            "outside_period": self.outside_period,
            "system": self.system.to_json(),
            "elements": {str(element_id): figures.to_stored_json() for element_id, figures in self.elements.items()},
            "months": [month.to_json() for month in self.months],
            "timeline": [list(stop) for stop in self.timeline],
            "findings": self.findings.to_json(),
        }


class ObservedDays(NamedTuple):
    first: date
    last: date


def _elements_from_json(stored: dict[str, Any]) -> dict[int, ElementFigures]:
    return {int(element_id): ElementFigures.from_json(figures) for element_id, figures in stored.items()}


def stored_analysis(log: Log) -> LogAnalysis | None:
    """The log's stored analysis, or None until it has been analysed."""
    return LogAnalysis.from_json(log.analysis) if log.analysis else None


def figures_by_element(log: Log) -> dict[int, ElementFigures]:
    """The `elements` of the stored analysis, without the cost of reading the rest."""
    return _elements_from_json(log.analysis.get("elements", {}))


def figures_of(log: Log, element_id: int, mode_id: int | None = None) -> Figures | None:
    """The stored figures of an element, or of one of its failure modes. None if the log has nothing on it."""
    stored = log.analysis.get("elements", {}).get(str(element_id))
    if stored is None:
        return None
    figures = ElementFigures.from_json(stored)
    return figures.modes.get(mode_id) if mode_id else figures


def elements_of(log: Log) -> list[tuple[Element, ElementFigures]]:
    """Each element that the stored analysis covers, with its figures."""
    figures = figures_by_element(log)
    if not figures:
        return []
    elements = log.system.elements.select_related("subset")
    return [(element, figures[element.pk]) for element in elements if element.pk in figures]


def observed_days(analysis: LogAnalysis) -> ObservedDays | None:
    """The first and last days of the period that was analysed. It stops short of the days that have yet to pass."""
    if analysis.period is None:
        return None
    return ObservedDays(first=analysis.period.start.date(), last=(analysis.period.end - timedelta(seconds=1)).date())
