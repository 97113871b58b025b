"""What the log says about each occurrence rating. It suggests, and never changes one."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from fmeca.domain.scoring import ranking
from fmeca.models import FailureMode, System
from reliability.domain.downtime.figures import system_pareto
from reliability.maths.bounds import mtbf_bounds
from reliability.models import Log

_YEAR, _MONTH, _WEEK = 8760, 730, 168
#: By preset: the calendar hours between failures up to which each level from 2 holds.
_LEVELS = {
    "1-10": (10 * _YEAR, 5 * _YEAR, 2 * _YEAR, _YEAR, 6 * _MONTH, 3 * _MONTH, _MONTH, _WEEK, 24),
    "1-5": (5 * _YEAR, _YEAR, _MONTH, _WEEK),
    "1-4": (_YEAR, _MONTH, _WEEK),
}


@dataclass(frozen=True)
class Evidence:
    mode: FailureMode
    failures: int
    hours: float
    mtbf: float | None
    #: The element's failures that name no mode. Any of them may be this one's.
    unnamed: int
    rated: float | None
    #: The level that the log implies, and the lowest and highest that its 90% bounds allow.
    level: int | None = None
    lowest: int | None = None
    highest: int | None = None

    @property
    def contradicted(self) -> bool:
        return bool(
            self.rated and self.lowest and self.highest and not self.lowest - 0.5 <= self.rated < self.highest + 0.5
        )


def level_limits(system: System) -> tuple[int, ...] | None:
    """None where the occurrence scale is not one of the presets that count time."""
    criterion = next((c for c in system.criteria_in_use() if c.key == "occurrence"), None)
    limits = _LEVELS.get(criterion.preset) if criterion and not criterion.custom_wording else None
    return limits if criterion and limits and (criterion.minimum, criterion.maximum) == (1, len(limits) + 1) else None


def evidence_for(log: Log, modes: Iterable[FailureMode]) -> list[Evidence]:
    """Only for elements that are in the log: one that is absent may simply go by another name there."""
    stored, found = log.analysis.get("elements", {}), []
    limits = level_limits(log.system) if stored else None

    def level(operating: float | None) -> int:
        return 1 + sum(operating is not None and operating * 168 / log.hours_per_week <= top for top in limits or ())

    for mode in modes:
        if not (element := stored.get(str(mode.element_id))):
            continue
        own: dict[str, Any] = element["modes"].get(str(mode.pk), {"failures": 0, "hours": 0, "mtbf": None})
        count, unnamed, time = own["failures"], element["unnamed"], element["operating_hours"]
        if element["listed_failures"] is not None:
            count = own.get("listed_failures") or 0
            unnamed = element["listed_failures"] - sum(m["listed_failures"] or 0 for m in element["modes"].values())
        levels = []
        if limits and time:
            longest, shortest = mtbf_bounds(time, count)[1], mtbf_bounds(time, count + unnamed)[0]
            levels = [level(time / count) if count else None, level(longest), level(shortest)]
        rated = mode.score.occurrence if hasattr(mode, "score") else None
        found.append(
            Evidence(mode, count, own["hours"], time / count if time and count else None, unnamed, rated, *levels)
        )
    return found


def all_evidence(log: Log) -> list[Evidence]:
    """Contradicted ratings first."""
    modes = ranking.active_modes(log.system).select_related("score", "element").order_by("ref_order")
    return sorted(evidence_for(log, modes if log.analysis else []), key=lambda item: not item.contradicted)


def unanalysed(log: Log) -> list[dict[str, Any]]:
    """The class A elements that have no failure mode."""
    bare = set(log.system.elements.filter(archived_at=None).values_list("pk", flat=True))
    bare -= set(ranking.active_modes(log.system).values_list("element", flat=True))
    return [item for item in system_pareto(log) if item["class"] == "A" and item["id"] in bare]
