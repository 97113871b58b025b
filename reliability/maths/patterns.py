"""How the chance of failure changes with age, as a Weibull shape shows it."""

from enum import StrEnum

from reliability.maths.bounds import Bounds


class FailurePattern(StrEnum):
    EARLY = "early"
    RANDOM = "random"
    WEAR_OUT = "wear_out"


def failure_pattern(beta: float, bounds: Bounds | None) -> FailurePattern:
    """Wear-out if β > 1, and early failures if β < 1. Where β has bounds, both must be on that side of 1."""
    bounds = bounds or Bounds(beta, beta)
    if bounds.low > 1:
        return FailurePattern.WEAR_OUT
    if bounds.high < 1:
        return FailurePattern.EARLY
    return FailurePattern.RANDOM
