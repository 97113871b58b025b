"""The likelihood of a sample with suspensions, and its derivatives."""

import numpy as np

from reliability.maths.distributions import (
    Distribution,
    Floats,
    is_gaussian,
    standard_log_density,
    standard_log_survival,
)
from reliability.maths.samples import Sample


def log_likelihood(distribution: Distribution, sample: Sample) -> float:
    """ln L = Σ ln R(t) over the suspensions + Σ ln f(t) over the failures."""
    has_failure = sample.failed > 0
    of_suspensions = sample.suspended @ standard_log_survival(distribution.family, distribution.z(sample.times))
    of_failures = sample.failed[has_failure] @ distribution.log_density(sample.times[has_failure])
    return float(of_suspensions + of_failures)


def derivatives(family: str, z: Floats, sample: Sample) -> tuple[Floats, Floats]:
    """The first and second derivatives, with respect to z, of each row's part of the log-likelihood.

    For a row with d failures and s suspensions:

    - Weibull and exponential: d − (d + s)·eᶻ, and −(d + s)·eᶻ.
    - Normal and lognormal: −d·z − s·h, and −d − s·h·(h − z), with the hazard h = φ(z) / Φ(−z).
    """
    if is_gaussian(family):
        hazard = np.exp(standard_log_density(family, z) - standard_log_survival(family, z))
        first = -sample.failed * z - sample.suspended * hazard
        second = -sample.failed - sample.suspended * hazard * (hazard - z)
    else:
        second = -sample.counts * np.exp(z)
        first = sample.failed + second
    return first, second
