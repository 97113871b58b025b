"""A system's whole maintenance plan, as its page and the API give it."""

from dataclasses import asdict, dataclass

from fmeca.models import System
from reliability.domain.plan.coverage import Uncovered, uncovered_modes
from reliability.domain.plan.programme import Round, rounds_of, whole_plan
from reliability.domain.plan.safety_cover import CoveredMode, covered_modes
from reliability.domain.plan.workload import TradeWorkload, YearAhead, workload_by_trade, year_ahead


@dataclass(frozen=True)
class PlanOverview:
    rounds: list[Round]
    workload: list[TradeWorkload]
    #: How many tasks give no duration, and so are missing from the workload.
    untimed_tasks: int
    calendar: YearAhead
    uncovered: Uncovered
    safety_cover: list[CoveredMode]

    def to_json(self) -> dict[str, object]:
        return {
            "rounds": [maintenance_round.to_json() for maintenance_round in self.rounds],
            "workload": [asdict(trade) for trade in self.workload],
            "calendar": self.calendar.to_json(),
            "uncovered": list(self.uncovered.modes.refs),
            "missing": self._missing(),
            "safety_cover": [covered.to_json() for covered in self.safety_cover],
            "warnings": self._warnings(),
        }

    def _missing(self) -> list[dict[str, object]]:
        return [
            {"failure_mode": mode_id, "text": shortfall.text, "url": shortfall.url}
            for mode_id, shortfalls in self.uncovered.shortfalls.items()
            for shortfall in shortfalls
        ]

    def _warnings(self) -> list[dict[str, object]]:
        planned_tasks = [planned for maintenance_round in self.rounds for planned in maintenance_round.items]
        return [{"task": planned.task.pk, "text": text} for planned in planned_tasks for text in planned.warnings]


def plan_overview(system: System) -> PlanOverview:
    planned_tasks = whole_plan(system)
    rounds = rounds_of(planned_tasks)
    return PlanOverview(
        rounds=rounds,
        workload=workload_by_trade(planned_tasks),
        untimed_tasks=len([planned for planned in planned_tasks if planned.task.duration is None]),
        calendar=year_ahead(rounds),
        uncovered=uncovered_modes(system),
        safety_cover=covered_modes(system, planned_tasks),
    )
