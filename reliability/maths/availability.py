"""Maintainability and availability."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.distributions import Floats


def maintainability(times: ArrayLike, mttr: float) -> Floats:
    """The share of repairs that are done within each time: M(t) = 1 − exp(−t / MTTR)."""
    return np.asarray(-np.expm1(-np.asarray(times) / mttr))


@dataclass(frozen=True)
class Availability:
    mtbf: float
    mttr: float
    #: The mean wait for people, parts and permits.
    logistic: float = 0

    @property
    def inherent(self) -> float:
        """MTBF / (MTBF + MTTR)"""
        return self.mtbf / (self.mtbf + self.mttr)

    @property
    def operational(self) -> float:
        """MTBF / (MTBF + MTTR + logistic delay)"""
        return self.mtbf / (self.mtbf + self.mttr + self.logistic)

    def at(self, times: ArrayLike) -> Floats:
        """The chance that it runs at each time, given that it ran at time 0.

        A(t) = A + (1 − A) exp(−(λ + μ) t), where A is the inherent availability, λ = 1 / MTBF and μ = 1 / MTTR
        """
        decay: Floats = np.exp(-(1 / self.mtbf + 1 / self.mttr) * np.asarray(times))
        return self.inherent + (1 - self.inherent) * decay
