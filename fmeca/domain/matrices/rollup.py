"""Criticality rolled up to elements and subsets."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import Count, Max, Sum

from fmeca.domain.scoring import ranking
from fmeca.methods.maths.criticality import item_criticality, ratios_sum_to_one
from fmeca.methods.presets import shown_rating
from fmeca.models import Element, Method, Subset, System


@dataclass(frozen=True)
class RollUp:
    """The figures of one subset or element."""

    part: Subset | Element
    #: How many failure modes it has, and how many of them are critical.
    modes: int
    critical: int
    #: Scores by the system's summed method. None if it has no such method, or nothing here is scored.
    highest: float | None
    total: float | None
    #: An element's Cr under MIL-STD-1629A, by severity class.
    item_criticality: dict[str, float] = field(default_factory=dict)
    #: The sum of an element's mode ratios α, where it is not 1.
    ratio_sum: float | None = None
    #: A subset's elements.
    elements: list["RollUp"] = field(default_factory=list)


class _Totals(NamedTuple):
    """The first figures of a `RollUp`, in its order."""

    modes: int = 0
    critical: int = 0
    highest: float | None = None
    total: float | None = None


def _totals_by(system: System, group: str) -> dict[int, _Totals]:
    """By the id of the part that the lookup `group` leads to from a failure mode."""
    method = system.summed_method
    score_field = f"score__{method.shown_field}" if method else "score__rpn"
    groups = ranking.active_modes(system).values_list(group)
    rows = groups.annotate(
        mode_count=Count("pk"),
        critical_count=Count("pk", filter=ranking.critical(system)),
        highest=Max(score_field),
        total=Sum(score_field),
    )

    totals = {}
    for part_id, mode_count, critical_count, highest, total in rows:
        if method and total is not None:
            totals[part_id] = _Totals(mode_count, critical_count, highest, round(total, 3))
        else:
            totals[part_id] = _Totals(mode_count, critical_count)
    return totals


class _MilMode(NamedTuple):
    """A failure mode's figures under MIL-STD-1629A."""

    #: α.
    ratio: float | None
    severity_class: float | None
    #: Cm.
    criticality: float | None


def _mil_modes_by_element(system: System) -> dict[int, list[_MilMode]]:
    if Method.MIL not in system.methods:
        return {}
    modes = ranking.active_modes(system)
    rows = modes.values_list("element", "mode_ratio", "score__ratings", "score__mode_criticality")
    by_element = defaultdict(list)
    for element_id, ratio, ratings, criticality in rows:
        severity_class = ratings.get("severity_class") if ratings else None
        by_element[element_id].append(_MilMode(ratio, severity_class, criticality))
    return by_element


def _item_criticality(modes: list[_MilMode]) -> dict[str, float]:
    """Cr = Σ Cm within each severity class, by the class's label."""
    by_class = item_criticality(
        (mode.severity_class, mode.criticality)
        for mode in modes
        if mode.severity_class is not None and mode.criticality is not None
    )
    return {str(shown_rating("severity_class", level)): value for level, value in by_class.items()}


def _wrong_ratio_sum(modes: list[_MilMode]) -> float | None:
    """Σ α, if any is given and they do not add up to 1."""
    ratios = [mode.ratio for mode in modes if mode.ratio is not None]
    if not ratios or ratios_sum_to_one(ratios):
        return None
    return round(sum(ratios), 6)


def roll_up(system: System) -> list[RollUp]:
    """Subsets with their elements, in the worksheet's order."""
    subset_totals = _totals_by(system, "element__subset")
    element_totals = _totals_by(system, "element")
    mil_modes_by_element = _mil_modes_by_element(system)

    elements_by_subset = defaultdict(list)
    for element in system.elements.filter(archived_at=None):
        mil_modes = mil_modes_by_element.get(element.pk, [])
        elements_by_subset[element.subset_id].append(
            RollUp(
                element,
                *element_totals.get(element.pk, _Totals()),
                item_criticality=_item_criticality(mil_modes),
                ratio_sum=_wrong_ratio_sum(mil_modes),
            )
        )
    return [
        RollUp(subset, *subset_totals.get(subset.pk, _Totals()), elements=elements_by_subset[subset.pk])
        for subset in system.subsets.filter(archived_at=None)
    ]
