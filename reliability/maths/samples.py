"""Times to failure with suspensions, and where they go on a probability plot."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import NDArray

from reliability.maths.distributions import Floats

POSITIONS = ("benard", "mean", "exact", "french")


@dataclass(frozen=True)
class Sample:
    times: Floats
    #: How many units failed, and how many there were, at each time.
    failed: Floats
    counts: Floats

    @classmethod
    def of(cls, rows: Iterable[tuple[float, bool, int]]) -> "Sample":
        times, failed, counts = np.array(list(rows), float).reshape(-1, 3).T.copy()
        return cls(times, failed * counts, counts)

    def where(self, kept: NDArray[np.bool_]) -> "Sample":
        return Sample(self.times[kept], self.failed[kept], self.counts[kept])

    @cached_property
    def failures(self) -> int:
        return int(self.failed.sum())

    @cached_property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def total_time(self) -> float:
        return float(self.times @ self.counts)

    def failure_points(self) -> tuple[Floats, Floats]:
        """Each failure's time, and how many units were at risk then. At equal times failures come first."""
        order = np.lexsort((self.failed == 0, self.times))
        counts, failed = self.counts[order], self.failed[order].astype(int)
        at_risk = np.repeat(self.size - np.cumsum(counts) + counts + np.cumsum(failed) - failed, failed)
        return np.repeat(self.times[order], failed), at_risk - np.arange(self.failures)

    def positions(self, rule: str) -> tuple[Floats, Floats]:
        """Each failure's time and the share failed by then, from Johnson's adjusted ranks."""
        (times, at_risk), n = self.failure_points(), self.size
        ranks = (n + 1) * (1 - np.cumprod(at_risk / (at_risk + 1)))
        if rule == "french" and self.failures > 50:
            plotted = ranks < n - 1e-6
            return times[plotted], ranks[plotted] / n
        if rule == "mean" or (rule == "french" and self.failures > 20):
            return times, ranks / (n + 1)
        if rule == "exact":
            return times, scipy.special.betaincinv(ranks, n + 1 - ranks, 0.5)
        return times, (ranks - 0.3) / (n + 0.4)

    def kaplan_meier(self) -> tuple[Floats, Floats]:
        """Each failure's time, and the share that survives it."""
        times, at_risk = self.failure_points()
        return times, np.cumprod(1 - 1 / at_risk, dtype=np.float64)
