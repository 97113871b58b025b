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

#: The highest probability of the probability numbers 1, 2 and 3.
_PROBABILITY_NUMBER_LIMITS = (1e-5, 1e-4, 1e-2)
#: The highest mode ratio of the probability levels E, D, C and B.
_PROBABILITY_LEVEL_LIMITS = (Decimal("0.001"), Decimal("0.01"), Decimal("0.10"), Decimal("0.20"))
#: In `mil_order`, each severity class has a range this wide, and a Cm of 1 lies in the middle of it.
_CLASS_WIDTH = 1000
#: Thirds typed as 0.33 add up to 0.99.
_RATIO_SUM_TOLERANCE = 0.0101


def critical_index(modes: Iterable[Sequence[N]]) -> N | None:
    """CFMI = min(max S, max O, max D), over a set of modes."""
    return min((max(column) for column in zip(*modes, strict=True)), default=None)


def risk_priority_code(ratings: Sequence[N], index: N) -> int:
    """How many of a mode's three ratings reach the CFMI."""
    return sum(rating >= index for rating in ratings)


def probability_number(probability: float) -> int:
    """1 for a probability of up to 10⁻⁵, 2 up to 10⁻⁴, 3 up to 10⁻², and 4 above that."""
    return 1 + sum(probability > limit for limit in _PROBABILITY_NUMBER_LIMITS)


def criticality_factor(ratings: Mapping[str, Decimal]) -> Decimal:
    """CF = frequency × (downtime + scrap + safety) × protection."""
    consequences = ratings["downtime_factor"] + ratings["scrap_factor"] + ratings["safety_factor"]
    return ratings["frequency_factor"] * consequences * ratings["protection_factor"]


def mode_criticality(figures: Mapping[str, Decimal]) -> float:
    """MIL-STD-1629A, task 102: Cm = β·α·λp·t."""
    return float(math.prod(figures[name] for name in MIL_FIGURES))


def probability_level(mode_ratio: Decimal) -> int:
    """The level of a mode that has the share α of its item's failure probability.

    1 (E) for α up to 0.001, 2 (D) up to 0.01, 3 (C) up to 0.10, 4 (B) up to 0.20, and 5 (A) above that.
    """
    return 1 + sum(mode_ratio > limit for limit in _PROBABILITY_LEVEL_LIMITS)


def mil_order(severity_class: Decimal, cm: float | None, level: Decimal | int | None) -> float | None:
    """One number that sorts by class, then by Cm. Within a class, modes with only a level follow those with a Cm.

    With a Cm above 0:   1000 × class + 500 + log₁₀ Cm
    With a level alone:  1000 × class + level
    With a Cm of 0:      1000 × class
    """
    class_start = _CLASS_WIDTH * float(severity_class)
    if cm is None:
        return None if level is None else class_start + float(level)
    if cm == 0:
        return class_start
    return round(class_start + _CLASS_WIDTH / 2 + math.log10(cm), 9)


def item_criticality(modes: Iterable[tuple[float, float]]) -> dict[float, float]:
    """Cr = Σ Cm for each severity class of one element, the worst class first. Each mode gives its class and its Cm.

    Cm is never summed across classes.
    """
    by_class: dict[float, list[float]] = {}
    for severity_class, cm in modes:
        by_class.setdefault(severity_class, []).append(cm)

    totals = {}
    for severity_class in sorted(by_class, reverse=True):
        total = math.fsum(by_class[severity_class])
        # Twelve significant digits leave out the noise of floating point.
        totals[severity_class] = float(f"{total:.12g}")
    return totals


def ratios_sum_to_one(ratios: Iterable[float]) -> bool:
    """Whether Σ α = 1, to within a hundredth."""
    return abs(math.fsum(ratios) - 1) <= _RATIO_SUM_TOLERANCE
