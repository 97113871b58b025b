"""Whether a record rules out deterioration. Finding no trend does not: the test misses half of all mild ones."""

import itertools
from dataclasses import dataclass

import numpy as np
import scipy

from reliability.maths.advice import WORTHWHILE_SHAPE
from reliability.maths.distributions import Floats

_CONFIDENCE = 0.9


@dataclass(frozen=True)
class Steadiness:
    """For n failures at times tᵢ inside a record of length T, and a Crow-AMSAA shape b, 2b·Σ ln(T / tᵢ) is χ²(2n).

    That is exact at any n. It holds for several units together, and whatever is renewed: if failures are random,
    neither changes their rate.
    """

    #: Those strictly inside the record. One that opens or closes it says nothing of the shape.
    failures: int
    #: Σ ln(T / tᵢ)
    log_sum: float

    @classmethod
    def of(cls, failure_hours: Floats, record_hours: float) -> "Steadiness":
        inner = failure_hours[(failure_hours > 0) & (failure_hours < record_hours)]
        return cls(len(inner), float(np.log(record_hours / inner).sum()))

    @property
    def highest_shape(self) -> float:
        """The one-sided 90% upper bound, χ²(0.9; 2n) / 2Σ ln(T / tᵢ). With no failure, nothing bounds it."""
        if not self.log_sum:
            return float("inf")
        return float(scipy.special.gammaincinv(self.failures, _CONFIDENCE)) / self.log_sum

    @property
    def rules_out_deterioration(self) -> bool:
        return self.highest_shape < WORTHWHILE_SHAPE

    @property
    def further_failures_needed(self) -> int:
        """How many more would rule it out, if they came at the record's mean rate. Each then adds 1 to the sum."""
        return next(
            more
            for more in itertools.count()
            if Steadiness(self.failures + more, self.log_sum + more).rules_out_deterioration
        )
