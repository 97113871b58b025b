"""The log's section of the report."""

from dataclasses import asdict, dataclass

from fmeca.domain.registry import ReportSection
from fmeca.models import System
from reliability.domain.downtime.analysis import analyse_log
from reliability.domain.downtime.figures import (
    ElementFigures,
    Figures,
    MonthFigures,
    ObservedDays,
    observed_days,
    stored_analysis,
)
from reliability.domain.downtime.pareto import DowntimeItem, system_pareto
from reliability.domain.downtime.wording import basis_of, months_note, notices_of
from reliability.domain.evidence.occurrence import all_evidence
from reliability.domain.reports.life import ElementFit, life_fits
from reliability.models import LifeStudy, Log


@dataclass(frozen=True)
class ContradictedRating:
    ref: str
    failure_mode: str
    rated: float | None
    #: The occurrence levels that the log allows.
    lowest: int | None
    highest: int | None


@dataclass(frozen=True)
class DowntimeReport:
    system: Figures
    #: The time that the figures rest on, and what they leave out.
    basis: str
    warnings: list[str]
    pareto: list[DowntimeItem]
    life: list[ElementFit]
    #: By the element's id. Only the workbook uses them.
    elements: dict[int, ElementFigures]
    contradicted: list[ContradictedRating]
    #: Only the workbook uses these too.
    days: ObservedDays | None
    months: list[MonthFigures]
    months_note: str

    def to_json(self) -> dict[str, object]:
        return {
            "system": self.system.to_json(),
            "basis": self.basis,
            "warnings": self.warnings,
            "pareto": [item.to_json() for item in self.pareto],
            "life": [fit.to_json() for fit in self.life],
            "contradicted": [asdict(rating) for rating in self.contradicted],
        }


def _contradicted_ratings(log: Log) -> list[ContradictedRating]:
    return [
        ContradictedRating(
            ref=evidence.mode.ref,
            failure_mode=evidence.mode.failure_mode,
            rated=evidence.rated,
            lowest=evidence.lowest,
            highest=evidence.highest,
        )
        for evidence in all_evidence(log)
        if evidence.contradicted
    ]


def downtime_report(system: System) -> DowntimeReport | None:
    """The report's section on downtime. None if the system has neither a log nor a life study."""
    log = Log.of(system)
    if log.stale or log.analysed_as_of:
        # A report neither waits for a late worker nor shows old figures. This analysis is not saved.
        log.analysis = analyse_log(log).to_json()

    analysis = stored_analysis(log)
    has_elements = analysis is not None and bool(analysis.elements)
    if not has_elements and not LifeStudy.objects.filter(system=system).exists():
        return None
    assert analysis, "Saving a life study asks for an analysis."
    return DowntimeReport(
        system=analysis.system,
        basis=basis_of(log, analysis),
        warnings=[notice.text for notice in notices_of(log, analysis)],
        pareto=system_pareto(log),
        life=life_fits(log),
        elements=analysis.elements,
        contradicted=_contradicted_ratings(log),
        days=observed_days(analysis),
        months=analysis.months,
        months_note=months_note(analysis),
    )


SECTION = ReportSection("reliability", "reliability/reports/_downtime.html", downtime_report)
