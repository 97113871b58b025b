"""Estimating a distribution, by maximum likelihood or by rank regression. Times must be above zero."""

import math
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
import scipy

from reliability.maths.distributions import (
    Distribution,
    Floats,
    is_gaussian,
    standard_log_density,
    standard_log_survival,
    standard_quantile,
)
from reliability.maths.likelihood import derivatives, log_likelihood
from reliability.maths.samples import Sample

#: Maximum likelihood, and rank regression on X or on Y.
METHODS = ("mle", "rrx", "rry")
_MAX_ITERATIONS = 200
#: A smaller difference counts as none.
_TOLERANCE = 1e-9


class Reason(Enum):
    """Why a sample gives no estimate."""

    NO_FAILURES = auto()
    #: Every failure is at one time, and no unit lasted longer.
    NO_SPREAD = auto()
    #: The probability plot has no two points to draw a line through.
    ONE_POINT = auto()
    #: The estimate or its bounds are too large to mean anything.
    MEANINGLESS = auto()


class NoEstimate(Exception):
    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


def estimate(sample: Sample, family: str, method: str = "mle", positions: str = "benard") -> Distribution:
    """Where no three-parameter estimate exists, the answer's family is "weibull". Raises NoEstimate."""
    if not sample.failures:
        raise NoEstimate(Reason.NO_FAILURES)
    if family == "weibull3":
        return _three_parameter_weibull(sample, method, positions)
    if method == "mle":
        return _maximum_likelihood(family, sample)
    times, shares = sample.plotting_positions(positions)
    return _rank_regression(family, times, shares, method).distribution


class _Candidate(NamedTuple):
    distribution: Distribution
    #: How well it fits: its log-likelihood, or its r².
    score: float


def _maximum_likelihood(family: str, sample: Sample, gamma: float = 0) -> Distribution:
    """The most likely μ and σ for a known γ. The exponential's mean is total time / failures."""
    standard = Distribution(family, mu=0, sigma=1, gamma=gamma)
    if family == "exponential":
        return replace(standard, mu=math.log(sample.total_time / sample.failures))

    if gamma:
        sample = sample.after(gamma)
    solve = _most_likely_gaussian if is_gaussian(family) else _most_likely_weibull
    mu, sigma = solve(standard.transform(sample.times), sample)
    return Distribution(family, mu, sigma, gamma)


def _most_likely_weibull(log_times: Floats, sample: Sample) -> tuple[float, float]:
    """μ = ln η and σ = 1/β. With sums over all units, and r failures:

        g(β) = Σ t^β·ln t / Σ t^β − 1/β − (the mean of ln t over the failures) = 0
        η = (Σ t^β / r)^(1/β)

    g rises, so it has one root. Newton's method finds it, and bisection takes over where a step leaves the bracket.
    """
    longest = float(log_times.max())
    y = log_times - longest  # the times are scaled so that no power of them overflows
    failure_mean = float(sample.failed @ y) / sample.failures
    if failure_mean > -_TOLERANCE:
        raise NoEstimate(Reason.NO_SPREAD)

    weights = np.array([sample.counts, sample.counts * y, sample.counts * y * y])
    low = -1 / failure_mean
    high = math.inf
    beta = 1.5 * low
    for _ in range(_MAX_ITERATIONS):
        total, sum_of_y, sum_of_squares = (weights @ np.exp(beta * y)).tolist()
        mean = sum_of_y / total
        variance = max(sum_of_squares / total - mean * mean, 0)
        g = mean - 1 / beta - failure_mean
        step = g / (variance + 1 / beta**2)
        if abs(step) < 1e-11 * beta:
            return longest + math.log(total / sample.failures) / beta, 1 / beta

        if g > 0:
            high = beta
        else:
            low = beta
        beta -= step
        if not low < beta < high:
            beta = (low + min(high, 4 * low)) / 2  # `high` may still be infinite
    raise NoEstimate(Reason.NO_SPREAD)


def _most_likely_gaussian(values: Floats, sample: Sample) -> tuple[float, float]:
    """μ and σ of a normal distribution. With y the values once centred and scaled, z = b·y − a, and r failures:

        ln L = Σ ln φ(z) over the failures + Σ ln Φ(−z) over the suspensions + r·ln b

    That is concave in a and b, so Newton's method finds its top, if each step is halved until it climbs.
    On the scale of y, μ = a / b and σ = 1 / b.
    """
    failures = sample.failures
    centre = float(sample.failed @ values) / failures
    width = float(values.max() - values[sample.failed > 0].min())
    if width <= _TOLERANCE * max(1, abs(centre)):
        raise NoEstimate(Reason.NO_SPREAD)
    y = (values - centre) / width

    def height(a: float, b: float) -> float:
        z = b * y - a
        of_failures = sample.failed @ standard_log_density("normal", z)
        of_suspensions = sample.suspended @ standard_log_survival("normal", z)
        return float(of_failures + of_suspensions) + failures * math.log(b)

    def newton_step(a: float, b: float) -> Floats:
        first, second = derivatives("normal", b * y - a, sample)
        hessian = [[second.sum(), -second @ y], [-second @ y, second @ (y * y) - failures / b**2]]
        minus_gradient = [first.sum(), -first @ y - failures / b]
        return np.linalg.solve(hessian, minus_gradient)

    point = np.array([0.0, 1.0])
    for _ in range(_MAX_ITERATIONS):
        a, b = point
        step = newton_step(a, b)
        current_height = height(a, b)
        while np.abs(step).max() > _TOLERANCE and (b + step[1] <= 0 or height(*(point + step)) < current_height):
            step /= 2
        if np.abs(step).max() <= _TOLERANCE:
            return float(centre + width * a / b), float(width / b)
        point = point + step
    raise NoEstimate(Reason.NO_SPREAD)


def _rank_regression(family: str, times: Floats, shares: Floats, method: str, gamma: float = 0) -> _Candidate:
    """The least-squares line x = μ + σy through the probability plot, with its r².

    x is the transformed time, and y the z of the share failed. On X, σ = cov(x, y) / var(y). On Y,
    σ = var(x) / cov(x, y). Either way μ = mean(x) − σ·mean(y), and r² = cov(x, y)² / (var(x)·var(y)).
    """
    if family == "exponential":
        return _Candidate(_exponential_regression(times, shares, method), score=0)

    x = Distribution(family, mu=0, sigma=1, gamma=gamma).transform(times)
    y = standard_quantile(family, shares)
    if len(x) < 2 or np.ptp(x) <= _TOLERANCE * max(1, abs(x[0])):
        raise NoEstimate(Reason.ONE_POINT)

    (variance_x, covariance), (_, variance_y) = np.cov(x, y)
    sigma = covariance / variance_y if method == "rrx" else variance_x / covariance
    mu = x.mean() - sigma * y.mean()
    r_squared = covariance**2 / variance_x / variance_y
    return _Candidate(Distribution(family, float(mu), float(sigma), gamma), float(r_squared))


def _exponential_regression(times: Floats, shares: Floats, method: str) -> Distribution:
    """The line t = mean × H through the origin, where H = −ln(1 − F). On X, mean = Σ tH / Σ H². On Y, Σ t² / Σ tH."""
    hazards = np.exp(standard_quantile("exponential", shares))
    mean = times @ hazards / (hazards @ hazards) if method == "rrx" else times @ times / (times @ hazards)
    return Distribution("exponential", mu=math.log(mean), sigma=1)


def _three_parameter_weibull(sample: Sample, method: str, positions: str) -> Distribution:
    """Fits β and η for each γ, and takes the γ that fits best. That needs failures at three different times."""
    times, shares = sample.plotting_positions(positions)

    def fit_with(gamma: float) -> _Candidate:
        family = "weibull3" if gamma else "weibull"
        if method != "mle":
            return _rank_regression(family, times, shares, method, gamma)
        distribution = _maximum_likelihood(family, sample, gamma)
        return _Candidate(distribution, log_likelihood(distribution, sample))

    if len(np.unique(times)) < 3:
        return fit_with(0).distribution
    best_gamma = _best_gamma(float(times[0]), lambda gamma: fit_with(gamma).score)
    return fit_with(best_gamma).distribution


def _best_gamma(first_failure: float, score_of: Callable[[float], float]) -> float:
    """The γ at the best interior maximum of the score, between 0 and the first failure. 0 where there is none.

    The search runs over gap = ln(1 − γ / first failure), which looks ever closer as γ nears that failure.
    """

    def gamma_at(gap: float) -> float:
        return -first_failure * math.expm1(gap)

    gaps = np.linspace(0, -13, 66)
    scores = [score_of(gamma_at(gap)) for gap in gaps]
    peak = _highest_peak(scores)
    if peak is None:
        return 0

    around_peak = (gaps[peak + 1], gaps[max(peak - 1, 0)])
    refined = scipy.optimize.minimize_scalar(
        lambda gap: -score_of(gamma_at(gap)), bounds=around_peak, options={"xatol": _TOLERANCE}
    )
    is_better_than_zero = -refined.fun > scores[0] + _TOLERANCE
    if peak == 0 and not is_better_than_zero:
        return 0
    return gamma_at(refined.x)


def _highest_peak(scores: list[float]) -> int | None:
    """The index of the highest local maximum. The last score is never one: a likelihood may rise for ever there."""
    peaks = []
    for index in range(len(scores) - 1):
        has_risen = index == 0 or scores[index] >= scores[index - 1]
        if has_risen and scores[index] > scores[index + 1]:
            peaks.append(index)
    return max(peaks, key=lambda index: scores[index], default=None)
