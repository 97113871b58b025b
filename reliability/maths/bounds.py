"""Confidence bounds. All are two-sided at 90%, unless they say otherwise."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from reliability.maths.distributions import Distribution, is_gaussian
from reliability.maths.likelihood import log_likelihood
from reliability.maths.samples import Sample

#: Φ⁻¹(0.95): 90% of a normal distribution lies within this many standard deviations of its mean.
Z_90 = 1.6448536269514722
#: Past e to this power an estimate means nothing, and soon overflows.
MAX_LOG_ESTIMATE = 200

#: How far from the estimate a likelihood bound is looked for: in units of σ for μ, and as they stand for ln σ.
_MU_STEPS = (0.5, 1, 2, 4, 8, 16, 32, 64)
_LOG_SIGMA_STEPS = (0.5, 1, 2, 4)
#: How far from its estimate the other parameter may move meanwhile, in the same units.
_MU_REACH = 30
_LOG_SIGMA_REACH = 8


@dataclass(frozen=True)
class Bounds:
    low: float
    high: float

    def to_json(self) -> list[float]:
        return [self.low, self.high]


class MtbfBounds(NamedTuple):
    low: float
    #: None where nothing has failed.
    high: float | None


def mean_life_bounds(time: float, failures: int, ends_on_failure: bool = False) -> Bounds:
    """For a constant failure rate, and r ≥ 1 failures in a time T: from 2T / χ²(0.95; 2r + 2) to 2T / χ²(0.05; 2r).

    If the record ends on a failure, the lower bound has 2r degrees of freedom too.
    """
    half_chi_square = scipy.special.gammaincinv  # of (k, p), it is χ²(p; 2k) / 2
    most_failures = failures if ends_on_failure else failures + 1
    return Bounds(
        low=time / float(half_chi_square(most_failures, 0.95)),
        high=time / float(half_chi_square(failures, 0.05)),
    )


def mtbf_bounds(time: float, failures: int, ends_on_failure: bool = False) -> MtbfBounds:
    """As `mean_life_bounds`. With no failure there is only the one-sided 90% lower bound, T / ln 10."""
    if not failures:
        return MtbfBounds(low=time / math.log(10), high=None)
    bounds = mean_life_bounds(time, failures, ends_on_failure)
    return MtbfBounds(bounds.low, bounds.high)


def parameter_bounds(family: str, mu: Bounds, log_sigma: Bounds) -> dict[str, Bounds]:
    """Turns bounds on μ and ln σ into bounds on the family's usual parameters: β = 1/σ, and η or the mean = exp(μ)."""
    sigma = Bounds(math.exp(log_sigma.low), math.exp(log_sigma.high))
    if is_gaussian(family):
        return {"mu": mu, "sigma": sigma}

    scale = Bounds(math.exp(mu.low), math.exp(mu.high))
    if family == "exponential":
        return {"mean": scale}
    return {"beta": Bounds(1 / sigma.high, 1 / sigma.low), "eta": scale}


def likelihood_bounds(distribution: Distribution, sample: Sample) -> dict[str, Bounds] | None:
    """Likelihood-ratio bounds around a two-parameter estimate by maximum likelihood. None where one side is open.

    A parameter's bounds are where its profile, which is the highest ln L over the other parameter, has fallen
    χ²(0.9; 1) / 2 = 1.645² / 2 below the maximum.
    """
    best_mu = distribution.mu
    best_log_sigma = math.log(distribution.sigma)
    floor = log_likelihood(distribution, sample) - Z_90**2 / 2

    def height(mu: float, log_sigma: float) -> float:
        return log_likelihood(replace(distribution, mu=mu, sigma=math.exp(log_sigma)), sample)

    def mu_above_floor(mu: float) -> float:
        return _maximum(lambda log_sigma: height(mu, log_sigma), best_log_sigma, _LOG_SIGMA_REACH) - floor

    def log_sigma_above_floor(log_sigma: float) -> float:
        reach = _MU_REACH * max(distribution.sigma, math.exp(log_sigma))
        return _maximum(lambda mu: height(mu, log_sigma), best_mu, reach) - floor

    with np.errstate(over="ignore", invalid="ignore"):
        mu = _roots_around(mu_above_floor, best_mu, [distribution.sigma * step for step in _MU_STEPS])
        log_sigma = _roots_around(log_sigma_above_floor, best_log_sigma, list(_LOG_SIGMA_STEPS))
    if mu is None or log_sigma is None:
        return None

    largest = max(abs(mu.low), abs(mu.high), abs(log_sigma.low), abs(log_sigma.high))
    if distribution.family != "normal" and largest > MAX_LOG_ESTIMATE:
        return None
    return parameter_bounds(distribution.family, mu, log_sigma)


def _maximum(function: Callable[[float], float], centre: float, reach: float) -> float:
    """The function's highest value within `reach` of the centre."""
    span = (centre - reach, centre + reach)
    lowest = scipy.optimize.minimize_scalar(lambda value: -function(value), bounds=span, options={"xatol": 1e-8})
    return float(-lowest.fun)


def _roots_around(function: Callable[[float], float], centre: float, steps: list[float]) -> Bounds | None:
    """Where a function that is positive at the centre falls to zero on each side. None if one side never does."""
    low = _first_root(function, centre, (centre - step for step in steps))
    high = _first_root(function, centre, (centre + step for step in steps))
    if low is None or high is None:
        return None
    return Bounds(low, high)


def _first_root(function: Callable[[float], float], centre: float, probes: Iterable[float]) -> float | None:
    """The root between the centre and the first probe at which the function is negative."""
    for probe in probes:
        if function(probe) < 0:
            return float(scipy.optimize.brentq(function, centre, probe))
    return None
