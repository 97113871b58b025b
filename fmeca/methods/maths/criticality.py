"""The criticality methods other than RPN, FRPN and Action Priority."""

import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TypeVar

N = TypeVar("N", float, Decimal)

CRITICALITY_NUMBER = ("severity_number", "probability_number")
CRITICALITY_FACTOR = ("frequency_factor", "protection_factor", "downtime_factor", "scrap_factor", "safety_factor")
#: Held so that higher is worse, like every rating: class I is 4, and level A is 5.
MIL_RATINGS = ("severity_class", "probability_level")
#: β, α, λp and t. They are measured quantities, not ratings.
MIL_FIGURES = ("effect_probability", "mode_ratio", "failure_rate", "operating_hours")


def critical_index(modes: Iterable[Sequence[N]]) -> N | None:
    """CFMI = min(max S, max O, max D), over a set of modes."""
    return min((max(column) for column in zip(*modes, strict=True)), default=None)


def risk_priority_code(ratings: Sequence[N], index: N) -> int:
    """How many of a mode's three ratings reach the CFMI."""
    return sum(rating >= index for rating in ratings)


def probability_number(probability: float) -> int:
    return 1 + sum(probability > limit for limit in (1e-5, 1e-4, 1e-2))


def criticality_factor(ratings: Mapping[str, Decimal]) -> Decimal:
    """CF = frequency × (downtime + scrap + safety) × protection."""
    consequences = ratings["downtime_factor"] + ratings["scrap_factor"] + ratings["safety_factor"]
    return ratings["frequency_factor"] * consequences * ratings["protection_factor"]


def mode_criticality(figures: Mapping[str, Decimal]) -> float:
    """MIL-STD-1629A, task 102: Cm = β·α·λp·t."""
    return float(math.prod(figures[name] for name in MIL_FIGURES))


def probability_level(mode_ratio: Decimal) -> int:
    """From 5 for level A to 1 for E, by the mode's share of its item's failure probability."""
    return 1 + sum(mode_ratio > Decimal(limit) for limit in ("0.001", "0.01", "0.10", "0.20"))


def mil_order(severity_class: Decimal, cm: float | None, level: Decimal | int | None) -> float | None:
    """One number that sorts by class, then by Cm. Within a class, modes with only a level follow those with a Cm."""
    if cm:
        return round(1000 * float(severity_class) + 500 + math.log10(cm), 9)
    if cm is None and level is None:
        return None
    return 1000 * float(severity_class) + (0 if cm == 0 else float(level or 0))


def item_criticality(modes: Iterable[tuple[float, float]]) -> dict[float, float]:
    """Cr of one element, from each mode's class and Cm. It is summed within a class, never across classes."""
    by_class: dict[float, list[float]] = {}
    for severity_class, cm in modes:
        by_class.setdefault(severity_class, []).append(cm)
    return {key: float(f"{math.fsum(values):.12g}") for key, values in sorted(by_class.items(), reverse=True)}


def ratios_sum_to_one(ratios: Iterable[float]) -> bool:
    """Thirds typed as 0.33 pass."""
    return abs(math.fsum(ratios) - 1) <= 0.0101
