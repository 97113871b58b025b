"""Whether failures come more or less often as time goes by."""

import math
from dataclasses import dataclass

import numpy as np

from reliability.maths.distributions import Floats
from reliability.maths.samples import Sample


@dataclass(frozen=True)
class Trend:
    laplace: float
    p: float
    #: Crow-AMSAA's: above 1, failures are coming faster.
    shape: float

    @property
    def direction(self) -> str:
        return "none" if self.p >= 0.05 else "worsening" if self.laplace > 0 else "improving"


def find_trend(sample: Sample) -> Trend | None:
    """The rows must be the intervals of one machine, in their order."""
    clock: Floats = np.cumsum(sample.times)
    if sample.failures < 4 or clock[-1] <= 0:
        return None
    # A record that ends on a failure is measured up to that failure, which then does not count.
    moments = clock[:-1][(sample.failed[:-1] > 0) & (clock[:-1] > 0)] / clock[-1]
    if len(moments) < 3 or moments.min() >= 1:
        return None
    laplace = float((moments.mean() - 0.5) * math.sqrt(12 * len(moments)))
    shape = (len(moments) + bool(sample.failed[-1])) / -float(np.log(moments).sum())
    return Trend(laplace, math.erfc(abs(laplace) / math.sqrt(2)), shape)
