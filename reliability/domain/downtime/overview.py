"""A system's Pareto with the figures of its whole log, as the API gives them."""

from dataclasses import dataclass

from reliability.domain.downtime.figures import AnalysedPeriod, Figures, MonthFigures, stored_analysis
from reliability.domain.downtime.pareto import DowntimeItem
from reliability.maths.pareto import total_failures, total_hours
from reliability.models import Log


@dataclass(frozen=True)
class DowntimeOverview:
    pareto: list[DowntimeItem]
    #: The log has changed since it was analysed.
    stale: bool
    #: These four are None until the log has been analysed.
    system: Figures | None = None
    months: list[MonthFigures] | None = None
    period: AnalysedPeriod | None = None
    outside_period: int | None = None

    def to_json(self) -> dict[str, object]:
        return {
            "failures": total_failures(self.pareto),
            "downtime_hours": total_hours(self.pareto),
            "pareto": [item.to_json() for item in self.pareto],
            "system": self.system.to_json() if self.system else None,
            "months": None if self.months is None else [month.to_json() for month in self.months],
            "period": self.period.to_json() if self.period else None,
            "outside_period": self.outside_period,
            "stale": self.stale,
        }


def downtime_overview(log: Log, pareto: list[DowntimeItem]) -> DowntimeOverview:
    analysis = stored_analysis(log)
    if analysis is None:
        return DowntimeOverview(pareto, stale=log.stale)
    return DowntimeOverview(
        pareto,
        stale=log.stale,
        system=analysis.system,
        months=analysis.months,
        period=analysis.period,
        outside_period=analysis.outside_period,
    )
