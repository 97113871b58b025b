"""Maximum likelihood and rank regression. Times must be above zero."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy

from reliability.maths.distributions import Floats, Law, is_gaussian, log_density, log_survival, standard_quantile
from reliability.maths.samples import Sample

METHODS = ("mle", "rrx", "rry")


class NoEstimate(Exception):
    """Its argument is the reason's key in reliability.life.wording."""


def log_likelihood(law: Law, sample: Sample) -> float:
    failed = sample.failed > 0
    survived = (sample.counts - sample.failed) @ log_survival(law.family, law.z(sample.times))
    return float(survived + sample.failed[failed] @ law.log_density(sample.times[failed]))


def slopes(family: str, z: Floats, sample: Sample) -> tuple[Floats, Floats]:
    """The first and second derivatives, with respect to z, of each row's part of the log-likelihood."""
    if not is_gaussian(family):
        second = -sample.counts * np.exp(z)
        return sample.failed + second, second
    hazard, suspended = np.exp(log_density(family, z) - log_survival(family, z)), sample.counts - sample.failed
    return -sample.failed * z - suspended * hazard, -sample.failed - suspended * hazard * (hazard - z)


def _weibull(y: Floats, sample: Sample) -> tuple[float, float]:
    """β is the one root of a rising function. Newton's steps find it, kept inside a bracket."""
    top = float(y.max())
    y = y - top  # the times are scaled so that no power of them overflows
    failed_mean = float(sample.failed @ y) / sample.failures
    if failed_mean > -1e-9:
        raise NoEstimate("no_spread")
    powers = np.array([sample.counts, sample.counts * y, sample.counts * y * y])
    low, high = -1 / failed_mean, math.inf
    beta = 1.5 * low
    for _ in range(200):
        total, first, second = (powers @ np.exp(beta * y)).tolist()
        mean = first / total
        excess = mean - 1 / beta - failed_mean
        step = excess / (max(second / total - mean * mean, 0) + 1 / beta**2)
        if abs(step) < 1e-11 * beta:
            return top + math.log(total / sample.failures) / beta, 1 / beta
        low, high = (low, beta) if excess > 0 else (beta, high)
        beta = beta - step if low < beta - step < high else (low + min(high, 4 * low)) / 2
    raise NoEstimate("no_spread")


def _gaussian(y: Floats, sample: Sample) -> tuple[float, float]:
    """The likelihood is concave in a and b, where z = b·y − a, so Newton's method with halving finds its top."""
    centre = float(sample.failed @ y) / sample.failures
    width = float(y.max() - y[sample.failed > 0].min())
    if width <= 1e-9 * max(1, abs(centre)):
        raise NoEstimate("no_spread")
    y, r, point = (y - centre) / width, sample.failures, np.array([0.0, 1.0])

    def height(a: float, b: float) -> float:
        z = b * y - a
        parts = sample.failed @ log_density("normal", z) + (sample.counts - sample.failed) @ log_survival("normal", z)
        return float(parts) + r * math.log(b)

    for _ in range(200):
        a, b = point
        first, second = slopes("normal", b * y - a, sample)
        curve = [[second.sum(), -second @ y], [-second @ y, second @ (y * y) - r / b**2]]
        step, now = np.linalg.solve(curve, [first.sum(), -first @ y - r / b]), height(a, b)
        while np.abs(step).max() > 1e-9 and (b + step[1] <= 0 or height(*(point + step)) < now):
            step /= 2
        if np.abs(step).max() <= 1e-9:
            return float(centre + width * a / b), float(width / b)
        point = point + step
    raise NoEstimate("no_spread")


def _most_likely(blank: Law, sample: Sample) -> Law:
    if blank.family == "exponential":
        return replace(blank, mu=math.log(sample.total_time / sample.failures))
    sample = sample.where(sample.times > blank.gamma) if blank.gamma else sample
    solve = _gaussian if is_gaussian(blank.family) else _weibull
    return Law(blank.family, *solve(blank.axis(sample.times), sample), blank.gamma)


def _regressed(blank: Law, times: Floats, shares: Floats, method: str) -> tuple[Law, float]:
    """The line through the probability plot, and its r²."""
    x, y = blank.axis(times), standard_quantile(blank.family, shares)
    if blank.family == "exponential":
        lives = np.exp(y)
        mean = times @ lives / (lives @ lives) if method == "rrx" else times @ times / (times @ lives)
        return replace(blank, mu=math.log(mean)), 0
    if len(x) < 2 or np.ptp(x) <= 1e-9 * max(1, abs(x[0])):
        raise NoEstimate("one_point")
    (xx, xy), (_, yy) = np.cov(x, y)
    sigma = xy / yy if method == "rrx" else xx / xy
    return Law(blank.family, float(x.mean() - sigma * y.mean()), float(sigma), blank.gamma), float(xy**2 / xx / yy)


def _best_shift(first: float, merit: Callable[[float], float]) -> float:
    """The best interior maximum for γ between 0 and the first failure, or 0 where there is none."""
    gaps = np.linspace(0, -13, 66)  # the logarithm of (first − γ) / first

    def shift(gap: float) -> float:
        return -first * math.expm1(gap)

    merits = [merit(shift(gap)) for gap in gaps]
    peaks = [n for n in range(len(gaps) - 1) if merits[n] > merits[n + 1] and (n == 0 or merits[n] >= merits[n - 1])]
    if not peaks:
        return 0
    best = max(peaks, key=merits.__getitem__)
    span = gaps[best + 1], gaps[max(best - 1, 0)]
    found = scipy.optimize.minimize_scalar(lambda gap: -merit(shift(gap)), bounds=span, options={"xatol": 1e-9})
    return shift(found.x) if -found.fun > merits[0] + 1e-9 or best else 0


def estimate(sample: Sample, family: str, method: str = "mle", positions: str = "benard") -> Law:
    """Where no three-parameter estimate exists, the answer's family is "weibull"."""
    if not sample.failures:
        raise NoEstimate("no_failures")
    blank = Law(family, 0, 1)
    if method == "mle" and family != "weibull3":
        return _most_likely(blank, sample)
    times, shares = sample.positions(positions)

    def fitted(gamma: float) -> tuple[Law, float]:
        shifted = replace(blank, family="weibull" if family == "weibull3" and not gamma else family, gamma=gamma)
        if method != "mle":
            return _regressed(shifted, times, shares, method)
        law = _most_likely(shifted, sample)
        return law, log_likelihood(law, sample)

    has_shift = family == "weibull3" and len(np.unique(times)) > 2
    return fitted(_best_shift(float(times[0]), lambda gamma: fitted(gamma)[1]) if has_shift else 0)[0]
