"""A Weibull whose shape β is known. Then t^β is exponential, so one failure is enough for a scale."""

import math

import numpy as np
import scipy

from reliability.maths.bounds import MAX_LOG_ESTIMATE, Bounds, mean_life_bounds
from reliability.maths.distributions import Distribution
from reliability.maths.estimators import NoEstimate, Reason
from reliability.maths.samples import Sample

#: Beside the methods in `estimators`.
METHOD = "known_shape"


def _scale(sample: Sample, beta: float, log_factor: float) -> float:
    """(factor × Σ t^β)^(1/β), over all units."""
    log_sum = float(scipy.special.logsumexp(beta * np.log(sample.times), b=sample.counts))
    log_scale = (log_sum + log_factor) / beta
    if abs(log_scale) > MAX_LOG_ESTIMATE:
        raise NoEstimate(Reason.MEANINGLESS)
    return math.exp(log_scale)


def fit_scale(sample: Sample, beta: float) -> Distribution:
    """η = (Σ t^β / r)^(1/β), for r failures. Raises NoEstimate."""
    if not sample.failures:
        raise NoEstimate(Reason.NO_FAILURES)
    return Distribution.weibull(beta, _scale(sample, beta, -math.log(sample.failures)))


def scale_bounds(sample: Sample, beta: float) -> Bounds:
    """The chi-square bounds on the mean of t^β, to the power 1/β."""
    factors = mean_life_bounds(1, sample.failures, sample.is_complete)
    return Bounds(_scale(sample, beta, math.log(factors.low)), _scale(sample, beta, math.log(factors.high)))


def least_scale(sample: Sample, beta: float) -> float:
    """With no failure, the one-sided 90% lower bound on η: (Σ t^β / ln 10)^(1/β)."""
    return _scale(sample, beta, -math.log(math.log(10)))
