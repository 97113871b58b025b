"""A system's Pareto with the figures of its log, as the API gives them."""

from dataclasses import dataclass

from reliability.domain.downtime.analysis import analysis_within
from reliability.domain.downtime.figures import Figures, LogAnalysis, stored_analysis
from reliability.domain.downtime.pareto import DowntimeItem, system_pareto
from reliability.domain.downtime.wording import months_note, notices_of
from reliability.maths.pareto import total_failures, total_hours
from reliability.models import Log

_ANALYSIS_KEYS = (
    "system",
    "figures",
    "months",
    "months_note",
    "timeline",
    "period",
    "outside_period",
    "open_stops",
    "unknown_length_stops",
    "totals_set_aside",
)


@dataclass(frozen=True)
class DowntimeOverview:
    pareto: list[DowntimeItem]
    #: The log has changed since it was analysed.
    stale: bool
    warnings: list[str]
    #: The whole system's figures, and the analysis within the filter. Both are None until the log has been analysed.
    system: Figures | None = None
    selected: LogAnalysis | None = None

    def _analysis_json(self) -> dict[str, object]:
        if self.system is None or self.selected is None:
            return dict.fromkeys(_ANALYSIS_KEYS)
        findings = self.selected.findings
        return {
            "system": self.system.to_json(),
            "figures": self.selected.system.to_json(),
            "months": [month.to_json() for month in self.selected.months],
            "months_note": months_note(self.selected),
            "timeline": [stop.to_json() for stop in self.selected.timeline],
            "period": self.selected.period.to_json() if self.selected.period else None,
            "outside_period": self.selected.outside_period,
            "open_stops": [stop.to_json() for stop in findings.open_stops],
            "unknown_length_stops": [stop.to_json() for stop in findings.unknown_length_stops],
            "totals_set_aside": [totals.to_json() for totals in findings.totals_set_aside],
        }

    def to_json(self) -> dict[str, object]:
        return {
            "failures": total_failures(self.pareto),
            "downtime_hours": total_hours(self.pareto),
            "pareto": [item.to_json() for item in self.pareto],
            **self._analysis_json(),
            "warnings": self.warnings,
            "stale": self.stale,
        }


def downtime_overview(log: Log, by: str, level: str, subset_id: int | None, element_id: int | None) -> DowntimeOverview:
    pareto = system_pareto(log, by, level, subset_id, element_id)
    whole = stored_analysis(log)
    selected = analysis_within(log, subset_id, element_id) if subset_id or element_id else whole
    if whole is None or selected is None:
        return DowntimeOverview(pareto, log.stale, warnings=[])
    warnings = [notice.text for notice in notices_of(log, selected)]
    return DowntimeOverview(pareto, log.stale, warnings, whole.system, selected)
