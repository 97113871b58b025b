"""A fit: an estimated distribution, with the uncertainty that the Fisher matrix gives it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reliability.maths.bounds import MAX_LOG_ESTIMATE, Z_90, Bounds, parameter_bounds
from reliability.maths.distributions import Distribution, Floats, standard_log_survival, without_shift
from reliability.maths.estimators import NoEstimate, Reason, estimate
from reliability.maths.likelihood import derivatives
from reliability.maths.samples import Sample

#: Ages are worked out as far as this many σ from μ.
_SIGMAS_IN_USE = 12


@dataclass(frozen=True)
class Covariance:
    """The covariance matrix of the estimates of μ and ln σ."""

    mu_variance: float
    log_sigma_variance: float
    cross: float


@dataclass(frozen=True)
class Fit:
    distribution: Distribution
    covariance: Covariance

    @property
    def bounds(self) -> dict[str, Bounds]:
        """The 90% bounds of each parameter, from μ ± 1.645·√var(μ) and ln σ ± 1.645·√var(ln σ)."""
        mu = _normal_bounds(self.distribution.mu, self.covariance.mu_variance)
        log_sigma = _normal_bounds(math.log(self.distribution.sigma), self.covariance.log_sigma_variance)
        return parameter_bounds(self.distribution.family, mu, log_sigma)

    def z_bounds(self, times: Floats) -> tuple[Floats, Floats]:
        """z ± 1.645·√var(z), where var(z) = var(μ) / σ² + 2z·cov(μ, ln σ) / σ + z²·var(ln σ)."""
        z = self.distribution.z(times)
        sigma = self.distribution.sigma
        variance = (
            self.covariance.mu_variance / sigma**2
            + 2 * z * self.covariance.cross / sigma
            + z * z * self.covariance.log_sigma_variance
        )
        margin = Z_90 * np.sqrt(np.maximum(variance, 0))
        return z - margin, z + margin

    def age_bounds(self, reliability: float) -> Bounds:
        """On the age that a share survives to. Its transformed time has a margin of σ times that of its z."""
        distribution = self.distribution
        age = distribution.age([reliability])
        low_z, high_z = self.z_bounds(age)
        margin = distribution.sigma * float(high_z[0] - low_z[0]) / 2
        if distribution.family == "normal":
            return Bounds(max(float(age[0]) - margin, 0), float(age[0]) + margin)
        factor = math.exp(min(margin, MAX_LOG_ESTIMATE))
        after_gamma = float(age[0]) - distribution.gamma
        return Bounds(distribution.gamma + after_gamma / factor, distribution.gamma + after_gamma * factor)

    def reliability_bounds(self, times: Floats) -> tuple[Floats, Floats]:
        """The lower and upper R(t). They are R at the bounds on z, so they stay within 0 and 1."""
        low_z, high_z = self.z_bounds(times)
        family = self.distribution.family
        return np.exp(standard_log_survival(family, high_z)), np.exp(standard_log_survival(family, low_z))


def fit(sample: Sample, family: str = "weibull", method: str = "mle", positions: str = "benard") -> Fit:
    """A regression has no Fisher matrix, so it takes that of the most likely estimate. Raises NoEstimate."""
    distribution = estimate(sample, family, method, positions)
    most_likely = distribution if method == "mle" else _most_likely_with_same_gamma(distribution, sample)
    covariance = _covariance(most_likely, sample)

    if family != "normal":
        farthest_mu = abs(distribution.mu) + Z_90 * math.sqrt(covariance.mu_variance)
        if max(farthest_mu, _SIGMAS_IN_USE * distribution.sigma) > MAX_LOG_ESTIMATE:
            raise NoEstimate(Reason.MEANINGLESS)
    return Fit(distribution, covariance)


def _normal_bounds(value: float, variance: float) -> Bounds:
    """value ± 1.645·√variance."""
    margin = Z_90 * math.sqrt(variance)
    return Bounds(value - margin, value + margin)


def _most_likely_with_same_gamma(distribution: Distribution, sample: Sample) -> Distribution:
    gamma = distribution.gamma
    survivors = sample.after(gamma)
    shifted = replace(survivors, times=survivors.times - gamma)
    return replace(estimate(shifted, without_shift(distribution.family)), gamma=gamma)


def _covariance(distribution: Distribution, sample: Sample) -> Covariance:
    """The inverse of the observed Fisher matrix I of μ and ln σ. γ is taken as known.

    With l′ and l″ the derivatives of each row's log-likelihood with respect to z:

        I(μ, μ) = −Σ l″ / σ²        I(μ, ln σ) = −Σ (l″z + l′) / σ        I(ln σ, ln σ) = −Σ (l″z + l′)·z

    The exponential has a fixed σ, and var(μ) = 1 / failures.
    """
    if distribution.family == "exponential":
        return Covariance(mu_variance=1 / sample.failures, log_sigma_variance=0, cross=0)

    if distribution.gamma:
        sample = sample.after(distribution.gamma)
    z = distribution.z(sample.times)
    first, second = derivatives(distribution.family, z, sample)
    mixed = second * z + first
    mu_information = -float(second.sum()) / distribution.sigma**2
    cross_information = -float(mixed.sum()) / distribution.sigma
    log_sigma_information = -float(mixed @ z)

    determinant = mu_information * log_sigma_information - cross_information * cross_information
    if math.isnan(determinant) or determinant <= 0:
        raise NoEstimate(Reason.NO_SPREAD)
    return Covariance(
        mu_variance=log_sigma_information / determinant,
        log_sigma_variance=mu_information / determinant,
        cross=-cross_information / determinant,
    )
