"""How sure an estimate is. All bounds are two-sided at 90%, unless they say otherwise."""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from reliability.maths.distributions import Floats, Law, is_gaussian
from reliability.maths.estimators import NoEstimate, estimate, log_likelihood, slopes
from reliability.maths.samples import Sample

_Z = 1.6448536269514722
#: Past e to this power an estimate means nothing, and soon overflows.
_LARGEST = 200
Span = tuple[float, float]


def mtbf_bounds(time: float, failures: int, ends_on_failure: bool = False) -> tuple[float, float | None]:
    """From chi-square. With no failure there is only the one-sided 90% lower bound."""
    quantile = scipy.special.gammaincinv
    if not failures:
        return time / math.log(10), None
    return time / float(quantile(failures + (not ends_on_failure), 0.95)), time / float(quantile(failures, 0.05))


def _named(family: str, mu: Span, log_sigma: Span) -> dict[str, Span]:
    sigma = math.exp(log_sigma[0]), math.exp(log_sigma[1])
    if is_gaussian(family):
        return {"mu": mu, "sigma": sigma}
    lives = math.exp(mu[0]), math.exp(mu[1])
    return {"mean": lives} if family == "exponential" else {"beta": (1 / sigma[1], 1 / sigma[0]), "eta": lives}


@dataclass(frozen=True)
class Fit:
    law: Law
    #: The variance of μ, its covariance with ln σ, and the variance of ln σ.
    covariance: tuple[float, float, float]

    @property
    def bounds(self) -> dict[str, Span]:
        mu, log_sigma = self.law.mu, math.log(self.law.sigma)
        first, second = _Z * math.sqrt(self.covariance[0]), _Z * math.sqrt(self.covariance[2])
        return _named(self.law.family, (mu - first, mu + first), (log_sigma - second, log_sigma + second))

    def z_bounds(self, times: Floats) -> tuple[Floats, Floats]:
        """On the probability plot's own axis, so that R stays within 0 and 1."""
        z, sigma, (mm, ms, ss) = self.law.z(times), self.law.sigma, self.covariance
        spread = _Z * np.sqrt(np.maximum(mm / sigma**2 + 2 * z * ms / sigma + z * z * ss, 0))
        return z - spread, z + spread


def _covariance(law: Law, sample: Sample) -> tuple[float, float, float]:
    """The inverse of the observed Fisher matrix. γ is taken as known."""
    if law.family == "exponential":
        return 1 / sample.failures, 0, 0
    sample = sample.where(sample.times > law.gamma) if law.gamma else sample
    z = law.z(sample.times)
    first, second = slopes(law.family, z, sample)
    mixed = second * z + first
    mm, ms, ss = -float(second.sum()) / law.sigma**2, -float(mixed.sum()) / law.sigma, -float(mixed @ z)
    determinant = mm * ss - ms * ms
    if not determinant > 0:
        raise NoEstimate("no_spread")
    return ss / determinant, -ms / determinant, mm / determinant


def fit(sample: Sample, family: str = "weibull", method: str = "mle", positions: str = "benard") -> Fit:
    """A regression has no Fisher matrix of its own, so it takes the spread of the likelihood's estimate."""
    law = likeliest = estimate(sample, family, method, positions)
    if method != "mle":
        alive = sample.where(sample.times > law.gamma)
        shifted = replace(alive, times=alive.times - law.gamma)
        likeliest = replace(estimate(shifted, family.removesuffix("3")), gamma=law.gamma)
    result = Fit(law, _covariance(likeliest, sample))
    if family != "normal" and max(abs(law.mu) + _Z * math.sqrt(result.covariance[0]), 12 * law.sigma) > _LARGEST:
        raise NoEstimate("meaningless")
    return result


def likelihood_bounds(law: Law, sample: Sample) -> dict[str, Span] | None:
    """From the profile likelihood of a two-parameter estimate. None where one side is open."""
    floor, centre = log_likelihood(law, sample) - _Z**2 / 2, (law.mu, math.log(law.sigma))
    units = law.sigma, 1.0

    def above_floor(value: float, which: int) -> float:
        def depth(other: float) -> float:
            mu, log_sigma = (value, other) if which == 0 else (other, value)
            return -log_likelihood(replace(law, mu=mu, sigma=math.exp(log_sigma)), sample)

        reach = 8 if which == 0 else 30 * max(law.sigma, math.exp(value))
        span = centre[1 - which] - reach, centre[1 - which] + reach
        return float(-scipy.optimize.minimize_scalar(depth, bounds=span, options={"xatol": 1e-8}).fun) - floor

    def edge(which: int, side: int) -> float | None:
        far = (centre[which] + side * units[which] * 2**n for n in range(-1, 3 if which else 7))
        outside = next((value for value in far if above_floor(value, which) < 0), None)
        return None if outside is None else float(scipy.optimize.brentq(above_floor, centre[which], outside, (which,)))

    with np.errstate(over="ignore", invalid="ignore"):
        edges = [value for which in (0, 1) for side in (-1, 1) if (value := edge(which, side)) is not None]
    if len(edges) < 4 or (law.family != "normal" and max(map(abs, edges)) > _LARGEST):
        return None
    return _named(law.family, (edges[0], edges[1]), (edges[2], edges[3]))
