"""Maintainability and availability."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.distributions import Floats


def maintainability(times: ArrayLike, mttr: float) -> Floats:
    return np.asarray(-np.expm1(-np.asarray(times) / mttr))


@dataclass(frozen=True)
class Availability:
    mtbf: float
    mttr: float
    #: The mean wait for people, parts and permits.
    logistic: float = 0

    @property
    def inherent(self) -> float:
        return self.mtbf / (self.mtbf + self.mttr)

    @property
    def operational(self) -> float:
        return self.mtbf / (self.mtbf + self.mttr + self.logistic)

    def at(self, times: ArrayLike) -> Floats:
        fading: Floats = np.exp(-(1 / self.mtbf + 1 / self.mttr) * np.asarray(times))
        return self.inherent + (1 - self.inherent) * fading
