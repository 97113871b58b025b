"""Bounds on a two-parameter Weibull that hold for few failures, by conditioning on the sample (Lawless, 1978).

For r failures, with S(β) = Σ t^β over all units:

    β has a density proportional to β^(r − 2) · Π t^β / S(β)^r, where the product is over the failures
    given β, S(β) / η^β has a gamma distribution of shape r

That is exact without suspensions, and when units are withdrawn at a failure. When they are withdrawn at an age, as in
planned replacement, it leans towards a low β: see `Conditional.beta_bounds`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from reliability.maths.bounds import MAX_LOG_ESTIMATE, Bounds
from reliability.maths.distributions import Floats
from reliability.maths.samples import Sample

MIN_FAILURES = 2
_TAIL = 0.05
#: The density is summed over this grid of ln β, around its estimate and in units of 1 / √r.
_GRID = np.linspace(-14, 8, 441)
_MAX_EXPONENT = 600


@dataclass(frozen=True, eq=False)
class Conditional:
    failures: int
    #: The share of the units that were suspended.
    suspended_share: float
    betas: Floats
    #: The chance of each β. They add up to 1.
    weights: Floats
    #: ln S(β) at each β.
    log_sums: Floats

    @classmethod
    def of(cls, sample: Sample, beta: float) -> "Conditional":
        """`beta` is the most likely shape. The times must be above zero."""
        failures = sample.failures
        log_times = np.log(sample.times)
        longest = log_times.max()
        scaled = log_times - longest  # so that no power of them overflows

        betas = beta * np.exp(_GRID / math.sqrt(failures))
        log_sums = np.log([sample.counts @ np.exp(shape * scaled) for shape in betas])
        # The grid is even in ln β, which adds a power of β.
        log_density = (failures - 1) * np.log(betas) + betas * (sample.failed @ scaled) - failures * log_sums
        weights = np.exp(log_density - log_density.max())
        return cls(
            failures, sample.suspensions / sample.size, betas, weights / weights.sum(), log_sums + betas * longest
        )

    @property
    def beta_bounds(self) -> Bounds:
        """When nearly all units are withdrawn at one age, the exact density has a further power of β.

        The upper bound takes that power in proportion to the suspensions, so that neither bound claims too much.
        """
        tilted = self.weights * self.betas**self.suspended_share
        return Bounds(self._beta_at(_TAIL, self.weights), self._beta_at(1 - _TAIL, tilted / tilted.sum()))

    def _beta_at(self, share: float, weights: Floats) -> float:
        below = np.cumsum(weights) - weights / 2
        return math.exp(np.interp(share, below, np.log(self.betas)))

    def age_bounds(self, reliability: float) -> Bounds | None:
        """On the age t that a share R survives to: P(t < x) = the mean over β of P(gamma > −ln R · S(β) / x^β)."""
        log_hazard = math.log(-math.log(reliability))
        logs = self._log_bounds(lambda log_age: log_hazard + self.log_sums - self.betas * log_age)
        return Bounds(math.exp(logs.low), math.exp(logs.high)) if logs else None

    def survival_bounds(self, age: float, hours: float) -> Bounds | None:
        """On the chance of lasting so many hours more, exp(−H), where H = gamma × ((age + hours)^β − age^β) / S(β)."""
        with np.errstate(divide="ignore"):
            share_added = -np.expm1(self.betas * np.log(age / (age + hours)))
            log_added = self.betas * math.log(age + hours) + np.log(share_added)
        # The unknown is −ln H, which rises with the chance.
        logs = self._log_bounds(lambda minus_log: self.log_sums - log_added - minus_log)
        if logs is None:
            return None
        return Bounds(math.exp(-math.exp(-logs.low)), math.exp(-math.exp(-logs.high)))

    def _log_bounds(self, log_threshold: Callable[[float], Floats]) -> Bounds | None:
        """Where the mean chance that the gamma variable exceeds a falling threshold is 5% and 95%. None if too far."""

        def excess(value: float, share: float) -> float:
            threshold = np.exp(np.minimum(log_threshold(value), _MAX_EXPONENT))
            return float(self.weights @ scipy.special.gammaincc(self.failures, threshold)) - share

        reach = MAX_LOG_ESTIMATE
        if excess(-reach, _TAIL) > 0 or excess(reach, 1 - _TAIL) < 0:
            return None
        low, high = (scipy.optimize.brentq(excess, -reach, reach, args=(share,)) for share in (_TAIL, 1 - _TAIL))
        return Bounds(float(low), float(high))
