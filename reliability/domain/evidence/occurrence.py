"""What the log says about each occurrence rating. It suggests, and never changes one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from fmeca.domain.scoring import ranking
from fmeca.models import FailureMode, System
from reliability.domain.downtime.figures import ElementFigures, figures_by_element
from reliability.domain.downtime.pareto import DowntimeItem, system_pareto
from reliability.maths.bounds import mtbf_bounds
from reliability.models import Log
from reliability.models.log import HOURS_IN_A_WEEK

_DAY = 24
_WEEK = HOURS_IN_A_WEEK
_MONTH = 730
_YEAR = 8760
#: For each preset scale, the longest time between failures that reaches level 2, level 3, and so on, in calendar hours.
_LEVEL_LIMITS = {
    "1-10": (10 * _YEAR, 5 * _YEAR, 2 * _YEAR, _YEAR, 6 * _MONTH, 3 * _MONTH, _MONTH, _WEEK, _DAY),
    "1-5": (5 * _YEAR, _YEAR, _MONTH, _WEEK),
    "1-4": (_YEAR, _MONTH, _WEEK),
}


@dataclass(frozen=True)
class Evidence:
    mode: FailureMode
    failures: int
    hours: float
    #: Of one unit, in operating hours. The levels are for all the element's units together, in calendar time.
    mtbf: float | None
    units: int
    #: The element's failures that name no mode. Any of them may be this one's.
    unnamed: int
    #: The occurrence rating on the worksheet.
    rated: float | None
    #: The level that the log implies, and the lowest and highest that its 90% bounds allow.
    level: int | None = None
    lowest: int | None = None
    highest: int | None = None

    @property
    def contradicted(self) -> bool:
        """Whether the rating, rounded to a level, lies outside those that the log allows."""
        if not (self.rated and self.lowest and self.highest):
            return False
        return not self.lowest - 0.5 <= self.rated < self.highest + 0.5

    @property
    def allows_one_level(self) -> bool:
        return self.lowest == self.highest

    @property
    def has_only_unnamed_failures(self) -> bool:
        """Whether the log names no failure of this mode, but has failures of its element that name no mode.

        Then "0 failures" would mislead, since any of the element's may be this mode's.
        """
        return bool(self.unnamed) and not self.failures


def level_limits(system: System) -> tuple[int, ...] | None:
    """The limits between the levels of occurrence. None unless its scale is one of the presets that count time."""
    criterion = next((criterion for criterion in system.criteria_in_use() if criterion.key == "occurrence"), None)
    if criterion is None or criterion.custom_wording or criterion.preset not in _LEVEL_LIMITS:
        return None
    limits = _LEVEL_LIMITS[criterion.preset]
    has_preset_range = criterion.minimum == 1 and criterion.maximum == len(limits) + 1
    return limits if has_preset_range else None


def _occurrence_level(calendar_hours: float | None, limits: tuple[int, ...]) -> int:
    """The level of a mean calendar time between failures. None stands for a time without limit."""
    if calendar_hours is None:
        return 1
    limits_reached = [limit for limit in limits if calendar_hours <= limit]
    return 1 + len(limits_reached)


def _count_failures(mode: FailureMode, element: ElementFigures) -> Evidence:
    """The evidence without its levels. The element's list of times, if it has one, gives the failures."""
    figures = element.modes.get(mode.pk)
    if element.listed_failures is None:
        failures = figures.failures if figures else 0
        unnamed = element.unnamed
    else:
        failures = figures.listed_failures if figures and figures.listed_failures else 0
        unnamed = element.listed_failures - sum(other.listed_failures or 0 for other in element.modes.values())

    return Evidence(
        mode=mode,
        failures=failures,
        hours=figures.hours if figures else 0,
        mtbf=element.operating_hours / failures if element.operating_hours and failures else None,
        units=element.units,
        unnamed=unnamed,
        rated=mode.score.occurrence if hasattr(mode, "score") else None,
    )


def _with_levels(evidence: Evidence, calendar_hours: float, limits: tuple[int, ...]) -> Evidence:
    """The lowest level takes none of the unnamed failures to be this mode's, and the highest takes them all."""
    longest_gap = mtbf_bounds(calendar_hours, evidence.failures).high
    shortest_gap = mtbf_bounds(calendar_hours, evidence.failures + evidence.unnamed).low
    return replace(
        evidence,
        level=_occurrence_level(calendar_hours / evidence.failures, limits) if evidence.failures else None,
        lowest=_occurrence_level(longest_gap, limits),
        highest=_occurrence_level(shortest_gap, limits),
    )


def evidence_for(log: Log, modes: Iterable[FailureMode]) -> list[Evidence]:
    """What the log says of each failure mode's occurrence.

    Only for elements that are in the log: one that is absent may simply go by another name there.
    """
    elements = figures_by_element(log)
    limits = level_limits(log.system) if elements else None

    results = []
    for mode in modes:
        element = elements.get(mode.element_id)
        if element is None:
            continue
        evidence = _count_failures(mode, element)
        if limits and element.calendar_hours:
            evidence = _with_levels(evidence, element.calendar_hours, limits)
        results.append(evidence)
    return results


def all_evidence(log: Log) -> list[Evidence]:
    """The evidence on all the system's failure modes, those with contradicted ratings first."""
    if not log.analysis:
        return []
    modes = ranking.active_modes(log.system).select_related("score", "element").order_by("ref_order")
    return sorted(evidence_for(log, modes), key=lambda evidence: not evidence.contradicted)


def unanalysed_elements(log: Log) -> list[DowntimeItem]:
    """The class A elements that have no failure mode."""
    active = set(log.system.elements.filter(archived_at=None).values_list("pk", flat=True))
    with_modes = set(ranking.active_modes(log.system).values_list("element", flat=True))
    without_modes = active - with_modes
    return [item for item in system_pareto(log) if item.abc_class == "A" and item.id in without_modes]
