"""Times to failure with suspensions, and where they go on a probability plot."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import NDArray

from reliability.maths.distributions import Floats

POSITIONS = ("benard", "mean", "exact", "french")
#: French practice takes Benard's ranks up to the first number of failures, and mean ranks up to the second.
_FRENCH_BENARD_UP_TO = 20
_FRENCH_MEAN_UP_TO = 50

#: Two moments of one day lie this share of it apart, on average.
SAME_DAY_GAP = 1 / 3
#: A time, whether it ended in a failure, and how many units it stands for.
SampleRow = tuple[float, bool, int]


@dataclass(frozen=True)
class Sample:
    times: Floats
    #: How many units failed at each time.
    failed: Floats
    #: How many units failed or were suspended at each time.
    counts: Floats
    #: Where the times come from dates with no time of day, the operating hours in a day. Otherwise 0.
    day_length: float = 0

    @classmethod
    def of(cls, rows: Iterable[SampleRow]) -> "Sample":
        times, is_failure, counts = np.array(list(rows), float).reshape(-1, 3).T.copy()
        return cls(times, failed=is_failure * counts, counts=counts)

    def where(self, mask: NDArray[np.bool_]) -> "Sample":
        return Sample(self.times[mask], self.failed[mask], self.counts[mask], self.day_length)

    def after(self, time: float) -> "Sample":
        return self.where(self.times > time)

    @property
    def suspended(self) -> Floats:
        """How many units were suspended at each time."""
        return self.counts - self.failed

    @cached_property
    def failures(self) -> int:
        return int(self.failed.sum())

    @cached_property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def suspensions(self) -> int:
        return self.size - self.failures

    @property
    def is_complete(self) -> bool:
        """Whether every unit failed."""
        return self.suspensions == 0

    @property
    def total_time(self) -> float:
        return float(self.times @ self.counts)

    def units_at_risk(self) -> tuple[Floats, Floats]:
        """Each failure's time, and how many units were at risk just before it.

        That is the sample's size, less the earlier suspensions and failures. At equal times failures come first.
        """
        order = np.lexsort((self.failed == 0, self.times))
        failed = self.failed[order].astype(int)
        suspended = self.suspended[order]

        earlier_suspensions = np.repeat(np.cumsum(suspended) - suspended, failed)
        earlier_failures = np.arange(self.failures)
        return np.repeat(self.times[order], failed), self.size - earlier_suspensions - earlier_failures

    def plotting_positions(self, rule: str) -> tuple[Floats, Floats]:
        """Each failure's time, and the share F that has failed by then.

        Of n units, a failure has Johnson's adjusted rank i = (n + 1)·(1 − Π r / (r + 1)), over the units at risk r at
        each failure so far. With no suspensions that is 1, 2, 3 and so on.

        - benard: F = (i − 0.3) / (n + 0.4).
        - mean: F = i / (n + 1).
        - exact: F is the median of Beta(i, n + 1 − i).
        - french: benard up to 20 failures, mean up to 50, and F = i / n beyond, where F = 1 is not plotted.
        """
        times, at_risk = self.units_at_risk()
        n = self.size
        ranks = (n + 1) * (1 - np.cumprod(at_risk / (at_risk + 1)))

        if rule == "french" and self.failures > _FRENCH_MEAN_UP_TO:
            is_plotted = ranks < n - 1e-6
            return times[is_plotted], ranks[is_plotted] / n
        if rule == "mean" or (rule == "french" and self.failures > _FRENCH_BENARD_UP_TO):
            return times, ranks / (n + 1)
        if rule == "exact":
            return times, scipy.special.betaincinv(ranks, n + 1 - ranks, 0.5)
        return times, (ranks - 0.3) / (n + 0.4)

    def kaplan_meier(self) -> tuple[Floats, Floats]:
        """Each failure's time, and the share that survives it: Π (1 − 1/r), over the units at risk r so far."""
        times, at_risk = self.units_at_risk()
        return times, np.cumprod(1 - 1 / at_risk, dtype=np.float64)
