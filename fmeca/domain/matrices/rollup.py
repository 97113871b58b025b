"""Criticality rolled up to elements and subsets."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, Max, Sum

from fmeca.domain.scoring import ranking
from fmeca.methods.maths.criticality import item_criticality, ratios_sum_to_one
from fmeca.methods.presets import shown_rating
from fmeca.models import Element, Method, Subset, System


@dataclass
class Rolled:
    part: Subset | Element
    modes: int
    critical: int
    #: Of the system's summed method. None if it has none, or nothing here is scored.
    highest: float | None
    total: float | None
    #: MIL-STD-1629A's Cr, by severity class.
    item_criticality: dict[Any, float] = field(default_factory=dict)
    #: The sum of the mode ratios α, where it is not 1.
    ratio_sum: float | None = None
    elements: list["Rolled"] = field(default_factory=list)


def roll_up(system: System) -> list[Rolled]:
    """Subsets with their elements, in the worksheet's order."""
    modes, method = ranking.active_modes(system), system.summed_method
    shown = f"score__{method.shown if method else 'rpn'}"

    def figures(group: str) -> dict[int, tuple[Any, ...]]:
        counted = modes.values_list(group).annotate(
            Count("pk"), Max(shown), Sum(shown), critical=Count("pk", filter=ranking.critical(system))
        )
        return {
            pk: (
                count,
                critical,
                highest if method else None,
                round(total, 3) if method and total is not None else None,
            )
            for pk, count, highest, total, critical in counted.values_list(
                group, "pk__count", f"{shown}__max", f"{shown}__sum", "critical"
            )
        }

    by_subset, by_element, empty = figures("element__subset"), figures("element"), (0, 0, None, None)
    subsets = {s.pk: Rolled(s, *by_subset.get(s.pk, empty)) for s in system.subsets.filter(archived_at=None)}
    elements = {e.pk: Rolled(e, *by_element.get(e.pk, empty)) for e in system.elements.filter(archived_at=None)}
    for rolled in elements.values():
        subsets[rolled.part.subset_id].elements.append(rolled)  # type: ignore[union-attr]
    if Method.MIL in system.methods:
        own: dict[int, list[Any]] = defaultdict(list)
        for element, *values in modes.values_list("element", "mode_ratio", "score__ratings", "score__mode_criticality"):
            own[element].append(values)
        for pk, rows in own.items():
            pairs = [(r["severity_class"], cm) for __, r, cm in rows if cm is not None and "severity_class" in r]
            elements[pk].item_criticality = {
                shown_rating("severity_class", k): v for k, v in item_criticality(pairs).items()
            }
            if (ratios := [ratio for ratio, *__ in rows if ratio is not None]) and not ratios_sum_to_one(ratios):
                elements[pk].ratio_sum = round(sum(ratios), 6)
    return list(subsets.values())
