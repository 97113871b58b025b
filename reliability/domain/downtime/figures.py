"""What the analysis of a log gives, and how it is stored in `Log.analysis` and read back.

It names elements and failure modes by id, so that renaming one does not make it stale.
"""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple, Self

from fmeca.models import Element
from reliability.maths.bounds import MtbfBounds
from reliability.models import Log


@dataclass(frozen=True)
class Figures:
    """Of a system, an element or a failure mode. Times are in hours, and None is a figure that the log cannot give."""

    #: The failures, downtime and cost of dated stops and of totals.
    failures: int
    hours: float
    cost: float
    #: The time that the MTBF rests on.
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

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        values = dict(stored)
        bounds = values.pop("mtbf_bounds")
        return cls(**values, mtbf_bounds=MtbfBounds(*bounds) if bounds else None)

    def to_json(self) -> dict[str, object]:
        return {
            "failures": self.failures,
            "hours": self.hours,
            "cost": self.cost,
            "operating_hours": self.operating_hours,
            "listed_failures": self.listed_failures,
            "mtbf": self.mtbf,
            "mtbf_bounds": list(self.mtbf_bounds) if self.mtbf_bounds else None,
            "mttr": self.mttr,
            "logistic": self.logistic,
            "mdt": self.mdt,
            "inherent_availability": self.inherent_availability,
            "operational_availability": self.operational_availability,
        }


@dataclass(frozen=True)
class ElementFigures(Figures):
    #: How many of its failures name no failure mode.
    unnamed: int
    #: By the failure mode's id.
    modes: dict[int, Figures]

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        values = dict(stored)
        unnamed = values.pop("unnamed")
        modes = {int(mode_id): Figures.from_json(figures) for mode_id, figures in values.pop("modes").items()}
        return cls.extending(Figures.from_json(values), unnamed, modes)

    @classmethod
    def extending(cls, figures: Figures, unnamed: int, modes: dict[int, Figures]) -> Self:
        return cls(**vars(figures), unnamed=unnamed, modes=modes)

    def to_json(self) -> dict[str, object]:
        """The figures without those of the failure modes, as the API and reports give them."""
        return super().to_json() | {"unnamed": self.unnamed}

    def to_stored_json(self) -> dict[str, object]:
        modes = {str(mode_id): figures.to_json() for mode_id, figures in self.modes.items()}
        return self.to_json() | {"modes": modes}


@dataclass(frozen=True)
class MonthFigures:
    #: Such as "2024-03".
    month: str
    failures: int
    hours: float
    mtbf: float | None
    mttr: float | None

    def to_json(self) -> dict[str, object]:
        return dict(vars(self))


class TimelineStop(NamedTuple):
    #: In the plant's time, such as "2024-03-01 08:00".
    start: str
    hours: float
    element_id: int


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
    #: How many failures start outside the observation period, and so are left out.
    outside_period: int
    system: Figures
    #: By the element's id.
    elements: dict[int, ElementFigures]
    months: list[MonthFigures]
    #: The latest stops, oldest first.
    timeline: list[TimelineStop]

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(
            period=AnalysedPeriod.from_json(stored["period"]) if stored["period"] else None,
            outside_period=stored["outside_period"],
            system=Figures.from_json(stored["system"]),
            elements=_elements_from_json(stored["elements"]),
            months=[MonthFigures(**month) for month in stored["months"]],
            timeline=[TimelineStop(*stop) for stop in stored["timeline"]],
        )

    def to_json(self) -> dict[str, object]:
        return {
            "period": self.period.to_json() if self.period else None,
            "outside_period": self.outside_period,
            "system": self.system.to_json(),
            "elements": {str(element_id): figures.to_stored_json() for element_id, figures in self.elements.items()},
            "months": [month.to_json() for month in self.months],
            "timeline": [list(stop) for stop in self.timeline],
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


def observed_days(log: Log, analysis: LogAnalysis | None) -> ObservedDays | None:
    """The first and last days observed: those that were set, or else those that the analysis took from the events."""
    if analysis is None or analysis.period is None:
        return None
    return ObservedDays(
        first=log.observed_from or analysis.period.start.date(),
        last=log.observed_to or analysis.period.end.date(),
    )
