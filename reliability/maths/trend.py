"""Whether failures come more or less often as time goes by."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from reliability.maths.distributions import Floats
from reliability.maths.samples import Sample

_SIGNIFICANCE = 0.05
#: The test needs this many failures in all, and this many strictly inside the record.
_MIN_FAILURES = 4
_MIN_INNER_FAILURES = 3


class Direction(StrEnum):
    NONE = "none"
    WORSENING = "worsening"
    IMPROVING = "improving"


@dataclass(frozen=True)
class Trend:
    #: Laplace's statistic. Above 0, failures are coming faster.
    laplace: float
    #: The chance of a statistic so far from 0 if there were no trend.
    p: float
    #: The Crow-AMSAA shape. Above 1, failures are coming faster.
    shape: float

    @property
    def direction(self) -> Direction:
        if self.p >= _SIGNIFICANCE:
            return Direction.NONE
        if self.laplace > 0:
            return Direction.WORSENING
        return Direction.IMPROVING

    def to_json(self) -> dict[str, object]:
        return {"laplace": self.laplace, "p": self.p, "shape": self.shape, "direction": self.direction.value}


def find_trend(sample: Sample) -> Trend | None:
    """The rows must be the intervals of one machine, in their order. None where there are too few failures.

    For n failures at times tᵢ inside a record of length T:

        Laplace's U = (mean(tᵢ / T) − 1/2)·√(12n), with p = 2·Φ(−|U|)
        Crow-AMSAA shape = n / Σ ln(T / tᵢ)

    If the record ends on a failure, that one is not among the tᵢ, but adds 1 to the shape's numerator.
    """
    clock: Floats = np.cumsum(sample.times)
    if sample.failures < _MIN_FAILURES or clock[-1] <= 0:
        return None

    is_inner_failure = (sample.failed[:-1] > 0) & (clock[:-1] > 0)
    fractions = clock[:-1][is_inner_failure] / clock[-1]
    if len(fractions) < _MIN_INNER_FAILURES or fractions.min() >= 1:
        return None

    laplace = float((fractions.mean() - 0.5) * math.sqrt(12 * len(fractions)))
    failures = len(fractions) + 1 if sample.failed[-1] else len(fractions)
    return Trend(
        laplace=laplace,
        p=math.erfc(abs(laplace) / math.sqrt(2)),
        shape=failures / -float(np.log(fractions).sum()),
    )
