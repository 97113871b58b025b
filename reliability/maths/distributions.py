"""Life distributions.

Each has a location μ and a scale σ, which turn a time t into a standard variable z:

| Family            | z                   | R(t)     |
|-------------------|---------------------|----------|
| weibull, weibull3 | (ln(t − γ) − μ) / σ | exp(−eᶻ) |
| exponential       | ln t − μ            | exp(−eᶻ) |
| lognormal         | (ln t − μ) / σ      | Φ(−z)    |
| normal            | (t − μ) / σ         | Φ(−z)    |

A Weibull's shape is β = 1 / σ and its scale η = exp(μ). Only weibull3 has a γ above 0.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
FAMILIES = ("weibull", "weibull3", "exponential", "lognormal", "normal")
#: Stands in for a time of zero, which has no logarithm.
TINY_TIME = 1e-300
#: Exponents are capped here, since exp() overflows a little above 700.
_MAX_EXPONENT = 600


def is_gaussian(family: str) -> bool:
    return family in ("normal", "lognormal")


def without_shift(family: str) -> str:
    """The same family with γ = 0."""
    return "weibull" if family == "weibull3" else family


def standard_quantile(family: str, share_failed: ArrayLike) -> Floats:
    """The z by which a share F has failed: Φ⁻¹(F), or ln(−ln(1 − F)). It is the height on a probability plot."""
    share = np.asarray(share_failed, float)
    if is_gaussian(family):
        return np.asarray(scipy.special.ndtri(share))
    return np.asarray(np.log(-np.log1p(-share)))


def standard_log_survival(family: str, z: Floats) -> Floats:
    """ln R at z: ln Φ(−z), or −eᶻ."""
    if is_gaussian(family):
        return np.asarray(scipy.special.log_ndtr(-z))
    return np.asarray(-np.exp(np.minimum(z, _MAX_EXPONENT)))


def standard_log_density(family: str, z: Floats) -> Floats:
    """The logarithm of the density of z: −(z² + ln 2π) / 2, or z − eᶻ."""
    if is_gaussian(family):
        return np.asarray(-(z * z + math.log(2 * math.pi)) / 2)
    return np.asarray(z + standard_log_survival(family, z))


@dataclass(frozen=True)
class Distribution:
    family: str
    mu: float
    sigma: float
    gamma: float = 0

    @classmethod
    def weibull(cls, beta: float, eta: float, gamma: float = 0) -> "Distribution":
        """μ = ln η and σ = 1 / β."""
        family = "weibull3" if gamma else "weibull"
        return cls(family, mu=math.log(eta), sigma=1 / beta, gamma=gamma)

    @property
    def parameters(self) -> dict[str, float]:
        """Under the names that are usual for the family."""
        if is_gaussian(self.family):
            return {"mu": self.mu, "sigma": self.sigma}
        if self.family == "exponential":
            return {"mean": math.exp(self.mu)}
        return {"beta": 1 / self.sigma, "eta": math.exp(self.mu), "gamma": self.gamma}

    @property
    def mean(self) -> float:
        """Normal: μ. Lognormal: exp(μ + σ² / 2). Weibull and exponential: γ + η·Γ(1 + 1/β)."""
        if self.family == "normal":
            return self.mu
        if self.family == "lognormal":
            return self.gamma + math.exp(self.mu + self.sigma**2 / 2)
        return self.gamma + math.exp(self.mu + math.lgamma(1 + self.sigma))

    def transform(self, times: ArrayLike) -> Floats:
        """The times on the scale of μ and σ: t itself for the normal family, and ln(t − γ) for the others."""
        t = np.asarray(times, float)
        if self.family == "normal":
            return t
        return np.asarray(np.log(np.maximum(t - self.gamma, TINY_TIME)))

    def z(self, times: ArrayLike) -> Floats:
        """z = (transformed time − μ) / σ."""
        return (self.transform(times) - self.mu) / self.sigma

    def reliability(self, times: ArrayLike) -> Floats:
        """R(t), the share that survives: exp(−eᶻ), or Φ(−z)."""
        return np.exp(standard_log_survival(self.family, self.z(times)))

    def survival(self, age: float, hours: float) -> float:
        """The chance of lasting so many hours more, having reached an age: R(age + hours) / R(age)."""
        now, then = standard_log_survival(self.family, self.z([age, age + hours]))
        if now <= -math.exp(_MAX_EXPONENT):  # both were capped, far beyond any life
            return 0
        return math.exp(then - now)

    def log_density(self, times: ArrayLike) -> Floats:
        """ln f(t) = ln(density of z) − ln σ − ln(t − γ). The normal family has no last term. Up to γ, f is 0."""
        log_density = standard_log_density(self.family, self.z(times)) - math.log(self.sigma)
        if self.family != "normal":
            log_density = log_density - self.transform(times)
        return np.where(np.asarray(times) > self.gamma, log_density, -np.inf)

    def density(self, times: ArrayLike) -> Floats:
        """f(t) = −dR/dt."""
        return np.exp(self.log_density(times))

    def hazard(self, times: ArrayLike) -> Floats:
        """h(t) = f(t) / R(t). For a Weibull that is (β/η)·((t − γ)/η)^(β − 1), or eᶻ / (σ·(t − γ))."""
        if is_gaussian(self.family):
            return np.exp(self.log_density(times) - standard_log_survival(self.family, self.z(times)))
        # Far in the tail, density over reliability would lose every digit.
        rate = np.exp(np.minimum(self.z(times) - self.transform(times), _MAX_EXPONENT)) / self.sigma
        return np.where(np.asarray(times) > self.gamma, rate, 0)

    def age(self, reliability: ArrayLike) -> Floats:
        """The age that a share R survives to: γ + exp(μ + σz), or μ + σz for the normal family, with z at 1 − R.

        For a Weibull that is γ + η·(−ln R)^(1/β).
        """
        transformed = self.mu + self.sigma * standard_quantile(self.family, 1 - np.asarray(reliability))
        if self.family == "normal":
            return np.maximum(transformed, 0)
        return self.gamma + np.exp(transformed)
