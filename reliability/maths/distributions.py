"""Life distributions. Each is a location and a scale on the time, or on its logarithm."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
FAMILIES = ("weibull", "weibull3", "exponential", "lognormal", "normal")
_TINY = 1e-300


def is_gaussian(family: str) -> bool:
    return family.endswith("normal")


def standard_quantile(family: str, share: ArrayLike) -> Floats:
    """Where that share has failed, on the axis that makes the family a straight line."""
    p = np.asarray(share, float)
    return np.asarray(scipy.special.ndtri(p) if is_gaussian(family) else np.log(-np.log1p(-p)))


def log_survival(family: str, z: Floats) -> Floats:
    return np.asarray(scipy.special.log_ndtr(-z) if is_gaussian(family) else -np.exp(np.minimum(z, 600)))


def log_density(family: str, z: Floats) -> Floats:
    return np.asarray(-(z * z + math.log(2 * math.pi)) / 2 if is_gaussian(family) else z + log_survival(family, z))


@dataclass(frozen=True)
class Law:
    family: str
    mu: float
    sigma: float
    gamma: float = 0

    @classmethod
    def weibull(cls, beta: float, eta: float, gamma: float = 0) -> "Law":
        return cls("weibull3" if gamma else "weibull", math.log(eta), 1 / beta, gamma)

    @property
    def parameters(self) -> dict[str, float]:
        if is_gaussian(self.family):
            return {"mu": self.mu, "sigma": self.sigma}
        if self.family == "exponential":
            return {"mean": math.exp(self.mu)}
        return {"beta": 1 / self.sigma, "eta": math.exp(self.mu), "gamma": self.gamma}

    @property
    def mean(self) -> float:
        if self.family == "normal":
            return self.mu
        spread = self.sigma**2 / 2 if self.family == "lognormal" else math.lgamma(1 + self.sigma)
        return self.gamma + math.exp(self.mu + spread)

    def axis(self, times: ArrayLike) -> Floats:
        t = np.asarray(times, float)
        return t if self.family == "normal" else np.log(np.maximum(t - self.gamma, _TINY))

    def z(self, times: ArrayLike) -> Floats:
        return (self.axis(times) - self.mu) / self.sigma

    def reliability(self, times: ArrayLike) -> Floats:
        return np.exp(log_survival(self.family, self.z(times)))

    def log_density(self, times: ArrayLike) -> Floats:
        stretch: Any = 0 if self.family == "normal" else self.axis(times)
        inside: Any = np.asarray(times) > self.gamma
        return np.where(inside, log_density(self.family, self.z(times)) - math.log(self.sigma) - stretch, -np.inf)

    def density(self, times: ArrayLike) -> Floats:
        return np.exp(self.log_density(times))

    def hazard(self, times: ArrayLike) -> Floats:
        if is_gaussian(self.family):
            return np.exp(self.log_density(times) - log_survival(self.family, self.z(times)))
        # Far in the tail, density over reliability would lose every digit.
        rate = np.exp(np.minimum(self.z(times) - self.axis(times), 600)) / self.sigma
        return np.where(np.asarray(times) > self.gamma, rate, 0)

    def age(self, reliability: ArrayLike) -> Floats:
        """The age that this share survives to."""
        y = self.mu + self.sigma * standard_quantile(self.family, 1 - np.asarray(reliability))
        return np.maximum(y, 0) if self.family == "normal" else self.gamma + np.exp(y)
