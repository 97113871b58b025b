"""The report's section on the maintenance plan and the RCM analyses."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from fmeca.domain.registry import Fact, Facts, NewId, ReportSection
from fmeca.domain.reports.sections import ids_of
from fmeca.models import FailureMode, System
from reliability.domain.plan.coverage import Uncovered, uncovered_modes
from reliability.domain.plan.exports import TaskRow, task_columns, task_rows
from reliability.domain.plan.programme import whole_plan
from reliability.domain.plan.workload import TradeWorkload, workload_by_trade
from reliability.domain.rcm.listing import active_analyses
from reliability.domain.rcm.questions import Step, steps_of
from reliability.maths.rcm import Category, Outcome
from reliability.models import RcmAnalysis, Task

#: A comparison of revisions leaves these columns of a task out.
_NOT_COMPARED = ("id", "round", "warnings")


@dataclass(frozen=True)
class AnalysisRow:
    #: The failure mode's id, reference and text.
    id: int
    ref: str
    failure_mode: str
    performance_standard: str
    category: Category | None
    category_name: str
    outcome: Outcome
    outcome_name: str
    #: The questions that have been answered.
    steps: list[Step]


@dataclass(frozen=True)
class MissingRow:
    """What one uncovered failure mode lacks."""

    ref: str
    sentences: list[str]


@dataclass(frozen=True)
class PlanReport:
    """Frozen revisions store it field by field, so its names, and those of its rows, must not change."""

    analyses: list[AnalysisRow]
    tasks: list[TaskRow]
    workload: list[TradeWorkload]
    #: The references of the critical modes that nothing covers.
    uncovered: list[str]
    missing: list[MissingRow]


def _analysis_row(analysis: RcmAnalysis) -> AnalysisRow:
    mode = analysis.failure_mode
    return AnalysisRow(
        id=mode.pk,
        ref=mode.ref,
        failure_mode=mode.failure_mode,
        performance_standard=analysis.performance_standard,
        category=analysis.category,
        category_name=analysis.category_name,
        outcome=analysis.outcome,
        outcome_name=analysis.outcome_name,
        steps=[step for step in steps_of(analysis) if step.answer is not None],
    )


def _missing_rows(uncovered: Uncovered) -> list[MissingRow]:
    return [
        MissingRow(uncovered.modes.refs[mode_id], [shortfall.text for shortfall in shortfalls])
        for mode_id, shortfalls in uncovered.shortfalls.items()
    ]


def plan_report(system: System) -> PlanReport | None:
    """The report's section on the maintenance plan. None if the system has neither a task nor an analysis."""
    planned_tasks = whole_plan(system)
    analyses = list(active_analyses(system).select_related("failure_mode").order_by("failure_mode__ref_order"))
    if not planned_tasks and not analyses:
        return None
    uncovered = uncovered_modes(system)
    return PlanReport(
        analyses=[_analysis_row(analysis) for analysis in analyses],
        tasks=task_rows(planned_tasks),
        workload=workload_by_trade(planned_tasks),
        uncovered=list(uncovered.modes.refs.values()),
        missing=_missing_rows(uncovered),
    )


def _facts(stored: dict[str, Any]) -> Facts:
    headings = {key: column.heading for key, column in task_columns().items() if key not in _NOT_COMPARED}
    facts: Facts = {}
    for task in stored["tasks"]:
        values = {heading: task.get(key) for key, heading in headings.items()}
        facts["task", task["id"]] = Fact(task["ref"], task["title"], values)
    for analysis in stored["analyses"]:
        values = {_("Category"): analysis["category"], _("Outcome"): analysis["outcome_name"]}
        facts["rcm", analysis["id"]] = Fact(analysis["ref"], _("RCM analysis"), values)
    return facts


def _renumber(stored: dict[str, Any], new_id: NewId) -> None:
    ids_of(FailureMode)(stored["analyses"], new_id)
    ids_of(Task)(stored["tasks"], new_id)


SECTION = ReportSection(
    key="maintenance_plan",
    template="reliability/reports/_plan.html",
    data=plan_report,
    facts=_facts,
    renumber=_renumber,
)
