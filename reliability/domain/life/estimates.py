"""A distribution for a sample, with its bounds and the ages that follow from it."""

import math
from dataclasses import replace

from reliability.domain.life.results import TYPED, Estimate, FitOptions
from reliability.maths import conditional, goodness_of_fit, known_shape
from reliability.maths.bounds import Bounds, likelihood_bounds, mean_life_bounds
from reliability.maths.conditional import Conditional
from reliability.maths.distributions import Distribution
from reliability.maths.estimators import estimate
from reliability.maths.fitting import fit
from reliability.maths.samples import Sample

#: With fewer failures than this, the Fisher matrix gives bounds that are too narrow.
FEW_FAILURES = 20
_B10_RELIABILITY = 0.9
_RELIABILITY_AT_ETA = math.exp(-1)


def estimate_from(sample: Sample, options: FitOptions) -> Estimate:
    """The times must be above zero. Raises NoEstimate."""
    if options.typed_in:
        return _without_bounds(options.typed_in, TYPED, options)
    if options.known_beta:
        return _with_known_shape(sample, options.known_beta, options)
    return _fitted(sample, options)


def _without_bounds(distribution: Distribution, method: str, options: FitOptions) -> Estimate:
    return Estimate(
        distribution=distribution,
        method=method,
        mean_life=distribution.mean,
        b10=float(distribution.age(_B10_RELIABILITY)),
        age_at_target=float(distribution.age(options.target_reliability)),
    )


def _with_scale_bounds(plain: Estimate, name: str, scale: Bounds) -> Estimate:
    """With a fixed shape, every age is in proportion to the scale."""
    ratio = plain.b10 / plain.distribution.parameters[name]
    return replace(plain, bounds={name: scale}, b10_bounds=Bounds(ratio * scale.low, ratio * scale.high))


def _with_known_shape(sample: Sample, beta: float, options: FitOptions) -> Estimate:
    plain = _without_bounds(known_shape.fit_scale(sample, beta), known_shape.METHOD, options)
    return _with_scale_bounds(plain, "eta", known_shape.scale_bounds(sample, beta))


def _fitted(sample: Sample, options: FitOptions) -> Estimate:
    fitted = fit(sample, options.family, options.method, options.positions)
    family = fitted.distribution.family
    result = replace(
        _without_bounds(fitted.distribution, options.method, options),
        fit=fitted,
        bounds=fitted.bounds,
        b10_bounds=fitted.age_bounds(_B10_RELIABILITY),
    )
    if family == "exponential" and options.method == "mle":  # its bounds are known exactly
        return _with_scale_bounds(
            result, "mean", mean_life_bounds(sample.total_time, sample.failures, sample.is_complete)
        )
    if family == "weibull" and sample.failures >= conditional.MIN_FAILURES:
        return _with_conditional_bounds(result, sample)
    return result


def _with_conditional_bounds(result: Estimate, sample: Sample) -> Estimate:
    given_sample = Conditional.of(sample, estimate(sample, "weibull").parameters["beta"])
    bounds = {"beta": given_sample.beta_bounds}
    if eta := given_sample.age_bounds(_RELIABILITY_AT_ETA):
        bounds["eta"] = eta
    b10_bounds = given_sample.age_bounds(_B10_RELIABILITY)
    return replace(result, conditional=given_sample, conditional_bounds=bounds, b10_bounds=b10_bounds)


def has_narrow_bounds(result: Estimate, sample: Sample) -> bool:
    """Whether its bounds from the Fisher matrix are narrower than they should be."""
    return bool(result.fit) and sample.failures < FEW_FAILURES and result.distribution.family != "exponential"


def _refitting_method(result: Estimate) -> str | None:
    return None if result.method == TYPED else result.method


def with_details(result: Estimate, sample: Sample, options: FitOptions) -> Estimate:
    """Adds the slow part: the goodness of fit, the comparison of families and the likelihood-ratio bounds."""
    if not sample.failures:
        return result
    has_likelihood_bounds = result.method == "mle" and has_narrow_bounds(result, sample)
    return replace(
        result,
        goodness=goodness_of_fit.assess(result.distribution, sample, _refitting_method(result), options.positions),
        aicc=goodness_of_fit.aicc_by_family(sample),
        likelihood_bounds=likelihood_bounds(result.distribution, sample) if has_likelihood_bounds else None,
    )


def is_rejected(result: Estimate, sample: Sample, options: FitOptions) -> bool:
    if result.goodness:
        return result.goodness.is_rejected
    return goodness_of_fit.is_rejected(result.distribution, sample, _refitting_method(result), options.positions)
